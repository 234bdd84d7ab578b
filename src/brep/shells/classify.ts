import { boxOf } from '../../math/box.js';
import { boxTreeOf, searchNear } from '../../math/box-tree.js';
import { nearestOnTriangle } from '../../math/triangle.js';
import { distance, dot, packPoints, pointAt, subtract, type Vec3 } from '../../math/vector.js';
import type { Face, Mesh } from '../../model/model.js';
import { descendSurface } from '../../shapes/descend-surface.js';
import { surfaceNormal } from '../../shapes/evaluate-surface.js';

export type Location = 'inside' | 'outside' | 'boundary';

/** Triangles of a closed shell. Those that only approximate a face come with it, and with a (u, v) pair a position. */
export interface ShellMesh extends Pick<Mesh, 'positions' | 'triangles'> {
  readonly face?: Face;
  readonly parameters?: Float64Array;
}

interface Facet {
  readonly corners: readonly [Vec3, Vec3, Vec3];
  readonly mesh: ShellMesh;
  /** Where its corners' numbers start in the mesh's `triangles`. */
  readonly at: number;
}

const fromAbove = ([x, y]: Vec3): Vec3 => [x, y, 0];

/**
 * Tells where a point is, for a shell that faces outwards and whose `meshes` are within `chord` of it. Far from the
 * meshes, a ray decides. Near them the face's own surface does, so that a wall may be far thinner than `chord`.
 */
export function pointClassifier(
  meshes: readonly ShellMesh[],
  chord: number,
  tolerance: number,
): (point: Vec3) => Location {
  const facets = meshes.flatMap((mesh) =>
    Array.from({ length: mesh.triangles.length / 3 }, (_, i): Facet => {
      const corner = (k: number): Vec3 => pointAt(mesh.positions, mesh.triangles[3 * i + k]);
      return { corners: [corner(0), corner(1), corner(2)], mesh, at: 3 * i };
    }),
  );
  const inSpace = boxTreeOf(facets.map(({ corners }) => boxOf(packPoints(corners))));
  const inPlan = boxTreeOf(facets.map(({ corners }) => boxOf(packPoints(corners.map(fromAbove)))));
  return (point) => {
    let nearest: Facet | undefined;
    let gap = chord + tolerance;
    searchNear(inSpace, point, gap, (item) => {
      const apart = distance(point, nearestOnTriangle(point, ...facets[item].corners));
      if (apart <= gap) [nearest, gap] = [facets[item], apart];
      return gap;
    });
    const height = nearest && heightAboveFace(point, nearest);
    if (Math.abs(height ?? (nearest ? gap : Infinity)) <= tolerance) return 'boundary';
    if (height !== undefined) return height < 0 ? 'inside' : 'outside';
    let winding = 0;
    searchNear(inPlan, fromAbove(point), 0, (item) => {
      winding += crossingAbove(point, facets[item].corners);
      return 0;
    });
    return winding > 0 ? 'inside' : 'outside';
  };
}

/** The signed distance from the facet's surface. Nothing where the facet is exact, as on a plane. */
function heightAboveFace(point: Vec3, { mesh, at }: Facet): number | undefined {
  const { face } = mesh;
  if (!face || face.surface.kind === 'plane') return undefined;
  const foot = descendSurface(face.surface, point, ...middleUv(mesh, at));
  const outwards = dot(subtract(point, foot.point), surfaceNormal(face.surface, foot.u, foot.v)) > 0 === face.sameSense;
  return outwards ? foot.distance : -foot.distance;
}

/** 1 if the ray up z from `point` leaves through the triangle, -1 if it enters, and 0 if it misses. */
function crossingAbove(point: Vec3, corners: readonly Vec3[]): number {
  const arms = corners.map((corner) => subtract(corner, point));
  let height = 0;
  const [first, ...others] = arms.map((a, k) => {
    const b = arms[(k + 1) % 3];
    const area = a[0] * b[1] - a[1] * b[0];
    height += area * arms[(k + 2) % 3][2];
    // A ray through a side is moved aside, the same way for both of that side's triangles.
    return Math.sign(area || a[1] - b[1] || b[0] - a[0]);
  });
  return others.every((sign) => sign === first) && first * height > 0 ? first : 0;
}

/** The (u, v) of the middle of the triangle whose corners start at `at`, in the mesh of a face. */
export function middleUv({ parameters, triangles }: ShellMesh, at: number): [u: number, v: number] {
  const mean = (axis: number): number =>
    [0, 1, 2].reduce((sum, k) => sum + (parameters as Float64Array)[2 * triangles[at + k] + axis] / 3, 0);
  return [mean(0), mean(1)];
}
