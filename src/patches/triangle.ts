import { combine, cross, normalize, ORIGIN, scale, type Vec3 } from '../math/vector.js';

/**
 * A triangular Bézier patch. Its points come in rows: the first runs from corner 0 to corner 1, and each is one shorter
 * than the last, up to corner 2. Side `s` runs from corner `s` to the next.
 */
export interface BezierTriangle {
  readonly degree: number;
  readonly points: readonly Vec3[];
}

/** The weights of the three corners. They add up to one for a place, and to zero for a direction. */
export type Barycentric = readonly [u: number, v: number, w: number];

export const CORNERS: readonly Barycentric[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
export const CENTRE: Barycentric = [1 / 3, 1 / 3, 1 / 3];

/** The number of the point that is `j` steps towards corner 1 and `k` towards corner 2. */
export const pointIndex = (degree: number, j: number, k: number): number => k * (degree + 1) - (k * (k - 1)) / 2 + j;

/** The number of the point that is `along` steps along a side, in the row that is `depth` steps in from it. */
export function sideIndex(degree: number, side: number, along: number, depth: number): number {
  const rest = degree - along - depth;
  if (side === 0) return pointIndex(degree, along, depth);
  return side === 1 ? pointIndex(degree, rest, along) : pointIndex(degree, depth, rest);
}

export function rowOf({ degree, points }: BezierTriangle, side: number, depth: number): Vec3[] {
  const row: Vec3[] = [];
  for (let along = 0; along <= degree - depth; along++) row.push(points[sideIndex(degree, side, along, depth)]);
  return row;
}

/** The patch whose control point with the indices i + j + k = `degree` is `pointOf(i, j, k)`. */
export function bezierTriangle(degree: number, pointOf: (i: number, j: number, k: number) => Vec3): BezierTriangle {
  const points: Vec3[] = [];
  for (let k = 0; k <= degree; k++) for (let j = 0; j + k <= degree; j++) points.push(pointOf(degree - j - k, j, k));
  return { degree, points };
}

/** The patch with these sides, each running from its corner to the next, and the points that `inner` gives within. */
export function triangleWithin(sides: readonly (readonly Vec3[])[], inner: (corner: number) => Vec3): BezierTriangle {
  return bezierTriangle(sides[0].length - 1, (i, j, k) => {
    if (k === 0) return sides[0][j];
    if (i === 0) return sides[1][k];
    return j === 0 ? sides[2][i] : inner([i, j, k].indexOf(Math.max(i, j, k)));
  });
}

/** One step of de Casteljau's algorithm. */
function step({ degree, points }: BezierTriangle, at: Barycentric): BezierTriangle {
  const point = (j: number, k: number): Vec3 => points[pointIndex(degree, j, k)];
  return bezierTriangle(degree - 1, (_, j, k) => combine([point(j, k), point(j + 1, k), point(j, k + 1)], at));
}

/** The polar form, with each of `places` taken as often as `counts` says. The counts add up to the degree. */
export function blossom(patch: BezierTriangle, places: readonly Barycentric[], counts: readonly number[]): Vec3 {
  return places.flatMap((place, i) => Array<Barycentric>(counts[i]).fill(place)).reduce(step, patch).points[0];
}

/** The point with these barycentric coordinates. */
export const trianglePoint = (patch: BezierTriangle, at: Barycentric): Vec3 => blossom(patch, [at], [patch.degree]);

/** The patch of derivatives along `direction`. Apply it again for higher and mixed ones. */
export function triangleDerivative(patch: BezierTriangle, direction: Barycentric): BezierTriangle {
  return patch.degree === 0 ? { degree: 0, points: [ORIGIN] } : step(patch, scale(direction, patch.degree));
}

/** Of unit length, towards the side from which the corners run anticlockwise. */
export function triangleNormal(patch: BezierTriangle, at: Barycentric): Vec3 {
  const along = (direction: Barycentric): Vec3 => trianglePoint(triangleDerivative(patch, direction), at);
  return normalize(cross(along([-1, 1, 0]), along([-1, 0, 1])));
}

/** The same polynomial over another triangle, which may reach outside. All subdivision is a case of this. */
export function subTriangle(patch: BezierTriangle, corners: readonly Barycentric[]): BezierTriangle {
  return bezierTriangle(patch.degree, (i, j, k) => blossom(patch, corners, [i, j, k]));
}

/** The same patch, one degree higher. */
export function elevateTriangle({ degree, points }: BezierTriangle): BezierTriangle {
  const point = (count: number, j: number, k: number): Vec3 => (count ? points[pointIndex(degree, j, k)] : ORIGIN);
  return bezierTriangle(degree + 1, (i, j, k) =>
    combine([point(i, j, k), point(j, j - 1, k), point(k, j, k - 1)], scale([i, j, k], 1 / (degree + 1))),
  );
}

/** Farin's inner point for a cubic with these sides: if they are those of a quadratic, the patch is that quadratic. */
export function quadraticCentre(sides: readonly (readonly Vec3[])[]): Vec3 {
  const factors = sides.map((side) => combine(side, [-1 / 6, 1 / 4, 1 / 4, 0]));
  return combine(factors, [1, 1, 1]);
}
