import { badArgument } from '../error.js';
import { best } from '../math/series.js';
import { type Basis, basisOfKnots, basisSize, distinctKnots } from './basis.js';
import { distanceBound, roundingOf } from './bound.js';
import { restrict } from './change-basis.js';
import { projectSpline } from './least-squares.js';
import { type Bounded, controlPointCount, type Direction, type Directions, directionsOf, type Nurbs } from './nurbs.js';
import { alongNurbs, pointSize, type Spline } from './spline.js';
import { hasPositiveWeights, thinKnots, withoutKnotAt } from './thin-knots.js';

/** The fraction of its tolerance that a bound may waste. */
export const BOUND_SLACK = 0.01;
/**
 * With weights the running estimate of the error is no proof, and the removal may have to be repeated with a smaller
 * budget.
 */
const BUDGET_FRACTIONS = [1 - BOUND_SLACK, 1 / 4, 1 / 16];

/**
 * The spline without the knots that can go, one at a time, within `tolerance`; by default, those that change nothing
 * but rounding. This undoes `insertKnots`. If any goes, the result is clamped. `cleanSpline` costs more and removes
 * more. The NURBS Book, §5.4.
 */
export function removeKnots<Shape extends Nurbs>(nurbs: Shape, tolerance = 0): Bounded<Shape> {
  const directions = directionsOf(nurbs);
  const allowed = Math.max(tolerance, exactness(nurbs));
  for (const fraction of BUDGET_FRACTIONS) {
    const budget = (fraction * allowed) / directions.length;
    const thin = (shape: Shape, direction: Direction): Shape =>
      alongNurbs(shape, direction, (spline) =>
        thinned(restrict(spline), pointSize(shape), budget, fraction * exactness(nurbs)),
      );
    const result = directions.reduce(thin, nurbs);
    if (controlPointCount(result) >= controlPointCount(nurbs)) break;
    const bound = distanceBound(nurbs, result, BOUND_SLACK * tolerance);
    if (bound <= allowed) return { result, bound };
  }
  return { result: nurbs, bound: 0 };
}

/**
 * The spline with the multiplicity of the interior knot `value` lower by `times`, however far that moves it. Only the
 * spans near the knot move. The result is clamped. Throws if a weight would turn negative. The NURBS Book, §5.4.
 */
export function removeKnot<Shape extends Nurbs>(
  nurbs: Shape,
  value: number,
  times = 1,
  direction: Direction = 'u',
): Bounded<Shape> {
  const result = alongNurbs(nurbs, direction, (spline) => {
    let thinner = restrict(spline);
    const interior = distinctKnots(thinner).slice(1, -1);
    const knot = interior.find((each) => each.value === value);
    if (!knot) {
      const remedy =
        interior.length > 0
          ? `The nearest is ${best(interior, (each) => -Math.abs(each.value - value)).value}.`
          : undefined;
      throw badArgument(`${value} is no interior knot`, remedy);
    }
    if (!Number.isInteger(times) || times < 1 || times > knot.multiplicity) {
      throw badArgument(
        `knot ${value} cannot be removed ${times} times`,
        `Give a whole number from 1 to ${knot.multiplicity}.`,
      );
    }
    for (let done = 0; done < times; done++) thinner = withoutKnotAt(thinner, thinner.knots.lastIndexOf(value));
    return thinner;
  });
  return { result, bound: distanceBound(nurbs, result) };
}

/** Each halving of the knots magnifies rounding, which hides redundant ones. A fresh fit to the original shows them. */
function thinned(spline: Spline, size: number, budget: number, rounding: number): Spline {
  let result = thinKnots(spline, size, budget);
  for (let before = spline; 2 * basisSize(result) < basisSize(before); ) {
    before = projectSpline(spline, result);
    if (hasPositiveWeights(before.coefficients, size)) result = thinKnots(before, size, rounding / 2);
  }
  return result;
}

/** A bound up to this, about 10⁻¹¹ of the coordinates, means no change: it is the rounding of a long run of edits. */
export const exactness = (nurbs: Nurbs): number => 500 * roundingOf(nurbs);

/**
 * The nearest spline of a lower degree that has the same ends and breakpoints, and is as smooth at each as that degree
 * allows. This undoes `elevateDegree`. Throws if a weight would turn negative. The NURBS Book, §5.6, here by least
 * squares. It may turn the ends by any angle: `reduceDegreeWithin` keeps them, and keeps to a tolerance.
 */
export function reduceDegree<Shape extends Nurbs>(
  nurbs: Shape,
  degree: number,
  direction: Directions = 'u',
): Bounded<Shape> {
  const result = alongNurbs(nurbs, direction, (spline) => {
    if (degree > spline.degree) throw badArgument(`degree ${spline.degree} is below ${degree}`);
    return degree === spline.degree ? spline : projectSpline(spline, basisOfDegree(restrict(spline), degree));
  });
  return { result, bound: result === nurbs ? 0 : distanceBound(nurbs, result) };
}

/** The basis of another degree with the breakpoints of the clamped `of`, and as near to its smoothness as can be. */
export function basisOfDegree(of: Basis, degree: number): Basis {
  const knots = distinctKnots(of).map(({ value, multiplicity }) => ({
    value,
    multiplicity: Math.max(1, multiplicity + degree - of.degree),
  }));
  return basisOfKnots(degree, knots);
}
