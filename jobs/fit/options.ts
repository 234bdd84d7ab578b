import { badArgument } from '../../src/error.js';
import type { Analytic } from '../../src/fit/analytic/refine.js';
import type { CurveFitOptions } from '../../src/fit/curve/fit-curve.js';
import type { ScatterFitOptions } from '../../src/fit/scatter/fit-scatter.js';
import type { GridFitOptions } from '../../src/fit/surface/fit-grid.js';
import type { Closure, SurfaceGoal } from '../../src/fit/surface/grid.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { OutputOptions } from '../pipeline/deliver.js';

export const PATCH_SCHEMES = ['cubic', 'quintic', 'sextic', 'heights'] as const;

/** For patches over a mesh. Angles are in degrees. */
export interface PatchOptions {
  /** By default `cubic`, which takes any mesh. `heights` takes points, and triangulates them as seen from above. */
  readonly scheme?: (typeof PATCH_SCHEMES)[number];
  /** Edges where the mesh turns by more than this stay sharp. By default 35. */
  readonly crease?: number;
  /** The largest angle allowed between neighbouring patches. */
  readonly angle?: number;
  /** Moves each vertex towards its neighbours first, which evens out a rough mesh. */
  readonly relax?: boolean;
  /** For `cubic`: at how many inner places of each edge the normals are made equal, from 0 to 3. By default 1. */
  readonly equalNormals?: number;
  /** For `quintic` and `sextic`: Liu's γ, from 0 to 1, by which edges arch between the vertices. By default 0.5. */
  readonly fullness?: number;
  /** Whether each triangular patch becomes one trimmed face, the default, or three untrimmed ones. */
  readonly faces?: 'trimmed' | 'quads';
}

/** Lengths are in millimetres, and apply after `scale`. */
export interface FitOptions
  extends OutputOptions,
    SurfaceGoal,
    Pick<ScatterFitOptions, 'keepStrays'>,
    PatchOptions,
    Pick<CurveFitOptions, 'corners' | 'local' | 'tangentMethod' | 'speeds' | 'thin'>,
    Pick<GridFitOptions, 'reconcile' | 'twists'> {
  /** Multiplies the coordinates: the chord, for an airfoil of unit chord. */
  readonly scale?: number;
  /** One number for a curve, and two for a surface. */
  readonly controlPoints?: number | readonly [u: number, v: number];
  /** By default, what repeats its first point is closed. For a grid, `true` picks the direction that more nearly closes. */
  readonly closed?: boolean | Closure;
  /** Fit one surface: to a grid if the file has runs of equal length, and else to scattered points. */
  readonly surface?: boolean;
  /** Fit one surface to points that are listed as so many rows of so many. */
  readonly grid?: readonly [rows: number, columns: number];
  /** Fit one surface of this kind. `auto` takes the simplest that the points are, or else a spline. */
  readonly shape?: Analytic['kind'] | 'auto';
  /** Trim a surface to the outline of its scattered points. */
  readonly trim?: boolean;
}

/** Options that only some ways of fitting heed. */
const PARTIAL = {
  corners: '--corners',
  parameters: '--params',
  knots: '--knots',
  tangentMethod: '--tangents',
  closed: '--closed',
  speeds: '--speeds',
  thin: '--thin',
  reconcile: '--reconcile',
  twists: '--twists',
  trim: '--trim',
  keepStrays: '--keep-strays',
  degree: '--degree',
  controlPoints: '--control-points',
  smoothing: '--smooth',
} as const;

/** Warns of each of these options that is set, since it has no effect on `what` is being made. */
export function noteUnused(
  options: Partial<Record<keyof typeof PARTIAL, unknown>>,
  keys: readonly (keyof typeof PARTIAL)[],
  what: string,
  log: Log,
): void {
  for (const key of keys.filter((each) => options[each] !== undefined && options[each] !== false)) {
    log.note({ level: 'warning', code: 'option-unused', message: `${PARTIAL[key]} has no effect on ${what}` });
  }
}

const FOR_PATCHES = {
  scheme: '--scheme',
  crease: '--crease',
  angle: '--angle',
  relax: '--relax',
  faces: '--faces',
  equalNormals: '--equal-normals',
  fullness: '--fullness',
} as const;
const FOR_SPLINES = {
  degree: '--degree',
  controlPoints: '--control-points',
  smoothing: '--smooth',
  local: '--local',
  surface: '--surface',
  grid: '--grid',
  shape: '--shape',
} as const;

/** Throws at an option that is out of range, or that nothing which is being made would heed. */
export function checkOptions(options: FitOptions, makesPatches: boolean, makesSplines: boolean): void {
  const firstOf = (flags: Partial<Record<keyof FitOptions, string>>): string | undefined =>
    Object.entries(flags).find(
      ([key]) => options[key as keyof FitOptions] !== undefined && options[key as keyof FitOptions] !== false,
    )?.[1];
  const [forPatches, forSplines] = [firstOf(FOR_PATCHES), firstOf(FOR_SPLINES)];
  if (forPatches && !makesPatches)
    throw badArgument(`${forPatches} is for patches over a mesh`, 'Leave it out, or pass --scheme heights for points.');
  if (forSplines && !makesSplines)
    throw badArgument(
      `${forSplines} does not apply to patches`,
      'Leave it out, or fit one surface with --surface alone.',
    );
  const { crease = 0, angle = 1, scheme = 'cubic' } = options;
  if (!(crease >= 0 && crease <= 180)) throw badArgument('the crease angle must be from 0 to 180 degrees');
  if (!(angle > 0 && angle < 90)) throw badArgument('the angle must be above 0 and below 90 degrees');
  if (!PATCH_SCHEMES.includes(scheme)) throw badArgument(`"${scheme}" is not one of ${PATCH_SCHEMES.join(', ')}`);
  const { equalNormals, fullness } = options;
  if (equalNormals !== undefined && !(scheme === 'cubic' && [0, 1, 2, 3].includes(equalNormals)))
    throw badArgument('--equal-normals is from 0 to 3, and for the cubic scheme');
  if (fullness !== undefined && !(['quintic', 'sextic'].includes(scheme) && fullness >= 0 && fullness <= 1))
    throw badArgument('--fullness is from 0 to 1, and for the quintic and sextic schemes');
  if (scheme === 'heights' && (options.relax || options.crease !== undefined))
    throw badArgument('heights take neither --relax nor --crease');
}
