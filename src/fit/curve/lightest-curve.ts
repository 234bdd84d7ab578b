import { evenSelection, indexRange } from '../../math/indices.js';
import { indexAt, indexOfLargest, intervalOf, valueAt } from '../../math/series.js';
import { distanceToChord } from '../../math/triangle.js';
import { ORIGIN } from '../../math/vector.js';
import { splineValue } from '../../nurbs/change-basis.js';
import { type Chain, chord, pointCount } from '../points.js';
import { breaksOf, evenSpace, interiorKnots, type SplineSpace, spaceOf, splineOver } from '../space.js';
import { type Candidate, deviatingSpans, holds, leastSquaresCandidate, probeOf, type Solution } from './candidate.js';
import { type Budget, optimise } from './free-knots.js';
import { feetOfChain, parametersOf, type Targets, targetsOf } from './targets.js';

// The curve with few control points that passes within a tolerance of every point. Knots are added until least squares
// meets it, and then taken out for as long as moving the others makes up for them.

/** Chains up to this long are fitted whole. Of longer ones a selection is, and grows until the rest agree. */
const WHOLE = 1500;
/** A selection is held to this fraction of the tolerance, so that fewer of the rest turn out to miss. */
const SELECTION_MARGIN = 0.97;
/** Past this many control points the tolerance is below the noise, and interpolation is the cheaper answer. */
const MAX_CONTROL_POINTS = 50_000;

/** Undefined if nothing lighter than interpolation will do. */
export function lightestCurve(
  chain: Chain,
  parameters: Float64Array,
  degree: number,
  tolerance: number,
  budget: Budget,
): Solution | undefined {
  const count = pointCount(chain);
  let chosen = count <= WHOLE ? indexRange(0, count - 1) : outline(chain, 2 * tolerance);
  let sites = parameters;
  for (let space: SplineSpace | undefined; ; ) {
    const targets = targetsOf(chain, chosen, chosen.length < count ? SELECTION_MARGIN * tolerance : tolerance);
    const guess = parametersOf(targets, sites);
    const start = leastSquaresCandidate(targets, space ?? simplestSpace(targets, degree), guess);
    const grown = space ? grow(targets, optimise(targets, start, 'allowances', budget)) : grow(targets, start, guess);
    if (!grown) return undefined;
    const candidate = prune(targets, grown, budget);
    sites = feetOfChain(chain, targets, candidate.parameters, parameters);
    const distances = probeOf(candidate).project(chain.points, sites);
    const missed = worstBetween(chosen, distances, tolerance);
    if (missed.length === 0) return candidate.space.size < count ? { ...candidate, parameters: sites } : undefined;
    chosen = Int32Array.from([...chosen, ...missed]).sort();
    space = candidate.space;
  }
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
    const failing = deviatingSpans(targets, candidate);
    for (const [i, miss] of candidate.misses.entries()) {
      if (!(miss <= 1)) failing.add(intervalOf(breaks, closed ? sites[i] - Math.floor(sites[i]) : sites[i]));
    }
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

/** How many single knots are tried in vain before the search ends. */
const LAST_TRIES = 5;

/** Takes out the knots that matter least, many at a time and then fewer. */
function prune(targets: Targets, start: Candidate, budget: Budget): Candidate {
  let candidate = start;
  for (let batch = Infinity, tries = 0; tries < LAST_TRIES && budget.left > 0; ) {
    const { degree, closed, size } = candidate.space;
    const spare = size - simplestSpace(targets, degree).size;
    batch = Math.min(batch, Math.ceil(spare / 4));
    const dropped = new Set(leastNeeded(candidate, batch > 1).slice(tries, tries + batch));
    if (dropped.size === 0) break;
    const knots = interiorKnots(candidate.space).filter((_, i) => !dropped.has(i));
    const linear = leastSquaresCandidate(targets, spaceOf(degree, knots, closed), candidate.parameters);
    const trial = optimise(targets, linear, 'allowances', budget);
    if (holds(targets, trial)) [candidate, tries] = [trial, 0];
    else if (batch > 1) batch >>= 1;
    else tries++;
  }
  return candidate;
}

/** The interior knots, by how far the curve would move without each. With `apart`, no two are neighbours. */
function leastNeeded({ space, controlPoints }: Candidate, apart: boolean): number[] {
  const [spline, breaks] = [splineOver(space, controlPoints), breaksOf(space)];
  const highest = Array.from(breaks.subarray(0, -1), (t) => splineValue(spline, t, space.degree));
  const effects = interiorKnots(space).map((_, i) => {
    const jump = Math.hypot(...highest[i + 1].map((value, axis) => value - highest[i][axis]));
    return jump * (breaks[i + 2] - breaks[i]) ** space.degree;
  });
  const taken = new Set<number>();
  for (const i of [...effects.keys()].sort((a, b) => effects[a] - effects[b])) {
    if (!(apart && (taken.has(i - 1) || taken.has(i + 1)))) taken.add(i);
  }
  return [...taken];
}

/** Evenly spread points, and what more it takes for their polygon to stay within `slack`. Douglas and Peucker, 1973. */
function outline(chain: Chain, slack: number): Int32Array {
  const kept = Array.from(evenSelection(pointCount(chain), WHOLE));
  const stretches = kept.slice(1).map((to, i) => [kept[i], to]);
  for (let stretch = stretches.pop(); stretch; stretch = stretches.pop()) {
    const [from, to] = stretch;
    const way = chord(chain, from, to);
    const offsets = new Float64Array(to - from).map((_, k) =>
      distanceToChord(chord(chain, from, from + k), ORIGIN, way),
    );
    const furthest = from + indexOfLargest(offsets);
    if (!(offsets[furthest - from] > slack)) continue;
    kept.push(furthest);
    stretches.push([from, furthest], [furthest, to]);
  }
  return Int32Array.from(kept).sort();
}

/** Of the points between each two chosen ones, the furthest, if it is beyond the tolerance. */
function worstBetween(chosen: Int32Array, distances: Float64Array, tolerance: number): number[] {
  return Array.from(chosen.subarray(1), (to, i) => {
    const between = distances.subarray(chosen[i] + 1, to);
    const worst = indexOfLargest(between);
    return between[worst] > tolerance ? chosen[i] + 1 + worst : -1;
  }).filter((index) => index >= 0);
}
