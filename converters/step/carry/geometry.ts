import { frame } from '../../../src/math/frame.js';
import { determinant, type Transform, transformPoint, transformVector } from '../../../src/math/transform.js';
import { ORIGIN, scale, type Vec3, X_AXIS, Z_AXIS } from '../../../src/math/vector.js';
import { formatReal } from '../../shared/text/real.js';
import { directionOf } from '../read/geometry/placement.js';
import { unlessDamaged } from '../read/styles.js';
import { schemaOf } from '../schema/schema.js';
import { isGroup, isLink, isNumber, type Tree, type Typed, type Value } from '../syntax/tree.js';
import type { Archive, BareUnits } from './archive.js';

// Carried geometry follows its part into another unit or another place. A measure that names its own unit, as every
// dimension and tolerance does, stays as it is.

/** Products of decimals are rounded to this many digits, so that 35 mm is 3.5 cm and not 3.5000000000000004. */
const DIGITS = 15;

const real = (value: number): string => formatReal(Number(value.toPrecision(DIGITS)) + 0);

function times(value: Value, factor: number): Value {
  if (isGroup(value)) return { ...value, members: value.members.map((member) => times(member, factor)) };
  return factor !== 1 && isNumber(value) && Number.isFinite(Number(value) * factor)
    ? real(Number(value) * factor)
    : value;
}

/** The lengths that the dictionary does not know as such: plain reals, and those of AP242's later editions. */
const OTHER_LENGTHS: readonly (readonly [type: RegExp, value: number])[] = [
  [/^COORDINATES_LIST$/, 2],
  [/^APLL_POINT/, 1],
  [/^ANNOTATION_PLACEHOLDER_OCCURRENCE/, 4],
];

/** The record with its bare lengths and angles multiplied by these factors. */
export function rescaled(tree: Tree, archive: Archive, factors: BareUnits): Tree {
  const { length, angle } = factors;
  const names = tree.map(({ type }) => type);
  const hasUnit = (value: Value): boolean => isLink(value) && archive.file.isA(value.record, /_UNIT$/);
  if (tree.some(({ members }) => members.some(hasUnit))) return tree;
  const factorOf = (type: string): number => {
    if (type.endsWith('LENGTH_MEASURE')) return length;
    if (type.endsWith('PLANE_ANGLE_MEASURE') || /^BOX_\w+_ANGLE$/.test(type)) return angle;
    return type === 'AREA_MEASURE' ? length ** 2 : type === 'VOLUME_MEASURE' ? length ** 3 : 1;
  };
  const converted = (value: Value, type = ''): Value => {
    if (!isGroup(value)) return times(value, factorOf(type));
    return { ...value, members: value.members.map((member) => converted(member, value.type ?? type)) };
  };
  const slots = schemaOf(242).slots(names) ?? schemaOf(214).slots(names);
  return tree.map((part, i) => {
    const own = tree.length === 1 ? ownFactors(part, archive, factors) : [];
    const members = part.members.map((value, k) =>
      own[k] ? times(value, own[k]) : converted(value, slots?.[i][k]?.type),
    );
    return { ...part, members };
  });
}

/** By the number of each value whose type does not tell its factor. A line's parameter stays, since its vector is scaled. */
function ownFactors(
  { type, members: [, basis] }: Typed,
  archive: Archive,
  { length, angle }: BareUnits,
): Record<number, number> {
  const isOn = (kind: RegExp): boolean => isLink(basis) && archive.file.isA(basis.record, kind);
  if (type === 'TRIMMED_CURVE') return isOn(/^(CIRCLE|ELLIPSE)$/) ? { 2: angle, 3: angle } : {};
  if (type === 'RECTANGULAR_TRIMMED_SURFACE') {
    const u = isOn(/^PLANE$/) ? length : isOn(/(CAL|IDAL)_SURFACE$|REVOLUTION$/) ? angle : 1;
    const v = isOn(/^(PLANE$|CYLINDRICAL_|CONICAL_)/) ? length : isOn(/(SPHERICAL|TOROIDAL)_SURFACE$/) ? angle : 1;
    return { 2: u, 3: u, 4: v, 5: v };
  }
  return Object.fromEntries(OTHER_LENGTHS.filter(([kind]) => kind.test(type)).map(([, i]) => [i, length]));
}

/** The value with each list of three numbers in it changed. */
function mapTriples(value: Value, change: (triple: Vec3) => Vec3): Value {
  if (!isGroup(value)) return value;
  const [x, y, z] = value.members.map((member) => (isNumber(member) ? Number(member) : Number.NaN));
  if (!Number.isFinite(x + y + z))
    return { ...value, members: value.members.map((member) => mapTriples(member, change)) };
  return { members: change([x, y, z]).map(real) };
}

/** Whether what this part of a record refers to is given in the frame of a note or a camera, and moves with that. */
export const holdsLocal = ({ type }: Typed, tree: Tree): boolean =>
  type === 'VIEW_VOLUME' ||
  (type === 'TESSELLATED_GEOMETRIC_SET' && tree.some((part) => part.type === 'REPOSITIONED_TESSELLATED_ITEM'));

/** A mirror turns each frame's z axis round, which these cannot follow. */
export const HANDED: RegExp = /^(CAMERA_MODEL\w*|CONICAL_SURFACE|CARTESIAN_TRANSFORMATION_OPERATOR\w*)$/;

/** The record after a rigid move or a mirror. Frames keep their x and y axes, so that what lies in them keeps its place. */
export function moved(tree: Tree, record: number, archive: Archive, map: Transform, isLocal: boolean): Tree {
  if (tree.length > 1) return tree;
  const [{ type, members }] = tree;
  const hand = Math.sign(determinant(map));
  const inFrame = ([x, y, z]: Vec3): Vec3 => [x, y, hand * z];
  const point = isLocal ? inFrame : (triple: Vec3): Vec3 => transformPoint(map, triple);
  const vector = isLocal ? inFrame : (triple: Vec3): Vec3 => transformVector(map, triple);
  const changed = (i: number, change: (triple: Vec3) => Vec3): Tree => [
    { type, members: members.map((value, k) => (k === i ? mapTriples(value, change) : value)) },
  ];
  if (/^(CARTESIAN|APLL)_POINT/.test(type)) return changed(1, point);
  if (type === 'COORDINATES_LIST') return changed(2, point);
  if (type === 'DIRECTION') return changed(1, vector);
  if (type.includes('TRIANGULATED_')) return changed(3, vector);
  if (type !== 'AXIS2_PLACEMENT_3D' && type !== 'AXIS1_PLACEMENT') return tree;
  const axes = unlessDamaged(() => {
    const at = archive.file.peek(record);
    const { x, z } = frame(ORIGIN, directionOf(at, 2, Z_AXIS), directionOf(at, 3, X_AXIS));
    return [scale(vector(z), hand), vector(x)].map((axis) => ({ inline: `DIRECTION('',(${axis.map(real)}))` }));
  });
  return [{ type, members: members.map((value, k) => axes?.[k - 2] ?? value) }];
}
