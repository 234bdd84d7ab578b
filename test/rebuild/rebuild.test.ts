import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findDefects } from '../../src/brep/defects/defects.js';
import { measureModel } from '../../src/brep/measure/measure.js';
import { divide, TURN } from '../../src/math/interval.js';
import { compose, rotation, transformCoordinates, translation } from '../../src/math/transform.js';
import { cross, norm } from '../../src/math/vector.js';
import { joinMeshes } from '../../src/mesh/indexed.js';
import { Log } from '../../src/model/diagnostics.js';
import { modelOf } from '../../src/model/topology.js';
import { bodiesOf, edgesOf, facesOf } from '../../src/model/walk.js';
import { rebuildModel } from '../../src/rebuild/model.js';
import { block } from '../brep/solids.js';
import { arc, gridMesh, turnedMesh } from './meshes.js';

const { PI, sin, cos } = Math;

function rebuilt(mesh, options) {
  const log = new Log();
  const { result, tolerance } = rebuildModel(modelOf([mesh]), options, log);
  const faces = bodiesOf(result).flatMap(facesOf);
  const kinds = faces.map(({ surface }) => surface.kind).sort();
  return { result, tolerance, faces, kinds, log, volume: measureModel(result).volume };
}

// A pin of radius 10 and height 30, with a chamfer of 2 below and a fillet of 3 above.
const PIN = [[0, 0], [8, 0], [10, 2], ...arc([7, 27], 3, [0, PI / 2], 6), [0, 30]];
const CHAMFER = 2 * TURN * (10 - 2 / 3);
const FILLET = (1 - PI / 4) * 9 * TURN * (10 - (3 * (10 - 3 * PI)) / (12 - 3 * PI));
const PIN_VOLUME = PI * 100 * 30 - CHAMFER - FILLET;

test('a turned part comes back with its faces, its radii and its volume, however it is placed', () => {
  const angles = fc.double({ min: 0, max: TURN, noNaN: true });
  fc.assert(
    fc.property(angles, angles, fc.integer({ min: 14, max: 40 }), (a, b, sides) => {
      const mesh = turnedMesh(PIN, sides);
      const placement = compose(translation([7, -3, 11]), rotation([cos(a), sin(a), 0.3], b));
      const positions = transformCoordinates(placement, mesh.positions).map(Math.fround);
      const { result, faces, kinds, volume } = rebuilt({ ...mesh, positions }, { tolerance: 0.01 });
      expect([kinds, findDefects(result)]).toEqual([['cone', 'cylinder', 'plane', 'plane', 'torus'], []]);
      expect(edgesOf(bodiesOf(result)[0]).map(({ curve }) => curve.kind)).toEqual(Array(4).fill('circle'));
      expect(faces.map(({ surface }) => surface)).toEqual(
        expect.arrayContaining([
          expect.objectContaining({ kind: 'cylinder', radius: 10 }),
          expect.objectContaining({ kind: 'torus', majorRadius: 7, minorRadius: 3 }),
        ]),
      );
      for (const { surface } of faces)
        expect(norm(cross(surface.frame.z, faces[0].surface.frame.z))).toBeLessThan(1e-12);
      expect(volume / PIN_VOLUME).toBeCloseTo(1, 5);
    }),
    { numRuns: 4 },
  );
});

test('a noisy scan of it has the same faces', () => {
  const steps = (from, to, count) =>
    divide([0, 1], count)
      .slice(0, -1)
      .map((s) => from.map((x, i) => x + s * (to[i] - x)));
  const profile = [
    ...steps([0, 0], [8, 0], 8),
    ...steps([8, 0], [10, 2], 4),
    ...steps([10, 2], [10, 27], 25),
    ...arc([7, 27], 3, [0, PI / 2], 10).slice(0, -1),
    ...steps([7, 30], [0, 30], 7),
    [0, 30],
  ];
  const mesh = turnedMesh(profile, 40);
  const positions = mesh.positions.map((x, i) => x + 0.004 * sin(i * i));
  const { result, kinds, volume } = rebuilt({ ...mesh, positions }, { tolerance: 0.015 });
  expect([kinds, findDefects({ ...result, accuracy: 0.015 })]).toEqual([
    ['cone', 'cylinder', 'plane', 'plane', 'torus'],
    [],
  ]);
  expect(volume / PIN_VOLUME).toBeCloseTo(1, 3);
});

