import { badArgument } from '../../error.js';
import { boxOf, diagonal } from '../../math/box.js';
import { groupBy } from '../../math/partition.js';
import { IDENTITY } from '../../math/transform.js';
import { packPoints } from '../../math/vector.js';
import { joinMeshes } from '../../mesh/indexed.js';
import { type Diagnostic, Log } from '../../model/diagnostics.js';
import type { Body, Face, Mesh, Model, Sheet, Solid } from '../../model/model.js';
import { mapParts, once } from '../../model/rebuild.js';
import { loadOfBody, type Precomputed, type Spread, type ThreadTask } from '../../model/thread-task.js';
import { edgesOf, facesOf, largestScales } from '../../model/walk.js';
import { formatBound } from '../../model/words.js';
import { pointAlong } from '../../shapes/curve.js';
import { extentOf } from '../measure/extent.js';
import { trimAccuracy } from '../trim-accuracy.js';
import { type UvFace, withClosedUvLoops } from '../trimming/uv-face.js';
import { tooFine } from './curve.js';
import { type FaceMesh, type Tessellation, tessellateFaces } from './faces.js';

export interface TessellateOptions {
  /** The furthest that a triangle may be from its face, in millimetres. By default, 1/2000 of each body's size. */
  readonly chord?: number;
  /** The most that a face may turn from one point to the next, in radians. By default, 15°. */
  readonly angle?: number;
  /** Whether a body whose faces differ in colour becomes a mesh for each colour. By default it does. */
  readonly byColour?: boolean;
}

/** Under a pixel when the body fills a screen. */
export const DEFAULT_CHORD_FRACTION: number = 1 / 2000;
export const DEFAULT_FACET_RADIANS: number = Math.PI / 12;
/** A chord below this share of a body's size is lost in the single precision of mesh formats. */
const FINEST_FRACTION = 1e-7;

/**
 * The model with its solids and sheets as meshes. Parts, instances and all other bodies stay as they are. Faces that
 * share an edge have the same numbers along it, each with its own normals, so a solid's mesh is closed once welded.
 */
export function tessellateModel(model: Model, options: TessellateOptions = {}, log: Log = new Log()): Model {
  return withMeshes(model, settingsOf(model, options), log);
}

/** What `tessellateModel` gives, with the bodies shared out by `spread`. */
export async function tessellateAhead(
  model: Model,
  options: TessellateOptions,
  log: Log,
  spread: Spread | undefined,
): Promise<Model> {
  const settings = settingsOf(model, options);
  return withMeshes(model, settings, log, await spread?.(MESHING, settings));
}

interface Setting extends Required<Pick<TessellateOptions, 'angle' | 'byColour'>> {
  /** In millimetres. */
  readonly chord: number | undefined;
  /** The millimetres of one unit of the body, where it is shown largest. */
  readonly scale: number;
  readonly accuracy: number;
  readonly trimming: number;
}

interface Meshed {
  readonly meshes: readonly Mesh[];
  /** In millimetres, at samples. */
  readonly moved: number;
  /** The widest of the file's own gaps that is beyond the chord tolerance, in millimetres. */
  readonly bridged: number;
  readonly faults: readonly Diagnostic[];
}

export const MESHING: ThreadTask<Body, Setting, Meshed> = { name: 'meshing', run: meshBody, load: loadOfBody };

function settingsOf(
  model: Model,
  { chord, angle = DEFAULT_FACET_RADIANS, byColour = true }: TessellateOptions,
): Map<Body, Setting> {
  if (!(angle > 0)) throw badArgument(`the mesh angle is ${angle}`, 'Give one above zero.');
  const shared = { chord, angle, byColour, accuracy: model.accuracy, trimming: trimAccuracy(model) };
  const faced = [...largestScales(model)].filter(([body]) => 'shells' in body);
  return new Map(faced.map(([body, scale]) => [body, { scale, ...shared }]));
}

/** No more than the body's size, and far quicker to find. */
const sizeOfEdges = (body: Body): number =>
  diagonal(boxOf(packPoints(edgesOf(body).flatMap((edge) => [0, 1 / 3, 2 / 3].map((at) => pointAlong(edge, at))))));

