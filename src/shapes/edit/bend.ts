import { pointIn, toLocal } from '../../math/frame.js';
import { clamp } from '../../math/interval.js';
import type { Vec3 } from '../../math/vector.js';
import { approximateFunction, approximateSurfaceFunction, type Sampled } from '../../nurbs/approximate-function.js';
import { type Basis, domain } from '../../nurbs/basis.js';
import { elevatedBasis } from '../../nurbs/change-basis.js';
import { nurbsCurvePoint, nurbsSurfacePoint } from '../../nurbs/evaluate.js';
import { isSurface, type Nurbs } from '../../nurbs/nurbs.js';
import { arcLength } from '../arc-length.js';
import type { Segment } from '../curve.js';
import { rotationMinimizingFrames } from '../moving-frame.js';

/**
 * Bends a curve or surface as if it were fixed to a straight wire that is wrapped onto `guide`. The wire is the tangent
 * at the guide's start, and keeps its length. What lies before the start stays; what lies beyond the end moves rigidly.
 * An arc gives the circular and cylindrical bends of The NURBS Book, §11.4.3.
 */
export function bend<Shape extends Nurbs>(nurbs: Shape, guide: Segment, tolerance: number): Sampled<Shape> {
  const frameAt = rotationMinimizingFrames(guide);
  const { total, parameterAt } = arcLength(guide);
  const straight = frameAt(guide.range[0]);
  const bent = (point: Vec3): Vec3 => {
    const [x, y, length] = toLocal(straight, point);
    return pointIn(frameAt(parameterAt(length)), x, y, length - clamp(length, [0, total]));
  };
  const start = (basis: Basis): Basis => elevatedBasis(basis, Math.max(3, basis.degree), domain(basis));
  const followed = isSurface(nurbs)
    ? approximateSurfaceFunction(
        (u, v) => bent(nurbsSurfacePoint(nurbs, u, v)),
        { u: start(nurbs.u), v: start(nurbs.v) },
        tolerance,
      )
    : approximateFunction((t) => bent(nurbsCurvePoint(nurbs, t)), start(nurbs), tolerance);
  return followed as Sampled<Shape>;
}
