import { groupBy } from '../math/partition.js';
import { largest } from '../math/series.js';
import { distance, type Vec3 } from '../math/vector.js';
import type { Segment } from '../shapes/curve.js';
import { reverseSegment } from '../shapes/transform.js';
import { endPoint, startPoint } from './ends.js';

export interface Contour {
  readonly segments: readonly Segment[];
  /** The chains that it was joined from, as they were given. */
  readonly sources: readonly Chain[];
  readonly closed: boolean;
  /** The widest gap between one segment and the next. */
  readonly gap: number;
}

type Chain = readonly Segment[];

const headOf = (chain: Chain): Vec3 => startPoint(chain[0]);
const tailOf = (chain: Chain): Vec3 => endPoint(chain[chain.length - 1]);
const reversed = (chain: Chain): Segment[] => chain.map(reverseSegment).reverse();

/** Joins chains whose ends are within `reach`, turning them round as needed. A contour stops as soon as it closes. */
export function joinContours(chains: readonly Chain[], reach: number): Contour[] {
  const isClosed = (chain: Chain): boolean => distance(headOf(chain), tailOf(chain)) <= reach;
  const free = new Set(chains.filter((chain) => !isClosed(chain)));
  const nearestEnd = indexEnds(free, reach);
  const contours = chains.filter(isClosed).map((chain) => ({ segments: chain, sources: [chain] }));
  for (const first of free) {
    free.delete(first);
    const [after, before]: Segment[][] = [[...first], []];
    const sources = [first];
    const ends = [tailOf(first), headOf(first)];
    for (const [side, grown] of [after, before].entries()) {
      while (distance(ends[0], ends[1]) > reach) {
        const next = nearestEnd(ends[side]);
        if (!next) break;
        free.delete(next.chain);
        sources.push(next.chain);
        // `before` grows backwards, so its segments are listed last first.
        const inOrder = next.atHead === (side === 0) ? next.chain : reversed(next.chain);
        for (const segment of side === 0 ? inOrder : inOrder.toReversed()) grown.push(segment);
        ends[side] = next.atHead ? tailOf(next.chain) : headOf(next.chain);
      }
    }
    contours.push({ segments: [...before.reverse(), ...after], sources });
  }
  return contours.map(({ segments, sources }) => {
    const closed = isClosed(segments);
    const gaps = segments.map((segment, i) =>
      i > 0 || closed ? distance(endPoint(segments.at(i - 1) as Segment), startPoint(segment)) : 0,
    );
    return { segments, sources, closed, gap: largest(gaps) };
  });
}

interface End {
  readonly chain: Chain;
  readonly atHead: boolean;
  readonly point: Vec3;
}

/** Finds the nearest end within `reach` among the chains that are still in `free`, through a grid over x and y. */
function indexEnds(free: ReadonlySet<Chain>, reach: number): (point: Vec3) => End | undefined {
  const cell = (x: number, y: number): string => `${Math.floor(x / (2 * reach))} ${Math.floor(y / (2 * reach))}`;
  const ends = [...free].flatMap((chain): End[] => [
    { chain, atHead: true, point: headOf(chain) },
    { chain, atHead: false, point: tailOf(chain) },
  ]);
  const grid = groupBy(ends, ({ point }) => cell(point[0], point[1]));
  return (point) =>
    [-reach, reach]
      .flatMap((dx) => [-reach, reach].flatMap((dy) => grid.get(cell(point[0] + dx, point[1] + dy)) ?? []))
      .filter((end) => free.has(end.chain) && distance(end.point, point) <= reach)
      .sort((a, b) => distance(a.point, point) - distance(b.point, point))[0];
}
