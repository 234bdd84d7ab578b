import { cross, dot, normalize, packPoints, subtract } from '../../src/math/vector.js';
import { findFeatures } from '../../src/mesh/features.js';
import { repairMesh } from '../../src/mesh/repair.js';
import { halvesOf, tailOf, triangleOf } from '../../src/mesh/triangulation.js';
import { heightNetwork } from '../../src/patches/heights.js';
import { seamAt, smoothEdges } from '../../src/patches/network.js';
import { sampledAngle } from '../../src/patches/seam.js';

export const DEGREE = Math.PI / 180;

export const soupOf = (points, triangles, normals?) => ({
  positions: packPoints(points),
  triangles: Uint32Array.from(triangles.flat()),
  normals: normals && packPoints(normals),
});

export const meshOf = (soup) => repairMesh(soup, 1e-9, () => {});

/** With no creases but the open edges. */
export const featuresOf = (mesh) => findFeatures(mesh, Math.PI, 1e-9);

export function icosahedron() {
  const golden = (1 + Math.sqrt(5)) / 2;
  const points = [-1, 1]
    .flatMap((a) =>
      [-golden, golden].flatMap((b) => [
        [0, a, b],
        [a, b, 0],
        [b, 0, a],
      ]),
    )
    .map(normalize);
  const near = (i, j) => dot(points[i], points[j]) > 0.4;
  const outward = (i, j, k) =>
    dot(points[i], cross(subtract(points[j], points[i]), subtract(points[k], points[i]))) > 0;
  const all = [...points.keys()];
  const triangles = all
    .flatMap((i) => all.flatMap((j) => all.map((k) => [i, j, k])))
    .filter(([i, j, k]) => i < j && i < k && near(i, j) && near(j, k) && near(k, i) && outward(i, j, k));
  return soupOf(points, triangles, points);
}

/** Two triangles for each cell. `at` gives a point, or a point and its normal as six numbers. */
export function grid(rows, columns, at, otherDiagonal = false) {
  const number = (i, j) => i * (columns + 1) + j;
  const samples = Array.from({ length: (rows + 1) * (columns + 1) }, (_, k) =>
    at(Math.floor(k / (columns + 1)), k % (columns + 1)),
  );
  const triangles = Array.from({ length: rows * columns }, (_, k) => {
    const [i, j] = [Math.floor(k / columns), k % columns];
    const [a, b, c, d] = [number(i, j), number(i + 1, j), number(i + 1, j + 1), number(i, j + 1)];
    return otherDiagonal ? [a, b, d, b, c, d] : [a, b, c, a, c, d];
  });
  return soupOf(samples, triangles, samples[0].length === 6 ? samples.map((sample) => sample.slice(3)) : undefined);
}

/** Liu's: radii 1 and ½. `shift` moves each sample within its cell. */
export function torus(count, shift = (_i, _j) => [0, 0]) {
  return grid(count, count, (i, j) => {
    const [di, dj] = shift(i % count, j % count);
    const [u, v] = [(i % count) + di, (j % count) + dj].map((steps) => (2 * Math.PI * steps) / count);
    const normal = [Math.cos(u) * Math.cos(v), Math.sin(u) * Math.cos(v), Math.sin(v)];
    return [Math.cos(u) + normal[0] / 2, Math.sin(u) + normal[1] / 2, normal[2] / 2, ...normal];
  });
}

export const seamsOf = (network) => smoothEdges(network).map((half) => seamAt(network, half));

/** In degrees, at Liu's 100 samples an edge. */
export const largestAngle = (seams) => Math.max(...seams.map((seam) => sampledAngle(seam, 100))) / DEGREE;

const bump = (x, y) => Math.exp(-(x * x + y * y));

/** Liu's figures are for a first function whose (9y + 1) is squared, which Franke's is not. */
export const FRANKE = [
  (x, y) =>
    0.75 * bump((9 * x - 2) / 2, (9 * y - 2) / 2) +
    0.75 * Math.exp(-((9 * x + 1) ** 2) / 49 - (9 * y + 1) ** 2 / 10) +
    0.5 * bump((9 * x - 7) / 2, (9 * y - 3) / 2) -
    0.2 * bump(9 * x - 4, 9 * y - 7),
  (x, y) => (Math.tanh(9 * y - 9 * x) + 1) / 9,
  (x, y) => (1.25 + Math.cos(5.4 * y)) / (6 + 6 * (3 * x - 1) ** 2),
  (x, y) => bump(2.25 * (x - 0.5), 2.25 * (y - 0.5)) / 3,
  (x, y) => bump(4.5 * (x - 0.5), 4.5 * (y - 0.5)) / 3,
  (x, y) => Math.sqrt(64 - 81 * ((x - 0.5) ** 2 + (y - 0.5) ** 2)) / 9 - 0.5,
];

export function normalOfHeight(height, [x, y]) {
  const h = 1e-6;
  return [(height(x - h, y) - height(x + h, y)) / (2 * h), (height(x, y - h) - height(x, y + h)) / (2 * h), 1];
}

/** Liu's set-up for Table 2.1: a grid over the unit square, with a layer of cells round it that gets no patches. */
export function frankeSeams(height, cells) {
  const at = (i, j) => [(i - 1) / cells, (j - 1) / cells];
  const mesh = meshOf(grid(cells + 2, cells + 2, (i, j) => [...at(i, j), height(...at(i, j))], true));
  const network = heightNetwork(
    mesh,
    mesh.points.map((point) => normalOfHeight(height, point)),
  );
  const inside = (half) =>
    halvesOf(triangleOf(half)).every((corner) =>
      tailOf(mesh, corner).every((x, axis) => axis === 2 || (x >= 0 && x <= 1)),
    );
  return smoothEdges(network)
    .filter((half) => inside(half) && inside(mesh.twins[half]))
    .map((half) => seamAt(network, half));
}
