import type { Interval } from '../math/interval.js';
import { type Basis, basisOfKnots, basisSize, distinctKnots, domain, findSpan, isClamped } from './basis.js';
import { basisValues, cubicValues, raiseValues } from './basis-values.js';
import type { Spline } from './spline.js';

/**
 * The banded matrix that takes a spline's coefficients to those of the same spline in another basis. New coefficient
 * `j` mixes the `width` old ones from `first[j]` on, by the `factors` from `j · width` on.
 */
export interface BasisChange {
  readonly width: number;
  readonly first: Int32Array;
  readonly factors: Float64Array;
}

/**
 * Making a typed array takes longer than changing a small spline's basis, so scratch arrays are kept for up to this
 * many rows.
 */
const SCRATCH_ROWS = 512;
const scratch = {
  first: new Int32Array(SCRATCH_ROWS),
  factors: new Float64Array(4 * SCRATCH_ROWS),
  term: new Float64Array(8),
};

/**
 * The change from `from` to `to`, which is of the same degree or one higher and holds every spline of `from` over its
 * own domain. Use it before the next call, which may overwrite it.
 *
 * A coefficient is the spline's blossom at the knots that belong to it, so this one function is refinement (the Oslo
 * algorithm), splitting, clamping and unclamping. One degree up, the blossom is the mean of the old blossoms with each
 * knot left out in turn, which is degree elevation.
 */
export function basisChange(from: Basis, to: Basis): BasisChange {
  const width = from.degree + 1;
  const size = basisSize(to);
  const first = size <= SCRATCH_ROWS ? scratch.first.subarray(0, size) : new Int32Array(size);
  const factors = size * width <= scratch.factors.length ? scratch.factors : new Float64Array(size * width);
  const { knots } = to;
  const lastSpan = findSpan(from, Infinity);
  for (let j = 0, span = findSpan(from, knots[to.degree]); j < size; j++) {
    while (span < lastSpan && from.knots[span + 1] <= knots[j]) span++;
    first[j] = span - from.degree;
    if (to.degree > from.degree) meanBlossom(from, span, knots, j, factors, j * width);
    else if (width === 4) cubicValues(from.knots, span, knots[j + 1], knots[j + 2], knots[j + 3], factors, 4 * j);
    else blossom(from, span, knots, j, width, factors, j * width);
  }
  return { width, first, factors };
}

/**
 * The control points' factors in the blossom on `span` at the knots after number `j`, without the `omitted`th of them.
 */
function blossom(
  from: Basis,
  span: number,
  knots: Float64Array,
  j: number,
  omitted: number,
  factors: Float64Array,
  at: number,
): void {
  factors[at] = 1;
  for (let level = 1; level <= from.degree; level++) {
    raiseValues(from.knots, span, level, knots[j + level + (level >= omitted ? 1 : 0)], factors, at);
  }
}

function meanBlossom(
  from: Basis,
  span: number,
  knots: Float64Array,
  j: number,
  factors: Float64Array,
  at: number,
): void {
  const width = from.degree + 1;
  if (scratch.term.length < width) scratch.term = new Float64Array(width);
  factors.fill(0, at, at + width);
  for (let omitted = 1; omitted <= width; omitted++) {
    blossom(from, span, knots, j, omitted, scratch.term, 0);
    for (let k = 0; k < width; k++) factors[at + k] += scratch.term[k];
  }
  for (let k = 0; k < width; k++) factors[at + k] /= width;
}

export function applyChange({ width, first, factors }: BasisChange, rows: Float64Array, stride: number): Float64Array {
  const mixed = new Float64Array(first.length * stride);
  for (let j = 0; j < first.length; j++) {
    for (let k = 0; k < width; k++) {
      const factor = factors[j * width + k];
      if (factor === 0) continue;
      const from = (first[j] + k) * stride;
      for (let c = 0; c < stride; c++) mixed[j * stride + c] += factor * rows[from + c];
    }
  }
  return mixed;
}

/** The same spline in `target`: any basis that holds it, of its degree or higher, over its domain or a part of it. */
export function inBasis(spline: Spline, target: Basis): Spline {
  let source = spline;
  while (source.degree + 1 < target.degree) source = inBasis(source, elevatedBasis(source, source.degree + 1));
  const coefficients = applyChange(basisChange(source, target), source.coefficients, source.stride);
  return { degree: target.degree, knots: target.knots, stride: source.stride, coefficients };
}

/** The smallest clamped basis of `degree` that holds the splines of `of` over `range`. */
export function elevatedBasis(of: Basis, degree: number, [low, high]: Interval = domain(of)): Basis {
  const interior = distinctKnots(of)
    .filter(({ value }) => low < value && value < high)
    .map(({ value, multiplicity }) => ({
      value,
      multiplicity: Math.min(multiplicity, of.degree + 1) + degree - of.degree,
    }));
  const end = degree + 1;
  return basisOfKnots(degree, [{ value: low, multiplicity: end }, ...interior, { value: high, multiplicity: end }]);
}

/** The smallest clamped basis that holds the splines of all of `bases`, over the first one's domain. */
export function commonBasis(bases: readonly Basis[]): Basis {
  const degree = bases.reduce((highest, each) => Math.max(highest, each.degree), 1);
  const needed = new Map<number, number>();
  for (const each of bases) {
    for (const { value, multiplicity } of distinctKnots(elevatedBasis(each, degree, domain(bases[0])))) {
      needed.set(value, Math.max(multiplicity, needed.get(value) ?? 0));
    }
  }
  const ascending = [...needed].sort(([a], [b]) => a - b);
  return basisOfKnots(
    degree,
    ascending.map(([value, multiplicity]) => ({ value, multiplicity })),
  );
}

/** Whether the basis is clamped at just the ends of `range`. */
export const isWhole = (of: Basis, range: Interval): boolean =>
  range[0] === of.knots[0] && range[1] === of.knots[of.knots.length - 1] && isClamped(of);

/** The part of the spline over `range`, clamped. A spline that is so already is returned as it is. */
export function restrict(spline: Spline, range: Interval = domain(spline)): Spline {
  return isWhole(spline, range) ? spline : inBasis(spline, elevatedBasis(spline, spline.degree, range));
}

/** The spline's row of numbers at `t`, or its derivative of `order` there. */
export function splineValue(spline: Spline, t: number, order = 0): Float64Array {
  const width = spline.degree + 1;
  const span = findSpan(spline, t);
  const values = new Float64Array(width * (order + 1));
  basisValues(spline, span, t, values, order);
  const change = { width, first: Int32Array.of(span - spline.degree), factors: values.subarray(order * width) };
  return applyChange(change, spline.coefficients, spline.stride);
}
