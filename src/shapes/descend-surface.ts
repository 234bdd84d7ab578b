import { beforeEnd, clamp, type Interval, UNBOUNDED } from '../math/interval.js';
import type { Vec3 } from '../math/vector.js';
import { distance, dot, norm, subtract } from '../math/vector.js';
import { surfaceDerivatives, surfacePoint } from './evaluate-surface.js';
import { isAngularAlong, type Region, type Surface, surfaceDomain } from './surface.js';

/** A foot point: the point of a surface that is nearest to a given one. */
export interface SurfaceFoot {
  readonly u: number;
  readonly v: number;
  readonly point: Vec3;
  readonly distance: number;
}

export function footAt(surface: Surface, target: Vec3, u: number, v: number): SurfaceFoot {
  const point = surfacePoint(surface, u, v);
  return { u, v, point, distance: distance(point, target) };
}

const MAX_STEPS = 40;
const MAX_HALVINGS = 12;
/** Moves below this fraction of a point's coordinates are lost in rounding. */
export const RESOLUTION = 1e-14;
/** The distance is flat at its minimum, so a move below this fraction of it changes nothing. */
const FLAT = 1e-8;

/** The parameters that a descent may reach: the domain, with angles free to go round. */
export function searchRegion(surface: Surface): Region {
  const { u, v } = surfaceDomain(surface);
  return { u: isAngularAlong(surface, 'u') ? UNBOUNDED : u, v: isAngularAlong(surface, 'v') ? UNBOUNDED : v };
}

/**
 * Point inversion from a guess: the local foot point near (u, v), within `region`: Newton's method, with steps halved
 * until they gain. It ends after a step shorter than `lastStep`, which leaves an error of about that step's square.
 */
export function descendSurface(
  surface: Surface,
  target: Vec3,
  u: number,
  v: number,
  region: Region = searchRegion(surface),
  lastStep = 0,
): SurfaceFoot {
  let foot = footAt(surface, target, clamp(u, region.u), clamp(v, region.v));
  const noise = RESOLUTION * norm(target);
  for (let step = 0; step < MAX_STEPS && foot.distance > noise; step++) {
    const { du, dv, reach } = newtonStep(surface, target, foot, region);
    if (!(reach > noise)) break;
    const from = foot;
    const last = reach < Math.max(FLAT * foot.distance, lastStep);
    for (let fraction = 1, halvings = 0; halvings < MAX_HALVINGS && foot === from; fraction /= 2, halvings++) {
      const next = footAt(
        surface,
        target,
        clamp(from.u + fraction * du, region.u),
        clamp(from.v + fraction * dv, region.v),
      );
      if (next.distance < from.distance || last) foot = next;
    }
    if (foot === from || last) break;
  }
  return foot;
}

/** The step in parameters, and its length in space. A parameter that would leave the region is held at its bound. */
function newtonStep(
  surface: Surface,
  target: Vec3,
  { u, v, point }: SurfaceFoot,
  region: Region,
): { du: number; dv: number; reach: number } {
  const [[, sv, svv], [su, suv], [suu]] = surfaceDerivatives(
    surface,
    beforeEnd(u, region.u),
    beforeEnd(v, region.v),
    2,
  );
  const away = subtract(point, target);
  const [slopeU, slopeV] = [dot(su, away), dot(sv, away)];
  let [a, b, c] = [dot(su, su), dot(su, sv), dot(sv, sv)];
  const [bentA, bentB, bentC] = [a + dot(suu, away), b + dot(suv, away), c + dot(svv, away)];
  // Where the squared distance is not convex, its Gauss–Newton part still points downhill.
  if (bentA > 0 && bentA * bentC > bentB * bentB) [a, b, c] = [bentA, bentB, bentC];
  const pressed = (t: number, push: number, [low, high]: Interval): boolean => (push < 0 ? t <= low : t >= high);
  const det = a * c - b * b;
  let [du, dv] = [(b * slopeV - c * slopeU) / det, (b * slopeU - a * slopeV) / det];
  if (!(det > RESOLUTION * a * c) || pressed(u, du, region.u) || pressed(v, dv, region.v)) {
    const alone = (t: number, slope: number, bend: number, range: Interval): number =>
      bend > 0 && !pressed(t, -slope, range) ? -slope / bend : 0;
    [du, dv] = [alone(u, slopeU, a, region.u), alone(v, slopeV, c, region.v)];
    if (du * slopeU < dv * slopeV) dv = 0;
    else du = 0;
  }
  return { du, dv, reach: Math.abs(du) * norm(su) + Math.abs(dv) * norm(sv) };
}
