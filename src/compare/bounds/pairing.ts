import { searchNear } from '../../math/box-tree.js';
import { clamp } from '../../math/interval.js';
import { groupBy } from '../../math/partition.js';
import { largest } from '../../math/series.js';
import { compose, IDENTITY, transformPoint } from '../../math/transform.js';
import { distance, pointAt, type Vec3 } from '../../math/vector.js';
import type { Body } from '../../model/model.js';
import { once } from '../../model/rebuild.js';
import { facesOf } from '../../model/walk.js';
import { surfacePoint } from '../../shapes/evaluate-surface.js';
import { surfaceDomain } from '../../shapes/surface.js';
import { RESOLUTION } from '../deviation.js';
import type { Item } from '../elements/element.js';
import {
  type BodyIndex,
  type BodyInstance,
  cornersOf,
  mapBetween,
  type PlacedElement,
  type ShapeIndex,
  visitNear,
  worldBox,
} from '../shape-index.js';
import { groupAround } from './face-group.js';
import { type ItemBound, ItemBounder } from './item-bound.js';
import { sameData } from './same-data.js';

/** The item of the other model that an item is known to be close to. The bound is in millimetres. */
export interface Counterpart extends PlacedElement<Item>, ItemBound {
  /** Set where faces were split or merged. The bound is then to the whole group, of which this is the middle face. */
  readonly grouped?: boolean;
}

/** What is known of one instance of a body. */
export interface Pairing {
  /** Items that have none here have changed, or are of another kind in the other model. */
  readonly counterparts: ReadonlyMap<Item, Counterpart>;
  /** Set if the other model has the same geometry at the same place. `counterparts` is then empty. */
  readonly identical?: BodyInstance;
  /**
   * Set if it lies to `partner` as an earlier instance did to its own, but for `slip` millimetres. `counterparts` is then
   * that earlier instance's.
   */
  readonly repeat?: { readonly partner: BodyInstance; readonly slip: number };
}

export type Pairings = ReadonlyMap<BodyInstance, Pairing>;

/** Two bodies that were paired item by item, for their further instances to repeat. */
interface Precedent {
  readonly first: BodyInstance;
  readonly second: BodyInstance;
  readonly counterparts: readonly [Pairing['counterparts'], Pairing['counterparts']];
}

/** Placements that differ by no more than this many millimetres are one placement, printed with different digits. */
const MOST_SLIP = 1e-6;

/** Pairs the faces, curves and meshes of two shapes wherever they are provably within `limit` millimetres. */
export function pairShapes(a: ShapeIndex, b: ShapeIndex, limit: number): Pairings {
  const pairings = new Map<BodyInstance, Pairing>();
  for (const [first, second] of identicalInstances(a, b)) {
    pairings.set(first, { counterparts: new Map(), identical: second });
    pairings.set(second, { counterparts: new Map(), identical: first });
  }
  const counterpartsIn = once((_: BodyInstance) => new Map<Item, Counterpart>());
  const isFree = ({ instance, element }: PlacedElement<Item>): boolean =>
    !pairings.has(instance) && !counterpartsIn(instance).has(element);
  const isUntouched = (instance: BodyInstance): boolean =>
    !pairings.has(instance) && counterpartsIn(instance).size === 0;
  const ungroupable = once((_: BodyInstance) => new Set<Item>());
  const mayGroup = (face: PlacedElement<Item>): boolean =>
    isFree(face) && !ungroupable(face.instance).has(face.element);

  /** Gives the other instances that its proofs involve. */
  const pairItems = (instance: BodyInstance): Set<BodyInstance> => {
    const involved = new Set<BodyInstance>();
    const pair = (item: PlacedElement<Item>, counterpart: Counterpart): void => {
      counterpartsIn(item.instance).set(item.element, counterpart);
      if (item.instance !== instance) involved.add(item.instance);
    };
    const bounderFor = once(
      (other: BodyInstance) => new ItemBounder(mapBetween(other, instance), limit / instance.scale),
    );
    for (const element of instance.index.items()) {
      const found =
        isFree({ instance, element }) && findCounterpart({ instance, element }, b, limit, isFree, bounderFor);
      if (!found) continue;
      pair({ instance, element }, found);
      pair(found, { ...found, instance, element });
    }
    for (const element of instance.index.items()) {
      if (element.kind !== 'face' || !mayGroup({ instance, element })) continue;
      const { members, proof } = groupAround({ instance, element }, [a, b], mayGroup, limit);
      for (const [side, faces] of members.entries()) {
        for (const [i, face] of faces.entries()) {
          if (proof)
            pair(face, { ...proof.overlaps[side][i], bound: proof.bound, flipped: proof.flipped, grouped: true });
          else ungroupable(face.instance).add(face.element);
        }
      }
    }
    return involved;
  };

  const precedentsOf = once((_: BodyIndex): Precedent[] => []);
  for (const instance of a.instances) {
    if (pairings.has(instance)) continue;
    const precedents = isUntouched(instance) ? precedentsOf(instance.index) : [];
    const repeat = findRepeat(instance, precedents, b, isUntouched, Math.min(limit, MOST_SLIP));
    if (repeat) {
      const { partner, slip, counterparts } = repeat;
      pairings.set(instance, { counterparts: counterparts[0], repeat: { partner, slip } });
      pairings.set(partner, { counterparts: counterparts[1], repeat: { partner: instance, slip } });
      continue;
    }
    const [second, ...more] = pairItems(instance);
    if (!second || more.length > 0 || precedents.length >= MOST_PRECEDENTS) continue;
    const back = new Map([...counterpartsIn(second)].filter(([, each]) => each.instance === instance));
    precedents.push({ first: instance, second, counterparts: [new Map(counterpartsIn(instance)), back] });
  }
  for (const instance of [...a.instances, ...b.instances]) {
    if (!pairings.has(instance)) pairings.set(instance, { counterparts: counterpartsIn(instance) });
  }
  return pairings;
}

