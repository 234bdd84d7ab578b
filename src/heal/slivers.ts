import { sliverWidth } from '../brep/defects/slivers.js';
import { edgeUses, openUses } from '../brep/edge-uses.js';
import { joinFaces } from '../brep/sew/join.js';
import { centroid } from '../math/principal-axes.js';
import { distance, type Vec3 } from '../math/vector.js';
import type { Coedge, Edge, Face, Vertex } from '../model/model.js';
import { mapCoedges, once } from '../model/rebuild.js';
import { endOf, startOf } from '../model/topology.js';
import { edgesOfFaces } from '../model/walk.js';
import { pointAlong, roughLength } from '../shapes/curve.js';
import { projectToCurve } from '../shapes/project-curve.js';
import { closeGaps } from './close-gaps.js';
import { looseEdges } from './loose-edges.js';
import { type Mend, type Repair, type Repaired, type Terms, unchanged } from './repair.js';
import { distanceBetweenEdges } from './tighten.js';

// Slivers, spikes and tiny edges are taken out, and their neighbours are drawn together. That stands only if the faces
// end as closed and as tight as they were: a narrow step between two parallel faces is a feature, and stays.

interface Flaw extends Mend {
  /** The faces without it, given those that earlier removals left. Nothing if it is no longer among them. */
  readonly remove: (faces: readonly Face[]) => readonly Face[] | undefined;
}

const limitOf = ({ sliver, tolerance }: Terms): number => Math.min(sliver, tolerance);
const isAnnotated = ({ entity }: Face | Edge, { annotated }: Terms): boolean =>
  entity !== undefined && annotated.has(entity);

export const removeSlivers: Repair = (faces, terms) => {
  const flaws = faces.flatMap((face): Flaw[] => {
    const size = isAnnotated(face, terms) ? undefined : sliverWidth(face, limitOf(terms));
    if (size === undefined) return [];
    const place = pointAlong(face.loops[0].coedges[0].edge, 1 / 2);
    const isIt = (other: Face): boolean =>
      other.surface === face.surface &&
      touches(edgesOfFaces([other]), place, terms) &&
      sliverWidth(other, limitOf(terms)) !== undefined;
    return [{ code: 'sliver-removed', size, place, remove: (now) => now.filter((other) => !isIt(other)) }];
  });
  // A part that is nothing but slivers is meant to be that small.
  return flaws.length < faces.length ? removeFlaws(faces, flaws, terms) : unchanged(faces);
};

const touches = (edges: readonly Edge[], place: Vec3, terms: Terms): boolean =>
  edges.some(({ curve, range }) => projectToCurve(curve, place, range).distance <= limitOf(terms));

export const removeTinyEdges: Repair = (faces, terms) => {
  const tiny = [...edgeUses(faces).keys()].filter(
    (edge) => roughLength(edge) < limitOf(terms) && !isAnnotated(edge, terms),
  );
  const flaws = tiny.map((edge): Flaw => {
    const place = pointAlong(edge, 1 / 2);
    const isIt = (other: Edge): boolean =>
      roughLength(other) < limitOf(terms) && distance(pointAlong(other, 1 / 2), place) <= roughLength(edge) / 2;
    const remove = (now: readonly Face[]): readonly Face[] | undefined => {
      const found = [...edgeUses(now).keys()].find(isIt);
      return found && contracted(now, [found], [found.start, found.end]);
    };
    return { code: 'tiny-edge-removed', size: roughLength(edge), place, remove };
  });
  return removeFlaws(faces, flaws, terms);
};

/** A spike is two open edges of one face that run out and back along each other. It has no area to speak of. */
export const removeSpikes: Repair = (given, terms) => {
  let faces = given;
  const mends: Mend[] = [];
  for (let spike = findSpike(faces, terms); spike; spike = findSpike(faces, terms)) {
    const { coedges, width } = spike;
    const without = contracted(
      faces,
      coedges.map(({ edge }) => edge),
      [startOf(coedges[0]), endOf(coedges[coedges.length - 1])],
    );
    if (!without) break;
    faces = without;
    mends.push({ code: 'spike-removed', size: width, place: endOf(coedges[0]).point });
  }
  if (mends.length === 0) return unchanged(given);
  const width = Math.max(...mends.map(({ size }) => size));
  const closed = drawnTogether(faces, width, terms);
  return { faces: closed.faces, mends: [...mends, ...closed.mends], moved: Math.max(width, closed.moved) };
};

