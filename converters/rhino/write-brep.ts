import { continues } from '../../src/arcs/ends.js';
import type { UvFace } from '../../src/brep/trimming/uv-face.js';
import { boxOf } from '../../src/math/box.js';
import { clamp, width } from '../../src/math/interval.js';
import { groupBy, Partition } from '../../src/math/partition.js';
import { distance, pointAt } from '../../src/math/vector.js';
import type { Edge, Vertex } from '../../src/model/model.js';
import { isCollapsed } from '../../src/model/topology.js';
import { domain } from '../../src/nurbs/basis.js';
import { clampKnots } from '../../src/nurbs/exact-edits.js';
import type { NurbsCurve, NurbsSurface } from '../../src/nurbs/nurbs.js';
import { pointAlong } from '../../src/shapes/curve.js';
import { type Region, surfaceDomain } from '../../src/shapes/surface.js';
import { exactCurve } from '../../src/shapes/to-nurbs.js';
import { ISO_FRACTION, type LoopCurve, loopCurves } from '../shared/splines/loop-curves.js';
import { chunk, doubles, type Item, intList, ints, object, table, version } from './archive.js';
import { curveObject, NO_BOX, surfaceObject } from './write-geometry.js';

/** openNURBS's `ON_BrepTrim::TYPE` and `ON_BrepLoop::TYPE`. */
const [BOUNDARY, MATED, SEAM, SINGULAR] = [1, 2, 3, 4];
const [OUTER, INNER] = [1, 2];
/** What openNURBS writes for a number that is not set. */
const UNSET = -1.23432101234321e308;
/** An edge's distance from its trims is sampled, and its tolerance must cover the peaks between samples. */
const MARGIN = 2;

interface Use extends LoopCurve {
  readonly index: number;
  readonly face: UvFace;
  readonly loop: number;
}

const numbered = <Thing>(things: Iterable<Thing>): Map<Thing, number> =>
  new Map([...new Set(things)].map((thing, i) => [thing, i]));
const objects = (items: readonly Item[]): Item => table(items.map((item) => [ints(1), item]));

/** The edges and vertices of a B-rep, each with its number. */
interface Skeleton {
  readonly usesOf: ReadonlyMap<Edge, readonly Use[]>;
  readonly edges: ReadonlyMap<Edge, number>;
  readonly vertices: ReadonlyMap<Vertex, number>;
  readonly verticesOf: (edge: Edge) => Vertex[];
}

/** Faces on splines as one `ON_Brep`, in which each edge has its own curve, and so on for trims and faces. */
export function brepObject(faces: readonly UvFace[], tolerance: number): Item {
  const loops = faces.flatMap((face, owner) =>
    loopCurves(face, tolerance).map((trims, i) => ({ face, owner, trims, type: i === 0 ? OUTER : INNER })),
  );
  const uses = loops
    .flatMap(({ face, trims }, loop) => trims.map((trim) => ({ ...trim, face, loop })))
    .map((use, index): Use => ({ ...use, index }));
  const skeleton = skeletonOf(uses);
  const trimRecords = uses.map((use) => trimRecord(use, skeleton));
  const loopRecords = [...groupBy(uses, ({ loop }) => loop)].map(([i, own]) => [
    ints(i),
    intList(own.map(({ index }) => index)),
    ints(loops[i].type, loops[i].owner),
  ]);
  const faceRecords = [...groupBy(loops.keys(), (i) => loops[i].owner)].map(([i, own]) => [
    ints(i),
    intList(own),
    ints(i, Number(!faces[i].sameSense), 0),
  ]);
  const noMeshes = chunk([new Uint8Array(faces.length)]);
  return object('brep', [
    version(3, 2),
    objects(uses.map(({ curve }) => curveObject(curve, 2))),
    objects([...skeleton.edges.keys()].map((edge) => curveObject(edgeCurve(edge, skeleton.verticesOf(edge)), 3))),
    objects(faces.map(({ surface }) => surfaceObject(clampKnots(surface as NurbsSurface)))),
    ...[vertexRecords(skeleton), edgeRecords(skeleton), trimRecords, loopRecords, faceRecords].map(table),
    NO_BOX,
    noMeshes,
    noMeshes,
    ints(0),
  ]);
}

