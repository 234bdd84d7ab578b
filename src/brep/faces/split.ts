import { badArgument } from '../../error.js';
import { intersectCurves } from '../../intersect/curves.js';
import { along, type Interval, TURN, wrap } from '../../math/interval.js';
import { groupBy } from '../../math/partition.js';
import { best } from '../../math/series.js';
import { translation } from '../../math/transform.js';
import { distance, subtract, type Vec3 } from '../../math/vector.js';
import type { Edge, Face, Sheet, Solid, Vertex } from '../../model/model.js';
import { mapCoedges } from '../../model/rebuild.js';
import { edgeOf, endOf, isCollapsed, startOf } from '../../model/topology.js';
import { edgesOfFaces, facesOf } from '../../model/walk.js';
import { closingGap, curvePoint, pointAlong, roughLength, type Segment } from '../../shapes/curve.js';
import type { SurfaceFoot } from '../../shapes/descend-surface.js';
import { projectToCurve } from '../../shapes/project-curve.js';
import { projectToSurface } from '../../shapes/project-surface.js';
import { transformCurve } from '../../shapes/transform.js';
import { computePcurve } from '../pcurves/pcurve.js';
import { type Pole, topologyOf } from '../pcurves/surface-topology.js';
import { EdgeSplits } from '../trimming/edge-splits.js';
import { groupLoops, piecesOf, uvLoopsOf, withUvLoops } from '../trimming/split-face.js';
import { closeSomeUvLoops, type UvFace } from '../trimming/uv-face.js';
import { periodsBetween, type UvCoedge, type UvLoop, uvEnd, uvStart } from '../trimming/uv-loop.js';
import { reachOn } from './curves-on-face.js';
import { footInFace } from './queries.js';

// A face is split in its (u, v) plane. The curve's pieces inside the face are added to its boundary once each way, and
// the new loops are traced by taking the sharpest left turn at each vertex.

/**
 * The body with `face` split wherever the curve, which must lie on it, runs from its boundary to its boundary or closes.
 * The new faces keep its attributes, and its neighbours get the pieces of the edges that were cut. Nothing moves.
 */
export function splitFace<Faced extends Solid | Sheet>(
  body: Faced,
  face: Face,
  curve: Segment,
  tolerance: number,
): Faced {
  const given = facesOf(body);
  const index = given.indexOf(face);
  if (index < 0) throw badArgument('the face is not in the body', 'Take it from facesOf(body).');
  const faces = closeSomeUvLoops(given, tolerance, (each) => each === face);
  const uvFace = faces[index] as UvFace;
  const chords = chordsOf(curve, uvFace, tolerance);
  if (chords.length === 0) {
    const remedy = 'Project it onto the face, and let it reach the boundary at both ends.';
    throw badArgument('the curve does not divide the face', remedy);
  }
  const splits = new EdgeSplits();
  const boundary = uvLoopsOf(uvFace).flat();
  const added = chords.flatMap(chordEdges(uvFace, boundary, splits, tolerance));
  const loops = traceLoops([...boundary.flatMap((coedge) => piecesOf(coedge, splits)), ...added]);
  const parts = groupLoops(loops).map((group) => withUvLoops(face, uvFace.surface, group));
  const replacements = new Map(
    given.map((old, i) => [old, i === index ? parts : [mapCoedges(faces[i], (coedge) => splits.coedges(coedge))]]),
  );
  const shells = body.shells.map((shell) => ({
    ...shell,
    faces: shell.faces.flatMap((old) => replacements.get(old) ?? []),
  }));
  return { ...body, shells };
}

/** The pieces of the curve that cross the face, cut at seams and poles too. */
function chordsOf(segment: Segment, face: UvFace, tolerance: number): Segment[] {
  const reach = reachOn(face, tolerance);
  const edges = edgesOfFaces([face]);
  const uses = groupBy(
    face.loops.flatMap(({ coedges }) => coedges),
    ({ edge }) => edge,
  );
  const stops = edges.flatMap((edge) =>
    contactsWith(segment, edge, reach).map((t) => ({ t, bounds: !isCollapsed(edge) && uses.get(edge)?.length === 1 })),
  );
  const bounds = stops.filter((stop) => stop.bounds).map(({ t }) => t);
  const anchored: Interval = closingGap(segment) <= reach ? segment.range : [Math.min(...bounds), Math.max(...bounds)];
  const ends = [...anchored, ...stops.map(({ t }) => t)]
    .filter((t) => anchored[0] <= t && t <= anchored[1])
    .sort((a, b) => a - b);
  const crosses = (piece: Segment): boolean => {
    const middle = pointAlong(piece, 1 / 2);
    const foot = projectToSurface(face.surface, middle);
    const isOnEdge = edges.some(({ curve, range }) => projectToCurve(curve, middle, range).distance <= reach);
    return roughLength(piece) > reach && foot.distance <= reach && !isOnEdge && footInFace(face, foot) !== undefined;
  };
  const pieces = ends.slice(1).map((end, i): Segment => ({ curve: segment.curve, range: [ends[i], end] }));
  return pieces.filter(crosses);
}

