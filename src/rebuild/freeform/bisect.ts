import { best, sum } from '../../math/series.js';
import { distance, lerp } from '../../math/vector.js';
import { halvesOf, next, tailOf, triangleOf } from '../../mesh/triangulation.js';
import { areaOf, beyond, type Facets, loopsOf, piecesOf } from '../facets.js';

/** Each side of a cut keeps at least this fraction of the area. */
const LEAST_FRACTION = 0.3;

/**
 * Cuts a piece in two by a short path of edges, along creases where it can. A piece with two borders, such as a tube,
 * is cut from one to the other. Any other is cut between its furthest ends.
 */
export function bisect(facets: Facets, triangles: readonly number[]): number[][] {
  const own = new Set(triangles);
  const from = (sources: readonly number[]): Map<number, number> => distancesFrom(facets, own, sources);
  const lengthOf = (loop: readonly number[]): number => sum(loop.map((half) => facets.lengths[half]));
  const [outer, inner] = loopsOf(facets, triangles).sort((a, b) => lengthOf(b) - lengthOf(a));
  let rank: (t: number) => number;
  if (inner) {
    const fromPath = from(pathDown(facets, from(outer.map(triangleOf)), inner.map(triangleOf)));
    rank = (t) => fromPath.get(t) as number;
  } else {
    const furthest = (distances: ReadonlyMap<number, number>): number =>
      best(triangles, (t) => distances.get(t) as number);
    const fromOne = from([furthest(from([triangles[0]]))]);
    const fromOther = from([furthest(fromOne)]);
    rank = (t) => (fromOne.get(t) as number) - (fromOther.get(t) as number);
  }
  const near = cheapestCut(
    facets,
    own,
    triangles.toSorted((a, b) => rank(a) - rank(b)),
  );
  straighten(facets, own, near);
  const largestOf = (some: readonly number[]): number[] =>
    best(piecesOf(facets, some), (piece) => areaOf(facets, piece));
  const first = new Set(largestOf([...near]));
  const second = new Set(largestOf(triangles.filter((t) => !first.has(t))));
  return [triangles.filter((t) => !second.has(t)), [...second]];
}

/** Along paths from centre to centre through the middles of edges. */
function distancesFrom(facets: Facets, own: ReadonlySet<number>, sources: readonly number[]): Map<number, number> {
  const distances = new Map(sources.map((t) => [t, 0]));
  const waiting = new Set(sources);
  for (const t of waiting) {
    waiting.delete(t);
    for (const half of halvesOf(t)) {
      const other = beyond(facets, half);
      if (!own.has(other)) continue;
      const middle = lerp(tailOf(facets, half), tailOf(facets, next(half)), 1 / 2);
      const through =
        (distances.get(t) as number) + distance(facets.centres[t], middle) + distance(middle, facets.centres[other]);
      if (through >= (distances.get(other) ?? Infinity)) continue;
      distances.set(other, through);
      waiting.add(other);
    }
  }
  return distances;
}

/** The triangles from the nearest of `ends` down to where the distances are zero. */
function pathDown(facets: Facets, distances: ReadonlyMap<number, number>, ends: readonly number[]): number[] {
  const nearest = (some: readonly number[]): number => best(some, (t) => -(distances.get(t) ?? Infinity));
  const path = [nearest(ends)];
  for (const t of path) if (distances.get(t) !== 0) path.push(nearest(halvesOf(t).map((half) => beyond(facets, half))));
  return path;
}

/** A cut along an edge that turns by a radian costs this many times less. */
const CREASE_BONUS = 3;

/** How much longer the cut gets if `t` joins `side`. */
function costOfJoining(facets: Facets, own: ReadonlySet<number>, side: ReadonlySet<number>, t: number): number {
  let cost = 0;
  for (const half of halvesOf(t)) {
    const other = beyond(facets, half);
    if (own.has(other))
      cost += ((side.has(other) ? -1 : 1) * facets.lengths[half]) / (1 + CREASE_BONUS * facets.turns[half] ** 2);
  }
  return cost;
}

/** The first so many of the ordered triangles, such that the cut is cheapest and the sides are not too unequal. */
function cheapestCut(facets: Facets, own: ReadonlySet<number>, ordered: readonly number[]): Set<number> {
  const whole = areaOf(facets, ordered);
  const side = new Set<number>();
  let [cost, area, cheapest, count] = [0, 0, Infinity, ordered.length >> 1];
  for (const t of ordered) {
    cost += costOfJoining(facets, own, side, t);
    area += facets.areas[t];
    side.add(t);
    if (cost < cheapest && Math.min(area, whole - area) >= LEAST_FRACTION * whole)
      [cheapest, count] = [cost, side.size];
  }
  return new Set(ordered.slice(0, count));
}

const STRAIGHTENING_PASSES = 8;

/** Moves single triangles across the cut while that makes it cheaper. */
function straighten(facets: Facets, own: ReadonlySet<number>, side: Set<number>): void {
  for (let pass = 0, moved = true; pass < STRAIGHTENING_PASSES && moved; pass++) {
    moved = false;
    for (const t of own) {
      const cost = costOfJoining(facets, own, side, t);
      if (side.has(t) ? cost <= 0 || side.size === 1 : cost >= 0 || side.size === own.size - 1) continue;
      if (!side.delete(t)) side.add(t);
      moved = true;
    }
  }
}
