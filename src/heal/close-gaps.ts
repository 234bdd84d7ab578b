import { type EdgeUse, edgeUses, normalNear } from '../brep/edge-uses.js';
import { extendSurface } from '../brep/faces/extend.js';
import { intersectAlong } from '../intersect/along.js';
import { meetingPoint } from '../intersect/meeting-point.js';
import { fitLinear } from '../math/dense.js';
import { divide, type Interval, width } from '../math/interval.js';
import { groupBy } from '../math/partition.js';
import { translation } from '../math/transform.js';
import { add, cross, distance, dot, lerp, norm, reject, subtract, type Vec3 } from '../math/vector.js';
import type { Edge, Face, Vertex } from '../model/model.js';
import { mapCoedges } from '../model/rebuild.js';
import { collapsedEdge, isCollapsed } from '../model/topology.js';
import { splineIn } from '../model/walk.js';
import { approximateFunction } from '../nurbs/approximate-function.js';
import { curveDomain, curvePoint, lineSegment, pointAlong, type Segment } from '../shapes/curve.js';
import { surfaceNormal } from '../shapes/evaluate-surface.js';
import { descendCurve, projectToCurve } from '../shapes/project-curve.js';
import { projectToSurface } from '../shapes/project-surface.js';
import type { Surface } from '../shapes/surface.js';
import { curveStart } from '../shapes/to-nurbs.js';
import { transformSurface } from '../shapes/transform.js';
import { bendToEdges } from './bend.js';
import { feetOn, type LooseEdge, looseEdges, vertexGapOf, widestFoot } from './loose-edges.js';
import { largestSize, type Mend, type Repaired, type Terms, unchanged } from './repair.js';

// Sewing makes two edges one, which then lies off one of its faces. Closing that gap prefers to move no surface:
// 1. A spline that stops short of its edges is extended.
// 2. Each vertex of a loose edge goes to where its faces meet, and each edge onto their intersection.
// Tangent faces have no intersection to speak of, so there:
// 3. A plane, quadric or torus that one shift would lay onto all of its edges is moved.
// 4. The edge goes onto the face that cannot bend, and a spline on its other side is bent to it (bend.ts).

/**
 * The faces with their edges within `gap` of them, wherever moving by `tolerance` can do that. `moved` is how far a
 * surface moved: what became of the edges is for the caller to measure, since it knows where they were before sewing.
 */
export function closeGaps(given: readonly Face[], terms: Terms): Repaired {
  const mendable = (faces: readonly Face[]): LooseEdge[] =>
    looseEdges(faces, terms.gap).filter(({ gap }) => gap <= terms.tolerance);
  if (mendable(given).length === 0) return unchanged(given);
  const mends: Mend[] = [];
  const withSurfaces = (faces: readonly Face[], change: SurfaceChange): Face[] => {
    const looseOf = groupBy(
      mendable(faces).flatMap((loose) => loose.uses.map(({ face }) => ({ face, loose }))),
      ({ face }) => face,
    );
    return faces.map((face) => {
      const loose = (looseOf.get(face) ?? []).map((each) => each.loose);
      const off = loose.filter(({ edge }) => widestFoot(face.surface, edge, terms.gap).distance > terms.gap);
      const changed = off.length > 0 ? change(face, off, terms) : undefined;
      if (changed) mends.push({ code: changed.code, size: changed.size, place: off[0].place });
      return changed ? { ...face, surface: changed.surface } : face;
    });
  };
  const prepared = withSurfaces(withSurfaces(given, extended), slidBack);
  const faces = withSurfaces(withEdgesMoved(prepared, mendable(prepared), terms, mends), bent);
  const moved = largestSize(mends.filter(({ code }) => code === 'face-moved' || code === 'surface-bent'));
  return mends.length > 0 ? { faces, mends, moved } : unchanged(given);
}

/** A new surface for a face that misses these `loose` edges, if it has one to offer. */
type SurfaceChange = (
  face: Face,
  loose: readonly LooseEdge[],
  terms: Terms,
) => (Pick<Mend, 'code' | 'size'> & { readonly surface: Surface }) | undefined;

const extended: SurfaceChange = ({ surface }, loose, { gap, tolerance }) => {
  if (!splineIn(surface)) return undefined;
  // Beyond a surface's border, the way from the foot is not along the normal.
  const short = loose
    .flatMap(({ edge }) => feetOn(surface, edge, gap))
    .reduce(
      (most, { from, point, u, v }) =>
        Math.max(most, norm(reject(subtract(from, point), surfaceNormal(surface, u, v)))),
      0,
    );
  if (short <= gap) return undefined;
  const longer = extendSurface(surface, Math.min(REACH * short, 2 * tolerance));
  return longer === surface ? undefined : { code: 'surface-extended', size: short, surface: longer };
};

/** Faces that meet at a shallow angle intersect up to this many times as far off as their gap is wide. */
const REACH = 6;
/** Holds a shift at zero along a plane or an axis, where it changes nothing. */
const DAMPING = 1e-9;

