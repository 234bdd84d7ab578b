import { boxTreeOf, searchNear } from '../../math/box-tree.js';
import { largest } from '../../math/series.js';
import { distance, type Vec3 } from '../../math/vector.js';
import { trim } from '../../nurbs/exact-edits.js';
import { controlPointCount } from '../../nurbs/nurbs.js';
import { lineSegment, pointAlong, type Segment, wholeCurve } from '../../shapes/curve.js';
import { mapControlPoints } from '../../shapes/edit/influence.js';
import { reverseSegment } from '../../shapes/transform.js';
import { pointsOn } from '../sections/sample-section.js';
import type { Outline } from './panels.js';

// Loose segments, joined into outlines where they meet or all but meet.

export interface Chained {
  /** In the order of their first segments, and running the way those do. */
  readonly outlines: Outline[];
  /** The widest gap that was stepped over. */
  readonly gap: number;
}

export const tipsOf = (outline: Outline): Vec3[] => [
  pointAlong(outline[0], 0),
  pointAlong(outline[outline.length - 1], 1),
];

/** Whether all of the outline lies within `reach` of its start. */
export const isSpeck = (outline: Outline, reach: number): boolean =>
  pointsOn(outline).every((point, _, [first]) => distance(point, first) <= reach);

/** Gives the numbers of the `ends` that lie within `reach` of a point. */
function finder(ends: readonly Vec3[], reach: number): (point: Vec3) => number[] {
  const tree = boxTreeOf(ends.map((end) => ({ min: end, max: end })));
  return (point) => {
    const near: number[] = [];
    searchNear(tree, point, reach, (end) => {
      near.push(end);
      return reach;
    });
    return near;
  };
}

/**
 * Without the tiny segments that drawing programs leave at the ends of curves. One on its own is a point, and stays.
 */
export function withoutSpecks(outlines: readonly Outline[], reach: number): Chained {
  const specks = new Set(outlines.filter((outline) => isSpeck(outline, reach)));
  const ends = outlines.flatMap((outline) => (specks.has(outline) ? [] : tipsOf(outline)));
  const endsNear = finder(specks.size > 0 ? ends : [], reach);
  let gap = 0;
  const kept = outlines.filter((outline) => {
    const near = specks.has(outline) ? endsNear(pointAlong(outline[0], 0)) : [];
    if (near.length === 0) return true;
    for (const point of pointsOn(outline)) {
      gap = Math.max(gap, Math.min(...near.map((end) => distance(point, ends[end]))));
    }
    return false;
  });
  return { outlines: kept, gap };
}

/**
 * The outlines, joined wherever exactly two ends lie within `reach` of each other. Those that are `settled` take no
 * part.
 */
function chainOutlines(given: readonly Outline[], reach: number, settled: (outline: Outline) => boolean): Chained {
  const { outlines: pieces, gap: dropped } = withoutSpecks(given, reach);
  const idle = pieces.map((piece) => settled(piece) || isSpeck(piece, reach));
  // Piece i has the ends 2i and 2i + 1.
  const ends = pieces.flatMap(tipsOf);
  const endsNear = finder(ends, reach);
  const near = ends.map((end, own) => (idle[own >> 1] ? [] : endsNear(end).filter((k) => k !== own && !idle[k >> 1])));
  const partners = near.map(([other, ...more]) => (more.length === 0 && near[other]?.length === 1 ? other : undefined));
  const used = new Set<number>();
  const onwardFrom = (end: number): Segment[] => {
    const run: Outline[] = [];
    for (let next = partners[end]; next !== undefined && !used.has(next >> 1); next = partners[next ^ 1]) {
      used.add(next >> 1);
      run.push(next & 1 ? reversed(pieces[next >> 1]) : pieces[next >> 1]);
    }
    return run.flat();
  };
  const outlines = pieces.flatMap((piece, i) => {
    if (used.has(i)) return [];
    used.add(i);
    const after = onwardFrom(2 * i + 1);
    return [[...reversed(onwardFrom(2 * i)), ...piece, ...after]];
  });
  return {
    outlines,
    gap: largest([dropped, ...partners.map((other, own) => distance(ends[own], ends[other ?? own]))]),
  };
}

const reversed = (outline: Outline): Outline => outline.toReversed().map(reverseSegment);

/** Loose segments, joined wherever exactly two ends lie within `reach` of each other. */
export function chainSegments(loose: readonly Segment[], reach: number): Chained {
  return chainOutlines(
    loose.map((segment) => [segment]),
    reach,
    () => false,
  );
}

export interface Joined extends Chained {
  /** The widest gap that is still there: by rounding, or between two conics, whose ends cannot move. */
  readonly left: number;
}

/**
 * Loose segments, joined first where they meet within `rounding`, and then across the gaps up to `tolerance` that
 * remain, which are shut. In one step, segments that are shorter than the tolerance would be taken for specks.
 */
export function joinSegments(loose: readonly Segment[], rounding: number, tolerance: number): Joined {
  const met = chainSegments(loose, rounding);
  if (tolerance <= rounding) return { ...met, left: met.gap };
  const bridged = chainOutlines(met.outlines, tolerance, (outline) => openingOf(outline) <= rounding);
  if (bridged.gap === 0) return { ...met, left: met.gap };
  const gap = Math.max(met.gap, bridged.gap);
  const outlines = bridged.outlines.map((outline) => (isSpeck(outline, gap) ? outline : withGapsShut(outline, gap)));
  const gaps = outlines.flatMap((outline) =>
    outline.map((segment, i) => openingOf([segment, outline.at(i - 1) as Segment])),
  );
  return { outlines, gap, left: largest([0, ...gaps.filter((each) => each <= gap)]) };
}

/** From the outline's end back to its start. */
function openingOf(outline: Outline): number {
  const [start, end] = tipsOf(outline);
  return distance(start, end);
}

/**
 * Moves the ends of lines and splines onto their neighbours' within `reach`, since even a tiny overlap would be sewn
 * into a sliver.
 */
export function withGapsShut(outline: Outline, reach: number): Outline {
  const gives = ({ curve }: Segment): boolean => curve.kind === 'line' || curve.kind === 'nurbs';
  const near = (own: Vec3, other: Vec3): Vec3 => (distance(own, other) <= reach ? other : own);
  return outline.map((segment, i) => {
    if (!gives(segment)) return segment;
    const [before, after] = [outline.at(i - 1) as Segment, outline[(i + 1) % outline.length]];
    const [first, last] = tipsOf([segment]);
    const [start, end] = [near(first, pointAlong(before, 1)), gives(after) ? last : near(last, pointAlong(after, 0))];
    if (segment.curve.kind !== 'nurbs') return lineSegment(start, end);
    const clamped = trim(segment.curve, segment.range);
    const count = controlPointCount(clamped);
    return wholeCurve(mapControlPoints(clamped, (point, k) => (k === 0 ? start : k === count - 1 ? end : point)));
  });
}
