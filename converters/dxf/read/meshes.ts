import { distance, packPoints, type Vec3 } from '../../../src/math/vector.js';
import type { Mesh } from '../../../src/model/model.js';
import { addPolygon } from '../../shared/polygons.js';
import { malformed } from '../../shared/reading.js';
import { POLYLINE, VERTEX } from '../conventions.js';
import { verticesOf } from './curves.js';
import type { DxfRecord } from './record.js';

function meshOf(points: readonly Vec3[], polygons: readonly (readonly number[])[]): Mesh {
  const positions = packPoints(points);
  const triangles: number[] = [];
  for (const corners of polygons) addPolygon(triangles, corners, positions);
  return { kind: 'mesh', positions, triangles: Uint32Array.from(triangles) };
}

/** A 3DFACE. A triangle repeats its last corner. */
export function face(record: DxfRecord): Mesh {
  const points = [10, 11, 12, 13].map((code) => record.point(code, record.point(12)));
  return distance(points[2], points[3]) > 0 ? meshOf(points, [[0, 1, 2, 3]]) : meshOf(points.slice(0, 3), [[0, 1, 2]]);
}

/** A POLYLINE whose vertices are points, and then faces. A negative corner only hides an edge. */
export function polyfaceMesh({ children }: DxfRecord): Mesh {
  const isPoint = (vertex: DxfRecord): boolean => (vertex.number(70) & VERTEX.ofMesh) > 0;
  const polygons = children
    .filter((vertex) => !isPoint(vertex))
    .map((vertex) =>
      [...new Set([71, 72, 73, 74].map((code) => Math.abs(vertex.number(code)) - 1))].filter((i) => i >= 0),
    );
  return meshOf(
    children.filter(isPoint).map((vertex) => vertex.point(10)),
    polygons.filter((corners) => corners.length > 2),
  );
}

/** A POLYLINE whose vertices are a grid, which may close either way. A smoothed one lists its own, finer grid. */
export function gridMesh(record: DxfRecord): Mesh {
  const points = verticesOf(record).map((vertex) => vertex.point(10));
  const [rows, columns] = (points.length < record.children.length ? [73, 74] : [71, 72]).map((code) =>
    record.number(code),
  );
  if (rows * columns !== points.length) throw malformed(`${points.length} vertices for a grid of ${rows} × ${columns}`);
  const flags = record.number(70);
  const quads = points.flatMap((_, at) => {
    const [i, j] = [Math.floor(at / columns), at % columns];
    if ((i === rows - 1 && !(flags & POLYLINE.closed)) || (j === columns - 1 && !(flags & POLYLINE.closedAcross)))
      return [];
    const [below, right] = [(i + 1) % rows, (j + 1) % columns];
    return [[at, below * columns + j, below * columns + right, i * columns + right]];
  });
  return meshOf(points, quads);
}

/** A MESH. After group 93, each face is its number of corners and then those. */
export function controlMesh(record: DxfRecord): Mesh {
  const polygons: number[][] = [];
  const start = record.codes.indexOf(93) + 1;
  for (let at = start; at < start + record.number(93); ) {
    const corners: number[] = [];
    for (const count = record.numberAt(at++); corners.length < count; ) corners.push(record.numberAt(at++));
    polygons.push(corners);
  }
  return meshOf(record.points(10, start), polygons);
}
