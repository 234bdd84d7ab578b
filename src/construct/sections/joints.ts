import { DEGREE, width } from '../../math/interval.js';
import { angleBetween, distance, dot, norm, normalize, reject, scale, type Vec3 } from '../../math/vector.js';
import { domain } from '../../nurbs/basis.js';
import { nurbsCurveDerivatives } from '../../nurbs/evaluate.js';
import { possibleKinks } from '../../nurbs/exact-edits.js';
import type { NurbsCurve } from '../../nurbs/nurbs.js';
import { sizeOf } from '../../nurbs/nurbs.js';
import { isClosed } from '../built.js';

/** Where two pieces of a curve meet: at a corner, or along one tangent but with a jump in curvature. */
export interface Joint {
  readonly t: number;
  readonly corner: boolean;
}

/** Files that print six digits leave tangent pieces well within this. */
const CORNER_ANGLE = 0.1 * DEGREE;
/** Curvatures that differ by less than this fraction of the larger one belong to one arc. */
const SAME_CURVATURE = 0.01;
/** A radius of more than this many times the curve's size is a straight line. */
const STRAIGHT = 1e4;
/**
 * Each side of a knot is looked at from this fraction of the range away, where even a stopped curve has a direction.
 */
const ASIDE = 1e-9;

function motionAt(curve: NurbsCurve, t: number): { velocity: Vec3; curvature: Vec3 } {
  const [, velocity, acceleration] = nurbsCurveDerivatives(curve, t, 2);
  return { velocity, curvature: scale(reject(acceleration, normalize(velocity)), 1 / dot(velocity, velocity)) };
}

/** The joint at `t`, if there is one. At the start, the curve is taken to come round from its end. */
export function jointAt(curve: NurbsCurve, t: number): Joint | undefined {
  const range = domain(curve);
  const step = ASIDE * width(range);
  const [before, after] = [motionAt(curve, (t === range[0] ? range[1] : t) - step), motionAt(curve, t + step)];
  if (angleBetween(before.velocity, after.velocity) > CORNER_ANGLE) return { t, corner: true };
  const jump = distance(before.curvature, after.curvature);
  const sharpest = Math.max(norm(before.curvature), norm(after.curvature));
  return jump > SAME_CURVATURE * sharpest && jump * STRAIGHT * sizeOf(curve) > 1 ? { t, corner: false } : undefined;
}

/** The joints in order, that at the seam of a closed curve included. */
export function jointsOf(curve: NurbsCurve): Joint[] {
  const atSeam = isClosed(curve) ? jointAt(curve, domain(curve)[0]) : undefined;
  const inside = possibleKinks(curve).flatMap((t) => jointAt(curve, t) ?? []);
  // Any periodic spline of low degree changes curvature at its seam, as it does at every knot.
  return atSeam && (atSeam.corner || inside.length > 0) ? [atSeam, ...inside] : inside;
}

/** The parameters inside the curve at which its velocity (`order` 1) or its acceleration (2) jumps. */
export function jumpsOf(curve: NurbsCurve, order: 1 | 2 = 1): number[] {
  const step = ASIDE * width(domain(curve));
  return possibleKinks(curve).filter((t) => {
    const [before, after] = [t - step, t + step].map((at) => nurbsCurveDerivatives(curve, at, order)[order]);
    return distance(before, after) > CORNER_ANGLE * norm(before);
  });
}
