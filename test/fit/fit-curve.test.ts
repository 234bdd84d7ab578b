import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cornuCurve } from '../../src/fit/curve/cornu.js';
import { fitCurve } from '../../src/fit/curve/fit-curve.js';
import { CurveProbe } from '../../src/fit/curve/probe.js';
import { unfairness } from '../../src/fit/parameters/fairness.js';
import { divide, TURN } from '../../src/math/interval.js';
import { add, angleBetween, distance, lerp, norm, ORIGIN, pointAt } from '../../src/math/vector.js';
import { nurbsCurveDerivatives, nurbsCurvePoint } from '../../src/nurbs/evaluate.js';
import { controlPointCount } from '../../src/nurbs/nurbs.js';
import { curveSpline } from '../../src/nurbs/spline.js';
import { airfoil, anyPath, circle, furthestFrom, helix, noise, samplesOf } from './samples.js';

const square = [
  [0, 0, 0],
  [4, 0, 0],
  [4, 4, 0],
  [0, 4, 0],
];
const outline = (corners, steps) =>
  corners.flatMap((from, i) =>
    divide([0, 1], steps)
      .slice(0, -1)
      .map((t) => lerp(from, corners[(i + 1) % corners.length], t)),
  );
const offUnitCircle = (curve) => Math.max(...samplesOf(curve).map((point) => Math.abs(norm(point) - 1)));

test('every point is within the tolerance, and no further than is reported', () => {
  const anyTolerance = fc.constantFrom(0.3, 0.02, 1e-4);
  fc.assert(
    fc.property(
      anyPath,
      anyTolerance,
      fc.integer({ min: 1, max: 5 }),
      fc.boolean(),
      (points, tolerance, degree, closed) => {
        const { curve, maxError } = fitCurve(points, { tolerance, degree, closed });
        expect(maxError).toBeLessThanOrEqual(tolerance);
        expect(furthestFrom(curve, points)).toBeLessThanOrEqual(maxError + 1e-9);
        expect(distance(nurbsCurvePoint(curve, 0), closed ? nurbsCurvePoint(curve, 1) : points[0])).toBeLessThan(1e-12);
      },
    ),
    { numRuns: 20 },
  );
});

test('a sparse airfoil gets a light curve that follows the true shape between the points', () => {
  const { curve, corners, closed } = fitCurve(divide([0, 1], 40).map(airfoil), { tolerance: 1e-4 });
  expect([corners, closed]).toEqual([[0], true]);
  expect(controlPointCount(curve)).toBeLessThanOrEqual(11);
  expect(furthestFrom(curve, divide([0, 1], 400).map(airfoil))).toBeLessThan(3e-4);
});

test('a long noisy chain is fitted through a selection, and all of it is within the tolerance', () => {
  const random = noise();
  const points = circle(2500).map((point) => add(point, [1e-3 * random(), 1e-3 * random(), 0]));
  const { curve, maxError, corners } = fitCurve(points, { tolerance: 2e-3, closed: true });
  expect(corners).toEqual([]);
  expect(maxError).toBeLessThanOrEqual(2e-3);
  expect(furthestFrom(curve, points)).toBeLessThanOrEqual(2e-3);
  expect(controlPointCount(curve)).toBeLessThan(18);
});

test('a tolerance below the noise gives no more control points than interpolation', () => {
  const random = noise();
  const points = divide([0, 1], 40).map((x) => [x, 1e-3 * random(), 0]);
  const { curve, maxError } = fitCurve(points, { tolerance: 1e-9 });
  expect(maxError).toBeLessThanOrEqual(1e-9);
  expect(controlPointCount(curve)).toBeLessThanOrEqual(points.length);
});

test('survey coordinates fit as well as those near the origin', () => {
  const [near, far] = [ORIGIN, [665187, 5648349, 240]].map((offset) => {
    const points = helix(30, 1).map((point) => add(point, offset));
    const { curve } = fitCurve(points, { tolerance: 1e-4 });
    expect(furthestFrom(curve, points)).toBeLessThan(1.001e-4);
    return controlPointCount(curve);
  });
  expect(Math.abs(far - near)).toBeLessThanOrEqual(1);
});

