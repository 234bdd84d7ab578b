// The search for a lighter spline. What is redundant goes first (exact.ts). Each direction is then sampled in sections
// (sampled-sections.ts), with what the neighbours ask of it (constraints.ts), and searched for the smallest basis that
// fits them (search.ts). Samples only guide: a candidate is taken if its proven bound is within the tolerance.
import { sum } from '../../../math/series.js';
import { norm, subtract } from '../../../math/vector.js';
import { once } from '../../../model/rebuild.js';
import { type Basis, basisSize, distinctKnots } from '../../../nurbs/basis.js';
import { distanceBound } from '../../../nurbs/bound.js';
import { clampKnots } from '../../../nurbs/exact-edits.js';
import {
  type Bounded,
  basesOf,
  controlPointCount,
  type Direction,
  directionsOf,
  isSurface,
  type Nurbs,
} from '../../../nurbs/nurbs.js';
import { BOUND_SLACK } from '../../../nurbs/reduce.js';
import { alongNurbs, basisAlong, pointSize } from '../../../nurbs/spline.js';
import { type Constraint, clearance, limitedPart, pointFor, type Track } from './constraints.js';
import { divideTolerance, type Fit, type Search } from './divide-tolerance.js';
import type { Tolerances } from './error-metric.js';
import { exactWithin, keepFlatBorders, withoutRedundancy } from './exact.js';
import { isConicAlong } from './sampled-sections.js';
import type { DegreeChoice } from './search.js';
import { type AlignedLane, alignLanes, type Lane, sampleStrip } from './strip.js';
import { refit } from './trial.js';
import { turnMeasure } from './turning.js';

export interface Allowance extends Tolerances, DegreeChoice {
  /** The most that may pass for rounding, where the tolerance is smaller still. */
  readonly rounding: number;
}

export interface Member {
  readonly spline: Nurbs;
  /** What to lighten, if the spline has already been moved. Its bound is still taken from the spline. */
  readonly start?: Nurbs;
}

/** What the neighbours ask of each member. Each function is called only if its result is needed. */
export interface Surroundings {
  /** These guide the search. */
  readonly tracks?: (member: number) => readonly Track[];
  /** This decides: with each member as `now` gives it, this one is taken only if its excess is at most 1. */
  readonly excess?: (member: number, now: (member: number) => Nurbs) => number;
}

/** The lightest spline found within the allowance, or else the original itself. */
export function lighten<Shape extends Nurbs>(
  spline: Shape,
  allowance: Allowance,
  surroundings: Surroundings = {},
): Bounded<Shape> {
  return lightenTogether([{ spline }], [], allowance, surroundings)[0] as Bounded<Shape>;
}

/** A constraint that leaves this fraction of the tolerance is no help to the search. */
const AMPLE = 0.95;

/** Each member as light as was found, or as it came. The lanes of each of the `strips` are fitted as one. */
export function lightenTogether(
  members: readonly Member[],
  strips: readonly (readonly Lane[])[],
  allowance: Allowance,
  { tracks = () => [], excess = () => 0 }: Surroundings,
): Bounded<Nurbs>[] {
  const tracksOf = once((member: number) =>
    tracks(member).filter((track) => track.some((each) => clearance(each) < AMPLE * allowance.tolerance)),
  );
  const starts = members.map((member, i) =>
    prepare(member, allowance, members.length === 1 ? () => tracksOf(i) : undefined),
  );
  const sources = starts.map(({ source }) => source);
  const originals = members.map(({ spline }) => spline);
  const lanes = searchedStrips(starts, strips).map((strip) => alignLanes(strip, originals, sources));
  const own = members.map((): OwnLane[] => []);
  for (const [search, strip] of lanes.entries()) for (const lane of strip) own[lane.member].push({ ...lane, search });
  const candidates = starts.map((start, member) => candidatesOf(start, own[member]));
  const excessOf = (member: number, fits: readonly Fit[]): number =>
    excess(member, (each) => candidates[each](fits)?.shape ?? starts[each].exact.result);
  const judge = (member: number, fits: readonly Fit[]): number => {
    const candidate = candidates[member](fits);
    if (!candidate) return Infinity;
    if (candidate.shape === starts[member].exact.result) return 0;
    const proof = candidate.proof();
    return proof.excess <= 1 ? excessOf(member, fits) : proof.excess;
  };
  const searches = lanes.map((strip) => searchOf(strip, sources, allowance, tracksOf));
  const fits = divideTolerance(
    searches,
    own.map((each) => each.map(({ search }) => search)),
    judge,
  );
  return starts.map(({ given, exact, isExactOnly }, member) => {
    const candidate = candidates[member](fits);
    if (candidate && candidate.shape !== exact.result && judge(member, fits) <= 1)
      return { result: candidate.shape, bound: candidate.proof().bound };
    const now = (each: number): Nurbs =>
      each === member ? exact.result : (candidates[each](fits)?.shape ?? starts[each].exact.result);
    return exact.result === given || isExactOnly || excess(member, now) <= 1 ? exact : { result: given, bound: 0 };
  });
}

