import { clamp } from './interval.js';
import { addScaled, cross, distance, dot, subtract, type Vec3 } from './vector.js';

/** The point of the line segment from `a` to `b` that is nearest to `point`. */
function nearestOnChord(point: Vec3, a: Vec3, b: Vec3): Vec3 {
  const way = subtract(b, a);
  const square = dot(way, way);
  return square === 0 ? a : addScaled(a, way, clamp(dot(subtract(point, a), way) / square, [0, 1]));
}

export const distanceToChord = (point: Vec3, a: Vec3, b: Vec3): number => distance(point, nearestOnChord(point, a, b));

/** The point of the triangle that is nearest to `point`. The triangle may have no area. */
export function nearestOnTriangle(point: Vec3, a: Vec3, b: Vec3, c: Vec3): Vec3 {
  const normal = cross(subtract(b, a), subtract(c, a));
  const within = (from: Vec3, to: Vec3): boolean => dot(cross(subtract(to, from), subtract(point, from)), normal) > 0;
  if (within(a, b) && within(b, c) && within(c, a)) {
    return addScaled(point, normal, dot(subtract(a, point), normal) / dot(normal, normal));
  }
  const feet = [nearestOnChord(point, a, b), nearestOnChord(point, b, c), nearestOnChord(point, c, a)];
  return feet.reduce((best, foot) => (distance(foot, point) < distance(best, point) ? foot : best));
}
