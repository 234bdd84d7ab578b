import { along, divide, nearest, wrap } from '../../math/interval.js';
import { findRoot } from '../../math/roots.js';
import type { Vec3 } from '../../math/vector.js';
import { isCollapsed } from '../../model/topology.js';
import { across, type Direction } from '../../nurbs/nurbs.js';
import { curvePoint } from '../../shapes/curve.js';
import { isAngularAlong } from '../../shapes/surface.js';
import { AXIS } from '../pcurves/surface-topology.js';
import type { TraceContext } from './trace-loop.js';
import { polygonParameters, type UvCoedge, type UvLoop, winding } from './uv-loop.js';

/** A point where a loop crosses the seam's line. */
export interface Crossing {
  readonly uvLoop: UvLoop;
  /** The coedge's index in the loop, and the parameter on it. */
  readonly index: number;
  readonly t: number;
  /** Where along the seam it lies. */
  readonly height: number;
}

/** A line of parameters, repeated in every period, on which to open a face that goes round its surface. */
export interface SeamLine {
  readonly value: number;
  readonly crossings: readonly Crossing[];
}

interface Corner {
  readonly index: number;
  readonly t: number;
  readonly uv: Vec3;
}

/**
 * A seam keeps this fraction of a period clear of loops that it does not cross: more than the error of their polygons.
 */
const CLEARANCE = 3e-3;
/** An odd count, so that the spare lines miss the round angles at which designers put features. */
const SPARE_LINES = 23;
/** Vertices are tried first, but a loop may have thousands. */
const MAX_VERTEX_LINES = 16;

// The cost of a seam's side effects, where splitting one edge costs 1.
const MOVED_SPLINE_SEAM = 3;
const GRAZE = 1000;

/** The line across `direction` that cuts the fewest edges, and keeps a spline's own seam if it fairly can. */
export function chooseSeamLine(uvLoops: readonly UvLoop[], direction: Direction, context: TraceContext): SeamLine {
  const { topology, splits, tolerance } = context;
  const axis = AXIS[direction];
  const period = topology.period[direction];
  const [start] = topology.domain[direction];
  const polygons = uvLoops.map((uvLoop) => cornersOf(uvLoop, context));
  const vertices = uvLoops
    .filter((uvLoop) => winding(uvLoop, topology)[axis] !== 0)
    .flatMap((uvLoop) => uvLoop.flatMap((coedge) => stopsOn(coedge, context)).slice(0, MAX_VERTEX_LINES))
    .map((uv) => wrap(uv[axis], start, period));
  const spare = divide([start, start + period], SPARE_LINES).slice(1, -1);
  let best = { value: start, crossings: [] as Crossing[], cost: Infinity };
  for (const value of [start, ...vertices, ...spare]) {
    const crossings = uvLoops.flatMap((uvLoop, i) => crossingsOf(uvLoop, polygons[i], direction, period, value));
    const cuts = crossings.filter(({ uvLoop, index, t }) => !splits.near(uvLoop[index].edge, t, tolerance)).length;
    const moved = value !== start && !isAngularAlong(topology.surface, direction);
    const grazing = uvLoops.some((uvLoop, i) => grazes(uvLoop, polygons[i], axis, period, value));
    const needless = crossings.length - uvLoops.filter((uvLoop) => winding(uvLoop, topology)[axis] !== 0).length;
    const cost = cuts + needless + (moved ? MOVED_SPLINE_SEAM : 0) + (grazing ? GRAZE : 0);
    if (cost < best.cost) best = { value, crossings, cost };
    if (cost === 0) break;
  }
  return best;
}

function stopsOn({ edge, curve, range }: UvCoedge, { splits }: TraceContext): Vec3[] {
  const stops = splits.stops(edge).filter(({ t }) => range[0] <= t && t <= range[1]);
  return stops.map(({ t }) => curvePoint(curve, t));
}

