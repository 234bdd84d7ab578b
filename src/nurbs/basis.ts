import { LoftsmanError } from '../error.js';
import type { Interval } from '../math/interval.js';

/** The B-splines of one degree over one knot vector. Each knot is listed as often as it counts. */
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

/** The clamped basis over ascending `breaks`, with each interior one counted `multiplicity` times. */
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

/** For each control point, the parameter at which it pulls most: the mean of its knots. */
export function grevilleAbscissae(of: Basis): Float64Array {
  return new Float64Array(basisSize(of)).map((_, i) => {
    const first = of.knots[i + 1];
    let beyond = 0;
    for (let k = 2; k <= of.degree; k++) beyond += of.knots[i + k] - first;
    return first + beyond / of.degree;
  });
}

/** The `i` with `knots[i] ≤ t < knots[i + 1]`. At and past the ends, the outermost span of the domain that has a width. */
export function findSpan({ degree, knots }: Basis, t: number): number {
  let low = degree;
  let high = knots.length - degree - 2;
  while (knots[low] === knots[low + 1]) low++;
  while (knots[high] === knots[high + 1]) high--;
  // Bisection by arithmetic, since a processor cannot foresee which way a branch would go.
  for (let count = high - low + 1; count > 1; ) {
    const half = count >> 1;
    low += half & -Number(knots[low + half] <= t);
    count -= half;
  }
  return low;
}

/**
 * One step of the Cox–de Boor recurrence. `values`, from `at` on, holds the `level` B-splines of degree `level - 1`
 * that live on `span`; each hands itself out to its two neighbours of degree `level`, in shares set by `t`.
 */
export function raiseValues(
  knots: Float64Array,
  span: number,
  level: number,
  t: number,
  values: Float64Array,
  at: number,
): void {
  let handed = 0;
  for (let k = 0; k < level; k++) {
    const low = knots[span - level + 1 + k];
    const share = values[at + k] * ((t - low) / (knots[span + 1 + k] - low));
    values[at + k] = handed + (values[at + k] - share);
    handed = share;
  }
  values[at + level] = handed;
}

/** All three steps for a cubic, at `r`, `s` and `t` in turn. Most splines are cubic, and loops this short are slow. */
export function cubicValues(
  knots: Float64Array,
  span: number,
  r: number,
  s: number,
  t: number,
  values: Float64Array,
  at: number,
): void {
  const low = knots[span];
  const lower = knots[span - 1];
  const lowest = knots[span - 2];
  const high = knots[span + 1];
  const higher = knots[span + 2];
  const line1 = (r - low) / (high - low);
  const line0 = 1 - line1;
  const handed = line0 * ((s - lower) / (high - lower));
  const square0 = line0 - handed;
  const square2 = line1 * ((s - low) / (higher - low));
  const square1 = handed + (line1 - square2);
  const share0 = square0 * ((t - lowest) / (high - lowest));
  const share1 = square1 * ((t - lower) / (higher - lower));
  const share2 = square2 * ((t - low) / (knots[span + 3] - low));
  values[at] = square0 - share0;
  values[at + 1] = share0 + (square1 - share1);
  values[at + 2] = share1 + (square2 - share2);
  values[at + 3] = share2;
}

/** One step, differentiated: slopes of degree `level` from values of the degree below (equation 2.7). */
function raiseSlopes(knots: Float64Array, span: number, level: number, values: Float64Array, at: number): void {
  let handed = 0;
  for (let k = 0; k < level; k++) {
    const share = (values[at + k] * level) / (knots[span + 1 + k] - knots[span - level + 1 + k]);
    values[at + k] = handed - share;
    handed = share;
  }
  values[at + level] = handed;
}

/**
 * Fills `values` with the `degree + 1` B-splines that live on `span` at `t`, followed by a row for each derivative up
 * to `order`. The first of a row belongs to control point `span - degree`. The NURBS Book, §2.2 and §2.3.
 */
export function basisValues({ degree, knots }: Basis, span: number, t: number, values: Float64Array, order = 0): void {
  const size = degree + 1;
  for (let at = size * size; at < (order + 1) * size; at++) values[at] = 0;
  values[0] = 1;
  for (let level = 1; level <= degree; level++) {
    // Derivative k branches off k levels before the last, and takes its remaining steps as slopes.
    const branch = size - level;
    if (branch <= order) {
      for (let k = 0; k < level; k++) values[branch * size + k] = values[k];
      for (let row = branch; row <= order && row <= degree; row++) raiseSlopes(knots, span, level, values, row * size);
    }
    raiseValues(knots, span, level, t, values, 0);
  }
}
