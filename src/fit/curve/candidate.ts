import { along } from '../../math/interval.js';
import { differences, intervalOf, largest, smallest, sum } from '../../math/series.js';
import { distanceToChord } from '../../math/triangle.js';
import { addScaled, angleBetween, combine, dot, norm, pointAt, subtract, type Vec3 } from '../../math/vector.js';
import { solveLeastSquares, stencils } from '../least-squares.js';
import { chord, pointCount, turnAt } from '../points.js';
import { breaksOf, type SplineSpace, splineOver } from '../space.js';
import { CurveProbe } from './probe.js';
import type { Targets } from './targets.js';

/** A curve, and where on it some points belong. */
export interface Solution {
  readonly space: SplineSpace;
  /** Triples, in the order of the slots. */
  readonly controlPoints: Float64Array;
  readonly parameters: Float64Array;
}

/** A trial curve for some targets. An open one starts and ends on the first and last of them. */
export interface Candidate extends Solution {
  /** Each target's distance over its allowance. */
  readonly misses: Float64Array;
}

export const probeOf = ({ space, controlPoints }: Omit<Solution, 'parameters'>): CurveProbe =>
  new CurveProbe(splineOver(space, controlPoints), space.closed);

/**
 * The draft with these control points, once those at its ends are put where they must be. Feet are sought from `guess`.
 */
export function candidateOf(
  targets: Targets,
  space: SplineSpace,
  controlPoints: Float64Array,
  guess: Float64Array,
): Candidate {
  if (!space.closed) holdEnds(targets, controlPoints);
  const parameters = guess.slice();
  let distances = probeOf({ space, controlPoints }).project(targets.points, parameters);
  if (targets.pins.length > 0) {
    holdPins(targets, space, controlPoints, parameters);
    distances = probeOf({ space, controlPoints }).project(targets.points, parameters);
  }
  const misses = distances.map((distance, i) => distance / targets.allowances[i]);
  for (const pin of targets.pins) if (misses[pin] > PINNED) misses[pin] += 1;
  return { space, controlPoints, parameters, misses };
}

/** A pin that is missed by more than this fraction of the tolerance is missed. */
const PINNED = 1e-6;

/** Pins under one control point disturb each other, and settle after some sweeps or not at all. */
const PIN_SWEEPS = 30;

/** Moves the control points as little as takes the curve through each pin in turn (Kaczmarz's method). */
function holdPins(
  { points, pins, ends }: Targets,
  space: SplineSpace,
  controlPoints: Float64Array,
  feet: Float64Array,
): void {
  const stencilAt = stencils(space);
  const [first, last] = space.closed ? [0, space.size] : [ends[0] ? 2 : 1, space.size - (ends[1] ? 3 : 2)];
  for (let sweep = 0; sweep < PIN_SWEEPS; sweep++) {
    for (const pin of pins) {
      const { slots, factors } = stencilAt(feet[pin]);
      const near = Array.from(slots, (slot) => pointAt(controlPoints, slot));
      const gap = subtract(pointAt(points, pin), combine(near, Array.from(factors)));
      const free = factors.map((factor, k) => (first <= slots[k] && slots[k] <= last ? factor : 0));
      const square = sum(free.map((factor) => factor * factor));
      for (const [k, slot] of slots.entries()) {
        if (free[k] > 0) controlPoints.set(addScaled(pointAt(controlPoints, slot), gap, free[k] / square), 3 * slot);
      }
    }
  }
}

function holdEnds({ points, ends }: Targets, controlPoints: Float64Array): void {
  const last = controlPoints.length / 3 - 1;
  controlPoints.set(points.subarray(0, 3));
  controlPoints.set(points.subarray(-3), 3 * last);
  for (const [side, tangent] of ends.entries()) {
    if (!tangent) continue;
    const [end, next, sign] =
      side === 0 ? [pointAt(controlPoints, 0), 1, 1] : [pointAt(controlPoints, last), last - 1, -1];
    const leg = Math.abs(dot(subtract(pointAt(controlPoints, next), end), tangent));
    controlPoints.set(addScaled(end, tangent, sign * leg), 3 * next);
  }
}

/**
 * A regularisation too slight to move what the targets determine, which fixes the control points that they leave free.
 */
const SLIGHT = 1e-6;
/** The ends and the pins outweigh the rest by this much, and so need hardly any moving afterwards. */
const END_WEIGHT = 1e6;

/** The least-squares draft for targets at these parameters. */
export function leastSquaresCandidate(targets: Targets, space: SplineSpace, sites: Float64Array): Candidate {
  const finest = targets.allowances[0];
  const weights = targets.weights.map((weight, i) => weight * (finest / targets.allowances[i]) ** 2);
  const heaviest = largest(weights);
  if (!space.closed) weights[0] = weights[weights.length - 1] = END_WEIGHT * heaviest;
  for (const pin of targets.pins) weights[pin] = END_WEIGHT * heaviest;
  const order = Math.min(2, space.degree);
  const narrowest = smallest(differences(breaksOf(space)));
  const penalty = { order, weight: SLIGHT * heaviest * narrowest ** (2 * order - 1) };
  return candidateOf(
    targets,
    space,
    solveLeastSquares(space, [{ sites, values: targets.points, weights }], penalty),
    sites,
  );
}

/** The targets' parameters, never falling. On a closed curve the first comes round again. */
export function ascendingFeet({ closed }: Targets, { parameters }: Candidate): Float64Array {
  const feet = new Float64Array(parameters.length + Number(closed)).fill(parameters[0]);
  for (let i = 1; i < feet.length; i++) feet[i] = Math.max(feet[i - 1], parameters[i] ?? feet[0] + 1);
  return feet;
}

const SAMPLES_PER_SPAN = 8;
/** A curve that turns this far from one sample to the next has a cusp or a loop, or is near one. */
const SUDDEN_TURN = Math.PI / 4;

/** The spans in which the curve leaves the path from target to target, or doubles back on it. Sampled. */
export function deviatingSpans(targets: Targets, candidate: Candidate): Set<number> {
  const { closed, allowances } = targets;
  const [breaks, probe, count] = [breaksOf(candidate.space), probeOf(candidate), pointCount(targets)];
  const feet = ascendingFeet(targets, candidate);
  const deviating = new Set<number>();
  let heading: Vec3 | undefined;
  for (let span = 0; span < breaks.length - 1; span++) {
    for (let sample = 0; sample <= SAMPLES_PER_SPAN; sample++) {
      const t = along([breaks[span], breaks[span + 1]], sample / SAMPLES_PER_SPAN);
      probe.moveTo(t);
      const gap = intervalOf(feet, closed ? t - Math.floor(t - feet[0]) : t);
      const [way, next] = [chord(targets, gap), (gap + 1) % count];
      const sag = (norm(way) * Math.max(turnAt(targets, gap), turnAt(targets, next))) / 4;
      const off = distanceToChord(pointAt(probe.point, 0), pointAt(targets.points, gap), pointAt(targets.points, next));
      const velocity = pointAt(probe.velocity, 0);
      const sudden = candidate.space.degree > 1 && heading && angleBetween(heading, velocity) > SUDDEN_TURN;
      if (sudden || !(off <= sag + allowances[gap] + allowances[next])) deviating.add(span);
      heading = velocity;
    }
  }
  return deviating;
}
