import type { Spline } from '../../../nurbs/spline.js';

/** The discontinuity that a knot carries. */
export interface Jump {
  /** The jump there in the lowest derivative that has one, to a common factor: x, y, z for each section. */
  readonly jump: Float64Array;
  /** The most that one unit of change in each coefficient could do to it. */
  readonly reach: number;
}

/**
 * The jump at knot number `last`, the last of its value. A B-spline is a divided difference of truncated powers, so
 * its own jump is its width over the product of the distances to its other knots.
 */
export function jumpAt(spline: Spline, size: number, last: number): Jump {
  const { degree, knots, stride, coefficients } = spline;
  const t = knots[last];
  const sum = new Float64Array(stride);
  let reach = 0;
  for (let i = last - degree - 1; knots[i - 1] !== t && i <= last; i++) {
    let factor = knots[i + degree + 1] - knots[i];
    for (let m = i; m <= i + degree + 1; m++) if (knots[m] !== t) factor /= t - knots[m];
    for (let c = 0; c < stride; c++) sum[c] += factor * coefficients[i * stride + c];
    reach += Math.abs(factor);
  }
  return { jump: cartesianChange(sum, spline, size, last), reach };
}

/** What a small change in a homogeneous row does to the points near knot number `knot`. */
export function cartesianChange(change: Float64Array, spline: Spline, size: number, knot: number): Float64Array {
  if (size === 3) return change;
  const { degree, stride, coefficients } = spline;
  const row = (knot - ((degree + 1) >> 1)) * stride;
  const moves = new Float64Array((stride / 4) * 3);
  for (let point = 0; 4 * point < stride; point++) {
    const weight = coefficients[row + 4 * point + 3];
    for (let k = 0; k < 3; k++) {
      const coordinate = coefficients[row + 4 * point + k] / weight;
      moves[3 * point + k] = (change[4 * point + k] - coordinate * change[4 * point + 3]) / weight;
    }
  }
  return moves;
}

/** The least that some control point must move for knot number `last` to go (Lyche and Mørken's rank). */
export function removalCost(spline: Spline, size: number, last: number): number {
  const { jump, reach } = jumpAt(spline, size, last);
  let largest = 0;
  for (let at = 0; at < jump.length; at += 3) {
    largest = Math.max(largest, (jump[at] / reach) ** 2 + (jump[at + 1] / reach) ** 2 + (jump[at + 2] / reach) ** 2);
  }
  return Math.sqrt(largest);
}
