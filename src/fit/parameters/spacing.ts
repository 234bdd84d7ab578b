import { badArgument } from '../../error.js';
import { DEGREE, divide, subdivide } from '../../math/interval.js';
import {
  differences,
  indexAt,
  largest,
  runningFractions,
  runningSums,
  smallest,
  sum,
  valueAt,
} from '../../math/series.js';
import {
  angleBetween,
  cross,
  dot,
  lerp,
  norm,
  normalize,
  packPoints,
  pointAt,
  subtract,
  type Vec3,
} from '../../math/vector.js';
import { curveBreaks, curveDerivatives, type Segment } from '../../shapes/curve.js';
import { cannotFit, chainOf, chordLengths, type PointList, pointCount } from '../points.js';
import { estimateTangents } from './tangents.js';

// Where to put a few points on a curve so that the spline through them follows it well. Lockyer, chapter 5.

/**
 * Even by `distance` or by turning `angle`; `weighted`, a blend of those; `area`, the inscribed polygon of most area,
 * for convex curves; `projected`, at constant projected distance; `projected-inflecting`, that with inflections
 * unfolded.
 */
export type SpacingMethod = 'distance' | 'angle' | 'weighted' | 'area' | 'projected' | 'projected-inflecting';

export interface SpacingOptions {
  /** By default, one for every 36° of turning and one more, with another for each bend that runs out (§5.5). At least 3. */
  readonly count?: number;
  /** `projected-inflecting` by default. */
  readonly method?: SpacingMethod;
}

/** A curve as a dense polyline. */
interface Trace {
  readonly points: Float64Array;
  readonly tangents: Float64Array;
  /** From the start to each point. */
  readonly lengths: Float64Array;
  /** The angle turned by then, whichever way. */
  readonly windings: Float64Array;
}

/** A curve is traced by at least this many points, and this many for each that is wanted. */
const TRACE = { least: 4000, each: 50 };

/** The parameters of well-spaced points on the segment, its ends among them. */
export function spacePoints(segment: Segment, options: SpacingOptions = {}): number[] {
  const breaks = curveBreaks(segment);
  const sites = subdivide(
    breaks,
    Math.ceil(Math.max(TRACE.least, TRACE.each * (options.count ?? 0)) / (breaks.length - 1)),
  );
  const samples = sites.map((t) => curveDerivatives(segment.curve, t, 1));
  const [points, tangents] = [0, 1].map((order) => packPoints(samples.map((sample) => sample[order])));
  return places(traceOf(points, tangents), options).map((place) => valueAt(sites, place));
}

/** The indices of a well-spaced few of these close points, the first and last among them. */
export function thinPoints(points: PointList, options: SpacingOptions = {}): number[] {
  const chain = chainOf(points);
  const last = pointCount(chain) - 1;
  const found = places(traceOf(chain.points), options).map(Math.round);
  if (found.length > last) return divide([0, last], last).map(Math.round);
  for (let i = 1; i < found.length; i++) {
    found[i] = Math.min(Math.max(found[i], found[i - 1] + 1), last - (found.length - 1 - i));
  }
  return found;
}

function traceOf(points: Float64Array, given?: Float64Array): Trace {
  const chain = { points, tangents: given, closed: false };
  const tangents = estimateTangents(chain);
  const chords = chordLengths(chain);
  const turns = chords.map((_, i) => angleBetween(pointAt(tangents, i), pointAt(tangents, i + 1)));
  return { points, tangents, lengths: runningSums(chords), windings: runningSums(turns) };
}

/** A trace that turns less than this in all, in radians, is straight. */
const STRAIGHT = 1e-6;

/** A bend whose curvature falls to this fraction of its peak, as it does at any inflection, varies greatly. */
const FADED = 0.05;
/** A bend of less than this is noise, or too slight to need a point of its own. */
const LEAST_BEND = 5 * DEGREE;

/** Equation 5.12 for each stretch between inflections, with one more where its curvature varies greatly. */
function neededPoints({ tangents, lengths, windings }: Trace): number {
  const axes = Array.from(lengths.subarray(1), (_, i) => cross(pointAt(tangents, i), pointAt(tangents, i + 1)));
  const steps = differences(lengths);
  const curvatures = differences(windings).map((turn, i) => turn / steps[i]);
  const cuts = [0, ...[...axes.keys()].filter((i) => i > 0 && dot(axes[i - 1], axes[i]) < 0), axes.length];
  const bends = cuts
    .slice(1)
    .map((end, k) => ({ turn: windings[end] - windings[cuts[k]], own: curvatures.subarray(cuts[k], end) }));
  const real = bends.filter(({ turn }) => turn > LEAST_BEND);
  const gapsFor = (turn: number): number => Math.round(turn / (36 * DEGREE));
  const gaps = real.map(
    ({ turn, own }) => gapsFor(turn) + Number(real.length > 1 || smallest(own) < FADED * largest(own)),
  );
  return Math.max(3, 1 + sum(gaps) + gapsFor(largest(windings) - sum(real.map(({ turn }) => turn))));
}

