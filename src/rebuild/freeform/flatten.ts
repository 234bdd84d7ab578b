// Parameters for the vertices of a free-form piece. A piece with four corners is laid on a rectangle, so that knot lines
// follow its sides. Any other is seen from above if it has no overhang, or else unrolled by a least-squares conformal map
// (Lévy, Petitjean, Ray and Maillot, 2002).
import { squaredUp } from '../../fit/scatter/project-scatter.js';
import { bandIndex, bandMatrix, solveBanded } from '../../math/banded.js';
import { boxOf } from '../../math/box.js';
import { frame, toLocal, WORLD } from '../../math/frame.js';
import { evenSelection } from '../../math/indices.js';
import { DEGREE } from '../../math/interval.js';
import { signedArea } from '../../math/polygon.js';
import { best, sum } from '../../math/series.js';
import { addScaled, angleBetween, distance, dot, norm, ORIGIN, packPoints, type Vec3 } from '../../math/vector.js';
import { chordOf, halvesOf, next, previous, triangleOf } from '../../mesh/triangulation.js';
import { areaOf, type Facets, loopsOf, piecesOf, verticesOf } from '../facets.js';

/** Each vertex's (u, v, 0), in lengths that are true on the whole. Triangles run anticlockwise. */
export type Flattening = ReadonlyMap<number, Vec3>;

/** Solving for more vertices takes longer than splitting the piece. */
const MOST_VERTICES = 3000;

/** The flattenings of a piece that are good enough to fit, the likeliest first. There are none if it has a handle. */
export function* flattenings(facets: Facets, triangles: readonly number[]): Generator<Flattening> {
  const loops = loopsOf(facets, triangles);
  const vertices = verticesOf(facets, triangles);
  const edges = (3 * triangles.length + loops.flat().length) / 2;
  const pinches = loops.flat().length - new Set(loops.flat().map((half) => facets.corners[half])).size;
  if (loops.length === 0 || vertices.length + pinches - edges + triangles.length < 2 - loops.length) return;
  const canSolve = vertices.length <= MOST_VERTICES;
  const rectangle = canSolve && loops.length === 1 && onRectangle(facets, triangles, loops[0]);
  if (rectangle && isUsable(facets, triangles, rectangle)) yield rectangle;
  const free = fromAbove(facets, triangles) ?? (canSolve && conformal(facets, triangles, loops.flat()));
  const squared = free && squaredUpright(free);
  if (squared && isUsable(facets, triangles, squared)) yield squared;
}

/** A view is steep where it sees a triangle at more than this angle. */
const STEEP = Math.cos(50 * DEGREE);
/** Thin triangles with stray normals may be this fraction of the area. */
const STRAY_AREA = 0.005;

function fromAbove(facets: Facets, triangles: readonly number[]): Flattening | undefined {
  const { facing, areas, points } = facets;
  const up = triangles.reduce((total, t) => addScaled(total, facing[t], areas[t]), ORIGIN);
  const steep = triangles.filter((t) => !(dot(facing[t], up) > STEEP * norm(up)));
  if (areaOf(facets, steep) > STRAY_AREA * areaOf(facets, triangles)) return undefined;
  const view = frame(ORIGIN, up);
  return new Map(verticesOf(facets, triangles).map((i) => [i, [dot(points[i], view.x), dot(points[i], view.y), 0]]));
}

const OUTLINE_SAMPLE = 500;

/** Turned so that the rectangle round it is least. */
function squaredUpright(flattening: Flattening): Flattening {
  const all = [...flattening.values()];
  const view = squaredUp(packPoints(Array.from(evenSelection(all.length, OUTLINE_SAMPLE), (i) => all[i])), WORLD);
  return new Map([...flattening].map(([vertex, uv]) => [vertex, toLocal(view, uv)]));
}

/** The most that areas may differ in scale, and the least of its rectangle that a piece must fill. */
const USABLE = { scales: 12, fill: 0.2 };

function isUsable(facets: Facets, triangles: readonly number[], flattening: Flattening): boolean {
  const flatArea = (t: number): number =>
    signedArea(halvesOf(t).map((half) => flattening.get(facets.corners[half]) as Vec3));
  const [whole, flat] = [areaOf(facets, triangles), sum(triangles.map(flatArea))];
  const squeezed = triangles.filter((t) => !(USABLE.scales * flatArea(t) * whole > facets.areas[t] * flat));
  const { min, max } = boxOf(packPoints([...flattening.values()]));
  const fills = flat > USABLE.fill * (max[0] - min[0]) * (max[1] - min[1]);
  return fills && areaOf(facets, squeezed) <= STRAY_AREA * whole;
}

/** The border turns left by at least this at a corner of the rectangle. */
const CORNER = 40 * DEGREE;
/** Each corner that lies on a side of the rectangle strains the map. */
const MOST_FURTHER_CORNERS = 2;

