import { badArgument } from '../error.js';
import { diagonal } from '../math/box.js';
import { groupBy } from '../math/partition.js';
import { IDENTITY } from '../math/transform.js';
import type { Log } from '../model/diagnostics.js';
import type { Body, Face, Mesh, Model, Sheet, Solid } from '../model/model.js';
import { mapParts, once } from '../model/rebuild.js';
import { largestScales } from '../model/walk.js';
import { chartBody } from './chart.js';
import { extentOf } from './extent.js';
import { tooFine } from './tessellate-curve.js';
import { type FaceMesh, tessellateFaces } from './tessellate-faces.js';
import { trimAccuracy } from './trim-accuracy.js';

export interface TessellateOptions {
  /** The furthest that a triangle may be from its face, in millimetres. By default, 1/2000 of each body's size. */
  readonly chord?: number;
  /** The most that a face may turn from one point to the next, in radians. By default, 15°. */
  readonly angle?: number;
  /** Whether a body whose faces differ in colour becomes a mesh for each colour. By default it does. */
  readonly byColour?: boolean;
}

/** Under a pixel when the body fills a screen. */
export const DEFAULT_CHORD_SHARE: number = 1 / 2000;
export const DEFAULT_ANGLE: number = Math.PI / 12;
/** A chord below this share of a body's size is lost in the single precision of mesh formats. */
const FINEST_SHARE = 1e-7;

/**
 * The model with its solids and sheets as meshes. Parts, instances and all other bodies stay as they are. Faces that
 * share an edge have the same numbers along it, each with its own normals, so a solid's mesh is closed once welded.
 */
export function tessellateModel(model: Model, options: TessellateOptions, log: Log): Model {
  const { angle = DEFAULT_ANGLE, byColour = true } = options;
  if (!(angle > 0)) throw badArgument(`the mesh angle is ${angle}`, 'Give one above zero.');
  const scales = largestScales(model);
  let [moved, count] = [0, 0];
  const meshesOf = once((body: Body): Body[] => {
    if (!('shells' in body)) return [body];
    const scale = scales.get(body) as number;
    const faces = chartBody(body, trimAccuracy(model));
    const size = diagonal(extentOf(body, faces)(IDENTITY));
    const chord = options.chord === undefined ? DEFAULT_CHORD_SHARE * size : options.chord / scale;
    const exact = faces.every(isPolygon);
    if (!exact && !(chord >= FINEST_SHARE * size)) throw tooFine();
    const { meshes } = tessellateFaces(faces, { chord: chord || model.accuracy, angle });
    for (const mesh of meshes) {
      noteMeshFaults(mesh, log);
      moved = Math.max(moved, scale * (mesh.face.gap + (exact ? 0 : Math.max(chord, mesh.overshoot))));
    }
    count += faces.length;
    const drawn = meshes.filter(({ triangles }) => triangles.length > 0);
    const looks = groupBy(drawn, ({ face }) => byColour && `${face.colour} ${face.transparency}`);
    return [...looks.values()].map((group) => joinMeshes(body, group, byColour ? group[0].face : undefined));
  });
  const result = mapParts(model, (part) => ({ ...part, bodies: part.bodies.flatMap(meshesOf) }));
  if (count > 0) log.note({ level: 'warning', code: 'tessellated', message: 'a face became triangles', count });
  log.moved(moved, 'sampled');
  return result;
}

const isPolygon = ({ surface, loops }: Face): boolean =>
  surface.kind === 'plane' && loops.every(({ coedges }) => coedges.every(({ edge }) => edge.curve.kind === 'line'));

export function noteMeshFaults({ face, triangles, overshoot }: FaceMesh, log: Log): void {
  const entity = face.entity === undefined ? undefined : `#${face.entity}`;
  if (triangles.length === 0) {
    const message = 'a face whose boundary encloses nothing is not in the mesh';
    log.note({ level: 'error', code: 'face-not-meshed', message, entity, remedy: 'Repair it where it was made.' });
  } else if (overshoot > 0) {
    log.note({
      level: 'warning',
      code: 'mesh-coarse',
      message: 'triangles at a crease or pole of a face miss the tolerance',
      entity,
    });
  }
}

function joinMeshes({ shells: _, ...body }: Solid | Sheet, meshes: readonly FaceMesh[], look: Face | undefined): Mesh {
  return {
    ...body,
    kind: 'mesh',
    colour: look?.colour ?? body.colour,
    transparency: look?.transparency ?? body.transparency,
    ...concatenateMeshes(meshes),
  };
}

type Arrays = Pick<FaceMesh, 'positions' | 'normals' | 'triangles'>;

/** One after another, with nothing welded. */
export function concatenateMeshes(meshes: readonly Arrays[]): Arrays {
  const total = (key: keyof Arrays): number => meshes.reduce((sum, mesh) => sum + mesh[key].length, 0);
  const [positions, normals] = [new Float64Array(total('positions')), new Float64Array(total('positions'))];
  const triangles = new Uint32Array(total('triangles'));
  let [coordinates, corners] = [0, 0];
  for (const mesh of meshes) {
    positions.set(mesh.positions, coordinates);
    normals.set(mesh.normals, coordinates);
    for (const corner of mesh.triangles) triangles[corners++] = corner + coordinates / 3;
    coordinates += mesh.positions.length;
  }
  return { positions, normals, triangles };
}