const slidBack: SurfaceChange = (face, loose, { gap, tolerance }) => {
  const { surface } = face;
  if (!('frame' in surface) || !loose.some(isTangent)) return undefined;
  const edges = [...edgeUses([face]).keys()];
  const feet = edges.flatMap((edge) => feetOn(surface, edge, gap));
  const normals = feet.map(({ u, v }) => surfaceNormal(surface, u, v));
  const fit = fitLinear(
    normals,
    feet.map(({ from, point }, i) => dot(subtract(from, point), normals[i])),
    DAMPING,
  );
  const shift: Vec3 | undefined = fit && [fit[0], fit[1], fit[2]];
  if (!shift || norm(shift) > tolerance) return undefined;
  const moved = transformSurface(surface, translation(shift)).surface;
  const fits = edges.every((edge) => widestFoot(moved, edge, gap).distance <= gap);
  return fits ? { code: 'face-moved', size: norm(shift), surface: moved } : undefined;
};

/** Of the angle between the edge's faces, where its gap is widest. One at an open border. */
function sineAt({ uses, place }: LooseEdge): number {
  const [a, b] = uses.map(({ face }) => normalNear(face, place));
  return b ? norm(cross(a, b)) : 1;
}

const isTangent = (loose: LooseEdge): boolean => sineAt(loose) < 1 / REACH;

/** About how far the edge has to move. Faces that cannot bend meet the further off, the shallower their angle is. */
export const closingDistance = (loose: LooseEdge): number =>
  loose.gap > vertexGapOf(loose.edge) && surfacesOf(loose.uses).every(isRigid) ? loose.gap / sineAt(loose) : loose.gap;

const bent: SurfaceChange = (face, _loose, { gap, tolerance }) => {
  const { surface } = face;
  if (surface.kind !== 'nurbs') return undefined;
  const edges = [...edgeUses([face]).keys()].filter((edge) => widestFoot(surface, edge, gap).distance <= tolerance);
  const found = bendToEdges(surface, edges, { gap, tolerance });
  return found && { code: 'surface-bent', size: found.bound, surface: found.result };
};

const surfacesOf = (uses: readonly EdgeUse[]): Surface[] => [...new Set(uses.map(({ face }) => face.surface))];
const isRigid = ({ kind }: Surface): boolean => kind !== 'nurbs';

/** How far an edge may go to close a gap this wide. Bending a spline moves less than following a shallow intersection. */
const reachOn = (surfaces: readonly Surface[], gap: number, tolerance: number): number =>
  surfaces.every(isRigid) ? tolerance : Math.min(tolerance, REACH * gap);

/**
 * The point near this one that is on all the surfaces, or else as near as can be to those that cannot bend.
 * `slack` is how far it is already from where its edges end.
 */
function settle(surfaces: readonly Surface[], point: Vec3, { gap, tolerance }: Terms, slack = 0): Vec3 {
  const meet = (some: readonly Surface[]): { point: Vec3; gap: number } => {
    if (some.length > 1) return meetingPoint(some, point);
    return { point: some.length > 0 ? projectToSurface(some[0], point).point : point, gap: 0 };
  };
  const off = Math.max(slack, ...surfaces.map((surface) => projectToSurface(surface, point).distance));
  const isNear = (found: { point: Vec3 }): boolean => distance(found.point, point) <= reachOn(surfaces, off, tolerance);
  const onAll = meet(surfaces);
  if (onAll.gap <= gap / 2 && isNear(onAll)) return onAll.point;
  const onRigid = meet(surfaces.filter(isRigid));
  return isNear(onRigid) && onRigid.gap <= Math.max(gap / 2, off / 2) ? onRigid.point : point;
}

function withEdgesMoved(faces: readonly Face[], loose: readonly LooseEdge[], terms: Terms, mends: Mend[]): Face[] {
  const usesOf = edgeUses(faces);
  const ends = [...usesOf].flatMap(([edge, uses]) =>
    [edge.start, edge.end].map((vertex, end) => ({ vertex, uses, end: pointAlong(edge, end) })),
  );
  const around = groupBy(ends, ({ vertex }) => vertex);
  const vertices = new Map<Vertex, Vertex>();
  for (const vertex of new Set(loose.flatMap(({ edge }) => [edge.start, edge.end]))) {
    const here = around.get(vertex) ?? [];
    const slack = Math.max(...here.map(({ end }) => distance(end, vertex.point)));
    vertices.set(vertex, { point: settle(surfacesOf(here.flatMap(({ uses }) => uses)), vertex.point, terms, slack) });
  }
  const isLoose = new Set(loose.map(({ edge }) => edge));
  const edges = new Map<Edge, Edge>();
  for (const [old, uses] of usesOf) {
    if (!vertices.has(old.start) && !vertices.has(old.end)) continue;
    const edge = { ...old, start: vertices.get(old.start) ?? old.start, end: vertices.get(old.end) ?? old.end };
    const found =
      isLoose.has(old) || vertexGapOf(edge) > terms.gap / 2 ? newCourse(edge, surfacesOf(uses), terms) : undefined;
    edges.set(old, found ? { ...edge, curve: found.segment.curve, range: found.segment.range } : edge);
    const size =
      found?.shift ?? Math.max(distance(old.start.point, edge.start.point), distance(old.end.point, edge.end.point));
    if (found || (isLoose.has(old) && size > terms.gap / 2))
      mends.push({ code: 'gap-closed', size, place: pointAlong(old, 1 / 2) });
  }
  return faces.map((face) =>
    mapCoedges(face, (coedge) => {
      const { edge: old, forward } = coedge;
      const pole = isCollapsed(old) && vertices.get(old.start);
      if (pole) return [{ ...coedge, edge: { ...collapsedEdge(pole), end: vertices.get(old.end) ?? old.end } }];
      const edge = edges.get(old) ?? old;
      return [edge.range === old.range && edge.curve === old.curve ? { ...coedge, edge } : { edge, forward }];
    }),
  );
}

