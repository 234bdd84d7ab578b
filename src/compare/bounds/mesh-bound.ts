import { centroid } from '../../math/principal-axes.js';
import { best, largest } from '../../math/series.js';
import { transformPoint } from '../../math/transform.js';
import { nearestOnTriangle } from '../../math/triangle.js';
import { distance, dot, lerp, normalize, reject, subtract, type Vec3 } from '../../math/vector.js';
import type { MeshElement } from '../elements/element.js';
import {
  findNearest,
  followFrom,
  type PlacedElement,
  type ShapeFoot,
  type ShapeIndex,
  type ShapePoint,
} from '../shape-index.js';
import { SLACK } from './curve-bound.js';

// The distance to one triangle is a convex function, so over a convex polygon it is largest at a corner. Each triangle
// is cut along the sides of the other mesh's triangles until every piece is close to a single one of them.

/** A triangle that is not settled in so many pieces runs just at the limit, and is left to the samples. */
const MOST_PIECES = 20_000;

export interface MeshBound {
  /** No point of the mesh is further from the other model, in millimetres. Infinite if that is not known. */
  readonly bound: number;
  /** A point of each triangle that could not be bounded: nearly always, one that is beyond the limit. */
  readonly suspects: readonly ShapePoint[];
}

/** From a mesh to the meshes of `target`, however they are triangulated. */
export function boundMesh(
  { instance, element }: PlacedElement<MeshElement>,
  target: ShapeIndex,
  limit: number,
): MeshBound {
  const suspects: ShapePoint[] = [];
  let bound = 0;
  let foot: ShapeFoot | undefined;
  /** A point at which the proof fails, if it does. */
  const cover = (triangle: readonly Vec3[]): Vec3 | undefined => {
    const pieces = [triangle];
    for (let count = 0, piece = pieces.pop(); piece; count++, piece = pieces.pop()) {
      const middle = centroid(piece);
      foot = foot?.element.kind === 'mesh' ? followFrom(foot, middle) : undefined;
      if (!foot || foot.distance > limit) foot = findNearest(target, middle, 0, foot);
      if (!foot || foot.distance > limit || !('triangle' in foot.element) || count > MOST_PIECES) return middle;
      const { toWorld } = foot.instance;
      const [a, b, c] = foot.element.triangle(foot.at.u).map((corner) => transformPoint(toWorld, corner));
      const furthest = largest(piece.map((corner) => distance(corner, nearestOnTriangle(corner, a, b, c))));
      if (furthest <= limit) bound = Math.max(bound, furthest);
      else pieces.push(...(cutAlongSide(piece, [a, b, c], SLACK * limit) ?? halve(piece)));
    }
    return undefined;
  };
  for (let u = 0; u < element.triangleCount; u++) {
    const point = cover(element.triangle(u).map((corner) => transformPoint(instance.toWorld, corner)));
    if (point) suspects.push({ instance, element, at: { u, v: 0, point: transformPoint(instance.toBody, point) } });
  }
  return { bound: suspects.length > 0 ? Infinity : bound, suspects };
}

/** Cuts the polygon across a side of the triangle that it passes by more than `margin` either way, if there is one. */
function cutAlongSide(polygon: readonly Vec3[], triangle: readonly Vec3[], margin: number): Vec3[][] | undefined {
  for (const [k, from] of triangle.entries()) {
    const [side, other] = [1, 2].map((step) => subtract(triangle[(k + step) % 3], from));
    const inward = normalize(reject(other, normalize(side)));
    const heights = polygon.map((corner) => dot(subtract(corner, from), inward));
    if (Math.min(...heights) < -margin && Math.max(...heights) > margin) return cut(polygon, heights);
  }
  return undefined;
}

/** Cuts the polygon across the middle of a long diagonal. */
function halve(polygon: readonly Vec3[]): Vec3[][] {
  const from = best(polygon, (corner) => distance(corner, polygon[0]));
  const to = best(polygon, (corner) => distance(corner, from));
  const [middle, diagonal] = [lerp(from, to, 1 / 2), subtract(to, from)];
  return cut(
    polygon,
    polygon.map((corner) => dot(subtract(corner, middle), diagonal)),
  );
}

/** The parts of a convex polygon on either side of a plane, given its corners' heights above that. */
function cut(polygon: readonly Vec3[], heights: readonly number[]): Vec3[][] {
  const parts: Vec3[][] = [[], []];
  for (const [i, corner] of polygon.entries()) {
    const j = (i + 1) % polygon.length;
    parts[Number(heights[i] > 0)].push(corner);
    if (heights[i] > 0 === heights[j] > 0) continue;
    const crossing = lerp(corner, polygon[j], heights[i] / (heights[i] - heights[j]));
    for (const part of parts) part.push(crossing);
  }
  return parts.filter((part) => part.length > 0);
}
