import type { Box } from './box.js';
import type { Vec3 } from './vector.js';

/**
 * A balanced hierarchy over numbered boxes. It needs no links: the node for `items[from..to)` has its first child next
 * to it, and its second after the first one's descendants.
 */
export interface BoxTree {
  readonly items: Uint32Array;
  /** Six numbers a node: the lowest x, y, z, then the highest. */
  readonly bounds: Float64Array;
}

/**
 * `boxes` holds six numbers an item: the lowest x, y, z, then the highest. If they are `inOrder`, so that neighbours in
 * the list are neighbours in space, they are not sorted.
 */
export function boxTree(boxes: ArrayLike<number>, inOrder = false): BoxTree {
  const items = new Uint32Array(boxes.length / 6).map((_, i) => i);
  const bounds = new Float64Array(Math.max(0, 2 * items.length - 1) * 6);
  const build = (node: number, from: number, to: number): void => {
    if (to - from === 1) {
      for (let k = 0; k < 6; k++) bounds[6 * node + k] = boxes[6 * items[from] + k];
      return;
    }
    const middle = (from + to) >>> 1;
    if (!inOrder) {
      const axis = widestAxis(boxes, items, from, to);
      partition(items, from, to - 1, middle, (item) => boxes[6 * item + axis] + boxes[6 * item + axis + 3]);
    }
    const second = node + 2 * (middle - from);
    build(node + 1, from, middle);
    build(second, middle, to);
    for (let k = 0; k < 3; k++) {
      bounds[6 * node + k] = Math.min(bounds[6 * node + 6 + k], bounds[6 * second + k]);
      bounds[6 * node + k + 3] = Math.max(bounds[6 * node + 9 + k], bounds[6 * second + k + 3]);
    }
  };
  if (items.length > 0) build(0, 0, items.length);
  return { items, bounds };
}

/** A sample of this many items is enough to find a node's widest axis. */
const AXIS_SAMPLES = 32;

function widestAxis(boxes: ArrayLike<number>, items: Uint32Array, from: number, to: number): number {
  const step = Math.ceil((to - from) / AXIS_SAMPLES);
  let widest = 0;
  let spread = 0;
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let i = from; i < to; i += step) {
      const centre = boxes[6 * items[i] + axis] + boxes[6 * items[i] + axis + 3];
      if (centre < low) low = centre;
      if (centre > high) high = centre;
    }
    if (high - low > spread) [widest, spread] = [axis, high - low];
  }
  return widest;
}

/**
 * Reorders `items[first..last]` so that none before `middle` has a higher key than any from it on (Hoare's selection).
 */
function partition(
  items: Uint32Array,
  first: number,
  last: number,
  middle: number,
  key: (item: number) => number,
): void {
  for (let low = first, high = last; low < high; ) {
    const pivot = key(items[middle]);
    let up = low;
    let down = high;
    while (up <= down) {
      while (key(items[up]) < pivot) up++;
      while (key(items[down]) > pivot) down--;
      if (up > down) break;
      const item = items[up];
      items[up++] = items[down];
      items[down--] = item;
    }
    if (down < middle) low = up;
    if (up > middle) high = down;
  }
}

export const boxTreeOf = (boxes: readonly Box[]): BoxTree => boxTree(boxes.flatMap(({ min, max }) => [...min, ...max]));

/**
 * Offers `visit` each item whose box is within `reach` of `point`, nearer boxes first. `visit` returns the reach from
 * then on: the best distance so far to find the nearest item, the same reach to list all, a negative one to stop.
 */
export function searchNear(tree: BoxTree, point: Vec3, reach: number, visit: (item: number) => number): void {
  const { items, bounds } = tree;
  let limit = reach;
  const gap = (node: number): number => {
    let square = 0;
    for (let axis = 0; axis < 3; axis++) {
      square += Math.max(bounds[6 * node + axis] - point[axis], point[axis] - bounds[6 * node + axis + 3], 0) ** 2;
    }
    return Math.sqrt(square);
  };
  const descend = (node: number, from: number, to: number): void => {
    if (to - from === 1) {
      limit = visit(items[from]);
      return;
    }
    const middle = (from + to) >>> 1;
    const second = node + 2 * (middle - from);
    const firstGap = gap(node + 1);
    const secondGap = gap(second);
    if (secondGap < firstGap && secondGap <= limit) descend(second, middle, to);
    if (firstGap <= limit) descend(node + 1, from, middle);
    if (secondGap >= firstGap && secondGap <= limit) descend(second, middle, to);
  };
  if (items.length > 0 && gap(0) <= limit) descend(0, 0, items.length);
}

/** Offers `visit` each item whose box meets this one. */
export function searchBox({ items, bounds }: BoxTree, { min, max }: Box, visit: (item: number) => void): void {
  const descend = (node: number, from: number, to: number): void => {
    for (let axis = 0; axis < 3; axis++) {
      if (bounds[6 * node + axis] > max[axis] || bounds[6 * node + axis + 3] < min[axis]) return;
    }
    const middle = (from + to) >>> 1;
    if (to - from === 1) visit(items[from]);
    else {
      descend(node + 1, from, middle);
      descend(node + 2 * (middle - from), middle, to);
    }
  };
  if (items.length > 0) descend(0, 0, items.length);
}