function findSpike(faces: readonly Face[], terms: Terms): { coedges: Coedge[]; width: number } | undefined {
  const limit = limitOf(terms);
  const open = new Set(openUses(faces).map(({ edge }) => edge));
  for (const { coedges } of faces.flatMap(({ loops }) => loops)) {
    for (const [i, out] of coedges.entries()) {
      if (!open.has(out.edge) || roughLength(out.edge) < limit) continue;
      const after = (step: number): Coedge => coedges[(i + step) % coedges.length];
      // Its tip may be blunt.
      const run = roughLength(after(1).edge) < limit ? [out, after(1), after(2)] : [out, after(1)];
      const { edge: back } = run[run.length - 1];
      if (run.length >= coedges.length || !run.every(({ edge }) => open.has(edge))) continue;
      const base = distance(startOf(out).point, endOf(run[run.length - 1]).point);
      if (base > limit) continue;
      const gaps = [0.25, 0.5, 0.75].map(
        (at) => projectToCurve(back.curve, pointAlong(out.edge, at), back.range).distance,
      );
      if (Math.max(...gaps) <= limit) return { coedges: run, width: Math.max(base, ...gaps) };
    }
  }
  return undefined;
}

/** The faces without these edges, and with these vertices made one. Nothing if that would empty a loop. */
export function contracted(
  faces: readonly Face[],
  gone: readonly Edge[],
  joined: readonly Vertex[],
): Face[] | undefined {
  const vertex = { point: centroid(joined.map(({ point }) => point)) };
  const at = (old: Vertex): Vertex => (joined.includes(old) ? vertex : old);
  const rejoined = once(
    (edge: Edge): Edge =>
      at(edge.start) === vertex || at(edge.end) === vertex
        ? { ...edge, start: at(edge.start), end: at(edge.end) }
        : edge,
  );
  const result = faces.map((face) =>
    mapCoedges(face, (coedge) => (gone.includes(coedge.edge) ? [] : [{ ...coedge, edge: rejoined(coedge.edge) }])),
  );
  return result.every(({ loops }) => loops.every(({ coedges }) => coedges.length > 0)) ? result : undefined;
}

/** Corners lie further apart than sides, by up to this factor at the angles of real parts. */
const CORNER_REACH = 3;

function drawnTogether(faces: readonly Face[], width: number, terms: Terms): Repaired {
  const reach = Math.min(terms.tolerance, Math.max(terms.gap, CORNER_REACH * width));
  return closeGaps(joinFaces(faces, reach).faces, { ...terms, tolerance: reach });
}

/** Each try goes over all the faces, so after this many failures the rest stay. */
const MOST_FAILURES = 24;

/** Removes all of the flaws at once; if that does harm, each half of them in the same way. */
function removeFlaws(given: readonly Face[], flaws: readonly Flaw[], terms: Terms): Repaired {
  let faces = given;
  const mends: Mend[] = [];
  let [failures, surfaceMoved] = [0, 0];
  const attempt = (some: readonly Flaw[]): void => {
    if (some.length === 0 || failures > MOST_FAILURES) return;
    const without = some.reduce<readonly Face[] | undefined>((now, { remove }) => now && remove(now), faces);
    const result = without && drawnTogether(without, Math.max(...some.map(({ size }) => size)), terms);
    if (
      result &&
      isNoWorse(result.faces, faces, terms.gap) &&
      distanceBetweenEdges(given, result.faces) <= terms.tolerance
    ) {
      faces = result.faces;
      surfaceMoved = Math.max(surfaceMoved, result.moved);
      mends.push(...some.map(({ code, size, place }) => ({ code, size, place })), ...result.mends);
      return;
    }
    failures++;
    if (some.length > 1)
      for (const half of [some.slice(0, some.length >> 1), some.slice(some.length >> 1)]) attempt(half);
  };
  attempt(flaws);
  if (mends.length === 0) return unchanged(given);
  return { faces, mends, moved: Math.max(surfaceMoved, distanceBetweenEdges(given, faces)) };
}

const isNoWorse = (now: readonly Face[], was: readonly Face[], gap: number): boolean =>
  openUses(now).length <= openUses(was).length && looseEdges(now, gap).length <= looseEdges(was, gap).length;
