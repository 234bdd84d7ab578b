import { along } from '../../math/interval.js';
import { norm, type Vec3 } from '../../math/vector.js';
import { surfacePoint } from '../../shapes/evaluate-surface.js';
import { integrateFace } from '../measure/integrate.js';
import type { UvFace } from './uv-face.js';
import { polygonOf } from './uv-loop.js';

/** A polygon in (u, v) for each of the face's loops. */
export const polygonsOf = ({ loops }: UvFace): Vec3[][] =>
  loops.map(({ coedges }) => polygonOf(coedges.map(({ pcurve, forward }) => ({ ...pcurve, forward }))));

const ROWS = [0.03, 0.19, 0.37, 0.53, 0.71, 0.87, 0.97];
const COLUMNS = [0.04, 0.27, 0.5, 0.73, 0.96];

/** A few dozen points of the face itself, spread along rows of its parameters, however thin or perforated it is. */
export function innerPoints(face: UvFace): Vec3[] {
  const polygons = polygonsOf(face);
  return ROWS.flatMap((row) => {
    const v = along(face.region.v, row);
    const walls = polygons
      .flatMap((polygon) =>
        polygon.flatMap(([u0, v0], i) => {
          const [u1, v1] = polygon[(i + 1) % polygon.length];
          return v0 > v === v1 > v ? [] : [u0 + ((v - v0) / (v1 - v0)) * (u1 - u0)];
        }),
      )
      .sort((a, b) => a - b);
    return walls.flatMap((end, i) =>
      i % 2 ? COLUMNS.map((column) => surfacePoint(face.surface, along([walls[i - 1], end], column), v)) : [],
    );
  });
}

/** To a few digits. */
export function roughArea(face: UvFace): number {
  let area = 0;
  integrateFace(face, (_point, normal, weight) => {
    area += weight * norm(normal);
  });
  return area;
}