test('end tangents are kept exactly within a tolerance', () => {
  const points = helix(50, 1);
  const tangents = points.map((_, i) => (i % 49 === 0 ? [0, 1, 0.2] : ORIGIN));
  const { curve } = fitCurve(points, { tolerance: 0.01, tangents });
  for (const t of [0, 1]) expect(angleBetween(nurbsCurveDerivatives(curve, t, 1)[1], [0, 1, 0.2])).toBeLessThan(1e-12);
  expect(controlPointCount(curve)).toBeLessThan(10);
});

test('corners are found and kept, with noise too, and can be turned off', () => {
  const points = outline(square, 10);
  const { curve, corners } = fitCurve(points, { closed: true });
  expect(corners).toEqual([0, 10, 20, 30]);
  expect(furthestFrom(curve, outline(square, 37))).toBeLessThan(1e-12);
  expect(fitCurve(points, { closed: true, corners: 'none' }).corners).toEqual([]);
  expect(fitCurve(square, { closed: true, corners: 45 }).corners).toEqual([0, 1, 2, 3]);
  const random = noise();
  const rough = outline(square, 300).map((point) => add(point, [0.004 * random(), 0.004 * random(), 0]));
  expect(fitCurve(rough, { closed: true, tolerance: 0.01 }).corners).toHaveLength(4);
});

test('closing a blunt tail makes two corners, and a coarse nose none', () => {
  expect(fitCurve(divide([0.06, 0.94], 20).map(airfoil), { closed: true }).corners).toEqual([0, 20]);
});

test('a thin nose is no corner, however coarse the tolerance', () => {
  const thin = divide([0, 1], 120).map((t) => airfoil(t).map((value, axis) => value / (axis + 1)));
  for (const tolerance of [1e-3, 1e-2]) expect(fitCurve(thin, { tolerance }).corners).toEqual([0]);
});

test('repeated points are used once, and each still has its distance', () => {
  const [a, b, c, d] = square;
  const fit = fitCurve([a, a, b, c, c, c, d, a]);
  expect([fit.repeats, fit.closed, fit.distances.length]).toEqual([3, true, 8]);
  expect(fit.distances.every((each) => each >= 0 && each < 1e-12)).toBe(true);
  expect(() => fitCurve([a, a, a])).toThrow('all the points are the same');
});

test('a closing point that is off by single precision closes the curve, and its distance is told', () => {
  const { closed, corners, maxError, worst } = fitCurve([...circle(30), [1, 1e-7, 0]]);
  expect([closed, corners, worst]).toEqual([true, [], 30]);
  expect(maxError).toBeCloseTo(1e-7, 12);
});

test('a number of control points is met exactly, and moving the knots gains on plain least squares', () => {
  const points = divide([0, 1], 100).map(airfoil);
  const [moved, plain] = ['auto', 'chord'].map((parameters) => fitCurve(points, { controlPoints: 12, parameters }));
  expect(controlPointCount(moved.curve)).toBe(12);
  expect(moved.rmsError).toBeLessThan(plain.rmsError / 10);
  expect(controlPointCount(fitCurve(circle(50), { controlPoints: 11, closed: true }).curve)).toBe(11);
  expect(controlPointCount(fitCurve(outline(square, 10), { controlPoints: 18, closed: true }).curve)).toBe(18);
  expect(() => fitCurve(outline(square, 10), { controlPoints: 8, closed: true })).toThrow('at least 13');
});

test('smoothing halves a ripple of its wavelength, removes a shorter one and keeps the circle', () => {
  const rippled = (waves) => divide([0, TURN], 800).map((a) => [Math.cos(a), Math.sin(a), 1e-3 * Math.sin(waves * a)]);
  const left = (waves) => {
    const { curve } = fitCurve(rippled(waves), { smoothing: TURN / 10 });
    expect(offUnitCircle(curve)).toBeLessThan(1e-5);
    return Math.max(...samplesOf(curve).map((point) => point[2])) / 1e-3;
  };
  expect(left(10)).toBeCloseTo(0.5, 1);
  expect(left(3)).toBeGreaterThan(0.99);
  expect(left(25)).toBeLessThan(0.02);
});

