import { intervalOf } from '../math/series.js';
import { next } from './triangulation.js';

// Meshes as flat arrays, the way that files and the model hold them.
//
// This folder has two forms of a mesh. The indexed form here is compact, and enough to weld, join and write triangles.
// `repairMesh` turns it into a `Triangulation`, whose half-edges know their neighbours, for finding creases and flats.

/** The geometry of the model's `Mesh`. */
export interface IndexedMesh {
  readonly kind: 'mesh';
  /** x, y, z triples. */
  readonly positions: Float64Array;
  /** One for each position. */
  readonly normals?: Float64Array;
  /** Three position numbers a triangle. */
  readonly triangles: Uint32Array;
}

/** The mesh of these triangles, with only the positions that they use, in the order that those had. */
export function compactMesh(positions: ArrayLike<number>, triangles: readonly number[]): IndexedMesh {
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
export function weld(positions: Float64Array, triangles?: Uint32Array): IndexedMesh {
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

/** A mesh, or a set of points. */
type MeshArrays = Pick<IndexedMesh, 'positions'> & Partial<Pick<IndexedMesh, 'normals' | 'triangles'>>;

/** The meshes one after another, with nothing welded. The result has normals if all of them have. */
export function joinMeshes(meshes: readonly MeshArrays[]): IndexedMesh {
  const total = (key: keyof MeshArrays): number => meshes.reduce((sum, mesh) => sum + (mesh[key]?.length ?? 0), 0);
  const positions = new Float64Array(total('positions'));
  const normals = meshes.every((mesh) => mesh.normals) ? new Float64Array(positions.length) : undefined;
  const triangles = new Uint32Array(total('triangles'));
  let [coordinates, corners] = [0, 0];
  for (const mesh of meshes) {
    positions.set(mesh.positions, coordinates);
    normals?.set(mesh.normals ?? [], coordinates);
    for (const corner of mesh.triangles ?? []) triangles[corners++] = corner + coordinates / 3;
    coordinates += mesh.positions.length;
  }
  return { kind: 'mesh', positions, ...(normals && { normals }), triangles };
}

/**
 * The sides that no other triangle runs back along, each as the place in `triangles` of the corner that it starts at.
 * A mesh without any is closed. Corners at one position count as one.
 */
export function openSides({ positions, triangles }: Pick<IndexedMesh, 'positions' | 'triangles'>): number[] {
  const corners = weld(positions, triangles).triangles;
  const keyOf = (from: number, to: number): number => corners[from] * positions.length + corners[to];
  const sides = Float64Array.from(corners, (_, half) => keyOf(half, next(half))).sort();
  const open: number[] = [];
  for (let half = 0; half < corners.length; half++) {
    const twin = keyOf(next(half), half);
    if (sides[intervalOf(sides, twin)] !== twin && sides.at(-1) !== twin) open.push(half);
  }
  return open;
}
