import { largest, sum } from '../../math/series.js';
import type { Candidate } from './candidate.js';
import { type CurvatureSample, isFairAt, sampleCurvature } from './curvature-samples.js';
import { BARRIER, barrierCost, barrierFor, equationsAt, spanSteps, stepBy } from './knot-equations.js';
import type { Targets } from './targets.js';

// Moves control points and knots together, by Levenberg and Marquardt's method. Only a target's distance across the
// curve counts, so its foot is free to slide: that is parameter correction, with the convergence of Newton's method.

/**
 * The work that a fit may still do, in evaluations of a target. Counting work, not time, keeps results the same
 * everywhere.
 */
export interface Budget {
  left: number;
}

/**
 * `squares` minimises the sum of squares. `allowances` minimises the largest miss, and stops once all are within their
 * allowances.
 */
export type Aim = 'squares' | 'allowances';

const MAX_ROUNDS = 40;
const DAMPING = { first: 1e-3, least: 1e-7, most: 1e2, eased: 1 / 3, stiffened: 6 };
/** No weight falls below this fraction of the mean, so that a target that was met is not forgotten. */
const LEAST_WEIGHT = 0.01;
/**
 * The penalty on neighbouring spans whose widths differ by a factor of e, as a fraction of one target's miss. Keeps
 * knots apart.
 */
const UNEVENNESS = 0.2;
/**
 * The weighted mean square is a floor under the largest miss. From this round on, the search ends if it is over the
 * allowances by more than so many of its last step's gains.
 */
const HOPELESS = { round: 4, steps: 3 };

export function optimise(
  targets: Targets,
  start: Candidate,
  aim: Aim,
  budget: Budget,
  rounds: number = MAX_ROUNDS,
): Candidate {
  let [candidate, weights, damping] = [start, averagingOne(targets.weights), DAMPING.first];
  let samples = sampleCurvature(targets, start);
  const barrier = barrierFor(samples, targets.allowances[0]);
  const squares = ({ misses }: Candidate): number => {
    let total = 0;
    for (let i = 0; i < misses.length; i++) total += weights[i] * misses[i] * misses[i];
    return total;
  };
  for (let round = 0; round < rounds && budget.left > 0; ) {
    if (aim === 'allowances' && largest(candidate.misses) <= 1 && samples.every(isFairAt)) break;
    const before = squares(candidate) / weights.length;
    const stiffness = UNEVENNESS ** 2 * before;
    const cost = (of: Candidate, its: readonly CurvatureSample[]): number =>
      squares(of) + stiffness * sum(spanSteps(of.space).map((step) => step * step)) + barrierCost(barrier, its);
    const equations = equationsAt(targets, candidate, { weights, stiffness, samples, barrier });
    const [from, limit] = [candidate, cost(candidate, samples)];
    for (; candidate === from; round++) {
      if (round >= rounds || damping >= DAMPING.most) return candidate;
      const next = stepBy(targets, from, equations, damping);
      const promising = next && squares(next) < limit;
      const nextSamples = promising ? sampleCurvature(targets, next) : [];
      budget.left -= weights.length + samples.length;
      if (promising && cost(next, nextSamples) < limit) [candidate, samples] = [next, nextSamples];
      damping = Math.max(DAMPING.least, damping * (candidate === from ? DAMPING.stiffened : DAMPING.eased));
    }
    for (let s = 0; s < samples.length; s++) if (!isFairAt(samples[s])) barrier.weights[s] *= BARRIER.growth;
    if (aim === 'squares') continue;
    const after = squares(candidate) / weights.length;
    if (round >= HOPELESS.round && after - 1 > HOPELESS.steps * Math.max(0, before - after)) break;
    // Lawson's rule: weights that grow with the misses lead least squares to the least largest miss.
    const { misses } = candidate;
    weights = averagingOne(weights.map((weight, i) => weight * (misses[i] + LEAST_WEIGHT)));
  }
  return candidate;
}

function averagingOne(weights: Float64Array): Float64Array {
  const mean = sum(weights) / weights.length;
  return weights.map((weight) => Math.max(weight / mean, LEAST_WEIGHT));
}