function meshBody(body: Body, { chord: asked, angle, byColour, scale, accuracy, trimming }: Setting): Meshed {
  const faces = withClosedUvLoops(body, trimming);
  const chord =
    asked === undefined ? DEFAULT_CHORD_FRACTION * diagonal(extentOf(body, faces)(IDENTITY)) : asked / scale;
  const exact = faces.every(isPolygon);
  if (!exact && !(chord > FINEST_FRACTION * sizeOfEdges(body))) throw tooFine();
  const allowed = Math.max(chord, exact ? accuracy : 0) || accuracy;
  const { meshes, edgeDeviation } = meshWithin(faces, allowed, angle);
  const log = new Log();
  let [moved, bridged] = [edgeDeviation, 0];
  for (const mesh of meshes) {
    noteMeshFaults(mesh, allowed, log);
    moved = Math.max(moved, mesh.deviation, mesh.gap <= allowed ? mesh.gap : 0);
    if (mesh.gap > allowed) bridged = Math.max(bridged, mesh.gap);
  }
  const drawn = meshes.filter(({ triangles }) => triangles.length > 0);
  const looks = groupBy(drawn, ({ face }) => byColour && `${face.colour} ${face.transparency}`);
  const join = (group: FaceMesh[]): Mesh =>
    bodyMesh(body as Solid | Sheet, group, byColour ? group[0].face : undefined);
  return {
    meshes: [...looks.values()].map(join),
    moved: scale * moved,
    bridged: scale * bridged,
    faults: log.diagnostics,
  };
}

/** A body of more triangles than this is not meshed again. */
const MOST_RETRIED = 100_000;

/** Triangles beside a knotted or loose edge cannot be refined alone. Meshing the body finer brings them nearer too. */
function meshWithin(faces: readonly UvFace[], chord: number, angle: number): Tessellation {
  const worst = ({ meshes }: Tessellation): number =>
    meshes.reduce((most, { deviation }) => Math.max(most, deviation), 0);
  let nearest = tessellateFaces(faces, { chord, angle });
  const triangles = nearest.meshes.reduce((count, mesh) => count + mesh.triangles.length / 3, 0);
  for (const fraction of triangles <= MOST_RETRIED ? [0.7, 0.4] : []) {
    if (worst(nearest) <= chord) break;
    const finer = tessellateFaces(faces, { chord: fraction * chord, angle });
    if (worst(finer) < worst(nearest)) nearest = finer;
  }
  return nearest;
}

function withMeshes(
  model: Model,
  settings: ReadonlyMap<Body, Setting>,
  log: Log,
  ahead?: Precomputed<Body, Meshed>,
): Model {
  let [furthest, widest, count] = [0, 0, 0];
  const meshesOf = once((body: Body): readonly Body[] => {
    const setting = settings.get(body);
    if (!setting) return [body];
    const { meshes, moved, bridged, faults } = ahead?.(body) ?? meshBody(body, setting);
    for (const fault of faults) log.note(fault);
    furthest = Math.max(furthest, moved);
    widest = Math.max(widest, bridged);
    count += facesOf(body).length;
    return meshes;
  });
  const result = mapParts(model, (part) => ({ ...part, bodies: part.bodies.flatMap(meshesOf) }));
  if (count > 0) log.note({ level: 'info', code: 'tessellated', message: 'a face became triangles', count });
  if (widest > 0) {
    log.note({
      level: 'warning',
      code: 'gap-meshed',
      message: `the input has edges up to ${formatBound(widest)} off their faces, and triangles span those gaps`,
      remedy: 'Close them first with `loftsman heal`.',
    });
  }
  log.moved(furthest, 'sampled');
  return result;
}

const isPolygon = ({ surface, loops }: Face): boolean =>
  surface.kind === 'plane' && loops.every(({ coedges }) => coedges.every(({ edge }) => edge.curve.kind === 'line'));

export function noteMeshFaults({ face, triangles, deviation }: FaceMesh, chord: number, log: Log): void {
  const entity = face.entity === undefined ? undefined : `#${face.entity}`;
  if (triangles.length === 0) {
    const message = 'a face whose boundary encloses nothing is not in the mesh';
    log.note({ level: 'error', code: 'face-not-meshed', message, entity, remedy: 'Repair it where it was made.' });
  } else if (deviation > chord) {
    log.note({
      level: 'warning',
      code: 'mesh-coarse',
      message: 'triangles at a crease or pole of a face miss the tolerance',
      entity,
    });
  }
}

function bodyMesh({ shells: _, ...body }: Solid | Sheet, meshes: readonly FaceMesh[], look: Face | undefined): Mesh {
  return {
    ...body,
    colour: look?.colour ?? body.colour,
    transparency: look?.transparency ?? body.transparency,
    ...joinMeshes(meshes),
  };
}
