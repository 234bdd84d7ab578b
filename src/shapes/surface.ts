import { type Frame, frame } from '../math/frame.js';
import { type Interval, TURN, UNBOUNDED, width } from '../math/interval.js';
import type { Vec3 } from '../math/vector.js';
import { addScaled, cross } from '../math/vector.js';
import { breakpoints, domain } from '../nurbs/basis.js';
import type { Direction, NurbsSurface } from '../nurbs/nurbs.js';
import { type Curve, curveBreaks, curveDomain, isAngular, quarterTurns, samplesPerPiece } from './curve.js';

// Every surface has the parameterisation of ISO 10303-42, with angles in radians. Its normal is ∂/∂u × ∂/∂v.

/** `(u, v, 0)` in the frame. */
export interface Plane {
  readonly kind: 'plane';
  readonly frame: Frame;
}

/** u turns about the frame's z, and v runs along it. */
export interface Cylinder {
  readonly kind: 'cylinder';
  readonly frame: Frame;
  readonly radius: number;
}

/** v runs along the axis, not the slant: the radius there is `radius + v · tan(halfAngle)`. */
export interface Cone {
  readonly kind: 'cone';
  readonly frame: Frame;
  readonly radius: number;
  /** Between 0 and π/2. */
  readonly halfAngle: number;
}

/** u is the longitude and v the latitude. */
export interface Sphere {
  readonly kind: 'sphere';
  readonly frame: Frame;
  readonly radius: number;
}

/**
 * u turns about the frame's z; v goes round the tube, from the outer equator upwards. With a minor radius above the
 * major, this is the outer, apple-shaped part. The inner, lemon-shaped part has a negative major radius.
 */
export interface Torus {
  readonly kind: 'torus';
  readonly frame: Frame;
  readonly majorRadius: number;
  readonly minorRadius: number;
}

/** `profile` at v, turned by u about the line through `origin` along the unit vector `axis`. */
export interface Revolution {
  readonly kind: 'revolution';
  readonly profile: Curve;
  readonly origin: Vec3;
  readonly axis: Vec3;
}

/** `profile` at u, plus `v · direction`. */
export interface Extrusion {
  readonly kind: 'extrusion';
  readonly profile: Curve;
  readonly direction: Vec3;
}

/** `base`, moved by `distance` along its normal. */
export interface OffsetSurface {
  readonly kind: 'offset';
  readonly base: Surface;
  readonly distance: number;
}

export type Surface = Plane | Cylinder | Cone | Sphere | Torus | Revolution | Extrusion | OffsetSurface | NurbsSurface;

/** A rectangle of a surface's parameters. */
export interface Region {
  readonly u: Interval;
  readonly v: Interval;
}

export const isBounded = ({ u, v }: Region): boolean => Number.isFinite(width(u) + width(v));

const FULL_TURN: Interval = [0, TURN];

/** All of the surface, once. It may be unbounded; angles repeat beyond it. */
export function surfaceDomain(surface: Surface): Region {
  switch (surface.kind) {
    case 'nurbs':
      return { u: domain(surface.u), v: domain(surface.v) };
    case 'plane':
      return { u: UNBOUNDED, v: UNBOUNDED };
    case 'cylinder':
      return { u: FULL_TURN, v: UNBOUNDED };
    case 'cone':
      return { u: FULL_TURN, v: [-surface.radius / Math.tan(surface.halfAngle), Infinity] };
    case 'sphere':
      return { u: FULL_TURN, v: [-Math.PI / 2, Math.PI / 2] };
    case 'torus': {
      if (isAngularAlong(surface, 'v')) return { u: FULL_TURN, v: FULL_TURN };
      const pole = Math.acos(-surface.majorRadius / surface.minorRadius);
      return { u: FULL_TURN, v: [-pole, pole] };
    }
    case 'revolution':
      return { u: FULL_TURN, v: curveDomain(surface.profile) };
    case 'extrusion':
      return { u: curveDomain(surface.profile), v: UNBOUNDED };
    case 'offset':
      return surfaceDomain(surface.base);
  }
}

/** Whether that parameter is an angle, so that any value may be evaluated and a turn more changes nothing. */
export function isAngularAlong(surface: Surface, direction: Direction): boolean {
  switch (surface.kind) {
    case 'nurbs':
    case 'plane':
      return false;
    case 'torus':
      return direction === 'u' || surface.majorRadius > surface.minorRadius;
    case 'revolution':
      return direction === 'u' || isAngular(surface.profile);
    case 'extrusion':
      return direction === 'u' && isAngular(surface.profile);
    case 'offset':
      return isAngularAlong(surface.base, direction);
    default:
      return direction === 'u';
  }
}

/** A cylinder, cone, sphere or torus as the revolution that it is, with the same parameters. */
export function asRevolution(surface: Cylinder | Cone | Sphere | Torus): Revolution {
  const { origin, x, z } = surface.frame;
  const meridian = (offset: number, radius: number): Curve => ({
    kind: 'circle',
    frame: frame(addScaled(origin, x, offset), cross(x, z), x),
    radius,
  });
  const generator = (radius: number, slope: number): Curve => ({
    kind: 'line',
    origin: addScaled(origin, x, radius),
    direction: addScaled(z, x, slope),
  });
  const revolved = (profile: Curve): Revolution => ({ kind: 'revolution', profile, origin, axis: z });
  switch (surface.kind) {
    case 'cylinder':
      return revolved(generator(surface.radius, 0));
    case 'cone':
      return revolved(generator(surface.radius, Math.tan(surface.halfAngle)));
    case 'sphere':
      return revolved(meridian(0, surface.radius));
    case 'torus':
      return revolved(meridian(surface.majorRadius, surface.minorRadius));
  }
}

/** The curve whose parameter the surface has along `direction`, if it is swept from one. */
export function profileAlong(surface: Surface, direction: Direction): Curve | undefined {
  if (surface.kind === 'extrusion' && direction === 'u') return surface.profile;
  return surface.kind === 'revolution' && direction === 'v' ? surface.profile : undefined;
}

const isStraightAlong = ({ kind }: Surface, direction: Direction): boolean =>
  kind === 'plane' || (direction === 'v' && (kind === 'cylinder' || kind === 'cone' || kind === 'extrusion'));

/** Parameters in `range`, ends included, between which the surface is one smooth and simple piece along `direction`. */
export function surfaceBreaks(surface: Surface, direction: Direction, range: Interval): number[] {
  if (surface.kind === 'offset') return surfaceBreaks(surface.base, direction, range);
  if (surface.kind === 'nurbs') return breakpoints(surface[direction], range);
  const curve = profileAlong(surface, direction);
  if (curve) return curveBreaks({ curve, range });
  return isStraightAlong(surface, direction) ? [...range] : quarterTurns(range);
}

/** How many samples between two breaks see every bend of the surface along `direction`. */
export function samplesAlong(surface: Surface, direction: Direction): number {
  if (surface.kind === 'offset') return samplesAlong(surface.base, direction);
  if (surface.kind === 'nurbs') return surface[direction].degree;
  const curve = profileAlong(surface, direction);
  return curve ? samplesPerPiece(curve) : isStraightAlong(surface, direction) ? 1 : 3;
}
