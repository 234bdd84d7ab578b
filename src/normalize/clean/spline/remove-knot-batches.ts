import { basisSize } from '../../../nurbs/basis.js';
import type { Spline } from '../../../nurbs/spline.js';
import { removalCost } from './jumps.js';
import { REACH, refitMinimax, spanErrors } from './refit-minimax.js';
import type { SampledSections } from './sampled-sections.js';
import type { Trial } from './trial.js';

// Costs are in units of the error allowed.
/** Knots that cost less than this go every other one at a time; dearer ones go `REACH` apart. */
const CHEAP = 0.3;
/** No refit and no moving of its neighbours makes up for a knot that costs more than this. */
const HOPELESS = 100;
/** A knot is given up when this many removals within reach of it have failed. */
const MAX_FAILURES = 2;

/** How attempts to remove one knot, and its neighbours, have gone. */
interface RemovalHistory {
  failures: number;
  /** Its removal failed in a batch with its neighbours, so it is tried singly. */
  singly: boolean;
}

/**
 * Removes batches of knots from `start` for as long as a refit in the remaining ones meets the goal. Nothing if none can go. A
 * batch takes a fraction of the knots from all along the spline, so the number of fits grows only with the logarithm.
 */
export function removeKnotBatches(
  sampled: SampledSections,
  start: Pick<Trial, 'spline' | 'weights'>,
  goal: number,
): Trial | undefined {
  let best: Trial | undefined;
  let histories = Array.from(start.spline.knots, (): RemovalHistory => ({ failures: 0, singly: false }));
  for (;;) {
    const { spline, weights } = best ?? start;
    let batch = nextBatch(sampled, spline, histories, goal);
    if (batch.length === 0) return best;
    for (let spread = 1; batch.length > 0; spread *= 2) {
      const gone = new Set(batch);
      const knots = spline.knots.filter((_, knot) => !gone.has(knot));
      const trial = refitMinimax(sampled, { degree: spline.degree, knots }, weights, goal);
      if (trial && trial.worst <= goal) {
        best = trial;
        histories = histories.filter((_, knot) => !gone.has(knot));
        break;
      }
      const blamed = trial ? culprits(trial, batch, goal, spread) : gone;
      blame(histories, batch, blamed);
      batch = batch.filter((knot) => !blamed.has(knot));
    }
  }
}

/** The knots to remove next, ascending: the cheapest first (Lyche and Mørken), as far as they keep their distance. */
function nextBatch(
  sampled: SampledSections,
  spline: Spline,
  histories: readonly RemovalHistory[],
  goal: number,
): number[] {
  const { degree, knots } = spline;
  const ranked: { knot: number; cost: number }[] = [];
  for (let knot = degree + 1; knot < basisSize(spline); knot++) {
    if (knots[knot] === knots[knot + 1] || sampled.corners.has(knots[knot])) continue;
    if (histories[knot].failures >= MAX_FAILURES) continue;
    const cost = removalCost(spline, sampled.size, knot) / (goal * sampled.tolerance);
    if (cost < HOPELESS) ranked.push({ knot, cost });
  }
  const taken = new Uint8Array(knots.length);
  const batch: number[] = [];
  for (const { knot, cost } of ranked.sort((a, b) => a.cost - b.cost)) {
    const apart = cost < CHEAP && !histories[knot].singly ? 2 : REACH;
    if (taken.subarray(Math.max(0, knot - apart + 1), knot + apart).includes(1)) continue;
    taken[knot] = 1;
    batch.push(knot);
  }
  return batch.sort((a, b) => a - b);
}

/** For each span above the goal, the removed knot nearest to it, and those within `spread` spans of that distance. */
function culprits(trial: Trial, batch: readonly number[], goal: number, spread: number): Set<number> {
  const found = new Set<number>();
  // Removed knot number i lay in span `batch[i] − i − 1` of those that are left.
  const away = (i: number, span: number): number => Math.abs(batch[i] - i - 1 - span);
  let nearest = 0;
  for (const [span, error] of spanErrors(trial).entries()) {
    if (error <= goal) continue;
    while (away(nearest + 1, span) <= away(nearest, span)) nearest++;
    const limit = away(nearest, span) + spread;
    for (let i = nearest; away(i, span) <= limit; i--) found.add(batch[i]);
    for (let i = nearest; away(i, span) <= limit; i++) found.add(batch[i]);
  }
  return found;
}

function blame(histories: RemovalHistory[], batch: readonly number[], blamed: ReadonlySet<number>): void {
  for (const [i, knot] of batch.entries()) {
    if (!blamed.has(knot)) continue;
    const crowded = knot - batch[i - 1] < REACH || batch[i + 1] - knot < REACH;
    for (const near of histories.slice(Math.max(0, knot - REACH), knot + REACH + 1)) {
      if (crowded) near.singly = true;
      else near.failures++;
    }
    if (!crowded) histories[knot].failures = MAX_FAILURES;
  }
}