test.each([
  ['sphere', arc([0, 0], 5, [-PI / 2, PI / 2], 12), (4 / 3) * PI * 125],
  ['torus', arc([9, 0], 2, [0, TURN], 16), 2 * PI * PI * 9 * 4],
])('a whole %s is one face', (kind, profile, expected) => {
  const { kinds, volume } = rebuilt(turnedMesh(profile, 24), { tolerance: 0.01 });
  expect([kinds, volume]).toEqual([[kind], expect.closeTo(expected, 4)]);
});

test('a hexagon stays a hexagon', () => {
  const nut = turnedMesh(
    [
      [0, 0],
      [5, 0],
      [5, 4],
      [0, 4],
    ],
    6,
  );
  expect(rebuilt(nut, { tolerance: 0.01 }).kinds).toEqual(Array(8).fill('plane'));
});

test('a void stays a void, and a separate body stays separate', () => {
  const ball = (height, radius) => turnedMesh(arc([0, height], radius, [-PI / 2, PI / 2], 12), 24);
  const { result, volume } = rebuilt(joinMeshes([ball(0, 2), ball(0, 5), ball(20, 1)]), { tolerance: 0.01 });
  expect(bodiesOf(result).map(({ shells }) => shells.length)).toEqual([2, 1]);
  expect(volume).toBeCloseTo((4 / 3) * PI * (125 - 8 + 1), 4);
});

test('an ellipsoid becomes a few splines that close, and keep its volume', () => {
  const ball = turnedMesh(arc([0, 0], 1, [-PI / 2, PI / 2], 14), 28);
  const positions = ball.positions.map((x, i) => x * [10, 14, 20][i % 3]);
  const { result, kinds, volume, log } = rebuilt({ ...ball, positions }, { tolerance: 0.05 });
  expect([new Set(kinds), findDefects({ ...result, accuracy: 0.05 }), log.diagnostics]).toEqual([
    new Set(['nurbs']),
    [],
    [],
  ]);
  expect(kinds.length).toBeLessThanOrEqual(8);
  expect(volume / ((4 / 3) * PI * 2800)).toBeCloseTo(1, 2);
});

test('an open mesh becomes a sheet', () => {
  const wave = gridMesh(20, 20, (i, j) => [i, j, 2 * sin(i / 6) * cos(j / 8)]);
  const { result, kinds } = rebuilt(wave, { tolerance: 0.01 });
  expect([bodiesOf(result)[0].kind, kinds, edgesOf(bodiesOf(result)[0]).length]).toEqual(['sheet', ['nurbs'], 4]);
});

test('a faceted solid is taken as a mesh, and a tolerance is estimated for it', () => {
  const { kinds, volume, log } = rebuilt(block([0, 0, 0], [1, 2, 3]));
  expect([kinds.length, volume]).toEqual([6, expect.closeTo(6, 9)]);
  expect(log.diagnostics).toMatchObject([{ code: 'tolerance-estimated' }]);
});

test('the estimated tolerance is about the sag of the triangles', () => {
  const sag = 10 * (1 - cos(PI / 36));
  expect(rebuilt(turnedMesh(PIN, 36)).tolerance / sag).toBeCloseTo(2, 0);
});

test('a closed mesh stays one closed solid, wherever a few of its vertices are pushed', () => {
  const mesh = turnedMesh(PIN, 12);
  const push = fc.tuple(fc.nat(mesh.positions.length - 1), fc.double({ min: -1, max: 1, noNaN: true }));
  fc.assert(
    fc.property(fc.array(push, { minLength: 1, maxLength: 3 }), (pushes) => {
      const positions = pushes.reduce((all, [at, by]) => all.with(at, all[at] + by), mesh.positions);
      const { result, volume } = rebuilt({ ...mesh, positions }, { tolerance: 0.05 });
      expect(bodiesOf(result).map(({ kind }) => kind)).toEqual(['solid']);
      expect(findDefects(result).filter(({ code }) => !code.endsWith('-gap'))).toEqual([]);
      expect(volume / PIN_VOLUME).toBeCloseTo(1, 1);
    }),
    { numRuns: 3, endOnFailure: true },
  );
});
