import { type Box, centreOf, diagonal } from '../math/box.js';
import { frame, toLocal } from '../math/frame.js';
import { TURN } from '../math/interval.js';
import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  lerp,
  norm,
  normalize,
  reject,
  subtract,
  type Vec3,
} from '../math/vector.js';
import { type Curve, type Segment, wholeCurve } from '../shapes/curve.js';
import { isocurve } from '../shapes/isocurve.js';
import type { Cone, Cylinder, Plane, Surface } from '../shapes/surface.js';
import { intersectCurveSurface } from './curves.js';
import type { Patch } from './patch.js';

// Pairs of surfaces that meet in lines, circles, ellipses or their own profiles. Most follow from a symmetry that the two
// share: it sweeps the points at which the profile of one meets the other.

/** The curves may reach beyond both patches. */
export interface ExactIntersection {
  readonly curves: Segment[];
  /** The curves along which the surfaces touch without crossing. */
  readonly tangentCurves?: Segment[];
  readonly touches?: Vec3[];
  readonly coincident?: boolean;
}

/** Where the result is wanted, and how far from a special position a pair may be there and still count as in it. */
export interface Setting {
  readonly box: Box;
  readonly tolerance: number;
}

type Rule = (patch: Patch, other: Surface, setting: Setting) => ExactIntersection | undefined;

/** The intersection of two bounded patches' surfaces, if it has a closed form. */
export function exactIntersection(a: Patch, b: Patch, setting: Setting): ExactIntersection | undefined {
  for (const rule of [withPlane, coaxial, parallel, crossedCylinders]) {
    const found = rule(a, b.surface, setting) ?? rule(b, a.surface, setting);
    if (found) return found;
  }
  return undefined;
}

/** Whether an angle with this sine moves nothing in the box by more than the tolerance. */
const isNegligible = (sine: number, { box, tolerance }: Setting): boolean =>
  Math.abs(sine) * diagonal(box) <= tolerance;

const heightOver = ({ frame: { origin, z } }: Plane, point: Vec3): number => dot(subtract(point, origin), z);

const nearestOnLine = (origin: Vec3, direction: Vec3, point: Vec3): Vec3 =>
  addScaled(origin, direction, dot(subtract(point, origin), direction));

/** The part of a line with a unit direction that may be in the box. */
function lineAcross(point: Vec3, direction: Vec3, { box }: Setting): Segment {
  const origin = nearestOnLine(point, direction, centreOf(box));
  return { curve: { kind: 'line', origin, direction }, range: [-diagonal(box), diagonal(box)] };
}

const withPlane: Rule = (patch, plane, setting) => {
  const { surface } = patch;
  if (plane.kind !== 'plane') return undefined;
  switch (surface.kind) {
    case 'plane':
      return twoPlanes(surface, plane, setting);
    case 'cylinder':
      return planeAndCylinder(plane, surface, setting);
    case 'sphere': {
      const height = heightOver(plane, surface.frame.origin);
      const centre = addScaled(surface.frame.origin, plane.frame.z, -height);
      const depth = surface.radius - Math.abs(height);
      if (depth <= setting.tolerance) return { curves: [], touches: depth >= -setting.tolerance ? [centre] : [] };
      const radius = Math.sqrt(depth * (2 * surface.radius - depth));
      return { curves: [wholeCurve({ kind: 'circle', frame: { ...plane.frame, origin: centre }, radius })] };
    }
    case 'cone':
      return meridians(patch, plane, setting) ?? planeAndCone(plane, surface, setting);
    default:
      return meridians(patch, plane, setting);
  }
};

function twoPlanes(a: Plane, b: Plane, setting: Setting): ExactIntersection {
  const start = addScaled(centreOf(setting.box), a.frame.z, -heightOver(a, centreOf(setting.box)));
  const direction = cross(a.frame.z, b.frame.z);
  if (isNegligible(norm(direction), setting))
    return { curves: [], coincident: Math.abs(heightOver(b, start)) <= setting.tolerance };
  const uphill = reject(b.frame.z, a.frame.z);
  const point = addScaled(start, uphill, -heightOver(b, start) / dot(uphill, uphill));
  return { curves: [lineAcross(point, normalize(direction), setting)] };
}

