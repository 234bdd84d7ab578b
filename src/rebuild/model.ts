import { tessellateModel } from '../brep/tessellate/tessellate.js';
import { DEFAULT_CREASE, flawReporter, placeOf, precisionOf, wholeMeshes } from '../brep/whole-meshes.js';
import { badArgument, LoftsmanError } from '../error.js';
import { boxOf, diagonal } from '../math/box.js';
import { clamp, DEGREE } from '../math/interval.js';
import { largest } from '../math/series.js';
import { scale as scaled } from '../math/vector.js';
import { repairMesh } from '../mesh/repair.js';
import { Log } from '../model/diagnostics.js';
import type { Body, Mesh, Model } from '../model/model.js';
import { mapParts, once } from '../model/rebuild.js';
import { modelOf } from '../model/topology.js';
import { bodiesOf, edgesOf, facesOf, largestScales, partsOf } from '../model/walk.js';
import { counted, formatLength } from '../model/words.js';
import { gapOf } from '../normalize/gap.js';
import { type Facets, facetsOf, ownError } from './facets.js';
import { rebuildFacets } from './rebuild.js';

export interface RebuildOptions {
  /** How far a vertex of a mesh may be from the result, in millimetres. By default, twice the mesh's own error. */
  readonly tolerance?: number;
  /** How near to its analytic faces an edge is made, in millimetres. By default 0.001, or the tolerance if that is less. */
  readonly gap?: number;
  /** Triangles that turn by more than this many degrees are not one face. By default 35. */
  readonly crease?: number;
  /** Called as each step begins, with a few words for it. */
  readonly onStep?: (step: string) => void;
}

export interface RebuiltModel {
  readonly result: Model;
  /** The model with its faceted solids as meshes: what the result stands for. */
  readonly meshes: Model;
  /** In millimetres: the one given, or else the one estimated. */
  readonly tolerance: number;
}

/** A mesh with no curved faces to judge by is taken to be good to this fraction of its size. */
const LEAST_TOLERANCE = 1e-4;
/** A coarse mesh is no licence to lose its features. */
const MOST_TOLERANCE = 5e-3;
/** The worst triangle of a mesh is up to this many times its own error from its surface. */
const WORST_CHORD = 2;

/**
 * The model with each mesh, and each solid or sheet of flat facets, rebuilt with as few faces as the tolerance allows:
 * planes, cylinders, cones, spheres and tori where the mesh shows them, and splines elsewhere. Other bodies stay as they
 * are. Nothing here measures the result, which the `rebuild` job does.
 */
export function rebuildModel(model: Model, options: RebuildOptions = {}, log: Log = new Log()): RebuiltModel {
  const { crease = DEFAULT_CREASE, onStep } = options;
  if (!(crease > 0 && crease < 90))
    throw badArgument(`the crease angle is ${crease}`, 'Give degrees between 0 and 90.');
  if (options.tolerance === 0)
    throw badArgument('the tolerance is 0', 'Give a length above 0, or none for an estimate.');
  const meshes = mapParts(withFacetsAsMeshes(model), (part) => ({
    ...part,
    bodies: [...wholeMeshes(part.bodies.filter(isMesh), log), ...part.bodies.filter((body) => !isMesh(body))],
  }));
  const scales = largestScales(meshes);
  onStep?.('repairing the mesh');
  const repaired = once((mesh: Mesh): Facets => {
    const facets = facetsOf(repairMesh(mesh, precisionOf(mesh), flawReporter(log, model.unit.millimetres)));
    if (facets.areas.length > 0) return facets;
    throw new LoftsmanError('cannot-fit', 'no triangle of a mesh has any area', { remedy: 'Export it again.' });
  });
  const errorOf = once((mesh: Mesh): number => WORST_CHORD * ownError(repaired(mesh), crease * DEGREE));
  const all = partsOf(meshes).flatMap(({ bodies }) => bodies.filter(isMesh));
  if (all.length === 0) {
    const remedy = 'To lighten its splines, use clean; to find its analytic faces, --simplify.';
    throw new LoftsmanError('cannot-fit', 'it holds no mesh and no faceted solid', { remedy });
  }
  const estimate = (mesh: Mesh): number => {
    const size = diagonal(boxOf(mesh.positions));
    return (scales.get(mesh) as number) * clamp(errorOf(mesh), [LEAST_TOLERANCE * size, MOST_TOLERANCE * size]);
  };
  const tolerance = options.tolerance ?? Number(largest(all.map(estimate)).toPrecision(2));
  if (options.tolerance === undefined) {
    const message = `the tolerance is ${formatLength(tolerance)}, by an estimate of the mesh's own error`;
    log.note({ level: 'info', code: 'tolerance-estimated', message, remedy: 'Give --tol for another.' });
  }
  const rebuilt = once((mesh: Mesh): Body[] => {
    const { kind: _kind, positions: _positions, triangles: _triangles, normals: _normals, ...attributes } = mesh;
    const scale = scales.get(mesh) as number;
    const vertex = tolerance / scale;
    const tolerances = {
      vertex,
      chord: Math.max(vertex, errorOf(mesh)),
      precision: precisionOf(mesh),
      gap: Math.min(gapOf({ ...options, tolerance }) / scale / 2, vertex / 10),
      crease: crease * DEGREE,
    };
    const { bodies, defeated } = rebuildFacets(repaired(mesh), tolerances, onStep);
    for (const { triangles, place } of defeated) {
      log.note({
        level: 'warning',
        code: 'region-kept',
        message: 'no surface was found for a region, which keeps a flat face for each triangle',
        entity: `${counted(triangles, 'triangle')} ${placeOf(scaled(place, model.unit.millimetres))}`,
        remedy: 'Try another --tol or --crease, or mend the mesh there.',
      });
    }
    return bodies.map((body) => ({ ...attributes, ...body }));
  });
  const result = mapParts(meshes, (part) => ({
    ...part,
    bodies: part.bodies.flatMap((body) => (isMesh(body) ? rebuilt(body) : body)),
  }));
  return { result, meshes, tolerance };
}

const isMesh = (body: Body): body is Mesh => body.kind === 'mesh';

const isFaceted = (body: Body): boolean =>
  'shells' in body &&
  facesOf(body).every(({ surface }) => surface.kind === 'plane') &&
  edgesOf(body).every(({ curve }) => curve.kind === 'line' || (curve.kind === 'nurbs' && curve.degree === 1));

function withFacetsAsMeshes(model: Model): Model {
  return mapParts(model, (part) => {
    const faceted = { ...modelOf(part.bodies.filter(isFaceted), model.unit), accuracy: model.accuracy };
    return {
      ...part,
      bodies: [...part.bodies.filter((body) => !isFaceted(body)), ...bodiesOf(tessellateModel(faceted))],
    };
  });
}
