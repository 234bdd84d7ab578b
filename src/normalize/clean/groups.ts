// Finds the surfaces that can be cleaned as one: those that share a whole border and its knots, sewn or not, with the
// edges that lie on such borders at the same parameters. Their borders may then move by the whole tolerance. Any other
// edge stays while its faces are cleaned, and holds them to the gap.
import { boxTreeOf, searchNear } from '../../math/box-tree.js';
import { along, width } from '../../math/interval.js';
import { groupBy, Partition } from '../../math/partition.js';
import type { Transform } from '../../math/transform.js';
import {
  distance,
  lerp,
  norm,
  normalize,
  pointAt,
  reject,
  subtract,
  unpackPoints,
  type Vec3,
} from '../../math/vector.js';
import { once } from '../../model/rebuild.js';
import { basisSize, domain, isClamped } from '../../nurbs/basis.js';
import { nurbsCurvePoint } from '../../nurbs/evaluate.js';
import { reverse } from '../../nurbs/exact-edits.js';
import { type Direction, isSurface, type NurbsCurve } from '../../nurbs/nurbs.js';
import { type Border, borderOf, SAME_BORDER } from './border.js';
import type { Incidence, SplineRecord } from './plan.js';
import { isConicAlong } from './spline/sampled-sections.js';
import type { Lane } from './spline/strip.js';

/** The records of one task. */
export interface Group {
  readonly members: readonly SplineRecord[];
  readonly strips?: readonly (readonly Lane[])[];
  readonly followers?: readonly (Border & { readonly record: SplineRecord; readonly member: number })[];
}

/** A border of a surface record. */
interface Side extends Omit<Border, 'reversed'> {
  readonly record: SplineRecord;
  readonly curve: NurbsCurve;
  /** The sides that are the same curve, and whether each runs the other way. */
  readonly twins: Map<Side, boolean>;
}

/** The surfaces among `records` in groups. `gap` is in millimetres. */
export function groupSurfaces(records: readonly SplineRecord[], gap: number): Group[] {
  const surfaces = records.filter(({ stored }) => isSurface(stored.spline));
  const sides = new Map(surfaces.map((record) => [record, sidesOf(record, gap)]));
  for (const inPart of groupBy([...sides.values()].flat(), ({ record }) => record.part).values())
    pairSides(inPart, gap);
  const strips = stripsOf(sides);
  const partition = new Partition<SplineRecord>();
  for (const strip of strips) for (const { record } of strip) partition.join(strip[0].record, record);
  const free = new Set(records);
  const followers = records.flatMap((record) => {
    const found = borderUnder(record, sides, free, gap);
    return found ? [{ ...found, record }] : [];
  });
  const stripsBy = groupBy(strips, ([{ record }]) => partition.leader(record));
  const followersBy = groupBy(followers, ({ side }) => partition.leader(side.record));
  return partition.groups(surfaces).map((members) => {
    const [leader, numbers] = [partition.leader(members[0]), new Map(members.map((record, i) => [record, i]))];
    const member = (record: SplineRecord): number => numbers.get(record) as number;
    return {
      members,
      strips: stripsBy
        .get(leader)
        ?.map((strip) => strip.map(({ record, ...lane }) => ({ ...lane, member: member(record) }))),
      followers: followersBy.get(leader)?.map(({ record, reversed, side }) => ({
        record,
        reversed,
        direction: side.direction,
        end: side.end,
        member: member(side.record),
      })),
    };
  });
}

/** The borders that cleaning could move sideways. Any fit keeps a straight one straight, and none is made along conics. */
function sidesOf(record: SplineRecord, gap: number): Side[] {
  const { spline } = record.stored;
  if (!isSurface(spline) || record.exactOnly || !record.bearsFace || !isClamped(spline.u) || !isClamped(spline.v))
    return [];
  return (['u', 'v'] as const)
    .filter((direction) => basisSize(spline[direction]) > 3 && !isConicAlong(spline, direction))
    .flatMap((direction) =>
      ([0, 1] as const).map(
        (end): Side => ({ record, direction, end, curve: borderOf(spline, { direction, end }), twins: new Map() }),
      ),
    )
    .filter(({ curve }) => !isStraight(curve, (SAME_BORDER * gap) / record.millimetres));
}

const endsOf = (curve: NurbsCurve): Vec3[] => [0, basisSize(curve) - 1].map((i) => pointAt(curve.controlPoints, i));

function isStraight(curve: NurbsCurve, within: number): boolean {
  const [first, last] = endsOf(curve);
  const axis = normalize(subtract(last, first));
  return unpackPoints(curve.controlPoints).every((point) => norm(reject(subtract(point, first), axis)) <= within);
}

/** More surfaces than this at one border are copies of each other, and are paired no further. */
const MOST_TWINS = 8;