/** An ellipse this many times the size of the box is all but open, and its numbers would lose their digits. */
const LONGEST_ELLIPSE = 1e3;

function planeAndCylinder(
  plane: Plane,
  { frame: own, radius }: Cylinder,
  setting: Setting,
): ExactIntersection | undefined {
  const [normal, axis] = [plane.frame.z, own.z];
  const cosine = dot(normal, axis);
  const start = nearestOnLine(own.origin, axis, centreOf(setting.box));
  const height = heightOver(plane, start);
  if (!isNegligible(cosine, setting)) {
    if (radius / Math.abs(cosine) > LONGEST_ELLIPSE * Math.max(radius, diagonal(setting.box))) return undefined;
    const centre = addScaled(start, axis, -height / cosine);
    return { curves: [ellipseIn(normal, centre, axis, radius / Math.abs(cosine), radius, setting)] };
  }
  const [middle, depth] = [addScaled(start, normal, -height), radius - Math.abs(height)];
  if (depth <= setting.tolerance)
    return { curves: [], tangentCurves: depth >= -setting.tolerance ? [lineAcross(middle, axis, setting)] : [] };
  const half = Math.sqrt(depth * (2 * radius - depth));
  const sideways = normalize(cross(normal, axis));
  return { curves: [-half, half].map((offset) => lineAcross(addScaled(middle, sideways, offset), axis, setting)) };
}

/** A circle if the radii agree. The major axis lies under `towards`. */
function ellipseIn(normal: Vec3, centre: Vec3, towards: Vec3, major: number, minor: number, setting: Setting): Segment {
  if (major - minor <= setting.tolerance)
    return wholeCurve({ kind: 'circle', frame: frame(centre, normal), radius: minor });
  return wholeCurve({ kind: 'ellipse', frame: frame(centre, normal, towards), xRadius: major, yRadius: minor });
}

/** The ellipse between the points at which the plane meets the steepest and the flattest generator. */
function planeAndCone(plane: Plane, cone: Cone, setting: Setting): ExactIntersection | undefined {
  const [normal, axis, slope] = [plane.frame.z, cone.frame.z, Math.tan(cone.halfAngle)];
  const apex = addScaled(cone.frame.origin, axis, -cone.radius / slope);
  const sideways = frame(apex, axis, normal).x;
  const generators = [-slope, slope].map((run) => addScaled(axis, sideways, run));
  if (!(dot(generators[0], normal) * dot(generators[1], normal) > 0)) return undefined;
  const height = heightOver(plane, apex);
  if (Math.abs(height) <= setting.tolerance) return { curves: [], touches: [apex] };
  const rises = generators.map((generator) => -height / dot(generator, normal));
  if (rises[0] < 0) return { curves: [] };
  const [from, to] = generators.map((generator, i) => addScaled(apex, generator, rises[i]));
  const [major, minor] = [distance(from, to) / 2, slope * Math.sqrt(rises[0] * rises[1])];
  if (major > LONGEST_ELLIPSE * diagonal(setting.box)) return undefined;
  return { curves: [ellipseIn(normal, lerp(from, to, 1 / 2), subtract(to, from), major, minor, setting)] };
}

interface Axis {
  readonly origin: Vec3;
  readonly z: Vec3;
}

function axisOf(surface: Surface): Axis | undefined {
  if (surface.kind === 'revolution') return { origin: surface.origin, z: surface.axis };
  return 'frame' in surface && surface.kind !== 'plane' ? surface.frame : undefined;
}

/** A plane through the axis of a cone or a torus. */
function meridians({ surface, region }: Patch, plane: Plane, setting: Setting): ExactIntersection | undefined {
  if (surface.kind !== 'cone' && surface.kind !== 'torus') return undefined;
  const { origin, z } = surface.frame;
  const height = heightOver(plane, nearestOnLine(origin, z, centreOf(setting.box)));
  if (!isNegligible(dot(z, plane.frame.z), setting) || Math.abs(height) > setting.tolerance) return undefined;
  const [x, y] = toLocal(surface.frame, add(origin, cross(z, plane.frame.z)));
  const angles = [Math.atan2(y, x), Math.atan2(y, x) + TURN / 2];
  return { curves: angles.map((u) => ({ curve: isocurve(surface, 'u', u) as Curve, range: region.v })) };
}

