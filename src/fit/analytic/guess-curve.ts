import { fitLinear } from '../../math/dense.js';
import { type Frame, frame, pointIn, toLocal } from '../../math/frame.js';
import { signedArea } from '../../math/polygon.js';
import { centroid, principalFrame } from '../../math/principal-axes.js';
import { add, distance, negate, normalize, subtract, type Vec3 } from '../../math/vector.js';
import { conicOfEquation } from '../../shapes/conics/equation.js';
import type { Circle, Ellipse, Line } from '../../shapes/curve.js';
import { transformCurve } from '../../shapes/transform.js';

export type Simple = Line | Circle | Ellipse;

/** The line, circles and ellipse that fit points along a curve best, each running the way that the points do. */
export function* guessCurves(points: readonly Vec3[]): Generator<Simple> {
  const [first, last] = [points[0], points[points.length - 1]];
  if (distance(first, last) > 0) yield { kind: 'line', origin: first, direction: normalize(subtract(last, first)) };
  const plane = anticlockwisePlane(points);
  const flat = points.map((point) => toLocal(plane, point));
  // The circle through the ends leaves the vertices exactly on their edge.
  for (const chosen of [[flat[0], flat[flat.length >> 1], flat[flat.length - 1]], flat]) {
    const circle = fitCircle(chosen);
    const centre = circle && pointIn(plane, circle.centre[0], circle.centre[1]);
    if (circle && centre)
      yield { kind: 'circle', frame: frame(centre, plane.z, subtract(first, centre)), radius: circle.radius };
  }
  const ellipse = fitEllipse(flat);
  if (ellipse) yield transformCurve(ellipse, plane) as Simple;
}

function anticlockwisePlane(points: readonly Vec3[]): Frame {
  const plane = principalFrame(points);
  return signedArea(points.map((point) => toLocal(plane, point))) < 0
    ? frame(plane.origin, negate(plane.z), plane.x)
    : plane;
}

/** The circle in the plane of x and y whose equation the points satisfy best. */
export function fitCircle(points: readonly Vec3[]): { centre: Vec3; radius: number } | undefined {
  const middle = centroid(points);
  const arms = points.map((point) => subtract(point, middle));
  const fit = fitLinear(
    arms.map(([x, y]) => [2 * x, 2 * y, 1]),
    arms.map(([x, y]) => x * x + y * y),
  );
  return fit && { centre: add(middle, [fit[0], fit[1], 0]), radius: Math.sqrt(fit[2] + fit[0] ** 2 + fit[1] ** 2) };
}

/** The equation is scaled so that its two squares' coefficients sum to one, which every ellipse's can be. */
function fitEllipse(points: readonly Vec3[]): Circle | Ellipse | undefined {
  const fit = fitLinear(
    points.map(([x, y]) => [x * x - y * y, x * y, x, y, 1]),
    points.map(([, y]) => -y * y),
  );
  const conic =
    fit && conicOfEquation({ xx: fit[0], yy: 1 - fit[0], xy: fit[1], x: fit[2], y: fit[3], constant: fit[4] });
  return conic?.kind === 'ellipse' || conic?.kind === 'circle' ? conic : undefined;
}