/** The loop's polygon, ending with its first corner again, shifted by the loop's winding. */
function cornersOf(uvLoop: UvLoop, { topology }: TraceContext): Corner[] {
  const corners = uvLoop.flatMap((each, index) => {
    const onCoedge = polygonParameters(each).map((t) => ({ index, t, uv: curvePoint(each.curve, t) }));
    return each.forward ? onCoedge : onCoedge.reverse();
  });
  const [{ t, uv }] = corners;
  const [du, dv] = winding(uvLoop, topology);
  return [...corners, { index: uvLoop.length, t, uv: [uv[0] + du, uv[1] + dv, 0] }];
}

/** The number of the period that each corner is in. The last corner's follows from the first's, whatever rounding does. */
function periodNumbers(corners: readonly Corner[], axis: number, period: number, value: number): number[] {
  const numbers = corners.map(({ uv }) => Math.floor((uv[axis] - value) / period));
  const last = corners.length - 1;
  numbers[last] = numbers[0] + Math.round((corners[last].uv[axis] - corners[0].uv[axis]) / period);
  return numbers;
}

function crossingsOf(
  uvLoop: UvLoop,
  corners: readonly Corner[],
  direction: Direction,
  period: number,
  value: number,
): Crossing[] {
  const axis = AXIS[direction];
  const numbers = periodNumbers(corners, axis, period, value);
  const crossings: Crossing[] = [];
  for (let i = 1; i < corners.length; i++) {
    const [from, to] = [corners[i - 1], corners[i]];
    const { curve } = uvLoop[from.index];
    for (let n = Math.min(numbers[i - 1], numbers[i]) + 1; n <= Math.max(numbers[i - 1], numbers[i]); n++) {
      const side = (t: number): number => curvePoint(curve, t)[axis] - (value + n * period);
      const within = from.index === to.index && side(from.t) * side(to.t) < 0;
      const nearer = from.index === to.index && Math.abs(side(to.t)) < Math.abs(side(from.t)) ? to.t : from.t;
      const t = within ? findRoot(side, [Math.min(from.t, to.t), Math.max(from.t, to.t)]) : nearer;
      crossings.push({ uvLoop, index: from.index, t, height: curvePoint(curve, t)[AXIS[across(direction)]] });
    }
  }
  return withoutRepeats(crossings, uvLoop);
}

/** Where two coedges overlap at a vertex on the line, the polygon crosses it three times. That counts as once. */
function withoutRepeats(crossings: readonly Crossing[], uvLoop: UvLoop): Crossing[] {
  const joint = ({ index, t }: Crossing): number | undefined => {
    const { range, forward } = uvLoop[index];
    const end = range.findIndex((limit) => Math.abs(t - limit) <= CLEARANCE * (range[1] - range[0]));
    return end < 0 ? undefined : (index + (forward ? end : 1 - end)) % uvLoop.length;
  };
  const kept: Crossing[] = [];
  for (const crossing of crossings) {
    const twin = joint(crossing) === undefined ? -1 : kept.findIndex((other) => joint(other) === joint(crossing));
    if (twin < 0) kept.push(crossing);
    else kept.splice(twin, 1);
  }
  return kept;
}

/** Whether the loop runs along the line, or touches it and turns back. */
function grazes(uvLoop: UvLoop, corners: readonly Corner[], axis: number, period: number, value: number): boolean {
  const onLine = (uv: Vec3): boolean => Math.abs(nearest(uv[axis] - value, 0, period)) < CLEARANCE * period;
  const runsAlong = ({ curve, range, edge }: UvCoedge): boolean =>
    !isCollapsed(edge) && [0, 1 / 3, 1].every((fraction) => onLine(curvePoint(curve, along(range, fraction))));
  const [before, after] = [-CLEARANCE, CLEARANCE].map((fraction) =>
    periodNumbers(corners, axis, period, value + fraction * period).reduce(
      (count, n, i, all) => count + (i > 0 ? Math.abs(n - all[i - 1]) : 0),
      0,
    ),
  );
  return before !== after || uvLoop.some(runsAlong);
}
