import { badArgument } from '../../error.js';
import { cross, dot, type Vec3 } from '../../math/vector.js';
import { surfaceDerivatives } from '../evaluate-surface.js';
import type { Surface } from '../surface.js';

/** Tangents whose squared area is below this fraction of their lengths' span no plane, but for rounding. */
const SINGULAR = 1e-22;

/**
 * The step (du, dv) that the surface takes to `tangent` at (u, v). The part of `tangent` along the normal is left out.
 * The NURBS Book, §6.2.
 */
export function invertTangent(surface: Surface, u: number, v: number, tangent: Vec3): [du: number, dv: number] {
  const [[, alongV], [alongU]] = surfaceDerivatives(surface, u, v, 1);
  const normal = cross(alongU, alongV);
  const area = dot(normal, normal);
  if (!(area > SINGULAR * (dot(alongU, alongU) + dot(alongV, alongV)) ** 2)) {
    throw badArgument(`the surface has no tangent plane at (${u}, ${v})`);
  }
  return [dot(cross(tangent, alongV), normal) / area, dot(cross(alongU, tangent), normal) / area];
}
