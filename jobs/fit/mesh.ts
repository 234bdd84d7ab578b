import { networkBodies } from '../../src/brep/from-patches.js';
import {
  DEFAULT_CREASE,
  flawReporter,
  MESH_PRECISION,
  placeOf,
  precisionOf,
  wholeMeshes,
} from '../../src/brep/whole-meshes.js';
import { cannotFit } from '../../src/fit/points.js';
import { boxOf, diagonal } from '../../src/math/box.js';
import { DEGREE } from '../../src/math/interval.js';
import { largest } from '../../src/math/series.js';
import { packPoints, scale, unpackPoints } from '../../src/math/vector.js';
import { type Features, findFeatures } from '../../src/mesh/features.js';
import { type Repaired, type Report, repairMesh } from '../../src/mesh/repair.js';
import { type Triangulation, tailOf, triangleOf } from '../../src/mesh/triangulation.js';
import type { Log, Note } from '../../src/model/diagnostics.js';
import type { Mesh } from '../../src/model/model.js';
import { cubicNetwork } from '../../src/patches/cubic-scheme.js';
import { heightNetwork, heightNormals, triangulateHeights } from '../../src/patches/heights.js';
import { quinticNetwork, relaxMesh, sexticNetwork } from '../../src/patches/loop-schemes.js';
import type { PatchNetwork } from '../../src/patches/network.js';
import type { Fitted } from './fitted.js';
import type { PatchOptions } from './options.js';
import { patchFigures, shiftsOf } from './patch-figures.js';

type Finding = 'tip' | 'calmed' | 'over-limit';

const NOTES: Record<Finding, Note> = {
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

const reporter =
  ({ log, millimetres }: PatchContext): Report<Finding> =>
  (kind, at) =>
    log.note({ ...NOTES[kind], entity: placeOf(scale(at, millimetres)) });

/**
 * Smooth faces through the vertices of each closed mesh, and of all the open ones together: they may close each other.
 */
export function fitMeshes(meshes: readonly Mesh[], context: PatchContext): Fitted[] {
  return wholeMeshes(meshes, context.log).map((mesh) => fitMesh(mesh, context));
}

function fitMesh({ kind: _, positions, triangles, normals, ...attributes }: Mesh, context: PatchContext): Fitted {
  const { scheme = 'cubic', crease = DEFAULT_CREASE, angle, relax, equalNormals, fullness } = context.options;
  const [tolerance, report] = [precisionOf({ positions, triangles }), reporter(context)];
  const repaired = repairMesh(
    { positions, triangles, normals },
    tolerance,
    flawReporter(context.log, context.millimetres),
  );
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
