import { along, type Interval, TURN, width, wrap } from '../math/interval.js';
import { distance, type Vec3 } from '../math/vector.js';
import type { Edge, Vertex } from '../model/model.js';
import { collapsedEdge } from '../model/topology.js';
import { domain } from '../nurbs/basis.js';
import { unrollSpline } from '../nurbs/join.js';
import type { NurbsCurve } from '../nurbs/nurbs.js';
import { alongCurve } from '../nurbs/spline.js';
import { type Curve, closingGap, curvePoint, isAngular, type Segment } from '../shapes/curve.js';
import { projectToCurve } from '../shapes/project-curve.js';
import { reverseSegment } from '../shapes/transform.js';

/**
 * The edge that runs along `curve`, the way the curve does, from `start` to `end`. From a vertex to itself it goes once
 * round. An open curve whose vertices come in the wrong order is reversed.
 */
export function edgeAlong(curve: Curve, start: Vertex, end: Vertex, accuracy: number): Edge {
  const segment = segmentBetween(curve, start.point, end.point, accuracy);
  if (width(segment.range) > 0) return { curve: segment.curve, range: segment.range, start, end };
  return { ...collapsedEdge(start), end };
}

/** The same for two points. The range has no width if they are one point of an open curve. */
export function segmentBetween(curve: Curve, from: Vec3, to: Vec3, accuracy: number): Segment {
  if (curve.kind === 'nurbs') return splineBetween(curve, from, to, accuracy);
  const [first, last] = [projectToCurve(curve, from).t, projectToCurve(curve, to).t];
  if (!isAngular(curve))
    return first <= last ? { curve, range: [first, last] } : reverseSegment({ curve, range: [last, first] });
  const start = TURN - first < ROUNDED_ANGLE ? 0 : first;
  const sweep = wrap(last - start, 0, TURN);
  const whole = Math.min(sweep, TURN - sweep) < ROUNDED_ANGLE;
  return { curve, range: [start, start + (whole ? TURN : sweep)] };
}

/** Angles this near, in radians, differ only by the rounding of the points that they came from. */
const ROUNDED_ANGLE = 1e-10;

function splineBetween(curve: NurbsCurve, from: Vec3, to: Vec3, accuracy: number): Segment {
  const whole = domain(curve);
  const [head, tail] = [curvePoint(curve, whole[0]), curvePoint(curve, whole[1])];
  // A vertex that is about as near to the curve's own end as to any of it is meant to be there.
  const locate = (point: Vec3, end: Vec3, atEnd: number): number => {
    const gap = distance(point, end);
    if (gap <= accuracy) return atEnd;
    const foot = projectToCurve(curve, point);
    return gap <= 2 * foot.distance ? atEnd : foot.t;
  };
  const range: Interval = [locate(from, head, whole[0]), locate(to, tail, whole[1])];
  if (range[0] < range[1]) return { curve, range };
  const across = distance(head, curvePoint(curve, along(whole, 1 / 2)));
  const closed = closingGap({ curve, range: whole }) <= Math.max(accuracy, CLOSED * across);
  if (!closed) return range[0] === range[1] ? { curve, range } : reverseSegment({ curve, range: [range[1], range[0]] });
  return acrossSeam(curve, [range[0], range[1] + width(whole)]);
}

/**
 * A spline is closed if its ends are nearer than this fraction of their distance to its middle, whatever accuracy the
 * file states.
 */
const CLOSED = 1e-4;

/** The piece of a closed spline over `range`, which may run past the end of its domain and in again at the start. */
export function acrossSeam(closed: NurbsCurve, range: Interval): Segment {
  return { curve: alongCurve(closed, (spline) => unrollSpline(spline, range, closed.weights !== undefined)), range };
}
