import { best } from '../../../math/series.js';
import { basisSize } from '../../../nurbs/basis.js';
import { refitMinimax } from './refit-minimax.js';
import type { SampledSections } from './sampled-sections.js';
import { type DegreeChoice, lightestTrial } from './search.js';
import type { Trial } from './trial.js';

// Each direction is searched alone, as if it had all of the tolerance. Their errors peak in different places and point
// different ways, so how much each can really have is found by trying them together.

/** The search for a lighter basis along one direction of a spline, or of several that share their borders. */
export interface Search {
  readonly sampled: SampledSections;
  readonly choice: DegreeChoice;
  /** A basis larger than this gains nothing. */
  readonly largest: number;
}

/** What a search found. Without a trial, that direction stays exact. */
export interface Fit extends Search {
  readonly trial: Trial | undefined;
}

/** A spline's worst measure under these fits, as a multiple of what is allowed: Infinity if that is not known. */
export type Judge = (spline: number, fits: readonly Fit[]) => number;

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

/**
 * The lightest fits found, one for each search, that `judge` passes for every spline. `splines` lists the searches that
 * each one is fitted by. A spline that fails even with none of its fits is the caller's to deal with.
 */
export function divideTolerance(
  searches: readonly Search[],
  splines: readonly (readonly number[])[],
  judge: Judge,
): Fit[] {
  /** For each search its fits so far, each with less error than the last, and which of them is in use. */
  const sequences = searches.map((search): Fit[] => [fitWithin(search, FIRST_GOAL)]);
  const chosen = searches.map(() => 0);
  const failures = splines.map((): Fit[][] => []);
  let fits = sequences.map(([first]) => first);
  for (let changed = true; changed; ) {
    const next = fits.slice();
    for (const [spline, own] of splines.entries()) {
      // One whose fits are about to change is judged in the next round.
      if (own.some((search) => next[search] !== fits[search])) continue;
      const excess = judge(spline, fits);
      const inexact = own.filter((search) => fits[search].trial);
      if (excess <= 1 || inexact.length === 0) continue;
      const round = failures[spline].push(fits) - 1;
      if (round >= MAX_TIGHTENINGS) {
        for (const search of inexact) next[search] = { ...fits[search], trial: undefined };
        continue;
      }
      const fraction = Math.max(TIGHTEST_STEP, (GENTLEST_STEP / excess) ** (1 + round / 2) || 0);
      // The direction that gives up most error for the fewest control points has to give.
      const giver = best(inexact, (search) => {
        const fit = fits[search];
        sequences[search][chosen[search] + 1] ??= tightened(fit, fit.trial as Trial, fraction);
        const tighter = sequences[search][chosen[search] + 1];
        return (errorOf(fit) - errorOf(tighter)) / Math.max(sizeOf(tighter) / sizeOf(fit) - 1, NO_GROWTH);
      });
      next[giver] = sequences[giver][++chosen[giver]];
    }
    changed = next.some((fit, search) => fit !== fits[search]);
    fits = next;
  }
  const lighter = splines.length === 1 ? untried(sequences, failures[0], countOf(fits)) : [];
  return lighter.slice(0, RETRIES).find((set) => judge(0, set) <= 1) ?? fits;
}

function fitWithin(search: Search, goal: number): Fit {
  const trial = lightestTrial(search.sampled, goal, search.choice);
  return { ...search, trial: trial && basisSize(trial.spline) <= search.largest ? trial : undefined };
}

/** The same knots may do better if asked to; if not, the search starts again. */
function tightened(fit: Fit, { spline, weights, worst }: Trial, fraction: number): Fit {
  const goal = fraction * worst;
  const same = refitMinimax(fit.sampled, spline, weights, goal);
  return same && same.worst <= goal ? { ...fit, trial: same } : fitWithin(fit, goal);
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
