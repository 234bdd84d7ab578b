import { badArgument } from '../error.js';
import { along, clamp } from '../math/interval.js';
import { best } from '../math/series.js';
import { distance, dot, lerp, subtract, unpackPoints, type Vec3 } from '../math/vector.js';
import { type Basis, basisSize, checkInside } from './basis.js';
import { clampKnots } from './exact-edits.js';
import { type ControlNet, controlPointCount, type Direction, isSurface, type Nurbs, type NurbsCurve } from './nurbs.js';
import { basisAlong } from './spline.js';

/**
 * Adds one knot for each of `values`, which may repeat, to a curve, or to a surface along `direction`. No point moves.
 * Control points away from the new knots keep their numbers to the last bit. The NURBS Book, §5.2 and §5.3.
 */
export function insertKnots<Shape extends Nurbs>(
  nurbs: Shape,
  values: readonly number[],
  direction: Direction = 'u',
): Shape {
  const old = basisAlong(nurbs, direction);
  checkInside(old, values);
  if (values.length === 0) return nurbs;
  const added = ascending(values);
  const { degree } = old;
  const size = basisSize(old);
  const lines = controlPointCount(nurbs) / size;
  const grown = size + added.length;

  // One buffer for all three arrays, since making one takes as long as inserting some fifty knots.
  const [knotCount, count] = [grown + degree + 1, lines * grown];
  const buffer = new ArrayBuffer(8 * (knotCount + (nurbs.weights ? 4 : 3) * count));
  const knots = new Float64Array(buffer, 0, knotCount);
  const controlPoints = new Float64Array(buffer, 8 * knotCount, 3 * count);
  const weights = nurbs.weights && new Float64Array(buffer, 8 * (knotCount + 3 * count), count);
  const refined = { kind: 'nurbs', degree, knots, controlPoints, weights } as const;

  mergeKnots(old, added, knots);
  for (let line = 0; line < lines; line++) {
    if (direction === 'u') refineLine(old, added, nurbs, refined, line, line, lines);
    else refineLine(old, added, nurbs, refined, line * size, line * grown, 1);
  }
  if (!isSurface(nurbs)) return refined as Shape;
  // Curves on the surface share its knots, and should not hold on to its net.
  return { ...nurbs, [direction]: { degree, knots: knots.slice() }, controlPoints, weights };
}

/**
 * Inverse knot insertion: inserts the knot that makes a new control point of the point of the control polygon nearest to
 * `point`. No point of the curve moves. The result is clamped, and `index` numbers the new control point. §5.2.
 */
export function insertControlPoint(
  curve: NurbsCurve,
  point: Vec3,
): { result: NurbsCurve; knot: number; index: number } {
  const clamped = clampKnots(curve);
  const { degree, knots, weights } = clamped;
  const corners = unpackPoints(clamped.controlPoints);
  const feet = corners.slice(1).map((to, leg) => {
    const side = subtract(to, corners[leg]);
    const fraction = clamp(dot(subtract(point, corners[leg]), side) / dot(side, side) || 0, [0, 1]);
    return { index: leg + 1, fraction, away: distance(point, lerp(corners[leg], to, fraction)) };
  });
  const { index, fraction } = best(feet, ({ away }) => -away);
  if (fraction === 0 || fraction === 1) {
    throw badArgument(
      'the nearest point of the control polygon is a control point already',
      'Give a point beside a leg.',
    );
  }
  const [before, after] = weights ? [weights[index - 1], weights[index]] : [1, 1];
  const knot = along(
    [knots[index], knots[index + degree]],
    (before * fraction) / (before * fraction + after * (1 - fraction)),
  );
  return { result: insertKnots(clamped, [knot]), knot, index };
}

function ascending(values: readonly number[]): readonly number[] {
  for (let i = 1; i < values.length; i++) if (values[i] < values[i - 1]) return values.toSorted((a, b) => a - b);
  return values;
}

function mergeKnots({ degree, knots }: Basis, added: readonly number[], merged: Float64Array): void {
  for (let at = 0, next = 0; at < merged.length; at++) {
    const isNew = next < added.length && (at - next === knots.length || added[next] < knots[at - next]);
    const knot = isNew ? added[next++] : knots[at - next];
    if (at > degree && knot === merged[at - degree - 1]) {
      throw badArgument(`knot ${knot} would count more than ${degree + 1} times`);
    }
    merged[at] = knot;
  }
}

/**
 * Boehm's rule, for one line of the net: the points `step` apart from number `from` of the old net, and `to` of the
 * new. A knot in span `j` cuts the corners of the `degree` legs of the control polygon that lead up to old point `j`.
 * The knots come in order, so all points before those legs are final and all after them still old, and the new net is
 * the only room needed.
 */
function refineLine(
  { degree, knots }: Basis,
  added: readonly number[],
  old: ControlNet,
  { knots: merged, controlPoints: points, weights }: Basis & ControlNet,
  from: number,
  to: number,
  step: number,
): void {
  const last = knots.length - degree - 2;
  for (let j = 0, done = 0; j <= last; ) {
    const source = from + j * step;
    let x = old.controlPoints[3 * source];
    let y = old.controlPoints[3 * source + 1];
    let z = old.controlPoints[3 * source + 2];
    let w = old.weights ? old.weights[source] : 1;
    let at = to + (j + done) * step;
    if (done === added.length || (j < last && knots[j + 1] <= added[done])) {
      points[3 * at] = x;
      points[3 * at + 1] = y;
      points[3 * at + 2] = z;
      if (weights) weights[at] = w;
      j++;
      continue;
    }
    const knot = added[done];
    for (let leg = 0; leg < degree; leg++, at -= step) {
      const low = merged[j + done - leg];
      let alpha = (knot - low) / (knots[j + degree - leg] - low);
      if (weights) {
        const pull = alpha * w;
        w = weights[at - step];
        const weight = (1 - alpha) * w + pull;
        weights[at] = weight;
        alpha = pull / weight;
      }
      const x0 = points[3 * (at - step)];
      const y0 = points[3 * (at - step) + 1];
      const z0 = points[3 * (at - step) + 2];
      points[3 * at] = x0 + alpha * (x - x0);
      points[3 * at + 1] = y0 + alpha * (y - y0);
      points[3 * at + 2] = z0 + alpha * (z - z0);
      x = x0;
      y = y0;
      z = z0;
    }
    done++;
  }
}
