import type { Basis } from '../../../nurbs/basis.js';
import { moveKnots } from './move-knots.js';
import type { SampledSections } from './sampled-sections.js';
import { type Trial, tryBasis } from './trial.js';

// The constants here trade time for control points. None bears on the bound, and the count is flat around each.

const MAX_STEPS = 12;
/** The iteration ends after this many steps that each take less than `PROGRESS` off the excess. */
const PATIENCE = 3;
const PROGRESS = 0.15;
/** Knots move and weights change only within this many spans of an error above the goal, so the rest stays as it is. */
export const REACH = 6;
/** A row gains weight if its error is above this fraction of the goal, or above `FRACTION_OF_PEAK` of a far higher peak. */
const FRACTION_OF_GOAL = 0.85;
const FRACTION_OF_PEAK = 0.45;
/** One step multiplies a weight by this much at least and at most. */
const [LEAST_FACTOR, MOST_FACTOR] = [0.6, 4];
/** A weight stays within these multiples of its first value: a row that is right now may go wrong when knots move. */
const [LIGHTEST, HEAVIEST] = [0.4, 1e5];

/**
 * Fits the sections in `basis`, and while the error is above `goal` moves knots and shifts weight towards the largest
 * errors (Lawson's iteration). Returns the best trial, which may still miss the goal.
 */
export function refitMinimax(
  sampled: SampledSections,
  basis: Basis,
  weights: Float64Array,
  goal: number,
): Trial | undefined {
  let best: Trial | undefined;
  let least = Infinity;
  let trial = tryBasis(sampled, basis, weights);
  for (let step = 1, idle = 0; trial; step++) {
    if (trial.worst <= goal) return trial;
    const { excess, peaks } = excessOf(trial, goal);
    idle = excess < (1 - PROGRESS) * least ? 0 : idle + 1;
    if (excess < least) [best, least] = [trial, excess];
    if (idle === PATIENCE || step === MAX_STEPS) break;
    const knots = moveKnots(trial, sampled.size, (knot) => peaks[knot] > 0);
    trial = tryBasis(sampled, { degree: basis.degree, knots }, reweighted(sampled, trial, goal, peaks));
  }
  return best;
}

/** How far the spans are above the goal in all, and for each span the highest such error within reach of it. */
function excessOf(trial: Trial, goal: number): { excess: number; peaks: Float64Array } {
  const errors = spanErrors(trial);
  const peaks = new Float64Array(errors.length);
  let sum = 0;
  for (let span = 0; span < errors.length; span++) {
    if (errors[span] <= goal) continue;
    sum += Math.log(errors[span] / goal) ** 2;
    for (let near = Math.max(0, span - REACH); near <= span + REACH + 1 && near < errors.length; near++) {
      peaks[near] = Math.max(peaks[near], errors[span]);
    }
  }
  return { excess: Math.sqrt(sum), peaks };
}

/** The highest error in the span that starts at each knot. */
export function spanErrors({ spline, table, errors }: Trial): Float64Array {
  const highest = new Float64Array(spline.knots.length);
  for (let row = 0; row < errors.length; row++) {
    const span = table.first[row >> 1] + spline.degree;
    highest[span] = Math.max(highest[span], errors[row]);
  }
  return highest;
}

function reweighted(sampled: SampledSections, trial: Trial, goal: number, peaks: Float64Array): Float64Array {
  const { spline, table, errors } = trial;
  const weights = trial.weights.slice();
  for (let row = 0; row < weights.length; row++) {
    const peak = peaks[table.first[row >> 1] + spline.degree];
    if (peak === 0) continue;
    const ratio = errors[row] / Math.max(FRACTION_OF_GOAL * goal, FRACTION_OF_PEAK * peak);
    const weight = weights[row] * Math.min(MOST_FACTOR, Math.max(LEAST_FACTOR, ratio * Math.sqrt(ratio)));
    weights[row] = Math.min(HEAVIEST * sampled.weights[row], Math.max(LIGHTEST * sampled.weights[row], weight));
  }
  return weights;
}
