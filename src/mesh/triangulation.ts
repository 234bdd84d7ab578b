import { groupBy } from '../math/partition.js';
import { cross, subtract, type Vec3 } from '../math/vector.js';

/**
 * Triangles that know their neighbours. Half-edge `3t + s` is side `s` of triangle `t`, and also stands for the corner
 * that it starts from. Neighbours face the same way, and the triangles at a vertex form one fan.
 */
export interface Triangulation {
  readonly points: readonly Vec3[];
  /** The vertex that each half-edge starts from. */
  readonly corners: readonly number[];
  /** The half-edge that runs the other way, or `OPEN`. */
  readonly twins: Int32Array;
  /** At each corner, if the source gave them. */
  readonly normals?: readonly Vec3[];
}

export const OPEN = -1;

export const triangleOf = (half: number): number => Math.floor(half / 3);
export const next = (half: number): number => (half % 3 === 2 ? half - 2 : half + 1);
export const previous = (half: number): number => (half % 3 === 0 ? half + 2 : half - 1);
export const halvesOf = (triangle: number): number[] => [3 * triangle, 3 * triangle + 1, 3 * triangle + 2];

/** Triangles that do not know their neighbours yet. */
export type UnlinkedTriangles = Pick<Triangulation, 'points' | 'corners'>;

export const tailOf = ({ points, corners }: UnlinkedTriangles, half: number): Vec3 => points[corners[half]];
export const chordOf = (mesh: UnlinkedTriangles, half: number): Vec3 =>
  subtract(tailOf(mesh, next(half)), tailOf(mesh, half));

/** Along the triangle's normal, and twice as long as its area. */
export const areaVector = (mesh: UnlinkedTriangles, triangle: number): Vec3 =>
  cross(chordOf(mesh, 3 * triangle), chordOf(mesh, 3 * triangle + 1));

export const eachTriangle = <Value>(
  { corners }: Pick<UnlinkedTriangles, 'corners'>,
  of: (triangle: number) => Value,
): Value[] => Array.from({ length: corners.length / 3 }, (_, triangle) => of(triangle));

/** The half-edges in groups that join the same two vertices. */
export function edgeGroups({ points, corners }: UnlinkedTriangles): number[][] {
  const keyOf = (half: number): number =>
    Math.min(corners[half], corners[next(half)]) * points.length + Math.max(corners[half], corners[next(half)]);
  return [...groupBy(corners.keys(), keyOf).values()];
}

/** The corners round each vertex, anticlockwise, in runs that end at open edges and at those for which `separates` holds. */
export function fansOf(twins: Int32Array, separates: (half: number) => boolean = () => false): number[][] {
  const across = (half: number): number => (twins[half] === OPEN || separates(half) ? OPEN : twins[half]);
  const seen = new Uint8Array(twins.length);
  const fans: number[][] = [];
  for (const closed of [false, true]) {
    for (let first = 0; first < twins.length; first++) {
      if (seen[first] || (!closed && across(first) !== OPEN)) continue;
      const fan: number[] = [];
      for (let half = first; half !== OPEN && !seen[half]; half = across(previous(half))) {
        seen[half] = 1;
        fan.push(half);
      }
      fans.push(fan);
    }
  }
  return fans;
}

/**
 * The triangles in connected sets, each grown from the first of `seeds` that is left. `joins` is asked about each
 * half-edge that leads from a set to a triangle that has none yet.
 */
export function regionsOf(
  twins: Int32Array,
  joins: (half: number, seed: number) => boolean = () => true,
  seeds: Iterable<number> = Array(twins.length / 3).keys(),
): number[][] {
  const seen = new Uint8Array(twins.length / 3);
  const regions: number[][] = [];
  for (const seed of seeds) {
    if (seen[seed]) continue;
    seen[seed] = 1;
    const region = [seed];
    for (const triangle of region) {
      for (const half of halvesOf(triangle)) {
        const other = triangleOf(twins[half]);
        if (twins[half] === OPEN || seen[other] || !joins(half, seed)) continue;
        seen[other] = 1;
        region.push(other);
      }
    }
    regions.push(region);
  }
  return regions;
}

/** For each member, the number of its group. */
export function groupNumbers(groups: readonly (readonly number[])[], size: number): Int32Array {
  const numbers = new Int32Array(size).fill(-1);
  for (const [number, group] of groups.entries()) for (const member of group) numbers[member] = number;
  return numbers;
}

export const isClosedRegion = (twins: Int32Array, region: readonly number[]): boolean =>
  region.every((triangle) => halvesOf(triangle).every((half) => twins[half] !== OPEN));
