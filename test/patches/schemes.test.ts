import fc from 'fast-check';
import { expect, test } from 'vitest';
import { add, angleBetween, distance, dot, normalize, scale, subtract, unpackPoints } from '../../src/math/vector.js';
import { findFeatures } from '../../src/mesh/features.js';
import { tailOf, triangleOf } from '../../src/mesh/triangulation.js';
import { heightBounds, parametricBounds, staysWithin } from '../../src/patches/bounds.js';
import { cubicNetwork } from '../../src/patches/cubic-scheme.js';
import { heightNetwork, triangulateHeights } from '../../src/patches/heights.js';
import { quinticNetwork, sexticNetwork } from '../../src/patches/loop-schemes.js';
import { bulgeOf } from '../../src/patches/network.js';
import { sampledAngle, seamBetween, withEqualNormals } from '../../src/patches/seam.js';
import { CENTRE, CORNERS, triangleNormal, trianglePoint } from '../../src/patches/triangle.js';
import { anyPoint, between } from '../arbitraries.js';
import { DEGREE, grid, icosahedron, largestAngle, meshOf, normalOfHeight, seamsOf, soupOf, torus } from './meshes.js';

const ROUNDING = 1e-12;

/** A flat seam of any degree, with each point moved by up to `roughness`; only upwards if `heights`. */
const anySeam = (heights) =>
  fc
    .record({
      degree: fc.integer({ min: 2, max: 6 }),
      noise: fc.array(anyPoint, { minLength: 19, maxLength: 19 }),
      roughness: fc.constantFrom(0.001, 0.01, 0.05, 0.3),
      slant: between(-1, 2),
    })
    .map(({ degree, noise, roughness, slant }) => {
      const shifts = noise.map(([x, y, z]) => scale(heights ? [0, 0, z] : [x, y, z], roughness));
      const row = (length, x, y, from) => Array.from({ length }, (_, i) => add([i + x, y, 0], shifts[from + i]));
      return { edge: row(degree + 1, 0, 0, 0), left: row(degree, slant, 1, 7), right: row(degree, 0.3, -0.6, 13) };
    });

test('no bound is below the densely sampled angle', () => {
  const check = (seam, bounds) => {
    const angle = sampledAngle(seam, 400);
    expect(Math.min(...bounds) + ROUNDING).toBeGreaterThanOrEqual(angle);
    expect(staysWithin(seam, 0.999 * angle - ROUNDING)).toBe(false);
  };
  fc.assert(
    fc.property(anySeam(true), (seam) => check(seam, heightBounds(seam))),
    { numRuns: 300 },
  );
  fc.assert(
    fc.property(anySeam(false), fc.nat(3), (seam, count) => check(seam, parametricBounds(seam, count))),
    { numRuns: 300 },
  );
});

const anyTorus = fc
  .tuple(between(0, 9), between(0, 9))
  .map(([a, b]) => meshOf(torus(9, (i, j) => [0.15 * Math.sin(a * i + j * j), 0.15 * Math.cos(i * i + b * j)])));
const few = { numRuns: 3 };

test('the cubic scheme meets vertices and normals, is smooth inside each triangle, and stays within its bounds', () => {
  fc.assert(
    fc.property(anyTorus, fc.constantFrom(undefined, 0.01 * DEGREE), (mesh, angle) => {
      const network = cubicNetwork(findFeatures(mesh, Math.PI, 0), { angle });
      const misses = mesh.corners.flatMap((_, half) => {
        const own = network.patches[triangleOf(half)];
        const patch = own[half % 3];
        return [
          distance(trianglePoint(patch, CORNERS[0]), tailOf(mesh, half)),
          angleBetween(triangleNormal(patch, CORNERS[0]), mesh.normals[half]),
          sampledAngle(seamBetween(patch, 1, own[(half + 1) % 3], 2), 8),
        ];
      });
      expect(Math.max(...misses)).toBeLessThan(1e-10);
      for (const seam of seamsOf(network)) {
        expect(sampledAngle(seam, 2)).toBeLessThan(1e-10);
        expect(Math.min(angle ?? Math.PI, ...parametricBounds(seam, 1)) + ROUNDING).toBeGreaterThanOrEqual(
          sampledAngle(seam, 50),
        );
      }
    }),
    few,
  );
});

