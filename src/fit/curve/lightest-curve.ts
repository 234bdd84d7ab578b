import { evenSelection } from '../../math/indices.js';
import { indexAt, indexOfLargest, intervalOf, largest, valueAt } from '../../math/series.js';
import { pointAt } from '../../math/vector.js';
import { spreadKnots } from '../../nurbs/basis.js';
import { inBasis, splineValue } from '../../nurbs/change-basis.js';
import { type Chain, pointCount, simplifyPolygon } from '../points.js';
import { breaksOf, evenSpace, interiorKnots, type SplineSpace, slotOf, spaceOf, splineOver } from '../space.js';
import { bendingOf } from './bending.js';
import {
  type Candidate,
  candidateOf,
  deviatingSpans,
  leastSquaresCandidate,
  probeOf,
  type Solution,
} from './candidate.js';
import { isFair, isFairAt, sampleCurvature } from './curvature-samples.js';
import { type Budget, optimise } from './free-knots.js';
import { feetOfChain, parametersOf, type Targets, targetsOf, withPins } from './targets.js';

// The curve with few control points that passes within a tolerance of every point. Knots are added until least squares
// meets it, and then taken out for as long as moving the others makes up for them. If that curve bends where its points
// do not, it is faired with its curvature held too, which may take some knots back.

/** Chains up to this long are fitted whole. Of longer ones a selection is, and grows until the rest agree. */
const WHOLE = 1500;
/** A selection is held to this fraction of the tolerance, so that fewer of the rest turn out to miss. */
const SELECTION_MARGIN = 0.97;
/** Past this many control points the tolerance is below the noise, and interpolation is the cheaper answer. */
const MAX_CONTROL_POINTS = 50_000;

/** What the search is asked for. */
export interface CurveGoal {
  readonly degree: number;
  readonly tolerance: number;
  /** A curvature below this bends neither way. */
  readonly straight: number;
}

export interface LightCurve extends Solution {
  /** Whether it bends only where its points need it to. */
  readonly fair: boolean;
}

/** Undefined if the tolerance is so far below the noise that only interpolation will do. */
export function lightestCurve(
  chain: Chain,
  parameters: Float64Array,
  goal: CurveGoal,
  budget: Budget,
): LightCurve | undefined {
  const { degree, tolerance } = goal;
  const count = pointCount(chain);
  const bendings = SLACKS.map((slack) => lazily(() => bendingOf(chain, tolerance, slack * tolerance, goal.straight)));
  let chosen = withPins(chain, simplifyPolygon(chain, evenSelection(count, WHOLE), 2 * tolerance));
  let sites = parameters;
  // The search for fewer knots may use up its budget, and must not leave fairing without one.
  const fairingBudget = { left: budget.left };
  for (let space: SplineSpace | undefined; ; ) {
    const targets = targetsOf(chain, chosen, chosen.length < count ? SELECTION_MARGIN * tolerance : tolerance);
    const guess = parametersOf(targets, sites);
    const start = leastSquaresCandidate(targets, space ?? simplestSpace(targets, degree), guess);
    const grown = space ? grow(targets, optimise(targets, start, 'allowances', budget)) : grow(targets, start, guess);
    if (!grown) return undefined;
    const light = prune(targets, respaced(targets, grown, budget), budget);
    let fair = degree === 1 ? light : undefined;
    for (const bending of bendings) fair ??= faired({ ...targets, bending: bending() }, light, fairingBudget);
    const candidate = fair ?? light;
    sites = feetOfChain(chain, targets, candidate.parameters, parameters);
    const missed = worstBetween(chosen, probeOf(candidate).project(chain.points, sites), tolerance);
    if (missed.length === 0) return { ...candidate, parameters: sites, fair: fair !== undefined };
    chosen = Int32Array.from([...chosen, ...missed]).sort();
    space = candidate.space;
  }
}

/**
 * Wiggles of the points up to this fraction of the tolerance are not followed. Where no curve is found that leaves them
 * all out, it may bend wherever the points themselves do.
 */
const SLACKS = [0.5, 0];

