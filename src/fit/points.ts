import { badArgument, LoftsmanError } from '../error.js';
import { cyclic, pickRows } from '../math/indices.js';
import { indexOfLargest } from '../math/series.js';
import { distanceToChord } from '../math/triangle.js';
import { angleBetween, cross, dot, norm, ORIGIN, packPoints, type Vec3 } from '../math/vector.js';

// Fitting starts from a `Chain` of ordered points, a grid or a scatter. Each point gets a parameter (parameters/), the
// knots give a spline space (space.ts), and a banded system gives the control points: collocation to interpolate, least
// squares to approximate. Within a tolerance, curve/ and surface/ search for the smallest space that holds it.

/** Points, or x, y, z triples in one array. */
export type PointList = readonly Vec3[] | Float64Array;

/** Points in order, of which no two neighbours are the same. A closed chain does not repeat its first point. */
export interface Chain {
  readonly points: Float64Array;
  readonly closed: boolean;
  /** A direction for each point; zero where none is known. */
  readonly tangents?: Float64Array;
  /** How much each point counts in a least-squares fit. */
  readonly weights?: Float64Array;
}

export const cannotFit = (reason: string, remedy?: string): LoftsmanError =>
  new LoftsmanError('cannot-fit', reason, { remedy });

/** The list as triples, all finite. */
export function coordinatesOf(list: PointList): Float64Array {
  const coordinates = list instanceof Float64Array ? list : packPoints(list);
  if (coordinates.length % 3 !== 0) throw badArgument(`${coordinates.length} numbers are not x, y, z triples`);
  for (let at = 0; at < coordinates.length; at++) {
    if (Number.isFinite(coordinates[at])) continue;
    throw badArgument(`point ${Math.floor(at / 3) + 1} has the coordinate ${coordinates[at]}`);
  }
  return coordinates;
}

/** What may be known of points besides their places. */
export interface ChainOptions {
  /** Go on from the last point to the first. */
  readonly closed?: boolean;
  /** One for each point; a zero vector leaves that point free. */
  readonly tangents?: PointList;
  /** One for each point: how much it counts in a least-squares fit. */
  readonly weights?: ArrayLike<number>;
}

/** The points as a chain, with the lists beside them checked. Repeated points are still in it. */
export function uncheckedChain(list: PointList, options: ChainOptions): Chain {
  const points = coordinatesOf(list);
  const tangents = options.tangents && coordinatesOf(options.tangents);
  const weights = options.weights && Float64Array.from(options.weights);
  const count = points.length / 3;
  if (count < 2)
    throw cannotFit(
      `a curve needs at least 2 points, and there ${count ? 'is 1' : 'are none'}`,
      'Give more; a blank line in a file starts a new curve.',
    );
  if (tangents && tangents.length !== 3 * count)
    throw badArgument(`${tangents.length / 3} tangents for ${count} points`);
  if (weights && weights.length !== count) throw badArgument(`${weights.length} weights for ${count} points`);
  const bad = weights?.findIndex((weight) => !(weight > 0)) ?? -1;
  if (bad >= 0) throw badArgument(`point ${bad + 1} has the weight ${weights?.[bad]}, but weights must be positive`);
  return { points, closed: options.closed ?? false, tangents, weights };
}

export function chainOf(list: PointList, options: ChainOptions = {}): Chain {
  const chain = uncheckedChain(list, options);
  if (chain.closed && pointCount(chain) < 3)
    throw cannotFit('a closed curve needs at least 3 different points', 'Give more, or leave it open.');
  const repeat = chordLengths(chain).indexOf(0);
  if (repeat < 0) return chain;
  throw cannotFit(`points ${repeat + 1} and ${((repeat + 1) % pointCount(chain)) + 1} are the same`, 'Leave one out.');
}

export const pointCount = ({ points }: { readonly points: Float64Array }): number => points.length / 3;

/** A gap runs from a point to the next, and has the number of the first. */
export const gapCount = (chain: Chain): number => pointCount(chain) - (chain.closed ? 0 : 1);

/** The vector from one point to another. Indices wrap round. */
export function chord({ points }: Chain, from: number, to: number = from + 1): Vec3 {
  const a = 3 * cyclic(from, points.length / 3);
  const b = 3 * cyclic(to, points.length / 3);
  return [points[b] - points[a], points[b + 1] - points[a + 1], points[b + 2] - points[a + 2]];
}

export function chordLengths(chain: Chain): Float64Array {
  const { points } = chain;
  const lengths = new Float64Array(gapCount(chain));
  for (let gap = 0; gap < lengths.length; gap++) {
    const [a, b] = [3 * gap, (3 * gap + 3) % points.length];
    const [x, y, z] = [points[b] - points[a], points[b + 1] - points[a + 1], points[b + 2] - points[a + 2]];
    lengths[gap] = Math.sqrt(x * x + y * y + z * z);
  }
  return lengths;
}

export const isEnd = (chain: Chain, index: number): boolean =>
  !chain.closed && (index <= 0 || index >= pointCount(chain) - 1);

/** The angle by which the chain turns at a point: none at its ends. */
export const turnAt = (chain: Chain, index: number): number =>
  isEnd(chain, index) ? 0 : angleBetween(chord(chain, index - 1), chord(chain, index));

/** The chain of these points only. */
export function subchain(chain: Chain, indices: ArrayLike<number>, closed: boolean = chain.closed): Chain {
  const { points, tangents, weights } = chain;
  return {
    points: pickRows(points, indices, 3),
    closed,
    tangents: tangents && pickRows(tangents, indices, 3),
    weights: weights && pickRows(weights, indices, 1),
  };
}

/** Points nearer than this fraction of their set's size are one point, printed twice. */
export const DUPLICATE_POINT = 1e-12;

/** A set of points this much narrower than it is long is a line. */
export const THINNEST = 1e-9;

/** Whether the triples lie on one straight line, or are all the same. */
export function areInLine(points: Float64Array): boolean {
  const chain = { points, closed: false };
  let way = ORIGIN;
  for (let i = 1; i < pointCount(chain); i++) if (norm(chord(chain, 0, i)) > norm(way)) way = chord(chain, 0, i);
  for (let i = 1; i < pointCount(chain); i++) {
    if (norm(cross(way, chord(chain, 0, i))) > THINNEST * dot(way, way)) return false;
  }
  return true;
}

export const inLine = (): Error =>
  cannotFit('the points lie on one line, so they span no surface', 'Fit a curve instead.');

/** The points moved by `sign · offset`. Fits work near the origin, where survey coordinates keep their digits. */
export const shifted = (points: Float64Array, offset: Vec3, sign: 1 | -1): Float64Array =>
  points.map((value, at) => value + sign * offset[at % 3]);

/**
 * The ascending indices `start`, and what more it takes for their polygon to stay within `slack`. Douglas and Peucker,
 * 1973.
 */
export function simplifyPolygon(chain: Chain, start: Int32Array, slack: number): Int32Array {
  const kept = Array.from(start);
  const stretches = kept.slice(1).map((to, i) => [kept[i], to]);
  for (let stretch = stretches.pop(); stretch; stretch = stretches.pop()) {
    const [from, to] = stretch;
    const way = chord(chain, from, to);
    const offsets = new Float64Array(to - from).map((_, k) =>
      distanceToChord(chord(chain, from, from + k), ORIGIN, way),
    );
    const furthest = from + indexOfLargest(offsets);
    if (!(offsets[furthest - from] > slack)) continue;
    kept.push(furthest);
    stretches.push([from, furthest], [furthest, to]);
  }
  return Int32Array.from(kept).sort();
}