function contactsWith(segment: Segment, edge: Edge, reach: number): number[] {
  if (isCollapsed(edge)) {
    const { t, distance: gap } = projectToCurve(segment.curve, edge.start.point, segment.range);
    return gap <= reach ? [t] : [];
  }
  const { points, overlaps } = intersectCurves(segment, edge, reach);
  return [...points.map(({ t }) => t), ...overlaps.flat()];
}

/** Gives the chords' edges as coedges, one each way. The boundary is cut where they end on it. */
function chordEdges(
  face: UvFace,
  boundary: readonly UvCoedge[],
  splits: EdgeSplits,
  tolerance: number,
): (chord: Segment) => UvCoedge[] {
  const topology = topologyOf(face.surface);
  const reach = reachOn(face, tolerance);
  /** The one vertex that need not be on the boundary: where a closed curve starts and ends. */
  let seam: Vertex | undefined;
  const vertexAt = (point: Vec3, uv: Vec3): Vertex => {
    const feet = boundary.map(({ edge, curve, range }) => ({ edge, ...projectToCurve(curve, uv, range) }));
    const touching = feet.filter(({ edge, t }) => distance(curvePoint(edge.curve, t), point) <= 2 * reach);
    const nearest = best(touching, (foot) => -foot.distance);
    if (nearest) return splits.cut(nearest.edge, nearest.t, reach).vertex;
    seam ??= { point };
    return seam;
  };
  const poleAt = (point: Vec3): Pole | undefined => topology.poles.find((pole) => distance(pole.point, point) <= reach);
  return (chord) => {
    const [from, middle, to] = [0, 1 / 2, 1].map((fraction) => pointAlong(chord, fraction));
    const { pcurve } = computePcurve(chord, topology, { tolerance, poles: [poleAt(from), poleAt(to)] });
    const { u, v } = footInFace(face, projectToSurface(face.surface, middle)) as SurfaceFoot;
    const shift = periodsBetween(topology, curvePoint(pcurve, along(chord.range, 1 / 2)), [u, v, 0]);
    const drawn = { curve: transformCurve(pcurve, translation(shift)), range: chord.range };
    const edge = edgeOf(chord, vertexAt(from, pointAlong(drawn, 0)), vertexAt(to, pointAlong(drawn, 1)));
    return [true, false].map((forward) => ({ ...drawn, edge, forward }));
  };
}

/** A coedge's heading at an end is that of a chord over this fraction of it, which tells tangent curves apart. */
const HEADING_FRACTION = 1e-3;

/** The angle in (u, v) at which the coedge sets off from its start, or, looking back, from its end. */
function angleAt(coedge: UvCoedge, atStart: boolean): number {
  const [end, inside] = atStart === coedge.forward ? [0, HEADING_FRACTION] : [1, 1 - HEADING_FRACTION];
  const [du, dv] = subtract(pointAlong(coedge, inside), pointAlong(coedge, end));
  return Math.atan2(dv, du);
}

/** The copies of a vertex on a seam or a pole lie further apart in (u, v) than this fraction of any coedge's extent. */
const SAME_PLACE_FRACTION = 1e-2;

function traceLoops(coedges: readonly UvCoedge[]): UvLoop[] {
  const leaving = groupBy(coedges, startOf);
  const next = (coedge: UvCoedge): UvCoedge => {
    const gap = (other: UvCoedge): number => distance(uvStart(other), uvEnd(coedge));
    const isBack = (other: UvCoedge): boolean =>
      other.edge === coedge.edge && other.curve === coedge.curve && other.forward !== coedge.forward;
    const options = (leaving.get(endOf(coedge)) ?? []).filter((other) => !isBack(other));
    const limit = Math.min(...options.map(gap)) + SAME_PLACE_FRACTION * roughLength(coedge);
    const back = angleAt(coedge, false);
    return best(
      options.filter((other) => gap(other) <= limit),
      (other) => -wrap(back - angleAt(other, true), 0, TURN),
    );
  };
  const left = new Set(coedges);
  const loops: UvLoop[] = [];
  for (const first of left) {
    const loop: UvCoedge[] = [];
    for (let coedge = first; left.delete(coedge); coedge = next(coedge)) loop.push(coedge);
    loops.push(loop);
  }
  return loops;
}
