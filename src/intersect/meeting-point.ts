import { addScaled, distance, dot, norm, ORIGIN, reject, scale, subtract, type Vec3 } from '../math/vector.js';
import { RESOLUTION, type SurfaceFoot } from '../shapes/descend-surface.js';
import { surfaceNormal } from '../shapes/evaluate-surface.js';
import { projectToSurface } from '../shapes/project-surface.js';
import type { Surface } from '../shapes/surface.js';

export interface TangentPlane {
  readonly point: Vec3;
  readonly normal: Vec3;
}

/** Gives a surface's tangent plane at the foot of a point. */
export type Probe = (point: Vec3) => TangentPlane;

export const probeOf =
  (surface: Surface, footOf: (point: Vec3) => SurfaceFoot = (point) => projectToSurface(surface, point)): Probe =>
  (target) => {
    const { u, v, point } = footOf(target);
    return { point, normal: surfaceNormal(surface, u, v) };
  };

/** Newton's method needs about five. Near a tangency it only halves the error each time. */
const MAX_STEPS = 24;

/**
 * The point near `start` on all the surfaces, by Newton's method: each step is the shortest one onto all their tangent
 * planes. A surface whose normal is within `leastSine` of the span of those before it adds nothing but noise, and is
 * passed over. It ends after a step shorter than `lastStep`.
 */
export function settle(probes: readonly Probe[], start: Vec3, leastSine: number, lastStep = 0): Vec3 {
  let point = start;
  for (let count = 0; count < MAX_STEPS; count++) {
    const spanned: Vec3[] = [];
    let step = ORIGIN;
    for (const probe of probes) {
      const { point: foot, normal } = probe(point);
      const free = spanned.reduce(reject, normal);
      const sine = norm(free);
      if (!(sine > leastSine)) continue;
      step = addScaled(step, free, dot(subtract(subtract(foot, point), step), normal) / sine ** 2);
      spanned.push(scale(free, 1 / sine));
    }
    point = addScaled(point, step, 1);
    if (norm(step) <= Math.max(lastStep, RESOLUTION * norm(point))) break;
  }
  return point;
}

/** Below about half a degree, a small gap between two surfaces would move their intersection a hundred times as far. */
export const WELL_CROSSED_SINE = 0.01;

/**
 * The point near `near` that lies on all the surfaces, and how far it is from the furthest of them. Of surfaces that are
 * tangent there, it lies on the first.
 */
export function meetingPoint(surfaces: readonly Surface[], near: Vec3): { point: Vec3; gap: number } {
  const probes = surfaces.map((surface) => probeOf(surface));
  const point = settle(probes, near, WELL_CROSSED_SINE);
  return { point, gap: Math.max(0, ...probes.map((probe) => distance(probe(point).point, point))) };
}
