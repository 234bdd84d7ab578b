import { joinContours } from '../../arcs/contours.js';
import { endPoint, startPoint } from '../../arcs/ends.js';
import { width } from '../../math/interval.js';
import { integrate } from '../../math/quadrature.js';
import { sum } from '../../math/series.js';
import { cross, distance, dot, norm, normalize, reject, subtract, type Vec3 } from '../../math/vector.js';
import { curveBreaks, curveDerivatives, lineSegment, roughLength, type Segment } from '../../shapes/curve.js';

export interface Outline {
  readonly segments: readonly Segment[];
  readonly closed: boolean;
}

export interface Outlines {
  readonly outlines: readonly Outline[];
  /** The widest gap between two pieces that were joined. */
  readonly gap: number;
}

/** Each round of joining reaches this many times as far as the last. */
const GROWTH = 8;

/**
 * Joins pieces end to end, the nearest ends first, across gaps from `exact` up to `furthest`. A gap above `tolerance` is
 * bridged by a line. Lines and arcs that continue one another within `exact` become one.
 */
export function joinOutlines(pieces: readonly Segment[], exact: number, tolerance: number, furthest: number): Outlines {
  const closed: (readonly Segment[])[] = [];
  let open: (readonly Segment[])[] = pieces.map((piece) => [piece]);
  let gap = 0;
  for (let reach = exact, last = 0; open.length > 0 && last < furthest; reach = Math.min(GROWTH * reach, furthest)) {
    // A chain that is no longer than the reach would seem closed. The gap that it leaves is joined instead.
    const contours = joinContours(
      open.filter((chain) => sum(chain.map(roughLength)) > reach),
      reach,
    );
    for (const contour of contours) {
      gap = Math.max(gap, contour.gap);
      if (contour.closed) closed.push(contour.segments);
    }
    open = contours.filter((contour) => !contour.closed).map(({ segments }) => segments);
    last = reach;
  }
  const outlines = [closed, open].flatMap((chains) =>
    chains.map((chain) => {
      const isClosed = chains === closed;
      return { segments: merged(bridged(chain, isClosed, tolerance), isClosed, exact), closed: isClosed };
    }),
  );
  return { outlines, gap };
}

function bridged(chain: readonly Segment[], closed: boolean, tolerance: number): Segment[] {
  return chain.flatMap((segment, i) => {
    const next = chain[i + 1] ?? (closed ? chain[0] : undefined);
    const [from, to] = [endPoint(segment), next && startPoint(next)];
    return to && distance(from, to) > tolerance ? [segment, lineSegment(from, to)] : [segment];
  });
}

function merged(chain: readonly Segment[], closed: boolean, exact: number): Segment[] {
  const kept: Segment[] = [];
  for (const segment of chain) {
    const union = kept.length > 0 && unite(kept[kept.length - 1], segment, exact);
    if (union) kept[kept.length - 1] = union;
    else kept.push(segment);
  }
  const union = closed && kept.length > 1 && unite(kept[kept.length - 1], kept[0], exact);
  return union ? [union, ...kept.slice(1, -1)] : kept;
}

/** The one line or arc that two make, if the second only continues the first. */
function unite(first: Segment, second: Segment, exact: number): Segment | undefined {
  const [a, b] = [first.curve, second.curve];
  if (distance(endPoint(first), startPoint(second)) > exact) return undefined;
  if (a.kind === 'line' && b.kind === 'line' && dot(a.direction, b.direction) > 0) {
    const [from, to] = [startPoint(first), endPoint(second)];
    return norm(reject(subtract(to, from), normalize(a.direction))) <= exact ? lineSegment(from, to) : undefined;
  }
  if (a.kind !== 'circle' || b.kind !== 'circle' || dot(a.frame.z, b.frame.z) < 0) return undefined;
  const isSame = distance(a.frame.origin, b.frame.origin) + Math.abs(a.radius - b.radius) <= exact;
  return isSame ? { curve: a, range: [first.range[0], first.range[1] + width(second.range)] } : undefined;
}

/** Exact for the cubics of a section, and to rounding for a quarter of a conic. */
const GAUSS_NODES = 8;

/** The area on the left of pieces that together close, by Green's theorem. */
export function areaLeftOf(pieces: readonly Segment[], normal: Vec3): number {
  if (pieces.length === 0) return 0;
  const centre = startPoint(pieces[0]);
  const swept = pieces.flatMap((piece) => {
    const rate = (t: number): number => {
      const [point, heading] = curveDerivatives(piece.curve, t, 1);
      return dot(cross(subtract(point, centre), heading), normal) / 2;
    };
    const breaks = curveBreaks(piece);
    const nodes = piece.curve.kind === 'line' ? 1 : GAUSS_NODES;
    return breaks.slice(1).map((end, i) => integrate(rate, [breaks[i], end], nodes));
  });
  return sum(swept);
}
