import { type Basis, basisSize, findSpan } from './basis.js';
import { raiseValues } from './basis-values.js';
import type { Spline } from './spline.js';

/**
 * The B-splines of one basis at many ascending sites. Site `s` has two rows of `order` numbers: row `2s` holds the
 * values and row `2s + 1` the slopes, of the B-splines from number `first[s]` on.
 */
export interface BasisTable {
  readonly order: number;
  readonly first: Int32Array;
  readonly rows: Float64Array;
}

export function basisTable(basis: Basis, sites: Float64Array): BasisTable {
  const { degree, knots } = basis;
  const order = degree + 1;
  const first = new Int32Array(sites.length);
  const rows = new Float64Array(2 * order * sites.length);
  const lastSpan = findSpan(basis, knots[basisSize(basis)]);
  for (let s = 0, span = findSpan(basis, sites[0]); s < sites.length; s++) {
    while (span < lastSpan && knots[span + 1] <= sites[s]) span++;
    first[s] = span - degree;
    const at = 2 * order * s;
    rows[at] = 1;
    for (let level = 1; level < degree; level++) raiseValues(knots, span, level, sites[s], rows, at);
    for (let k = 0; k < degree; k++) {
      const slope = (degree * rows[at + k]) / (knots[span + 1 + k] - knots[span - degree + 1 + k]);
      rows[at + order + k] -= slope;
      rows[at + order + k + 1] = slope;
    }
    raiseValues(knots, span, degree, sites[s], rows, at);
  }
  return { order, first, rows };
}

/** For each site of the table, a row of the spline's values and then one of its slopes. */
export function tabulatedValues(
  { order, first, rows }: BasisTable,
  { coefficients, stride }: Pick<Spline, 'coefficients' | 'stride'>,
  values: Float64Array = new Float64Array(2 * first.length * stride),
): Float64Array {
  for (let s = 0; s < first.length; s++) {
    const [factors, from, to] = [2 * s * order, first[s] * stride, 2 * s * stride];
    for (let c = 0; c < stride; c++) {
      let value = 0;
      let slope = 0;
      for (let k = 0; k < order; k++) {
        const coefficient = coefficients[from + k * stride + c];
        value += rows[factors + k] * coefficient;
        slope += rows[factors + order + k] * coefficient;
      }
      values[to + c] = value;
      values[to + stride + c] = slope;
    }
  }
  return values;
}

/** The spline's values and slopes at ascending sites, as `tabulatedValues` lays them out. */
export const sampleSpline = (spline: Spline, sites: Float64Array): Float64Array =>
  tabulatedValues(basisTable(spline, sites), spline);
