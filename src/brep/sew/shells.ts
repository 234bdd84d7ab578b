import { groupBy } from '../../math/partition.js';
import type { Face, Sheet, Solid } from '../../model/model.js';
import { flipFace, sheetOf } from '../../model/topology.js';
import { edgeUses } from '../edge-uses.js';
import { type ClosedShell, nestShells, outwardShell } from '../shells/nest.js';

/** Faces that share edges as bodies: closed shells become outward solids with their voids, and the rest sheets. */
export function assembleBodies(faces: readonly Face[], tolerance: number): (Solid | Sheet)[] {
  const closed: ClosedShell[] = [];
  const sheets: Sheet[] = [];
  for (const shell of orientedShells(faces)) {
    const outward = isClosed(shell) && outwardShell(shell, tolerance);
    // Two faces back to back are closed too, but no thicker than the tolerance.
    if (outward && outward.volume > tolerance ** 3) closed.push(outward);
    else sheets.push(sheetOf(shell));
  }
  return [...nestShells(closed, tolerance), ...sheets];
}

function isClosed(faces: readonly Face[]): boolean {
  return [...edgeUses(faces).values()].every(
    (uses) => uses.reduce((sum, { forward }) => sum + (forward ? 1 : -1), 0) === 0,
  );
}

/** The connected sets of faces, each turned to agree with its neighbours and with most of its faces as they were. */
export function orientedShells(faces: readonly Face[]): Face[][] {
  const joints = [...edgeUses(faces).values()].filter((uses) => uses.length === 2);
  const neighbours = groupBy(
    joints.flatMap(([a, b]) => [
      [a, b],
      [b, a],
    ]),
    ([own]) => own.index,
  );
  const flipped = new Map<number, boolean>();
  const shells: Face[][] = [];
  for (const seed of faces.keys()) {
    if (flipped.has(seed)) continue;
    const reached = [seed];
    flipped.set(seed, false);
    for (const index of reached) {
      for (const [own, other] of neighbours.get(index) ?? []) {
        if (flipped.has(other.index)) continue;
        flipped.set(other.index, flipped.get(index) !== (own.forward === other.forward));
        reached.push(other.index);
      }
    }
    const most = 2 * reached.filter((index) => flipped.get(index)).length > reached.length;
    shells.push(
      reached
        .sort((a, b) => a - b)
        .map((index) => (flipped.get(index) === most ? faces[index] : flipFace(faces[index]))),
    );
  }
  return shells;
}
