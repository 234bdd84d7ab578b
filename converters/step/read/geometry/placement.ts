import { type Frame, frame } from '../../../../src/math/frame.js';
import type { Transform } from '../../../../src/math/transform.js';
import { cross, dot, norm, normalize, scale, type Vec3, X_AXIS, Z_AXIS } from '../../../../src/math/vector.js';
import { HUGE, parseReal } from '../../../shared/text/real.js';
import type { Entity } from '../../syntax/entity.js';
import { CLOSE, COMMA, OPEN, PLUS, SPACE, seek } from '../../syntax/scan.js';
import type { StepFile } from '../../syntax/step-file.js';
import type { Scope } from '../scope.js';

/**
 * Puts the coordinates of a CARTESIAN_POINT or a DIRECTION into `into`, from `offset` on, with z = 0 if it has two.
 * Most records of a file are these, so the usual form is read straight from the bytes.
 */
export function readCoordinates(
  file: StepFile,
  record: number,
  type: string,
  into: Float64Array,
  offset: number,
): void {
  if (file.kindOf(record).names[0] === type && readPlainly(file, record, into, offset)) return;
  const at = file.entity(record);
  if (!at.is(type)) throw at.damage('bad-value', `it stands where a ${type} is needed`);
  const list = at.list(1);
  if (list.length < 2 || list.length > 3) throw at.damage('bad-value', `it has ${list.length} coordinates`);
  into.set([list.real(0), list.real(1), list.length > 2 ? list.real(2) : 0], offset);
}

function readPlainly(file: StepFile, record: number, into: Float64Array, offset: number): boolean {
  const { bytes } = file;
  let at = seek(bytes, file.opens[record] + 1, OPEN);
  if (bytes[at] !== OPEN) return false;
  into[offset + 2] = 0;
  for (let axis = 0; axis < 3; axis++) {
    const start = ++at;
    // Digits, points, minus signs and letters all come after the comma.
    while (bytes[at] > COMMA || bytes[at] === PLUS || bytes[at] <= SPACE) at++;
    if (bytes[at] !== COMMA && bytes[at] !== CLOSE) return false;
    into[offset + axis] = parseReal(bytes, start, at);
    if (!(Math.abs(into[offset + axis]) < HUGE)) return false;
    if (bytes[at] === CLOSE) return axis > 0;
  }
  return false;
}

const triple: Float64Array = new Float64Array(3);

/** The point that value `i` refers to. */
export const pointOf = (owner: Entity, i: number, scope: Scope): Vec3 => positionOf(owner.file, owner.target(i), scope);

/** Where a CARTESIAN_POINT or a VERTEX_POINT is. */
export function positionOf(file: StepFile, record: number, { length }: Scope): Vec3 {
  const point = file.kindOf(record).names.includes('VERTEX_POINT') ? file.entity(record).target(1) : record;
  readCoordinates(file, point, 'CARTESIAN_POINT', triple, 0);
  return [triple[0] * length, triple[1] * length, triple[2] * length];
}

/** A vector whose squared length is this near to 1 is a unit vector as it stands: dividing would only change digits. */
const ROUNDED_UNIT: number = 4 * Number.EPSILON;

/** The DIRECTION that value `i` refers to, as a unit vector; `otherwise` if it is left out. */
export function directionOf(owner: Entity, i: number, otherwise?: Vec3): Vec3 {
  if (otherwise && !owner.has(i)) return otherwise;
  readCoordinates(owner.file, owner.target(i), 'DIRECTION', triple, 0);
  const direction: Vec3 = [triple[0], triple[1], triple[2]];
  const square = dot(direction, direction);
  if (square > 0 && square < Infinity) return Math.abs(square - 1) < ROUNDED_UNIT ? direction : normalize(direction);
  throw owner.entity(i).damage('bad-value', 'this direction has no length');
}

/** The VECTOR that value `i` refers to. One of no length is taken for its direction, as other systems take it. */
export function vectorOf(owner: Entity, i: number, scope: Scope): Vec3 {
  const vector = owner.entity(i);
  if (vector.is('DIRECTION')) return directionOf(owner, i);
  return scale(directionOf(vector, 1), (vector.real(2) || 1) * scope.length);
}

/** The axis placement, in two dimensions or three, that value `i` refers to. */
export const frameOf = (owner: Entity, i: number, scope: Scope): Frame => placementAt(owner.entity(i), scope);

export function placementAt(at: Entity, scope: Scope): Frame {
  if (at.is('AXIS2_PLACEMENT_2D')) return frame(pointOf(at, 1, scope), Z_AXIS, directionOf(at, 2, X_AXIS));
  if (!at.is('AXIS2_PLACEMENT_3D') && !at.is('AXIS1_PLACEMENT')) {
    throw at.damage('bad-value', 'it stands where an axis placement is needed');
  }
  return frame(pointOf(at, 1, scope), directionOf(at, 2, Z_AXIS), directionOf(at, 3, X_AXIS));
}

/** The axis placement or the CARTESIAN_TRANSFORMATION_OPERATOR that value `i` refers to (ISO 10303-42, `base_axis`). */
export function transformOf(owner: Entity, i: number, scope: Scope): Transform {
  const at = owner.entity(i);
  if (!at.names.some((name) => name.startsWith('CARTESIAN_TRANSFORMATION_OPERATOR'))) return frameOf(owner, i, scope);
  // It inherits a name twice, and exporters differ on how often they write it: count from the end.
  const solid = at.is('CARTESIAN_TRANSFORMATION_OPERATOR_3D');
  const first = at.length - (solid ? 5 : 4);
  const axis = solid ? directionOf(at, first + 4, Z_AXIS) : Z_AXIS;
  const { origin, x, y, z } = frame(pointOf(at, first + 2, scope), axis, directionOf(at, first, X_AXIS));
  const factor = at.has(first + 3) ? at.real(first + 3) : 1;
  const handedness = dot(directionOf(at, first + 1, y), y) < 0 ? -1 : 1;
  const map = { origin, x: scale(x, factor), y: scale(y, handedness * factor), z: scale(z, factor) };
  if (factor > 0 && norm(cross(map.x, map.y)) > 0 && Number.isFinite(factor ** 3)) return map;
  throw at.damage('bad-value', `its scale is ${factor}`);
}

/** A radius or another length that must be above zero. */
export function sizeOf(at: Entity, i: number, scope: Scope): number {
  const size = at.real(i);
  if (size > 0) return size * scope.length;
  throw at.damage('bad-value', `it has the size ${size} where one above zero is needed`);
}
