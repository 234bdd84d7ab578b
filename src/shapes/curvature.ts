import { addScaled, cross, dot, norm, ORIGIN, reject, scale, type Vec3 } from '../math/vector.js';
import { type Curve, curveDerivatives } from './curve.js';
import { surfaceDerivatives, surfaceNormal } from './evaluate-surface.js';
import type { Surface } from './surface.js';

/** Points to the centre of the osculating circle, and is as long as the curvature. Zero where the curve has no speed. */
export function curvatureVector(curve: Curve, t: number): Vec3 {
  const [, tangent, bend] = curveDerivatives(curve, t, 2);
  const speed = norm(tangent);
  return speed > 0 ? scale(reject(bend, scale(tangent, 1 / speed)), 1 / speed ** 2) : ORIGIN;
}

/** How a surface bends at a point. A curvature is positive where the surface falls away from `normal`, as a ball does. */
export interface Bending {
  readonly gaussian: number;
  readonly mean: number;
  /** The normal curvature along a tangent. */
  readonly along: (direction: Vec3) => number;
}

/** Tangents that span less than this share of the longer one's square leave curvature to rounding. */
const SINGULAR = 1e-7;

/** From the two fundamental forms, with `normal` the side that the face looks to. Nothing at a pole. */
export function bendingAt(surface: Surface, u: number, v: number, normal: Vec3): Bending | undefined {
  const [[, sv, svv], [su, suv], [suu]] = surfaceDerivatives(surface, u, v, 2);
  const [e, f, g] = [dot(su, su), dot(su, sv), dot(sv, sv)];
  const [l, m, n] = [-dot(suu, normal), -dot(suv, normal), -dot(svv, normal)];
  const area = norm(cross(su, sv));
  if (!(area > SINGULAR * Math.max(e, g))) return undefined;
  return {
    gaussian: (l * n - m * m) / area ** 2,
    mean: (e * n - 2 * f * m + g * l) / (2 * area ** 2),
    along: (direction) => {
      const [p, q] = [dot(su, direction), dot(sv, direction)];
      const [du, dv] = [g * p - f * q, e * q - f * p];
      return (l * du * du + 2 * m * du * dv + n * dv * dv) / norm(addScaled(scale(su, du), sv, dv)) ** 2;
    },
  };
}

/** A surface's curvatures at a point: positive where it falls away from its normal, as a ball does. */
export interface SurfaceCurvature {
  /** The least and the greatest. */
  readonly principal: readonly [number, number];
  readonly mean: number;
  readonly gaussian: number;
}

/** Nothing at a pole, where the derivatives do not tell. */
export function surfaceCurvature(surface: Surface, u: number, v: number): SurfaceCurvature | undefined {
  const bending = bendingAt(surface, u, v, surfaceNormal(surface, u, v));
  if (!bending) return undefined;
  const { mean, gaussian } = bending;
  const spread = Math.sqrt(Math.max(0, mean * mean - gaussian));
  return { principal: [mean - spread, mean + spread], mean, gaussian };
}
