import { subdivide } from '../../math/interval.js';
import { best, intervalOf } from '../../math/series.js';
import { distance, norm, packPoints, type Vec3 } from '../../math/vector.js';
import { basisSize, breakpoints } from '../../nurbs/basis.js';
import { distanceBound } from '../../nurbs/bound.js';
import { commonBasis, inBasis } from '../../nurbs/change-basis.js';
import { nurbsCurveDerivatives, nurbsCurvePoint } from '../../nurbs/evaluate.js';
import { type NurbsCurve, nurbsCurve } from '../../nurbs/nurbs.js';
import { curveSpline, splineCurve, transposeGrid } from '../../nurbs/spline.js';
import { endsOf, isClosed, isPointCurve } from '../built.js';
import { jumpsOf } from './joints.js';
import { lightestCommonSpline, type Tracks } from './lightest-common-spline.js';

/** Curves over 0 to 1 with one degree and one knot vector. */
export interface Compatible {
  readonly curves: readonly NurbsCurve[];
  /** No point of any is further than this from the curve that it stands for. */
  readonly error: number;
}

/** Knots of different curves that are nearer than this are meant to be one. Kept apart, they would leave a sliver. */
const SAME_KNOT = 1e-7;
/** Moving a knot by less than this is rounding. */
const ROUNDED_KNOT = 1e-13;
/** A seam whose velocity changes by less than this fraction is smooth. */
const SMOOTH_SEAM = 1e-6;

/** Ascending, with near values counted once. */
export function distinct(values: readonly number[]): number[] {
  return values.toSorted((a, b) => a - b).filter((value, i, all) => i === 0 || value - all[i - 1] > SAME_KNOT);
}

/** The curves as they are, on the union of their knots and at the highest of their degrees. The NURBS Book, §10.3. */
export function mergeKnots(given: readonly NurbsCurve[]): Compatible {
  const shared = [...distinct(given.flatMap((curve) => breakpoints(curve).slice(1, -1))), 1, 1];
  let error = 0;
  const snapped = given.map((curve) => {
    const own = breakpoints(curve);
    const snap = (knot: number): number => {
      const target = shared[intervalOf(shared, knot)];
      const crowded = knot === 0 || knot === 1 || own[intervalOf(own, knot) - 1] >= target;
      return crowded || Math.abs(knot - target) > SAME_KNOT ? knot : target;
    };
    const moved = nurbsCurve({ ...curve, knots: curve.knots.map(snap) });
    if (moved.knots.some((knot, i) => curve.knots[i] - knot > ROUNDED_KNOT))
      error = Math.max(error, distanceBound(moved, curve));
    return moved;
  });
  const basis = commonBasis(snapped);
  const curves = snapped.map((curve) =>
    isPointCurve(curve) ? curve : splineCurve(inBasis(curveSpline(curve), basis)),
  );
  return { curves: curves.map((curve, i) => (isPointCurve(curve) ? pointAmong(curves, i) : curve)), error };
}

/** A point takes the weights of the curve beside it, so that the surface between them is a true cone. */
function pointAmong(curves: readonly NurbsCurve[], index: number): NurbsCurve {
  const beside = [curves[index - 1], curves[index + 1], ...curves].find((curve) => curve && !isPointCurve(curve));
  const controlPoints = Array<Vec3>(basisSize(beside ?? curves[index])).fill(endsOf(curves[index])[0]);
  return nurbsCurve({ ...(beside ?? curves[index]), controlPoints });
}

/** Whether the curve over 0 to 1 comes round to its start at the velocity that it left with. */
export function isPeriodic(curve: NurbsCurve): boolean {
  const [leaving, arriving] = [0, 1].map((t) => nurbsCurveDerivatives(curve, t, 1)[1]);
  return isClosed(curve) && distance(leaving, arriving) <= SMOOTH_SEAM * norm(leaving);
}

/** Cubic curves without weights, on one small knot vector, that follow the tracks. Their error is sampled. */
export function curvesOfTracks(tracks: Tracks, tolerance: number): Compatible {
  const { result, sampledError } = lightestCommonSpline(tracks, tolerance);
  const size = basisSize(result);
  const byCurve = transposeGrid(result.coefficients, size, 3);
  const curves = Array.from({ length: result.stride / 3 }, (_, i) =>
    nurbsCurve({ ...result, controlPoints: byCurve.slice(3 * size * i, 3 * size * (i + 1)) }),
  );
  return { curves, error: sampledError };
}

/**
 * Should the proof exceed the tolerance where the samples did not, they are held to this fraction of what they were.
 */
const TIGHTER = [1, 0.8, 0.5];

/** The same for curves, within `tolerance` at every parameter: the error is a proof. */
export function shareKnots(given: readonly NurbsCurve[], tolerance: number): Compatible {
  const tracks: Tracks = {
    at: (t) => packPoints(given.map((curve) => nurbsCurvePoint(curve, t))),
    kinks: distinct(given.flatMap((curve) => jumpsOf(curve))),
    detail: subdivide(distinct(given.flatMap((curve) => breakpoints(curve))), 2),
    periodic: given.every((curve) => isPointCurve(curve) || isPeriodic(curve)),
  };
  // Double knots where arcs meet save many single ones, unless every curve wants its own.
  const bends = distinct(given.flatMap((curve) => jumpsOf(curve, 2))).filter((t) =>
    tracks.kinks.every((kink) => Math.abs(kink - t) > SAME_KNOT),
  );
  const ways = bends.length > 0 ? [tracks, { ...tracks, bends }] : [tracks];
  for (let round = 0; ; round++) {
    const fits = ways.map((way) => curvesOfTracks(way, TIGHTER[round] * tolerance).curves);
    const curves = best(fits, ([first]) => -basisSize(first));
    const error = Math.max(...curves.map((curve, i) => distanceBound(curve, given[i], tolerance / 100)));
    if (error <= tolerance || round === TIGHTER.length - 1) return { curves, error };
  }
}
