import { distanceToChord, nearestOnTriangle } from '../math/triangle.js';
import { add, addScaled, distance, dot, subtract, type Vec3 } from '../math/vector.js';
import type { Flat } from '../mesh/flats.js';
import { eachTriangle, halvesOf, OPEN, type Triangulation, tailOf, triangleOf } from '../mesh/triangulation.js';
import { type Seam, seamBetween } from './seam.js';
import { type BezierTriangle, elevateTriangle, rowOf } from './triangle.js';

// Smooth surfaces over triangle meshes, after Liu. Each scheme puts a Bézier curve on every edge and fills the
// triangles with Bézier patches, whose rows beside each edge are then adjusted to make neighbours tangent, or nearly
// so. bounds.ts proves how nearly. joins.ts and fill.ts do the same for tensor-product patches round a vertex, after
// Lockyer.

/** A surface over a triangulation: what every scheme gives. */
export interface PatchNetwork {
  readonly mesh: Triangulation;
  /** The Bézier points along each half-edge. */
  readonly curves: readonly (readonly Vec3[])[];
  /** For each triangle: one patch with its corners, or three with its sides as their sides 0, or none in a flat. */
  readonly patches: readonly (readonly BezierTriangle[])[];
  readonly flats: readonly Flat[];
  readonly flatOf: readonly (Flat | undefined)[];
  /** For each half-edge, whether it is open or a crease. */
  readonly sharp: readonly boolean[];
}

/** The network with one patch for each triangle, and no creases. */
export function networkOf(mesh: Triangulation, patches: readonly BezierTriangle[]): PatchNetwork {
  return {
    mesh,
    curves: mesh.corners.map((_, half) => rowOf(patches[triangleOf(half)], half % 3, 0)),
    patches: patches.map((patch) => [patch]),
    flats: [],
    flatOf: [],
    sharp: Array.from(mesh.twins, (twin) => twin === OPEN),
  };
}

export const ontoFlat = (point: Vec3, { origin, normal }: Flat): Vec3 =>
  addScaled(point, normal, dot(subtract(origin, point), normal));

/** One half-edge of each edge that should be smooth, with a patch on its left. */
export function smoothEdges({ mesh, sharp, flatOf }: PatchNetwork): number[] {
  return [...mesh.twins.keys()].filter((half) => {
    const twin = mesh.twins[half];
    return !sharp[half] && !flatOf[triangleOf(half)] && (half < twin || flatOf[triangleOf(twin)]);
  });
}

/** The seam along one of the smooth edges. A flat takes part as the patch's mirror image, laid into its plane. */
export function seamAt({ mesh, patches, flatOf }: PatchNetwork, half: number): Seam {
  const beside = (at: number): [BezierTriangle, number] => {
    const own = patches[triangleOf(at)];
    return own.length === 1 ? [own[0], at % 3] : [own[at % 3], 0];
  };
  const [[own, side], flat] = [beside(half), flatOf[triangleOf(mesh.twins[half])]];
  if (flat) {
    const [edge, left] = [rowOf(own, side, 0), rowOf(own, side, 1)];
    return { edge, left, right: left.map((point, i) => ontoFlat(subtract(add(edge[i], edge[i + 1]), point), flat)) };
  }
  const [other, otherSide] = beside(mesh.twins[half]);
  const [left, right] = [own, other].map((patch) =>
    patch.degree < Math.max(own.degree, other.degree) ? elevateTriangle(patch) : patch,
  );
  return seamBetween(left, side, right, otherSide);
}

/** No point of the surface is further than this from the mesh: a patch lies in the hull of its control points. */
export function bulgeOf({ mesh, patches, curves }: PatchNetwork): number {
  const bulges = eachTriangle(mesh, (t) => {
    const [a, b, c] = halvesOf(t).map((half) => tailOf(mesh, half));
    let most = 0;
    for (const { points } of patches[t]) {
      for (const point of points) most = Math.max(most, distance(point, nearestOnTriangle(point, a, b, c)));
    }
    for (const curve of patches[t].length === 0 ? halvesOf(t).map((half) => curves[half]) : []) {
      most = Math.max(most, ...curve.map((point) => distanceToChord(point, curve[0], curve[curve.length - 1])));
    }
    return most;
  });
  return bulges.reduce((most, bulge) => Math.max(most, bulge), 0);
}
