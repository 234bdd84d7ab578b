import { type Basis, basisOfKnots, basisSize, distinctKnots, type Knot, spreadKnots } from '../../../nurbs/basis.js';
import { basisOfDegree } from '../../../nurbs/reduce.js';
import { refitMinimax } from './refit-minimax.js';
import { removeKnotBatches } from './remove-knot-batches.js';
import type { SampledSections } from './sampled-sections.js';
import type { Trial } from './trial.js';

export interface DegreeChoice {
  /** Changes no degree. */
  readonly keepDegree?: boolean;
  /** Lets a degree rise as far as this, where that saves control points. */
  readonly raiseDegree?: number;
  /** Only removes and moves knots, so that no spline ends less smooth or with more spans. */
  readonly keepSpans?: boolean;
}

/** Above this degree a fit loses too many digits, and few systems take the result. */
const HIGHEST_DEGREE = 9;
/** Degrees down to the cubic are always tried. Below it, one that gains nothing ends the search. */
const CUBIC = 3;

/** The trial with the fewest coefficients whose errors are at most `goal`, or nothing if none beats the original. */
export function lightestTrial(sampled: SampledSections, goal: number, choice: DegreeChoice): Trial | undefined {
  const { sections, weights } = sampled;
  let best = removeKnotBatches(sampled, { spline: sections, weights }, goal);
  const tryDegree = (degree: number): boolean => {
    for (const start of startsOf(sampled, best?.spline ?? sections, degree)) {
      const trial = refitMinimax(sampled, start, weights, goal);
      if (!trial || trial.worst > goal) continue;
      best = removeKnotBatches(sampled, trial, goal) ?? trial;
      return true;
    }
    return false;
  };
  if (choice.keepSpans) return best;
  if (sections.degree <= HIGHEST_DEGREE) tryDegree(sections.degree);
  if (choice.keepDegree) return best;
  for (let degree = Math.min(sections.degree - 1, HIGHEST_DEGREE); degree >= 1; degree--) {
    if (!tryDegree(degree) && degree <= CUBIC) break;
  }
  for (let degree = sections.degree + 1; degree <= Math.min(choice.raiseDegree ?? 0, HIGHEST_DEGREE); degree++) {
    tryDegree(degree);
  }
  return best;
}

/** Bases of `degree` that are smaller than `from`. A polyline is none of them, unless all its corners were there before. */
function startsOf(sampled: SampledSections, from: Basis, degree: number): Basis[] {
  const starts = [respread(sampled, from, degree), ...(degree < from.degree ? [basisOfDegree(from, degree)] : [])];
  const largest = degree === 1 && sampled.sections.degree > 1 ? sampled.corners.size + 2 : Infinity;
  return starts.filter((start) => basisSize(start) < basisSize(from) && basisSize(start) <= largest);
}

/** A basis of `degree` with one coefficient fewer than `from`: the corners, and simple knots as dense as its knots are. */
function respread({ corners }: SampledSections, from: Basis, degree: number): Basis {
  const [first, ...rest] = distinctKnots(from);
  const pieces: Knot[][] = [[first]];
  for (const knot of rest) {
    pieces[pieces.length - 1].push(knot);
    if (corners.has(knot.value)) pieces.push([knot]);
  }
  const counts = pieces.map((piece) =>
    piece.slice(1, -1).reduce((sum, knot) => sum + knot.multiplicity, from.degree - degree),
  );
  counts[counts.reduce((fullest, count, i) => (count > counts[fullest] ? i : fullest), 0)]--;
  const knots = pieces.flatMap((piece, i) => [
    ...spreadOver(piece, counts[i]).map((value) => ({ value, multiplicity: 1 })),
    { value: piece[piece.length - 1].value, multiplicity: i === pieces.length - 1 ? degree + 1 : degree },
  ]);
  return basisOfKnots(degree, [{ value: first.value, multiplicity: degree + 1 }, ...knots]);
}

/** `count` values between the first and last of `knots`. Each knot's multiplicity is divided between the spans beside it. */
function spreadOver(knots: readonly Knot[], count: number): number[] {
  const pull = (i: number): number => (i === 0 || i === knots.length - 1 ? 1 : knots[i].multiplicity);
  const densities = knots.slice(1).map((_, span) => (pull(span) + pull(span + 1)) / 2);
  return spreadKnots(
    knots.map(({ value }) => value),
    densities,
    count,
  );
}
