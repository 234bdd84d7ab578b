import { inDomain, type SurfaceTopology, topologyOf } from '../../brep/pcurves/surface-topology.js';
import { clamp } from '../../math/interval.js';
import { scaling, type Transform, transformPoint, transformVector } from '../../math/transform.js';
import { addScaled, distance, norm, scale, X_AXIS, Y_AXIS } from '../../math/vector.js';
import type { Sampled } from '../../nurbs/approximate-function.js';
import { basisSize } from '../../nurbs/basis.js';
import { nurbsCurvePoint } from '../../nurbs/evaluate.js';
import type { NurbsCurve } from '../../nurbs/nurbs.js';
import { sampleParameters, wholeCurve } from '../../shapes/curve.js';
import { surfaceDerivatives, surfacePoint } from '../../shapes/evaluate-surface.js';
import type { Surface } from '../../shapes/surface.js';
import { transformNurbs } from '../../shapes/transform.js';
import { FEWEST_SAMPLES, SAMPLED_SHARE } from './contact.js';
import { NEGLIGIBLE } from './spline/exact.js';
import { type Allowance, lighten } from './spline/lighten.js';

/** The surface that a p-curve lies in, before and after cleaning, and the map from the curve to its (u, v, 0). */
export interface Trimmed {
  readonly before: Surface;
  readonly after: Surface;
  readonly parameters: Transform;
}

/**
 * The lightest p-curve whose image on the cleaned surface is within the tolerance of the original's
 * image on the original surface, at equal parameters.
 */
export function lightenTrimCurve(curve: NurbsCurve, trimmed: Trimmed, allowance: Allowance): Sampled<NurbsCurve> {
  if (basisSize(curve) === 2) return { result: curve, sampledError: 0 };
  const { before, after, parameters } = trimmed;
  const layout = topologyOf(before);
  const placeOf = (of: NurbsCurve, t: number): [u: number, v: number] => {
    const [u, v] = transformPoint(parameters, nurbsCurvePoint(of, t));
    return [inDomain(layout, 'u', u), inDomain(layout, 'v', v)];
  };
  const sites = sampleParameters(wholeCurve(curve), 1, FEWEST_SAMPLES);
  const places = sites.map((t) => placeOf(curve, t));
  const points = places.map(([u, v]) => surfacePoint(before, u, v));
  const strayOf = (of: NurbsCurve): number =>
    sites.reduce((most, t, i) => Math.max(most, distance(points[i], surfacePoint(after, ...placeOf(of, t)))), 0);

  // Each coordinate is scaled to about its length in space, by a power of two so that scaling back is exact.
  const [x, y] = speedsOver(after, parameters, places).map((speed) => 2 ** Math.round(Math.log2(speed || 1)));
  const unscaled = (scaled: NurbsCurve): NurbsCurve => transformNurbs(scaled, scaling(1 / x, 1 / y, 1));
  const scaled = transformNurbs(curve, scaling(x, y, 1));
  const allowed = SAMPLED_SHARE * allowance.tolerance;
  const overshoot = (of: NurbsCurve): number =>
    overshootOf(
      layout,
      sites.map((t) => placeOf(of, t)),
    );
  const { result } = lighten(scaled, allowance, {
    room: (t) => {
      const place = placeOf(curve, t);
      const left =
        allowed - (after === before ? 0 : distance(surfacePoint(before, ...place), surfacePoint(after, ...place)));
      return { along: left, aside: left };
    },
    accepts: (candidate) =>
      strayOf(unscaled(candidate)) <= allowed &&
      overshoot(unscaled(candidate)) <= overshoot(curve) + NEGLIGIBLE * allowance.tolerance,
  });
  if (result === scaled) return { result: curve, sampledError: 0 };
  return { result: unscaled(result), sampledError: strayOf(unscaled(result)) };
}

/** How far, in space, any of `places` lies beyond the surface's borders. */
function overshootOf({ surface, domain, period }: SurfaceTopology, places: readonly [number, number][]): number {
  return places.reduce((most, [u, v]) => {
    const [s, t] = [period.u ? u : clamp(u, domain.u), period.v ? v : clamp(v, domain.v)];
    return s === u && t === v
      ? most
      : Math.max(most, distance(surfacePoint(surface, u, v), surfacePoint(surface, s, t)));
  }, 0);
}

/** For each of the curve's two coordinates, the most that a unit of it moves a point at any of `places`. */
function speedsOver(surface: Surface, parameters: Transform, places: readonly [number, number][]): number[] {
  const steps = [X_AXIS, Y_AXIS].map((axis) => transformVector(parameters, axis));
  const speeds = [0, 0];
  for (const [u, v] of places) {
    const [[, byV], [byU]] = surfaceDerivatives(surface, u, v, 1);
    for (const [axis, [du, dv]] of steps.entries()) {
      speeds[axis] = Math.max(speeds[axis], norm(addScaled(scale(byU, du), byV, dv)));
    }
  }
  return speeds;
}