/** Whether turning about the axis leaves the surface as it is. */
function turnsAbout(surface: Surface, { origin, z }: Axis, setting: Setting): boolean {
  const isOnAxis = (point: Vec3): boolean => norm(reject(subtract(point, origin), z)) <= setting.tolerance;
  if (surface.kind === 'sphere') return isOnAxis(surface.frame.origin);
  const own = surface.kind === 'plane' ? surface.frame : axisOf(surface);
  if (!own || !isNegligible(norm(cross(own.z, z)), setting)) return false;
  return surface.kind === 'plane' || isOnAxis(nearestOnLine(own.origin, own.z, centreOf(setting.box)));
}

/** What each point at which `profile` meets `other` sweeps. A point that sweeps nothing is a touch. */
function swept(
  profile: Segment,
  other: Surface,
  sweep: (point: Vec3, t: number) => Segment | undefined,
  { tolerance }: Setting,
): ExactIntersection {
  const { points, overlaps } = intersectCurveSurface(profile, { surface: other }, tolerance);
  const found = points.map(({ point, t, tangent }) => ({ point, tangent, curve: sweep(point, t) }));
  return {
    curves: found.flatMap(({ curve, tangent }) => (curve && !tangent ? curve : [])),
    tangentCurves: found.flatMap(({ curve, tangent }) => (curve && tangent ? curve : [])),
    touches: found.flatMap(({ curve, point }) => (curve ? [] : [point])),
    coincident: overlaps.length > 0,
  };
}

const coaxial: Rule = (patch, other, setting) => {
  let { surface, region } = patch;
  if (surface.kind === 'sphere' && other.kind === 'sphere') {
    const towards = subtract(other.frame.origin, surface.frame.origin);
    if (norm(towards) > setting.tolerance) surface = { ...surface, frame: frame(surface.frame.origin, towards) };
    region = { u: [0, TURN], v: [-TURN / 4, TURN / 4] };
  }
  const axis = axisOf(surface);
  if (!axis || !turnsAbout(other, axis, setting)) return undefined;
  const circleThrough = (_: Vec3, v: number): Segment | undefined => {
    const curve = isocurve(surface, 'v', v);
    return curve?.kind === 'circle' && curve.radius > setting.tolerance ? wholeCurve(curve) : undefined;
  };
  return swept({ curve: isocurve(surface, 'u', 0) as Curve, range: region.v }, other, circleThrough, setting);
};

function rulingOf(surface: Surface): Vec3 | undefined {
  if (surface.kind === 'cylinder') return surface.frame.z;
  return surface.kind === 'extrusion' ? normalize(surface.direction) : undefined;
}

const parallel: Rule = ({ surface, region }, other, setting) => {
  const [ruling, theirs] = [rulingOf(surface), rulingOf(other)];
  if (!ruling) return undefined;
  const sine = other.kind === 'plane' ? dot(ruling, other.frame.z) : theirs ? norm(cross(ruling, theirs)) : Infinity;
  if (!isNegligible(sine, setting)) return undefined;
  const profile = { curve: isocurve(surface, 'v', region.v[0]) as Curve, range: region.u };
  return swept(profile, other, (point) => lineAcross(point, ruling, setting), setting);
};

/** Cylinders of one radius whose axes meet do so in the two planes that halve the angles between the axes. */
const crossedCylinders: Rule = ({ surface }, other, setting) => {
  if (surface.kind !== 'cylinder' || other.kind !== 'cylinder') return undefined;
  const [a, b] = [surface.frame, other.frame];
  const [common, apart] = [cross(a.z, b.z), subtract(b.origin, a.origin)];
  const mismatch = Math.abs(surface.radius - other.radius) + Math.abs(dot(apart, normalize(common)));
  if (mismatch > setting.tolerance) return undefined;
  const centre = addScaled(a.origin, a.z, dot(cross(apart, b.z), common) / dot(common, common));
  const mitres = [add(a.z, b.z), subtract(a.z, b.z)].map(
    (normal): Plane => ({ kind: 'plane', frame: frame(centre, normal) }),
  );
  return { curves: mitres.flatMap((mitre) => planeAndCylinder(mitre, surface, setting)?.curves ?? []) };
};
