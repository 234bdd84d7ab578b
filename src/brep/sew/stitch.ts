import { Partition } from '../../math/partition.js';
import { addScaled, distance, ORIGIN, type Vec3 } from '../../math/vector.js';
import type { Coedge, Edge, Face, Vertex } from '../../model/model.js';
import { mapCoedges, once } from '../../model/rebuild.js';
import { edgesOfFaces } from '../../model/walk.js';
import { roughLength } from '../../shapes/curve.js';
import { curveFootWithin } from '../../shapes/project-curve.js';
import { reverseSegment } from '../../shapes/transform.js';
import { indexEdges, usesNear } from '../edge-index.js';
import { openUses } from '../edge-uses.js';
import { EdgeSplits } from '../trimming/edge-splits.js';
import type { Match } from './match.js';

/** For each vertex that stitching has made, where the vertices were that it stands for. */
export type Origins = Map<Vertex, readonly Vec3[]>;

/** The furthest that stitching has moved any vertex. */
export function furthestShift(origins: Origins): number {
  let furthest = 0;
  for (const [{ point }, points] of origins)
    for (const was of points) furthest = Math.max(furthest, distance(was, point));
  return furthest;
}

/** The faces with each matched pair of edges made one, and the vertices that this joins moved to their mean. */
export function stitch(faces: readonly Face[], matches: readonly Match[], origins: Origins): readonly Face[] {
  if (matches.length === 0) return faces;
  const corners = new Partition<Vertex>();
  for (const { kept, replaced, sameWay } of matches) {
    corners.join(kept.edge.start, sameWay ? replaced.edge.start : replaced.edge.end);
    corners.join(kept.edge.end, sameWay ? replaced.edge.end : replaced.edge.start);
  }
  const merged = new Map<Vertex, Vertex>();
  for (const group of corners.groups(new Set(edgesOfFaces(faces).flatMap(({ start, end }) => [start, end])))) {
    const mean = { point: group.reduce((sum, { point }) => addScaled(sum, point, 1 / group.length), ORIGIN) };
    for (const vertex of group) merged.set(vertex, group.length > 1 ? mean : vertex);
    if (group.length === 1) continue;
    origins.set(
      mean,
      group.flatMap((vertex) => origins.get(vertex) ?? [vertex.point]),
    );
    for (const vertex of group) origins.delete(vertex);
  }
  const rejoined = once(
    (edge: Edge): Edge => ({ ...edge, start: merged.get(edge.start) as Vertex, end: merged.get(edge.end) as Vertex }),
  );
  const replacements = new Map(matches.map((match) => [match.replaced.edge, match]));
  const stitched = (coedge: Coedge): Coedge => {
    const match = replacements.get(coedge.edge);
    const edge = rejoined(match ? match.kept.edge : coedge.edge);
    if (!match || match.sameWay) return { ...coedge, edge };
    return { edge, forward: !coedge.forward, pcurve: coedge.pcurve && reverseSegment(coedge.pcurve) };
  };
  return faces.map((face) => mapCoedges(face, (coedge) => [stitched(coedge)]));
}

/** The faces with each open edge cut where the end of another one lies within `reach` of it, into pieces above `shortest`. */
export function splitAtJunctions(faces: readonly Face[], reach: number, shortest: number): readonly Face[] {
  const openEdges = indexEdges(openUses(faces));
  const splits = new EdgeSplits();
  for (const { point } of new Set(openEdges.uses.flatMap(({ edge }) => [edge.start, edge.end]))) {
    for (const { edge } of usesNear(openEdges, point, reach)) {
      const foot = curveFootWithin(edge, point, reach);
      if (foot) splits.cut(edge, foot.t, shortest);
    }
  }
  return faces.map((face) => mapCoedges(face, (coedge) => splits.coedges(coedge)));
}

/** The faces without the short open edges whose two ends stitching has made one vertex. */
export function dropPinchedEdges(faces: readonly Face[], tolerance: number): readonly Face[] {
  const pinched = new Set(
    openUses(faces)
      .map(({ edge }) => edge)
      .filter((edge) => edge.start === edge.end && roughLength(edge) <= 2 * tolerance),
  );
  const whole = (face: Face): boolean =>
    face.loops.every(({ coedges }) => coedges.some(({ edge }) => !pinched.has(edge)));
  return faces.map((face) =>
    whole(face) ? mapCoedges(face, (coedge) => (pinched.has(coedge.edge) ? [] : [coedge])) : face,
  );
}