test('smoothing gives way to a tolerance', () => {
  const points = divide([0, 1], 200).map((x) => [x, 0.01 * Math.sin(10 * TURN * x), 0]);
  const { curve, smoothing, maxError } = fitCurve(points, { smoothing: 0.5, tolerance: 0.002 });
  expect(controlPointCount(curve)).toBeLessThan(45);
  expect(maxError).toBeLessThanOrEqual(0.002);
  expect(smoothing).toSatisfy((wavelength) => wavelength > 0.04 && wavelength < 0.1);
});

test('local curves pass through the points, or within a tolerance, without a kink', () => {
  const anyShape = fc.constantFrom('cubic', 'parabola', 'conic');
  const anyTangents = fc.constantFrom('akima', 'bessel', 'circle');
  fc.assert(
    fc.property(
      anyPath,
      anyShape,
      anyTangents,
      fc.constantFrom(undefined, 0.2),
      fc.boolean(),
      (path, local, tangentMethod, tolerance, flat) => {
        const points = path.map(([x, y, z]) => [x, y, flat ? 0 : z]);
        const { curve } = fitCurve(points, { local, tangentMethod, tolerance, corners: 'none' });
        expect(furthestFrom(curve, points)).toBeLessThan((tolerance ?? 0) + 1e-9);
        for (const knot of curve.knots.filter((t) => t > 0 && t < 1)) {
          const [before, after] = [knot - 1e-13, knot].map((t) => nurbsCurveDerivatives(curve, t, 1)[1]);
          expect(angleBetween(before, after)).toBeLessThan(1e-4);
        }
      },
    ),
  );
});

test('local conics give the circle through four points, and through many with few arcs', () => {
  expect(offUnitCircle(fitCurve(circle(4), { local: 'conic', closed: true }).curve)).toBeLessThan(1e-14);
  const { curve } = fitCurve(circle(120), { local: 'conic', closed: true, tolerance: 1e-9 });
  expect(offUnitCircle(curve)).toBeLessThan(1e-9);
  expect(controlPointCount(curve)).toBeLessThanOrEqual(7);
  expect(controlPointCount(fitCurve(helix(400), { local: 'cubic', tolerance: 1e-3 }).curve)).toBeLessThan(30);
});

test('the local cubic has one speed at its points and between them', () => {
  const { curve } = fitCurve(helix(7), { local: 'cubic', corners: 'none' });
  const breaks = [...new Set(curve.knots)];
  const speeds = [...breaks, (breaks[2] + breaks[3]) / 2].map((t) => norm(nurbsCurveDerivatives(curve, t, 1)[1]));
  for (const speed of speeds) expect(speed).toBeCloseTo(speeds[0], 10);
});

test("a clothoid's unfairness is the square of its change of curvature times its length", () => {
  const { result } = cornuCurve({ length: 2, startCurvature: 1, endCurvature: 2.5 }, 1e-8);
  expect(unfairness(result)).toBeCloseTo(9, 2);
});

test("the probe's derivatives by the knots agree with differences", () => {
  const curve = fitCurve(helix(12), { degree: 4, corners: 'none' }).curve;
  const probe = new CurveProbe(curveSpline(curve), false);
  probe.moveTo(0.5);
  probe.differentiate();
  for (let k = 1; k < 7; k++) {
    const knots = curve.knots.map((knot, i) => knot + (i === probe.span - 3 + k ? 1e-7 : 0));
    const moved = nurbsCurvePoint({ ...curve, knots }, 0.5).map((value, axis) => (value - probe.point[axis]) / 1e-7);
    expect(distance(moved, pointAt(probe.byKnot, k))).toBeLessThan(1e-4);
  }
});
