import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addPolygon } from '../../converters/shared/polygons.js';
import { facetedBody } from '../../src/brep/from-facets.js';
import { measureModel } from '../../src/brep/measure/measure.js';
import { modelOf } from '../../src/model/topology.js';

const twiceArea = (points) =>
  points.reduce(
    (sum, [x, y], i) => sum + x * points[(i + 1) % points.length][1] - y * points[(i + 1) % points.length][0],
    0,
  );

/** Triangles that cover a polygon once all face its way, and have its area between them. */
function expectCovered(points) {
  const triangles = [];
  addPolygon(
    triangles,
    [...points.keys()],
    points.flatMap(([x, y]) => [x, y, 2 * x]),
  );
  expect(triangles).toHaveLength(3 * (points.length - 2));
  let covered = 0;
  for (let at = 0; at < triangles.length; at += 3)
    covered += Math.abs(twiceArea(triangles.slice(at, at + 3).map((i) => points[i])));
  expect(covered).toBeCloseTo(Math.abs(twiceArea(points)), 6);
}

const star = (radii) =>
  radii.map((radius, i) => [Math.cos, Math.sin].map((wave) => radius * wave((2 * Math.PI * i) / radii.length)));

test('any star is covered once', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 3, maxLength: 40 }), (radii) =>
      expectCovered(star(radii)),
    ),
  );
});

test('any skyline on a grid is covered once, though many of its corners are in line', () => {
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 2, maxLength: 20 }),
      fc.nat(),
      (heights, shift) => {
        const points = [...heights.map((y, x) => [x, y]), ...heights.map((_, x) => [x, 0]).reverse()];
        expectCovered(points.map((_, i) => points[(i + shift) % points.length]));
      },
    ),
  );
});

test('a gear of two thousand corners is covered once', () => {
  expectCovered(star(Array.from({ length: 2000 }, (_, i) => (i % 4 < 2 ? 10 : 9))));
});

test('a square that is bridged to its hole is covered once', () => {
  const outline = '0,0 4,0 4,4 0,4 0,0 1,1 1,3 3,3 3,1 1,1';
  expectCovered(outline.split(' ').map((point) => point.split(',').map(Number)));
});

const meshOf = (...triangles) => ({
  kind: 'mesh',
  positions: Float64Array.of(0, 0, 0, 6, 0, 0, 0, 1, 0, 0, 0, 1),
  triangles: Uint32Array.from(triangles.join('')),
});

test('a closed mesh that is inside out becomes a solid that is not', () => {
  expect(measureModel(modelOf([facetedBody(meshOf('012', '031', '023', '132'))])).volume).toBeCloseTo(1);
});

test('triangles that lie on one another close nothing', () => {
  expect(facetedBody(meshOf('012', '021', '021', '013')).kind).toBe('sheet');
  expect(facetedBody(meshOf('012', '012', '021', '021', '021', '021')).kind).toBe('sheet');
  expect(facetedBody(meshOf('012', '021', '021', '021', '021', '013', '023', '123')).kind).toBe('sheet');
});
