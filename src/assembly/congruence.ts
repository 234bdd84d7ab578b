// Whether one body is a moved copy of another. One edge and the body's centre make a triangle, and each triangle of the
// same size in the other body proposes a rigid motion. A motion holds if it takes each edge onto an edge, each face's
// edges onto those of one face, and that face's surface onto the other's. The order of faces and the directions of edges
// do not matter: exporters vary them between the copies of a pattern.
import { type Frame, frame } from '../math/frame.js';
import { divide, type Interval, subdivide, width } from '../math/interval.js';
import { centroid } from '../math/principal-axes.js';
import { best, intervalOf } from '../math/series.js';
import { compose, invert, type Transform, transformPoint, transformVector } from '../math/transform.js';
import { cross, distance, norm, scale, subtract, unpackPoints, type Vec3 } from '../math/vector.js';
import { lookOf } from '../model/flatten.js';
import type { Attributes, Body, Coedge, Edge, Face, Mesh } from '../model/model.js';
import { once } from '../model/rebuild.js';
import { isCollapsed } from '../model/topology.js';
import { edgesOf, facesOf } from '../model/walk.js';
import type { Direction } from '../nurbs/nurbs.js';
import { curveBreaks, curvePoint, samplesPerPiece } from '../shapes/curve.js';
import { surfaceNormal, surfacePoint } from '../shapes/evaluate-surface.js';
import { projectToSurface } from '../shapes/project-surface.js';
import { type Surface, samplesAlong, surfaceBreaks, surfaceDomain } from '../shapes/surface.js';

/** A rigid motion, and the largest distance at samples that it leaves between two bodies. */
export interface Congruence {
  readonly map: Transform;
  readonly error: number;
}

/** A body, with what is needed to compare it with others. */
export interface Outline {
  readonly body: Body;
  /** Equal for bodies with the same numbers, kinds, names and looks of faces and edges. */
  readonly key: string;
  readonly centre: Vec3;
  /** From the centre to the furthest sample. */
  readonly reach: number;
  /** Ordered by `radii`, the distances of their middles from the centre. A mesh has none. */
  readonly edges: readonly SampledEdge[];
  readonly radii: readonly number[];
}

interface SampledEdge {
  readonly edge: Edge;
  /** Backwards, they are the samples of the reversed edge. */
  readonly points: readonly Vec3[];
}

const labelOf = (thing: Attributes): string => `${thing.name ?? ''}${lookOf(thing)}`;
const coedgesOf = ({ loops }: Face): Coedge[] =>
  loops.flatMap(({ coedges }) => coedges).filter(({ edge }) => !isCollapsed(edge));

export function outlineOf(body: Body): Outline {
  const sampled = edgesOf(body).flatMap((edge) => (isCollapsed(edge) ? [] : { edge, points: samplesOf(edge) }));
  const points = body.kind === 'mesh' ? unpackPoints(body.positions) : sampled.flatMap((each) => each.points);
  const centre = centroid(points);
  const radiusOf = once((each: SampledEdge) => distance(centroid(each.points), centre));
  const edges = sampled.sort((a, b) => radiusOf(a) - radiusOf(b));
  const items = [
    ...edges.map(({ edge }) => `${edge.curve.kind} ${labelOf(edge)}`),
    ...facesOf(body).map((face) => `${face.surface.kind} ${coedgesOf(face).length} ${labelOf(face)}`),
  ];
  const shape = body.kind === 'mesh' ? `${body.normals?.length} ${body.triangles}` : items.sort().join('\n');
  const reach = points.reduce((most, point) => Math.max(most, distance(point, centre)), 0);
  return {
    body,
    key: `${body.kind} ${lookOf(body)} ${points.length} ${shape}`,
    centre,
    reach,
    edges,
    radii: edges.map(radiusOf),
  };
}

/** Five points fix a conic, and with six none is opposite another on a circle. */
const CONIC_STEPS = 5;

