import { solveDense } from '../math/dense.js';
import {
  add,
  angleBetween,
  combine,
  cross,
  distance,
  dot,
  norm,
  normalize,
  subtract,
  type Vec3,
} from '../math/vector.js';
import { bernstein, steps } from './bernstein.js';
import { type BezierTriangle, rowOf } from './triangle.js';

/** All that decides how two triangular patches of one degree meet: their common edge, and the next row of each. */
export interface Seam {
  readonly edge: readonly Vec3[];
  readonly left: readonly Vec3[];
  readonly right: readonly Vec3[];
}

/** The derivatives along a seam and into each patch, divided by the degree. Liu, §5.1. */
export interface SeamVectors {
  readonly u: readonly Vec3[];
  readonly v: readonly Vec3[];
  readonly w: readonly Vec3[];
}

/** The seam along `side` of `left`, which `right` runs through backwards as its `otherSide`. */
export function seamBetween(left: BezierTriangle, side: number, right: BezierTriangle, otherSide: number): Seam {
  return { edge: rowOf(left, side, 0), left: rowOf(left, side, 1), right: rowOf(right, otherSide, 1).reverse() };
}

export function vectorsOf({ edge, left, right }: Seam): SeamVectors {
  const fromEdge = (point: Vec3, i: number): Vec3 => subtract(point, edge[i]);
  return { u: steps(edge), v: left.map(fromEdge), w: right.map(fromEdge) };
}

/** The largest angle between the two normals, in radians, at the ends of `samples` equal steps. */
export function sampledAngle(seam: Seam, samples: number): number {
  const { u, v, w } = vectorsOf(seam);
  let worst = 0;
  for (let i = 0; i <= samples; i++) {
    const weights = bernstein(u.length - 1, i / samples);
    const along = combine(u, weights);
    worst = Math.max(worst, angleBetween(cross(along, combine(v, weights)), cross(combine(w, weights), along)));
  }
  return worst;
}

/** Keeps the shifts finite where the planes asked for have a line in common, as they do on a symmetric seam. */
const DAMPING = 1e-13;
/** Shifts of more than this fraction of the panels' width spoil the shape. */
const FURTHEST = 1 / 2;

/**
 * The seam of odd degree with its two middle points shifted as little as gives equal normals at `count` evenly spaced
 * inner places, from one to three. At each, both patches turn to the plane halfway between them. Several
 * planes may meet far off, and then fewer places are taken. Liu, §3.2 and §4.3.3.
 */
export function withEqualNormals(seam: Seam, count = 1): Seam {
  const { u, v, w } = vectorsOf(seam);
  const middle = (u.length - 1) / 2;
  const places = Array.from({ length: count }, (_, i) => bernstein(u.length - 1, (i + 1) / (count + 1)));
  const targets = places.map((weights) => {
    const along = combine(u, weights);
    return normalize(add(normalize(cross(along, combine(v, weights))), normalize(cross(combine(w, weights), along))));
  });
  const gram = new Float64Array(count * count);
  const amounts = new Float64Array(2 * count);
  for (const [i, weights] of places.entries()) {
    for (let j = 0; j < count; j++) gram[i * count + j] = dot(targets[i], targets[j]) + (i === j ? DAMPING : 0);
    amounts[2 * i] = -dot(combine(v, weights), targets[i]) / weights[middle];
    amounts[2 * i + 1] = -dot(combine(w, weights), targets[i]) / weights[middle];
  }
  if (!solveDense(gram, amounts, 2)) return seam;
  const [f, g] = [0, 1].map((side) =>
    combine(
      targets,
      targets.map((_, i) => amounts[2 * i + side]),
    ),
  );
  const { edge, left, right } = seam;
  if (count > 1 && norm(f) + norm(g) > FURTHEST * distance(left[middle], right[middle]))
    return withEqualNormals(seam, count - 1);
  return { edge, left: left.with(middle, add(left[middle], f)), right: right.with(middle, add(right[middle], g)) };
}
