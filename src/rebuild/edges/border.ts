// The edges along the border of two patches. Its vertices are settled onto the analytic surfaces of both (settle.ts), and
// it becomes one line or conic if it can (curves.ts). Otherwise it is split at its corners. A border that only follows the
// zigzag of the triangles has no true corners, and is smoothed instead.
import { centroid } from '../../math/principal-axes.js';
import { best, sum } from '../../math/series.js';
import { nearestOnTriangle } from '../../math/triangle.js';
import { angleBetween, distance, lerp, subtract, type Vec3 } from '../../math/vector.js';
import { next, OPEN, previous, tailOf, triangleOf } from '../../mesh/triangulation.js';
import type { Edge, Vertex } from '../../model/model.js';
import { edgeOf } from '../../model/topology.js';
import { lineSegment } from '../../shapes/curve.js';
import { type Facets, isSharp, sagOf, type Tolerances } from '../facets.js';
import { footNear } from '../freeform/freeform.js';
import type { Patch } from '../patch.js';
import { conicAlong, splineAlong } from './curves.js';
import { settle } from './settle.js';

/** A run of half-edges from one corner to the next. */
export interface Border {
  readonly halves: readonly number[];
  /** The one on the left first. An open border has only that. */
  readonly patches: readonly Patch[];
  readonly start: Vertex;
  readonly end: Vertex;
}

/** A border that has corners at more than this fraction of its vertices, and at least this many, is ragged. */
const RAGGED = { fraction: 1 / 4, corners: 3 };

export function edgesAlong(facets: Facets, border: Border, tolerances: Tolerances): Edge[] {
  const { halves, patches, start, end } = border;
  const withEnds = (inner: readonly Vec3[]): Vec3[] => [start.point, ...inner, end.point];
  const onMesh = halves.slice(1).map((half) => tailOf(facets, half));
  if (patches.some(({ kind }) => kind === 'facet')) {
    const vertices = [start, ...onMesh.map((point) => ({ point })), end];
    return halves.map((_, i) =>
      edgeOf(lineSegment(vertices[i].point, vertices[i + 1].point), vertices[i], vertices[i + 1]),
    );
  }
  const surfaces = patches.flatMap((patch) => (patch.kind === 'analytic' ? [patch.surface] : []));
  const points = withEnds(onMesh.map((point) => settle(point, surfaces)));
  const corners = cornersOf(points, tolerances);
  const isCut = surfaces.length === 0 && sum(halves.map((half) => (isSharp(facets, half, tolerances) ? -1 : 1))) > 0;
  const isRagged = isCut || corners.length >= Math.max(RAGGED.corners, RAGGED.fraction * points.length);
  const step = sum(halves.map((half) => facets.lengths[half])) / halves.length;
  const conic = isCut
    ? undefined
    : conicAlong({ points, surfaces }, isRagged ? 2 * step : tolerances.vertex, tolerances);
  if (conic) return [edgeOf(conic, start, end)];
  /** Onto the faces, from a point near the border's vertex of this number. */
  const lifted = (point: Vec3, i: number): Vec3 =>
    surfaces.length > 0 ? settle(point, surfaces) : ontoFreeforms(patches, point, facets.corners[halves[i]]);
  const isSmoothed = isRagged && (isCut || surfaces.length > 0) && areEven(facets, halves);
  const path = isSmoothed
    ? withEnds(smoothed(facets, halves, withEnds(onMesh)).map((point, i) => lifted(point, i + 1)))
    : points;
  const inner = isSmoothed ? [] : corners;
  const vertices = [start, ...inner.map((i) => ({ point: path[i] })), end];
  return [0, ...inner].map((from, k) => {
    const own = path.slice(from, (inner[k] ?? halves.length) + 1);
    // One side of a triangle does not show how a cut bulges.
    if (isCut && own.length === 2) own.splice(1, 0, lifted(lerp(own[0], own[1], 1 / 2), from));
    const trace = { points: own, surfaces };
    const segment = conicAlong(trace, tolerances.vertex, tolerances) ?? splineAlong(trace, tolerances);
    return edgeOf(segment, vertices[k], vertices[k + 1]);
  });
}

function cornersOf(points: readonly Vec3[], { crease, chord }: Tolerances): number[] {
  return [...points.keys()].slice(1, -1).filter((i) => {
    const turn = angleBetween(subtract(points[i], points[i - 1]), subtract(points[i + 1], points[i]));
    const shorter = Math.min(distance(points[i - 1], points[i]), distance(points[i], points[i + 1]));
    return turn > crease || sagOf(shorter, turn) > chord;
  });
}

/** Among triangles longer than this many times their height, a smoothed border would hook. */
const SLENDER = 6;

function areEven({ lengths, areas, twins }: Facets, halves: readonly number[]): boolean {
  const slender = halves.filter((half) =>
    [half, twins[half]].some((side) => {
      const longest = Math.max(lengths[side], lengths[next(side)], lengths[previous(side)]);
      return longest ** 2 > 2 * SLENDER * areas[triangleOf(side)];
    }),
  );
  return 2 * slender.length < halves.length;
}

const SMOOTHING_PASSES = 12;
/** A point stays within this fraction of the way from its vertex to the next ones, so that no two borders can cross. */
const LEEWAY = 0.48;

/** The inner points of a border, each drawn towards its neighbours while it stays on the triangles round its vertex. */
function smoothed(facets: Facets, halves: readonly number[], given: readonly Vec3[]): Vec3[] {
  const fans = halves.map((first, i) => {
    const fan: [Vec3, Vec3, Vec3][] = [];
    const towards = (half: number): Vec3 => lerp(given[i], tailOf(facets, half), LEEWAY);
    for (let half = first; half !== OPEN && (half !== first || fan.length === 0); half = facets.twins[previous(half)])
      fan.push([given[i], towards(next(half)), towards(previous(half))]);
    return fan;
  });
  const points = [...given];
  for (let pass = 0; pass < SMOOTHING_PASSES; pass++) {
    for (let i = 1; i < halves.length; i++) {
      const wanted = centroid(points.slice(i - 1, i + 2));
      const feet = fans[i].map((triangle) => nearestOnTriangle(wanted, ...triangle));
      points[i] = best(feet, (foot) => -distance(foot, wanted));
    }
  }
  return points.slice(1, -1);
}

/** The nearer foot, since the other surface is beyond its vertices there. */
function ontoFreeforms(patches: readonly Patch[], point: Vec3, vertex: number): Vec3 {
  const feet = patches.flatMap((patch) => (patch.kind === 'freeform' ? footNear(patch.freeform, point, vertex) : []));
  return best(feet, (foot) => -foot.distance).point;
}
