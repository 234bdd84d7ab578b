import { type Interval, wrap } from '../../math/interval.js';
import type { Vertex } from '../../model/model.js';
import { edgeOf } from '../../model/topology.js';
import { across, type Direction } from '../../nurbs/nurbs.js';
import type { Curve } from '../../shapes/curve.js';
import { curveOnSurface } from '../pcurves/curve-on-surface.js';
import { uvOf } from '../pcurves/surface-topology.js';
import { type Crossing, chooseSeamLine } from './seam-line.js';
import { handedness, poleCoedge, type TraceContext } from './trace-loop.js';
import { connect, firstParameter, lastParameter, reverseUvLoop, type UvCoedge, type UvLoop } from './uv-loop.js';

/** A pole that bounds a band in place of a rim. */
export interface Cap {
  readonly height: number;
  readonly vertex: Vertex;
}

/**
 * A face that goes round its surface along `direction`, between two rims: loops that go round too, both in the positive
 * direction. A height is a value of the other parameter.
 */
export interface Band {
  readonly direction: Direction;
  readonly low: UvLoop | Cap;
  readonly high: UvLoop | Cap;
  readonly holes: readonly UvLoop[];
}

/** One end of a piece of seam. */
interface Anchor extends Cap {
  readonly crossing?: Crossing;
}

const isCap = (rim: UvLoop | Cap): rim is Cap => 'vertex' in rim;

/**
 * A rim that bounds a band on both sides lies a whole period above itself. This fraction of a period tells that from
 * zero.
 */
const ABOVE = 1e-9;

/**
 * Opens the band along a seam from rim to rim, so that it has one outer loop that closes in the plane. Holes that the
 * seam cannot avoid become notches in that loop. Nothing is returned if the rims do not bound a band.
 */
export function openBand(band: Band, context: TraceContext): { outer: UvLoop; holes: UvLoop[] } | undefined {
  const { direction, low, high } = band;
  const rims = [low, high].filter((rim) => !isCap(rim)) as UvLoop[];
  const line = chooseSeamLine([...rims, ...band.holes], direction, context);
  const anchors = findAnchors(band, line.crossings, context);
  if (!anchors) return undefined;

  const round = (rim: UvLoop | Cap, anchor: Anchor): UvCoedge[] => {
    if (!isCap(rim)) return between(anchor, anchor);
    const turn = context.topology.period[direction];
    return [
      poleCoedge(rim.vertex, uvOf(direction, line.value, rim.height), uvOf(direction, line.value + turn, rim.height)),
    ];
  };
  // Holes run clockwise, which for a band along v is the mirror image of how they run for one along u.
  const notch = (from: Anchor, to: Anchor): UvCoedge[] =>
    handedness(direction) > 0 ? between(from, to) : reverseUvLoop(between(to, from));
  const up: UvCoedge[] = [];
  const down: UvCoedge[] = [];
  for (let i = 0; i < anchors.length; i += 2) {
    if (i > 0) {
      up.push(...notch(anchors[i - 1], anchors[i]));
      down.unshift(...notch(anchors[i], anchors[i - 1]));
    }
    const [from, to] = [anchors[i], anchors[i + 1]];
    const seam = isoCoedge(direction, line.value, [from.height, to.height], from.vertex, to.vertex, context);
    up.push(seam);
    down.unshift({ ...seam, forward: false });
  }
  const coedges = [
    ...round(low, anchors[0]),
    ...up,
    ...reverseUvLoop(round(high, anchors[anchors.length - 1])),
    ...down,
  ];
  return {
    outer: connect(handedness(direction) > 0 ? coedges : reverseUvLoop(coedges), context.topology),
    holes: band.holes.filter((hole) => !anchors.some(({ crossing }) => crossing?.uvLoop === hole)),
  };
}

/** The ends of the seam's pieces, upwards: from the low rim to a hole, from that hole's top on, and last to the high rim. */
function findAnchors(
  { direction, low, high }: Band,
  crossings: readonly Crossing[],
  context: TraceContext,
): Anchor[] | undefined {
  const anchor = (crossing: Crossing): Anchor => {
    const { t, vertex } = context.splits.cut(crossing.uvLoop[crossing.index].edge, crossing.t, context.tolerance);
    return { height: crossing.height, vertex, crossing: { ...crossing, t } };
  };
  const upwards = (a: Crossing, b: Crossing): number => a.height - b.height;
  const top = crossings
    .filter(({ uvLoop }) => uvLoop === low)
    .sort(upwards)
    .at(-1);
  const first = isCap(low) ? low : top && anchor(top);
  if (!first) return undefined;
  const period = context.topology.period[across(direction)];
  const above = crossings
    .filter(({ uvLoop }) => uvLoop !== low)
    .map((each) => (period ? { ...each, height: wrap(each.height, first.height + ABOVE * period, period) } : each))
    .filter(({ height }) => height > first.height && !(isCap(high) && height > high.height))
    .sort(upwards);
  const end = isCap(high) ? above.length : above.findIndex(({ uvLoop }) => uvLoop === high);
  if (end < 0) return undefined;
  const anchors: Anchor[] = [first];
  for (let entry = 0; entry < end; ) {
    const exit = above.findLastIndex(({ uvLoop }, i) => i < end && uvLoop === above[entry].uvLoop);
    anchors.push(anchor(above[entry]), anchor(above[exit]));
    entry = exit + 1;
  }
  anchors.push(isCap(high) ? high : anchor(above[end]));
  return anchors;
}

/** The part of a loop from one anchor on it to another; all of it if they are the same. */
function between(from: Anchor, to: Anchor): UvCoedge[] {
  if (!from.crossing || !to.crossing) return [];
  const { uvLoop, index: first, t: start } = from.crossing;
  const { index: last, t: end } = to.crossing;
  const ahead = uvLoop[first].forward ? end > start : end < start;
  const steps = (last - first + uvLoop.length) % uvLoop.length || (ahead ? 0 : uvLoop.length);
  const coedges: UvCoedge[] = [];
  for (let step = 0; step <= steps; step++) {
    const coedge = uvLoop[(first + step) % uvLoop.length];
    const [a, b] = [step === 0 ? start : firstParameter(coedge), step === steps ? end : lastParameter(coedge)];
    if (a !== b) coedges.push({ ...coedge, range: [Math.min(a, b), Math.max(a, b)] });
  }
  return coedges;
}

/** A new edge along the line on which `fixed` has `value`. */
export function isoCoedge(
  fixed: Direction,
  value: number,
  range: Interval,
  start: Vertex,
  end: Vertex,
  context: TraceContext,
): UvCoedge {
  const curve: Curve = { kind: 'line', origin: uvOf(fixed, value, 0), direction: uvOf(fixed, 0, 1) };
  const edge = edgeOf(curveOnSurface(context.topology.surface, { curve, range }, context.tolerance).result, start, end);
  return { edge, forward: true, curve, range: edge.range };
}