test.each([1, 2, 3])('normals are made equal at %i places', (count) => {
  const row = (length, x, y, heights) => Array.from({ length }, (_, i) => [i + x, y, heights[i]]);
  const seam = {
    edge: row(4, 0, 0, [0, 1, 1.2, 0]),
    left: row(3, 0.5, 1, [0.9, 1.12, 0.3]),
    right: row(3, 0.5, -1, [0.1, 1.1, 0.9]),
  };
  expect(sampledAngle(seam, count + 1)).toBeGreaterThan(1e-3);
  expect(sampledAngle(withEqualNormals(seam, count), count + 1)).toBeLessThan(1e-8);
});

test('the bulge is no less than the distance from the mesh', () => {
  const mesh = meshOf(icosahedron());
  const network = cubicNetwork(findFeatures(mesh, Math.PI, 0));
  const axis = normalize([0, 1, 2].map((half) => tailOf(mesh, half)).reduce(add));
  const height = dot(trianglePoint(network.patches[0][0], CORNERS[2]), axis) - dot(tailOf(mesh, 0), axis);
  expect(bulgeOf(network)).toBeGreaterThanOrEqual(height - ROUNDING);
  expect(bulgeOf(network)).toBeLessThan(1.5 * height);
});

test('at mixed valences the sextic scheme is G1 and the quintic only at the ends and middles of edges', () => {
  const { positions, triangles } = icosahedron();
  const [points, [[a, b, c], ...rest]] = [unpackPoints(positions), unpackPoints(triangles)];
  points.push(normalize(add(add(points[a], points[b]), points[c])));
  fc.assert(
    fc.property(fc.array(anyPoint, { minLength: 13, maxLength: 13 }), (noise) => {
      const mesh = meshOf(
        soupOf(
          points.map((point, i) => add(point, scale(noise[i], 0.005))),
          [...rest, [a, b, 12], [b, c, 12], [c, a, 12]],
        ),
      );
      const [quintic, sextic] = [quinticNetwork, sexticNetwork].map((scheme) =>
        scheme(findFeatures(mesh, Math.PI, 1e-9)),
      );
      expect(largestAngle(seamsOf(sextic))).toBeLessThan(1e-10);
      expect(largestAngle(seamsOf(quintic))).toBeGreaterThan(1e-3);
      expect(Math.max(...seamsOf(quintic).map((seam) => sampledAngle(seam, 2)))).toBeLessThan(1e-10);
      for (const { patches } of [quintic, sextic]) {
        const corners = patches.flatMap(([patch]) => CORNERS.map((corner) => trianglePoint(patch, corner)));
        expect(Math.max(...corners.map((point, half) => distance(point, tailOf(mesh, half))))).toBeLessThan(ROUNDING);
      }
    }),
    few,
  );
});

test('the height scheme reproduces a cubic from scattered points', () => {
  const height = (x, y) => x ** 3 - 2 * x * x * y + y ** 3 / 2 + x * y;
  const places = Array.from({ length: 60 }, (_, i) => [(i * 0.7549) % 1, (i * 0.5698) % 1]);
  const mesh = triangulateHeights(
    places.map(([x, y]) => [x, y, height(x, y)]),
    1e-9,
  );
  const { patches } = heightNetwork(
    mesh,
    mesh.points.map((point) => normalOfHeight(height, point)),
  );
  const inner = patches
    .map(([patch]) => trianglePoint(patch, CENTRE))
    .filter(([x, y]) => Math.hypot(x - 0.5, y - 0.5) < 0.4);
  expect(inner.length).toBeGreaterThan(40);
  for (const [x, y, z] of inner) expect(z).toBeCloseTo(height(x, y), 9);
});

test.each([
  ['quintic', quinticNetwork],
  ['sextic', sexticNetwork],
])('the %s scheme keeps to given normals, and to an open border', (_, scheme) => {
  const ball = (i, j) => normalize([i / 3 - 1, j / 3 - 1, 1.5]);
  const mesh = meshOf(grid(6, 6, (i, j) => [...ball(i, j), ...ball(i, j)]));
  const network = scheme(findFeatures(mesh, Math.PI, 1e-9));
  expect(largestAngle(seamsOf(network))).toBeLessThan(1);
  for (const [start, handle] of network.curves) expect(dot(subtract(handle, start), start)).toBeCloseTo(0, 12);
});
