import { groupBy } from '../../src/math/partition.js';
import { pointAt } from '../../src/math/vector.js';
import { clipEars } from '../../src/mesh/ears.js';
import { lookOf } from '../../src/model/flatten.js';
import type { Body, Mesh, Points } from '../../src/model/model.js';
import { malformed } from './reading.js';

/** Cuts a polygon into triangles, and adds them to `triangles`. `corners` numbers points in `positions`, from 0. */
export function addPolygon(triangles: number[], corners: readonly number[], positions: ArrayLike<number>): void {
  const count = positions.length / 3;
  if (!corners.every((corner) => Number.isInteger(corner) && corner >= 0 && corner < count)) {
    throw malformed(`a face uses a vertex that is not among the file's ${count}`);
  }
  if (corners.length < 3) throw malformed('a face has fewer than three corners');
  if (corners.length === 3) triangles.push(corners[0], corners[1], corners[2]);
  else for (const i of clipEars(corners.map((corner) => pointAt(positions, corner)))) triangles.push(corners[i]);
}

/** The mesh of these triangles, with only the positions that they use, in the order that those had. */
export function compactMesh(positions: ArrayLike<number>, triangles: readonly number[]): Mesh {
  const used = Uint32Array.from(new Set(triangles)).sort();
  if (3 * used.length === positions.length) {
    return { kind: 'mesh', positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) };
  }
  const numbers = new Map(Array.from(used, (old, i) => [old, i]));
  return {
    kind: 'mesh',
    positions: new Float64Array(3 * used.length).map((_, at) => positions[3 * used[Math.floor(at / 3)] + (at % 3)]),
    triangles: Uint32Array.from(triangles, (old) => numbers.get(old) as number),
  };
}

/** The mesh with each position once, so that triangles that touch share their corners. */
export function weld(positions: Float64Array, triangles?: Uint32Array): Mesh {
  const count = positions.length / 3;
  const welded = new Float64Array(positions.length);
  const bits = new Int32Array(welded.buffer);
  // An open hash table of position numbers, at most half full. Strings as keys would take ten times the memory.
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 2))).fill(-1);
  const numbers = new Uint32Array(count);
  let size = 0;
  const isLast = (other: number): boolean =>
    welded[3 * other] === welded[3 * size] &&
    welded[3 * other + 1] === welded[3 * size + 1] &&
    welded[3 * other + 2] === welded[3 * size + 2];
  for (let i = 0; i < count; i++) {
    // Adding zero turns -0 into 0.
    for (let axis = 0; axis < 3; axis++) welded[3 * size + axis] = positions[3 * i + axis] + 0;
    let hash = 0;
    for (let word = 6 * size; word < 6 * size + 6; word++) {
      hash = Math.imul(hash ^ bits[word], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    let slot = hash & (slots.length - 1);
    while (slots[slot] >= 0 && !isLast(slots[slot])) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] < 0) slots[slot] = size++;
    numbers[i] = slots[slot];
  }
  return {
    kind: 'mesh',
    positions: welded.slice(0, 3 * size),
    triangles: triangles?.map((i) => numbers[i]) ?? numbers,
  };
}

/** All of the meshes or point sets as one list of positions, and their triangles. */
export function concatenate(bodies: readonly (Mesh | Points)[]): Mesh {
  const trianglesOf = (body: Mesh | Points): Uint32Array => (body.kind === 'mesh' ? body.triangles : new Uint32Array());
  const positions = new Float64Array(bodies.reduce((sum, body) => sum + body.positions.length, 0));
  const triangles = new Uint32Array(bodies.reduce((sum, body) => sum + trianglesOf(body).length, 0));
  let [points, corners] = [0, 0];
  for (const body of bodies) {
    positions.set(body.positions, 3 * points);
    for (const corner of trianglesOf(body)) triangles[corners++] = points + corner;
    points += body.positions.length / 3;
  }
  return { kind: 'mesh', positions, triangles };
}

/** The bodies, with all single points of one name and look made one body, and so too all single facets. */
export function gatherLoose(bodies: readonly Body[]): Body[] {
  const isLoose = (body: Body): boolean => 'positions' in body && body.positions.length <= 3 * 4;
  const groups = groupBy(bodies, (body) => (isLoose(body) ? `${body.kind} ${body.name} ${lookOf(body)}` : body));
  return [...groups.values()].map((group): Body => {
    const [first] = group;
    if (group.length === 1 || !('positions' in first)) return first;
    const { positions, triangles } = concatenate(group as (Mesh | Points)[]);
    return first.kind === 'mesh'
      ? { ...first, ...weld(positions, triangles), normals: undefined }
      : { ...first, positions };
  });
}
