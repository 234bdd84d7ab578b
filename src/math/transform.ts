import type { Frame } from './frame.js';
import {
  add,
  addScaled,
  cross,
  dot,
  negate,
  norm,
  normalize,
  ORIGIN,
  reject,
  scale,
  subtract,
  type Vec3,
  X_AXIS,
  Y_AXIS,
  Z_AXIS,
} from './vector.js';

/** An affine map, by the images of the origin and of the three unit vectors. Every `Frame` is a rigid one. */
export interface Transform {
  readonly origin: Vec3;
  readonly x: Vec3;
  readonly y: Vec3;
  readonly z: Vec3;
}

export const IDENTITY: Transform = { origin: ORIGIN, x: X_AXIS, y: Y_AXIS, z: Z_AXIS };

/** Files print rotations to six or seven digits, so axes this near to square and equal are meant to be. */
const PRINTED_ROTATION = 1e-5;

/** The map that shifts every point by `offset`. */
export const translation = (offset: Vec3): Transform => ({ ...IDENTITY, origin: offset });

/** About the origin, by one factor or by one for each axis. A negative factor mirrors. */
export function scaling(x: number, y: number = x, z: number = x): Transform {
  return { origin: ORIGIN, x: [x, 0, 0], y: [0, y, 0], z: [0, 0, z] };
}

/** A right-handed turn by `angle` radians about the line through `centre` along `axis`. */
export function rotation(axis: Vec3, angle: number, centre: Vec3 = ORIGIN): Transform {
  const unit = normalize(axis);
  const turn = (vector: Vec3): Vec3 =>
    addScaled(addScaled(vector, reject(vector, unit), Math.cos(angle) - 1), cross(unit, vector), Math.sin(angle));
  return { origin: subtract(centre, turn(centre)), x: turn(X_AXIS), y: turn(Y_AXIS), z: turn(Z_AXIS) };
}

export function transformVector({ x, y, z }: Transform, [a, b, c]: Vec3): Vec3 {
  return [a * x[0] + b * y[0] + c * z[0], a * x[1] + b * y[1] + c * z[1], a * x[2] + b * y[2] + c * z[2]];
}

export const transformPoint = (map: Transform, point: Vec3): Vec3 => add(map.origin, transformVector(map, point));

/** Maps an array of x, y, z triples. */
export function transformCoordinates({ origin, x, y, z }: Transform, coordinates: Float64Array): Float64Array {
  const mapped = new Float64Array(coordinates.length);
  for (let at = 0; at < coordinates.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      mapped[at + axis] =
        origin[axis] + coordinates[at] * x[axis] + coordinates[at + 1] * y[axis] + coordinates[at + 2] * z[axis];
    }
  }
  return mapped;
}

/** The frame's image under a similarity. A mirror would leave it left-handed, so there its z is turned round. */
export function transformFrame(map: Transform, frame: Frame): Frame {
  const x = normalize(transformVector(map, frame.x));
  const y = normalize(reject(transformVector(map, frame.y), x));
  return { origin: transformPoint(map, frame.origin), x, y, z: cross(x, y) };
}

/** The map that applies `inner` first and `outer` second. */
export function compose(outer: Transform, inner: Transform): Transform {
  if (inner === IDENTITY) return outer;
  if (outer === IDENTITY) return inner;
  return {
    origin: transformPoint(outer, inner.origin),
    x: transformVector(outer, inner.x),
    y: transformVector(outer, inner.y),
    z: transformVector(outer, inner.z),
  };
}

/** Negative for a mirror. */
export const determinant = ({ x, y, z }: Transform): number => dot(x, cross(y, z));

export function invert(map: Transform): Transform {
  const [a, b, c] = [cross(map.y, map.z), cross(map.z, map.x), cross(map.x, map.y)];
  const column = (axis: number): Vec3 => scale([a[axis], b[axis], c[axis]], 1 / determinant(map));
  const linear = { origin: ORIGIN, x: column(0), y: column(1), z: column(2) };
  return { ...linear, origin: negate(transformVector(linear, map.origin)) };
}

export function isIdentity(map: Transform): boolean {
  return (['origin', 'x', 'y', 'z'] as const).every((key) => map[key].every((value, i) => value === IDENTITY[key][i]));
}

/** The factor by which the map scales all lengths, or nothing if it shears or stretches. */
export function uniformScale({ x, y, z }: Transform): number | undefined {
  const square = dot(x, x);
  const faults = [dot(y, y) - square, dot(z, z) - square, dot(x, y), dot(y, z), dot(z, x)];
  if (!faults.every((fault) => Math.abs(fault) < PRINTED_ROTATION * square)) return undefined;
  return Math.abs(square - 1) < PRINTED_ROTATION ? 1 : norm(x);
}

/** Whether the map is a rotation and a translation. */
export const isRigid = (map: Transform): boolean => uniformScale(map) === 1 && determinant(map) > 0;

/** A factor that no length grows by more than (Gershgorin's bound on the Gram matrix). Exact for similarities. */
export function largestStretch({ x, y, z }: Transform): number {
  const row = (a: Vec3): number => Math.abs(dot(a, x)) + Math.abs(dot(a, y)) + Math.abs(dot(a, z));
  return Math.sqrt(Math.max(row(x), row(y), row(z)));
}