/** A member made ready for the search. */
interface Start {
  readonly given: Nurbs;
  /** Without what is redundant. */
  readonly exact: Bounded<Nurbs>;
  readonly isExactOnly: boolean;
  /** What is fitted: clamped, and perhaps without its weights. */
  readonly source: Nurbs;
  readonly lostWeights: boolean;
  /** The directions that may be fitted. */
  readonly free: readonly Direction[];
  readonly original: Nurbs;
  readonly prove: (candidate: Nurbs) => Proof;
}

/** Weights stay unless `tracks` is given, since dropping them would move a border that others share. */
function prepare({ spline, start }: Member, allowance: Allowance, tracks?: () => readonly Track[]): Start {
  const { tolerance, angle } = allowance;
  const slack = exactSlack(spline, allowance);
  const exact = start ? { result: start, bound: 0 } : withoutRedundancy(spline, slack, allowance.keepDegree ?? false);
  const isExactOnly = tolerance <= slack;
  const isFixed = isExactOnly || angle === 0 || isDiscontinuous(exact.result);
  const clamped = isFixed ? exact.result : clampKnots(exact.result);
  const nonConic = isFixed ? [] : directionsOf(clamped).filter((direction) => !isConicAlong(clamped, direction));
  const mayLoseWeights = tracks && nonConic.length === directionsOf(clamped).length;
  const source = mayLoseWeights ? withoutNeedlessWeights(clamped, tolerance, tracks) : clamped;
  return {
    given: start ?? spline,
    exact,
    isExactOnly,
    source,
    lostWeights: source !== clamped,
    free: nonConic,
    original: spline,
    prove: prover(spline, allowance, start ? undefined : clamped),
  };
}

/** How far a change of this spline may go and still count as exact. */
export const exactSlack = (spline: Nurbs, { tolerance, rounding }: Allowance): number =>
  Math.min(exactWithin(spline, tolerance), Math.max(tolerance, rounding));

/** How a candidate stands against the tolerance and the angle. `bound` is known only if `excess` is at most 1. */
export interface Proof {
  readonly excess: number;
  readonly bound: number;
}

/** Judges splines that replace `original`. Turns are sampled at the knots of `clamped`, which has the same shape. */
export function prover(
  original: Nurbs,
  { tolerance, angle }: Tolerances,
  clamped?: Nurbs,
): (candidate: Nurbs) => Proof {
  let turnOf: ((candidate: Nurbs) => number) | undefined;
  return (candidate) => {
    turnOf ??= turnMeasure(clamped ?? clampKnots(original), angle);
    const turn = turnOf(candidate);
    if (!(turn <= 1)) return { excess: turn || Infinity, bound: Infinity };
    const bound = distanceBound(original, candidate, BOUND_SLACK * tolerance);
    return { excess: bound <= tolerance ? 0 : bound / tolerance || Infinity, bound };
  };
}

/** Whether an interior knot has a multiplicity above the degree, so that the spline may be discontinuous. */
const isDiscontinuous = (nurbs: Nurbs): boolean =>
  basesOf(nurbs).some((basis) =>
    distinctKnots(basis)
      .slice(1, -1)
      .some(({ multiplicity }) => multiplicity > basis.degree),
  );

/** Weights are dropped if that alone takes no more than this fraction of the tolerance, and of each constraint. */
const WEIGHTS_FRACTION = 0.25;