/** Indices into the trace, which need not be whole. */
function places(trace: Trace, options: SpacingOptions): number[] {
  const [length, winding] = [largest(trace.lengths), largest(trace.windings)];
  const { count = neededPoints(trace), method = 'projected-inflecting' } = options;
  if (!(Number.isInteger(count) && count >= 2)) throw badArgument(`${count} is not a number of points from 2 up`);
  const even = Float64Array.from(divide([0, length], count - 1));
  const turned = even.map((s) => valueAt(trace.lengths, indexAt(trace.windings, (s / length) * winding)));
  const weighted = even.map((s, i) => (s + 2 * turned[i]) / 3);
  const ways: Record<SpacingMethod, () => Float64Array> = {
    distance: () => even,
    angle: () => turned,
    weighted: () => weighted,
    area: () => mostArea(trace, weighted),
    projected: () => evenlyProjected(trace, weighted),
    'projected-inflecting': () => evenlyProjected(unfolded(trace), weighted),
  };
  if (!Object.hasOwn(ways, method)) throw badArgument(`"${method}" is no method for spacing points`);
  const inner = (winding < STRAIGHT ? even : ways[method]()).subarray(1, -1);
  return [0, ...inner.map((s) => indexAt(trace.lengths, s)), trace.lengths.length - 1];
}

/**
 * The plane curve that turns as much as the trace at each length, but always to the left: mirrored at each inflection.
 */
function unfolded({ lengths, windings }: Trace): Trace {
  const [x, y] = [Math.cos, Math.sin].map((part) =>
    runningSums(differences(lengths).map((step, i) => step * part((windings[i] + windings[i + 1]) / 2))),
  );
  const points = packPoints(Array.from(x, (_, i): Vec3 => [x[i], y[i], 0]));
  const tangents = packPoints(Array.from(windings, (angle): Vec3 => [Math.cos(angle), Math.sin(angle), 0]));
  return { points, tangents, lengths, windings };
}

/** For each gap between these lengths, how far its other end lies from the tangent at its start, and at its end. */
function projections(trace: Trace, lengths: Float64Array): [fromStart: number, fromEnd: number][] {
  const at = (values: Float64Array, s: number): Vec3 => {
    const place = indexAt(trace.lengths, s);
    const below = Math.min(Math.floor(place), trace.lengths.length - 2);
    return lerp(pointAt(values, below), pointAt(values, below + 1), place - below);
  };
  return Array.from(lengths.subarray(1), (end, i) => {
    const way = subtract(at(trace.points, end), at(trace.points, lengths[i]));
    const off = (s: number): number => norm(cross(way, normalize(at(trace.tangents, s))));
    return [off(lengths[i]), off(end)];
  });
}

const MAX_ROUNDS = 500;
const SETTLED = 1e-10;

/** Fixed-point iteration of `better`, damped by a half because whole steps can oscillate. */
function iterate(start: Float64Array, better: (lengths: Float64Array) => Float64Array): Float64Array {
  let lengths = start;
  for (let round = 0, moved = Infinity; round < MAX_ROUNDS && moved > SETTLED * largest(start); round++) {
    const steps = better(lengths).map((s, i) => (s - lengths[i]) / 2);
    [lengths, moved] = [lengths.map((s, i) => s + steps[i]), largest(steps.map(Math.abs))];
  }
  return lengths;
}

/** §5.3.3. A projected distance grows as the square of its gap, so their roots are what is shared out evenly. */
function evenlyProjected(trace: Trace, start: Float64Array): Float64Array {
  return iterate(start, (lengths) => {
    const roots = projections(trace, lengths).map(([a, b]) => Math.sqrt(a + b));
    const fractions = runningFractions(roots);
    return sum(roots) > 0
      ? lengths.map((_, i) => (i % roots.length ? valueAt(lengths, indexAt(fractions, i / roots.length)) : lengths[i]))
      : lengths;
  });
}

/** §5.3.2: each tangent is parallel to the chord between its neighbours, which are therefore equally far from it. */
function mostArea(trace: Trace, start: Float64Array): Float64Array {
  const bends = Array.from(trace.lengths.subarray(1), (_, i) =>
    cross(pointAt(trace.tangents, i), pointAt(trace.tangents, i + 1)),
  );
  if (!bends.every((bend, i) => dot(bend, bends[i + 1] ?? bend) > 0)) {
    throw cannotFit('spacing by area needs a curve that always turns the same way', 'Space by projected distance.');
  }
  return iterate(start, (lengths) => {
    const offsets = projections(trace, lengths);
    const gaps = differences(lengths);
    for (let i = 1, factor = 1; i < gaps.length; i++) {
      factor *= Math.sqrt(offsets[i - 1][1] / offsets[i][0]);
      gaps[i] *= factor;
    }
    return runningFractions(gaps).map((fraction) => fraction * lengths[gaps.length]);
  });
}
