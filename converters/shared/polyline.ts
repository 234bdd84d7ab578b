import { distance, type Vec3 } from '../../src/math/vector.js';
import { lineSegment, type Segment } from '../../src/shapes/curve.js';

/** A line from each point to the next, where the two differ. */
export function linesThrough(points: readonly Vec3[]): Segment[] {
  return points.slice(1).flatMap((to, i) => (distance(points[i], to) > 0 ? [lineSegment(points[i], to)] : []));
}
