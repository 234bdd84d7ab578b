import { boxOf, distanceToBox } from '../math/box.js';
import { frame } from '../math/frame.js';
import { indexOfLargest } from '../math/series.js';
import { distance, dot, lerp, packPoints, subtract, type Vec3 } from '../math/vector.js';
import type { Flat } from '../mesh/flats.js';
import { areaVector, halvesOf, isClosedRegion, next, OPEN, regionsOf, tailOf } from '../mesh/triangulation.js';
import type { Coedge, Edge, Face, Sheet, Solid, Vertex } from '../model/model.js';
import { endOf, sheetOf } from '../model/topology.js';
import { type Basis, clampedBasis } from '../nurbs/basis.js';
import { nurbsIsocurve } from '../nurbs/evaluate.js';
import { halves } from '../patches/bernstein.js';
import type { PatchNetwork } from '../patches/network.js';
import { extendedSurface, threeSurfaces } from '../patches/tensor.js';
import { type BezierTriangle, CENTRE, rowOf, sideIndex, trianglePoint } from '../patches/triangle.js';
import type { Curve, Segment } from '../shapes/curve.js';
import { lineSegment } from '../shapes/curve.js';
import { nestShells } from './shells/nest.js';

/** Each triangular patch becomes one trimmed face, or three faces that are whole surfaces. */
export type PatchFaces = 'trimmed' | 'quads';

/** The edges along one side of a patch, in order: one, or with `quads` its two halves. */
type PatchSide = readonly Coedge[];

const backwards = (border: PatchSide): PatchSide =>
  border.map(({ edge, forward }) => ({ edge, forward: !forward })).reverse();

/** The network as faces that share their edges: a solid for each closed piece, and a sheet for each open one. */
export function networkBodies(network: PatchNetwork, form: PatchFaces, accuracy: number): (Solid | Sheet)[] {
  const { mesh, curves, patches, flatOf } = network;
  const vertices = mesh.points.map((point): Vertex => ({ point }));
  const vertexAt = (half: number): Vertex => vertices[mesh.corners[half]];
  const borders = mesh.corners.map((): PatchSide | undefined => undefined);
  const sideAt = (half: number): PatchSide => {
    const known = mesh.twins[half] === OPEN ? undefined : borders[mesh.twins[half]];
    borders[half] = known ? backwards(known) : sideAlong(curves[half], vertexAt(half), vertexAt(next(half)), form);
    return borders[half];
  };
  const facesOf = form === 'quads' ? quadFaces : trimmedFaces;
  const facesOver = (t: number): Face[] => {
    const [flat, own] = [flatOf[t], patches[t]];
    if (flat) return flat.triangles[0] === t ? [planeFace(flat, sideAt)] : [];
    const sides = halvesOf(t).map(sideAt);
    if (own.length === 1) return facesOf(own[0], sides);
    const centre = { point: rowOf(own[0], 2, 0)[0] };
    const spokes = own.map((patch, s) => sideAlong(rowOf(patch, 2, 0), centre, vertexAt(3 * t + s), form));
    return own.flatMap((patch, s) => facesOf(patch, [sides[s], backwards(spokes[(s + 1) % 3]), spokes[s]]));
  };

  const pieces = regionsOf(mesh.twins).map((triangles) => {
    const origin = tailOf(mesh, 3 * triangles[0]);
    const volume =
      triangles.reduce((sum, t) => sum + dot(subtract(tailOf(mesh, 3 * t), origin), areaVector(mesh, t)), 0) / 6;
    const box = boxOf(packPoints(triangles.flatMap(halvesOf).map((half) => tailOf(mesh, half))));
    return { faces: triangles.flatMap(facesOver), volume, box, closed: isClosedRegion(mesh.twins, triangles) };
  });
  const closed = pieces.filter((piece) => piece.closed);
  const mayNest = closed.some((inner) =>
    closed.some(
      ({ box }) => box !== inner.box && distanceToBox(box, inner.box.min) + distanceToBox(box, inner.box.max) === 0,
    ),
  );
  const solids = mayNest
    ? nestShells(closed, accuracy)
    : closed.map(({ faces }): Solid => ({ kind: 'solid', shells: [{ faces }] }));
  return [...solids, ...pieces.filter((piece) => !piece.closed).map(({ faces }) => sheetOf(faces))];
}

