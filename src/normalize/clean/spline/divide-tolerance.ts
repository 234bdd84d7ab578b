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
  readonly course: SampledSections;
  readonly trial: Trial | undefined;
}

/** A candidate that passed, or its worst measure as a multiple of what is allowed: Infinity if that is not known. */
export type Verdict<Result> = { readonly passed: Result } | { readonly excess: number };

/** A search first aims just below what is allowed, and lower if the proof finds a peak that its samples missed. */
const FIRST_GOAL = 0.98;
/** After a failure one direction has to do with a share of its error: between these, by how bad the failure was. */
const [TIGHTEST_STEP, GENTLEST_STEP] = [0.7, 0.97];
const MAX_TIGHTENINGS = 12;
/** How many lighter pairs of the fits found so far are tried, once one pair has passed. */
const SECOND_THOUGHTS = 4;
/** Stands in for a growth of nothing, so that such steps still rank by the error that they give up. */
const NO_GROWTH = 0.01;

const sizeOf = ({ course, trial }: Fit): number => basisSize(trial?.spline ?? course.sections);
const countOf = (fits: readonly Fit[]): number => fits.reduce((product, fit) => product * sizeOf(fit), 1);
const errorOf = ({ trial }: Fit): number => trial?.worst ?? 0;

/** What `judge` made of the lightest set of fits, one for each course, that it passes. */
export function divideTolerance<Result>(
  courses: readonly Omit<Fit, 'trial'>[],
  choice: DegreeChoice,
  judge: (fits: readonly Fit[]) => Verdict<Result>,
): Result | undefined {
  /** For each direction its fits so far, each with less error than the last, and which of them is in use. */
  const ladders = courses.map((each): Fit[] => [{ ...each, trial: lightestTrial(each.course, FIRST_GOAL, choice) }]);
  const rungs = courses.map(() => 0);
  const failed: Fit[][] = [];
  for (let round = 0; round <= MAX_TIGHTENINGS; round++) {
    const fits = ladders.map((ladder, side) => ladder[rungs[side]]);
    const verdict = judge(fits);
    if ('passed' in verdict) {
      for (const lighter of untried(ladders, failed, countOf(fits)).slice(0, SECOND_THOUGHTS)) {
        const second = judge(lighter);
        if ('passed' in second) return second.passed;
      }
      return verdict.passed;
    }
    failed.push(fits);
    const share = Math.max(TIGHTEST_STEP, (GENTLEST_STEP / verdict.excess) ** (1 + round / 2));
    // The direction that gives up most error for the fewest control points has to give.
    const worths = fits.map((fit, side) => {
      if (!fit.trial) return -1;
      ladders[side][rungs[side] + 1] ??= tightened(fit, fit.trial, share, choice);
      const next = ladders[side][rungs[side] + 1];
      return (errorOf(fit) - errorOf(next)) / Math.max(sizeOf(next) / sizeOf(fit) - 1, NO_GROWTH);
    });
    if (worths.every((worth) => worth < 0)) break;
    rungs[worths.indexOf(Math.max(...worths))]++;
  }
  return undefined;
}

/** The same knots may do better if asked to; if not, the search starts again. */
function tightened(fit: Fit, { spline, weights, worst }: Trial, share: number, choice: DegreeChoice): Fit {
  const goal = share * worst;
  const same = refitMinimax(fit.course, spline, weights, goal);
  return { ...fit, trial: same && same.worst <= goal ? same : lightestTrial(fit.course, goal, choice) };
}

/** The sets of fits with fewer control points than `count` that may yet pass, lightest first. */
function untried(ladders: readonly Fit[][], failed: readonly Fit[][], count: number): Fit[][] {
  const sets = ladders.reduce<Fit[][]>((all, ladder) => all.flatMap((set) => ladder.map((fit) => [...set, fit])), [[]]);
  const doomed = (set: Fit[]): boolean =>
    failed.some((other) => set.every((fit, side) => errorOf(fit) >= errorOf(other[side])));
  return sets.filter((set) => countOf(set) < count && !doomed(set)).sort((a, b) => countOf(a) - countOf(b));
}
