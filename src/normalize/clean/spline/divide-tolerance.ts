import { basisSize } from '../../../nurbs/basis.js';
import type { Direction } from '../../../nurbs/nurbs.js';
import { refitMinimax } from './refit-minimax.js';
import type { SampledSections } from './sampled-sections.js';
import { type DegreeChoice, lightestTrial } from './search.js';
import type { Trial } from './trial.js';

// Each direction is searched alone, as if it had all of the tolerance. Their errors peak in different places and point
// different ways, so how much each can really have is found by trying them together.

/** A fit along one direction. Without a trial, that direction stays exact. */
export interface Fit {
  readonly direction: Direction;
  readonly sampled: SampledSections;
  readonly trial: Trial | undefined;
}

/** A candidate that passed, or its worst measure as a multiple of what is allowed: Infinity if that is not known. */
export type Verdict<Result> = { readonly passed: Result } | { readonly excess: number };

/** A search first aims just below what is allowed, and lower if the proof finds a peak that its samples missed. */
const FIRST_GOAL = 0.98;
/** After a failure one direction has to do with a fraction of its error: between these, by how bad the failure was. */
const [TIGHTEST_STEP, GENTLEST_STEP] = [0.7, 0.97];
const MAX_TIGHTENINGS = 12;
/** How many lighter pairs of the fits found so far are still tried, once one pair has passed. */
const RETRIES = 4;
/** Stands in for a growth of nothing, so that such steps still rank by the error that they give up. */
const NO_GROWTH = 0.01;

const sizeOf = ({ sampled, trial }: Fit): number => basisSize(trial?.spline ?? sampled.sections);
const countOf = (fits: readonly Fit[]): number => fits.reduce((product, fit) => product * sizeOf(fit), 1);
const errorOf = ({ trial }: Fit): number => trial?.worst ?? 0;

/** What `judge` made of the lightest set of fits, one for each direction, that it passes. */
export function divideTolerance<Result>(
  directions: readonly Omit<Fit, 'trial'>[],
  choice: DegreeChoice,
  judge: (fits: readonly Fit[]) => Verdict<Result>,
): Result | undefined {
  /** For each direction its fits so far, each with less error than the last, and which of them is in use. */
  const sequences = directions.map((each): Fit[] => [
    { ...each, trial: lightestTrial(each.sampled, FIRST_GOAL, choice) },
  ]);
  const chosen = directions.map(() => 0);
  const failed: Fit[][] = [];
  for (let round = 0; round <= MAX_TIGHTENINGS; round++) {
    const fits = sequences.map((sequence, side) => sequence[chosen[side]]);
    const verdict = judge(fits);
    if ('passed' in verdict) {
      for (const lighter of untried(sequences, failed, countOf(fits)).slice(0, RETRIES)) {
        const second = judge(lighter);
        if ('passed' in second) return second.passed;
      }
      return verdict.passed;
    }
    failed.push(fits);
    const fraction = Math.max(TIGHTEST_STEP, (GENTLEST_STEP / verdict.excess) ** (1 + round / 2));
    // The direction that gives up most error for the fewest control points has to give.
    const gains = fits.map((fit, side) => {
      if (!fit.trial) return -1;
      sequences[side][chosen[side] + 1] ??= tightened(fit, fit.trial, fraction, choice);
      const next = sequences[side][chosen[side] + 1];
      return (errorOf(fit) - errorOf(next)) / Math.max(sizeOf(next) / sizeOf(fit) - 1, NO_GROWTH);
    });
    if (gains.every((gain) => gain < 0)) break;
    chosen[gains.indexOf(Math.max(...gains))]++;
  }
  return undefined;
}

/** The same knots may do better if asked to; if not, the search starts again. */
function tightened(fit: Fit, { spline, weights, worst }: Trial, fraction: number, choice: DegreeChoice): Fit {
  const goal = fraction * worst;
  const same = refitMinimax(fit.sampled, spline, weights, goal);
  return { ...fit, trial: same && same.worst <= goal ? same : lightestTrial(fit.sampled, goal, choice) };
}

/** The sets of fits with fewer control points than `count` that may yet pass, lightest first. */
function untried(sequences: readonly Fit[][], failed: readonly Fit[][], count: number): Fit[][] {
  const sets = sequences.reduce<Fit[][]>(
    (all, sequence) => all.flatMap((set) => sequence.map((fit) => [...set, fit])),
    [[]],
  );
  const boundToFail = (set: Fit[]): boolean =>
    failed.some((other) => set.every((fit, side) => errorOf(fit) >= errorOf(other[side])));
  return sets.filter((set) => countOf(set) < count && !boundToFail(set)).sort((a, b) => countOf(a) - countOf(b));
}
