// Vectors are plain immutable triples, and lists of points are flat `Float64Array`s of x, y, z. The rest of this folder
// is numerical groundwork that knows nothing of splines: frames, transforms, linear solvers, quadrature, roots and box
// trees.

/** A point or a direction in space. */
export type Vec3 = readonly [x: number, y: number, z: number];

export const ORIGIN: Vec3 = [0, 0, 0];
export const X_AXIS: Vec3 = [1, 0, 0];
export const Y_AXIS: Vec3 = [0, 1, 0];
export const Z_AXIS: Vec3 = [0, 0, 1];

export const add = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Vec3, factor: number): Vec3 => [a[0] * factor, a[1] * factor, a[2] * factor];
export const negate = (a: Vec3): Vec3 => [0 - a[0], 0 - a[1], 0 - a[2]];
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vec3): number => Math.sqrt(dot(a, a));

/** `a + factor · b`. */
export function addScaled(a: Vec3, b: Vec3, factor: number): Vec3 {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

/** The sum of the points, each times its weight. */
export function combine(points: readonly Vec3[], weights: readonly number[]): Vec3 {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let i = 0; i < points.length; i++) {
    x += weights[i] * points[i][0];
    y += weights[i] * points[i][1];
    z += weights[i] * points[i][2];
  }
  return [x, y, z];
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function distance(a: Vec3, b: Vec3): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
}

/** The point a fraction `t` of the way from `a` to `b`. */
export function lerp(a: Vec3, b: Vec3, t: number): Vec3 {
  return [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1]), a[2] + t * (b[2] - a[2])];
}

/** `a` at length one. The zero vector stays zero. */
export function normalize(a: Vec3): Vec3 {
  const length = norm(a);
  return length === 0 ? a : [a[0] / length, a[1] / length, a[2] / length];
}

/** The part of `a` at right angles to the unit vector `axis`. */
export const reject = (a: Vec3, axis: Vec3): Vec3 => addScaled(a, axis, -dot(a, axis));

/** In radians, from 0 to π, and accurate near both. */
export const angleBetween = (a: Vec3, b: Vec3): number => Math.atan2(norm(cross(a, b)), dot(a, b));

/** Point number `index` of an array of x, y, z triples. */
export function pointAt(coordinates: ArrayLike<number>, index: number): Vec3 {
  return [coordinates[3 * index], coordinates[3 * index + 1], coordinates[3 * index + 2]];
}

export function unpackPoints(coordinates: ArrayLike<number>): Vec3[] {
  return Array.from({ length: coordinates.length / 3 }, (_, index) => pointAt(coordinates, index));
}

export function packPoints(points: readonly Vec3[]): Float64Array {
  const coordinates = new Float64Array(3 * points.length);
  for (let i = 0; i < points.length; i++) {
    for (let axis = 0; axis < 3; axis++) coordinates[3 * i + axis] = points[i][axis];
  }
  return coordinates;
}
