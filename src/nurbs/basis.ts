import { badArgument, LoftsmanError } from '../error.js';
import type { Interval } from '../math/interval.js';
import { along } from '../math/interval.js';
import { sum } from '../math/series.js';

/** The B-splines of one degree over one knot vector. Each knot is repeated by its multiplicity. */
export interface Basis {
  readonly degree: number;
  readonly knots: Float64Array;
}

/** A distinct knot value. */
export interface Knot {
  readonly value: number;
  readonly multiplicity: number;
}

/** A checked basis. The knots may be clamped or not. */
export function basis(degree: number, knots: ArrayLike<number>): Basis {
  if (!Number.isInteger(degree) || degree < 1) throw invalidSpline(`degree ${degree} is not a whole number from 1 up`);
  if (knots.length < 2 * degree + 2) {
    throw invalidSpline(`${knots.length} knots where degree ${degree} needs at least ${2 * degree + 2}`);
  }
  for (let i = 0; i < knots.length; i++) {
    if (!Number.isFinite(knots[i])) throw invalidSpline(`knot ${i + 1} is ${knots[i]}`);
    if (i > 0 && knots[i] < knots[i - 1]) throw invalidSpline(`knots fall from ${knots[i - 1]} to ${knots[i]}`);
  }
  if (knots[degree] === knots[knots.length - degree - 1]) throw invalidSpline('the knots leave no parameter range');
  return { degree, knots: asDoubles(knots) };
}

export const invalidSpline = (reason: string): LoftsmanError => new LoftsmanError('invalid-spline', reason);

export const asDoubles = (values: ArrayLike<number>): Float64Array =>
  values instanceof Float64Array ? values : Float64Array.from(values);

/** The clamped basis over ascending `breaks`, with `multiplicity` at each interior one. */
export function clampedBasis(degree: number, breaks: readonly number[], multiplicity = 1): Basis {
  const last = breaks.length - 1;
  return basisOfKnots(
    degree,
    breaks.map((value, i) => ({ value, multiplicity: i === 0 || i === last ? degree + 1 : multiplicity })),
  );
}

export function basisOfKnots(degree: number, distinct: readonly Knot[]): Basis {
  const knots: number[] = [];
  for (const { value, multiplicity } of distinct) for (let i = 0; i < multiplicity; i++) knots.push(value);
  return basis(degree, knots);
}

/** The number of B-splines, and so of control points. */
export const basisSize = ({ degree, knots }: Basis): number => knots.length - degree - 1;

export const domain = ({ degree, knots }: Basis): Interval => [knots[degree], knots[knots.length - degree - 1]];

export function checkInside(of: Basis, values: readonly number[]): void {
  const [low, high] = domain(of);
  for (let i = 0; i < values.length; i++) {
    if (low <= values[i] && values[i] <= high) continue;
    throw badArgument(`parameter ${values[i]} is outside the spline's range, ${low} to ${high}`);
  }
}

/** Whether exactly `degree + 1` knots stand at each end, so that the spline meets its end control points. */
export function isClamped({ degree, knots }: Basis): boolean {
  const size = knots.length - degree - 1;
  const ends = knots[0] === knots[degree] && knots[size] === knots[size + degree];
  return ends && knots[degree] < knots[degree + 1] && knots[size - 1] < knots[size];
}

export function distinctKnots({ knots }: Basis): Knot[] {
  const distinct: Knot[] = [];
  for (let i = 0, first = 0; i < knots.length; i++) {
    if (knots[i + 1] === knots[i]) continue;
    distinct.push({ value: knots[i], multiplicity: i + 1 - first });
    first = i + 1;
  }
  return distinct;
}

/** The ends of `range` and the distinct knots between them. */
export function breakpoints(of: Basis, range: Interval = domain(of)): number[] {
  const breaks = [range[0]];
  for (let i = findSpan(of, range[0]); i < of.knots.length && of.knots[i] < range[1]; i++) {
    if (of.knots[i] > breaks[breaks.length - 1]) breaks.push(of.knots[i]);
  }
  breaks.push(range[1]);
  return breaks;
}

/** For each control point, the mean of its `degree` knots: near the peak of its B-spline. */
export function grevilleAbscissae(of: Basis): Float64Array {
  return new Float64Array(basisSize(of)).map((_, i) => {
    const first = of.knots[i + 1];
    let beyond = 0;
    for (let k = 2; k <= of.degree; k++) beyond += of.knots[i + k] - first;
    return first + beyond / of.degree;
  });
}

/**
 * The `i` with `knots[i] ≤ t < knots[i + 1]`. At and past the ends, the outermost span of the domain that has a width.
 */
export function findSpan({ degree, knots }: Basis, t: number): number {
  let span = degree;
  for (let end = knots.length - degree - 1; end - span > 1; ) {
    const middle = (span + end) >> 1;
    if (knots[middle] <= t) span = middle;
    else end = middle;
  }
  // Only at an end of the domain can that span be empty.
  while (knots[span] === knots[span + 1]) span += knots[span] <= t ? -1 : 1;
  return span;
}

/**
 * `count` knots between the first and last of `breaks` that leave an equal load in every span. `loads` has one entry
 * for each gap between the breaks, and is spread evenly over it. This is de Boor's equidistribution.
 */
export function spreadKnots(breaks: readonly number[], loads: readonly number[], count: number): number[] {
  const total = sum(loads);
  const knots: number[] = [];
  for (let k = 1, gap = 0, passed = 0; k <= count; k++) {
    const wanted = (k * total) / (count + 1);
    while (passed + loads[gap] < wanted) passed += loads[gap++];
    knots.push(along([breaks[gap], breaks[gap + 1]], (wanted - passed) / loads[gap]));
  }
  return knots;
}