/** The first of these that will do: the edge's own curve, its faces' intersection, or its image on those that cannot bend. */
function newCourse(
  edge: Edge,
  surfaces: readonly Surface[],
  terms: Terms,
): { segment: Segment; shift: number } | undefined {
  const { gap, tolerance } = terms;
  const ends: [Vec3, Vec3] = [edge.start.point, edge.end.point];
  const missOf = (segment: Segment, some: readonly Surface[]): number =>
    Math.max(
      vertexGapOf({ ...edge, ...segment }),
      ...some.map((surface) => widestFoot(surface, segment, gap).distance),
    );
  const was = missOf(edge, surfaces);
  const rigid = surfaces.filter(isRigid);
  const straight = edge.curve.kind === 'line' ? lineSegment(...ends) : undefined;
  const courses: [make: () => Segment | undefined, on: readonly Surface[], within: number][] = [
    [() => reranged(edge), surfaces, gap],
    [() => straight, surfaces, gap],
    [
      () => (surfaces.length === 2 ? intersectAlong(surfaces[0], surfaces[1], edge, ends, gap / 4)?.result : undefined),
      surfaces,
      gap,
    ],
    [() => reranged(edge), rigid, gap],
    [() => straight, rigid, gap],
    [() => laidOn(rigid, edge, terms), rigid, Math.max(gap, 0.9 * missOf(edge, rigid))],
  ];
  for (const [make, on, within] of courses) {
    const segment = make();
    if (!segment || !(width(segment.range) > 0) || missOf(segment, on) > within) continue;
    const shift = distanceFrom(segment, edge);
    if (shift <= reachOn(surfaces, was, tolerance) && runsAlike(segment, edge))
      return shift > 0 ? { segment, shift } : undefined;
  }
  return undefined;
}

/** The piece of the edge's own curve between the feet of its vertices. */
function reranged({ curve, range, start, end }: Edge): Segment {
  if (start === end && curve.kind === 'nurbs') return { curve, range };
  const bracket: Interval =
    curve.kind === 'nurbs' ? curveDomain(curve) : [range[0] - width(range), range[1] + width(range)];
  const [low, high] = [start, end].map(({ point }, i) => descendCurve(curve, point, range[i], bracket).t);
  return { curve, range: [low, start === end ? low + width(range) : high] };
}

/** The edge, drawn evenly to its vertices and then onto the surfaces. */
function laidOn(surfaces: readonly Surface[], edge: Edge, terms: Terms): Segment {
  const { curve, range } = edge;
  const [first, last] = [
    subtract(edge.start.point, pointAlong(edge, 0)),
    subtract(edge.end.point, pointAlong(edge, 1)),
  ];
  const pointAt = (t: number): Vec3 => {
    const drawn = add(curvePoint(curve, t), lerp(first, last, (t - range[0]) / width(range)));
    return surfaces.length > 0 ? settle(surfaces, drawn, terms) : drawn;
  };
  return { curve: approximateFunction(pointAt, curveStart(edge), terms.gap / 4, distance, PATIENCE).result, range };
}

/** Rounds of refinement without gain, after which a course is taken to be ragged. */
const PATIENCE = 2;
const PROBE_STEPS = 8;

function distanceFrom(segment: Segment, { curve, range }: Segment): number {
  const points = divide(segment.range, PROBE_STEPS).map((t) => curvePoint(segment.curve, t));
  const atEnds = [
    distance(points[0], curvePoint(curve, range[0])),
    distance(points[PROBE_STEPS], curvePoint(curve, range[1])),
  ];
  return Math.max(...atEnds, ...points.map((point) => projectToCurve(curve, point, range).distance));
}

/** An edge shorter than its vertices moved may have been turned round, which would knot its faces. */
function runsAlike(a: Segment, b: Segment): boolean {
  const [first, second] = [a, b].map((segment) => subtract(pointAlong(segment, 0.6), pointAlong(segment, 0.4)));
  return dot(first, second) > 0;
}
