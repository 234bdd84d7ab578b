import { width } from '../math/interval.js';
import { distance, norm, type Vec3 } from '../math/vector.js';
import { curvePoint, type Segment } from '../shapes/curve.js';

export const startPoint = ({ curve, range }: Segment): Vec3 => curvePoint(curve, range[0]);
export const endPoint = ({ curve, range }: Segment): Vec3 => curvePoint(curve, range[1]);

/** Ends this near, as a fraction of their distance from the origin, differ only by rounding. */
const SAME_POINT_FRACTION = 1e-11;
export const samePoint = (a: Vec3, b: Vec3, size = 0): boolean =>
  distance(a, b) <= SAME_POINT_FRACTION * (norm(a) + size);

/** Whether `next` starts where `last` ends, but for rounding. */
export function continues(last: Segment, next: Segment): boolean {
  const middle = curvePoint(last.curve, last.range[0] + width(last.range) / 2);
  return samePoint(endPoint(last), startPoint(next), norm(middle));
}
