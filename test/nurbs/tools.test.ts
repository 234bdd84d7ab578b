import fc from 'fast-check';
import { expect, test } from 'vitest';
import { along, divide } from '../../src/math/interval.js';
import { distance, lerp, norm, pointAt } from '../../src/math/vector.js';
import { distinctKnots, domain } from '../../src/nurbs/basis.js';
import { basisFunctions } from '../../src/nurbs/basis-values.js';
import {
  derivativeSpline,
  nurbsCurveDerivatives,
  nurbsCurvePoint,
  nurbsSurfaceDerivatives,
  nurbsSurfacePoint,
} from '../../src/nurbs/evaluate.js';
import {
  bezierPieces,
  elevateDegree,
  rescaleKnots,
  unclampKnots,
  withBezierKnots,
} from '../../src/nurbs/exact-edits.js';
import { insertControlPoint, insertKnots } from '../../src/nurbs/insert-knots.js';
import { nurbsCurve, sizeOf } from '../../src/nurbs/nurbs.js';
import { reduceDegree, removeKnot } from '../../src/nurbs/reduce.js';
import { anyCurve, between } from '../arbitraries.js';
import { denseCurve, denseSurface } from '../normalize/clean-shapes.js';
import { sampledDistance } from './sampled-distance.js';

const wave = denseCurve((t) => [10 * t, Math.sin(9 * t), 0], 12);
const hill = denseSurface((u, v) => [u, v, Math.sin(3 * u) * v * v], 3);

test("basis functions and their derivatives are those of the book's examples 2.3 and 2.4", () => {
  const { first, values } = basisFunctions({ degree: 2, knots: [0, 0, 0, 1, 2, 3, 4, 4, 5, 5, 5] }, 5 / 2, 3);
  expect(first).toBe(2);
  expect(values).toEqual([
    [1 / 8, 6 / 8, 1 / 8],
    [-1 / 2, 0, 1 / 2],
    [1, -2, 1],
    [0, 0, 0],
  ]);
});

test('a hodograph passes through the derivatives', () => {
  fc.assert(
    fc.property(anyCurve, between(0.01, 0.99), (given, fraction) => {
      const curve = { ...given, weights: undefined };
      const t = along(domain(curve), fraction);
      const [, slope] = nurbsCurveDerivatives(curve, t, 1);
      expect(distance(nurbsCurvePoint(derivativeSpline(curve), t), slope)).toBeLessThan(1e-8 * (1 + norm(slope)));
    }),
  );
  const [[, byV]] = nurbsSurfaceDerivatives(hill, 0.3, 0.6, 1);
  expect(distance(nurbsSurfacePoint(derivativeSpline(hill, 'v'), 0.3, 0.6), byV)).toBeLessThan(1e-12);
  expect(() => derivativeSpline({ ...wave, weights: new Float64Array(15).fill(2) })).toThrow(/rational/);
});

test('removing an inserted knot gives the curve back', () => {
  const { result, bound } = removeKnot(insertKnots(wave, [0.3, 0.3]), 0.3, 2);
  expect(result.knots).toEqual(wave.knots);
  expect(bound).toBeLessThan(1e-11);
});

test('removing a knot that matters moves only the spans near it, by no more than the bound', () => {
  const { result, bound } = removeKnot(wave, 0.5);
  expect(sampledDistance(wave, result)).toBeGreaterThan(0.8 * bound);
  expect(sampledDistance(wave, result)).toBeLessThanOrEqual(bound);
  for (const t of divide([0, 0.15], 5))
    expect(distance(nurbsCurvePoint(wave, t), nurbsCurvePoint(result, t))).toBeLessThan(1e-14);
  expect(() => removeKnot(wave, 0.51)).toThrow(/no interior knot/);
  expect(() => removeKnot(wave, 0.5, 2)).toThrow(/2 times/);
});

test('inverse knot insertion puts a control point where it is asked for, weights or not', () => {
  const curve = nurbsCurve({ ...wave, weights: Array.from({ length: 15 }, (_, i) => 1 + (i % 3)) });
  for (const leg of [0, 4, 13]) {
    const wanted = lerp(pointAt(curve.controlPoints, leg), pointAt(curve.controlPoints, leg + 1), 0.3);
    const { result, index } = insertControlPoint(curve, wanted);
    expect(distance(pointAt(result.controlPoints, index), wanted)).toBeLessThan(1e-13);
    expect(sampledDistance(curve, result)).toBeLessThan(1e-13 * sizeOf(curve));
  }
});

test('both directions of a surface are edited in one call', () => {
  const raised = elevateDegree(hill, 5, 'both');
  expect([raised.u.degree, raised.v.degree]).toEqual([5, 5]);
  expect(reduceDegree(raised, 3, 'both').bound).toBeLessThan(1e-11);
  expect(bezierPieces(hill, 'both')).toHaveLength(9);
  expect(domain(rescaleKnots(hill, [2, 5], 'both').v)).toEqual([2, 5]);
  const chain = withBezierKnots(hill);
  expect(distinctKnots(chain.v).map(({ multiplicity }) => multiplicity)).toEqual([4, 3, 3, 4]);
  expect(sampledDistance(hill, chain)).toBeLessThan(1e-14);
});

test('an arc is unclamped without a negative weight', () => {
  const controlPoints = [
    [1, 0, 0],
    [1, 9, 0],
    [-1, 0.2, 0],
  ];
  const arc = nurbsCurve({ degree: 2, knots: [0, 0, 0, 1, 1, 1], controlPoints, weights: [1, 5, 1] });
  const unclamped = unclampKnots(arc);
  expect(unclamped.knots[0]).toBeLessThan(0);
  expect(sampledDistance(arc, unclamped)).toBeLessThan(1e-12);
});
