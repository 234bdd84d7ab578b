import fc from 'fast-check';
import { expect, test } from 'vitest';
import { approximateCurve } from '../../src/fit/curve/approximate-curve.js';
import { interpolateCurve } from '../../src/fit/curve/interpolate-curve.js';
import { PARAMETER_METHODS, parameterise } from '../../src/fit/parameters/parameters.js';
import { estimateTangents } from '../../src/fit/parameters/tangents.js';
import { chainOf } from '../../src/fit/points.js';
import { divide } from '../../src/math/interval.js';
import { angleBetween, distance, norm, ORIGIN, pointAt, unpackPoints } from '../../src/math/vector.js';
import { nurbsCurveDerivatives, nurbsCurvePoint } from '../../src/nurbs/evaluate.js';
import { anyPath, circle, furthestFrom, helix, samplesOf } from './samples.js';

const anyMethod = fc.constantFrom(...PARAMETER_METHODS);
const anyDegree = fc.integer({ min: 1, max: 6 });

test("The NURBS Book's Example 9.1 has the book's parameters and knots", () => {
  const points = [
    [0, 0, 0],
    [3, 4, 0],
    [-1, 4, 0],
    [-4, 0, 0],
    [-4, -3, 0],
  ];
  const curve = interpolateCurve(points, { parameters: 'chord', knots: 'averaged' });
  expect(curve.knots[4]).toBeCloseTo(28 / 51, 14);
  for (const [i, t] of [0, 5, 9, 14, 17].entries())
    expect(distance(nurbsCurvePoint(curve, t / 17), points[i])).toBeLessThan(1e-13);
});

test('every method, degree and kind of knots passes through the points, open or closed', () => {
  const anyKnots = fc.constantFrom('natural', 'averaged');
  fc.assert(
    fc.property(anyPath, anyMethod, anyDegree, anyKnots, fc.boolean(), (points, method, degree, knots, closed) => {
      const curve = interpolateCurve(points, { parameters: method, degree, knots, closed });
      const { parameters } = parameterise(chainOf(points, { closed }), method);
      for (const [i, point] of points.entries())
        expect(distance(nurbsCurvePoint(curve, parameters[i]), point)).toBeLessThan(1e-8);
    }),
    { numRuns: 300 },
  );
});

test('a closed curve is as smooth at its seam as its degree allows', () => {
  fc.assert(
    fc.property(anyPath, anyDegree, (points, degree) => {
      const curve = interpolateCurve(points, { degree, closed: true, parameters: 'centripetal' });
      const [start, end] = [0, 1].map((t) => nurbsCurveDerivatives(curve, t, degree - 1));
      for (const [k, derivative] of start.entries())
        expect(distance(derivative, end[k])).toBeLessThan(1e-7 * (1 + norm(derivative)));
    }),
  );
});

test('tangents given at any of the points are met', () => {
  const anyMask = fc.array(fc.boolean(), { minLength: 15, maxLength: 15 });
  fc.assert(
    fc.property(anyPath, anyMask, fc.integer({ min: 2, max: 5 }), fc.boolean(), (points, mask, degree, closed) => {
      const chain = chainOf(points, { closed });
      const tangents = unpackPoints(estimateTangents(chain)).map((tangent, i) => (mask[i] ? tangent : ORIGIN));
      const curve = interpolateCurve(points, { degree, closed, tangents, parameters: 'chord' });
      for (const [i, t] of parameterise(chain, 'chord').parameters.subarray(0, points.length).entries()) {
        const [point, derivative] = nurbsCurveDerivatives(curve, t, 1);
        expect(distance(point, points[i])).toBeLessThan(1e-8);
        if (mask[i]) expect(angleBetween(derivative, tangents[i])).toBeLessThan(1e-8);
      }
    }),
    { numRuns: 200 },
  );
});

test('relaxed ends give the natural spline', () => {
  // Through (0, 0), (1, 1) and (2, 0) it is y = (3x − x³) / 2 on the first span.
  const curve = interpolateCurve(
    [
      [0, 0, 0],
      [1, 1, 0],
      [2, 0, 0],
    ],
    { parameters: 'uniform', relaxedEnds: true },
  );
  expect(distance(nurbsCurvePoint(curve, 0.25), [0.5, 0.6875, 0])).toBeLessThan(1e-14);
});

test("Zhang's parameters are exact for a parabola in space", () => {
  const sites = [0, 0.1, 0.35, 0.45, 0.7, 0.8, 1];
  const points = sites.map((t) => [3 * t + t * t, 6 * t * (1 - t), t - 2 * t * t]);
  for (const [i, t] of parameterise(chainOf(points), 'zhang').parameters.entries()) expect(t).toBeCloseTo(sites[i], 12);
});

