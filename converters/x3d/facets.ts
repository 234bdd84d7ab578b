import { pointAt } from '../../src/math/vector.js';
import { compactMesh, weld } from '../../src/mesh/indexed.js';
import type { Body } from '../../src/model/model.js';
import { addPolygon } from '../shared/polygons.js';
import { linesThrough } from '../shared/polyline.js';
import { malformed, type Reading } from '../shared/reading.js';
import { flagOf, numbersOf, positionsOf, type X3dNode } from './node.js';

/** The lists of `coordIndex`, each of which ends at a -1. */
function runsOf(node: X3dNode): number[][] {
  const runs: number[][] = [[]];
  for (const index of numbersOf(node, 'coordIndex')) {
    if (index === -1) runs.push([]);
    else runs[runs.length - 1].push(index);
  }
  return runs.filter((run) => run.length > 0);
}

function inThrees(indices: readonly number[]): number[][] {
  if (indices.length % 3 !== 0) throw malformed(`${indices.length} corners make no whole number of triangles`);
  return Array.from({ length: indices.length / 3 }, (_, i) => indices.slice(3 * i, 3 * i + 3));
}

function mesh(node: X3dNode, polygons: (count: number) => number[][]): Body[] {
  const positions = positionsOf(node);
  const triangles: number[] = [];
  const clockwise = flagOf(node, 'ccw') === false;
  for (const corners of polygons(positions.length / 3))
    addPolygon(triangles, clockwise ? corners.reverse() : corners, positions);
  const used = compactMesh(positions, triangles);
  return triangles.length > 0 ? [weld(used.positions, used.triangles)] : [];
}

function lines(node: X3dNode, reading: Reading): Body[] {
  const positions = positionsOf(node);
  return runsOf(node).flatMap((run) => {
    const points = run.map((index) => pointAt(positions, index));
    if (!run.every(Number.isInteger) || !points.flat().every(Number.isFinite))
      throw malformed('a line uses a point that is not among its coordinates');
    return reading.wire(linesThrough(points));
  });
}

function points(node: X3dNode): Body[] {
  const positions = positionsOf(node);
  return positions.length > 0 ? [{ kind: 'points', positions }] : [];
}

/** The nodes of flat geometry, by their names in lower case. */
export const FACETED: ReadonlyMap<string, (node: X3dNode, reading: Reading) => Body[]> = new Map([
  ['indexedfaceset', (node: X3dNode): Body[] => mesh(node, () => runsOf(node))],
  ['indexedtriangleset', (node: X3dNode): Body[] => mesh(node, () => inThrees(numbersOf(node, 'index')))],
  ['triangleset', (node: X3dNode): Body[] => mesh(node, (count) => inThrees([...Array(count).keys()]))],
  ['indexedlineset', lines],
  ['pointset', points],
]);
