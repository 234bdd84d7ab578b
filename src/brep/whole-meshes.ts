// What every way of making faces from a file's meshes starts with: which meshes belong together, how precise they are,
// and the notes on what their repair changed.
import { boxOf, diagonal } from '../math/box.js';
import { groupBy } from '../math/partition.js';
import { distance, norm, pointAt, scale, type Vec3 } from '../math/vector.js';
import { joinMeshes } from '../mesh/indexed.js';
import { type Flaw, type Report, repairMesh, type TriangleSoup } from '../mesh/repair.js';
import { next, OPEN } from '../mesh/triangulation.js';
import type { Log, Note } from '../model/diagnostics.js';
import { lookOf } from '../model/flatten.js';
import type { Mesh } from '../model/model.js';
import { formatPoint } from '../model/words.js';

/** In degrees: between the 30° facets of a coarse cylinder and a 45° chamfer. */
export const DEFAULT_CREASE = 35;
/** Mesh files hold single precision, or seven digits: points within this fraction of the coordinates' size are one. */
export const MESH_PRECISION = 1e-6;

/** However far out a mesh lies, its rounding is below this fraction of its mean edge, or it would be useless. */
const EDGE_FRACTION = 1e-3;

/** Points of the mesh that are nearer than this are one. A scan on a survey grid has far more than seven digits. */
export function precisionOf({ positions, triangles }: TriangleSoup): number {
  const box = boxOf(positions);
  let edges = 0;
  for (let half = 0; half < triangles.length; half++) {
    edges += distance(pointAt(positions, triangles[half]), pointAt(positions, triangles[next(half)]));
  }
  const farOut = MESH_PRECISION * Math.max(norm(box.min), norm(box.max));
  return Math.max(MESH_PRECISION * diagonal(box), Math.min(farOut, (EDGE_FRACTION * edges) / triangles.length || 0));
}

/** Each closed mesh, and all the open ones as one: they may close each other. */
export function wholeMeshes(meshes: readonly Mesh[], log: Log): Mesh[] {
  const isClosed = (mesh: Mesh): boolean => !repairMesh(mesh, precisionOf(mesh), () => {}).twins.includes(OPEN);
  const groups = groupBy(meshes, (mesh) => (meshes.length === 1 || isClosed(mesh) ? mesh : 'open'));
  return Array.from(groups.values(), (group) => {
    if (new Set(group.map(lookOf)).size > 1) {
      const message = 'open meshes were fitted as one, which has the colour and layers of the first';
      log.note({ level: 'warning', code: 'looks-merged', message });
    }
    return { ...group[0], normals: undefined, ...joinMeshes(group) };
  });
}

const NOTES: Record<Flaw, Note> = {
  welded: { level: 'info', code: 'vertices-welded', message: 'a vertex was joined to one that it all but touched' },
  degenerate: { level: 'info', code: 'triangle-degenerate', message: 'a triangle without area was removed' },
  repeated: { level: 'info', code: 'triangle-repeated', message: 'a repeated triangle was removed' },
  flipped: { level: 'info', code: 'triangle-flipped', message: 'a triangle was turned to face as its surface does' },
  pinched: { level: 'info', code: 'vertex-non-manifold', message: 'pieces that touch at a vertex each got their own' },
  branching: {
    level: 'warning',
    code: 'edge-non-manifold',
    message: 'the mesh was parted at an edge of more than two triangles',
  },
  'one-sided': { level: 'warning', code: 'mesh-one-sided', message: 'a one-sided strip was cut open at an edge' },
};

export const placeOf = (millimetres: Vec3): string => `at ${formatPoint(millimetres)} mm`;

/** Notes each flaw that a repair finds, with its place. `millimetres` is the length of the mesh's unit. */
export const flawReporter =
  (log: Log, millimetres: number): Report<Flaw> =>
  (kind, at) =>
    log.note({ ...NOTES[kind], entity: placeOf(scale(at, millimetres)) });
