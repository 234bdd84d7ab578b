import fc from 'fast-check';
import { expect, test } from 'vitest';
import { along } from '../../src/math/interval.js';
import { basisSize, domain } from '../../src/nurbs/basis.js';
import { clampKnots, elevateDegree } from '../../src/nurbs/exact-edits.js';
import { insertKnots } from '../../src/nurbs/insert-knots.js';
import { nurbsCurve } from '../../src/nurbs/nurbs.js';
import { reduceDegree, removeKnots } from '../../src/nurbs/reduce.js';
import { anyCurve, anySurface, between } from '../arbitraries.js';
import { sampledDistance } from './sampled-distance.js';

const someShares = fc.uniqueArray(between(0.0123, 0.9877), { minLength: 1, maxLength: 5 });
const knotsAt = (basis, fractions) => fractions.map((fraction) => along(domain(basis), fraction));

test('removing inserted knots gives the original curve back', () => {
  fc.assert(
    fc.property(anyCurve, someShares, fc.nat(), (any, fractions, times) => {
      const curve = removeKnots(clampKnots(any)).result;
      const values = knotsAt(curve, fractions).flatMap((value) => Array(1 + (times % (curve.degree + 1))).fill(value));
      const { result, bound } = removeKnots(insertKnots(curve, values));
      expect(result.knots).toEqual(curve.knots);
      expect(bound).toBeLessThan(1e-9);
      expect(sampledDistance(curve, result)).toBeLessThan(1e-9);
    }),
  );
});

test('removing inserted knots gives the original surface back', () => {
  fc.assert(
    fc.property(anySurface, someShares, (any, fractions) => {
      const surface = removeKnots(clampKnots(any)).result;
      const refined = insertKnots(
        insertKnots(surface, knotsAt(surface.u, fractions)),
        knotsAt(surface.v, fractions),
        'v',
      );
      const { result } = removeKnots(refined);
      expect([result.u.knots, result.v.knots]).toEqual([surface.u.knots, surface.v.knots]);
      expect(sampledDistance(surface, result)).toBeLessThan(1e-9);
    }),
  );
});

test('a thousand inserted knots all go', () => {
  const many = Array.from({ length: 1000 }, (_, i) => (i + 0.37) / 1000.1);
  fc.assert(
    fc.property(anyCurve, (any) => {
      const curve = removeKnots(clampKnots(any)).result;
      expect(removeKnots(insertKnots(curve, knotsAt(curve, many))).result.knots).toEqual(curve.knots);
    }),
    { numRuns: 12, endOnFailure: true },
  );
});

test('removal stays within its bound, and that within the tolerance', () => {
  let removed = 0;
  fc.assert(
    fc.property(anyCurve, between(0.1, 60), (curve, tolerance) => {
      const { result, bound } = removeKnots(curve, tolerance);
      expect(sampledDistance(curve, result)).toBeLessThanOrEqual(bound);
      expect(bound).toBeLessThanOrEqual(tolerance);
      removed += basisSize(curve) - basisSize(result);
    }),
  );
  expect(removed).toBeGreaterThan(20);
});

test('lowering a raised degree gives the original back', () => {
  fc.assert(
    fc.property(anySurface, fc.integer({ min: 1, max: 3 }), (surface, raise) => {
      const { degree } = surface.v;
      const { result, bound } = reduceDegree(elevateDegree(surface, degree + raise, 'v'), degree, 'v');
      expect(result.v.knots).toEqual(clampKnots(surface).v.knots);
      expect(bound).toBeLessThan(1e-9);
    }),
  );
});

test('a parabola lowered to its chord moves by its height', () => {
  const controlPoints = [
    [0, 0, 0],
    [1, 2, 0],
    [2, 0, 0],
  ];
  const { result, bound } = reduceDegree(nurbsCurve({ degree: 2, knots: [0, 0, 0, 1, 1, 1], controlPoints }), 1);
  expect([...result.controlPoints]).toEqual([0, 0, 0, 2, 0, 0]);
  expect(bound).toBeCloseTo(1, 3);
});
