import { type Box, diagonal, distanceToBox } from '../../math/box.js';
import { TURN } from '../../math/interval.js';
import { IDENTITY } from '../../math/transform.js';
import { cross, dot, norm, pointAt, subtract, type Vec3 } from '../../math/vector.js';
import type { Face, Solid } from '../../model/model.js';
import { once } from '../../model/rebuild.js';
import { flipFace, sheetOf } from '../../model/topology.js';
import { extentOf } from '../measure/extent.js';
import { type FaceMesh, tessellateFaces } from '../tessellate/faces.js';
import { closeUvLoops } from '../trimming/uv-face.js';

/** A closed shell that faces outwards. */
export interface ClosedShell {
  readonly faces: readonly Face[];
  readonly volume: number;
}

/** Walls down to this share of a shell's size are told from shells that only touch. */
const THINNEST_WALL = 2e-4;
const PROBES = 8;

/** The shells as solids, in their order. One that lies in the material of a larger one is a void of it. */
export function nestShells(shells: readonly ClosedShell[], tolerance: number): Solid[] {
  const uvFaces = once(({ faces }: ClosedShell) => closeUvLoops(faces, tolerance));
  const box = once((shell: ClosedShell): Box => extentOf(sheetOf(shell.faces), uvFaces(shell))(IDENTITY));
  const meshes = once((shell: ClosedShell): readonly FaceMesh[] => {
    return tessellateFaces(uvFaces(shell), { chord: THINNEST_WALL * diagonal(box(shell)), angle: TURN / 12 }).meshes;
  });
  const holds = (outer: ClosedShell, inner: ClosedShell): boolean => {
    if (distanceToBox(box(outer), box(inner).min) > 0 || distanceToBox(box(outer), box(inner).max) > 0) return false;
    const every = Math.ceil(meshes(inner).length / PROBES);
    const probes = meshes(inner).filter(({ positions }, i) => i % every === 0 && positions.length > 0);
    return probes.every(({ positions }) => windingNumber(meshes(outer), pointAt(positions, 0)) > 3 / 4);
  };
  const voids = new Map<ClosedShell, ClosedShell[]>();
  const larger: ClosedShell[] = [];
  for (const shell of shells.toSorted((a, b) => b.volume - a.volume)) {
    const host = larger.findLast((outer) => holds(outer, shell));
    // In a void there is no material, so a shell in one is a solid again.
    if (host && voids.has(host)) voids.get(host)?.push(shell);
    else voids.set(shell, []);
    larger.push(shell);
  }
  return shells.flatMap((shell): Solid[] => {
    const inside = voids.get(shell)?.map(({ faces }) => ({ faces: faces.map(flipFace) }));
    return inside ? [{ kind: 'solid', shells: [{ faces: shell.faces }, ...inside] }] : [];
  });
}

/** One inside, none outside: the triangles' solid angles, by Van Oosterom and Strackee's formula, over a full sphere's. */
function windingNumber(meshes: readonly FaceMesh[], point: Vec3): number {
  let halves = 0;
  for (const { positions, triangles } of meshes) {
    for (let at = 0; at < triangles.length; at += 3) {
      const [a, b, c] = [0, 1, 2].map((corner) => subtract(pointAt(positions, triangles[at + corner]), point));
      const spread = norm(a) * norm(b) * norm(c) + dot(a, b) * norm(c) + dot(b, c) * norm(a) + dot(c, a) * norm(b);
      halves += Math.atan2(dot(a, cross(b, c)), spread);
    }
  }
  return halves / TURN;
}
