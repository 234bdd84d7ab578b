import { badArgument, type LoftsmanError } from '../error.js';
import type { Interval } from '../math/interval.js';
import { addScaled, cross, dot, norm, normalize, reject, subtract, type Vec3 } from '../math/vector.js';
import { approximateFunction, approximateSurfaceFunction, type Sampled } from '../nurbs/approximate-function.js';
import { type Basis, basisOfKnots, clampedBasis, distinctKnots } from '../nurbs/basis.js';
import { elevatedBasis } from '../nurbs/change-basis.js';
import { trim } from '../nurbs/exact-edits.js';
import { type Direction, type NurbsCurve, type NurbsSurface, nurbsCurve } from '../nurbs/nurbs.js';
import { conicToNurbs } from './conic-arcs.js';
import { type Curve, curveBreaks, curveDerivatives, curvePoint, type Segment } from './curve.js';
import { surfacePoint } from './evaluate-surface.js';
import { asRevolution, profileAlong, type Region, type Surface, surfaceBreaks } from './surface.js';
import { extrudeCurve, revolveCurve } from './swept.js';

// A NURBS form runs over the same range as its source. Where a parameter is an angle, the two agree at the knots only.

/** The segment as a clamped spline, or nothing for an offset that has no exact form. */
export function exactCurve({ curve, range }: Segment): NurbsCurve | undefined {
  if (!range.every(Number.isFinite)) throw endless();
  switch (curve.kind) {
    case 'nurbs':
      return trim(curve, range);
    case 'line':
      return nurbsCurve({ ...clampedBasis(1, range), controlPoints: range.map((t) => curvePoint(curve, t)) });
    case 'offset': {
      const plain = plainOffset(curve.base, curve.distance, curve.direction);
      return plain && exactCurve({ curve: plain, range });
    }
    default:
      return conicToNurbs(curve, range);
  }
}

const endless = (): LoftsmanError => badArgument('an endless curve or surface has no NURBS form');

/** Unit vectors this near are the same, but for rounding. */
const ROUNDED_DIRECTION = 1e-12;

/** The offset of a line is a line, and that of a circle in its own plane is a circle. */
function plainOffset(base: Curve, distance: number, direction: Vec3): Curve | undefined {
  if (base.kind !== 'line' && base.kind !== 'circle') return undefined;
  const [point, tangent] = curveDerivatives(base, 0, 1);
  const moved = addScaled(point, normalize(cross(direction, tangent)), distance);
  if (base.kind === 'line') return { ...base, origin: moved };
  const tilt = reject(normalize(direction), base.frame.z);
  if (norm(tilt) > ROUNDED_DIRECTION) return undefined;
  return { ...base, radius: dot(subtract(moved, base.frame.origin), base.frame.x) };
}

/** The region of the surface as a clamped spline, or nothing for an offset that has no exact form. */
export function exactSurface(surface: Surface, { u, v }: Region): NurbsSurface | undefined {
  if (![...u, ...v].every(Number.isFinite)) throw endless();
  switch (surface.kind) {
    case 'nurbs':
      return trim(trim(surface, u, 'u'), v, 'v');
    case 'plane': {
      const { origin, x, y } = surface.frame;
      return exactSurface(
        { kind: 'extrusion', profile: { kind: 'line', origin, direction: x }, direction: y },
        { u, v },
      );
    }
    case 'extrusion': {
      const profile = exactCurve({ curve: surface.profile, range: u });
      return profile && extrudeCurve(profile, surface.direction, v);
    }
    case 'revolution': {
      const profile = exactCurve({ curve: surface.profile, range: v });
      return profile && revolveCurve(profile, surface.origin, surface.axis, u);
    }
    case 'offset':
      return undefined;
    default:
      return exactSurface(asRevolution(surface), { u, v });
  }
}

/** Cubics are what every receiving system takes. */
const APPROXIMATION_DEGREE = 3;

/** The segment as a spline: exact wherever it can be, else within `tolerance`. */
export function curveToNurbs(segment: Segment, tolerance: number): Sampled<NurbsCurve> {
  const exact = exactCurve(segment);
  if (exact) return { result: exact, sampledError: 0 };
  return approximateFunction((t) => curvePoint(segment.curve, t), curveStart(segment), tolerance);
}

/** The region as a spline: exact wherever it can be, else within `tolerance`. */
export function surfaceToNurbs(surface: Surface, region: Region, tolerance: number): Sampled<NurbsSurface> {
  const exact = exactSurface(surface, region);
  return exact ? { result: exact, sampledError: 0 } : approximateSurface(surface, region, tolerance);
}

/** A bicubic within `tolerance` of the region at every (u, v), which an exact form is not where a parameter is an angle. */
export function approximateSurface(surface: Surface, region: Region, tolerance: number): Sampled<NurbsSurface> {
  const start = { u: surfaceStart(surface, 'u', region.u), v: surfaceStart(surface, 'v', region.v) };
  return approximateSurfaceFunction((u, v) => surfacePoint(surface, u, v), start, tolerance);
}

/** A first basis for approximating the segment: it breaks where the curve does, and is no smoother there. */
export function curveStart({ curve, range }: Segment, degree: number = APPROXIMATION_DEGREE, offsets = 0): Basis {
  if (curve.kind === 'offset') return curveStart({ curve: curve.base, range }, degree, offsets + 1);
  if (curve.kind === 'nurbs') return asSmoothAs(curve, range, degree, offsets);
  return clampedBasis(degree, curveBreaks({ curve, range }));
}

function surfaceStart(surface: Surface, direction: Direction, range: Interval, offsets = 0): Basis {
  if (surface.kind === 'offset') return surfaceStart(surface.base, direction, range, offsets + 1);
  if (surface.kind === 'nurbs') return asSmoothAs(surface[direction], range, APPROXIMATION_DEGREE, offsets);
  const curve = profileAlong(surface, direction);
  if (curve) return curveStart({ curve, range }, APPROXIMATION_DEGREE, offsets);
  return clampedBasis(APPROXIMATION_DEGREE, surfaceBreaks(surface, direction, range));
}

/** Each offset costs one order of smoothness. */
function asSmoothAs(source: Basis, range: Interval, degree: number, offsets: number): Basis {
  const knots = distinctKnots(elevatedBasis(source, source.degree, range)).map(({ value, multiplicity }) => {
    if (range.includes(value)) return { value, multiplicity: degree + 1 };
    const smoothness = Math.max(0, source.degree - multiplicity - offsets);
    return { value, multiplicity: Math.max(1, degree - smoothness) };
  });
  return basisOfKnots(degree, knots);
}
