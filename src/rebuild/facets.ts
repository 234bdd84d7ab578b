import { DEGREE } from '../math/interval.js';
import { add, angleBetween, dot, norm, normalize, scale, type Vec3 } from '../math/vector.js';
import {
  areaVector,
  chordOf,
  eachTriangle,
  halvesOf,
  next,
  OPEN,
  previous,
  type Triangulation,
  tailOf,
  triangleOf,
} from '../mesh/triangulation.js';

/** A triangulation with the measures that every step of a rebuild asks for. */
export interface Facets extends Triangulation {
  /** Of each triangle. */
  readonly facing: readonly Vec3[];
  readonly centres: readonly Vec3[];
  readonly areas: Float64Array;
  /** Of each half-edge. */
  readonly lengths: Float64Array;
  /** The angle between the two triangles of each half-edge; π where it is open. */
  readonly turns: Float64Array;
}

/** Lengths in the mesh's unit. */
export interface Tolerances {
  /** How far a vertex may be from its face. */
  readonly vertex: number;
  /** How far the middle of a triangle may be: a coarse mesh is further than `vertex` from the shape that it shows. */
  readonly chord: number;
  /** The rounding of the mesh's coordinates. */
  readonly precision: number;
  /** How near to its analytic faces an edge is made. */
  readonly gap: number;
  /** Triangles that turn by more than this, in radians, are not one face. */
  readonly crease: number;
}

export function facetsOf(mesh: Triangulation): Facets {
  const vectors = eachTriangle(mesh, (t) => areaVector(mesh, t));
  const facing = vectors.map(normalize);
  const centreOf = (t: number): Vec3 =>
    scale(add(add(tailOf(mesh, 3 * t), tailOf(mesh, 3 * t + 1)), tailOf(mesh, 3 * t + 2)), 1 / 3);
  return {
    ...mesh,
    facing,
    centres: eachTriangle(mesh, centreOf),
    areas: Float64Array.from(vectors, (vector) => norm(vector) / 2),
    lengths: Float64Array.from(mesh.twins, (_, half) => norm(chordOf(mesh, half))),
    turns: Float64Array.from(mesh.twins, (twin, half) =>
      twin === OPEN ? Math.PI : angleBetween(facing[triangleOf(half)], facing[triangleOf(twin)]),
    ),
  };
}

/** The triangle beyond a half-edge, or `OPEN`. */
export const beyond = ({ twins }: Facets, half: number): number =>
  twins[half] === OPEN ? OPEN : triangleOf(twins[half]);

/** Of a half-edge's own triangle, above that half-edge. */
export const heightOver = ({ areas, lengths }: Facets, half: number): number =>
  (2 * areas[triangleOf(half)]) / lengths[half];

export const leastHeight = ({ areas, lengths }: Facets, t: number): number =>
  (2 * areas[t]) / Math.max(lengths[3 * t], lengths[3 * t + 1], lengths[3 * t + 2]);

/** How far a chord of this length is from an arc that turns by this angle. */
export const sagOf = (length: number, turn: number): number => (length * turn) / 8;

const CAP_COSINE = Math.cos(160 * DEGREE);

/** A triangle with a nearly straight corner. On a curved surface its normal may point anywhere. */
export function isCap(facets: Facets, t: number): boolean {
  return halvesOf(t).some((half) => {
    const cosine = -dot(chordOf(facets, half), chordOf(facets, previous(half)));
    return cosine < CAP_COSINE * facets.lengths[half] * facets.lengths[previous(half)];
  });
}

/** Whether no smooth surface could have both triangles of a half-edge as its chords, with vertices off by `noise`. */
export function isSharp(facets: Facets, half: number, { chord, crease }: Tolerances, noise = 0): boolean {
  const twin = facets.twins[half];
  if (twin === OPEN) return true;
  const height = Math.min(heightOver(facets, half), heightOver(facets, twin));
  const turn = facets.turns[half] - (2 * noise) / height;
  return sagOf(height, turn) > chord || turn > crease;
}

/** Triangles on the two sides of an edge are chords of one arc if their heights are within this ratio. */
const ALIKE = 2;
/** So few such edges are the creases of a polyhedron. */
const FEWEST_CHORDS = 12;
/** The odd worst edge is a crease too. */
const PERCENTILE = 0.98;

/** How far the triangles seem to lie from the smooth shape that they stand for. For a scan, about its noise. */
export function ownError(facets: Facets, crease: number): number {
  const sags: number[] = [];
  for (const [half, twin] of facets.twins.entries()) {
    if (twin < half || facets.turns[half] > crease || facets.turns[half] < DEGREE / 10) continue;
    const [low, high] = [heightOver(facets, half), heightOver(facets, twin)].sort((a, b) => a - b);
    if (high < ALIKE * low && turnsAgain(facets, half) && turnsAgain(facets, twin))
      sags.push(sagOf(high, facets.turns[half]));
  }
  return sags.length < FEWEST_CHORDS ? 0 : Float64Array.from(sags).sort()[Math.floor(PERCENTILE * sags.length)];
}

/** Whether the mesh turns by about as much again beyond a half-edge's facet, as an arc does and a lone crease does not. */
function turnsAgain(facets: Facets, half: number): boolean {
  const { turns, twins } = facets;
  const near = [next(half), previous(half)];
  const sides = [
    ...near,
    ...near.flatMap((side) => (twins[side] === OPEN ? [] : [next(twins[side]), previous(twins[side])])),
  ];
  return sides.some((side) => turns[side] < ALIKE * turns[half] && turns[half] < ALIKE * turns[side]);
}

export const areaOf = ({ areas }: Facets, triangles: readonly number[]): number =>
  triangles.reduce((sum, t) => sum + areas[t], 0);

/** The numbers of the triangles' vertices, each once. */
export function verticesOf({ corners }: Facets, triangles: readonly number[]): number[] {
  const vertices = new Set<number>();
  for (const t of triangles)
    vertices
      .add(corners[3 * t])
      .add(corners[3 * t + 1])
      .add(corners[3 * t + 2]);
  return [...vertices];
}

export const pointsOf = (facets: Facets, triangles: readonly number[]): Vec3[] =>
  verticesOf(facets, triangles).map((vertex) => facets.points[vertex]);

/** The half-edges of these triangles that have none of them on the other side. */
export function borderOf(facets: Facets, triangles: readonly number[]): number[] {
  const own = new Set(triangles);
  return triangles.flatMap((t) => halvesOf(t).filter((half) => !own.has(beyond(facets, half))));
}

/** The border in closed loops, each with the triangles on its left. */
export function loopsOf(facets: Facets, triangles: readonly number[]): number[][] {
  const border = new Set(borderOf(facets, triangles));
  const left = new Set(border);
  const loops: number[][] = [];
  for (const first of left) {
    const loop: number[] = [];
    for (let half = first; left.delete(half); ) {
      loop.push(half);
      for (half = next(half); !border.has(half); ) half = next(facets.twins[half]);
    }
    loops.push(loop);
  }
  return loops;
}

/** The triangles in sets that are connected through the half-edges for which `joins` holds. */
export function piecesOf(
  facets: Facets,
  triangles: readonly number[],
  joins: (half: number) => boolean = () => true,
): number[][] {
  const left = new Set(triangles);
  const pieces: number[][] = [];
  for (const first of left) {
    const piece = [first];
    left.delete(first);
    for (const t of piece) {
      for (let half = 3 * t; half < 3 * t + 3; half++) {
        const other = beyond(facets, half);
        if (left.has(other) && joins(half) && left.delete(other)) piece.push(other);
      }
    }
    pieces.push(piece);
  }
  return pieces;
}
