import { networkBodies } from '../../src/brep/from-patches.js';
import { cannotFit } from '../../src/fit/points.js';
import { boxOf, diagonal } from '../../src/math/box.js';
import { DEGREE } from '../../src/math/interval.js';
import { groupBy } from '../../src/math/partition.js';
import { largest } from '../../src/math/series.js';
import { distance, norm, packPoints, pointAt, scale, unpackPoints, type Vec3 } from '../../src/math/vector.js';
import { type Features, findFeatures } from '../../src/mesh/features.js';
import { joinMeshes } from '../../src/mesh/indexed.js';
import { type Flaw, type Repaired, type Report, repairMesh, type TriangleSoup } from '../../src/mesh/repair.js';
import { next, OPEN, type Triangulation, tailOf, triangleOf } from '../../src/mesh/triangulation.js';
import type { Log, Note } from '../../src/model/diagnostics.js';
import { lookOf } from '../../src/model/flatten.js';
import type { Mesh } from '../../src/model/model.js';
import { formatPoint } from '../../src/model/words.js';
import { cubicNetwork } from '../../src/patches/cubic-scheme.js';
import { heightNetwork, heightNormals, triangulateHeights } from '../../src/patches/heights.js';
import { quinticNetwork, relaxMesh, sexticNetwork } from '../../src/patches/loop-schemes.js';
import type { PatchNetwork } from '../../src/patches/network.js';
import type { Fitted } from './fitted.js';
import type { PatchOptions } from './options.js';
import { patchFigures, shiftsOf } from './patch-figures.js';

/** Between the 30° facets of a coarse cylinder and a 45° chamfer. */
const DEFAULT_CREASE = 35;
/** Mesh files hold single precision, or seven digits: points within this fraction of the coordinates' size are one. */
const MESH_PRECISION = 1e-6;
type Finding = Flaw | 'tip' | 'calmed' | 'over-limit';

const NOTES: Record<Finding, Note> = {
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
  tip: { level: 'info', code: 'tip-kept', message: 'a pointed vertex was kept pointed' },
  calmed: {
    level: 'info',
    code: 'patch-calmed',
    message: 'a triangle whose patches would have folded over is less smooth than the rest',
  },
  'over-limit': {
    level: 'error',
    code: 'angle-missed',
    message: 'an edge could not be brought within the angle',
    remedy: 'Mend the mesh there or change --crease. Only the cubic scheme refines.',
  },
};

export interface PatchContext {
  readonly options: PatchOptions;
  readonly log: Log;
  /** The length of the model's unit. */
  readonly millimetres: number;
}

/** However far out a mesh lies, its rounding is below this fraction of its mean edge, or it would be useless. */
const EDGE_FRACTION = 1e-3;

/** Points of the mesh that are nearer than this are one. A scan on a survey grid has far more than seven digits. */
function precisionOf({ positions, triangles }: TriangleSoup): number {
  const box = boxOf(positions);
  let edges = 0;
  for (let half = 0; half < triangles.length; half++) {
    edges += distance(pointAt(positions, triangles[half]), pointAt(positions, triangles[next(half)]));
  }
  const farOut = MESH_PRECISION * Math.max(norm(box.min), norm(box.max));
  return Math.max(MESH_PRECISION * diagonal(box), Math.min(farOut, (EDGE_FRACTION * edges) / triangles.length || 0));
}

const placeOf = (millimetres: Vec3): string => `at ${formatPoint(millimetres)} mm`;

const reporter =
  ({ log, millimetres }: PatchContext): Report<Finding> =>
  (kind, at) =>
    log.note({ ...NOTES[kind], entity: placeOf(scale(at, millimetres)) });

/**
 * Smooth faces through the vertices of each closed mesh, and of all the open ones together: they may close each other.
 */
export function fitMeshes(meshes: readonly Mesh[], context: PatchContext): Fitted[] {
  const isClosed = (mesh: Mesh): boolean => !repairMesh(mesh, precisionOf(mesh), () => {}).twins.includes(OPEN);
  const groups = groupBy(meshes, (mesh) => (meshes.length === 1 || isClosed(mesh) ? mesh : 'open'));
  return Array.from(groups.values(), (group) => {
    if (new Set(group.map(lookOf)).size > 1) {
      const message = 'open meshes were fitted as one, which has the colour and layers of the first';
      context.log.note({ level: 'warning', code: 'looks-merged', message });
    }
    return fitMesh({ ...group[0], normals: undefined, ...joinMeshes(group) }, context);
  });
}

function fitMesh({ kind: _, positions, triangles, normals, ...attributes }: Mesh, context: PatchContext): Fitted {
  const { scheme = 'cubic', crease = DEFAULT_CREASE, angle, relax, equalNormals, fullness } = context.options;
  const [tolerance, report] = [precisionOf({ positions, triangles }), reporter(context)];
  const repaired = repairMesh({ positions, triangles, normals }, tolerance, report);
  if (repaired.corners.length === 0) throw cannotFit('no triangle of the mesh has any area', 'Export it again.');
  const featuresOf = (mesh: Triangulation): Features => findFeatures(mesh, crease * DEGREE, tolerance);
  let features = featuresOf(repaired);
  if (relax) {
    const held = features.sharp.map((sharp, half) => sharp || features.flatOf[triangleOf(half)] !== undefined);
    features = featuresOf(relaxMesh(repaired, held));
  }
  let network: PatchNetwork;
  if (scheme === 'cubic') {
    const cubic = cubicNetwork(features, { angle: angle && angle * DEGREE, equalNormals });
    for (const tip of features.tips) report('tip', features.mesh.points[tip]);
    for (const t of cubic.calmed) report('calmed', tailOf(features.mesh, 3 * t));
    network = cubic;
  } else network = (scheme === 'quintic' ? quinticNetwork : sexticNetwork)(features, fullness);
  const fitted = finish(network, repaired, tolerance, context);
  return { ...fitted, bodies: fitted.bodies.map((body) => ({ ...attributes, ...body })) };
}

/** A cubic for each triangle between scattered heights over the xy plane. */
export function fitHeights(positions: Float64Array, context: PatchContext): Fitted {
  const precision = MESH_PRECISION * diagonal(boxOf(positions));
  const mesh = triangulateHeights(unpackPoints(positions), precision);
  return finish(heightNetwork(mesh, heightNormals(mesh)), mesh, precision, context);
}

/**
 * The network as bodies, with its figures. `given` holds its vertices as they were, but for what welding `moved` them.
 */
function finish(network: PatchNetwork, given: Repaired, precision: number, context: PatchContext): Fitted {
  const { options, log, millimetres } = context;
  const { distances, gap } = shiftsOf(network, given.points);
  const figures = patchFigures(network, options.angle, millimetres);
  for (const { at } of figures.overLimit ?? []) log.note({ ...NOTES['over-limit'], entity: placeOf(at) });
  const degree = largest([1, ...network.patches.flatMap((own) => own[0]?.degree ?? [])]);
  return {
    bodies: networkBodies(network, options.faces ?? 'trimmed', Math.max(gap, precision)),
    run: { points: packPoints(given.points) },
    distances: distances.map((each) => given.moved + each),
    gap,
    shape: {
      kind: 'patches',
      points: given.points.length,
      degree: [degree],
      controlPoints: [],
      closed: [figures.openEdges === 0],
      parameters: [],
      patches: figures,
    },
  };
}