/** A body whose instances keep meeting new partners, as in a flattened copy, has nothing to repeat. */
const MOST_PRECEDENTS = 8;

/** A point of the body's first face, curve or triangle that costs nothing to find. */
export function anyPoint(body: Body): Vec3 {
  if ('positions' in body) return pointAt(body.positions, body.kind === 'mesh' ? body.triangles[0] : 0);
  if (body.kind === 'wire') return body.edges[0].start.point;
  const [{ surface, loops }] = facesOf(body);
  const { u, v } = surfaceDomain(surface);
  return loops[0]?.coedges[0]?.edge.start.point ?? surfacePoint(surface, clamp(0, u), clamp(0, v));
}

/** Instances of the same geometry at the same place, as in a copy or a plain conversion. */
function identicalInstances(a: ShapeIndex, b: ShapeIndex): [BodyInstance, BodyInstance][] {
  const keyOf = ({ index, toWorld }: BodyInstance): string => `${toWorld.origin} ${anyPoint(index.body)}`;
  const byKey = groupBy(b.instances, keyOf);
  const coincide = once((first: BodyIndex) =>
    once((second: BodyIndex) =>
      once((scale: number) => new ItemBounder(IDENTITY, RESOLUTION / scale).coincide(first, second)),
    ),
  );
  const taken = new Set<BodyInstance>();
  return a.instances.flatMap((instance, i): [BodyInstance, BodyInstance][] => {
    const isTwin = (other: BodyInstance | undefined): boolean =>
      other !== undefined &&
      !taken.has(other) &&
      sameData(other.toWorld, instance.toWorld) &&
      coincide(instance.index)(other.index)(instance.scale);
    // Most files keep their order.
    const twin = isTwin(b.instances[i]) ? b.instances[i] : byKey.get(keyOf(instance))?.find(isTwin);
    if (twin) taken.add(twin);
    return twin ? [[instance, twin]] : [];
  });
}

function findRepeat(
  instance: BodyInstance,
  precedents: readonly Precedent[],
  shape: ShapeIndex,
  isFree: (instance: BodyInstance) => boolean,
  mostSlip: number,
): (Precedent & NonNullable<Pairing['repeat']>) | undefined {
  for (const precedent of precedents) {
    const { first, second } = precedent;
    if (Math.abs(instance.scale / first.scale - 1) > MOST_SLIP) continue;
    const expected = compose(instance.toWorld, compose(first.toBody, second.toWorld));
    const corners = cornersOf(second.index.box());
    let found: Pairing['repeat'];
    searchNear(shape.tree(), transformPoint(expected, corners[0]), mostSlip, (number) => {
      const partner = shape.instances[number];
      if (partner.index !== second.index || !isFree(partner)) return mostSlip;
      const slip = largest(
        corners.map((at) => distance(transformPoint(expected, at), transformPoint(partner.toWorld, at))),
      );
      if (slip <= mostSlip) found = { partner, slip };
      return found ? -1 : mostSlip;
    });
    if (found) return { ...precedent, ...found };
  }
  return undefined;
}

/** The items whose boxes are most like an item's own are tried for its counterpart, up to so many. */
const MOST_CANDIDATES = 12;

/** Where two solids touch, a face also lies on its neighbour's, so one that points the same way is preferred. */
function findCounterpart(
  { instance, element }: PlacedElement<Item>,
  shape: ShapeIndex,
  limit: number,
  isFree: (item: PlacedElement<Item>) => boolean,
  bounderFor: (other: BodyInstance) => ItemBounder,
): Counterpart | undefined {
  const point =
    element.middle()?.point ?? (element.kind === 'face' ? element.boundary[0]?.edge.start.point : undefined);
  if (!point) return undefined;
  const box = worldBox(instance, element.box);
  const candidates: { readonly item: PlacedElement<Item>; readonly misfit: number }[] = [];
  visitNear(shape, transformPoint(instance.toWorld, point), limit, (otherInstance, other) => {
    if (other.kind !== element.kind) return limit;
    const item = { instance: otherInstance, element: other };
    if (!isFree(item)) return limit;
    const { min, max } = worldBox(otherInstance, other.box);
    candidates.push({ item, misfit: distance(min, box.min) + distance(max, box.max) });
    return limit;
  });
  let flipped: Counterpart | undefined;
  for (const { item } of candidates.sort((x, y) => x.misfit - y.misfit).slice(0, MOST_CANDIDATES)) {
    const found = bounderFor(item.instance).between(element, item.element);
    const counterpart = found && { ...item, bound: found.bound * instance.scale, flipped: found.flipped };
    if (counterpart && !counterpart.flipped) return counterpart;
    flipped ??= counterpart;
  }
  return flipped;
}
