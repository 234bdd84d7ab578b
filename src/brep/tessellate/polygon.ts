import { best } from '../../math/series.js';
import { Constrainautor } from './constrainautor.js';

/** A point of the plane. Rings that touch share the same object. */
export interface Site {
  readonly x: number;
  readonly y: number;
}

export type Triangle<Corner> = readonly [Corner, Corner, Corner];

/** The side of ring number `ring` that starts at its corner number `index`. */
export interface Side {
  readonly ring: number;
  readonly index: number;
}

/** Boundaries that touch cross about once a side. One that crosses far more often is a scribble, past all mending. */
const mostCrossings = (sides: number): number => 1000 + 4 * sides;

/** Each pair of sides that meet other than at a shared corner, found by a sweep along x. Nothing for a scribble. */
export function crossings(rings: readonly (readonly Site[])[]): [Side, Side][] | undefined {
  const sides = rings.flatMap((corners, ring) =>
    corners.map((a, index) => {
      const b = corners[(index + 1) % corners.length];
      return { ring, index, a, b, left: Math.min(a.x, b.x), right: Math.max(a.x, b.x) };
    }),
  );
  sides.sort((first, second) => first.left - second.left);
  const pairs: [Side, Side][] = [];
  for (let i = 0; i < sides.length; i++) {
    const { a, b, right } = sides[i];
    const [low, high] = [Math.min(a.y, b.y), Math.max(a.y, b.y)];
    for (let k = i + 1; k < sides.length && sides[k].left <= right; k++) {
      const { a: c, b: d } = sides[k];
      if (Math.max(c.y, d.y) < low || Math.min(c.y, d.y) > high || a === c || a === d || b === c || b === d) continue;
      if (Constrainautor.intersectSegments(a.x, a.y, b.x, b.y, c.x, c.y, d.x, d.y)) pairs.push([sides[i], sides[k]]);
    }
    if (pairs.length > mostCrossings(sides.length)) return undefined;
  }
  return pairs;
}

/**
 * Cuts corners off the rings until no sides cross. The `ears` that were cut and the rings that remain have the
 * original outline between them, so a mesh of both stays closed even where a file's boundary is knotted. Of a
 * scribble nothing remains.
 */
export function untangle<Corner extends Site>(
  tangled: readonly (readonly Corner[])[],
): { rings: (readonly Corner[])[]; ears: Triangle<Corner>[] } {
  const ears: Triangle<Corner>[] = [];
  for (let rings = [...tangled]; ; ) {
    rings = rings.filter((ring) => ring.length >= 3);
    const earAt = ({ ring, index }: Side): Triangle<Corner> => {
      const at = (step: number): Corner => rings[ring][(index + step + rings[ring].length) % rings[ring].length];
      return [at(-1), at(0), at(1)];
    };
    const size = (corner: Side): number => {
      const [a, b, c] = earAt(corner);
      return Math.hypot(b.x - a.x, b.y - a.y) * Math.hypot(c.x - b.x, c.y - b.y);
    };
    const cut = rings.map(() => new Set<number>());
    const pairs = crossings(rings);
    if (!pairs) return { rings: [], ears: [] };
    for (const pair of pairs) {
      const ends = pair.flatMap(({ ring, index }) =>
        [index, (index + 1) % rings[ring].length].map((i) => ({ ring, index: i })),
      );
      const smallest = best(ends, (end) => -size(end));
      const { ring, index } = smallest;
      const count = rings[ring].length;
      // Two ears side by side would overlap, so the second waits for the next round.
      if ([count - 1, 0, 1].some((step) => cut[ring].has((index + step) % count))) continue;
      cut[ring].add(index);
      ears.push(earAt(smallest));
    }
    if (cut.every((corners) => corners.size === 0)) return { rings, ears };
    rings = rings.map((ring, k) => ring.filter((_, index) => !cut[k].has(index)));
  }
}
