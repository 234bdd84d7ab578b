import { type Basis, domain } from '../../../src/nurbs/basis.js';
import { distanceBound } from '../../../src/nurbs/bound.js';
import { type Bounded, basesOf, isSurface, type Nurbs } from '../../../src/nurbs/nurbs.js';
import { alongCurve, alongSurface, pointSize, type Spline } from '../../../src/nurbs/spline.js';

/**
 * The spline with no multiplicity above what STEP allows: its degree, or one more at an end. Of the two control
 * points at a knot of higher multiplicity, the first stays. `bound` is zero unless the spline is discontinuous there.
 */
export function withLegalKnots<Shape extends Nurbs>(nurbs: Shape): Bounded<Shape> {
  const shape: Nurbs = nurbs;
  if (!basesOf(shape).some(hasExcess)) return { result: nurbs, bound: 0 };
  let jumped = false;
  const legal = (spline: Spline): Spline => {
    const thin = thinned(spline, pointSize(shape) === 4);
    jumped ||= thin.jumped;
    return thin.spline;
  };
  const result = isSurface(shape)
    ? alongSurface(alongSurface(shape, 'u', legal), 'v', legal)
    : alongCurve(shape, legal);
  return { result: result as Shape, bound: jumped ? distanceBound(shape, result) : 0 };
}

function thinned(spline: Spline, weighted: boolean): { spline: Spline; jumped: boolean } {
  const { degree, knots, stride, coefficients } = spline;
  if (!hasExcess(spline)) return { spline, jumped: false };
  const [low, high] = domain(spline);
  const count = knots.length - degree - 1;
  const [keptKnots, rows]: [number[], Float64Array[]] = [[], []];
  let [factor, jumped] = [1, false];
  for (let i = 0; i < count; i++) {
    // Basis function i spans knots i to i + degree + 1. It is dropped if that span is empty, or starts at a discontinuity.
    if (knots[i] === knots[i + degree + 1]) continue;
    const row = coefficients.subarray(i * stride, (i + 1) * stride);
    if (knots[i] === knots[i + degree] && low < knots[i] && knots[i] < high) {
      const last = rows[rows.length - 1];
      // The pieces on the two sides may have their weights on different scales.
      factor = weighted ? last[3] / row[3] : 1;
      jumped ||= row.some((value, k) => value * factor !== last[k]);
    } else {
      keptKnots.push(knots[i]);
      rows.push(row.map((value) => value * factor));
    }
  }
  const kept = {
    knots: Float64Array.from([...keptKnots, ...knots.subarray(count)]),
    coefficients: Float64Array.from(rows.flatMap((row) => [...row])),
  };
  return { spline: { degree, stride, ...kept }, jumped };
}

function hasExcess({ degree, knots }: Basis): boolean {
  for (let i = 1; i + degree + 1 < knots.length; i++) if (knots[i] === knots[i + degree]) return true;
  return false;
}
