import { badArgument } from '../../error.js';
import type { Frame } from '../../math/frame.js';
import { evenSelection } from '../../math/indices.js';
import { sum } from '../../math/series.js';
import { pointAt } from '../../math/vector.js';
import { summarise } from '../errors.js';
import { checkedDegree, checkGoal, type FitGoal, fairWithin } from '../goal.js';
import { SPANS_PER_WAVE } from '../least-squares.js';
import {
  type Chain,
  cannotFit,
  coordinatesOf,
  inLine,
  type PointList,
  pointCount,
  shifted,
  subchain,
  uncheckedChain,
} from '../points.js';
import { evenKnots, spaceOf } from '../space.js';
import type { SurfaceFit } from '../surface/fit-grid.js';
import { type Both, both } from '../surface/grid.js';
import { distancesFrom, lightestSurface, type NetProblem, type NetTrial } from '../surface/lightest-surface.js';
import { projectScatter, type Scatter, viewsOf } from './project-scatter.js';
import { thinPlate } from './thin-plate.js';

export interface ScatterFitOptions extends Pick<FitGoal, 'tolerance' | 'smoothing' | 'degree'> {
  /** Use exactly so many control points in each direction. */
  readonly controlPoints?: readonly [u: number, v: number];
  /** The points go round an axis, as on a pipe or a vase. The surface then closes in u. */
  readonly closed?: boolean;
  /** One for each point: how much it counts. */
  readonly weights?: ArrayLike<number>;
}

/** Solving for more takes over a few seconds. */
const MOST_CONTROL_POINTS = 14_000;
/** Passing through every point takes a few for each. If this many do not, the points contradict one another. */
const MOST_PER_POINT = 50;
/** Knots are chosen from this many even spans. */
const FINEST_SPANS = 512;
/**
 * What bending one cell by a unit costs, against missing one point by as much. Enough to keep cells with few points or
 * none in line with their neighbours, and too little to flatten what the points show.
 */
const CELL_STIFFNESS = 0.003;

/**
 * One surface near points in any order. They must show no overhang from some direction; or, if `closed`, from an axis.
 * The surface covers the least rectangle round them, and spans holes as a thin plate would.
 *
 * Check `maxError`: a tolerance below the noise of the points cannot be met. With no goal, the surface has as much
 * detail as helps to predict points that were held back.
 */
export function fitScatter(points: PointList, options: ScatterFitOptions = {}): SurfaceFit {
  checkGoal(options);
  const { tolerance, controlPoints, smoothing } = options;
  const degree = checkedDegree(options.degree);
  const coordinates = coordinatesOf(points);
  if (coordinates.length < 3 * 3) throw cannotFit('a surface needs at least 3 points', 'Give more.');
  const given = uncheckedChain(coordinates, options);
  if (given.weights?.includes(Infinity)) throw badArgument('a weight is infinite', 'Give a large one instead.');
  const origin = pointAt(given.points, 0);
  const scatter = bestProjection({ ...given, points: shifted(given.points, origin, -1) });
  const problem = problemOf(scatter, degree);
  const measured = (trial: NetTrial): Pick<SurfaceFit, 'surface' | 'distances'> => ({
    surface: trial.surface,
    distances: distancesFrom(problem, trial),
  });

  const size = Math.max(scatter.lengths.u, scatter.lengths.v);
  const spacing = Math.max(
    size / Math.sqrt(pointCount(given)),
    (SPANS_PER_WAVE * size) / Math.sqrt(MOST_CONTROL_POINTS),
  );
  const unfaired = (): NetTrial => {
    if (controlPoints) return plate(scatter, degree, knotsOfCount(scatter, degree, controlPoints));
    if (tolerance !== undefined) return lightestSurface(problem, tolerance);
    return plate(scatter, degree, squareCells(scatter, bestCellSize(scatter, degree)));
  };
  const fit = fairWithin(options, [spacing, size], (wavelength) =>
    measured(plate(scatter, degree, squareCells(scatter, wavelength / SPANS_PER_WAVE), wavelength)),
  ) ?? { ...measured(unfaired()), smoothing: smoothing && 0 };
  const surface = { ...fit.surface, controlPoints: shifted(fit.surface.controlPoints, origin, 1) };
  return { ...fit, surface, ...summarise(fit.distances), closed: scatter.closed, parameters: [] };
}

function plate(scatter: Scatter, degree: number, knots: Both<Float64Array>, wavelength = 0): NetTrial {
  const area = scatter.lengths.u * scatter.lengths.v;
  const mass = scatter.weights ? sum(scatter.weights) : pointCount(scatter);
  const cell = area / ((knots.u.length + 1) * (knots.v.length + 1));
  const taming = (CELL_STIFFNESS * cell * mass) / pointCount(scatter);
  const fairing = (mass / area) * (wavelength / (2 * Math.PI)) ** 4;
  return thinPlate(
    scatter,
    both((direction) => spaceOf(degree, knots[direction], scatter.closed[direction])),
    taming + fairing,
  );
}

