import { frame, toLocal } from '../../../../src/math/frame.js';
import { along, clamp, divide, type Interval, nearest, TURN } from '../../../../src/math/interval.js';
import { compose, scaling, type Transform, transformPoint } from '../../../../src/math/transform.js';
import { cross, distance, dot, negate, norm, reject, subtract } from '../../../../src/math/vector.js';
import { curvePoint } from '../../../../src/shapes/curve.js';
import { surfacePoint } from '../../../../src/shapes/evaluate-surface.js';
import { type Extrusion, isAngularAlong, type Revolution, surfaceDomain } from '../../../../src/shapes/surface.js';
import type { Analytic } from './analytic.js';
import type { BaseSurface } from './surfaces.js';

// Files of trimmed surfaces have no cylinder, cone, sphere or torus: they sweep a line or an arc. CAD and CAM recognise
// a hole only while it is a cylinder, so these get their own kind back.

/** Points nearer than this fraction of their distance from the origin differ only by the ten digits that files print. */
const PRINTED_POINT = 1e-9;

/** The same support on an analytic surface, if that is what it is. */
export function asAnalytic(support: BaseSurface): BaseSurface {
  const { surface: swept, region } = support;
  const found =
    swept.kind === 'revolution' ? revolved(swept, region.v) : swept.kind === 'extrusion' ? extruded(swept) : undefined;
  if (!found) return support;
  const { surface, parameters } = found;
  const places = divide(region.u, 3).flatMap((u) => divide(region.v, 3).map((v) => [u, v, 0] as const));
  const images = places.map((place) => transformPoint(parameters, place));
  const [u, v] = (['u', 'v'] as const).map((direction, axis): Interval => {
    const values = images.map((image) => image[axis]);
    const limits: Interval = isAngularAlong(surface, direction)
      ? [-Infinity, Infinity]
      : surfaceDomain(surface)[direction];
    return [clamp(Math.min(...values), limits), clamp(Math.max(...values), limits)];
  });
  const points = places.map((place) => surfacePoint(swept, place[0], place[1]));
  const reach = PRINTED_POINT * Math.max(...points.map(norm));
  const agrees = images.every(([s, t], i) => distance(surfacePoint(surface, s, clamp(t, v)), points[i]) <= reach);
  return agrees
    ? { ...support, surface, region: { u, v }, parameters: compose(parameters, support.parameters) }
    : support;
}

/** Leaves u as it is, and takes v to `factor · v + shift`. */
const alongV = (factor: number, shift: number): Transform => ({ ...scaling(1, factor, 1), origin: [0, shift, 0] });

/** What it would be if its profile lay in a plane with its axis. */
function revolved({ profile, origin, axis }: Revolution, range: Interval): Analytic | undefined {
  const middle = curvePoint(profile, along(range, 1 / 2));
  const arm = reject(subtract(middle, origin), axis);
  if (norm(arm) === 0) return undefined;
  const placed = frame(subtract(middle, arm), axis, arm);
  if (profile.kind === 'line') {
    const [spread, rise] = [dot(profile.direction, placed.x), dot(profile.direction, axis)];
    const parameters = alongV(rise, -rise * along(range, 1 / 2));
    const radius = norm(arm);
    if (Math.abs(rise) <= PRINTED_POINT * Math.abs(spread)) return undefined;
    if (Math.abs(spread) <= PRINTED_POINT * Math.abs(rise)) {
      return { surface: { kind: 'cylinder', frame: placed, radius }, parameters };
    }
    const cone = { kind: 'cone', frame: placed, radius, halfAngle: Math.atan(Math.abs(spread / rise)) } as const;
    if (spread / rise > 0) return { surface: cone, parameters };
    const turnedOver: Transform = { ...scaling(-1, -1, 1), origin: [TURN, 0, 0] };
    const surface = { ...cone, frame: frame(placed.origin, negate(axis), arm) };
    return { surface, parameters: compose(turnedOver, parameters) };
  }
  if (profile.kind !== 'circle') return undefined;
  const { radius, frame: circle } = profile;
  const [majorRadius, , height] = toLocal(placed, circle.origin);
  const centred = { ...placed, origin: transformPoint(placed, [0, 0, height]) };
  const sense = Math.sign(dot(circle.z, cross(placed.x, axis)));
  const start = Math.atan2(dot(circle.x, axis), dot(circle.x, placed.x));
  const parameters = alongV(sense, nearest(start, -sense * along(range, 1 / 2), TURN));
  if (Math.abs(majorRadius) <= PRINTED_POINT * (radius + norm(circle.origin))) {
    return { surface: { kind: 'sphere', frame: centred, radius }, parameters };
  }
  return { surface: { kind: 'torus', frame: centred, majorRadius, minorRadius: radius }, parameters };
}

/** What it would be if its profile were a line, or a circle swept along its own axis. */
function extruded({ profile, direction }: Extrusion): Analytic | undefined {
  if (profile.kind === 'circle') {
    const surface = { kind: 'cylinder', frame: profile.frame, radius: profile.radius } as const;
    return { surface, parameters: alongV(dot(direction, profile.frame.z), 0) };
  }
  if (profile.kind !== 'line') return undefined;
  const sweepsSquarely =
    Math.abs(dot(profile.direction, direction)) <= PRINTED_POINT * norm(profile.direction) * norm(direction);
  if (!sweepsSquarely) return undefined;
  const placed = frame(profile.origin, cross(profile.direction, direction), profile.direction);
  return {
    surface: { kind: 'plane', frame: placed },
    parameters: scaling(norm(profile.direction), norm(direction), 1),
  };
}
