import { badArgument } from '../../error.js';
import { boxOf, diagonal } from '../../math/box.js';
import { cyclic } from '../../math/indices.js';
import { best, largest } from '../../math/series.js';
import { pointAt, type Vec3 } from '../../math/vector.js';
import { across, controlPointCount, type NurbsSurface } from '../../nurbs/nurbs.js';
import type { CornerRule } from '../curve/corners.js';
import { type Errors, summarise } from '../errors.js';
import { checkGoal, fairWithin } from '../goal.js';
import { approximationSpace } from '../knots.js';
import type { ParameterMethod } from '../parameters/parameters.js';
import { estimateTangents, type TangentMethod } from '../parameters/tangents.js';
import { coordinatesOf, DUPLICATE_POINT, type PointList, shifted } from '../points.js';
import { approximateGrid, fairedGrid, gridProblem, gridTrial, throughGrid } from './approximate-grid.js';
import { type Creased, creasedParameters, cutAtCreases, findCreases } from './creases.js';
import {
  type Both,
  both,
  type Closure,
  degreesOf,
  gridOf,
  gridParameters,
  lineOf,
  type Reconciliation,
  type SurfaceGoal,
} from './grid.js';
import { interpolateGrid } from './interpolate-surface.js';
import { distancesFrom, lightestSurface } from './lightest-surface.js';
import { localSurface } from './local-surface.js';
import type { TwistMethod } from './twists.js';

export interface GridFitOptions extends SurfaceGoal {
  /** A row or column at which any line across it has a corner by this rule is a crease. `none` by default. */
  readonly corners?: CornerRule;
  /** Use exactly so many control points from row to row and along each, by least squares. */
  readonly controlPoints?: readonly [u: number, v: number];
  /** By default, where the last row or column repeats the first. */
  readonly closed?: Closure;
  readonly reconcile?: Reconciliation;
  /** Interpolate with the edge tangents that circles through the outermost points suggest, and with these twists. */
  readonly twists?: TwistMethod;
  /** Interpolate with bicubic patches, each of which depends on the nearest points only. */
  readonly local?: 'cubic';
  readonly tangentMethod?: TangentMethod;
}

export interface SurfaceFit extends Errors {
  /** Clamped, over the unit square. */
  readonly surface: NurbsSurface;
  /** From each point to the part of the surface that it belongs to. */
  readonly distances: Float64Array;
  readonly closed: Both<boolean>;
  /** The indices of the rows (u) and columns (v) of a grid that are creases. */
  readonly creases?: Both<readonly number[]>;
  /** The methods that gave the parameters. */
  readonly parameters: readonly ParameterMethod[];
  /** The wavelength that was smoothed away: less than was asked, if the tolerance stood in the way. */
  readonly smoothing?: number;
}

/**
 * A fair surface through or near rows of points, all of one length. u runs from row to row. With a tolerance, every
 * point is within it: each distance is measured.
 */
export function fitGrid(rows: readonly PointList[], options: GridFitOptions = {}): SurfaceFit {
  checkGoal(options);
  if (options.local && (options.local !== 'cubic' || options.tolerance !== undefined)) {
    throw badArgument('the only local method for a surface is cubic interpolation');
  }
  const given = gridOf(rows, options.closed);
  const origin = pointAt(given.points, 0);
  const creases = both((way) => findCreases(given, way, options.corners ?? 'none'));
  if (creases.u.length + creases.v.length > 0 && (options.local ?? options.controlPoints)) {
    throw badArgument(
      'creases take neither a local method nor a number of control points',
      'Give a tolerance instead.',
    );
  }
  const grid = cutAtCreases({ ...given, points: shifted(given.points, origin, -1) }, creases);
  const stepOf = (way: 'u' | 'v', index: number): number => cyclic(index - grid.starts[way], given.count[way]);
  // Even parameters often suit a measured grid better than the fairest do, as it was laid out evenly over some plane.
  const alsoEven = options.tolerance !== undefined && (options.parameters ?? 'auto') === 'auto';
  const tries = alsoEven ? [options, { ...options, parameters: 'uniform' as const }] : [options];
  const fits = tries.map((each) => fitWith(grid, each));
  const { surface, distances, ...rest } = best(fits, (fit) => -controlPointCount(fit.surface));
  const columns = coordinatesOf(rows[0]).length / 3;
  const all = new Float64Array(rows.length * columns).map(
    (_, k) => distances[stepOf('u', Math.floor(k / columns)) * grid.count.v + stepOf('v', k % columns)],
  );
  return {
    surface: { ...surface, controlPoints: shifted(surface.controlPoints, origin, 1) },
    distances: all,
    ...summarise(all),
    closed: given.closed,
    creases,
    ...rest,
  };
}

