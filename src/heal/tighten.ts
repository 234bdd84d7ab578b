import { indexEdges, nearestUse } from '../brep/edge-index.js';
import { edgeUses, openUses } from '../brep/edge-uses.js';
import { joinFaces } from '../brep/sew/join.js';
import { orientedShells } from '../brep/sew/shells.js';
import type { Face } from '../model/model.js';
import { curvePoint, pointAlong, sampleParameters } from '../shapes/curve.js';
import { closeGaps } from './close-gaps.js';
import { realignFaces } from './realign.js';
import { type Mend, type Repair, type Repaired, type Terms, unchanged } from './repair.js';

/**
 * Sews open edges, and closes the gaps that this leaves. Both move the same boundaries, mostly back and forth, so the
 * movement is measured from first to last and not added up.
 */
export function tighten(given: readonly Face[], terms: Terms, steps: { sew: boolean; gaps: boolean }): Repaired {
  const tight = Math.min(terms.gap, terms.tolerance);
  const fitting = steps.sew ? sew(given, tight, true) : unchanged(given);
  const aligned = steps.sew && steps.gaps ? realignFaces(fitting.faces, terms) : unchanged(fitting.faces);
  // Edges are cut to match only now, since a face that slipped along an edge still lies on it.
  const cut = steps.sew ? sew(aligned.faces, tight) : unchanged(aligned.faces);
  const sewn = steps.sew ? sew(cut.faces, terms.tolerance) : cut;
  const mends = [...fitting.mends, ...aligned.mends, ...cut.mends, ...sewn.mends];
  const closed = (tolerance: number): Repaired => {
    const result = steps.gaps ? closeGaps(sewn.faces, { ...terms, tolerance }) : unchanged(sewn.faces);
    const all = [...mends, ...result.mends];
    if (all.length === 0) return unchanged(given);
    const moved = Math.max(aligned.moved + result.moved, distanceBetweenEdges(given, result.faces));
    return { faces: result.faces, mends: all, moved };
  };
  const bold = closed(terms.tolerance);
  return bold.moved <= terms.tolerance ? bold : closed(terms.tolerance - aligned.moved - sewn.moved);
}

function sew(loose: readonly Face[], tolerance: number, whole = false): Repaired {
  const open = openUses(loose);
  if (open.length === 0) return unchanged(loose);
  const { faces, widest } = joinFaces(loose, tolerance, whole);
  const index = indexEdges([...edgeUses(faces).values()].flatMap(([use, other]) => (other ? [use] : [])));
  const still = new Set(openUses(faces).map(({ edge }) => edge.curve));
  const closed = open.filter(({ edge }) => !still.has(edge.curve));
  const found = closed.map(({ edge }): Mend => {
    const place = pointAlong(edge, 1 / 2);
    return { code: 'edges-sewn', size: nearestUse(index, place, widest)?.foot.distance ?? widest, place };
  });
  // Of each pair, the edge that gave way says how wide the gap was.
  const mends = found.sort((a, b) => b.size - a.size).slice(0, Math.ceil(found.length / 2));
  return mends.length > 0 ? { faces, mends, moved: widest } : unchanged(loose);
}

/** Turns faces so that those which share an edge agree on their outside. */
export const orientFaces: Repair = (faces) => {
  const known = new Set(faces);
  const oriented = orientedShells(faces).flat();
  const mends = oriented
    .filter((face) => !known.has(face))
    .map(({ loops }): Mend => ({ code: 'face-turned', size: 0, place: pointAlong(loops[0].coedges[0].edge, 1 / 2) }));
  return mends.length > 0 ? { faces: oriented, mends, moved: 0 } : unchanged(faces);
};

const LEAST_STEPS = 4;

/** The furthest that an edge of either set of faces is from the edges of the other, at samples. */
export function distanceBetweenEdges(before: readonly Face[], after: readonly Face[]): number {
  const [was, now] = [before, after].map((faces) => [...edgeUses(faces).keys()]);
  let furthest = 0;
  for (const [from, to] of [
    [was, now],
    [now, was],
  ]) {
    const kept = new Map(to.map(({ range, curve }) => [range, curve]));
    const index = indexEdges(to.map((edge) => ({ edge })));
    for (const edge of from.filter(({ range, curve }) => kept.get(range) !== curve)) {
      for (const t of sampleParameters(edge, 1, LEAST_STEPS)) {
        furthest = Math.max(furthest, nearestUse(index, curvePoint(edge.curve, t))?.foot.distance ?? 0);
      }
    }
  }
  return furthest;
}
