import { basisSize, distinctKnots } from '../../../nurbs/basis.js';
import { distanceBound } from '../../../nurbs/bound.js';
import { clampKnots } from '../../../nurbs/exact-edits.js';
import { type Bounded, basesOf, controlPointCount, directionsOf, type Nurbs } from '../../../nurbs/nurbs.js';
import { BOUND_SLACK } from '../../../nurbs/reduce.js';
import { alongNurbs, basisAlong } from '../../../nurbs/spline.js';
import { divideTolerance, type Fit, type Verdict } from './divide-tolerance.js';
import type { Tolerances } from './error-metric.js';
import { exactWithin, keepFlatBorders, withoutRedundancy } from './exact.js';
import { isConicAlong, sampleSections } from './sampled-sections.js';
import type { DegreeChoice } from './search.js';
import { refit } from './trial.js';
import { turnMeasure } from './turning.js';

export interface Allowance extends Pick<Tolerances, 'tolerance' | 'angle'>, DegreeChoice {
  /** The most that may pass for rounding, where the tolerance is smaller still. */
  readonly rounding: number;
}

/** What a spline's neighbours ask of it. */
export interface Surroundings<Shape> extends Pick<Tolerances, 'room'> {
  readonly accepts?: (candidate: Shape) => boolean;
}

/** Weights are dropped if that alone takes no more than this fraction of the tolerance. */
const WEIGHTS_FRACTION = 0.25;

/**
 * The lightest spline found within the allowance, or the original itself. Samples guide the search, but a candidate is
 * taken only if its proven bound against the original is within the tolerance.
 */
export function lighten<Shape extends Nurbs>(
  original: Shape,
  allowance: Allowance,
  { room, accepts = () => true }: Surroundings<Shape> = {},
): Bounded<Shape> {
  const { tolerance, angle } = allowance;
  const slack = Math.min(exactWithin(original, tolerance), Math.max(tolerance, allowance.rounding));
  const exact = withoutRedundancy(original, slack, allowance.keepDegree ?? false);
  const fallback = (): Bounded<Shape> =>
    exact.result === original || tolerance <= slack || accepts(exact.result) ? exact : { result: original, bound: 0 };
  if (tolerance <= slack || angle === 0 || isDiscontinuous(exact.result)) return fallback();

  const clamped = clampKnots(exact.result);
  const free = directionsOf(clamped).filter((direction) => !isConicAlong(clamped, direction));
  const source = free.length === directionsOf(clamped).length ? withoutNeedlessWeights(clamped, tolerance) : clamped;
  const directions = free.flatMap((direction) => {
    const basis = basisAlong(source, direction);
    // Measuring the room costs more than judging the one or two candidates that a single span has.
    const tolerances = { tolerance, angle, room: basisSize(basis) > basis.degree + 1 ? room : undefined };
    return basisSize(basis) > 2 ? [{ direction, sampled: sampleSections(source, direction, tolerances) }] : [];
  });
  let turnOf: ((candidate: Nurbs) => number) | undefined;
  const judge = (fits: readonly Fit[]): Verdict<Bounded<Shape>> => {
    const candidate = assemble(source, fits);
    if (candidate === clamped) return { passed: fallback() };
    if (!candidate || controlPointCount(candidate) > controlPointCount(exact.result)) return { excess: Infinity };
    const result = keepFlatBorders(original, candidate);
    turnOf ??= turnMeasure(clamped, angle);
    const turn = turnOf(result);
    if (!(turn <= 1)) return { excess: turn || Infinity };
    const bound = distanceBound(original, result, BOUND_SLACK * tolerance);
    if (!(bound <= tolerance)) return { excess: bound / tolerance || Infinity };
    return accepts(result) ? { passed: { result, bound } } : { excess: Infinity };
  };
  return divideTolerance(directions, allowance, judge) ?? fallback();
}

/** Whether an interior knot has a multiplicity above the degree, so that the spline may be discontinuous. */
const isDiscontinuous = (nurbs: Nurbs): boolean =>
  basesOf(nurbs).some((basis) =>
    distinctKnots(basis)
      .slice(1, -1)
      .some(({ multiplicity }) => multiplicity > basis.degree),
  );

function withoutNeedlessWeights<Shape extends Nurbs>(nurbs: Shape, tolerance: number): Shape {
  if (!nurbs.weights) return nurbs;
  const bare = { ...nurbs, weights: undefined };
  const allowed = WEIGHTS_FRACTION * tolerance;
  return distanceBound(nurbs, bare, allowed / 2) <= allowed ? bare : nurbs;
}

/** The source with each fit made to it in turn. Nothing if one of them cannot be made. */
function assemble<Shape extends Nurbs>(source: Shape, fits: readonly Fit[]): Shape | undefined {
  let shape = source;
  let failed = false;
  for (const { direction, sampled, trial } of fits) {
    if (!trial) continue;
    shape = alongNurbs(shape, direction, (spline) => {
      const fitted = refit(sampled, trial, spline);
      failed ||= !fitted;
      return fitted ?? spline;
    });
  }
  return failed ? undefined : shape;
}
