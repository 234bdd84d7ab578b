import { distanceToChord } from '../math/triangle.js';
import { dot } from '../math/vector.js';
import { formatCount } from '../model/words.js';
import type { BoundedItem } from './bounds/bounds.js';
import { AT_VERTEX } from './elements/mesh.js';
import { describePlace } from './place.js';
import {
  feetNear,
  findNearest,
  itemName,
  type ShapeFoot,
  type ShapeIndex,
  type ShapePoint,
  worldNormal,
  worldPoint,
} from './shape-index.js';

// A face that is turned over is at no distance from where it was, and on a sheet it changes no measure.

/** Normals whose dot product is below this are opposite, and not those of a coarse facet or of a neighbour. */
const OPPOSED = -0.9;
/** In millimetres. Surfaces this close touch, and a triangle this thin has no normal to trust. */
const TOUCHING = 1e-3;

/** A point of each face and triangle of `items` that lies within `reach` of `target`, and faces the other way. */
export function findFlips(items: readonly BoundedItem[], target: ShapeIndex, reach: number): ShapePoint[] {
  let last: ShapeFoot | undefined;
  const isFlipped = (from: ShapePoint): boolean => {
    const [point, normal] = [worldPoint(from), worldNormal(from)];
    if (!normal) return false;
    const agreement = (foot: ShapePoint): number => dot(normal, worldNormal(foot) ?? [0, 0, 0]);
    last = findNearest(target, point, reach, last);
    if (last && agreement(last) <= 0) last = findNearest(target, point, TOUCHING, last);
    if (!last || last.distance > reach || agreement(last) > OPPOSED) return false;
    const margin = 2 * last.distance + TOUCHING;
    // Where two solids touch, each face lies on one that faces it.
    return widthAt(from) > margin && !feetNear(target, point, margin).some((foot) => agreement(foot) > 0);
  };
  return items.flatMap(({ instance, element, counterpart }) => {
    if (!element.normal || (counterpart && !counterpart.flipped)) return [];
    const sites = element.kind === 'mesh' ? element.samples().filter(({ v }) => v !== AT_VERTEX) : [element.middle()];
    return sites.flatMap((at) =>
      at && (counterpart || isFlipped({ instance, element, at })) ? { instance, element, at } : [],
    );
  });
}

/** A triangle's least height, in millimetres. */
function widthAt({ instance, element, at }: ShapePoint): number {
  if (element.kind !== 'mesh') return Infinity;
  const [a, b, c] = element.triangle(at.u);
  return instance.scale * Math.min(distanceToChord(a, b, c), distanceToChord(b, c, a), distanceToChord(c, a, b));
}

export function describeFlips(flips: readonly ShapePoint[]): string | false {
  const [first] = flips;
  if (!first) return false;
  const noun = first.element.kind === 'mesh' ? 'triangle' : 'face';
  const count =
    flips.length > 1 ? `${formatCount(flips.length)} ${noun}s are turned over, such as` : `1 ${noun} is turned over:`;
  return `${count} ${describePlace({ ...itemName(first), point: worldPoint(first) })}`;
}
