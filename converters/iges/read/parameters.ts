import type { Entity } from '../syntax/entity.js';

/** How an entity's own parameters are laid out. Pointers to its properties come after them. */
interface ParameterList {
  readonly size: (at: Entity) => number;
  /** The parameters that point to the entities that it is made of. */
  readonly children?: (at: Entity) => number[];
}

const fixed = (size: number, ...children: number[]): ParameterList => ({
  size: () => size,
  children: children.length > 0 ? () => children : undefined,
});

/** Ends in a list whose count stands at `countAt`, and whose items each start with a pointer. */
const listing = (countAt: number, each: number, first: number, ...children: number[]): ParameterList => ({
  size: (at) => first - 1 + each * at.natural(countAt),
  children: (at) => [...children, ...at.items(countAt, each, first)],
});

/** A curve of a boundary (141) or an edge of a loop (508): where it starts, and where its p-curves stand. */
export interface LoopMember {
  readonly at: number;
  readonly pcurves: readonly number[];
}

/** Each item is `head` parameters, the last of which counts the p-curves that follow, `each` apiece. */
function members(entity: Entity, countAt: number, head: number, each: number): { members: LoopMember[]; size: number } {
  const found: LoopMember[] = [];
  let at = countAt + 1;
  for (let left = entity.natural(countAt); left > 0; left--) {
    entity.need(at + head - 2);
    const pcurves = entity.items(at + head - 1, each, at + head).map((start) => start + each - 1);
    found.push({ at, pcurves });
    at += head + each * pcurves.length;
  }
  return { members: found, size: at - 1 };
}

export const boundaryMembers = (boundary: Entity): LoopMember[] => members(boundary, 4, 3, 1).members;
export const loopMembers = (loop: Entity): LoopMember[] => members(loop, 1, 5, 2).members;

/** Forms of 402 that are plain lists of members. */
export const isGroup = ({ type, form }: Entity): boolean => type === 402 && [1, 7, 14, 15].includes(form);
/** The form of 402 that gives a bounded plane its holes. */
export const isHoledPlane = ({ type, form }: Entity): boolean => type === 402 && form === 9;

/** By a copious data entity's first parameter, how many numbers a point takes. */
export const TUPLE_SIZES: Readonly<Record<number, number>> = { 1: 2, 2: 3, 3: 6 };

const analytic = (size: number, ...children: number[]): ParameterList => ({
  size: (at) => size + at.form,
  children: (at) => (at.form === 1 ? [...children, size + 1] : children),
});

const [GROUP, HOLED_PLANE] = [listing(1, 1, 2), listing(2, 1, 4, 3)];
const association = (at: Entity): ParameterList => (isHoledPlane(at) ? HOLED_PLANE : GROUP);

const PARAMETER_LISTS: Readonly<Record<number, ParameterList>> = {
  100: fixed(7),
  102: listing(1, 1, 2),
  104: fixed(11),
  106: { size: (at) => (at.real(1) === 1 ? 3 : 2) + TUPLE_SIZES[at.real(1)] * at.real(2) },
  108: fixed(9, 5),
  110: fixed(6),
  112: { size: (at) => 4 + 13 * (at.real(4) + 1) },
  114: { size: (at) => 6 + at.real(3) + at.real(4) + 48 * (at.real(3) + 1) * (at.real(4) + 1) },
  116: fixed(4, 4),
  118: fixed(4, 1, 2),
  120: fixed(4, 1, 2),
  122: fixed(4, 1),
  126: { size: (at) => splineSize(at) + 5 },
  128: { size: (at) => splineSize(at) + 4 },
  130: fixed(14, 1, 3),
  140: fixed(5, 5),
  141: {
    size: (at) => members(at, 4, 3, 1).size,
    children: (at) => [3, ...boundaryMembers(at).flatMap((member) => [member.at, ...member.pcurves])],
  },
  142: fixed(5, 2, 3, 4),
  143: listing(3, 1, 4, 2),
  144: listing(3, 1, 5, 1, 4),
  184: { size: (at) => 1 + 2 * at.natural(1), children: (at) => at.items(1) },
  186: listing(3, 2, 4, 1),
  190: analytic(2, 1, 2),
  192: analytic(3, 1, 2),
  194: analytic(4, 1, 2),
  196: { size: (at) => 2 + 2 * at.form, children: (at) => (at.form === 1 ? [1, 3, 4] : [1]) },
  198: analytic(4, 1, 2),
  308: listing(3, 1, 4),
  402: { size: (at) => association(at).size(at), children: (at) => association(at).children?.(at) ?? [] },
  408: fixed(5, 1),
  412: { size: (at) => 12 + at.real(11), children: () => [1] },
  414: { size: (at) => 10 + at.real(9), children: () => [1] },
  430: fixed(1, 1),
  504: listing(1, 5, 2),
  508: { size: (at) => members(at, 1, 5, 2).size, children: loopChildren },
  510: listing(2, 1, 4, 1),
  514: listing(1, 2, 2),
};

function loopChildren(loop: Entity): number[] {
  const children: number[] = [];
  for (const { at, pcurves } of loopMembers(loop)) children.push(at + 1, ...pcurves);
  return children;
}

/** The last parameter of the control points of a 126 or 128. Its parameter range follows. */
export function splineSize(at: Entity): number {
  if (at.type === 126) return 8 + at.natural(1) + at.natural(2) + 4 * (at.natural(1) + 1);
  const knots = at.natural(1) + at.natural(2) + at.natural(3) + at.natural(4) + 4;
  return 9 + knots + 4 * (at.natural(1) + 1) * (at.natural(2) + 1);
}

/** The numbers that the entity's pointers to its own parts hold, whether or not such entities exist. */
export function childrenOf(entity: Entity): number[] {
  return PARAMETER_LISTS[entity.type]?.children?.(entity).map((index) => entity.real(index)) ?? [];
}

/** The property entities (406) that it points to. They follow its pointers to associativities. */
export function propertiesOf(entity: Entity): Entity[] {
  const size = PARAMETER_LISTS[entity.type]?.size(entity);
  if (size === undefined || !(size + 3 <= entity.size)) return [];
  const { values } = entity.fields;
  const countAt = size + 2 + (Number.isFinite(values[size + 1]) ? values[size + 1] : 0);
  return values
    .slice(countAt + 1, countAt + 1 + values[countAt])
    .filter((pointer) => entity.deck.has(pointer))
    .map((pointer) => entity.deck.entity(pointer))
    .filter(({ type }) => type === 406);
}
