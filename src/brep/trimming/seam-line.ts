import { along, divide, nearest, wrap } from '../../math/interval.js';
import { findRoot } from '../../math/roots.js';
import type { Vec3 } from '../../math/vector.js';
import { isCollapsed } from '../../model/topology.js';
import { across, type Direction } from '../../nurbs/nurbs.js';
import { curvePoint } from '../../shapes/curve.js';
import { isAngularAlong } from '../../shapes/surface.js';
import { AXIS } from '../pcurves/surface-topology.js';
import type { Charting } from './trace-loop.js';
import { outlineParameters, type UvCoedge, type UvLoop, winding } from './uv-loop.js';

/** A place where a path passes the seam's line. */
export interface Crossing {
  readonly path: UvLoop;
  /** The leg's number in the path, and the parameter on it. */
  readonly leg: number;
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
  readonly leg: number;
  readonly t: number;
  readonly place: Vec3;
}

/** A seam keeps this share of a period clear of boundaries that it does not cross: more than an outline's error. */
const CLEARANCE = 3e-3;
/** An odd count, so that the spare lines miss the round angles at which designers put features. */
const SPARE_LINES = 23;
/** Vertices are tried first, but a loop may have thousands. */
const MAX_VERTEX_LINES = 16;

// The price of what a seam may cause, in cut edges.
const MOVED_SPLINE_SEAM = 3;
const GRAZE = 1000;

/** The line across `direction` that cuts the fewest edges, and keeps a spline's own seam if it fairly can. */
export function chooseSeamLine(paths: readonly UvLoop[], direction: Direction, charting: Charting): SeamLine {
  const { layout, splits, tolerance } = charting;
  const axis = AXIS[direction];
  const period = layout.period[direction];
  const [start] = layout.domain[direction];
  const outlines = paths.map((path) => cornersOf(path, charting));
  const vertices = paths
    .filter((path) => winding(path, layout)[axis] !== 0)
    .flatMap((path) => path.flatMap((leg) => stopsOn(leg, charting)).slice(0, MAX_VERTEX_LINES))
    .map((place) => wrap(place[axis], start, period));
  const spare = divide([start, start + period], SPARE_LINES).slice(1, -1);
  let best = { value: start, crossings: [] as Crossing[], cost: Infinity };
  for (const value of [start, ...vertices, ...spare]) {
    const crossings = paths.flatMap((path, i) => crossingsOf(path, outlines[i], direction, period, value));
    const cuts = crossings.filter(({ path, leg, t }) => !splits.near(path[leg].edge, t, tolerance)).length;
    const moved = value !== start && !isAngularAlong(layout.surface, direction);
    const grazing = paths.some((path, i) => grazes(path, outlines[i], axis, period, value));
    const needless = crossings.length - paths.filter((path) => winding(path, layout)[axis] !== 0).length;
    const cost = cuts + needless + (moved ? MOVED_SPLINE_SEAM : 0) + (grazing ? GRAZE : 0);
    if (cost < best.cost) best = { value, crossings, cost };
    if (cost === 0) break;
  }
  return best;
}

function stopsOn({ edge, curve, range }: UvCoedge, { splits }: Charting): Vec3[] {
  const stops = splits.stops(edge).filter(({ t }) => range[0] <= t && t <= range[1]);
  return stops.map(({ t }) => curvePoint(curve, t));
}

/** The path's outline, ending with its first corner again, a winding further on. */
function cornersOf(path: UvLoop, { layout }: Charting): Corner[] {
  const corners = path.flatMap((each, leg) => {
    const onLeg = outlineParameters(each).map((t) => ({ leg, t, place: curvePoint(each.curve, t) }));
    return each.forward ? onLeg : onLeg.reverse();
  });
  const [{ t, place }] = corners;
  const [du, dv] = winding(path, layout);
  return [...corners, { leg: path.length, t, place: [place[0] + du, place[1] + dv, 0] }];
}

/** The number of the period that each corner is in. The last corner's follows from the first's, whatever rounding does. */
function periodNumbers(corners: readonly Corner[], axis: number, period: number, value: number): number[] {
  const numbers = corners.map(({ place }) => Math.floor((place[axis] - value) / period));
  const last = corners.length - 1;
  numbers[last] = numbers[0] + Math.round((corners[last].place[axis] - corners[0].place[axis]) / period);
  return numbers;
}

function crossingsOf(
  path: UvLoop,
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
    const { curve } = path[from.leg];
    for (let n = Math.min(numbers[i - 1], numbers[i]) + 1; n <= Math.max(numbers[i - 1], numbers[i]); n++) {
      const side = (t: number): number => curvePoint(curve, t)[axis] - (value + n * period);
      const within = from.leg === to.leg && side(from.t) * side(to.t) < 0;
      const nearer = from.leg === to.leg && Math.abs(side(to.t)) < Math.abs(side(from.t)) ? to.t : from.t;
      const t = within ? findRoot(side, [Math.min(from.t, to.t), Math.max(from.t, to.t)]) : nearer;
      crossings.push({ path, leg: from.leg, t, height: curvePoint(curve, t)[AXIS[across(direction)]] });
    }
  }
  return withoutStutter(crossings, path);
}

/** Where two legs overlap at a vertex on the line, the outline passes it three times. That is one crossing. */
function withoutStutter(crossings: readonly Crossing[], path: UvLoop): Crossing[] {
  const joint = ({ leg, t }: Crossing): number | undefined => {
    const { range, forward } = path[leg];
    const end = range.findIndex((limit) => Math.abs(t - limit) <= CLEARANCE * (range[1] - range[0]));
    return end < 0 ? undefined : (leg + (forward ? end : 1 - end)) % path.length;
  };
  const kept: Crossing[] = [];
  for (const crossing of crossings) {
    const twin = joint(crossing) === undefined ? -1 : kept.findIndex((other) => joint(other) === joint(crossing));
    if (twin < 0) kept.push(crossing);
    else kept.splice(twin, 1);
  }
  return kept;
}

/** Whether the path runs along the line, or touches it and turns back. */
function grazes(path: UvLoop, corners: readonly Corner[], axis: number, period: number, value: number): boolean {
  const onLine = (place: Vec3): boolean => Math.abs(nearest(place[axis] - value, 0, period)) < CLEARANCE * period;
  const runsAlong = ({ curve, range, edge }: UvCoedge): boolean =>
    !isCollapsed(edge) && [0, 1 / 3, 1].every((share) => onLine(curvePoint(curve, along(range, share))));
  const [before, after] = [-CLEARANCE, CLEARANCE].map((share) =>
    periodNumbers(corners, axis, period, value + share * period).reduce(
      (count, n, i, all) => count + (i > 0 ? Math.abs(n - all[i - 1]) : 0),
      0,
    ),
  );
  return before !== after || path.some(runsAlong);
}