function skeletonOf(uses: readonly Use[]): Skeleton {
  const usesOf = groupBy(
    uses.filter(({ coedge }) => !isCollapsed(coedge.edge)),
    ({ coedge }) => coedge.edge as Edge,
  );
  const edges = numbered(usesOf.keys());
  // An edge that closes must have one vertex.
  const joints = new Partition<Vertex>();
  for (const edge of edges.keys()) if (continues(edge, edge)) joints.join(edge.start, edge.end);
  const verticesOf = ({ start, end }: Edge): Vertex[] => [joints.leader(start), joints.leader(end)];
  return { usesOf, edges, verticesOf, vertices: numbered(uses.flatMap(({ coedge }) => verticesOf(coedge.edge))) };
}

const endsOf = (edge: Edge, { vertices, verticesOf }: Skeleton): number[] =>
  verticesOf(edge).map((vertex) => vertices.get(vertex) as number);

function edgeRecords(skeleton: Skeleton): Item[][] {
  return [...skeleton.usesOf].map(([edge, own], i) => [
    ints(i, i, 0),
    doubles(edge.range),
    ints(...endsOf(edge, skeleton)),
    intList(own.map(({ index }) => index)),
    doubles([MARGIN * Math.max(...own.map(({ deviation }) => deviation)), ...edge.range]),
  ]);
}

function trimRecord(use: Use, skeleton: Skeleton): Item[] {
  const { coedge, curve, reversed, face, index, loop } = use;
  const type = trimType(use, skeleton.usesOf.get(coedge.edge));
  const ends = reversed ? endsOf(coedge.edge, skeleton).reverse() : endsOf(coedge.edge, skeleton);
  const iso = isoOf(curve, surfaceDomain(face.surface));
  return [
    ints(index, index),
    doubles(domain(curve)),
    ints(skeleton.edges.get(coedge.edge) ?? -1, ...ends, Number(reversed && type !== SINGULAR), type, iso, loop),
    doubles([0, 0, ...domain(curve), 0, 0, 0, 0, UNSET, UNSET]),
  ];
}

/** `all` are the uses of its edge, which a pole has none of. */
function trimType(use: Use, all?: readonly Use[]): number {
  if (!all) return SINGULAR;
  if (all.length === 1) return BOUNDARY;
  return all.some((other) => other !== use && other.loop === use.loop) ? SEAM : MATED;
}

function vertexRecords({ vertices, edges, verticesOf }: Skeleton): Item[][] {
  const ends = [...edges].flatMap(([edge, index]) =>
    verticesOf(edge).map((vertex, share) => ({ vertex, index, point: pointAlong(edge, share) })),
  );
  const endsAt = groupBy(ends, ({ vertex }) => vertex);
  return [...vertices].map(([vertex, i]) => {
    const own = endsAt.get(vertex) ?? [];
    const reach = Math.max(0, ...own.map(({ point }) => distance(point, vertex.point)));
    return [ints(i), doubles(vertex.point), intList(own.map(({ index }) => index)), doubles([MARGIN * reach])];
  });
}

/** An edge from a vertex to itself must close exactly. */
function edgeCurve(edge: Edge, [start, end]: readonly Vertex[]): NurbsCurve {
  const curve = exactCurve(edge) as NurbsCurve;
  if (start !== end) return curve;
  const controlPoints = curve.controlPoints.slice();
  controlPoints.set(pointAt(controlPoints, 0), controlPoints.length - 3);
  return { ...curve, controlPoints };
}

/** `ON_Surface::ISO` for a fixed u and for a fixed v: inside the surface, on its low side, and on its high side. */
const ISO = [
  [1, 3, 5],
  [2, 4, 6],
];
const NOT_ISO = 0;

function isoOf({ controlPoints }: NurbsCurve, { u, v }: Region): number {
  const { min, max } = boxOf(controlPoints);
  const axis = (max[0] - min[0]) * width(v) <= (max[1] - min[1]) * width(u) ? 0 : 1;
  const range = [u, v][axis];
  const follows = (line: number): boolean =>
    Math.max(max[axis] - line, line - min[axis]) <= ISO_FRACTION * width(range);
  const side = range.findIndex(follows);
  return side >= 0 || follows(clamp((min[axis] + max[axis]) / 2, range)) ? ISO[axis][side + 1] : NOT_ISO;
}
