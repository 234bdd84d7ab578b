import { expect, test } from 'vitest';
import { measureContinuity } from '../../src/compare/continuity.js';
import { WORLD } from '../../src/math/frame.js';
import { norm } from '../../src/math/vector.js';
import { flipFace, modelOf } from '../../src/model/topology.js';
import { parseUnit } from '../../src/model/units.js';
import { bendingAt, curvatureVector } from '../../src/shapes/curvature.js';
import { surfaceNormal } from '../../src/shapes/evaluate-surface.js';
import { block, cone, disc, loopOf, ring } from '../brep/solids.js';
import { tilted } from '../shapes/samples.js';
import { sheetModel } from './plates.js';

const equator = ring(WORLD, 0, 2);
const half = (radius, up) => ({
  surface: { kind: 'sphere', frame: WORLD, radius },
  sameSense: true,
  loops: [loopOf(equator, up)],
});
const tube = {
  surface: { kind: 'cylinder', frame: WORLD, radius: 2 },
  sameSense: true,
  loops: [loopOf(equator, false), loopOf(ring(WORLD, -3, 2), true)],
};

function expectJoins(model, grade, { gap = 0, angle = 0, curvatureJump = 0 }) {
  const joins = measureContinuity(model);
  expect(joins.length).toBeGreaterThan(0);
  const figures = {
    gap: expect.closeTo(gap, 7),
    angle: expect.closeTo(angle, 7),
    curvatureJump: expect.closeTo(curvatureJump, 7),
  };
  for (const join of joins) expect(join).toMatchObject({ grade, ...figures });
  return joins;
}

test('a block has twelve right angles', () => {
  expect(expectJoins(modelOf([block([0, 0, 0], [1, 2, 3])]), 'G0', { angle: 90 })).toHaveLength(12);
});

test('a cone meets its base at a right angle plus its half angle', () => {
  expectJoins(modelOf([cone(2, 2, tilted)]), 'G0', { angle: 135 });
});

test('a ball on a tube is tangent, and the curvature jumps by one over the radius in mm', () => {
  expectJoins({ ...sheetModel(half(2, true), tube), unit: parseUnit('cm') }, 'G1', { curvatureJump: 1 / 20 });
});

test('two halves of a ball bend alike, whichever way each faces', () => {
  expectJoins(sheetModel(half(2, true), half(2, false)), 'G2', {});
  expectJoins(sheetModel(half(2, true), flipFace(half(2, false))), 'G2', {});
});

test('surfaces that miss each other leave a gap', () => {
  const lid = { ...disc(equator, true), surface: { kind: 'plane', frame: { ...WORLD, origin: [0, 0, 0.2] } } };
  expectJoins(sheetModel(lid, tube), 'gap', { gap: 0.2, angle: 90 });
});

test('a torus and an ellipse have their textbook curvatures', () => {
  const torus = { kind: 'torus', frame: tilted, majorRadius: 5, minorRadius: 2 };
  const { gaussian, mean } = bendingAt(torus, 1, 2, surfaceNormal(torus, 1, 2));
  const around = Math.cos(2) / (5 + 2 * Math.cos(2));
  expect([gaussian, mean]).toEqual([expect.closeTo(around / 2, 12), expect.closeTo((around + 1 / 2) / 2, 12)]);
  expect(norm(curvatureVector({ kind: 'ellipse', frame: tilted, xRadius: 3, yRadius: 2 }, 0))).toBeCloseTo(3 / 4, 12);
});
