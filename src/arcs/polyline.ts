import { badArgument } from '../error.js';
import { boxOf, diagonal } from '../math/box.js';
import { distanceToChord } from '../math/triangle.js';
import { angleBetween, distance, lerp, subtract, unpackPoints, type Vec3 } from '../math/vector.js';
import type { NurbsCurve } from '../nurbs/nurbs.js';
import { samePoint } from './ends.js';

/** A polyline on a curve, with the curve's tangent at each point. */
export interface TangentPolyline {
  readonly points: Vec3[];
  readonly tangents: Vec3[];
}

/** A polyline nearer than this fraction of a span's size would need more than some ten thousand points for it. */
const FINEST_FRACTION = 1e-9;
/** Halving this often leaves nothing of a span but rounding. */
const MAX_HALVINGS = 24;

/**
 * A polyline within `flatness` of the Bézier curve, both ways: each piece lies in the hull of its control points, and
 * runs from one end of its chord to the other. Its tangents stay so near its chords that arcs can follow them too.
 */
export function flattenBezier(bezier: NurbsCurve, flatness: number): TangentPolyline {
  if (bezier.degree > 1 && !(flatness >= FINEST_FRACTION * diagonal(boxOf(bezier.controlPoints)))) {
    throw badArgument('the tolerance is too fine for arcs to follow a spline of this size', 'Pass a larger --tol.');
  }
  const whole = unpackPoints(bezier.controlPoints);
  const polyline: TangentPolyline = { points: [whole[0]], tangents: [leaving(whole)] };
  const follow = (piece: Hull, halvings: number): void => {
    const { points } = piece;
    const to = points[points.length - 1];
    if (halvings < MAX_HALVINGS && !isFlat(points, flatness)) {
      const halves = halve(piece);
      follow(halves[0], halvings + 1);
      follow(halves[1], halvings + 1);
    } else if (!samePoint(points[0], to)) {
      polyline.points.push(to);
      polyline.tangents.push(arriving(points));
    }
  };
  follow({ points: whole, weights: bezier.weights && [...bezier.weights] }, 0);
  return polyline;
}

/** A Bézier curve's control points. */
interface Hull {
  readonly points: readonly Vec3[];
  readonly weights?: readonly number[];
}

function isFlat(hull: readonly Vec3[], flatness: number): boolean {
  const from = hull[0];
  const to = hull[hull.length - 1];
  for (let i = 1; i + 1 < hull.length; i++) if (distanceToChord(hull[i], from, to) > flatness) return false;
  const chord = subtract(to, from);
  const lean = Math.max(angleBetween(chord, leaving(hull)), angleBetween(chord, arriving(hull)));
  return !((distance(from, to) * lean) / 4 > flatness);
}

/** By de Casteljau's algorithm, which needs none of the knot vectors that `split` would make for every piece. */
function halve(hull: Hull): Hull[] {
  const points = hull.points.slice();
  const weights = hull.weights?.slice();
  const first = { points: [points[0]], weights: weights?.slice(0, 1) };
  for (let count = points.length - 1; count > 0; count--) {
    for (let i = 0; i < count; i++) {
      points[i] = lerp(points[i], points[i + 1], weights ? weights[i + 1] / (weights[i] + weights[i + 1]) : 1 / 2);
      if (weights) weights[i] = (weights[i] + weights[i + 1]) / 2;
    }
    first.points.push(points[0]);
    if (weights) first.weights?.push(weights[0]);
  }
  return [first, { points, weights }];
}

function arriving(hull: readonly Vec3[]): Vec3 {
  const end = hull[hull.length - 1];
  return subtract(end, hull.findLast((point) => !samePoint(end, point)) ?? end);
}

/** Towards the first control point that differs from the end. */
const leaving = (hull: readonly Vec3[]): Vec3 =>
  subtract(hull.find((point) => !samePoint(hull[0], point)) ?? hull[0], hull[0]);
