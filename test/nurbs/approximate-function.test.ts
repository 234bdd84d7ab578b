import { expect, test } from 'vitest';
import { distance } from '../../src/math/vector.js';
import { approximateFunction, approximateSurfaceFunction } from '../../src/nurbs/approximate-function.js';
import { clampedBasis } from '../../src/nurbs/basis.js';
import { nurbsCurvePoint, nurbsSurfacePoint } from '../../src/nurbs/evaluate.js';

const STEP = Number.EPSILON;
const arc = (t) => [Math.cos(t), Math.sin(t), 0];

test.each([
  ['the start', [1, 1 + STEP, 1.5, 1.75]],
  ['the end', [1, 1.5, 1.75 - STEP, 1.75]],
  ['each other', [1, 1.5, 1.5 + STEP, 1.5 + 2 * STEP, 1.75]],
])('knots within rounding of %s do not stop a spline from following', (_, breaks) => {
  const start = clampedBasis(3, breaks, 3);
  const curve = approximateFunction(arc, start, 1e-7).result;
  const surface = approximateSurfaceFunction((u, v) => arc(u + v), { u: start, v: start }, 1e-5).result;
  for (const t of [1, 1.2, 1.5, 1.75]) {
    expect(distance(nurbsCurvePoint(curve, t), arc(t))).toBeLessThan(1e-7);
    expect(distance(nurbsSurfacePoint(surface, t, t), arc(2 * t))).toBeLessThan(1e-5);
  }
});

test('a jump in a short range is given up on, with its error', () => {
  const jump = (t) => [t, t < 1 + 0.37e-11 ? 0 : 1, 0];
  expect(approximateFunction(jump, clampedBasis(3, [1, 1 + 1e-11]), 1e-6).sampledError).toBeGreaterThan(0.01);
});