function samplesOf(edge: Edge): Vec3[] {
  const { curve, range } = edge;
  const free = curve.kind === 'nurbs' || curve.kind === 'offset';
  const parameters = free ? subdivide(curveBreaks(edge), samplesPerPiece(curve)) : divide(range, CONIC_STEPS);
  return parameters.map((t) => curvePoint(curve, t));
}

/** The motion that takes `original` to `copy`, which has the same key, if one does so within `tolerance`. */
export function findCongruence(original: Outline, copy: Outline, tolerance: number): Congruence | undefined {
  const near = (a: number, b: number): boolean => Math.abs(a - b) <= 2 * tolerance;
  if (!near(original.reach, copy.reach) || !original.radii.every((radius, i) => near(radius, copy.radii[i])))
    return undefined;
  for (const map of motionsBetween(original, copy, near)) {
    const error =
      original.body.kind === 'mesh'
        ? meshError(original.body, copy.body as Mesh, map)
        : brepError(original, copy, map, tolerance);
    if (error <= tolerance) return { map, error };
  }
  return undefined;
}

type Pair = readonly [Vec3, Vec3];

function* motionsBetween(
  original: Outline,
  copy: Outline,
  near: (a: number, b: number) => boolean,
): Generator<Transform> {
  const sides = (centre: Vec3, [a, b]: Pair): number[] => [distance(a, centre), distance(b, centre), distance(a, b)];
  const [pair, candidates] = original.body.kind === 'mesh' ? meshPairs(original, copy) : edgePairs(original, copy);
  const [lengths, from] = [sides(original.centre, pair), invert(frameOf(original.centre, pair))];
  for (const candidate of candidates)
    if (sides(copy.centre, candidate).every((side, i) => near(side, lengths[i])))
      yield compose(frameOf(copy.centre, candidate), from);
}

const frameOf = (centre: Vec3, [a, b]: Pair): Frame => frame(centre, subtract(a, centre), subtract(b, centre));
const spread = (centre: Vec3, [a, b]: Pair): number => norm(cross(subtract(a, centre), subtract(b, centre)));

/** An edge's start and a point some way along it. The largest triangle gives the most accurate motion. */
function edgePairs(original: Outline, copy: Outline): [Pair, Pair[]] {
  const pairOf = (points: readonly Vec3[]): Pair => [points[0], points[Math.ceil(points.length / 3)]];
  const pair = best(
    original.edges.map(({ points }) => pairOf(points)),
    (each) => spread(original.centre, each),
  );
  return [pair, copy.edges.flatMap(({ points }) => [pairOf(points), pairOf(points.toReversed())])];
}

/** Meshes with one key have the same triangles, and so their vertices in the same order. */
function meshPairs({ body, centre }: Outline, copy: Outline): [Pair, Pair[]] {
  const [points, others] = [body, copy.body].map((mesh) => unpackPoints((mesh as Mesh).positions));
  const numbers = [...points.keys()];
  const first = best(numbers, (i) => distance(points[i], centre));
  const second = best(numbers, (i) => spread(centre, [points[first], points[i]]));
  return [[points[first], points[second]], [[others[first], others[second]]]];
}

const furthest = (points: readonly Vec3[], others: readonly Vec3[]): number =>
  points.length === others.length
    ? points.reduce((most, point, i) => Math.max(most, distance(point, others[i])), 0)
    : Infinity;

/** A normal is only for shading, and files print it to few digits. */
const NORMAL_TOLERANCE = 1e-3;

function meshError(original: Mesh, copy: Mesh, map: Transform): number {
  const turned = unpackPoints(original.normals ?? []).map((normal) => transformVector(map, normal));
  if (furthest(turned, unpackPoints(copy.normals ?? [])) > NORMAL_TOLERANCE) return Infinity;
  return furthest(
    unpackPoints(original.positions).map((point) => transformPoint(map, point)),
    unpackPoints(copy.positions),
  );
}

interface Image {
  readonly edge: Edge;
  readonly reversed: boolean;
  readonly error: number;
  /** The original's samples, less its ends, where a surface may have no normal. */
  readonly inner: readonly Vec3[];
}

