import { badArgument } from '../error.js';
import { type Basis, basis, checkInside, findSpan } from './basis.js';
import type { BasisInput } from './nurbs.js';

/**
 * One step of the Cox–de Boor recurrence. `values`, from `at` on, holds the `level` B-splines of degree `level - 1`
 * that live on `span`; each contributes to two B-splines of degree `level`, in a ratio set by `t`.
 */
export function raiseValues(
  knots: Float64Array,
  span: number,
  level: number,
  t: number,
  values: Float64Array,
  at: number,
): void {
  let carry = 0;
  for (let k = 0; k < level; k++) {
    const low = knots[span - level + 1 + k];
    const term = values[at + k] * ((t - low) / (knots[span + 1 + k] - low));
    values[at + k] = carry + (values[at + k] - term);
    carry = term;
  }
  values[at + level] = carry;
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
  const carry = line0 * ((s - lower) / (high - lower));
  const square0 = line0 - carry;
  const square2 = line1 * ((s - low) / (higher - low));
  const square1 = carry + (line1 - square2);
  const right0 = square0 * ((t - lowest) / (high - lowest));
  const right1 = square1 * ((t - lower) / (higher - lower));
  const right2 = square2 * ((t - low) / (knots[span + 3] - low));
  values[at] = square0 - right0;
  values[at + 1] = right0 + (square1 - right1);
  values[at + 2] = right1 + (square2 - right2);
  values[at + 3] = right2;
}

/** The rows of a cubic's first derivatives and, for `order` 2, its second, after the row of its values. */
function cubicDerivatives(knots: Float64Array, span: number, t: number, values: Float64Array, order: number): void {
  const low = knots[span];
  const lower = knots[span - 1];
  const high = knots[span + 1];
  const higher = knots[span + 2];
  const line1 = (t - low) / (high - low);
  const left = (1 - line1) / (high - lower);
  const right = line1 / (higher - low);
  const first = 3 / (high - knots[span - 2]);
  const middle = 3 / (higher - lower);
  const last = 3 / (knots[span + 3] - low);
  let a = first * left * (high - t);
  let b = middle * (left * (t - lower) + right * (higher - t));
  let c = last * right * (t - low);
  for (let at = 4; at <= 4 * order; at += 4) {
    values[at] = -a;
    values[at + 1] = a - b;
    values[at + 2] = b - c;
    values[at + 3] = c;
    a = -2 * first * left;
    b = 2 * middle * (left - right);
    c = 2 * last * right;
  }
}

/** One step, differentiated: slopes of degree `level` from values of the degree below (equation 2.7). */
function raiseSlopes(knots: Float64Array, span: number, level: number, values: Float64Array, at: number): void {
  let carry = 0;
  for (let k = 0; k < level; k++) {
    const term = (values[at + k] * level) / (knots[span + 1 + k] - knots[span - level + 1 + k]);
    values[at + k] = carry - term;
    carry = term;
  }
  values[at + level] = carry;
}

/**
 * Fills `values` with the `degree + 1` B-splines that are nonzero on `span` at `t`, followed by a row for each
 * derivative up to `order`. The first of a row belongs to control point `span - degree`. The NURBS Book, §2.2 and §2.3.
 */
export function basisValues({ degree, knots }: Basis, span: number, t: number, values: Float64Array, order = 0): void {
  if (degree === 3 && order <= 2) {
    cubicValues(knots, span, t, t, t, values, 0);
    if (order > 0) cubicDerivatives(knots, span, t, values, order);
    return;
  }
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

/**
 * The `degree + 1` B-splines that are nonzero at `t`, from number `first` on. `values[k]` holds their derivatives of order
 * `k`, up to `order`. At a knot they are taken from the right. The NURBS Book, §2.2 and §2.3.
 */
export function basisFunctions(
  { degree, knots }: BasisInput,
  t: number,
  order = 0,
): { first: number; values: number[][] } {
  const checked = basis(degree, knots);
  checkInside(checked, [t]);
  if (!Number.isInteger(order) || order < 0 || order > MOST_DERIVATIVES) {
    throw badArgument(`the order is ${order}`, `Give a whole number from 0 to ${MOST_DERIVATIVES}.`);
  }
  const [span, size] = [findSpan(checked, t), degree + 1];
  const all = new Float64Array(size * (order + 1));
  basisValues(checked, span, t, all, order);
  return {
    first: span - degree,
    values: Array.from({ length: order + 1 }, (_, k) => [...all.subarray(k * size, (k + 1) * size)]),
  };
}

/** Far beyond any degree in use, past which all derivatives are zero. */
const MOST_DERIVATIVES = 1000;
