import { boxOf, diagonal } from '../math/box.js';
import { cross, dot, packPoints, subtract, unpackPoints, type Vec3 } from '../math/vector.js';
import { weld } from '../mesh/indexed.js';
import type { Face, Mesh, Sheet, Solid } from '../model/model.js';
import { flipFace, startOf } from '../model/topology.js';
import { edgesOfFaces } from '../model/walk.js';
import { Polygons, planeOfLoops } from './from-facets.js';
import { connectedFaces } from './shells/connected.js';
import { type ClosedShell, nestShells } from './shells/nest.js';

/**
 * The mesh as a plane face for each triangle that has an area. Each closed piece is a solid that faces outwards, or a
 * void of the piece that it lies in. The open pieces are the shells of one sheet.
 */
export function facetedBodies(mesh: Mesh, accuracy: number): (Solid | Sheet)[] {
  const { kind: _kind, positions: _positions, normals: _normals, triangles: _triangles, ...attributes } = mesh;
  const pieces = connectedFaces(facetsOf(mesh));
  const shells = pieces.map(closedShell);
  const closed = shells.filter((shell) => shell !== undefined);
  const open = pieces.filter((_, i) => !shells[i]).map((faces) => ({ faces }));
  const sheets: Sheet[] = open.length > 0 ? [{ kind: 'sheet', shells: open }] : [];
  return [...nestShells(closed, accuracy), ...sheets].map((body) => ({ ...attributes, ...body }));
}

function facetsOf({ positions, triangles }: Mesh): Face[] {
  const welded = weld(positions, triangles);
  const vertices = unpackPoints(welded.positions).map((point) => ({ point }));
  const polygons = new Polygons();
  return unpackPoints(welded.triangles)
    .filter((corners) => new Set(corners).size === 3)
    .flatMap((corners): Face[] => {
      const loops = [polygons.loop(corners.map((corner) => vertices[corner]))];
      const surface = planeOfLoops(loops);
      return surface ? [{ surface, sameSense: true, loops }] : [];
    });
}

const cornersOf = (facets: readonly Face[]): Vec3[] =>
  facets.flatMap(({ loops }) => loops[0].coedges.map((coedge) => startOf(coedge).point));

/** A volume below this fraction of the cube of a piece's size is rounding: its triangles lie back to back. */
const FLAT_FRACTION = 1e-14;

/** The facets turned outwards, if each edge has two of them and they enclose something. */
function closedShell(facets: readonly Face[]): ClosedShell | undefined {
  if (2 * edgesOfFaces(facets).length !== 3 * facets.length) return undefined;
  const corners = cornersOf(facets);
  const arm = (at: number): Vec3 => subtract(corners[at], corners[0]);
  let volume = 0;
  for (let at = 0; at < corners.length; at += 3) volume += dot(arm(at), cross(arm(at + 1), arm(at + 2))) / 6;
  const faces = volume < 0 ? facets.map(flipFace) : facets;
  const positions = packPoints(volume < 0 ? cornersOf(faces) : corners);
  if (Math.abs(volume) <= FLAT_FRACTION * diagonal(boxOf(positions)) ** 3) return undefined;
  return { faces, volume: Math.abs(volume), mesh: { positions, triangles: Uint32Array.from(corners.keys()) } };
}