test('every method copes with points in line, a doubling back and a sudden change of spacing', () => {
  const awkward = [
    [0, 1, 3, 4, 9],
    [0, 1, 2, 1, 0.5],
    [0, 1e-9, 1, 1e6, 1e6 + 1],
  ].map((xs) => xs.map((x) => [x, 2 * x, 0]));
  for (const points of awkward) {
    for (const method of PARAMETER_METHODS) {
      const { parameters } = parameterise(chainOf(points), method);
      expect(parameters.every((t, i) => i === 0 || t > parameters[i - 1])).toBe(true);
    }
  }
});

test('a method that runs away on long rough data gives way, and says so', () => {
  const points = Array.from({ length: 3000 }, (_, i) => [
    Math.floor(i / 3) + [0, 0.6, 0.9][i % 3],
    [0, 0.1, 0.2][i % 3],
    0,
  ]);
  expect(parameterise(chainOf(points), 'orthogonal-2b').method).toBe('centripetal');
});

test('auto follows an unevenly sampled circle better than chords, and tames a sharp turn that chords overshoot', () => {
  const arc = [0, 0.2, 1, 1.3, 2.4, 2.6, 3.3].map((a) => [Math.cos(a), Math.sin(a), 0]);
  const offCircle = (parameters) =>
    Math.max(...samplesOf(interpolateCurve(arc, { parameters })).map((p) => Math.abs(norm(p) - 1)));
  expect(offCircle('auto')).toBeLessThan(offCircle('chord'));
  const hook = [
    [0, 0, 0],
    [10, 0, 0],
    [10.2, 0.2, 0],
    [10.2, 0.5, 0],
    [10.2, 10, 0],
  ];
  const polygon = interpolateCurve(hook, { degree: 1 });
  const overshoot = (parameters) => furthestFrom(polygon, samplesOf(interpolateCurve(hook, { parameters })));
  expect(overshoot('auto')).toBeLessThan(overshoot('chord') / 2);
});

test('circle tangents are exact on a circle, and Akima keeps a straight run straight', () => {
  const arc = [0, 0.3, 1, 1.2].map((a) => [Math.cos(a), Math.sin(a), 0]);
  for (const [i, tangent] of unpackPoints(estimateTangents(chainOf(arc), 'circle')).entries()) {
    expect(distance(tangent, [-arc[i][1], arc[i][0], 0])).toBeLessThan(1e-14);
  }
  const bent = [
    [0, 0, 0],
    [1, 0, 0],
    [2, 0, 0],
    [3, 1, 0],
    [3, 3, 0],
  ];
  expect(pointAt(estimateTangents(chainOf(bent), 'akima'), 2)).toEqual([1, 0, 0]);
});

test('least squares gives back a spline that it can hold', () => {
  const sites = divide([0, 1], 20);
  const curve = approximateCurve(
    sites.map((t) => [t, t ** 3, t * t]),
    { controlPoints: 7, parameters: sites },
  );
  expect(distance(nurbsCurvePoint(curve, 0.33), [0.33, 0.33 ** 3, 0.33 ** 2])).toBeLessThan(1e-13);
});

test('weighted least squares of degree 1 is the regression line', () => {
  const points = [
    [0, 0, 0],
    [1, 1, 0],
    [2, 0, 0],
  ];
  const line = approximateCurve(points, { degree: 1, controlPoints: 2, parameters: 'uniform', weights: [1, 2, 1] });
  expect([line.controlPoints[1], line.controlPoints[4]]).toEqual([expect.closeTo(0.5, 14), expect.closeTo(0.5, 14)]);
});

test('constraints on points and derivatives are met exactly, on a closed curve too', () => {
  for (const [points, closed] of [
    [helix(40), false],
    [circle(40), true],
  ]) {
    const weights = points.map((_, i) => (i === 13 ? Infinity : 1));
    const tangents = points.map((_, i) => (i === 25 ? [1, 2, 3] : ORIGIN));
    const curve = approximateCurve(points, { controlPoints: 8, parameters: 'uniform', weights, tangents, closed });
    const gaps = closed ? 40 : 39;
    expect(distance(nurbsCurvePoint(curve, 13 / gaps), points[13])).toBeLessThan(1e-12);
    expect(distance(nurbsCurveDerivatives(curve, 25 / gaps, 1)[1], [1, 2, 3])).toBeLessThan(1e-11);
  }
});

test('what cannot be interpolated is refused by name', () => {
  expect(() => interpolateCurve([[0, 0, 0]])).toThrow('at least 2 points');
  expect(() =>
    interpolateCurve([
      [0, 0, 0],
      [1, 0, 0],
      [1, 0, 0],
    ]),
  ).toThrow('points 2 and 3 are the same');
  expect(() =>
    interpolateCurve([
      [0, 0, 0],
      [Number.NaN, 0, 0],
    ]),
  ).toThrow('point 2 has the coordinate NaN');
  const crowded = [0, 1, 2, 3, 4, 5, 6, 100].map((x) => [x, 0, 0]);
  expect(() => interpolateCurve(crowded, { parameters: 'chord', knots: 'uniform' })).toThrow('natural or averaged');
});