function sideAlong(points: readonly Vec3[], start: Vertex, end: Vertex, form: PatchFaces): PatchSide {
  if (form === 'trimmed') return [{ edge: bezierEdge(points, start, end), forward: true }];
  const [before, after] = halves(points);
  const middle = { point: after[0] };
  return [bezierEdge(before, start, middle), bezierEdge(after, middle, end)].map((edge) => ({ edge, forward: true }));
}

const UNIT = [0, 1] as const;
const bezierBases: Basis[] = [];
/** Control points this near to even spacing on the chord, as a fraction of its length, make a straight edge. */
const STRAIGHT_ROUNDING = 1e-12;

function bezierEdge(points: readonly Vec3[], start: Vertex, end: Vertex): Edge {
  const degree = points.length - 1;
  const [from, to] = [start.point, end.point];
  const straight = points.every(
    (point, i) => distance(point, lerp(from, to, i / degree)) <= STRAIGHT_ROUNDING * distance(from, to),
  );
  bezierBases[degree] ??= clampedBasis(degree, UNIT);
  const curve: Curve = straight
    ? lineSegment(from, to).curve
    : { kind: 'nurbs', degree, knots: bezierBases[degree].knots, controlPoints: packPoints(points) };
  return { curve, range: UNIT, start, end };
}

/** For each side of a polygon in (u, v), its p-curves for an edge that runs with it and against it. */
function pcurvesRound(...corners: Vec3[]): Segment[][] {
  return corners.map((from, i) => {
    const to = corners[(i + 1) % corners.length];
    return [lineSegment(from, to), lineSegment(to, from)];
  });
}

const HALF_SQUARE = pcurvesRound([0, 0, 0], [1, 0, 0], [0, 1, 0]);
const SQUARE = pcurvesRound([0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]);

function faceWithin(surface: Face['surface'], uses: readonly Coedge[], sides: readonly Segment[][]): Face {
  const coedges = uses.map(({ edge, forward }, i) => ({ edge, forward, pcurve: sides[i][forward ? 0 : 1] }));
  return { surface, sameSense: true, loops: [{ coedges, outer: true }] };
}

/** One trimmed face. Its surface extends past the longest side, which needs the least extension. */
function trimmedFaces(patch: BezierTriangle, borders: readonly PatchSide[]): Face[] {
  const cornerAt = (s: number): Vec3 => patch.points[sideIndex(patch.degree, s % 3, 0, 0)];
  const first = indexOfLargest([0, 1, 2].map((s) => distance(cornerAt(s + 1), cornerAt(s + 2))));
  const uses = [0, 1, 2].map((s) => borders[(first + s) % 3][0]);
  return [faceWithin(extendedSurface(patch, first), uses, HALF_SQUARE)];
}

function quadFaces(patch: BezierTriangle, borders: readonly PatchSide[]): Face[] {
  const surfaces = threeSurfaces(patch);
  const centre = { point: trianglePoint(patch, CENTRE) };
  const spokes = surfaces.map(
    (surface, s): Edge => ({
      curve: nurbsIsocurve(surface, 'u', 1),
      range: UNIT,
      start: endOf(borders[s][0]),
      end: centre,
    }),
  );
  return surfaces.map((surface, s) => {
    const before = (s + 2) % 3;
    const inner = [
      { edge: spokes[s], forward: true },
      { edge: spokes[before], forward: false },
    ];
    return faceWithin(surface, [borders[s][0], ...inner, borders[before][1]], SQUARE);
  });
}

function planeFace({ origin, normal, loops }: Flat, sideAt: (half: number) => PatchSide): Face {
  return {
    surface: { kind: 'plane', frame: frame(origin, normal) },
    sameSense: true,
    loops: loops.map((loop, i) => ({ coedges: loop.flatMap(sideAt), outer: i === 0 })),
  };
}
