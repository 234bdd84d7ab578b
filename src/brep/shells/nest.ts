import { type Box, boxOf, diagonal, growBox } from '../../math/box.js';
import { TURN } from '../../math/interval.js';
import { centroid } from '../../math/principal-axes.js';
import { IDENTITY } from '../../math/transform.js';
import { pointAt, type Vec3 } from '../../math/vector.js';
import type { Face, Solid } from '../../model/model.js';
import { once } from '../../model/rebuild.js';
import { flipFace, sheetOf } from '../../model/topology.js';
import { surfacePoint } from '../../shapes/evaluate-surface.js';
import { extentOf } from '../measure/extent.js';
import { enclosedVolume } from '../measure/measure.js';
import { tessellateFaces } from '../tessellate/faces.js';
import { closeUvLoops } from '../trimming/uv-face.js';
import { type Location, middleUv, pointClassifier, type ShellMesh } from './classify.js';

// Which closed shell is a void of which follows from geometry alone. Shells are taken from the largest volume down, and
// points of each are classified against the larger ones whose boxes it meets (classify.ts).

/** A closed shell that faces outwards. */
export interface ClosedShell {
  readonly faces: readonly Face[];
  readonly volume: number;
  /** The faces as triangles that face outwards, if they were made from a mesh. It saves meshing them. */
  readonly mesh?: ShellMesh;
}

/** The closed faces, turned outwards if they are not. If they are, `faces` is the same array. */
export function outwardShell(faces: readonly Face[], tolerance: number): ClosedShell {
  const volume = enclosedVolume(closeUvLoops(faces, tolerance));
  return { faces: volume < 0 ? faces.map(flipFace) : faces, volume: Math.abs(volume) };
}

/** The shells as solids, in their order. One that lies in the material of a larger one is a void of it. */
export function nestShells(shells: readonly ClosedShell[], tolerance: number): Solid[] {
  return groupShells(shells, tolerance, 'solid').map(([outside, ...voids]) => ({
    kind: 'solid',
    shells: [{ faces: outside.faces }, ...voids.map(({ faces }) => ({ faces: faces.map(flipFace) }))],
  }));
}

/** The chord of a shell's mesh, as a fraction of its size. Coarse will do, since the surfaces decide what is close. */
const CHORD_FRACTION = 2e-3;
/** So many triangles of a shell are classified, beside the six points that reach furthest along the axes. */
const PROBES = 24;

/**
 * The shells of each solid: its outside, then its voids, all in the order given. A void may touch its solid's other
 * shells. A shell that cuts through a larger one is taken for what `crossing` says.
 */
export function groupShells(
  shells: readonly ClosedShell[],
  tolerance: number,
  crossing: 'solid' | 'void',
): ClosedShell[][] {
  const uvFaces = once(({ faces }: ClosedShell) => closeUvLoops(faces, tolerance));
  const box = once(
    (shell: ClosedShell): Box =>
      shell.mesh ? boxOf(shell.mesh.positions) : extentOf(sheetOf(shell.faces), uvFaces(shell))(IDENTITY),
  );
  const chord = (shell: ClosedShell): number => (shell.mesh ? 0 : CHORD_FRACTION * diagonal(box(shell)));
  const meshes = once((shell: ClosedShell): readonly ShellMesh[] =>
    shell.mesh ? [shell.mesh] : tessellateFaces(uvFaces(shell), { chord: chord(shell), angle: TURN / 12 }).meshes,
  );
  const classifier = once((shell: ClosedShell) => pointClassifier(meshes(shell), chord(shell), tolerance));
  const probes = once((shell: ClosedShell) => probesOf(meshes(shell)));
  const locations = (inner: ClosedShell, outer: ClosedShell): Set<Location> => {
    const [a, b] = [growBox(box(outer), tolerance + chord(outer)), box(inner)];
    const [low, high] = crossing === 'void' ? [b.max, b.min] : [b.min, b.max];
    const possible = a.min.every((least, axis) => least <= low[axis] && high[axis] <= a.max[axis]);
    return new Set(possible ? probes(inner).map(classifier(outer)) : []);
  };

  const outsideOf = new Map<ClosedShell, ClosedShell>();
  for (const shell of shells.toSorted((a, b) => b.volume - a.volume)) {
    const host = [...outsideOf].findLast(([larger, outside]) => {
      const found = locations(shell, larger);
      return found.has('inside') && (!found.has('outside') || (crossing === 'void' && larger === outside));
    });
    // In a void there is no material, so a shell in one is a solid again.
    outsideOf.set(shell, host && host[0] === host[1] ? host[0] : shell);
  }
  const groups = new Map(shells.filter((shell) => outsideOf.get(shell) === shell).map((shell) => [shell, [shell]]));
  for (const shell of shells) if (!groups.has(shell)) groups.get(outsideOf.get(shell) as ClosedShell)?.push(shell);
  return [...groups.values()];
}

/** Points that lie on the shell itself: the corners and middles of some of its triangles. */
function probesOf(meshes: readonly ShellMesh[]): Vec3[] {
  const stride = Math.ceil(meshes.reduce((count, { triangles }) => count + triangles.length / 3, 0) / PROBES);
  const probes: Vec3[] = [];
  const extremes: Vec3[] = [];
  let count = 0;
  for (const mesh of meshes) {
    const { positions, triangles, face } = mesh;
    for (let at = 0; at < triangles.length; at += 3) {
      const corners = [0, 1, 2].map((k) => pointAt(positions, triangles[at + k]));
      for (const corner of corners) {
        for (let axis = 0; axis < 3; axis++) {
          if (!(extremes[axis]?.[axis] <= corner[axis])) extremes[axis] = corner;
          if (!(extremes[3 + axis]?.[axis] >= corner[axis])) extremes[3 + axis] = corner;
        }
      }
      if (count++ % stride === 0)
        probes.push(...corners, face ? surfacePoint(face.surface, ...middleUv(mesh, at)) : centroid(corners));
    }
  }
  return [...extremes, ...probes];
}
