import fc from 'fast-check';
import { expect, test } from 'vitest';
import { along } from '../../src/math/interval.js';
import { domain } from '../../src/nurbs/basis.js';
import { distanceBound } from '../../src/nurbs/bound.js';
import { elevateDegree, rescaleKnots } from '../../src/nurbs/exact-edits.js';
import { insertKnots } from '../../src/nurbs/insert-knots.js';
import { nurbsCurve } from '../../src/nurbs/nurbs.js';
import { anyCurve, anySurface } from '../arbitraries.js';
import { sampledDistance } from './sampled-distance.js';

const bezier = (controlPoints, weights?) => {
  const knots = [...controlPoints.map(() => 0), ...controlPoints.map(() => 1)];
  return nurbsCurve({ degree: controlPoints.length - 1, knots, controlPoints, weights });
};

test('the bound between curves is never below a sampled distance, nor far above', () => {
  fc.assert(
    fc.property(anyCurve, anyCurve, (a, other) => {
      const b = rescaleKnots(other, domain(a));
      const sampled = sampledDistance(a, b, 200);
      expect(distanceBound(a, b, Infinity)).toBeGreaterThanOrEqual(sampled);
      expect(distanceBound(a, b, 0.01)).toBeGreaterThanOrEqual(sampled);
      expect(distanceBound(a, b, 0.01)).toBeLessThan(sampled + 0.015);
    }),
  );
});

test('the bound between surfaces is never below a sampled distance, nor far above', () => {
  fc.assert(
    fc.property(anySurface, anySurface, (a, other) => {
      const b = rescaleKnots(rescaleKnots(other, domain(a.u), 'u'), domain(a.v), 'v');
      const sampled = sampledDistance(a, b, 20);
      expect(distanceBound(a, b, 0.01)).toBeGreaterThanOrEqual(sampled);
      expect(distanceBound(a, b, 0.01)).toBeLessThan(1.02 * sampled + 0.01);
    }),
  );
});

test('the bound covers rounding, and is no more than that for one shape written two ways', () => {
  fc.assert(
    fc.property(anySurface, (near) => {
      const a = { ...near, controlPoints: near.controlPoints.map((x) => x + 1e6) };
      const b = elevateDegree(insertKnots(a, [along(domain(a.u), 0.37)]), a.v.degree + 2, 'v');
      expect(distanceBound(a, b)).toBeGreaterThanOrEqual(sampledDistance(a, b));
      expect(distanceBound(a, b)).toBeLessThan(1e-6);
    }),
  );
});

test('a quarter circle is its sagitta away from its chord', () => {
  const [from, to] = [
    [1, 0, 0],
    [0, 1, 0],
  ];
  const arc = bezier([from, [1, 1, 0], to], [1, Math.SQRT1_2, 1]);
  expect(distanceBound(arc, bezier([from, to]))).toBeCloseTo(1 - Math.SQRT1_2, 4);
});

test('splines over different parameters are refused', () => {
  const line = bezier([
    [0, 0, 0],
    [1, 0, 0],
  ]);
  expect(() => distanceBound(rescaleKnots(line, [0, 2]), line)).toThrow(/0 to 2 cannot be set against 0 to 1/);
});
