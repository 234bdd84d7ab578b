import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addPolygon } from '../../converters/shared/polygons.js';
import { facetedBodies } from '../../src/brep/from-mesh.js';
import { measureModel } from '../../src/brep/measure/measure.js';
import { joinMeshes } from '../../src/mesh/indexed.js';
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

const bodiesFrom = (...meshes) => facetedBodies(joinMeshes(meshes), 1e-6);

test('a closed mesh that is inside out becomes a solid that is not', () => {
  expect(measureModel(modelOf(bodiesFrom(meshOf('012', '031', '023', '132')))).volume).toBeCloseTo(1);
});

test.each([['012 021 021 013'], ['012 012 021 021 021 021'], ['012 021 021 021 021 013 023 123']])(
  'triangles that lie on one another close nothing: %s',
  (triangles) => {
    expect(bodiesFrom(meshOf(...triangles.split(' ')))).toMatchObject([{ kind: 'sheet' }]);
  },
);

test('each piece of a mesh is a solid, a void or an open shell', () => {
  const moved = (mesh, factor, shift) => ({ ...mesh, positions: mesh.positions.map((x) => factor * x + shift) });
  const [outwards, inwards] = [meshOf('021', '013', '032', '123'), meshOf('012', '031', '023', '132')];
  const open = [-5, -9].map((shift) => moved(meshOf('012'), 1, shift));
  const bodies = bodiesFrom(moved(inwards, 1, 1), moved(outwards, 10, 0), moved(outwards, 2, 70), ...open);
  expect(bodies.map(({ kind, shells }) => `${kind} ${shells.length}`)).toEqual(['solid 2', 'solid 1', 'sheet 2']);
  expect(measureModel(modelOf(bodies)).volume).toBeCloseTo(1000 - 1 + 8, 9);
});
