import { boxOf, diagonal } from '../../math/box.js';
import { packPoints } from '../../math/vector.js';
import type { Face } from '../../model/model.js';
import { edgesOfFaces } from '../../model/walk.js';
import { pointAlong } from '../../shapes/curve.js';
import { openUses } from '../edge-uses.js';
import { matchEdges } from './match.js';
import { dropPinchedEdges, furthestShift, type Origins, splitAtJunctions, stitch } from './stitch.js';

export interface Joined {
  /** In the order given. */
  readonly faces: readonly Face[];
  /** The widest gap that was closed, at samples. No surface moves, but an edge or vertex gives way to one this far off. */
  readonly widest: number;
}

/** Tight fits are sewn first, so that the full tolerance cannot swallow a small feature that had its own neighbours. */
export const PASSES: readonly number[] = [1e-3, 1e-2, 1e-1, 1];

/** The faces with open edges that lie within `tolerance` of each other made one. Unless `whole`, edges are cut to match. */
export function joinFaces(loose: readonly Face[], tolerance: number, whole = false): Joined {
  let faces = loose;
  let widest = 0;
  const origins: Origins = new Map();
  const size = sizeOfFaces(loose);
  const join = (open: readonly Face[], reach: number): readonly Face[] => {
    const matches = matchEdges(open, reach, size);
    widest = matches.reduce((gap, match) => Math.max(gap, match.gap), widest);
    return dropPinchedEdges(stitch(open, matches, origins), reach);
  };
  // No edge is cut while it might still be matched whole.
  for (const cutting of whole ? [false] : [false, true]) {
    for (const reach of PASSES.map((fraction) => fraction * tolerance)) {
      if (openUses(faces).length > 0) faces = join(cutting ? splitAtJunctions(faces, reach, tolerance) : faces, reach);
    }
  }
  return { faces, widest: Math.max(widest, furthestShift(origins)) };
}

/** The diagonal of a rough box round the faces' edges. */
export const sizeOfFaces = (faces: readonly Face[]): number =>
  diagonal(boxOf(packPoints(edgesOfFaces(faces).flatMap((edge) => [pointAlong(edge, 0), pointAlong(edge, 1 / 2)]))));
