import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ringOf } from '../../src/construct/coons.js';
import { divide } from '../../src/math/interval.js';
import { angleBetween, cross, distance, dot, norm, normalize } from '../../src/math/vector.js';
import { clampedBasis } from '../../src/nurbs/basis.js';
import { nurbsCurvePoint, nurbsSurfaceDerivatives, nurbsSurfacePoint } from '../../src/nurbs/evaluate.js';
import { nurbsCurve, nurbsSurface } from '../../src/nurbs/nurbs.js';
import { fillHole } from '../../src/patches/fill.js';
import { joinAround, joinNets } from '../../src/patches/joins.js';
import { between, fraction } from '../arbitraries.js';

const netOf = (m, n, at) => divide([0, 1], m).map((u) => divide([0, 1], n).map((v) => at(u, v)));
const surfaceOf = (net) =>
  nurbsSurface({
    u: clampedBasis(net.length - 1, [0, 1]),
    v: clampedBasis(net[0].length - 1, [0, 1]),
    controlPoints: net.flat(),
  });

/** With the Gaussian and mean curvatures, from the two fundamental forms. */
function shapeAt(surface, u, v) {
  const [[point, dv, dvv], [du, duv], [duu]] = nurbsSurfaceDerivatives(surface, u, v, 2);
  const [normal, area] = [normalize(cross(du, dv)), norm(cross(du, dv)) ** 2];
  const [l, m, n] = [duu, duv, dvv].map((second) => dot(second, normal));
  const mean = (l * dot(dv, dv) - 2 * m * dot(du, dv) + n * dot(du, du)) / (2 * area);
  return { point, du, duu, normal, curvatures: [(l * n - m * m) / area, mean, 0] };
}

const first = netOf(3, 4, (u, v) => [u + 0.1 * v * v, v, 0.3 * Math.sin(3 * u + 2 * v)]);
const second = netOf(4, 4, (u, v) => [1 + u, v, 0]);

test.each([0, 1, 2])('a C%i join has equal derivatives up to that order, and no further', (order) => {
  const [a, b] = [shapeAt(surfaceOf(first), 1, 0.3), shapeAt(surfaceOf(joinNets(first, second, { order })), 0, 0.3)];
  expect(['point', 'du', 'duu'].map((key) => distance(a[key], b[key]) < 1e-12)).toEqual([true, order > 0, order > 1]);
});

test('any shape parameters give G1 and G2', () => {
  const any = between(-1, 1);
  const shapes = fc.record({ alpha: between(0.3, 3), beta: any, gamma: any, eta: any, sigma: any, upsilon: any });
  fc.assert(
    fc.property(shapes, fraction, (shape, v) => {
      const a = shapeAt(surfaceOf(first), 1, v);
      const [g1, g2] = [1, 2].map((order) => shapeAt(surfaceOf(joinNets(first, second, { order, ...shape })), 0, v));
      expect(angleBetween(a.normal, g1.normal)).toBeLessThan(1e-12);
      expect(distance(a.curvatures, g2.curvatures)).toBeLessThan(1e-10);
    }),
  );
});

/** Rough patches round the origin, with unequal sectors. */
function star(count, degree = 3, rough = 1) {
  const arm = (k) => {
    const angle = (2 * Math.PI * k) / count + 0.1 * rough * Math.sin(5 * (k % count));
    return [Math.cos(angle), Math.sin(angle)];
  };
  return Array.from({ length: count }, (_, k) =>
    netOf(degree, degree, (u, v) => {
      const [x, y] = [0, 1].map((axis) => u * arm(k)[axis] + v * arm(k + 1)[axis]);
      return [x, y, 0.3 * Math.cos(2 * x + y) + 0.2 * Math.sin(3 * x * y) + 0.1 * u * v * rough * Math.sin(k)];
    }),
  );
}

function worstJoin(surfaces, differ = (a, b) => angleBetween(a.normal, b.normal) + distance(a.point, b.point)) {
  const along = (surface, k) =>
    divide([0, 1], 10).map((t) => differ(shapeAt(surface, t, 0), shapeAt(surfaces.at(k - 1), 0, t)));
  return Math.max(...surfaces.flatMap(along));
}

test.each([3, 4, 5, 6, 7, 8])('%i patches join with G1; with their spokes held, only if the number is odd', (count) => {
  const given = star(count);
  const { nets, defect } = joinAround(given);
  expect(defect).toBeLessThan(1e-10);
  expect(worstJoin(nets.map(surfaceOf))).toBeLessThan(1e-9);
  expect(nets.map((net) => net[3][3])).toEqual(given.map((net) => net[3][3]));
  const held = joinAround(given, { keepSpokes: true }).defect;
  if (count % 2) expect(held).toBeLessThan(1e-10);
  else expect(held).toBeGreaterThan(1e-5);
});

test('G2 round a point: met where Lockyer finds a solution, and reported as missed elsewhere', () => {
  const { nets, defect } = joinAround(star(4, 5, 0), { order: 2 });
  expect(defect).toBeLessThan(1e-10);
  expect(worstJoin(nets.map(surfaceOf), (a, b) => distance(a.curvatures, b.curvatures))).toBeLessThan(1e-8);
  for (const count of [3, 5])
    expect(joinAround(star(count, 5), { order: 2, keepSpokes: true }).defect).toBeGreaterThan(1e-5);
});

test.each([3, 5])('G2 round a point of %i patches does not cost G1', (count) => {
  const { nets } = joinAround(star(count, 5), { order: 2, keepSpokes: true });
  expect(worstJoin(nets.map(surfaceOf), (a, b) => angleBetween(a.normal, b.normal))).toBeLessThan(1e-8);
});

const arcBetween = (a, middle, b, weight) =>
  nurbsCurve({ ...clampedBasis(2, [0, 1]), controlPoints: [a, middle, b], weights: [1, weight, 1] });

test.each([3, 5, 6, 8])('a hole of %i sides is filled exactly and smoothly', (count) => {
  const at = (k, radius, z) => [
    radius * Math.cos((2 * Math.PI * k) / count),
    1.3 * radius * Math.sin((2 * Math.PI * k) / count),
    z,
  ];
  const corner = (k) => at(k % count, 1, 0.2 * Math.sin(2 * (k % count)));
  const sides = Array.from({ length: count }, (_, k) =>
    arcBetween(corner(k), at(k + 0.5, 0.9, 0.3), corner(k + 1), k % 2 ? 0.8 : 1),
  );
  const { ring } = ringOf(sides, {});
  const patches = fillHole(ring);
  expect(patches).toHaveLength(count);
  expect(worstJoin(patches)).toBeLessThan(1e-9);
  for (const [k, side] of ring.entries()) {
    for (const t of divide([0, 1], 7)) {
      expect(distance(nurbsSurfacePoint(patches[k], 1, t), nurbsCurvePoint(side, (1 + t) / 2))).toBeLessThan(1e-12);
      expect(distance(nurbsSurfacePoint(patches.at(k - 1), t, 1), nurbsCurvePoint(side, (1 - t) / 2))).toBeLessThan(
        1e-12,
      );
    }
  }
});

test('three quarter circles are filled with nearly an eighth of a sphere', () => {
  const axes = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const sides = axes.map((a, k) => arcBetween(a, a.with((k + 1) % 3, 1), axes[(k + 1) % 3], Math.SQRT1_2));
  const radii = fillHole(sides).flatMap((patch) => netOf(6, 6, (u, v) => norm(nurbsSurfacePoint(patch, u, v))).flat());
  expect(Math.max(...radii.map((radius) => Math.abs(radius - 1)))).toBeLessThan(0.025);
});
