import fc from 'fast-check';
import { expect, test } from 'vitest';
import { measureModel } from '../../src/brep/measure/measure.js';
import { sewFaces } from '../../src/brep/sew/sew.js';
import { nestSolids } from '../../src/brep/shells/nest-model.js';
import { WORLD } from '../../src/math/frame.js';
import { Log } from '../../src/model/diagnostics.js';
import { flipFace, modelOf } from '../../src/model/topology.js';
import { bodiesOf, facesOf } from '../../src/model/walk.js';
import { read, write } from '../converters/files.js';
import { tilted } from '../shapes/samples.js';
import { block, cylinder, measureFaces, solidOf, sphere, torus } from './solids.js';

const { PI } = Math;
const ball = (radius) => (4 / 3) * PI * radius ** 3;
const at = (...origin) => ({ ...WORLD, origin });
const cube = (half) => block([-half, -half, -half], [half, half, half]);
const inwards = (solid) => facesOf(solid).map(flipFace);
const volumesOf = (bodies) => bodies.map((body) => measureFaces(facesOf(body), 1e-7).volume).sort((a, b) => a - b);
const closeTo = (...volumes) => volumes.map((volume) => expect.closeTo(volume, 5));

test('shells in any order, facing any way, become the same solids', () => {
  const shells = [cube(4), sphere(3), cube(1), sphere(0.5, at(3.2, 3.2, 3.2)), sphere(1.5, at(9, 0, 0))];
  fc.assert(
    fc.property(fc.shuffledSubarray(shells, { minLength: 5 }), fc.nat(31), (shuffled, flips) => {
      const solid = solidOf(...shuffled.map((shell, i) => (flips & (1 << i) ? inwards(shell) : facesOf(shell))));
      const bodies = bodiesOf(nestSolids(modelOf([solid]), new Log()));
      expect(volumesOf(bodies)).toEqual(closeTo(8, ball(1.5), 512 - ball(3) - ball(0.5)));
    }),
    { numRuns: 10 },
  );
});

test.each(['step', 'iges', 'json'])(
  'a solid in %s that names its cavity as its outside is put right',
  async (format) => {
    const { bytes } = await write(modelOf([solidOf(inwards(cube(1)), facesOf(cube(2)))]), format);
    const { model, codes } = await read(bytes);
    expect([measureModel(model).volume, codes]).toEqual([expect.closeTo(56, 9), ['shells-nested']]);
  },
);

test.each([
  ['inside', sphere(1)],
  ['that cuts through the wall', sphere(1, at(1.5, 0, 0))],
])('a solid with a void %s is left as it is', (_, cavity) => {
  const model = modelOf([solidOf(facesOf(cube(2)), inwards(cavity))]);
  expect(nestSolids(model, new Log())).toBe(model);
});

test.each([
  ['a wall of a millionth of its size', sphere(10, tilted), sphere(9.99998, { ...WORLD, origin: tilted.origin })],
  ['a thin tube', torus(5, 1), torus(5, 0.9999)],
  ['a void that touches the wall at points', cube(2), sphere(2)],
  ['a void that lies against the wall', cube(2), block([0, 0, 0], [2, 1, 1])],
  ['a void that touches a curved wall', cylinder(5, 9), block([-3, -4, 1], [3, 4, 2])],
])('sewing keeps %s as one solid', (_, outside, cavity) => {
  const { bodies } = sewFaces([...facesOf(cavity), ...facesOf(outside)], 1e-6);
  expect(bodies.map(({ shells }) => shells.length)).toEqual([2]);
});

test.each([
  ['in the hole of a ring', torus(5, 1), sphere(0.5)],
  ['that cuts through another', sphere(3), block([1, 1, 1], [2, 2, 2])],
])('a shell %s stays a solid of its own', (_, first, second) => {
  const { bodies } = sewFaces([...facesOf(first), ...facesOf(second)], 1e-6);
  expect(bodies.map(({ shells }) => shells.length)).toEqual([1, 1]);
});
