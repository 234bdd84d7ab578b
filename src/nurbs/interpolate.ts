import { bandIndex, bandMatrix, solveBanded } from '../math/banded.js';
import { type Basis, findSpan, invalidSpline } from './basis.js';
import { basisValues } from './basis-values.js';
import type { Spline } from './spline.js';

/**
 * The spline in `basis` that takes the rows of `values` at the ascending `sites`, one for each B-spline and inside its
 * support. `values` becomes the spline's coefficients. The NURBS Book, §9.2.1.
 */
export function interpolateIn(basis: Basis, sites: ArrayLike<number>, values: Float64Array): Spline {
  const { degree, knots } = basis;
  const matrix = bandMatrix(sites.length, degree);
  const row = new Float64Array(degree + 1);
  let solvable = true;
  for (let i = 0; i < sites.length && solvable; i++) {
    const span = findSpan(basis, sites[i]);
    solvable = span - degree <= i && i <= span;
    basisValues(basis, span, sites[i], row);
    if (solvable) matrix.entries.set(row, bandIndex(matrix, i, span - degree));
  }
  const stride = values.length / sites.length;
  if (solvable && solveBanded(matrix, values, stride)) return { degree, knots, stride, coefficients: values };
  throw invalidSpline('the knots do not suit the parameters of the points, so no spline passes through them');
}
