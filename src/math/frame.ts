import { cross, dot, norm, normalize, ORIGIN, reject, subtract, type Vec3, X_AXIS, Y_AXIS, Z_AXIS } from './vector.js';

/** A position and three right-handed unit axes at right angles. */
export interface Frame {
  readonly origin: Vec3;
  readonly x: Vec3;
  readonly y: Vec3;
  readonly z: Vec3;
}

export const WORLD: Frame = { origin: ORIGIN, x: X_AXIS, y: Y_AXIS, z: Z_AXIS };

/** Below this sine, a direction is parallel to the axis within rounding. */
const PARALLEL = 1e-10;

/** The frame with its z along `axis` and its x as near to `reference` as can be (ISO 10303-42, `build_axes`). */
export function frame(origin: Vec3, axis: Vec3 = Z_AXIS, reference: Vec3 = X_AXIS): Frame {
  const z = normalize(axis);
  let across = reject(normalize(reference), z);
  if (norm(across) < PARALLEL) across = reject(Math.abs(z[0]) < Math.SQRT1_2 ? X_AXIS : Y_AXIS, z);
  const x = normalize(across);
  return { origin, x, y: cross(z, x), z };
}

/** The direction with these components along the frame's axes. */
export function directionIn({ x, y, z }: Frame, a: number, b: number, c = 0): Vec3 {
  return [a * x[0] + b * y[0] + c * z[0], a * x[1] + b * y[1] + c * z[1], a * x[2] + b * y[2] + c * z[2]];
}

/** The point with these coordinates in the frame. */
export function pointIn({ origin, x, y, z }: Frame, a: number, b: number, c = 0): Vec3 {
  return [
    origin[0] + a * x[0] + b * y[0] + c * z[0],
    origin[1] + a * x[1] + b * y[1] + c * z[1],
    origin[2] + a * x[2] + b * y[2] + c * z[2],
  ];
}

/** The coordinates that `point` has in the frame. */
export function toLocal({ origin, x, y, z }: Frame, point: Vec3): Vec3 {
  const offset = subtract(point, origin);
  return [dot(offset, x), dot(offset, y), dot(offset, z)];
}
