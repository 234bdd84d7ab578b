import { along } from '../../math/interval.js';
import { differences, intervalOf, largest, smallest } from '../../math/series.js';
import { distanceToChord } from '../../math/triangle.js';
import { addScaled, angleBetween, dot, norm, pointAt, subtract, type Vec3 } from '../../math/vector.js';
import { solveLeastSquares } from '../least-squares.js';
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
  const distances = probeOf({ space, controlPoints }).project(targets.points, parameters);
  return { space, controlPoints, parameters, misses: distances.map((distance, i) => distance / targets.allowances[i]) };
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
/** The ends outweigh the rest by this much, and so need hardly any moving afterwards. */
const END_WEIGHT = 1e6;

/** The least-squares draft for targets at these parameters. */
export function leastSquaresCandidate(targets: Targets, space: SplineSpace, sites: Float64Array): Candidate {
  const finest = targets.allowances[0];
  const weights = targets.weights.map((weight, i) => weight * (finest / targets.allowances[i]) ** 2);
  const heaviest = largest(weights);
  if (!space.closed) weights[0] = weights[weights.length - 1] = END_WEIGHT * heaviest;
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

const SAMPLES_PER_SPAN = 8;
/** A curve that turns this far from one sample to the next has a cusp or a loop, or is near one. */
const SUDDEN_TURN = Math.PI / 4;

/** The spans in which the curve leaves the path from target to target, or doubles back on it. Sampled. */
export function deviatingSpans(targets: Targets, candidate: Candidate): Set<number> {
  const { closed, allowances } = targets;
  const [breaks, probe, count] = [breaksOf(candidate.space), probeOf(candidate), pointCount(targets)];
  const feet = new Float64Array(closed ? count + 1 : count).fill(candidate.parameters[0]);
  for (let i = 1; i < feet.length; i++) feet[i] = Math.max(feet[i - 1], candidate.parameters[i] ?? feet[0] + 1);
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

export const holds = (targets: Targets, candidate: Candidate): boolean =>
  largest(candidate.misses) <= 1 && deviatingSpans(targets, candidate).size === 0;
