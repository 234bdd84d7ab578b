import { badArgument } from '../../error.js';
import { boxOf, diagonal } from '../../math/box.js';
import { best, largest } from '../../math/series.js';
import { pointAt } from '../../math/vector.js';
import { controlPointCount, type NurbsSurface } from '../../nurbs/nurbs.js';
import { type Errors, summarise } from '../errors.js';
import { checkedDegree, checkGoal, type FitGoal, fairWithin } from '../goal.js';
import { approximationSpace } from '../knots.js';
import type { ParameterMethod } from '../parameters/parameters.js';
import type { TangentMethod } from '../parameters/tangents.js';
import { coordinatesOf, DUPLICATE_POINT, type PointList, shifted } from '../points.js';
import { approximateGrid, fairedGrid, gridProblem, gridTrial } from './approximate-grid.js';
import { type Both, both, type Closure, type Grid, gridOf, gridParameters, type Reconciliation } from './grid.js';
import { interpolateGrid } from './interpolate-surface.js';
import { distancesFrom, lightestSurface } from './lightest-surface.js';
import { localSurface } from './local-surface.js';

export interface GridFitOptions extends FitGoal {
  /** Use exactly so many control points from row to row and along each, by least squares. */
  readonly controlPoints?: readonly [u: number, v: number];
  /** By default, where the last row or column repeats the first. */
  readonly closed?: Closure;
  readonly reconcile?: Reconciliation;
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
  const grid = { ...given, points: shifted(given.points, origin, -1) };
  // Even parameters often suit a measured grid better than the fairest do, as it was laid out evenly over some plane.
  const alsoEven = options.tolerance !== undefined && (options.parameters ?? 'auto') === 'auto';
  const tries = alsoEven ? [options, { ...options, parameters: 'uniform' as const }] : [options];
  const fits = tries.map((each) => fitWith(grid, each));
  const { surface, distances, ...rest } = best(fits, (fit) => -controlPointCount(fit.surface));
  const columns = coordinatesOf(rows[0]).length / 3;
  const all = new Float64Array(rows.length * columns).map(
    (_, k) => distances[(Math.floor(k / columns) % grid.count.u) * grid.count.v + ((k % columns) % grid.count.v)],
  );
  return {
    surface: { ...surface, controlPoints: shifted(surface.controlPoints, origin, 1) },
    distances: all,
    ...summarise(all),
    closed: grid.closed,
    ...rest,
  };
}

function fitWith(
  grid: Grid,
  options: GridFitOptions,
): Pick<SurfaceFit, 'surface' | 'distances' | 'parameters' | 'smoothing'> {
  const { tolerance, controlPoints, smoothing } = options;
  const degree = checkedDegree(options.degree);
  const chosen = both((direction) => gridParameters(grid, direction, options));
  const parameters = both((direction) => chosen[direction].parameters);
  const problem = gridProblem(grid, parameters, degree);
  const size = diagonal(boxOf(grid.points));
  const measured = (surface: NurbsSurface): ReturnType<typeof fitWith> => ({
    surface,
    distances: distancesFrom(problem, gridTrial(grid, parameters, surface), DUPLICATE_POINT * size),
    parameters: [...new Set([chosen.u.method, chosen.v.method].filter((method) => method !== undefined))],
  });
  if (options.local) return measured(localSurface(grid, parameters, options.tangentMethod ?? 'akima'));
  if (controlPoints) {
    const spaces = both((way) => {
      const free = controlPoints[way === 'u' ? 0 : 1] - (grid.closed[way] ? degree : 0);
      return approximationSpace(parameters[way], degree, free, grid.closed[way]);
    });
    return measured(approximateGrid(grid, parameters, spaces));
  }
  const spacing = size / Math.max(grid.count.u, grid.count.v);
  const faired = fairWithin(options, [spacing, size], (wavelength) =>
    measured(fairedGrid(grid, parameters, degree, wavelength)),
  );
  if (faired) return faired;
  // At high degrees least squares can lose more digits than the tolerance leaves. Interpolation loses fewer.
  const light = tolerance !== undefined && measured(lightestSurface(problem, tolerance).surface);
  const holds = light && largest(light.distances) <= tolerance;
  const fit = holds ? light : measured(interpolateGrid(grid, parameters, { degree, knots: options.knots }));
  return { ...fit, smoothing: smoothing && 0 };
}
