import { compose, IDENTITY, type Transform, transformCoordinates } from '../../../src/math/transform.js';
import type { Attributes, Body, Instance, Part } from '../../../src/model/model.js';
import { isCollapsed, sheetOf, wireOf } from '../../../src/model/topology.js';
import { decodeName, GENERIC, type Role } from '../conventions.js';
import { type Entity, USE } from '../syntax/entity.js';
import { attributesOf, genericData, inheriting } from './attributes.js';
import { readBrep } from './brep.js';
import { copiousPoints, isCurve, readCurve } from './geometry/curves.js';
import { COPIES } from './instances.js';
import { isConverted, leftOut } from './left-out.js';
import { isGroup, propertiesOf } from './parameters.js';
import { placementOf } from './placement.js';
import { instanceDataOf, productDataOf } from './product-data.js';
import type { DeckReading } from './reading.js';
import { readLooseFace } from './trimmed.js';

type Member = Body | Instance;

export const isEmpty = ({ bodies, instances }: Part): boolean => bodies.length + instances.length === 0;

/** What the entities show, as a part. An entity that is in several groups goes to the first. */
export function readPart(
  entities: readonly Entity[],
  reading: DeckReading,
  placement: Transform,
  seen: Set<number>,
): Part {
  return partOf(readAll(entities, reading, placement, seen));
}

/** An array of a million copies may pass through many groups, so a lone list is handed on as it is. */
function readAll(entities: readonly Entity[], reading: DeckReading, outer: Transform, seen: Set<number>): Member[] {
  const lists = entities.map((entity) => readMembers(entity, reading, outer, seen));
  return lists.length === 1 ? lists[0] : lists.flat();
}

const partOf = (members: readonly Member[]): Part => ({
  bodies: members.filter((member) => 'kind' in member),
  instances: members.filter((member) => 'part' in member),
});

export const roleOf = (entity: Entity): Role | undefined =>
  isGroup(entity) ? (genericData(propertiesOf(entity), GENERIC.role)?.text(5) as Role | undefined) : undefined;

function readMembers(entity: Entity, reading: DeckReading, outer: Transform, seen: Set<number>): Member[] {
  if (seen.has(entity.number) || !isConverted(entity)) return [];
  seen.add(entity.number);
  return reading.attempt(() => decodeMembers(entity, reading, outer, seen)) ?? [];
}

function decodeMembers(entity: Entity, reading: DeckReading, outer: Transform, seen: Set<number>): Member[] {
  try {
    if (isGroup(entity)) return reading.within(entity, () => readGroup(entity, reading, outer, seen));
    if (entity.type === 308) return [{ part: definition(entity, reading), placement: outer }];
    if (entity.type in COPIES) return readCopies(entity, reading, outer);
    if (entity.use !== USE.annotation) return readBody(entity, reading, outer);
  } catch (error) {
    throw entity.blame(error);
  }
  reading.log.note(leftOut(entity));
  return [];
}

function membersOf(list: Entity, countAt: number, reading: DeckReading): Entity[] {
  return list.items(countAt).flatMap((index) => reading.attempt(() => list.optionalChild(index)) ?? []);
}

/** A group with a name is a part. One without hands its colour and layers down to its members. */
function readGroup(group: Entity, reading: DeckReading, outer: Transform, seen: Set<number>): Member[] {
  const placement = placementOf(group, reading, outer);
  const members = readAll(membersOf(group, 1, reading), reading, placement, seen);
  const attributes = attributesOf(group, reading);
  const role = roleOf(group);
  if (role === 'BODY') return mergeBodies(members, attributes);
  if (role !== 'PART' && !attributes.name) return inheriting(members, attributes);
  if (!role && members.length === 0) return [];
  return [{ part: { ...partOf(members), ...attributes, ...productDataOf(group, reading) }, placement: IDENTITY }];
}

function mergeBodies(members: readonly Member[], attributes: Attributes): Member[] {
  const { bodies, instances } = partOf(members);
  const shells = bodies.flatMap((body) => (body.kind === 'sheet' ? body.shells : []));
  const points = bodies.flatMap((body) => (body.kind === 'points' ? Array.from(body.positions) : []));
  const edges = bodies.flatMap((body) => (body.kind === 'wire' ? body.edges : []));
  const merged: Member[] = [...instances, ...bodies.filter(({ kind }) => kind === 'solid')];
  if (edges.length > 0) merged.push({ kind: 'wire', edges, ...attributes });
  if (shells.length > 0) merged.push({ kind: 'sheet', shells, ...attributes });
  if (points.length > 0) merged.push({ kind: 'points', positions: Float64Array.from(points), ...attributes });
  return merged;
}

function readCopies(entity: Entity, reading: DeckReading, outer: Transform): Instance[] {
  const attributes = { ...attributesOf(entity, reading), ...instanceDataOf(entity, reading) };
  const instances: Instance[] = [];
  for (const { of, placements } of COPIES[entity.type](entity, reading, placementOf(entity, reading, IDENTITY))) {
    const part = definition(of, reading);
    if (isEmpty(part) && part.name === undefined) continue;
    for (const placement of placements) instances.push({ part, placement: compose(outer, placement), ...attributes });
  }
  return instances;
}

/** The one part that all instances of a subfigure (308), or all copies of another entity, share. */
function definition(entity: Entity, reading: DeckReading): Part {
  return reading.shared(readDefinition, entity, IDENTITY);
}

function readDefinition(entity: Entity, reading: DeckReading): Part {
  if (entity.type !== 308) return readPart([entity], reading, IDENTITY, new Set());
  const placement = placementOf(entity, reading, IDENTITY);
  const contents = readPart(membersOf(entity, 3, reading), reading, placement, new Set());
  const name = decodeName(entity.text(2));
  return { ...contents, ...attributesOf(entity, reading), ...productDataOf(entity, reading), ...(name && { name }) };
}

/** Line fonts 0 and 1 are solid. A negative one points to a pattern of the file's own. */
const hasPattern = (curve: Entity): boolean => curve.directory('lineFont') > 1 || curve.directory('lineFont') < 0;

function readBody(entity: Entity, reading: DeckReading, outer: Transform): Body[] {
  const { type, form } = entity;
  if (type === 116 || (type === 106 && form < 10)) {
    const own = type === 116 ? Float64Array.from([1, 2, 3], (i) => entity.finite(i)) : copiousPoints(entity);
    const placement = placementOf(entity, reading, outer);
    const positions = placement === IDENTITY ? own : transformCoordinates(placement, own);
    return [{ kind: 'points', positions, ...attributesOf(entity, reading) }];
  }
  if (isCurve(entity)) {
    const links = readCurve(entity, reading, outer).filter((link) => !isCollapsed(link));
    if (hasPattern(entity)) reading.warn(entity, 'attribute-dropped', "a curve's dashes are left out");
    if (entity.directory('lineWeight') > 1)
      reading.warn(entity, 'attribute-dropped', "a curve's line weight is left out");
    if (links.length > 0) return [{ ...wireOf(links, reading.accuracy), ...attributesOf(entity, reading) }];
    reading.warn(entity, 'empty-curve', 'a curve of no length was left out');
    return [];
  }
  if (type === 186 || type === 510 || type === 514) return [readBrep(entity, reading, outer)];
  const face = readLooseFace(entity, reading, outer);
  if (face) return [{ ...sheetOf([face]), entity: entity.number }];
  const message = `an endless surface (type ${type}) with no boundary is not converted`;
  reading.warn(entity, 'endless-surface-dropped', message);
  return [];
}
