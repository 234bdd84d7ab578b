import { joinMeshes, weld } from '../../../src/mesh/indexed.js';
import type { Mesh } from '../../../src/model/model.js';
import type { Entity } from '../syntax/entity.js';
import type { Scope } from './scope.js';

/** Reads AP242's tessellated items. Many of them share one list of coordinates. */
export class Tessellations {
  readonly #scope: Scope;
  readonly #coordinates = new Map<number, Float64Array>();

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  /** The points that these numbers, from 1, pick from the COORDINATES_LIST of `item`. */
  positions(item: Entity, numbers: Iterable<number>): Float64Array {
    const all = this.#coordinatesOf(item);
    return pick(all, numbers, item);
  }

  /** A triangulated face or surface set, plain or of strips and fans. */
  mesh(at: Entity): Mesh {
    const first = at.type.endsWith('_FACE') ? 5 : 4;
    const picked = at.has(first) ? at.reals(first) : [];
    const all = this.#coordinatesOf(at);
    const corners = at.type.startsWith('COMPLEX_')
      ? [...listsOf(at, first + 1).flatMap(strip), ...listsOf(at, first + 2).flatMap(fan)]
      : listsOf(at, first + 1).flatMap((triangle) => [triangle[0], triangle[1], triangle[2]]);
    // Only the points in use are kept, in the order that they had.
    const used = Float64Array.from(new Set(corners)).sort();
    const numbers = new Map(Array.from(used, (number, i) => [number, i]));
    const positions = pick(all, picked.length > 0 ? used.map((number) => picked[number - 1]) : used, at);
    const triangles = Uint32Array.from(corners, (corner) => numbers.get(corner) as number);
    const normals = at.has(3) && at.list(3).length > 1 ? pick(triplesOf(at, 3, 1), used, at) : undefined;
    return { kind: 'mesh', positions, triangles, ...(normals && { normals }) };
  }

  #coordinatesOf(item: Entity): Float64Array {
    const record = item.target(1);
    const coordinates = this.#coordinates.get(record) ?? triplesOf(item.entity(1), 2, this.#scope.length);
    this.#coordinates.set(record, coordinates);
    return coordinates;
  }
}

export const listsOf = (at: Entity, i: number): number[][] =>
  at.has(i) ? at.list(i).map((lists, k) => [...lists.reals(k)]) : [];

function triplesOf(at: Entity, i: number, factor: number): Float64Array {
  const list = at.list(i);
  const triples = new Float64Array(3 * list.length);
  for (let k = 0; k < list.length; k++) {
    const triple = list.list(k);
    for (let axis = 0; axis < 3; axis++) triples[3 * k + axis] = triple.real(axis) * factor;
  }
  return triples;
}

function pick(triples: Float64Array, numbers: Iterable<number>, at: Entity): Float64Array {
  const chosen = [...numbers];
  const picked = new Float64Array(3 * chosen.length);
  for (const [i, number] of chosen.entries()) {
    if (!Number.isInteger(number) || number < 1 || 3 * number > triples.length) {
      throw at.damage('bad-value', `it uses a point that is not among the ${triples.length / 3} in its list`);
    }
    for (let axis = 0; axis < 3; axis++) picked[3 * i + axis] = triples[3 * number - 3 + axis];
  }
  return picked;
}

/** Strips are joined by triangles that repeat a corner. */
const proper = (corners: number[]): number[] => (new Set(corners).size === 3 ? corners : []);

const strip = (points: number[]): number[] =>
  points.slice(2).flatMap((third, i) => proper([points[i + (i % 2)], points[i + 1 - (i % 2)], third]));

const fan = (points: number[]): number[] =>
  points.slice(2).flatMap((third, i) => proper([points[0], points[i + 1], third]));

/** The meshes as one. Without normals, which may differ across an edge, equal points become one. */
export function mergeMeshes(meshes: readonly Mesh[]): Mesh {
  if (meshes.length === 1) return meshes[0];
  const joined = joinMeshes(meshes);
  return joined.normals ? joined : weld(joined.positions, joined.triangles);
}