/** Each of u and v is the harmonic function that is 0 on one side, 1 on the opposite one, and free on the others. */
function onRectangle(facets: Facets, triangles: readonly number[], loop: readonly number[]): Flattening | undefined {
  const angles = new Map<number, number>();
  for (const half of triangles.flatMap(halvesOf)) {
    const angle = Math.PI - angleBetween(chordOf(facets, previous(half)), chordOf(facets, half));
    angles.set(facets.corners[half], (angles.get(facets.corners[half]) ?? 0) + angle);
  }
  const ring = loop.map((half) => facets.corners[half]);
  const turns = ring.map((vertex) => Math.PI - (angles.get(vertex) as number));
  const sharpest = [...ring.keys()].sort((a, b) => turns[b] - turns[a]);
  const corners = sharpest.slice(0, 4).sort((a, b) => a - b);
  const further = sharpest.slice(4).filter((i) => Math.abs(turns[i]) >= CORNER);
  if (ring.length < 4 || turns[sharpest[3]] < CORNER || further.length > MOST_FURTHER_CORNERS) return undefined;
  const sides = corners.map((from, k) =>
    [...ring, ...ring].slice(from, (corners[k + 1] ?? corners[0] + ring.length) + 1),
  );
  const lengthOf = (side: readonly number[]): number =>
    sum(side.slice(1).map((vertex, i) => distance(facets.points[vertex], facets.points[side[i]])));
  const order = bandOrder(facets, triangles, corners.map((i) => loop[i])[0]);
  const energy = dirichletEnergy(facets, triangles, order, 1);
  const [v, u] = [0, 1].map((k) => {
    const [low, high] = k === 0 ? [sides[0], sides[2]] : [sides[3], sides[1]];
    const size = (lengthOf(sides[k + 1]) + lengthOf(sides[(k + 3) % 4])) / 2;
    const fixed = (side: readonly number[], value: number): [number, number][] =>
      side.map((vertex) => [order.get(vertex) as number, value]);
    return minimise(energy, order.size, new Map([...fixed(low, 0), ...fixed(high, size)]));
  });
  return u && v && new Map([...order].map(([vertex, i]) => [vertex, [u[i], v[i], 0]]));
}

/** The Dirichlet energy less the area is zero just for a conformal map. Two far vertices fix its place and size. */
function conformal(facets: Facets, triangles: readonly number[], border: readonly number[]): Flattening | undefined {
  const { corners, points } = facets;
  const furthest = (from: number): number =>
    best(border, (half) => distance(points[corners[half]], points[corners[from]]));
  const first = furthest(border[0]);
  const order = bandOrder(facets, triangles, first);
  const slot = (half: number): number => 2 * (order.get(corners[half]) as number);
  const terms = dirichletEnergy(facets, triangles, order, 2);
  for (const half of border) {
    const [a, b] = [slot(half), slot(next(half))];
    terms.push([a, b + 1, -1], [b + 1, a, -1], [b, a + 1, 1], [a + 1, b, 1]);
  }
  const [a, b] = [slot(first), slot(furthest(first))];
  const uv = minimise(terms, 2 * order.size, new Map([a, a + 1, b, b + 1].map((i) => [i, i === b ? 1 : 0])));
  if (!uv) return undefined;
  const at = (i: number, size = 1): Vec3 => [size * uv[i], size * uv[i + 1], 0];
  const flat = sum(triangles.map((t) => signedArea(halvesOf(t).map((half) => at(slot(half))))));
  const size = Math.sqrt(areaOf(facets, triangles) / flat);
  return size > 0 ? new Map([...order].map(([vertex, i]) => [vertex, at(2 * i, size)])) : undefined;
}

/** Numbers the vertices outwards from a half-edge, so that neighbours get near numbers (Cuthill and McKee). */
function bandOrder(facets: Facets, triangles: readonly number[], from: number): Map<number, number> {
  const outwards = piecesOf(facets, [triangleOf(from), ...triangles]).flat();
  return new Map(verticesOf(facets, outwards).map((vertex, i) => [vertex, i]));
}

/** An entry of a symmetric matrix. Those at one place add up. */
type Term = readonly [row: number, column: number, value: number];

/** The cotangent of a nearly straight or vanishing corner is held to this. */
const LARGEST_COTANGENT = 1e4;

/** By cotangent weights, for so many functions whose values at a vertex are numbered together. */
function dirichletEnergy(
  facets: Facets,
  triangles: readonly number[],
  order: ReadonlyMap<number, number>,
  functions: number,
): Term[] {
  const terms: Term[] = [];
  for (const t of triangles) {
    const cotangents = halvesOf(t).map(
      (half) => -dot(chordOf(facets, next(half)), chordOf(facets, previous(half))) / (2 * facets.areas[t]),
    );
    const taming = Math.min(1, LARGEST_COTANGENT / Math.max(...cotangents));
    for (const [k, half] of halvesOf(t).entries()) {
      const [a, b] = [half, next(half)].map((end) => functions * (order.get(facets.corners[end]) as number));
      const weight = taming * cotangents[k];
      for (let f = 0; f < functions; f++)
        terms.push([a + f, a + f, weight], [b + f, b + f, weight], [a + f, b + f, -weight], [b + f, a + f, -weight]);
    }
  }
  return terms;
}

/** The least of a quadratic form, with some unknowns fixed. */
function minimise(terms: readonly Term[], size: number, fixed: ReadonlyMap<number, number>): Float64Array | undefined {
  const reach = terms.reduce((widest, [row, column]) => Math.max(widest, row - column), 0);
  const [matrix, values] = [bandMatrix(size, reach), new Float64Array(size)];
  for (const [row, column, value] of terms) {
    if (fixed.has(row)) continue;
    if (fixed.has(column)) values[row] -= value * (fixed.get(column) as number);
    else matrix.entries[bandIndex(matrix, row, column)] += value;
  }
  for (const [i, value] of fixed) [matrix.entries[bandIndex(matrix, i, i)], values[i]] = [1, value];
  return solveBanded(matrix, values, 1) && values.every(Number.isFinite) ? values : undefined;
}
