import { badArgument } from '../../error.js';
import { approximateFunction, type Sampled } from '../../nurbs/approximate-function.js';
import { basisOfKnots, distinctKnots, domain, type Knot } from '../../nurbs/basis.js';
import { nurbsCurvePoint } from '../../nurbs/evaluate.js';
import { clampKnots } from '../../nurbs/exact-edits.js';
import type { NurbsCurve } from '../../nurbs/nurbs.js';
import { exactness } from '../../nurbs/reduce.js';
import { arcLength } from '../../shapes/arc-length.js';
import { wholeCurve } from '../../shapes/curve.js';

/** Below this degree, a curved spline needs many times the spans to keep its speed. */
const LEAST_DEGREE = 3;

/**
 * A polynomial curve from 0 to the length of `curve`, whose point at s is within `tolerance` of the one that lies s along
 * it. A polyline stays exact; nothing else can, so check `sampledError`. The NURBS Book, §6.4 and §12.4.
 */
export function withArcLength(curve: NurbsCurve, tolerance: number): Sampled<NurbsCurve> {
  if (!(tolerance >= 0 && tolerance < Infinity))
    throw badArgument(`the tolerance is ${tolerance}`, 'Give a length from 0 up.');
  const clamped = clampKnots(curve);
  const length = arcLength(wholeCurve(clamped));
  const rounding = exactness(clamped);
  if (!(length.total > rounding)) return { result: curve, sampledError: 0 };
  const degree = clamped.degree === 1 ? 1 : Math.max(clamped.degree, LEAST_DEGREE);
  // The copy is as smooth at each knot as the curve is. Where the curve rests, two knots become one corner.
  const knots: Knot[] = [{ value: 0, multiplicity: degree + 1 }];
  for (const { value, multiplicity } of distinctKnots(clamped).slice(1, -1)) {
    const [at, last] = [length.lengthAt(value), knots[knots.length - 1]];
    if (at - last.value <= rounding)
      knots[knots.length - 1] = { ...last, multiplicity: Math.max(last.multiplicity, degree) };
    else if (length.total - at > rounding)
      knots.push({ value: at, multiplicity: Math.min(degree, multiplicity + degree - clamped.degree) });
  }
  const start = basisOfKnots(degree, [...knots, { value: length.total, multiplicity: degree + 1 }]);
  const [low, high] = domain(clamped);
  const parameterAt = (s: number): number => (s <= 0 ? low : s >= length.total ? high : length.parameterAt(s));
  const { result, sampledError } = approximateFunction(
    (s) => nurbsCurvePoint(clamped, parameterAt(s)),
    start,
    Math.max(tolerance, rounding),
  );
  return { result, sampledError: sampledError <= rounding ? 0 : sampledError };
}