function withoutNeedlessWeights(nurbs: Nurbs, tolerance: number, tracks: () => readonly Track[]): Nurbs {
  if (!nurbs.weights) return nurbs;
  const bare = { ...nurbs, weights: undefined };
  const allowed = WEIGHTS_FRACTION * tolerance;
  const suits = (constraint: Constraint): boolean =>
    norm(limitedPart(constraint, subtract(pointFor(bare, constraint), pointFor(nurbs, constraint)))) <=
    WEIGHTS_FRACTION * constraint.radius;
  return distanceBound(nurbs, bare, allowed / 2) <= allowed && tracks().every((track) => track.every(suits))
    ? bare
    : nurbs;
}

/** The strips that can be fitted, and one of a single lane for each direction that is in none. */
function searchedStrips(starts: readonly Start[], strips: readonly (readonly Lane[])[]): (readonly Lane[])[] {
  const shared = new Set(strips.flat().map(({ member, direction }) => `${member}${direction}`));
  const singles = starts.flatMap(({ free }, member) =>
    free.flatMap((direction) =>
      shared.has(`${member}${direction}`) ? [] : [[{ member, direction, reversed: false }]],
    ),
  );
  const sourceOf = ({ member }: Lane): Nurbs => starts[member].source;
  return [...strips, ...singles].filter(
    (strip) =>
      strip.every(
        (lane) =>
          starts[lane.member].free.includes(lane.direction) &&
          pointSize(sourceOf(lane)) === pointSize(sourceOf(strip[0])),
      ) && strip.some((lane) => basisSize(basisAlong(sourceOf(lane), lane.direction)) > 2),
  );
}

const hasKnots = (basis: Basis): boolean => basisSize(basis) > basis.degree + 1;

function searchOf(
  lanes: readonly AlignedLane[],
  sources: readonly Nurbs[],
  allowance: Allowance,
  tracksOf: (member: number) => readonly Track[],
): Search {
  const bases = lanes.map(({ member, direction }) => basisAlong(sources[member], direction));
  const counts = lanes.map(({ member }) => controlPointCount(sources[member]));
  const rows = sum(counts.map((count, i) => count / basisSize(bases[i])));
  // Working out the constraints costs more than judging the one or two candidates that a single span has.
  const sampled = sampleStrip(lanes, sources, allowance, bases.some(hasKnots) ? tracksOf : () => []);
  return { sampled, choice: allowance, largest: Math.floor((sum(counts) - 1) / rows) };
}

/** A lane, and the number of the search that it is part of. */
type OwnLane = AlignedLane & { readonly search: number };

interface Candidate {
  readonly shape: Nurbs;
  readonly proof: () => Proof;
}

/** For any fits, what they make of this member, worked out once. Nothing if one of them cannot be made. */
function candidatesOf(start: Start, lanes: readonly OwnLane[]): (fits: readonly Fit[]) => Candidate | undefined {
  const known: { readonly fits: readonly Fit[]; readonly candidate: Candidate | undefined }[] = [];
  return (fits) => {
    const found = known.find((each) => lanes.every(({ search }) => each.fits[search].trial === fits[search].trial));
    if (found) return found.candidate;
    const fitted = assemble(start.source, lanes, fits);
    const shape =
      fitted === start.source && !start.lostWeights
        ? start.exact.result
        : fitted && keepFlatBorders(start.original, fitted);
    let proof: Proof | undefined;
    const candidate = shape && {
      shape,
      proof: (): Proof => {
        proof ??= start.prove(shape);
        return proof;
      },
    };
    known.push({ fits, candidate });
    return candidate;
  };
}

/** The source with each fit made to it in turn. */
function assemble(source: Nurbs, lanes: readonly OwnLane[], fits: readonly Fit[]): Nurbs | undefined {
  let shape = source;
  let failed = false;
  for (const { search, direction, toStrip, fromStrip } of lanes) {
    const { sampled, trial } = fits[search];
    if (!trial) continue;
    shape = alongNurbs(shape, direction, (spline) => {
      const fitted = isSurface(source) ? refit(sampled, trial, toStrip(spline)) : trial.spline;
      failed ||= !fitted;
      return fitted ? fromStrip(fitted) : spline;
    });
  }
  return failed ? undefined : shape;
}
