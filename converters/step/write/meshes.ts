import { weld } from '../../../src/mesh/indexed.js';
import type { Mesh } from '../../../src/model/model.js';
import type { Attachments } from '../carry/bindings.js';
import { quote } from '../syntax/strings.js';
import { inRows, list, type Records, type Reference, triple } from './records.js';

/** Whether each side of a triangle is also a side of another, the other way round. */
function isClosed(mesh: Mesh): boolean {
  const { positions, triangles } = weld(mesh.positions, mesh.triangles);
  const next = (at: number): number => triangles[at % 3 === 2 ? at - 2 : at + 1];
  const forward = Float64Array.from(triangles, (from, at) => from * positions.length + next(at)).sort();
  const backward = Float64Array.from(triangles, (from, at) => next(at) * positions.length + from).sort();
  return forward.every((side, i) => side === backward[i]);
}

/** AP242's own form of a mesh: a tessellated solid if it is closed, else a shell. */
export function writeMesh(records: Records, mesh: Mesh, attachments: Attachments): Reference {
  const { name, positions, normals, triangles } = mesh;
  const all = Array.from({ length: positions.length / 3 }, (_, i) => i);
  const triples = (values: Float64Array, points: readonly number[]): string =>
    list(points.map((i) => triple(values, 3 * i)));
  const coordinates = records.add(`COORDINATES_LIST('',${all.length},${triples(positions, all)})`);
  const face = (corners: Uint32Array): Reference => {
    // A face that uses only some of the points lists them, and counts within that list.
    const isWhole = corners.length === triangles.length;
    const points = isWhole ? all : [...new Set(corners)];
    const numbers = new Map(isWhole ? [] : points.map((point, i) => [point, i]));
    const rows = inRows(corners, 3).map((row) => `(${row.map((point) => (numbers.get(point) ?? point) + 1)})`);
    const index = list(isWhole ? [] : points.map((point) => point + 1));
    const values = `'',${coordinates},${points.length},${normals ? triples(normals, points) : '()'},$,${index},${list(rows)}`;
    return records.add(`TRIANGULATED_FACE(${values})`);
  };
  const isIntact = 3 * (mesh.faces ?? []).reduce((sum, { count }) => sum + count, 0) === triangles.length;
  let at = 0;
  const faces = ((isIntact && mesh.faces) || [{ count: triangles.length / 3 }])
    .filter(({ count }) => count > 0)
    .map((each) => {
      at += 3 * each.count;
      const reference = face(triangles.subarray(at - 3 * each.count, at));
      attachments.bind('item', each, reference);
      return reference;
    });
  return records.add(`TESSELLATED_${isClosed(mesh) ? 'SOLID' : 'SHELL'}(${quote(name)},${list(faces)},$)`);
}
