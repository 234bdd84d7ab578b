import { along } from '../../math/interval.js';
import { approximateFunction, approximateSurfaceFunction } from '../../nurbs/approximate-function.js';
import {
  type Basis,
  basisOfKnots,
  basisSize,
  breakpoints,
  clampedBasis,
  distinctKnots,
  domain,
} from '../../nurbs/basis.js';
import { distanceBound } from '../../nurbs/bound.js';
import { nurbsCurvePoint, nurbsSurfacePoint } from '../../nurbs/evaluate.js';
import { clampKnots, elevateDegree } from '../../nurbs/exact-edits.js';
import { projectSpline } from '../../nurbs/least-squares.js';
import {
  type Bounded,
  basesOf,
  type Direction,
  directionsOf,
  isSurface,
  type Nurbs,
  sizeOf,
} from '../../nurbs/nurbs.js';
import { removeKnots } from '../../nurbs/reduce.js';
import { alongNurbs, basisAlong } from '../../nurbs/spline.js';
import { basisMeets, type Limits, meetsLimits, smoothnessOf, spanCount } from './limits.js';

/** The fraction of its tolerance that a bound may waste. */
const SLACK = 0.02;
/** Samples can miss the worst error; then they are held to less. */
const SAMPLED_FRACTIONS = [1, 1 / 3, 1 / 10];
/** A spline with few spans is fitted to a copy this close, by the spline's size, whatever the tolerance. */
const CLOSE_COPY = 1e-5;
/** A fit is at least cubic, where the limits allow: below that it needs many times the spans. */
const LEAST_DEGREE = 3;
/** With the spans limited and the degree free, it is raised to this, which all receiving systems take. */
const HIGH_DEGREE = 7;

/**
 * A spline that meets the limits and has the same ends and parameters, with the proven distance to it. That is within
 * `tolerance` if the limits allow; if not, it is a tolerance that would do.
 */
export function restrictSpline<Shape extends Nurbs>(given: Shape, limits: Limits, tolerance: number): Bounded<Shape> {
  if (meetsLimits(given, limits)) return { result: given, bound: 0 };
  const nurbs = clampKnots(given);
  const loose = { ...limits, degrees: undefined };
  // A fit has kinks wherever its knots allow them.
  const fitted: Limits = limits.continuity === 'g1' ? { ...limits, continuity: 'c1' } : limits;
  const measured = (result: Shape): Bounded<Shape> => ({
    result,
    bound: distanceBound(nurbs, result, SLACK * tolerance),
  });
  const attempts: (() => Bounded<Shape>)[] = [
    () => ({ result: nurbs, bound: 0 }),
    () => measured({ ...nurbs, weights: undefined }),
    () => removeKnots(nurbs, tolerance),
    ...SAMPLED_FRACTIONS.map((fraction) => () => measured(approximation(nurbs, fitted, fraction * tolerance))),
  ];
  let best: Bounded<Shape> | undefined;
  for (const attempt of attempts) {
    const candidate = attempt();
    if (meetsLimits(candidate.result, loose) && (!best || candidate.bound < best.bound)) best = candidate;
    if (best && best.bound <= tolerance) break;
  }
  if (!best || (best.bound > tolerance && limits.maxSpans)) {
    const coarse = measured(withFewSpans(nurbs, fitted));
    if (!best || coarse.bound < best.bound) best = coarse;
  }
  return { ...best, result: withAllowedDegrees(best.result, limits) };
}

function withAllowedDegrees<Shape extends Nurbs>(nurbs: Shape, { degrees }: Limits): Shape {
  return directionsOf(nurbs).reduce((raised, direction) => {
    const degree = degrees?.find((allowed) => allowed >= basisAlong(raised, direction).degree);
    return degree ? elevateDegree(raised, degree, direction) : raised;
  }, nurbs);
}

/** A polynomial spline within `tolerance` of this one, at samples. */
function approximation<Shape extends Nurbs>(nurbs: Shape, limits: Limits, tolerance: number): Shape {
  const [u, v] = directionsOf(nurbs).map((direction) => startingBasis(nurbs, direction, limits));
  const { result } = isSurface(nurbs)
    ? approximateSurfaceFunction((s, t) => nurbsSurfacePoint(nurbs, s, t), { u, v }, tolerance)
    : approximateFunction((t) => nurbsCurvePoint(nurbs, t), u, tolerance);
  return result as Shape;
}

/**
 * The spline's own basis where that does; else one that breaks where it does, as smoothly as both it and the limits
 * ask.
 */
function startingBasis(nurbs: Nurbs, direction: Direction, limits: Limits): Basis {
  const own = basisAlong(nurbs, direction);
  if (basisMeets(own, { ...limits, maxSpans: undefined }) && !weightsVary(nurbs, direction)) return own;
  const degree = Math.min(limits.maxDegree ?? Infinity, Math.max(own.degree, LEAST_DEGREE));
  const knots = distinctKnots(own).map(({ value, multiplicity }, i, all) => {
    if (i === 0 || i === all.length - 1) return { value, multiplicity: degree + 1 };
    return { value, multiplicity: Math.max(1, degree - Math.max(own.degree - multiplicity, smoothnessOf(limits))) };
  });
  return basisOfKnots(degree, knots);
}

function weightsVary(nurbs: Nurbs, direction: Direction): boolean {
  const { weights } = nurbs;
  if (!weights || !isSurface(nurbs)) return weights !== undefined;
  const columns = basisSize(nurbs.v);
  return weights.some((weight, i) => weight !== weights[direction === 'u' ? i % columns : i - (i % columns)]);
}

/** The least-squares spline with the most spans allowed, spread as the knots of a close copy are. */
function withFewSpans<Shape extends Nurbs>(nurbs: Shape, limits: Limits): Shape {
  const highest = Math.max(HIGH_DEGREE, ...basesOf(nurbs).map(({ degree }) => degree));
  const degree = Math.min(limits.maxDegree ?? Infinity, highest);
  // Across a knot, a spline is differentiable one time less than its degree.
  const spans = degree > smoothnessOf(limits) ? (limits.maxSpans ?? Infinity) : 1;
  const copy = nurbs.weights ? approximation(nurbs, {}, CLOSE_COPY * sizeOf(nurbs)) : nurbs;
  return directionsOf(copy).reduce((thinned, direction) => {
    const own = basisAlong(thinned, direction);
    if (basisMeets(own, limits)) return thinned;
    const breaks = breakpoints(own);
    const count = Number.isFinite(spans) ? spans : spanCount(own);
    const spread = Array.from({ length: count + 1 }, (_, i) => {
      const at = (i * (breaks.length - 1)) / count;
      return i === count ? domain(own)[1] : along([breaks[Math.floor(at)], breaks[Math.floor(at) + 1]], at % 1);
    });
    return alongNurbs(thinned, direction, (spline) => projectSpline(spline, clampedBasis(degree, spread)));
  }, copy);
}
