// Planes, cylinders, cones, spheres and tori nearest to points. The normals give each kind a first guess by linear
// algebra (guess-surface.ts), and Gauss–Newton on the true distances refines it. region.ts finds the part that is used.
import { badArgument } from '../../error.js';
import { boxOf, diagonal } from '../../math/box.js';
import { evenSelection, pickRows } from '../../math/indices.js';
import { clamp } from '../../math/interval.js';
import { centroid } from '../../math/principal-axes.js';
import { best } from '../../math/series.js';
import { dot, negate, pointAt, subtract, type Vec3 } from '../../math/vector.js';
import { type Errors, summarise } from '../errors.js';
import { areInLine, coordinatesOf, type PointList, pointCount } from '../points.js';
import { localQuadric, QUADRIC_POINTS } from '../scatter/local-quadric.js';
import { cloudOf, nearestPoints } from '../scatter/neighbours.js';
import { ANALYTIC_KINDS, guessSurface, isSensible } from './guess-surface.js';
import { type Analytic, refineSurface, signedDistance } from './refine.js';

export interface AnalyticFitOptions {
  /** The kinds to try, in the order preferred. By default all, the simplest first. */
  readonly kinds?: readonly Analytic['kind'][];
  /** Take the first kind that leaves no point further than this. */
  readonly tolerance?: number;
  /** A unit normal for each point, to either side. Without them the points must be dense enough to show their own. */
  readonly normals?: PointList;
}

export interface AnalyticFit extends Errors {
  readonly surface: Analytic;
  /** From each point to the whole surface. */
  readonly distances: Float64Array;
}

/** A guess comes from this many points, and is refined on them. The last steps take in more. */
const SAMPLES = { guess: 200, last: 5000 };
const STEPS = { guess: 30, last: 3 };
/** A kind with more freedom has to bring the root mean square down to this fraction, or it only follows the noise. */
const CLEARLY = 0.8;
/** Distances below this fraction of the points' size are rounding. */
const EXACT = 1e-10;
/** Least squares on a sample that misses by this many tolerances will not come within one on the rest. */
const HOPELESS = 2;

/**
 * The plane, cylinder, cone, sphere or torus that is nearest to the points by least squares. With a tolerance, it is the
 * first kind within that of every point, or undefined. Without one, it is the first that no later kind clearly beats:
 * check `maxError` to see whether the points are such a shape at all.
 */
export function fitAnalytic(list: PointList, options: AnalyticFitOptions = {}): AnalyticFit | undefined {
  const { kinds = ANALYTIC_KINDS, tolerance } = options;
  const points = coordinatesOf(list);
  const given = options.normals && coordinatesOf(options.normals);
  if (given && given.length !== points.length)
    throw badArgument(`${given.length / 3} normals for ${points.length / 3} points`);
  if (areInLine(points)) return undefined;
  const count = pointCount({ points });
  const size = diagonal(boxOf(points));
  const chosen = Array.from(evenSelection(count, SAMPLES.guess));
  const sample = chosen.map((i) => pointAt(points, i));
  const normals = outwards(sample, given ? chosen.map((i) => pointAt(given, i)) : normalsAt(sample, points));
  const fits: AnalyticFit[] = [];
  for (const kind of kinds) {
    const guess = guessSurface(kind, { points: sample, normals });
    let surface = guess && refineSurface(guess, sample, STEPS.guess);
    if (!surface || misses(surface, sample, HOPELESS * (tolerance ?? Infinity))) continue;
    if (count > sample.length) {
      const more = Array.from(evenSelection(count, SAMPLES.last), (i) => pointAt(points, i));
      surface = refineSurface(surface, more, STEPS.last);
    }
    if (!isSensible(surface, size)) continue;
    const fit = measureAnalytic(surface, points);
    if (fit.maxError <= (tolerance ?? EXACT * size)) return fit;
    if (tolerance === undefined) fits.push(fit);
  }
  const nearest = best(fits, ({ rmsError }) => -rmsError);
  return fits.find(({ rmsError }) => CLEARLY * rmsError <= nearest.rmsError);
}

export function measureAnalytic(surface: Analytic, points: Float64Array): AnalyticFit {
  const distances = new Float64Array(points.length / 3).map((_, i) =>
    Math.abs(signedDistance(surface, pointAt(points, i))),
  );
  return { surface, distances, ...summarise(distances) };
}

const misses = (surface: Analytic, points: readonly Vec3[], limit: number): boolean =>
  points.some((point) => !(Math.abs(signedDistance(surface, point)) <= limit));

/** Of a very dense scan, neighbours among this many points span more than its noise. */
const NORMAL_CLOUD = 5000;
/** A neighbourhood holds no more than this fraction of a small set, and no fewer points than fix a quadric. */
const NEIGHBOURHOOD = { fraction: 1 / 4, least: 7 };

function normalsAt(places: readonly Vec3[], all: Float64Array): Vec3[] {
  const cloud = cloudOf(pickRows(all, evenSelection(all.length / 3, NORMAL_CLOUD), 3));
  const count = clamp(Math.floor(NEIGHBOURHOOD.fraction * pointCount(cloud)), [NEIGHBOURHOOD.least, QUADRIC_POINTS]);
  return places.map((place) =>
    localQuadric(nearestPoints(cloud, place, count).map((i) => pointAt(cloud.points, i))).normalAt(place),
  );
}

/** Only the cone's guess needs normals to one side, and the centroid of points on a cone lies inside it. */
function outwards(points: readonly Vec3[], normals: readonly Vec3[]): Vec3[] {
  const middle = centroid(points);
  return normals.map((normal, i) => (dot(normal, subtract(points[i], middle)) < 0 ? negate(normal) : normal));
}
