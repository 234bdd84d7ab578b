import { frame, toLocal } from '../math/frame.js';
import { clamp, divide, type Interval, TURN, width, wrap } from '../math/interval.js';
import { best } from '../math/series.js';
import { invert, rotation, type Transform, transformPoint } from '../math/transform.js';
import type { Vec3 } from '../math/vector.js';
import { distance, dot, norm, reject, subtract } from '../math/vector.js';
import { type Curve, curveDomain, curvePoint } from './curve.js';
import { descendSurface, footAt, RESOLUTION, type SurfaceFoot } from './descend-surface.js';
import { projectToCurve } from './project-curve.js';
import { searchPatches } from './search-patches.js';
import { type Extrusion, isAngularAlong, type Revolution, type Surface, surfaceDomain } from './surface.js';
import { curveToNurbs } from './to-nurbs.js';
import { flattened, transformCurve } from './transform.js';

/**
 * The point of the whole surface that is nearest to `point`. No starting guess is needed, and seams and poles are no
 * obstacle. An angle comes out between 0 and 2π. The NURBS Book, §6.1.
 */
export function projectToSurface(surface: Surface, point: Vec3): SurfaceFoot {
  switch (surface.kind) {
    case 'nurbs':
      return searchPatches(surface, point);
    case 'revolution':
      return projectToRevolution(surface, point);
    case 'extrusion':
      return projectToExtrusion(surface, point);
    case 'offset': {
      // An offset shares its normals with its base.
      const { u, v } = projectToSurface(surface.base, point);
      return descendSurface(surface, point, u, v);
    }
    case 'plane': {
      const [u, v] = toLocal(surface.frame, point);
      return footAt(surface, point, u, v);
    }
    default: {
      const [x, y, z] = toLocal(surface.frame, point);
      const radius = Math.sqrt(x * x + y * y);
      let v = z;
      if (surface.kind === 'sphere') v = Math.atan2(z, radius);
      if (surface.kind === 'torus') v = Math.atan2(z, radius - surface.majorRadius);
      if (surface.kind === 'cone') {
        const slope = Math.tan(surface.halfAngle);
        v = (z + slope * (radius - surface.radius)) / (1 + slope * slope);
      }
      v = isAngularAlong(surface, 'v') ? wrap(v, 0, TURN) : clamp(v, surfaceDomain(surface).v);
      return footAt(surface, point, wrap(Math.atan2(y, x), 0, TURN), v);
    }
  }
}

/** The same foot if it is nearer than `reach`, which spares looking at the parts of a spline that are further off. */
export function surfaceFootWithin(surface: Surface, point: Vec3, reach: number): SurfaceFoot | undefined {
  const foot = surface.kind === 'nurbs' ? searchPatches(surface, point, reach) : projectToSurface(surface, point);
  return foot.distance < reach ? foot : undefined;
}

/** A few points of a curve that may be unbounded. */
function somePoints(curve: Curve): Vec3[] {
  const range = curveDomain(curve);
  return divide(Number.isFinite(width(range)) ? range : [-1, 1], 7).map((t) => curvePoint(curve, t));
}

/**
 * Turns the point into the profile's plane, on either side of the axis. A profile in no such plane needs the descent.
 */
function projectToRevolution(surface: Revolution, point: Vec3): SurfaceFoot {
  const { profile, origin, axis } = surface;
  const arms = somePoints(profile).map((each) => reject(subtract(each, origin), axis));
  const meridian = frame(origin, axis, best(arms, norm));
  const [x, y] = toLocal(meridian, point);
  const [near, far] = [0, Math.PI].map((side) => {
    const u = wrap(Math.atan2(y, x) + side, 0, TURN);
    const { t } = projectToCurve(profile, transformPoint(rotation(axis, -u, origin), point));
    return descendSurface(surface, point, u, t);
  });
  // A profile that crosses the axis sweeps points twice; rounding must not decide which sheet is meant.
  const foot = far.distance < near.distance - RESOLUTION * norm(subtract(point, origin)) ? far : near;
  return { ...foot, u: wrap(foot.u, 0, TURN) };
}

const flatProfiles = new WeakMap<Extrusion, { readonly flatten: Transform; readonly flatProfile: Curve }>();

/** Flattens the point and the profile along the extrusion, and projects the one onto the other. */
function projectToExtrusion(surface: Extrusion, point: Vec3): SurfaceFoot {
  const { profile, direction } = surface;
  let view = flatProfiles.get(surface);
  if (!view) {
    const points = somePoints(profile);
    const flatten = flattened(invert(frame(points[0], direction)));
    const range = Number.isFinite(width(curveDomain(profile))) ? curveDomain(profile) : OPEN_CONIC_RANGE;
    const rough = ROUGH * distance(points[0], points[3]);
    const plain = profile.kind === 'line' ? profile : curveToNurbs({ curve: profile, range }, rough).result;
    view = { flatten, flatProfile: transformCurve(plain, flatten) };
    flatProfiles.set(surface, view);
  }
  const { t } = projectToCurve(view.flatProfile, transformPoint(view.flatten, point));
  const v = dot(subtract(point, curvePoint(profile, t)), direction) / dot(direction, direction);
  return descendSurface(surface, point, t, v);
}

/** Enough of a parabola or hyperbola, and a close enough copy of an offset, to start a descent from. */
const OPEN_CONIC_RANGE: Interval = [-10, 10];
const ROUGH = 1e-3;