function problemOf(scatter: Scatter, degree: number): NetProblem {
  return {
    points: scatter.points,
    closed: scatter.closed,
    parameterOf: (index, direction) => scatter.parameters[direction][index],
    candidates: both(() => evenKnots(FINEST_SPANS)),
    mostControlPoints: Math.min(MOST_CONTROL_POINTS, MOST_PER_POINT * pointCount(scatter)),
    fit: (knots) => plate(scatter, degree, knots),
  };
}

/** Fewer spans than this do not go round. */
const LEAST_CLOSED_SPANS = 6;

/** Even knots that make cells of about this size, or the smallest that can be afforded. */
function squareCells({ lengths, closed }: Scatter, size: number): Both<Float64Array> {
  const affordable = Math.max(size, Math.sqrt((lengths.u * lengths.v) / MOST_CONTROL_POINTS));
  const spans = (way: 'u' | 'v'): number => Math.min(Math.ceil(lengths[way] / affordable), FINEST_SPANS);
  return both((way) => evenKnots(Math.max(spans(way), closed[way] ? LEAST_CLOSED_SPANS : 1)));
}

function knotsOfCount({ closed }: Scatter, degree: number, [u, v]: readonly [number, number]): Both<Float64Array> {
  if (u * v > MOST_CONTROL_POINTS)
    throw badArgument(`scattered points take at most ${MOST_CONTROL_POINTS} control points`, 'Ask for fewer.');
  return both((way) => {
    const [count, least] = [way === 'u' ? u : v, degree + (closed[way] ? 3 : 1)];
    if (Number.isInteger(count) && count >= least) return evenKnots(count - degree);
    throw badArgument(
      `degree ${degree} needs at least ${least} control points in ${way}`,
      'Allow more, or lower the degree.',
    );
  });
}

/** Views are compared on this many points, by a cubic with this many spans a side. */
const VIEW_TRIAL = { points: 2000, spans: 6 };
/** A later view has to do this much better than an earlier one, which is the likelier. */
const CLEARLY = 0.7;

/** The projection under which the points are most nearly a height field. */
function bestProjection(cloud: Chain): Scatter {
  const sample = subchain(cloud, evenSelection(pointCount(cloud), VIEW_TRIAL.points));
  const knots = both(() => evenKnots(VIEW_TRIAL.spans));
  let best: { view: Frame; error: number } | undefined;
  for (const view of viewsOf(sample.points, cloud.closed)) {
    const projection = projectScatter(sample.points, sample.weights, view, cloud.closed);
    const error = projection ? summarise(plate(projection, 3, knots).gaps).rmsError : Infinity;
    if (error < CLEARLY * (best?.error ?? Infinity)) best = { view, error };
  }
  const projection = best && projectScatter(cloud.points, cloud.weights, best.view, cloud.closed);
  if (!projection) throw inLine();
  return projection;
}

/** One point in this many is held back. A prime, so as not to fall in step with a scanner's rows. */
const HELD_BACK = 7;
/** The cells shrink by this factor a try. */
const FINER = Math.SQRT1_2;
/** Finer cells have to cut the error on the held points to this fraction, within this many tries. */
const WORTHWHILE = { fraction: 0.95, tries: 3 };

function bestCellSize(scatter: Scatter, degree: number): number {
  const isHeld = (index: number): boolean => index % HELD_BACK === HELD_BACK - 1;
  const weights = scatter.parameters.u.map((_, i) => (isHeld(i) ? 0 : (scatter.weights?.[i] ?? 1)));
  const area = scatter.lengths.u * scatter.lengths.v;
  const finest = Math.sqrt(area / Math.min(pointCount(scatter), MOST_CONTROL_POINTS / 2));
  let best = { size: Math.max(scatter.lengths.u, scatter.lengths.v), error: Infinity };
  for (let [size, tries] = [best.size, 0]; size >= finest && tries < WORTHWHILE.tries; size *= FINER) {
    const { gaps } = plate({ ...scatter, weights }, degree, squareCells(scatter, size));
    const error = summarise(gaps.filter((_, i) => isHeld(i))).rmsError;
    if (error < WORTHWHILE.fraction * best.error) [best, tries] = [{ size, error }, 0];
    // Cells larger than the features gain nothing by shrinking, which must not end the search.
    else if (size < Math.sqrt(area) / VIEW_TRIAL.spans ** 2) tries++;
  }
  return best.size;
}
