import { LoftsmanError } from '../error.js';
import type { Vec3 } from '../math/vector.js';
import { clampedBasis, domain } from '../nurbs/basis.js';
import { nurbsCurvePoint } from '../nurbs/evaluate.js';
import { type NurbsCurve, type NurbsSurface, nurbsCurve, sizeOf } from '../nurbs/nurbs.js';
import { closingGap, wholeCurve } from '../shapes/curve.js';

// Surfaces from curves. The curves are aligned and put on one knot vector (sections/), and then interpolated across in
// homogeneous coordinates (skin.ts). Lofts, sweeps, Gordon surfaces and Coons patches differ in how they arrange the
// curves. outlines/ turns the result into the faces of a sheet or a solid.

/** What a construction gives. Sections run along u, and the surface passes from one to the next along v. */
export interface Built {
  readonly result: NurbsSurface;
  /**
   * The largest distance from the curves given, or from the ideal sweep, to the result. Zero if nothing was
   * approximated.
   */
  readonly error: number;
  /** Whether `error` comes from samples, and so is no proof. */
  readonly sampled: boolean;
}

/** Where something has to be approximated and no tolerance is given: a micron, if the unit is the millimetre. */
export const DEFAULT_TOLERANCE = 1e-3;

/** Points that are nearer than this fraction of their curve's size are one, but for rounding. */
export const SAME_POINT = 1e-9;

export const cannotBuild = (code: string, reason: string, remedy?: string): LoftsmanError =>
  new LoftsmanError(code, reason, { remedy });

/** A figure for a message. */
export const roughly = (value: number): number => Number(value.toPrecision(3));

export const endsOf = (curve: NurbsCurve): Vec3[] => domain(curve).map((t) => nurbsCurvePoint(curve, t));

export const isClosed = (curve: NurbsCurve): boolean => closingGap(wholeCurve(curve)) <= SAME_POINT * sizeOf(curve);

/** The curve that stays at one point: a tip, or a pole. */
export const pointCurve = (point: Vec3): NurbsCurve =>
  nurbsCurve({ ...clampedBasis(1, [0, 1]), controlPoints: [point, point] });

export const isPointCurve = (curve: NurbsCurve): boolean => sizeOf(curve) === 0;