function lazily<Value>(make: () => Value): () => Value {
  let made: Value | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

const holds = (targets: Targets, candidate: Candidate): boolean =>
  largest(candidate.misses) <= 1 && deviatingSpans(targets, candidate).size === 0 && isFair(targets, candidate);

/** How many times knots are added for the sake of fairness before it is given up. */
const FAIRING_ROUNDS = 8;

/** A fair curve near `start` that meets the targets too, if one is found.  */
function faired(targets: Targets, start: Candidate, budget: Budget): Candidate | undefined {
  if (isFair(targets, start)) return start;

  for (let round = 0, candidate = start; round <= FAIRING_ROUNDS && budget.left > 0; round++) {
    if (round > 0) candidate = withSpansHalved(targets, candidate, worstSpans(targets, candidate));
    candidate = optimise(targets, candidate, 'allowances', budget);
    if (holds(targets, candidate)) return round > 1 ? prune(targets, candidate, budget) : candidate;
  }
  return undefined;
}

/** The spans to refine: of each group of neighbours that miss, deviate or are unfair, the longest. */
function worstSpans(targets: Targets, candidate: Candidate): number[] {
  const { space } = candidate;
  const failing = failingSpans(targets, candidate, candidate.parameters);
  const lengths = new Float64Array(breaksOf(space).length - 1);
  for (const sample of sampleCurvature(targets, candidate)) {
    lengths[sample.span - space.degree] += sample.spanLength;
    if (!isFairAt(sample)) failing.add(sample.span - space.degree);
  }
  return [...failing].filter((span) =>
    [span - 1, span + 1].every((other) => !failing.has(other) || lengths[other] <= lengths[span]),
  );
}

/** The same curve with a knot more in the middle of each of these spans. */
function withSpansHalved(
  targets: Targets,
  { space, controlPoints, parameters }: Candidate,
  spans: readonly number[],
): Candidate {
  const breaks = breaksOf(space);
  const middles = spans.map((span) => (breaks[span] + breaks[span + 1]) / 2);
  const finer = spaceOf(space.degree, Float64Array.from([...interiorKnots(space), ...middles]).sort(), space.closed);
  const { coefficients } = inBasis(splineOver(space, controlPoints), finer);
  const refined = new Float64Array(3 * finer.size);
  for (let i = 0; i < finer.size; i++) refined.set(pointAt(coefficients, i), 3 * slotOf(finer, i));
  return candidateOf(targets, finer, refined, parameters);
}

/** The spans that deviate between targets, or miss one. `sites` says which span each target is in. */
function failingSpans(targets: Targets, candidate: Candidate, sites: Float64Array): Set<number> {
  const breaks = breaksOf(candidate.space);
  const failing = deviatingSpans(targets, candidate);
  for (const [i, miss] of candidate.misses.entries()) {
    if (!(miss <= 1)) failing.add(intervalOf(breaks, targets.closed ? sites[i] - Math.floor(sites[i]) : sites[i]));
  }
  return failing;
}

/** One Bézier piece, or as few more as closing it or holding two tangents takes. */
function simplestSpace({ closed, ends }: Targets, degree: number): SplineSpace {
  const spans = closed ? Math.max(3, degree + 1) : ends.some(Boolean) ? Math.max(1, 4 - degree) : 1;
  return evenSpace(degree, spans, closed);
}

/**
 * Halves the spans that miss a target or deviate between targets, until none does. The targets keep the parameters
 * `sites`.
 */
function grow(targets: Targets, start: Candidate, sites: Float64Array = start.parameters): Candidate | undefined {
  for (let candidate = start; candidate.space.size <= Math.min(2 * sites.length, MAX_CONTROL_POINTS); ) {
    const { degree, closed } = candidate.space;
    const breaks = breaksOf(candidate.space);
    const failing = failingSpans(targets, candidate, sites);
    if (failing.size === 0) return candidate;
    const middles = [...failing].map((span) => middleOf(breaks[span], breaks[span + 1], sites));
    if (middles.some(Number.isNaN)) return undefined;
    candidate = leastSquaresCandidate(
      targets,
      spaceOf(degree, Float64Array.from([...interiorKnots(candidate.space), ...middles]).sort(), closed),
      sites,
    );
  }
  return undefined;
}

/** A span narrower than this is chasing a jump in the data. */
const NARROWEST_SPAN = 1e-9;

/** Where to cut a span: with as many sites on either side as can be, within its middle half. */
function middleOf(low: number, high: number, sites: Float64Array): number {
  if (high - low < NARROWEST_SPAN) return Number.NaN;
  const median = valueAt(sites, (indexAt(sites, low) + indexAt(sites, high)) / 2);
  return Math.max((3 * low + high) / 4, Math.min(median, (low + 3 * high) / 4));
}

/** From this many control points on, moving knots one span at a time is too slow a way to even them out. */
const LONG = 100;

/** For a long curve: the fewest knots, by bisection, that hold when they are spread to share the error evenly. */
function respaced(targets: Targets, start: Candidate, budget: Budget): Candidate {
  const { degree, closed, size } = start.space;
  if (size < LONG) return start;
  let candidate = start;
  for (
    let [failed, held] = [size >> 2, interiorKnots(start.space).length];
    held - failed > CLOSE_ENOUGH * held && budget.left > 0;
  ) {
    const count = (failed + held) >> 1;
    const needs = knotEffects(candidate).map((effect) => effect ** (1 / (degree + 1)));
    const loads = [needs[0], ...needs].map((need, span) => need + (needs[span] ?? need));
    const knots = spreadKnots([...breaksOf(candidate.space)], loads, count);
    const linear = leastSquaresCandidate(targets, spaceOf(degree, knots, closed), candidate.parameters);
    const trial = optimise(targets, linear, 'allowances', budget, LONG_ROUNDS.respacing);
    if (holds(targets, trial)) [candidate, held] = [trial, count];
    else failed = count;
  }
  return candidate;
}

/** Knots that are well spread need so few steps to show whether they are enough. */
const LONG_ROUNDS = { respacing: 3, pruning: 8 };

/** How many single knots are tried in vain before the search ends. */
const LAST_TRIES = 5;

/** It ends too when not even this fraction of the knots can go together. */
const CLOSE_ENOUGH = 0.04;

/** Takes out the knots that matter least, many at a time and then fewer. */
function prune(targets: Targets, start: Candidate, budget: Budget): Candidate {
  let candidate = start;
  for (let batch = Infinity, tries = 0; tries < LAST_TRIES && budget.left > 0; ) {
    const { degree, closed, size } = candidate.space;
    const spare = size - simplestSpace(targets, degree).size;
    batch = Math.min(batch, Math.ceil(spare / (size < LONG ? 4 : 16)));
    const dropped = new Set(leastNeeded(candidate, batch > 1).slice(tries, tries + batch));
    if (dropped.size === 0) break;
    const knots = interiorKnots(candidate.space).filter((_, i) => !dropped.has(i));
    const linear = leastSquaresCandidate(targets, spaceOf(degree, knots, closed), candidate.parameters);
    const trial = optimise(targets, linear, 'allowances', budget, size < LONG ? undefined : LONG_ROUNDS.pruning);
    if (holds(targets, trial)) [candidate, tries] = [trial, 0];
    else if (batch > 1 && batch <= CLOSE_ENOUGH * size) break;
    else if (batch > 1) batch >>= 1;
    else tries++;
  }
  return candidate;
}

/** Roughly how far the curve would move without each interior knot. */
function knotEffects({ space, controlPoints }: Candidate): Float64Array {
  const [spline, breaks] = [splineOver(space, controlPoints), breaksOf(space)];
  const highest = Array.from(breaks.subarray(0, -1), (t) => splineValue(spline, t, space.degree));
  return interiorKnots(space).map((_, i) => {
    const jump = Math.hypot(...highest[i + 1].map((value, axis) => value - highest[i][axis]));
    return jump * (breaks[i + 2] - breaks[i]) ** space.degree;
  });
}

/** The interior knots, from the least effect up. With `apart`, no two are neighbours. */
function leastNeeded(candidate: Candidate, apart: boolean): number[] {
  const effects = knotEffects(candidate);
  const taken = new Set<number>();
  for (const i of [...effects.keys()].sort((a, b) => effects[a] - effects[b])) {
    if (!(apart && (taken.has(i - 1) || taken.has(i + 1)))) taken.add(i);
  }
  return [...taken];
}

/** Of the points between each two chosen ones, the furthest, if it is beyond the tolerance. */
function worstBetween(chosen: Int32Array, distances: Float64Array, tolerance: number): number[] {
  return Array.from(chosen.subarray(1), (to, i) => {
    const between = distances.subarray(chosen[i] + 1, to);
    const worst = indexOfLargest(between);
    return between[worst] > tolerance ? chosen[i] + 1 + worst : -1;
  }).filter((index) => index >= 0);
}
