// One surface near points in no order. Strays are left out (strays.ts). The rest get parameters from the projection under
// which they look most like one sheet: onto a plane, round an axis, round a centre or round a spine (project-*.ts).
// A stiffened least-squares fit (thin-plate.ts) then gives a surface for each set of knots that is tried.
import { badArgument } from '../../error.js';
import { evenSelection } from '../../math/indices.js';
import { sum } from '../../math/series.js';
import { pointAt } from '../../math/vector.js';
import { summarise } from '../errors.js';
import { checkGoal, fairWithin } from '../goal.js';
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
import { type Both, both, degreesOf, type SurfaceGoal } from '../surface/grid.js';
import { distancesFrom, lightestSurface, type NetProblem, type NetTrial } from '../surface/lightest-surface.js';
import { findSpine, projectPipe } from './project-pipe.js';
import { projectRound } from './project-round.js';
import { projectScatter, type Scatter, viewsOf } from './project-scatter.js';
import { apartFromStrays, type StrayOptions, type WithStrays } from './strays.js';
import { thinPlate } from './thin-plate.js';

export interface ScatterFitOptions
  extends Pick<SurfaceGoal, 'tolerance' | 'smoothing' | 'degree'>,
    Pick<StrayOptions, 'keepStrays'> {
  /** Use exactly so many control points in each direction. */
  readonly controlPoints?: readonly [u: number, v: number];
  /** The points go round, as on a vase, a bent pipe or a pebble. The surface then closes in u. */
  readonly closed?: boolean;
  /** One for each point: how much it counts. */
  readonly weights?: ArrayLike<number>;
}

export interface ScatterFit extends SurfaceFit, WithStrays {}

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
 * A plate flattens towards its rim, the more so the larger its cells. Where the degree allows, it is only as stiff as for
 * cells of this many points, and the third derivatives hold larger ones.
 */
const FULL_CELL = 8;

/**
 * One surface near points in any order. They must show no overhang from some direction; or, if `closed`, from an axis,
 * a centre or a spine.
 * The surface covers the least rectangle round them, and spans holes as a thin plate would.
 *
 * Check `maxError`: a tolerance below the noise of the points cannot be met. With no goal, the surface has as much
 * detail as helps to predict points that were held back.
 */
export function fitScatter(points: PointList, options: ScatterFitOptions = {}): ScatterFit {
  const { scatter: _, ...fit } = apartFromStrays(checkedCloud(points, options), options, (kept) =>
    fitCloud(kept, options),
  );
  return fit;
}

/** The points with their weights. Throws if they or the options could give no surface. */
export function checkedCloud(points: PointList, options: ScatterFitOptions): Chain {
  checkGoal(options);
  const coordinates = coordinatesOf(points);
  if (coordinates.length < 3 * 3) throw cannotFit('a surface needs at least 3 points', 'Give more.');
  const cloud = uncheckedChain(coordinates, options);
  if (cloud.weights?.includes(Infinity)) throw badArgument('a weight is infinite', 'Give a large one instead.');
  return cloud;
}

/** The surface near all the points, with the parameters that they got. */
export function fitCloud(given: Chain, options: ScatterFitOptions): SurfaceFit & { readonly scatter: Scatter } {
  const { tolerance, controlPoints, smoothing } = options;
  const degree = degreesOf(options);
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
  return { ...fit, surface, ...summarise(fit.distances), closed: scatter.closed, parameters: [], scatter };
}

function plate(scatter: Scatter, degree: Both<number>, knots: Both<Float64Array>, wavelength = 0): NetTrial {
  const area = scatter.lengths.u * scatter.lengths.v;
  const mass = scatter.weights ? sum(scatter.weights) : pointCount(scatter);
  const cell = area / ((knots.u.length + 1) * (knots.v.length + 1));
  const taming = (CELL_STIFFNESS * cell * mass) / pointCount(scatter);
  const fairing = (mass / area) * (wavelength / (2 * Math.PI)) ** 4;
  const asPlate = Math.min(degree.u, degree.v) > 2 ? Math.min(1, (FULL_CELL * area) / (cell * pointCount(scatter))) : 1;
  return thinPlate(
    scatter,
    both((direction) => spaceOf(degree[direction], knots[direction], scatter.closed[direction])),
    asPlate * taming + fairing,
    ((1 - asPlate) * taming * cell) / Math.PI ** 2,
  );
}

