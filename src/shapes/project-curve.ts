import { type BoxTree, searchNear } from '../math/box-tree.js';
import { toLocal } from '../math/frame.js';
import { along, beforeEnd, clamp, divide, type Interval, nearest, TURN, width, wrap } from '../math/interval.js';
import { distance, dot, subtract, type Vec3 } from '../math/vector.js';
import { breakpoints } from '../nurbs/basis.js';
import { hullTree } from '../nurbs/hulls.js';
import type { NurbsCurve } from '../nurbs/nurbs.js';
import { type Curve, curveDerivatives, curveDomain, curvePoint, type Segment, sampleParameters } from './curve.js';

/** A foot point: the point of a curve that is nearest to a given one. */
export interface CurveFoot {
  readonly t: number;
  readonly point: Vec3;
  readonly distance: number;
}

/**
 * The point of the curve, within `range`, that is nearest to `point`. Every piece that could hold it is searched, so
 * no starting guess is needed and a closed curve's seam is no obstacle. The NURBS Book, §6.1.
 */
export function projectToCurve(curve: Curve, point: Vec3, range: Interval = curveDomain(curve)): CurveFoot {
  switch (curve.kind) {
    case 'line': {
      const speed = dot(curve.direction, curve.direction);
      return footAt(curve, point, clamp(speed && dot(subtract(point, curve.origin), curve.direction) / speed, range));
    }
    case 'circle': {
      const [x, y] = toLocal(curve.frame, point);
      const ahead = wrap(Math.atan2(y, x), range[0], TURN);
      const angle = ahead <= range[1] ? ahead : nearest(ahead, (range[0] + range[1]) / 2, TURN);
      return footAt(curve, point, clamp(angle, range));
    }
    case 'nurbs':
      return projectToSpline(curve, point, range);
    default: {
      const searched = Number.isFinite(width(range)) ? range : reachOf(curve, point, range);
      return nearestAmong(curve, point, sampleParameters({ curve, range: searched }, 2));
    }
  }
}

/** The same foot if it is within `reach`, which spares looking at the spans of a spline that are further off. */
export function curveFootWithin({ curve, range }: Segment, point: Vec3, reach: number): CurveFoot | undefined {
  const foot =
    curve.kind === 'nurbs' ? projectToSpline(curve, point, range, reach) : projectToCurve(curve, point, range);
  return foot.distance <= reach ? foot : undefined;
}

function footAt(curve: Curve, target: Vec3, t: number): CurveFoot {
  const point = curvePoint(curve, t);
  return { t, point, distance: distance(point, target) };
}

/** The part of an unbounded curve beyond which it only moves away from `point`. */
function reachOf(curve: Curve, point: Vec3, range: Interval): Interval {
  const start = footAt(curve, point, clamp(0, range));
  const far = (t: number): boolean => !(distance(curvePoint(curve, t), start.point) <= 2 * start.distance);
  let step = 1;
  while (!(far(start.t - step) && far(start.t + step))) step *= 2;
  return [clamp(start.t - step, range), clamp(start.t + step, range)];
}

const spanTrees = new WeakMap<NurbsCurve, { readonly breaks: number[]; readonly tree: BoxTree }>();

/** Each span lies in the box of its control points, so spans whose boxes are further than the best foot are skipped. */
function projectToSpline(curve: NurbsCurve, point: Vec3, range: Interval, reach = Infinity): CurveFoot {
  const spans = spanTrees.get(curve) ?? { breaks: breakpoints(curve), tree: hullTree(curve) };
  spanTrees.set(curve, spans);
  const { breaks, tree } = spans;
  let best = footAt(curve, point, range[0]);
  searchNear(tree, point, Math.min(best.distance, reach), (span) => {
    const piece: Interval = [Math.max(breaks[span], range[0]), Math.min(breaks[span + 1], range[1])];
    const foot = piece[0] < piece[1] ? nearestAmong(curve, point, divide(piece, 2 * curve.degree)) : best;
    if (foot.distance < best.distance) best = foot;
    return Math.min(best.distance, reach);
  });
  return best;
}

/**
 * Descends from each corner and each side of the samples' polygon that is nearer to `point` than the polygon beside it.
 */
function nearestAmong(curve: Curve, point: Vec3, parameters: readonly number[]): CurveFoot {
  const corners = parameters.map((t) => curvePoint(curve, t));
  let best: CurveFoot = { t: parameters[0], point: corners[0], distance: distance(corners[0], point) };
  let approaching = true;
  for (let i = 0; i < corners.length; i++) {
    const side = subtract(corners[i + 1] ?? corners[i], corners[i]);
    const fraction = dot(subtract(point, corners[i]), side) / dot(side, side) || 0;
    if (fraction < 1 && (approaching || fraction > 0)) {
      const next = parameters[i + 1] ?? parameters[i];
      const bracket: Interval = [parameters[i - 1] ?? parameters[i], fraction > 0 ? (parameters[i + 2] ?? next) : next];
      const foot = descendCurve(curve, point, along([parameters[i], next], Math.max(fraction, 0)), bracket);
      if (foot.distance < best.distance) best = foot;
    }
    approaching = fraction >= 1;
  }
  return best;
}

/** Bisection alone would exhaust a double in fewer. */
const MAX_STEPS = 60;
/** A step below this fraction of the bracket leaves an error of about its square. */
const SETTLED = 1e-9;

/**
 * Point inversion from a guess: the local foot point near `start`, within the finite `bracket`: Newton's method, kept
 * safe by bisection.
 */
export function descendCurve(curve: Curve, target: Vec3, start: number, bracket: Interval): CurveFoot {
  let [low, high] = bracket;
  let t = start;
  let endIsUntried = true;
  for (let step = 0; step < MAX_STEPS; step++) {
    const [point, tangent, bend] = curveDerivatives(curve, beforeEnd(t, bracket), 2);
    const away = subtract(point, target);
    const slope = dot(tangent, away);
    if (slope > 0) high = t;
    else if (slope < 0) low = t;
    const newton = t - slope / (dot(tangent, tangent) + dot(bend, away));
    const next = low <= newton && newton <= high ? newton : (low + high) / 2;
    // Where the foot lies beyond the bracket, bisection would take all of its steps to reach the end.
    const end = slope > 0 ? low : high;
    if (endIsUntried && (newton - end) * slope < 0 && bracket.includes(end)) {
      const [there, heading] = curveDerivatives(curve, beforeEnd(end, bracket), 1);
      if (dot(heading, subtract(there, target)) * slope > 0) return footAt(curve, target, end);
      endIsUntried = false;
    }
    const settled = Math.abs(next - t) <= (next === newton ? SETTLED : Number.EPSILON) * width(bracket);
    t = next;
    if (settled) break;
  }
  return footAt(curve, target, t);
}