function pairSides(sides: readonly Side[], gap: number): void {
  const middles = sides.map(({ curve }) => lerp(...(endsOf(curve) as [Vec3, Vec3]), 1 / 2));
  const tree = boxTreeOf(middles.map((point) => ({ min: point, max: point })));
  for (const [i, side] of sides.entries()) {
    const within = (SAME_BORDER * gap) / side.record.millimetres;
    searchNear(tree, middles[i], within, (k) => {
      const other = sides[k];
      if (
        k <= i ||
        side.twins.size >= MOST_TWINS ||
        !other.record.stored.spline.weights !== !side.record.stored.spline.weights
      )
        return within;
      const reversed = [false, true].find((turned) =>
        isSameCurve(side.curve, turned ? reverse(other.curve) : other.curve, within),
      );
      if (reversed === undefined) return within;
      side.twins.set(other, reversed);
      other.twins.set(side, reversed);
      return within;
    });
  }
}

/** Knots as fractions of their range, and weights as multiples of the first, are the same if printing explains the rest. */
const PRINTED = 1e-8;

function isSameCurve(a: NurbsCurve, b: NurbsCurve, within: number): boolean {
  if (a.degree !== b.degree || a.knots.length !== b.knots.length) return false;
  const fraction = (curve: NurbsCurve, i: number): number => (curve.knots[i] - curve.knots[0]) / width(domain(curve));
  const weight = ({ weights }: NurbsCurve, i: number): number => (weights ? weights[i] / weights[0] : 1);
  const repeats = ({ knots }: NurbsCurve, i: number): boolean => knots[i] === knots[i + 1];
  return (
    a.knots.every((_, i) => Math.abs(fraction(a, i) - fraction(b, i)) <= PRINTED && repeats(a, i) === repeats(b, i)) &&
    unpackPoints(a.controlPoints).every(
      (point, i) =>
        distance(point, pointAt(b.controlPoints, i)) <= within && Math.abs(weight(a, i) - weight(b, i)) <= PRINTED,
    )
  );
}

interface RecordLane extends Omit<Lane, 'member'> {
  readonly record: SplineRecord;
}

/** Walks from each border to its twins, and on over their surfaces. Twins that would twist a strip are parted. */
function stripsOf(sides: ReadonlyMap<SplineRecord, readonly Side[]>): RecordLane[][] {
  const lanesOf = once((_: SplineRecord): Partial<Record<Direction, RecordLane>> => ({}));
  const strips: RecordLane[][] = [];
  for (const first of [...sides.values()].flat()) {
    const strip: RecordLane[] = [];
    const enter = ({ record, direction }: Side, reversed: boolean): RecordLane => {
      const lanes = lanesOf(record);
      lanes[direction] ??= strip[strip.push({ record, direction, reversed }) - 1];
      return lanes[direction];
    };
    enter(first, false);
    for (const { record, direction, reversed } of strip) {
      for (const { twins } of (sides.get(record) ?? []).filter((side) => side.direction === direction)) {
        for (const [twin, turned] of twins) {
          if (enter(twin, reversed !== turned).reversed !== (reversed !== turned)) twins.delete(twin);
        }
      }
    }
    if (strip.length > 1) strips.push(strip);
  }
  return strips;
}

/** Off the middle and off each other, so that no symmetry passes for a match. */
const MATCH_SITES = [0, 0.13, 0.29, 0.46, 0.61, 0.83, 1];

/** The border that a curve can follow: it lies on it, and on a twin of it in each other surface that may move. */
function borderUnder(
  record: SplineRecord,
  sides: ReadonlyMap<SplineRecord, readonly Side[]>,
  free: ReadonlySet<SplineRecord>,
  gap: number,
): { side: Side; reversed: boolean } | undefined {
  const { spline } = record.stored;
  if (isSurface(spline) || record.exactOnly || record.bearsFace || !isClamped(spline)) return undefined;
  const moving = record.ties.filter(
    ({ contact, surface }) => surface && !contact.opposite && free.has(surface.subject) && !surface.subject.exactOnly,
  );
  if (moving.length === 0 || !moving.every(isInPlace)) return undefined;
  const pointOf = (curve: NurbsCurve, fraction: number): Vec3 => nurbsCurvePoint(curve, along(domain(curve), fraction));
  const liesOn = ({ curve }: Side, reversed: boolean): boolean =>
    MATCH_SITES.every(
      (at) => distance(pointOf(spline, at), pointOf(curve, reversed ? 1 - at : at)) <= gap / record.millimetres,
    );
  const [first, ...others] = moving.map(({ surface }) => surface?.subject as SplineRecord);
  for (const side of sides.get(first) ?? []) {
    const reversed = [false, true].find((turned) => liesOn(side, turned));
    const joined = [first, ...[...side.twins.keys()].map((twin) => twin.record)];
    if (reversed !== undefined && others.every((other) => joined.includes(other))) return { side, reversed };
  }
  return undefined;
}

/** Whether the records of the curve and the surface have the same coordinates. */
function isInPlace({ curve, surface }: Incidence): boolean {
  const numbers = (map?: Transform): number[] => (map ? [map.origin, map.x, map.y, map.z].flat() : []);
  const [ours, theirs] = [numbers(curve?.placement), numbers(surface?.placement)];
  return ours.every((value, i) => value === theirs[i]);
}
