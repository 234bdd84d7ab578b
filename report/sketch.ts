import { edgeUses } from '../src/brep/edge-uses.js';
import { divideSegment, type Fineness } from '../src/brep/tessellate/curve.js';
import { type FaceMesh, tessellateFaces } from '../src/brep/tessellate/faces.js';
import { noteMeshFaults } from '../src/brep/tessellate/tessellate.js';
import { trimAccuracy } from '../src/brep/trim-accuracy.js';
import { type UvFace, withClosedUvLoops } from '../src/brep/trimming/uv-face.js';
import { type Join, measureJoins } from '../src/compare/continuity.js';
import { lerp, packPoints, unpackPoints, type Vec3 } from '../src/math/vector.js';
import type { Log } from '../src/model/diagnostics.js';
import type { Body, Edge, Mesh, Model } from '../src/model/model.js';
import { edgesOfFaces } from '../src/model/walk.js';
import { type Curve, curvePoint } from '../src/shapes/curve.js';
import type { Surface } from '../src/shapes/surface.js';
import { type Description, describeCurve, describeFace, describeMesh } from './describe.js';

/** An item before it is packed. */
export interface Sketch extends Description {
  readonly positions: Float64Array;
  readonly normals?: Float64Array;
  readonly triangles?: Uint32Array;
  readonly mesh?: FaceMesh;
  readonly geometry?: Curve | Surface;
  readonly combed?: readonly Edge[];
}

export interface EdgeSketch {
  readonly chords: readonly Vec3[];
  /** Absent where no other face has the edge. */
  readonly join?: Join;
}

/** A free curve is all there is to see, so it is drawn this much finer than the edge of a face. */
const CURVE_DETAIL = 4;

export function sketchBody(
  body: Body,
  model: Model,
  fineness: Fineness,
  log: Log,
): { items: Sketch[]; edges: EdgeSketch[] } {
  const unit = model.unit.millimetres;
  if (body.kind === 'mesh' || body.kind === 'points') {
    const mapped = body.kind === 'mesh' && fineness.step !== undefined && body.triangles.length <= 3 * MAX_QUARTERED;
    return { items: [{ ...(mapped ? quartered(body) : body), ...describeMesh(body) }], edges: [] };
  }
  if (body.kind === 'wire') {
    const fine = { ...fineness, chord: fineness.chord / CURVE_DETAIL, angle: fineness.angle / CURVE_DETAIL };
    const items = body.edges.map((edge) => ({
      ...describeCurve(edge, body, unit),
      positions: packPoints(chordsOf(divideSegment(edge, fine).map((t) => curvePoint(edge.curve, t)))),
      geometry: edge.curve,
      combed: edge.curve.kind === 'line' ? [] : [edge],
    }));
    return { items, edges: [] };
  }
  const faces = withClosedUvLoops(body, trimAccuracy(model));
  const { meshes, polylines } = tessellateFaces(faces, fineness);
  for (const mesh of meshes) noteMeshFaults(mesh, fineness.chord, log);
  const items = meshes.map((mesh) => ({
    ...mesh,
    ...describeFace(mesh.face, body, unit),
    mesh,
    geometry: mesh.face.surface,
    combed: edgesOfFaces([mesh.face]).filter(({ curve }) => curve.kind === 'nurbs' && curve.degree > 1),
  }));
  return { items, edges: sketchEdges(faces, polylines, unit) };
}

/** A mesh with more triangles than this has them too small to see into. */
const MAX_QUARTERED = 30_000;

/** A mesh's corners usually lie on the shape that it stands for, so a map of deviations needs the middles of its sides. */
function quartered({ positions, triangles }: Mesh): Pick<Sketch, 'positions' | 'triangles'> {
  const points = unpackPoints(positions);
  const quarters: number[] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = triangles.subarray(at, at + 3);
    const middle = (from: number, to: number): number => points.push(lerp(points[from], points[to], 1 / 2)) - 1;
    const [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)];
    quarters.push(a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca);
  }
  return { positions: packPoints(points), triangles: Uint32Array.from(quarters) };
}

/** The two ends of each chord. */
export const chordsOf = (polyline: readonly Vec3[]): Vec3[] =>
  polyline.slice(1).flatMap((point, i) => [polyline[i], point]);

/** Seams are left out: they are no feature of the shape. */
function sketchEdges(
  faces: readonly UvFace[],
  polylines: ReadonlyMap<Edge, readonly Vec3[]>,
  unit: number,
): EdgeSketch[] {
  const joins = new Map(measureJoins(faces, unit).map((join) => [join.edge, join]));
  const uses = edgeUses(faces);
  return [...polylines].flatMap(([edge, polyline]) => {
    const join = joins.get(edge);
    if (!join && (uses.get(edge)?.length ?? 0) > 1) return [];
    return [{ chords: chordsOf(polyline), join }];
  });
}
