import { divide } from '../../math/interval.js';
import { best } from '../../math/series.js';
import { negate, type Vec3 } from '../../math/vector.js';
import type { Face } from '../../model/model.js';
import { isCollapsed } from '../../model/topology.js';
import { curvePoint } from '../../shapes/curve.js';
import { descendSurface, type SurfaceFoot } from '../../shapes/descend-surface.js';
import { surfaceNormal } from '../../shapes/evaluate-surface.js';
import { projectToCurve } from '../../shapes/project-curve.js';
import { projectToSurface } from '../../shapes/project-surface.js';
import { DIRECTIONS, topologyOf } from '../pcurves/surface-topology.js';
import { closeUvLoops, type UvFace } from '../trimming/uv-face.js';
import { type Trim, trimOf } from './trim.js';

// What a user asks of one trimmed face. Each answer comes from its loops in (u, v), which are worked out once.

const uvFaces = new WeakMap<Face, { readonly tolerance: number; readonly face: UvFace }>();
const trims = new WeakMap<UvFace, Trim>();

/**
 * The face with a p-curve within `tolerance` on every coedge, with seams and poles, and with the `region` of (u, v) that
 * it covers. The parameters are those of the surface that comes back: a closed spline's seam may have moved.
 */
export function faceInParameters(face: Face, tolerance: number): UvFace {
  const known = uvFaces.get(face);
  if (known && known.tolerance <= tolerance) return known.face;
  const [found] = closeUvLoops([face], tolerance);
  uvFaces.set(face, { tolerance, face: found });
  return found;
}

/** The foot with its parameters in the period in which the face covers it, if there is one. */
export function footInFace(face: UvFace, foot: SurfaceFoot): SurfaceFoot | undefined {
  const trim = trims.get(face) ?? trimOf(face);
  trims.set(face, trim);
  const { period } = topologyOf(face.surface);
  const [us, vs] = DIRECTIONS.map((direction) => {
    const [[low, high], length] = [face.region[direction], period[direction]];
    if (!length) return [foot[direction]];
    const first = Math.floor((low - foot[direction]) / length);
    const count = Math.ceil((high - foot[direction]) / length) - first + 1;
    return Array.from({ length: count }, (_, i) => foot[direction] + (first + i) * length);
  });
  for (const u of us) for (const v of vs) if (trim.contains(u, v)) return { ...foot, u, v };
  return undefined;
}

/** A point of a face. */
export interface FaceFoot extends SurfaceFoot {
  /** The face's own, which may be the opposite of its surface's. */
  readonly normal: Vec3;
}

/** Descents start from a grid of this many steps each way, for nearer points inside the face than its edges have. */
const SEED_STEPS = 4;

/** The point of the trimmed face that is nearest to `point`. Its (u, v) is that of `faceInParameters`. */
export function projectToFace(face: Face, point: Vec3, tolerance: number): FaceFoot {
  const uvFace = faceInParameters(face, tolerance);
  const { surface, region, loops, sameSense } = uvFace;
  const others = (): SurfaceFoot[] => {
    const onEdges = loops
      .flatMap(({ coedges }) => coedges)
      .map(({ edge, pcurve }): SurfaceFoot => {
        const foot = projectToCurve(edge.curve, point, edge.range);
        const [u, v] = curvePoint(pcurve.curve, isCollapsed(edge) ? pcurve.range[0] : foot.t);
        return { u, v, point: foot.point, distance: foot.distance };
      });
    const seeds = divide(region.u, SEED_STEPS).flatMap((u) => divide(region.v, SEED_STEPS).map((v) => [u, v]));
    const inside = seeds.flatMap(([u, v]) => footInFace(uvFace, descendSurface(surface, point, u, v, region)) ?? []);
    return [...onEdges, ...inside];
  };
  const foot = footInFace(uvFace, projectToSurface(surface, point)) ?? best(others(), ({ distance }) => -distance);
  const normal = surfaceNormal(surface, foot.u, foot.v);
  return { ...foot, normal: sameSense ? normal : negate(normal) };
}

/** Whether the point is within `tolerance` of the trimmed face. */
export const isOnFace = (face: Face, point: Vec3, tolerance: number): boolean =>
  projectToFace(face, point, tolerance).distance <= tolerance;
