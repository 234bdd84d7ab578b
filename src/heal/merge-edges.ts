import { edgeAlong } from '../brep/edge.js';
import { edgeUses } from '../brep/edge-uses.js';
import { divide } from '../math/interval.js';
import { groupBy } from '../math/partition.js';
import { sum } from '../math/series.js';
import type { Edge, Vertex } from '../model/model.js';
import { mapCoedges } from '../model/rebuild.js';
import { edgesOfFaces } from '../model/walk.js';
import { arcLength } from '../shapes/arc-length.js';
import { curvePoint, roughLength } from '../shapes/curve.js';
import { projectToCurve } from '../shapes/project-curve.js';
import { absorbing } from './duplicates.js';
import { areAlike, mergingReach } from './merge-faces.js';
import { largestSize, type Mend, type Repair, unchanged } from './repair.js';

const PROBE_STEPS = 6;

/** Makes one edge of a run that lies on one curve between the same faces. It keeps the curve of its longest edge. */
export const mergeEdges: Repair = (faces, terms) => {
  const reach = mergingReach(terms);
  const usesOf = edgeUses(faces);
  const ends = edgesOfFaces(faces).flatMap((edge) => [edge.start, edge.end].map((vertex) => ({ vertex, edge })));
  const around = groupBy(ends, ({ vertex }) => vertex);
  const sidesOf = (edge: Edge): string | undefined =>
    usesOf
      .get(edge)
      ?.map(({ index }) => index)
      .sort()
      .join();
  const beyond = (edge: Edge, vertex: Vertex): Edge | undefined => {
    const [a, b, third] = around.get(vertex) ?? [];
    const next = third || !b ? edge : (a.edge === edge ? b : a).edge;
    return next !== edge && sidesOf(next) === sidesOf(edge) && areAlike(edge, next, terms) ? next : undefined;
  };
  const replaced = new Map<Edge, Edge[]>();
  const mends: Mend[] = [];
  const seeds = [...usesOf.keys()].filter((edge) => beyond(edge, edge.start) || beyond(edge, edge.end));
  for (const seed of seeds.sort((a, b) => roughLength(b) - roughLength(a))) {
    if (replaced.has(seed)) continue;
    const run = new Map<Edge, Mend | undefined>([[seed, undefined]]);
    const follow = (from: Vertex): Vertex => {
      let vertex = from;
      for (
        let next = beyond(seed, vertex);
        next && !run.has(next) && !replaced.has(next);
        next = beyond(next, vertex)
      ) {
        const { curve, range } = next;
        if (seed.curve.kind === 'nurbs' && curve !== seed.curve) break;
        const gaps = divide(range, PROBE_STEPS).map((t) => projectToCurve(seed.curve, curvePoint(curve, t)).distance);
        if (!(Math.max(...gaps) <= reach)) break;
        run.set(next, { code: 'edges-merged', size: Math.max(...gaps), place: vertex.point });
        vertex = next.start === vertex ? next.end : next.start;
      }
      return vertex;
    };
    const [end, start] = [follow(seed.end), follow(seed.start)];
    if (run.size === 1) continue;
    const edges = [...run.keys()];
    const merged = { ...seed, ...absorbing(seed, edges.slice(1)), ...edgeAlong(seed.curve, start, end, terms.gap) };
    // A run that doubles back lies on its curve too.
    if (Math.abs(arcLength(merged).total - sum(edges.map((edge) => arcLength(edge).total))) > edges.length * terms.gap)
      continue;
    for (const edge of edges) replaced.set(edge, edge === seed ? [merged] : []);
    mends.push(...[...run.values()].filter((mend) => mend !== undefined));
  }
  if (mends.length === 0) return unchanged(faces);
  const merged = faces.map((face) =>
    mapCoedges(
      face,
      (coedge) => replaced.get(coedge.edge)?.map((edge) => ({ edge, forward: coedge.forward })) ?? [coedge],
    ),
  );
  return { faces: merged, mends, moved: largestSize(mends) };
};
