import { along, width } from '../../math/interval.js';
import { intervalOf } from '../../math/series.js';
import { angleBetween, norm } from '../../math/vector.js';
import { breakpoints, domain } from '../../nurbs/basis.js';
import { nurbsCurveDerivatives, nurbsCurvePoint } from '../../nurbs/evaluate.js';
import { possibleKinks, rescaleKnots, split } from '../../nurbs/exact-edits.js';
import { joinCurves, unrollSpline } from '../../nurbs/join.js';
import { type NurbsCurve, nurbsCurve, sizeOf } from '../../nurbs/nurbs.js';
import { alongCurve } from '../../nurbs/spline.js';
import { arcLength } from '../../shapes/arc-length.js';
import { conicToNurbs } from '../../shapes/conic-arcs.js';
import { conicOfSpline } from '../../shapes/conics/rational-arc.js';
import { isAngular, wholeCurve } from '../../shapes/curve.js';
import { withUnitEndWeights } from '../../shapes/edit/reparameterize.js';
import { projectToCurve } from '../../shapes/project-curve.js';
import { isPointCurve, SAME_POINT } from '../built.js';

// Exact changes to a curve's parameterisation and seam. A surface joins points of equal parameter, so these
// decide its shape between the curves.

/** Pieces that meet within this many radians should keep their speed across the join. */
const SMOOTH_JOIN = 0.01;
/** Keeping the speed may change a piece's fraction of the parameters by this factor at most. */
const MAX_STRETCH = 3;

/** The parts of the curve between ascending `cuts`, which lie inside it. */
export function cutAt(curve: NurbsCurve, cuts: readonly number[]): NurbsCurve[] {
  if (cuts.length === 0) return [curve];
  const middle = cuts.length >> 1;
  const [before, after] = split(curve, cuts[middle]);
  return [...cutAt(before, cuts.slice(0, middle)), ...cutAt(after, cuts.slice(middle + 1))];
}

/**
 * The pieces as one curve over 0 to 1, with end weights 1. Each gets parameters by its length, but keeps the speed of
 * the one before where they are tangent: a jump in speed there would crease a surface.
 */
export function joinEvenly(curves: readonly NurbsCurve[]): NurbsCurve {
  const rescaled: NurbsCurve[] = [];
  const size = Math.max(...curves.map(sizeOf));
  for (const given of curves.flatMap((curve) => cutAt(curve, possibleKinks(curve)))) {
    const piece = withUnitEndWeights(given);
    const { total } = arcLength(wholeCurve(piece));
    if (total <= SAME_POINT * size) continue;
    const last = rescaled.at(-1);
    const arriving = last && nurbsCurveDerivatives(last, domain(last)[1], 1)[1];
    const leaving = nurbsCurveDerivatives(piece, domain(piece)[0], 1)[1];
    const tangent = arriving && angleBetween(arriving, leaving) < SMOOTH_JOIN;
    const matched = tangent ? (width(domain(piece)) * norm(leaving)) / norm(arriving) : total;
    rescaled.push(
      rescaleKnots(piece, [0, Math.abs(Math.log(matched / total)) < Math.log(MAX_STRETCH) ? matched : total]),
    );
  }
  return rescaleKnots(rescaled.length > 0 ? joinCurves(rescaled) : curves[0], [0, 1]);
}

export const evenly = (curve: NurbsCurve): NurbsCurve =>
  isPointCurve(curve) ? rescaleKnots(curve, [0, 1]) : joinEvenly([curve]);

/** A cut that is nearer to a knot than this fraction of the range is made at the knot, and so leaves no sliver. */
const NEAR_KNOT = 1e-7;

export function snapToKnot(curve: NurbsCurve, t: number): number {
  return breakpoints(curve).find((knot) => Math.abs(knot - t) <= NEAR_KNOT * width(domain(curve))) ?? t;
}

/**
 * The closed curve over 0 to 1, starting from `t`. Circles and ellipses are made anew, so that all have the same knots.
 */
export function startAt(closed: NurbsCurve, t: number): NurbsCurve {
  const conic = conicOfSpline(closed, SAME_POINT * sizeOf(closed));
  if (conic && isAngular(conic.curve) && 'frame' in conic.curve) {
    const start = projectToCurve(conic.curve, nurbsCurvePoint(closed, t)).t;
    return rescaleKnots(conicToNurbs(conic.curve, [start, start + width(conic.range)]), [0, 1]);
  }
  const [range, seam] = [domain(closed), snapToKnot(closed, t)];
  if (range.includes(seam)) return evenly(closed);
  return evenly(alongCurve(closed, (spline) => unrollSpline(spline, [seam, seam + width(range)], spline.stride === 4)));
}

/** With the parameters `from` moved to `to`, and the rest in proportion. Both hold the ends, and only kinks between. */
export function moveKinks(curve: NurbsCurve, from: readonly number[], to: readonly number[]): NurbsCurve {
  const knots = curve.knots.map((knot) => {
    const i = intervalOf(from, knot);
    return along([to[i], to[i + 1]], (knot - from[i]) / (from[i + 1] - from[i]));
  });
  return nurbsCurve({ ...curve, knots });
}
