import type { Interval } from '../math/interval.js';
import { basisSize, domain } from './basis.js';
import { elevatedBasis, inBasis, restrict } from './change-basis.js';
import type { NurbsCurve } from './nurbs.js';
import { curveSpline, type Spline, splineCurve } from './spline.js';

/**
 * Clamped splines of one degree, end to end. Each one's knots are shifted to follow the last's, and its first row is
 * replaced by the previous one's last. With `weighted`, each row ends in a weight, and the pieces are scaled to agree
 * on it.
 */
export function joinSplines(pieces: readonly Spline[], weighted: boolean): Spline {
  const { degree, stride } = pieces[0];
  const size = pieces.reduce((sum, piece) => sum + basisSize(piece) - 1, 1);
  const knots = new Float64Array(size + degree + 1).fill(pieces[0].knots[0]);
  const coefficients = new Float64Array(size * stride);
  coefficients.set(pieces[0].coefficients.subarray(0, stride));
  let rows = 1;
  for (const piece of pieces) {
    const shift = knots[rows + degree - 1] - piece.knots[0];
    const factor = weighted ? coefficients[rows * stride - 1] / piece.coefficients[stride - 1] : 1;
    for (let i = degree + 1; i < piece.knots.length; i++) knots[rows + i - 1] = piece.knots[i] + shift;
    for (let at = stride; at < piece.coefficients.length; at++) {
      coefficients[(rows - 1) * stride + at] = factor * piece.coefficients[at];
    }
    rows += basisSize(piece) - 1;
  }
  return { degree, knots, stride, coefficients };
}

/** One curve through `curves`, each of which starts where the last one ends. Each keeps its parameter length. */
export function joinCurves(curves: readonly NurbsCurve[]): NurbsCurve {
  if (curves.length === 1) return curves[0];
  const degree = curves.reduce((highest, curve) => Math.max(highest, curve.degree), 1);
  const weighted = curves.some((curve) => curve.weights);
  const pieces = curves.map((curve) => inBasis(curveSpline(curve, weighted ? 4 : 3), elevatedBasis(curve, degree)));
  return splineCurve(joinSplines(pieces, weighted));
}

/** A piece shorter than this fraction of a period is only the rounding of the range's ends. */
const SLIVER = 1e-12;

/** A closed spline over `range`, which may start in any period and run across the seam. */
export function unrollSpline(closed: Spline, [from, to]: Interval, weighted: boolean): Spline {
  const [low, high] = domain(closed);
  const period = high - low;
  const pieces: Spline[] = [];
  for (let turn = Math.floor((from - low) / period); low + turn * period < to; turn++) {
    const range: Interval = [Math.max(low, from - turn * period), Math.min(high, to - turn * period)];
    if (range[1] - range[0] > SLIVER * period) pieces.push(restrict(closed, range));
  }
  const joined = joinSplines(pieces, weighted);
  const [start, end] = domain(joined);
  return { ...joined, knots: joined.knots.map((knot) => (knot === end ? to : from + (knot - start))) };
}
