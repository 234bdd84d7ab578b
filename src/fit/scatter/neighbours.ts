import { type BoxTree, boxTree, searchNear } from '../../math/box-tree.js';
import { distance, pointAt, type Vec3 } from '../../math/vector.js';

/** Points in no order, arranged so that the nearest to any place are quick to find. */
export interface Cloud {
  readonly points: Float64Array;
  readonly tree: BoxTree;
}

export function cloudOf(points: Float64Array): Cloud {
  const boxes = new Float64Array(2 * points.length);
  for (let at = 0; at < boxes.length; at++) boxes[at] = points[3 * Math.floor(at / 6) + (at % 3)];
  return { points, tree: boxTree(boxes) };
}

/** The indices of the `count` points that are nearest to `place`, nearest first, among those that `counts` accepts. */
export function nearestPoints(
  { points, tree }: Cloud,
  place: Vec3,
  count: number,
  counts: (index: number) => boolean = () => true,
): number[] {
  const [indices, distances]: number[][] = [[], []];
  searchNear(tree, place, Infinity, (index) => {
    if (counts(index)) {
      const away = distance(place, pointAt(points, index));
      let at = Math.min(indices.length, count - 1);
      for (; at > 0 && distances[at - 1] > away; at--)
        [indices[at], distances[at]] = [indices[at - 1], distances[at - 1]];
      [indices[at], distances[at]] = [index, away];
    }
    // Nothing can be nearer than points that coincide with the place, however many more of them there are.
    return distances[count - 1] === 0 ? -1 : (distances[count - 1] ?? Infinity);
  });
  return indices;
}