/** More than `tolerance` as soon as anything differs by that. */
function brepError(original: Outline, copy: Outline, map: Transform, tolerance: number): number {
  const images = new Map<Edge, Image>();
  const taken = new Set<Edge>();
  let error = 0;
  for (const [i, sampled] of original.edges.entries()) {
    const image = imageOf(sampled, original.radii[i], copy, map, tolerance);
    if (!image || taken.has(image.edge)) return Infinity;
    images.set(sampled.edge, image);
    taken.add(image.edge);
    error = Math.max(error, image.error);
  }
  // For each edge, the face that runs against it and the one that runs with it.
  const sides = once((_: Edge): Face[] => []);
  for (const face of facesOf(copy.body)) for (const { edge, forward } of coedgesOf(face)) sides(edge)[+forward] = face;
  for (const face of facesOf(original.body)) {
    const coedges = coedgesOf(face).map(({ edge, forward }) => ({ ...(images.get(edge) as Image), forward }));
    const [other, ...rest] = new Set(
      coedges.map(({ edge, forward, reversed }) => sides(edge)[+(forward !== reversed)]),
    );
    if (!other || rest.length > 0 || coedgesOf(other).length !== coedges.length || labelOf(other) !== labelOf(face))
      return Infinity;
    error = Math.max(
      error,
      faceError(
        face,
        other,
        coedges.flatMap(({ inner }) => inner),
        map,
        original.reach,
      ),
    );
    if (!(error <= tolerance)) return Infinity;
  }
  return error;
}

function imageOf(
  { edge, points }: SampledEdge,
  radius: number,
  copy: Outline,
  map: Transform,
  tolerance: number,
): Image | undefined {
  const moved = points.map((point) => transformPoint(map, point));
  for (let i = intervalOf(copy.radii, radius - 2 * tolerance); copy.radii[i] <= radius + 2 * tolerance; i++) {
    const other = copy.edges[i];
    for (const reversed of [false, true]) {
      if (distance(moved[0], other.points.at(reversed ? -1 : 0) as Vec3) > tolerance) continue;
      const error = furthest(moved, reversed ? other.points.toReversed() : other.points);
      if (error <= tolerance && labelOf(edge) === labelOf(other.edge))
        return { edge: other.edge, reversed, error, inner: points.slice(1, -1) };
    }
  }
  return undefined;
}

/**
 * An analytic surface is fixed by its points and normals along the face's boundary, however it is parameterised. Any
 * other must agree with its copy at equal parameters.
 */
function faceError(face: Face, other: Face, boundary: readonly Vec3[], map: Transform, reach: number): number {
  if (face.surface.kind !== other.surface.kind) return Infinity;
  if (!('frame' in face.surface)) {
    const moved = gridOf(face.surface).map((point) => transformPoint(map, point));
    return face.sameSense === other.sameSense ? furthest(moved, gridOf(other.surface)) : Infinity;
  }
  const touch = ({ surface, sameSense }: Face, near: Vec3): Pair => {
    const { u, v, point } = projectToSurface(surface, near);
    return [point, scale(surfaceNormal(surface, u, v), sameSense ? reach : -reach)];
  };
  return boundary.reduce((most, near) => {
    const [[point, normal], [image, turned]] = [touch(face, near), touch(other, transformPoint(map, near))];
    return Math.max(most, distance(transformPoint(map, point), image), distance(transformVector(map, normal), turned));
  }, 0);
}

/** Along an endless direction a swept surface is straight, so any stretch of it will do. */
const ANY_STRETCH: Interval = [0, 1];

function gridOf(surface: Surface): Vec3[] {
  const along = (direction: Direction): number[] => {
    const whole = surfaceDomain(surface)[direction];
    const range = Number.isFinite(width(whole)) ? whole : ANY_STRETCH;
    return subdivide(surfaceBreaks(surface, direction, range), samplesAlong(surface, direction));
  };
  const vs = along('v');
  return along('u').flatMap((u) => vs.map((v) => surfacePoint(surface, u, v)));
}
