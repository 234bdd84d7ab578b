import { subdivide } from '../../math/interval.js';
import { cross, distance, norm, scale, type Vec3 } from '../../math/vector.js';
import { breakpoints } from '../../nurbs/basis.js';
import { nurbsCurveDerivatives } from '../../nurbs/evaluate.js';
import type { NurbsCurve } from '../../nurbs/nurbs.js';

const SAMPLES_PER_SPAN = 8;

/**
 * How much the curvature varies: `L³ · ∫ |d(κB)/ds|² ds`, sampled. It is the same at any scale and under any
 * parameters, and is zero for lines and arcs. Bending energy would be the usual measure, but it rewards flat ends and
 * flattened peaks, and so prefers curves that are further from the one that the points came from.
 */
export function unfairness(curve: NurbsCurve): number {
  let [variation, length] = [0, 0];
  let previous: { readonly point: Vec3; readonly bend: Vec3 } | undefined;
  for (const t of subdivide(breakpoints(curve), SAMPLES_PER_SPAN)) {
    const [point, velocity, acceleration] = nurbsCurveDerivatives(curve, t, 2);
    const bend = scale(cross(velocity, acceleration), norm(velocity) ** -3);
    const step = previous ? distance(point, previous.point) : 0;
    if (previous) variation += distance(bend, previous.bend) ** 2 / step;
    length += step;
    previous = { point, bend };
  }
  return variation * length ** 3;
}
