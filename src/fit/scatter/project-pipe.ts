import { type Frame, frame, toLocal } from '../../math/frame.js';
import { clamp, divide, TURN } from '../../math/interval.js';
import { indexOfLargest, largest, runningSums, smallest, sum } from '../../math/series.js';
import {
  addScaled,
  distance,
  dot,
  lerp,
  packPoints,
  pointAt,
  subtract,
  unpackPoints,
  type Vec3,
} from '../../math/vector.js';
import { CurveProbe } from '../curve/probe.js';
import { solveLeastSquares } from '../least-squares.js';
import { evenSpace, splineOver } from '../space.js';
import { localQuadric, QUADRIC_POINTS } from './local-quadric.js';
import { cloudOf, nearestPoints } from './neighbours.js';
import { type Scatter, turnsOf } from './project-scatter.js';

// A bent pipe is parameterised along and round its spine: the curve that its normals come nearest to meeting.

/** Frames at short steps along a spine, with z along it and the least twist. */
export type Spine = readonly Frame[];

/** Each round halves the distance to the best spine. */
const ROUNDS = 10;
/** A spine has a span for each diameter of its length, within these counts, and so many frames a span. */
const SPANS = { least: 2, most: 40, frames: 12 };
/** Keeps a span without points from being singular, and bends nothing else. */
const SLIGHT = { order: 2, weight: 1e-9 };

/** The spine of a few thousand points on a pipe. Undefined if they are too few, or fall into separate groups. */
export function findSpine(sample: Float64Array): Spine | undefined {
  const points = unpackPoints(sample);
  if (points.length < 4 * QUADRIC_POINTS) return undefined;
  const cloud = cloudOf(sample);
  const neighbours = points.map((point) => nearestPoints(cloud, point, QUADRIC_POINTS));
  const fromEnd = pathLengths(points, neighbours, indexOfLargest(pathLengths(points, neighbours, 0)));
  const length = largest(fromEnd);
  if (!(length > 0 && length < Infinity)) return undefined;
  const quadrics = neighbours.map((near) => localQuadric(near.map((i) => points[i])));
  const normals = quadrics.map(({ normalAt }, i) => normalAt(points[i]));
  const area = sum(quadrics.map(({ radius }) => (Math.PI * radius ** 2) / QUADRIC_POINTS));
  const spans = Math.max(SPANS.least, Math.min(Math.round((Math.PI * length ** 2) / area), SPANS.most));
  const space = evenSpace(3, spans, false);
  let [sites, centres]: [Float64Array, readonly Vec3[]] = [fromEnd.map((each) => each / length), points];
  for (let round = 0; ; round++) {
    const controlPoints = solveLeastSquares(space, [{ sites, values: packPoints(centres) }], SLIGHT);
    const probe = new CurveProbe(splineOver(space, controlPoints), false);
    const spine = framesOf(probe, SPANS.frames * spans);
    if (round === ROUNDS) return spine;
    centres = points.map((point, i) => {
      probe.moveTo(sites[i]);
      return addScaled(point, normals[i], dot(subtract(pointAt(probe.point, 0), point), normals[i]));
    });
    sites = withoutTails(placesAlong(spine, packPoints(centres)).fractions);
  }
}

/** This fraction of the points at each end of the spine does not decide where it ends. */
const TAIL = 0.02;

/** From 0 to 1 again, but for the tails: a single centre with a bad normal would lead the spine off after it. */
function withoutTails(fractions: Float64Array): Float64Array {
  const sorted = fractions.toSorted();
  const [low, high] = [TAIL, 1 - TAIL].map((rank) => sorted[Math.floor(rank * sorted.length)]);
  return fractions.map((each) => clamp(TAIL + ((1 - 2 * TAIL) * (each - low)) / (high - low) || 0, [0, 1]));
}

/** From `start` to each point, by steps between neighbours. Dijkstra's method. */
function pathLengths(points: readonly Vec3[], neighbours: readonly (readonly number[])[], start: number): Float64Array {
  const lengths = new Float64Array(points.length).fill(Infinity);
  lengths[start] = 0;
  for (const front = new Set([start]); front.size > 0; ) {
    let from = -1;
    for (const index of front) if (from < 0 || lengths[index] < lengths[from]) from = index;
    front.delete(from);
    for (const to of neighbours[from]) {
      const length = lengths[from] + distance(points[from], points[to]);
      if (length >= lengths[to]) continue;
      lengths[to] = length;
      front.add(to);
    }
  }
  return lengths;
}

function framesOf(probe: CurveProbe, steps: number): Spine {
  const frames: Frame[] = [];
  for (const t of divide([0, 1], steps)) {
    probe.moveTo(t);
    frames.push(frame(pointAt(probe.point, 0), pointAt(probe.velocity, 0), frames.at(-1)?.x));
  }
  return frames;
}

/** Where each point is across the spine, and how far along it as a fraction of the `length` that they all cover. */
function placesAlong(spine: Spine, points: Float64Array): { across: Vec3[]; fractions: Float64Array; length: number } {
  const cloud = cloudOf(packPoints(spine.map(({ origin }) => origin)));
  const stations = runningSums(spine.slice(1).map(({ origin }, k) => distance(origin, spine[k].origin)));
  const along = new Float64Array(points.length / 3);
  const across = unpackPoints(points).map((point, i) => {
    const [k] = nearestPoints(cloud, point, 1);
    const own = toLocal(spine[k], point);
    const other = k + (own[2] < 0 ? -1 : 1);
    along[i] = stations[k] + own[2];
    const next = spine[other] && toLocal(spine[other], point);
    if (!next || !(own[2] * next[2] < 0)) return own;
    const fraction = own[2] / (own[2] - next[2]);
    along[i] = stations[k] + fraction * (stations[other] - stations[k]);
    return lerp(own, next, fraction);
  });
  const [low, high] = [smallest(along), largest(along)];
  return { across, fractions: along.map((each) => (each - low) / (high - low) || 0), length: high - low };
}

/** Parameterises the points by their angle round the spine, which is u, and their place along it. */
export function projectPipe(
  points: Float64Array,
  weights: Float64Array | undefined,
  spine: Spine,
): Scatter | undefined {
  const { across, fractions, length } = placesAlong(spine, points);
  const girth = (TURN * sum(across.map(([x, y]) => Math.hypot(x, y)))) / across.length;
  if (!(girth > 0 && length > 0)) return undefined;
  return {
    points,
    weights,
    parameters: { u: Float64Array.from(across, ([x, y]) => turnsOf(x, y)), v: fractions },
    lengths: { u: girth, v: length },
    closed: { u: true, v: false },
    bent: true,
  };
}
