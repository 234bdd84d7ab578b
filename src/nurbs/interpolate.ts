import type { BandMatrix } from '../math/banded.js';
import { bandIndex, bandMatrix, solveBanded } from '../math/banded.js';
import { type Basis, findSpan, invalidSpline } from './basis.js';
import { basisValues } from './basis-values.js';
import type { Spline } from './spline.js';

/** How a collocation system is laid out, where that is not one value for each B-spline in order. */
export interface CollocationSystem {
  /** Empty, and wide enough for the slots. */
  readonly matrix: BandMatrix;
  /** Which derivative each row gives. */
  readonly orders?: Uint8Array;
  /** The unknown of each B-spline. In a periodic basis, several have the same. */
  readonly slotOf?: (index: number) => number;
  /** Site `i` lies in the support of B-spline `i + lead`. */
  readonly lead?: number;
}

/**
 * The coefficients, by slot, of the spline that takes the rows of `values` at the ascending `sites`. Undefined if there
 * is none, as when the Schoenberg–Whitney condition fails. The NURBS Book, §9.2.1 to §9.2.4.
 */
export function solveCollocation(
  basis: Basis,
  sites: ArrayLike<number>,
  values: Float64Array,
  { matrix, orders, slotOf = (index) => index, lead = 0 }: CollocationSystem,
): Float64Array | undefined {
  const { degree } = basis;
  const stride = values.length / sites.length;
  const solution = new Float64Array(values.length);
  const row = new Float64Array(3 * (degree + 1));
  for (let i = 0; i < sites.length; i++) {
    const order = orders ? orders[i] : 0;
    const span = findSpan(basis, sites[i]);
    if (i + lead > span || i + lead < span - degree) return undefined;
    basisValues(basis, span, sites[i], row, order);
    const slot = slotOf(i + lead);
    for (let k = 0; k <= degree; k++) {
      matrix.entries[bandIndex(matrix, slot, slotOf(span - degree + k))] += row[order * (degree + 1) + k];
    }
    for (let k = 0; k < stride; k++) solution[slot * stride + k] = values[i * stride + k];
  }
  return solveBanded(matrix, solution, stride) ? solution : undefined;
}

/**
 * The spline in `basis` that takes the rows of `values` at the ascending `sites`, one inside each B-spline's support.
 */
export function interpolateIn(basis: Basis, sites: ArrayLike<number>, values: Float64Array): Spline {
  const { degree, knots } = basis;
  const coefficients = solveCollocation(basis, sites, values, { matrix: bandMatrix(sites.length, degree) });
  if (coefficients) return { degree, knots, stride: values.length / sites.length, coefficients };
  throw invalidSpline('the knots do not suit the parameters of the points, so no spline passes through them');
}
