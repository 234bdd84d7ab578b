import { frame } from '../../../src/math/frame.js';
import {
  cross,
  dot,
  norm,
  normalize,
  ORIGIN,
  pointAt,
  reject,
  subtract,
  type Vec3,
  Z_AXIS,
} from '../../../src/math/vector.js';
import { basisSize } from '../../../src/nurbs/basis.js';
import { basesOf, controlPointCount, isSurface, type Nurbs, type NurbsCurve } from '../../../src/nurbs/nurbs.js';
import type { RecordText } from '../syntax/record-text.js';

/** Of the flags of a 126 or a 128, the one that says that it has no weights. */
const POLYNOMIAL = 2;

/** The parameters of a 126 or 128, up to its control points. In a 128, the first index runs fastest. */
export function writeSplineData(spline: Nurbs, flags: readonly number[], to: RecordText): RecordText {
  const bases = basesOf(spline);
  const columns = isSurface(spline) ? basisSize(spline.v) : 1;
  const writeNet = (values: Float64Array, size: number): void => {
    for (let column = 0; column < columns; column++) {
      for (let at = column * size; at < values.length; at += columns * size)
        for (let k = 0; k < size; k++) to.real(values[at + k]);
    }
  };
  for (const basis of bases) to.integer(basisSize(basis) - 1);
  for (const { degree } of bases) to.integer(degree);
  to.integers(flags.with(POLYNOMIAL, Number(!spline.weights)));
  for (const { knots } of bases) to.reals(knots);
  if (spline.weights) writeNet(spline.weights, 1);
  else for (let i = controlPointCount(spline); i > 0; i--) to.real(1);
  writeNet(spline.controlPoints, 3);
  return to;
}

/** Control points that are this fraction of the file's resolution off a plane are in it, but for rounding. */
const PLANAR_FRACTION = 1e-3;

/** The unit normal of a plane that holds the curve, if there is one. The planar flag holds in any plane (§4.23). */
export function planeNormal({ controlPoints }: NurbsCurve, resolution: number): Vec3 | undefined {
  if (controlPoints.every((value, at, all) => at % 3 !== 2 || value === all[2])) return Z_AXIS;
  const tolerance = PLANAR_FRACTION * resolution;
  const first = pointAt(controlPoints, 0);
  const armTo = (i: number): Vec3 => subtract(pointAt(controlPoints, i), first);
  /** The arm from the first control point with the highest score, or the first whose score is above `enough`. */
  const furthest = (score: (arm: Vec3) => number, enough = Infinity): Vec3 => {
    let [found, highest] = [ORIGIN, 0];
    for (let i = 1; 3 * i < controlPoints.length && highest <= enough; i++) {
      const arm = armTo(i);
      const own = score(arm);
      if (own <= highest) continue;
      found = arm;
      highest = own;
    }
    return found;
  };
  const length = normalize(furthest((arm) => dot(arm, arm)));
  const breadth = reject(
    furthest((arm) => norm(cross(length, arm))),
    length,
  );
  if (norm(breadth) <= tolerance) return frame(ORIGIN, norm(length) > 0 ? length : Z_AXIS).x;
  const normal = normalize(cross(length, breadth));
  const height = (arm: Vec3): number => Math.abs(dot(arm, normal));
  return height(furthest(height, tolerance)) <= tolerance ? normal : undefined;
}
