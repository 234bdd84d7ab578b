import { crossDerivatives, type Derivatives, tabulate, unitDerivatives } from '../math/derivatives.js';
import { directionIn, pointIn } from '../math/frame.js';
import type { Vec3 } from '../math/vector.js';
import { add, addScaled, cross, dot, norm, normalize, ORIGIN, reject, scale, subtract } from '../math/vector.js';
import { nurbsSurfaceDerivatives, nurbsSurfacePoint } from '../nurbs/evaluate.js';
import type { Direction } from '../nurbs/nurbs.js';
import { curveDerivatives, curvePoint, stepInside, turned } from './curve.js';
import {
  type Cone,
  type Cylinder,
  isAngularAlong,
  type OffsetSurface,
  type Revolution,
  type Sphere,
  type Surface,
  surfaceDomain,
  type Torus,
} from './surface.js';

/** The point at parameters `u` and `v`. `surfaceDomain` gives their ranges. */
export function surfacePoint(surface: Surface, u: number, v: number): Vec3 {
  switch (surface.kind) {
    case 'nurbs':
      return nurbsSurfacePoint(surface, u, v);
    case 'plane':
      return pointIn(surface.frame, u, v);
    case 'extrusion':
      return addScaled(curvePoint(surface.profile, u), surface.direction, v);
    case 'revolution':
    case 'offset':
      return surfaceDerivatives(surface, u, v, 0)[0][0];
    default: {
      const [radius, height] = meridianDerivative(surface, v, 0);
      return pointIn(surface.frame, radius * Math.cos(u), radius * Math.sin(u), height);
    }
  }
}

/** The point and its partial derivatives up to total `order`: `[k][l]` is taken k times by u and l times by v. */
export function surfaceDerivatives(surface: Surface, u: number, v: number, order: number): Derivatives {
  switch (surface.kind) {
    case 'nurbs':
      return nurbsSurfaceDerivatives(surface, u, v, order);
    case 'plane': {
      const { x, y } = surface.frame;
      return tabulate(order, (k, l) => (k + l === 0 ? pointIn(surface.frame, u, v) : k + l > 1 ? ORIGIN : k ? x : y));
    }
    case 'extrusion': {
      const profile = curveDerivatives(surface.profile, u, order);
      return tabulate(order, (k, l) => {
        if (l === 0) return k === 0 ? addScaled(profile[0], surface.direction, v) : profile[k];
        return k === 0 && l === 1 ? surface.direction : ORIGIN;
      });
    }
    case 'revolution':
      return revolutionDerivatives(surface, u, v, order);
    case 'offset':
      return offsetDerivatives(surface, u, v, order);
    default:
      return tabulate(order, (k, l) => {
        const [cos, sin] = turned(u, k);
        const [radius, height] = meridianDerivative(surface, v, l);
        return (k + l === 0 ? pointIn : directionIn)(surface.frame, radius * cos, radius * sin, k === 0 ? height : 0);
      });
  }
}

/** Derivative `l` of the distance from the axis and of the height along it. */
function meridianDerivative(surface: Cylinder | Cone | Sphere | Torus, v: number, l: number): [number, number] {
  if (surface.kind === 'cylinder' || surface.kind === 'cone') {
    const slope = surface.kind === 'cone' ? Math.tan(surface.halfAngle) : 0;
    return l === 0 ? [surface.radius + slope * v, v] : l === 1 ? [slope, 1] : [0, 0];
  }
  const [cos, sin] = turned(v, l);
  if (surface.kind === 'sphere') return [surface.radius * cos, surface.radius * sin];
  return [(l === 0 ? surface.majorRadius : 0) + surface.minorRadius * cos, surface.minorRadius * sin];
}

function revolutionDerivatives(
  { profile, origin, axis }: Revolution,
  u: number,
  v: number,
  order: number,
): Derivatives {
  const derivatives = curveDerivatives(profile, v, order);
  return tabulate(order, (k, l) => {
    const arm = l === 0 ? subtract(derivatives[0], origin) : derivatives[l];
    const [cos, sin] = turned(u, k);
    const around = addScaled(scale(reject(arm, axis), cos), cross(axis, arm), sin);
    return k > 0 ? around : add(l === 0 ? origin : ORIGIN, addScaled(around, axis, dot(arm, axis)));
  });
}

function offsetDerivatives({ base, distance }: OffsetSurface, u: number, v: number, order: number): Derivatives {
  const at = surfaceDerivatives(base, u, v, order + 1);
  const near = isSingular(at) ? surfaceDerivatives(base, ...besidePole(base, u, v), order + 1) : at;
  const alongU = tabulate(order, (k, l) => near[k + 1][l]);
  const alongV = tabulate(order, (k, l) => near[k][l + 1]);
  const normal = unitDerivatives(crossDerivatives(alongU, alongV));
  return tabulate(order, (k, l) => addScaled(at[k][l], normal[k][l], distance));
}

/** Tangents that span less than this fraction of the longer one's square leave the normal to rounding. */
const SINGULAR = 1e-11;

function isSingular([[, alongV], [alongU]]: Derivatives): boolean {
  return norm(cross(alongU, alongV)) <= SINGULAR * (dot(alongU, alongU) + dot(alongV, alongV));
}

function besidePole(surface: Surface, u: number, v: number): [u: number, v: number] {
  const inside = (t: number, direction: Direction): number =>
    stepInside(t, surfaceDomain(surface)[direction], isAngularAlong(surface, direction));
  return [inside(u, 'u'), inside(v, 'v')];
}

/** The unit normal. At a pole, its limit from inside the surface. */
export function surfaceNormal(surface: Surface, u: number, v: number): Vec3 {
  const at = surfaceDerivatives(surface, u, v, 1);
  const near = isSingular(at) ? surfaceDerivatives(surface, ...besidePole(surface, u, v), 1) : at;
  return normalize(cross(near[1][0], near[0][1]));
}
