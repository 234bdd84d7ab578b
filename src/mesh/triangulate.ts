import earcut, { deviation } from 'earcut';
import { indexOfLargest } from '../math/series.js';
import { add, cross, dot, norm, ORIGIN, subtract, type Vec3 } from '../math/vector.js';

/** Triangles whose area differs from the polygon's by more than this fraction do not cover it. */
const AREA_MISMATCH = 1e-9;

/**
 * Cuts a polygon into triangles that face its way, and gives the numbers of their corners. A convex one becomes a fan.
 * So does one that crosses itself: ear clipping would leave part of it out.
 */
export function triangulatePolygon(points: readonly Vec3[]): number[] {
  const after = (i: number): Vec3 => points[(i + 1) % points.length];
  const sides = points.map((point, i) => subtract(after(i), point));
  const normal = points.reduce((sum, point, i) => add(sum, cross(subtract(point, points[0]), sides[i])), ORIGIN);
  const fan = (): number[] => points.slice(2).flatMap((_, i) => [0, i + 1, i + 2]);
  const convex = sides.every((side, i) => dot(cross(side, sides[(i + 1) % sides.length]), normal) > 0);
  if (convex || !(norm(normal) > 0)) return fan();
  const flat = flattened(points, normal);
  const triangles = earcut(flat);
  return deviation(flat, null, 2, triangles) <= AREA_MISMATCH ? triangles : fan();
}

/** Seen from the axis nearest to the normal. Dropping a coordinate rounds nothing, so points in line stay in line. */
function flattened(points: readonly Vec3[], normal: Vec3): number[] {
  const axis = indexOfLargest(normal.map(Math.abs));
  const [x, y] = (normal[axis] > 0 ? [1, 2] : [2, 1]).map((step) => (axis + step) % 3);
  return points.flatMap((point) => [point[x], point[y]]);
}
