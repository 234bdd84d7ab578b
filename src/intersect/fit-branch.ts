import { TURN } from '../math/interval.js';
import { intervalOf, largest, runningSums } from '../math/series.js';
import {
  angleBetween,
  combine,
  distance,
  dot,
  norm,
  normalize,
  reject,
  subtract,
  unpackPoints,
  type Vec3,
} from '../math/vector.js';
import { approximateFunction, type Sampled } from '../nurbs/approximate-function.js';
import { clampedBasis } from '../nurbs/basis.js';
import { lineSegment, type Segment, wholeCurve } from '../shapes/curve.js';
import { descendSurface } from '../shapes/descend-surface.js';
import type { Sample } from './field.js';
import { type Probe, probeOf, settle } from './meeting-point.js';
import type { Patch } from './patch.js';

/** A point of a curve, and a vector along the curve there. */
export interface Headed {
  readonly point: Vec3;
  readonly heading: Vec3;
}

/** Sliding along the curve moves nothing, so it counts for only this fraction: enough to keep a fit from looping. */
const SLIDE_WEIGHT = 0.02;

/** A cubic with at least these `breaks` that is within `tolerance` of `curve`, as measured across it. */
export function fitAcross(
  curve: (t: number) => Headed,
  breaks: readonly number[],
  tolerance: number,
): Sampled<Segment> {
  const headings = new Map<Vec3, Vec3>();
  const pointAt = (t: number): Vec3 => {
    const { point, heading } = curve(t);
    headings.set(point, normalize(heading));
    return point;
  };
  const gap = (found: Vec3, wanted: Vec3): number => {
    const miss = subtract(found, wanted);
    return Math.max(norm(reject(miss, headings.get(wanted) as Vec3)), SLIDE_WEIGHT * norm(miss));
  };
  const { result, sampledError } = approximateFunction(pointAt, clampedBasis(3, breaks), tolerance, gap);
  return { result: wholeCurve(result), sampledError };
}

/** A chain that turns by more than this from one link to the next has a corner. Its links are far straighter. */
const CORNER = TURN / 8;
/** A fit starts with a span for each such turn of the curve. */
const TURN_OF_SPAN = TURN / 8;
/** Below this sine, the step onto both surfaces is lost in rounding. */
const LEAST_SINE = 1e-6;
/** Newton's method ends after a step of this fraction of the tolerance, which leaves about its square. */
const LAST_STEP_FRACTION = 0.1;
/** A point that settles further from its guess than this fraction of the link has run off to another branch. */
const STRAY_FRACTION = 1 / 4;

/** The smooth curves through a chain of points that lie on `patch` and on the surface of `probe`, running its way. */
export function fitBranch(chain: readonly Sample[], patch: Patch, probe: Probe, tolerance: number): Sampled<Segment>[] {
  return smoothRuns(thinned(chain, tolerance)).map((run) => fitRun(run, patch, probe, tolerance));
}

/** Without the points that are within `tolerance` of the one before. The ends stay. */
function thinned(chain: readonly Sample[], tolerance: number): Sample[] {
  const kept = [chain[0]];
  for (const sample of chain) if (distance(sample.point, kept[kept.length - 1].point) > tolerance) kept.push(sample);
  return kept.length > 1 ? kept.with(-1, chain[chain.length - 1]) : [];
}

const turnAt = (chain: readonly Sample[], i: number): number =>
  angleBetween(subtract(chain[i].point, chain[i - 1].point), subtract(chain[i + 1].point, chain[i].point));

function smoothRuns(chain: readonly Sample[]): Sample[][] {
  const ends = [...chain.keys()].filter((i) => i === 0 || i === chain.length - 1 || turnAt(chain, i) > CORNER);
  return ends.slice(1).map((end, k) => chain.slice(ends[k], end + 1));
}

function fitRun(run: readonly Sample[], { surface, region }: Patch, probe: Probe, tolerance: number): Sampled<Segment> {
  const chords = run.slice(1).map(({ point }, i) => subtract(point, run[i].point));
  const lengths = runningSums(chords.map(norm));
  const curve = (t: number): Headed => {
    const i = intervalOf(lengths, t);
    const [from, to, length] = [run[i], run[i + 1], norm(chords[i])];
    const s = (t - lengths[i]) / length;
    const guess = hermite(from, to, s);
    if (s <= 0 || s >= 1) return guess;
    const lastStep = LAST_STEP_FRACTION * tolerance;
    let foot = { u: from.u + s * (to.u - from.u), v: from.v + s * (to.v - from.v), distance: 0 };
    const downhill = probeOf(surface, (point) => {
      const next = descendSurface(surface, point, foot.u, foot.v, region, lastStep);
      foot = next;
      return next;
    });
    let point = settle([probe, downhill], guess.point, LEAST_SINE, lastStep);
    // Beside a pole, the parameters between those of two points may be far from the curve between them.
    if (foot.distance > tolerance) point = settle([probe, probeOf(surface)], guess.point, LEAST_SINE, lastStep);
    return distance(point, guess.point) <= STRAY_FRACTION * length ? { point, heading: guess.heading } : guess;
  };
  const breaks = [0];
  for (let i = 1, turned = 0; i < chords.length; i++) {
    turned += turnAt(run, i);
    if (turned < TURN_OF_SPAN) continue;
    breaks.push(lengths[i]);
    turned = 0;
  }
  const fitted = fitAcross(curve, [...breaks, lengths[chords.length]], tolerance);
  return asLine(fitted, run[0].point, run[chords.length].point, tolerance) ?? fitted;
}

/** The cubic between two points of a contour that has their headings, where those can be trusted. */
function hermite(from: Sample, to: Sample, s: number): Headed {
  const chord = subtract(to.point, from.point);
  const [leaving, arriving] = [from, to].map(({ heading }) =>
    normalize(dot(heading, chord) > 0 && angleBetween(heading, chord) < CORNER / 2 ? heading : chord),
  );
  const [length, r] = [norm(chord), 1 - s];
  const vectors = [from.point, chord, leaving, arriving];
  return {
    point: combine(vectors, [1, s * s * (3 - 2 * s), length * s * r * r, -length * s * s * r]),
    heading: combine(vectors, [0, 6 * s * r, length * r * (1 - 3 * s), length * s * (3 * s - 2)]),
  };
}

/** The line between the ends of a fitted spline, if that is within the tolerance too. */
export function asLine(
  fitted: Sampled<Segment>,
  from: Vec3,
  to: Vec3,
  tolerance: number,
): Sampled<Segment> | undefined {
  const { curve } = fitted.result;
  if (curve.kind !== 'nurbs' || distance(from, to) <= tolerance) return undefined;
  const direction = normalize(subtract(to, from));
  const bulge = largest(
    unpackPoints(curve.controlPoints).map((point) => norm(reject(subtract(point, from), direction))),
  );
  const sampledError = fitted.sampledError + bulge;
  return sampledError <= tolerance ? { result: lineSegment(from, to), sampledError } : undefined;
}