function fitWith(
  grid: Creased,
  options: GridFitOptions,
): Pick<SurfaceFit, 'surface' | 'distances' | 'parameters' | 'smoothing'> {
  const { tolerance, controlPoints, smoothing } = options;
  const degrees = degreesOf(options);
  const methods = new Set<ParameterMethod>();
  const parameters = both((way) =>
    creasedParameters(grid, way, (stretch) => {
      const chosen = gridParameters(stretch, way, { ...options, degree: degrees[way] });
      if (chosen.method) methods.add(chosen.method);
      return chosen.parameters;
    }),
  );
  const problem = gridProblem(grid, parameters, degrees);
  const size = diagonal(boxOf(grid.points));
  const measured = (surface: NurbsSurface): ReturnType<typeof fitWith> => ({
    surface,
    distances: distancesFrom(problem, gridTrial(grid, parameters, surface), DUPLICATE_POINT * size),
    parameters: [...methods],
  });
  if (options.twists) return measured(withTwists(grid, parameters, options));
  if (options.local) return measured(localSurface(grid, parameters, options.tangentMethod ?? 'akima'));
  if (controlPoints) {
    const spaces = both((way) => {
      const free = controlPoints[way === 'u' ? 0 : 1] - (grid.closed[way] ? degrees[way] : 0);
      return approximationSpace(parameters[way], degrees[way], free, grid.closed[way]);
    });
    return measured(approximateGrid(grid, parameters, (way) => ({ space: spaces[way] })));
  }
  const spacing = size / Math.max(grid.count.u, grid.count.v);
  const faired = fairWithin(options, [spacing, size], (wavelength) =>
    measured(fairedGrid(grid, parameters, degrees, wavelength)),
  );
  if (faired) return faired;
  // At high degrees least squares can lose more digits than the tolerance leaves. Interpolation loses fewer.
  const light = tolerance !== undefined && measured(lightestSurface(problem, tolerance).surface);
  const holds = light && largest(light.distances) <= tolerance;
  const fit = holds ? light : measured(throughGrid(grid, parameters, degrees, options.knots ?? 'natural'));
  return { ...fit, smoothing: smoothing && 0 };
}

/** Lockyer's constrained interpolation (§2.1.4), for a grid that comes without tangents. */
function withTwists(grid: Creased, parameters: Both<Float64Array>, options: GridFitOptions): NurbsSurface {
  const { tolerance, smoothing, controlPoints, local, knots, twists, degree } = options;
  const isPlain = !(grid.closed.u || grid.closed.v) && grid.cuts.u.length + grid.cuts.v.length === 4;
  if (!isPlain || typeof degree === 'object' || (tolerance ?? smoothing ?? controlPoints ?? local) !== undefined)
    throw badArgument('twists are for interpolating an open grid without creases, at one degree');
  const tangents = both((way) => {
    const lines = Array.from({ length: grid.count[across(way)] }, (_, line) =>
      estimateTangents(lineOf(grid, way, line)),
    );
    const at = (step: number): Vec3[] => lines.map((line) => pointAt(line, step));
    return [at(0), at(grid.count[way] - 1)] as const;
  });
  return interpolateGrid(grid, parameters, { degree, knots, tangents, twists });
}
