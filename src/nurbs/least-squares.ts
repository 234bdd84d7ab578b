import { type BandMatrix, bandIndex, bandMatrix, solveBanded } from '../math/banded.js';
import { gaussRule } from '../math/quadrature.js';
import { type Basis, basisSize, breakpoints, domain, findSpan, invalidSpline } from './basis.js';
import { type BasisTable, basisTable, sampleSpline, tabulatedValues } from './basis-table.js';
import { basisValues } from './basis-values.js';
import { splineValue } from './change-basis.js';
import type { Spline } from './spline.js';

/**
 * The normal equations of a weighted fit, kept span by span. The span whose first B-spline is number `i` has the
 * `order × order` block number `i` of `products`, and the `order × stride` block number `i` of `moments`.
 */
export interface NormalEquations {
  readonly basis: Basis;
  readonly stride: number;
  readonly products: Float64Array;
  readonly moments: Float64Array;
}

/** Coefficients that are given and not fitted, by their numbers. */
export type Pins = ReadonlyMap<number, Float64Array>;

/** `values` and `weights` have an entry for each row of the table: a value and a slope for each site. */
export function normalEquations(
  basis: Basis,
  { order, first, rows }: BasisTable,
  values: Float64Array,
  weights: Float64Array,
): NormalEquations {
  const stride = values.length / weights.length;
  const spans = basisSize(basis) - basis.degree;
  const products = new Float64Array(spans * order * order);
  const moments = new Float64Array(spans * order * stride);
  for (let s = 0; s < first.length; s++) {
    const [factors, from] = [2 * s * order, 2 * s * stride];
    for (let k = 0, line = first[s] * order; k < order; k++, line++) {
      const ofValue = weights[2 * s] * rows[factors + k];
      const ofSlope = weights[2 * s + 1] * rows[factors + order + k];
      for (let l = 0; l < order; l++) {
        products[line * order + l] += ofValue * rows[factors + l] + ofSlope * rows[factors + order + l];
      }
      for (let c = 0; c < stride; c++) {
        moments[line * stride + c] += ofValue * values[from + c] + ofSlope * values[from + stride + c];
      }
    }
  }
  return { basis, stride, products, moments };
}

/** The matrix of the equations for `count` coefficients from number `from` on, with the pinned ones taken out. */
export function normalMatrix(
  { basis, products }: NormalEquations,
  pins: Pins,
  from: number,
  count: number,
): BandMatrix {
  const { degree } = basis;
  const order = degree + 1;
  const matrix = bandMatrix(count, degree);
  const lastSpan = Math.min(from + count, basisSize(basis) - degree) - 1;
  for (let span = Math.max(0, from - degree); span <= lastSpan; span++) {
    const [low, high] = [Math.max(0, from - span), Math.min(order, from + count - span)];
    for (let k = low; k < high; k++) {
      const at = bandIndex(matrix, span + k - from, span - from);
      for (let l = low; l < high; l++) matrix.entries[at + l] += products[(span * order + k) * order + l];
    }
  }
  for (let row = 0; row < count; row++) {
    if (!pins.has(from + row)) continue;
    const diagonal = bandIndex(matrix, row, row);
    matrix.entries.fill(0, diagonal - degree, diagonal + order);
    matrix.entries[diagonal] = 1;
  }
  return matrix;
}

/** The spline that fits best, or nothing if the sites leave some coefficient free. The NURBS Book, §9.4.1. */
export function solveNormalEquations(equations: NormalEquations, pins: Pins): Spline | undefined {
  const { basis, stride, moments } = equations;
  const { degree, knots } = basis;
  const size = basisSize(basis);
  const coefficients = new Float64Array(size * stride);
  const block = (degree + 1) * stride;
  for (let span = 0; span < size - degree; span++) {
    for (let at = 0; at < block; at++) coefficients[span * stride + at] += moments[span * block + at];
  }
  for (const [index, row] of pins) coefficients.set(row, index * stride);
  const solved = solveBanded(normalMatrix(equations, pins, 0, size), coefficients, stride);
  return solved ? { degree, knots, stride, coefficients } : undefined;
}

/**
 * Adds to `pins` the coefficients of the clamped `basis` that give each end the derivatives `wanted`, up to `order`. At a
 * clamped end, derivative k brings in one coefficient more than derivative k − 1.
 */
export function pinEnds(
  pins: Map<number, Float64Array>,
  basis: Basis,
  order: number,
  wanted: (end: number, order: number) => Float64Array,
): Pins {
  const { degree } = basis;
  for (const [end, t] of domain(basis).entries()) {
    const indexOf = (k: number): number => (end ? basisSize(basis) - 1 - k : k);
    pins.set(indexOf(0), wanted(end, 0));
    if (order === 0) continue;
    const derivatives = new Float64Array((degree + 1) * (order + 1));
    basisValues(basis, findSpan(basis, t), t, derivatives, order);
    for (let level = 1; level <= order; level++) {
      const basisValue = (k: number): number => derivatives[level * (degree + 1) + (end ? degree - k : k)];
      const row = wanted(end, level).map((value, c) => {
        let rest = value;
        for (let k = 0; k < level; k++) rest -= basisValue(k) * (pins.get(indexOf(k)) as Float64Array)[c];
        return rest / basisValue(level);
      });
      pins.set(indexOf(level), row);
    }
  }
  return pins;
}

/**
 * The spline in the clamped basis `target` that has the ends of `spline`, with their derivatives up to `order`, and is
 * otherwise nearest to it in the mean square, with every knot span counting the same. A spline that the basis holds comes
 * back as it is, to rounding.
 */
export function projectSpline(spline: Spline, target: Basis, order = 0): Spline {
  const range = domain(target);
  const breaks = [...new Set([...breakpoints(target), ...breakpoints(spline, range)])].sort((a, b) => a - b);
  const rule = gaussRule(Math.max(spline.degree, target.degree) + 1);
  const count = rule.nodes.length;
  const sites = new Float64Array((breaks.length - 1) * count).map((_, s) => {
    const span = Math.floor(s / count);
    return breaks[span] + rule.nodes[s % count] * (breaks[span + 1] - breaks[span]);
  });
  const weights = new Float64Array(2 * sites.length).map((_, row) => (row % 2 ? 0 : rule.weights[(row / 2) % count]));
  const table = basisTable(target, sites);
  const fit = (values: Float64Array, atEnd: (end: number, order: number) => Float64Array): Spline => {
    const pins = pinEnds(new Map(), target, order, atEnd);
    const fitted = solveNormalEquations(normalEquations(target, table, values, weights), pins);
    if (!fitted) throw invalidSpline('the knots lie too close together to fit a spline over them');
    return fitted;
  };
  const wanted = sampleSpline(spline, sites);
  const rough = fit(wanted, (end, level) => splineValue(spline, range[end], level));
  // Normal equations lose digits at high degrees; fitting what is left over wins them back.
  const left = tabulatedValues(table, rough).map((found, at) => wanted[at] - found);
  const { coefficients } = fit(left, () => new Float64Array(spline.stride));
  return { ...rough, coefficients: coefficients.map((correction, at) => rough.coefficients[at] + correction) };
}
