import { type Interval, wrap } from '../../math/interval.js';
import type { Vertex } from '../../model/model.js';
import { edgeOf } from '../../model/topology.js';
import { across, type Direction } from '../../nurbs/nurbs.js';
import type { Curve } from '../../shapes/curve.js';
import { curveOnSurface } from '../pcurves/curve-on-surface.js';
import { place } from '../pcurves/surface-topology.js';
import { type Crossing, chooseSeamLine } from './seam-line.js';
import { type Charting, handedness, poleLeg } from './trace-loop.js';
import { connect, firstParameter, lastParameter, reversePath, type UvCoedge, type UvLoop } from './uv-loop.js';

/** A pole in the place of a loop that goes round the surface. */
export interface Cap {
  readonly height: number;
  readonly vertex: Vertex;
}

/** A face that goes round its surface along `direction`, between two rims. Both rims run the way of `direction`. */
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

/** A rim that is used twice stands a whole period above itself; this share of one tells that from no height at all. */
const ABOVE = 1e-9;

/**
 * Opens the band along a seam from rim to rim, so that it has one outer loop that closes in the plane. Holes that the
 * seam cannot avoid become notches in that loop. Nothing is returned if the rims do not bound a band.
 */
export function openBand(band: Band, charting: Charting): { outer: UvLoop; holes: UvLoop[] } | undefined {
  const { direction, low, high } = band;
  const rims = [low, high].filter((rim) => !isCap(rim)) as UvLoop[];
  const line = chooseSeamLine([...rims, ...band.holes], direction, charting);
  const anchors = findAnchors(band, line.crossings, charting);
  if (!anchors) return undefined;

  const round = (rim: UvLoop | Cap, anchor: Anchor): UvCoedge[] => {
    if (!isCap(rim)) return between(anchor, anchor);
    const turn = charting.layout.period[direction];
    return [
      poleLeg(rim.vertex, place(direction, line.value, rim.height), place(direction, line.value + turn, rim.height)),
    ];
  };
  // Holes run clockwise, which for a band along v is the mirror image of how they run for one along u.
  const notch = (from: Anchor, to: Anchor): UvCoedge[] =>
    handedness(direction) > 0 ? between(from, to) : reversePath(between(to, from));
  const up: UvCoedge[] = [];
  const down: UvCoedge[] = [];
  for (let i = 0; i < anchors.length; i += 2) {
    if (i > 0) {
      up.push(...notch(anchors[i - 1], anchors[i]));
      down.unshift(...notch(anchors[i], anchors[i - 1]));
    }
    const [from, to] = [anchors[i], anchors[i + 1]];
    const seam = isoLeg(direction, line.value, [from.height, to.height], from.vertex, to.vertex, charting);
    up.push(seam);
    down.unshift({ ...seam, forward: false });
  }
  const legs = [...round(low, anchors[0]), ...up, ...reversePath(round(high, anchors[anchors.length - 1])), ...down];
  return {
    outer: connect(handedness(direction) > 0 ? legs : reversePath(legs), charting.layout),
    holes: band.holes.filter((hole) => !anchors.some(({ crossing }) => crossing?.path === hole)),
  };
}

/** The ends of the seam's pieces, upwards: from the low rim to a hole, from that hole's top on, and last to the high rim. */
function findAnchors(
  { direction, low, high }: Band,
  crossings: readonly Crossing[],
  charting: Charting,
): Anchor[] | undefined {
  const anchor = (crossing: Crossing): Anchor => {
    const { t, vertex } = charting.splits.cut(crossing.path[crossing.leg].edge, crossing.t, charting.tolerance);
    return { height: crossing.height, vertex, crossing: { ...crossing, t } };
  };
  const upwards = (a: Crossing, b: Crossing): number => a.height - b.height;
  const top = crossings
    .filter(({ path }) => path === low)
    .sort(upwards)
    .at(-1);
  const first = isCap(low) ? low : top && anchor(top);
  if (!first) return undefined;
  const period = charting.layout.period[across(direction)];
  const above = crossings
    .filter(({ path }) => path !== low)
    .map((each) => (period ? { ...each, height: wrap(each.height, first.height + ABOVE * period, period) } : each))
    .filter(({ height }) => height > first.height && !(isCap(high) && height > high.height))
    .sort(upwards);
  const end = isCap(high) ? above.length : above.findIndex(({ path }) => path === high);
  if (end < 0) return undefined;
  const anchors: Anchor[] = [first];
  for (let entry = 0; entry < end; ) {
    const exit = above.findLastIndex(({ path }, i) => i < end && path === above[entry].path);
    anchors.push(anchor(above[entry]), anchor(above[exit]));
    entry = exit + 1;
  }
  anchors.push(isCap(high) ? high : anchor(above[end]));
  return anchors;
}

/** The part of a path from one anchor on it to another; all of it if they are the same. */
function between(from: Anchor, to: Anchor): UvCoedge[] {
  if (!from.crossing || !to.crossing) return [];
  const { path, leg: first, t: start } = from.crossing;
  const { leg: last, t: end } = to.crossing;
  const ahead = path[first].forward ? end > start : end < start;
  const steps = (last - first + path.length) % path.length || (ahead ? 0 : path.length);
  const legs: UvCoedge[] = [];
  for (let step = 0; step <= steps; step++) {
    const leg = path[(first + step) % path.length];
    const [a, b] = [step === 0 ? start : firstParameter(leg), step === steps ? end : lastParameter(leg)];
    if (a !== b) legs.push({ ...leg, range: [Math.min(a, b), Math.max(a, b)] });
  }
  return legs;
}

/** A new edge along the line on which `fixed` has `value`. */
export function isoLeg(
  fixed: Direction,
  value: number,
  range: Interval,
  start: Vertex,
  end: Vertex,
  charting: Charting,
): UvCoedge {
  const curve: Curve = { kind: 'line', origin: place(fixed, value, 0), direction: place(fixed, 0, 1) };
  const edge = edgeOf(curveOnSurface(charting.layout.surface, { curve, range }, charting.tolerance).result, start, end);
  return { edge, forward: true, curve, range: edge.range };
}