function problemOf(scatter: Scatter, degree: Both<number>): NetProblem {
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

function knotsOfCount(
  { closed }: Scatter,
  degrees: Both<number>,
  [u, v]: readonly [number, number],
): Both<Float64Array> {
  if (u * v > MOST_CONTROL_POINTS)
    throw badArgument(`scattered points take at most ${MOST_CONTROL_POINTS} control points`, 'Ask for fewer.');
  return both((way) => {
    const degree = degrees[way];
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

type Projection = (points: Float64Array, weights: Float64Array | undefined) => Scatter | undefined;

/** Those worth trying on these points, the likeliest first. */
function projectionsOf({ points: sample, closed }: Chain): Projection[] {
  const views = viewsOf(sample, closed);
  const straight = views.map(
    (view): Projection =>
      (points, weights) =>
        projectScatter(points, weights, view, closed),
  );
  if (!closed) return straight;
  const round = views
    .map(
      (view): Projection =>
        (points, weights) =>
          projectRound(points, weights, view),
    )
    .filter((project) => project(sample, undefined)?.poles?.includes(true));
  const spine = findSpine(sample);
  const bent: Projection[] = spine ? [(points, weights) => projectPipe(points, weights, spine)] : [];
  return [...round, ...straight, ...bent];
}

/** The projection under which the points are most nearly a height field. */
function bestProjection(cloud: Chain): Scatter {
  const sample = subchain(cloud, evenSelection(pointCount(cloud), VIEW_TRIAL.points));
  const knots = both(() => evenKnots(VIEW_TRIAL.spans));
  let best: { project: Projection; error: number } | undefined;
  for (const project of projectionsOf(sample)) {
    const projection = project(sample.points, sample.weights);
    const error = projection ? summarise(plate(projection, degreesOf({}), knots).gaps).rmsError : Infinity;
    if (error < CLEARLY * (best?.error ?? Infinity)) best = { project, error };
  }
  const projection = best?.project(cloud.points, cloud.weights);
  if (!projection) throw inLine();
  return projection;
}

/** One point in this many is held back. A prime, so as not to fall in step with a scanner's rows. */
const HELD_BACK = 7;
/** The cells shrink by this factor a try. */
const FINER = Math.SQRT1_2;
/**
 * Finer cells have to cut the error on the held points by a fraction, within so many tries. It is `most`, or where that
 * is less, the `chance` over the root of their number.
 */
const WORTHWHILE = { most: 0.05, chance: 0.6, tries: 3 };

function bestCellSize(scatter: Scatter, degree: Both<number>): number {
  const isHeld = (index: number): boolean => index % HELD_BACK === HELD_BACK - 1;
  const weights = scatter.parameters.u.map((_, i) => (isHeld(i) ? 0 : (scatter.weights?.[i] ?? 1)));
  const area = scatter.lengths.u * scatter.lengths.v;
  const finest = Math.sqrt(area / Math.min(pointCount(scatter), MOST_CONTROL_POINTS / 2));
  const gain = Math.min(WORTHWHILE.most, WORTHWHILE.chance / Math.sqrt(pointCount(scatter) / HELD_BACK));
  let best = { size: Math.max(scatter.lengths.u, scatter.lengths.v), error: Infinity };
  for (let [size, tries] = [best.size, 0]; size >= finest && tries < WORTHWHILE.tries; size *= FINER) {
    const { gaps } = plate({ ...scatter, weights }, degree, squareCells(scatter, size));
    const error = summarise(gaps.filter((_, i) => isHeld(i))).rmsError;
    if (error < (1 - gain) * best.error) [best, tries] = [{ size, error }, 0];
    // Cells larger than the features gain nothing by shrinking, which must not end the search.
    else if (size < Math.sqrt(area) / VIEW_TRIAL.spans ** 2) tries++;
  }
  return best.size;
}
