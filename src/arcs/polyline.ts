import { badArgument } from '../error.js';
import { boxOf, diagonal } from '../math/box.js';
import { along } from '../math/interval.js';
import { distanceToChord } from '../math/triangle.js';
import { angleBetween, distance, ORIGIN, subtract, unpackPoints, type Vec3 } from '../math/vector.js';
import { domain } from '../nurbs/basis.js';
import { split } from '../nurbs/exact-edits.js';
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
  const follow = (piece: NurbsCurve, halvings: number): void => {
    const hull = unpackPoints(piece.controlPoints);
    const [from, to] = [hull[0], hull[hull.length - 1]];
    const chord = subtract(to, from);
    const arriving = subtract(ORIGIN, leaving(hull.toReversed()));
    const tangentError =
      (distance(from, to) * Math.max(angleBetween(chord, leaving(hull)), angleBetween(chord, arriving))) / 4;
    if (
      halvings < MAX_HALVINGS &&
      (tangentError > flatness || hull.some((point) => distanceToChord(point, from, to) > flatness))
    ) {
      for (const half of split(piece, along(domain(piece), 1 / 2))) follow(half, halvings + 1);
    } else if (!samePoint(from, to)) {
      polyline.points.push(to);
      polyline.tangents.push(arriving);
    }
  };
  follow(bezier, 0);
  return polyline;
}

/** Towards the first control point that differs from the end. */
const leaving = (hull: readonly Vec3[]): Vec3 =>
  subtract(hull.find((point) => !samePoint(hull[0], point)) ?? hull[0], hull[0]);
