import type { Edge } from '../../model/model.js';
import type { Item } from '../elements/element.js';
import {
  findNearest,
  itemsMeeting,
  type PlacedElement,
  perElement,
  type ShapeFoot,
  type ShapeIndex,
  type ShapePoint,
  worldBox,
  worldPoint,
} from '../shape-index.js';
import { boundAmong, trackOf } from './curve-bound.js';
import { boundMesh } from './mesh-bound.js';
import type { Counterpart, Pairings } from './pairing.js';

// Proves that the faces, curves and meshes of one model lie within a limit of the other, cheapest proof first:
// 1. A body of the same surfaces and edges at the same place, or a further instance of one that is settled (pairing.ts).
// 2. An item with one counterpart, by the control points of their difference (item-bound.ts).
// 3. Faces that were split or merged, by their common surface and outline (face-group.ts).
// 4. A curve along any curves (curve-bound.ts), a mesh over any meshes (mesh-bound.ts), and points one by one.
// What is left has changed, or is of another kind in the other model. It can only be sampled.

/** An item, and what is proven of it. */
export interface BoundedItem extends PlacedElement<Item> {
  /** No point of it is further from the other model, in millimetres. Infinite if that is not known. */
  readonly bound: number;
  readonly counterpart?: Counterpart;
  /** Points at which a proof failed. */
  readonly suspects?: readonly ShapePoint[];
}

export interface ShapeBounds {
  /** All but those of identical bodies, and those that an earlier instance stands for. */
  readonly items: readonly BoundedItem[];
  /** The most by which an instance is placed otherwise than the one that stands for it, in millimetres. */
  readonly slip: number;
}

/** Bounds the distance from each item of `source` to `target`, where it is within `limit` millimetres. */
export function boundItems(source: ShapeIndex, target: ShapeIndex, pairings: Pairings, limit: number): ShapeBounds {
  const tracksOf = perElement(({ instance, element }) =>
    [false, true].map((reversed) => trackOf(element.owner as Edge, instance.toWorld, reversed, limit)),
  );
  const hasLength = ({ range }: Edge): boolean => range[0] < range[1];
  const hasMeshes = target.instances.some(({ index }) => index.body.kind === 'mesh');
  const boundAlone = ({ instance, element }: PlacedElement<Item>): Pick<BoundedItem, 'bound' | 'suspects'> => {
    if (element.kind === 'mesh' && hasMeshes) return boundMesh({ instance, element }, target, limit);
    if (element.kind === 'points') return { bound: boundPoints({ instance, element }, target, limit) };
    if (element.kind !== 'curve' || !hasLength(element.owner)) return { bound: Infinity };
    const near = itemsMeeting(target, 'curve', worldBox(instance, element.box), limit);
    const tracks = near.filter((each) => hasLength(each.element.owner)).flatMap(tracksOf);
    return { bound: boundAmong(tracksOf({ instance, element })[0], tracks, limit) };
  };
  const items: BoundedItem[] = [];
  let slip = 0;
  for (const instance of source.instances) {
    const { identical, repeat, counterparts } = pairings.get(instance) ?? {};
    slip = Math.max(slip, repeat?.slip ?? 0);
    if (identical || (repeat && counterparts?.size === instance.index.items().length)) continue;
    for (const element of instance.index.items()) {
      const counterpart = counterparts?.get(element);
      if (!counterpart) items.push({ instance, element, ...boundAlone({ instance, element }) });
      else if (!repeat) items.push({ instance, element, bound: counterpart.bound, counterpart });
    }
  }
  return { items, slip };
}

/** A set of points has nothing between its samples. */
function boundPoints(points: PlacedElement, target: ShapeIndex, limit: number): number {
  let bound = 0;
  let foot: ShapeFoot | undefined;
  for (const at of points.element.samples()) {
    foot = findNearest(target, worldPoint({ ...points, at }), bound, foot);
    bound = Math.max(bound, foot?.distance ?? Infinity);
    if (bound > limit) return Infinity;
  }
  return bound;
}
