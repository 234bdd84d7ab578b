import fc from 'fast-check';
import { expect, test } from 'vitest';
import { WORLD } from '../../src/math/frame.js';
import { divide, TURN } from '../../src/math/interval.js';
import { angleBetween, distance, norm, unpackPoints } from '../../src/math/vector.js';
import { cleanSpline } from '../../src/normalize/clean/clean.js';
import { basisSize, domain } from '../../src/nurbs/basis.js';
import { nurbsCurveDerivatives, nurbsCurvePoint, nurbsSurfacePoint } from '../../src/nurbs/evaluate.js';
import { elevateDegree, possibleKinks } from '../../src/nurbs/exact-edits.js';
import { insertKnots } from '../../src/nurbs/insert-knots.js';
import { joinCurves } from '../../src/nurbs/join.js';
import { controlPointCount, periodicCurve } from '../../src/nurbs/nurbs.js';
import { removeKnots } from '../../src/nurbs/reduce.js';
import { exactCurve, exactSurface } from '../../src/shapes/to-nurbs.js';
import { anyCurve, anySurface, between } from '../arbitraries.js';
import { sampledDistance } from '../nurbs/sampled-distance.js';
import { degrees, denseCurve, denseSurface, largestTurn, tangentAt } from './clean-shapes.js';

const wave = (t) => [100 * t, 10 * Math.sin(9 * t * t), 5 * Math.cos(4 * t)];
const hill = (u, v) => [100 * u, 60 * v, 10 * Math.sin(3 * u) * Math.cos(2 * v + u)];

test('whatever the spline, the bound holds and is within the tolerance', () => {
  let lighter = 0;
  fc.assert(
    fc.property(fc.oneof(anyCurve, anySurface), between(0.01, 5), between(1, 90), (spline, tolerance, angle) => {
      const [low, high] = domain(spline.u ?? spline);
      const refined = insertKnots(spline, [low + 0.31 * (high - low), low + 0.77 * (high - low)]);
      const shaken = { ...refined, controlPoints: refined.controlPoints.map((x, i) => x + 1e-4 * Math.sin(i * i)) };
      const { result, bound } = cleanSpline(shaken, tolerance, { angle });
      expect(sampledDistance(shaken, result)).toBeLessThanOrEqual(bound);
      expect(bound).toBeLessThanOrEqual(tolerance);
      expect(controlPointCount(result)).toBeLessThanOrEqual(controlPointCount(shaken));
      if (result !== shaken) lighter++;
    }),
    { endOnFailure: true },
  );
  expect(lighter).toBeGreaterThan(40);
});

test.each([
  ['curve', denseCurve(wave)],
  ['surface', denseSurface(hill)],
])('a dense %s ends lighter than by knot removal, with a tight bound', (_, dense) => {
  const { result, bound } = cleanSpline(dense, 0.01);
  expect(controlPointCount(result)).toBeLessThan(0.7 * controlPointCount(removeKnots(dense, 0.01).result));
  expect(bound - sampledDistance(dense, result)).toBeGreaterThanOrEqual(0);
  expect(bound - sampledDistance(dense, result)).toBeLessThan(0.05 * 0.01);
});

test('knots move to where a spline has them in truth', () => {
  const truth = (t) => [100 * t, 900 * Math.max(0, t - 0.4321) ** 3, 0];
  const { result } = cleanSpline(denseCurve(truth, 40), 0.002);
  expect(basisSize(result)).toBe(5);
  expect(result.knots[4]).toBeCloseTo(0.4321, 3);
});

test('the degree falls where that saves points, and rises only if allowed', () => {
  const parabola = denseCurve((t) => [10 * t, 10 * t * t + 1e-4 * Math.sin(7 * t), 0], 20, 5);
  expect(cleanSpline(parabola, 0.01).result).toMatchObject({ degree: 2, controlPoints: { length: 9 } });
  expect(cleanSpline(parabola, 0.01, { keepDegree: true }).result.degree).toBe(5);
  const [kept, raised] = [0, 7].map((raiseDegree) => cleanSpline(denseCurve(wave), 0.001, { raiseDegree }).result);
  expect(kept.degree).toBe(3);
  expect(raised.degree).toBeGreaterThan(3);
  expect(basisSize(raised)).toBeLessThan(basisSize(kept));
});

test('ends stay to the bit, and a planar curve stays in its plane', () => {
  const tilted = denseCurve((t) => [wave(t)[0], wave(t)[1], 7 + 0.3 * wave(t)[0] - 0.2 * wave(t)[1]]);
  const [before, after] = [tilted, cleanSpline(tilted, 0.1).result].map((curve) => unpackPoints(curve.controlPoints));
  expect([after[0], after.at(-1)]).toEqual([before[0], before.at(-1)]);
  for (const [x, y, z] of after) expect(z).toBeCloseTo(7 + 0.3 * x - 0.2 * y, 10);
});

test('a closed curve stays as smooth at its seam', () => {
  const ring = divide([0, TURN], 120).map((a) => [(30 + 4 * Math.sin(3 * a + 1)) * Math.cos(a), 20 * Math.sin(a), 0]);
  const { result } = cleanSpline(periodicCurve(3, ring.slice(1)), 0.02);
  expect(basisSize(result)).toBeLessThan(40);
  const [start, end] = domain(result).map((t) => nurbsCurveDerivatives(result, t, 2));
  for (const order of [0, 1, 2]) expect(distance(start[order], end[order])).toBeLessThan(1e-9);
});

test('a sharp corner stays where it is, even one that the tolerance could round off', () => {
  const legs = [
    denseCurve((t) => [t - 1, 0.1 * (1 - t) ** 2, 0], 20),
    denseCurve((t) => [t, 0.05 * t + 0.1 * t * t, 0], 20),
  ];
  const { result } = cleanSpline(joinCurves(legs), 0.5, { angle: 2 });
  expect(basisSize(result)).toBeLessThan(9);
  expect(possibleKinks(result)).toEqual([1]);
  expect(norm(nurbsCurvePoint(result, 1))).toBeLessThan(1e-12);
  expect(degrees(angleBetween(tangentAt(result, 1 - 1e-9), tangentAt(result, 1)))).toBeGreaterThan(0.8);
});

test('a pole stays one point, and a seam one line', () => {
  const radius = (u, v) => v * (20 + 2 * Math.sin(TURN * u) * v);
  const cap = denseSurface(
    (u, v) => [radius(u, v) * Math.cos(TURN * u), radius(u, v) * Math.sin(TURN * u), 9 * v * v],
    30,
  );
  const { result } = cleanSpline(cap, 0.05);
  expect(controlPointCount(result)).toBeLessThan(controlPointCount(cap) / 5);
  for (const t of divide([0, 1], 9)) {
    expect(norm(nurbsSurfacePoint(result, t, 0))).toBe(0);
    expect(distance(nurbsSurfacePoint(result, 0, t), nurbsSurfacePoint(result, 1, t))).toBeLessThan(1e-12);
  }
});

test('circles stay exact, however coarse the tolerance and however they are written', () => {
  const circle = exactCurve({ curve: { kind: 'circle', frame: WORLD, radius: 2 }, range: [0, TURN] });
  const { result } = cleanSpline(insertKnots(elevateDegree(circle, 4), [0.3, 1, 5]), 1, { angle: 30 });
  expect([result.degree, basisSize(result)]).toEqual([2, basisSize(circle)]);
  for (const t of divide(domain(result), 50)) expect(norm(nurbsCurvePoint(result, t))).toBeCloseTo(2, 11);

  const profile = denseCurve((t) => [20 + 3 * Math.sin(5 * t), 0, 50 * t]);
  const vase = exactSurface(
    { kind: 'revolution', profile, origin: [0, 0, 0], axis: [0, 0, 1] },
    { u: [0, TURN], v: [0, 1] },
  );
  const light = cleanSpline(vase, 0.05).result;
  expect(basisSize(light.v)).toBeLessThan(12);
  const radii = divide(domain(light.u), 23).map((u) => Math.hypot(...nurbsSurfacePoint(light, u, 0.37).slice(0, 2)));
  expect(Math.max(...radii) - Math.min(...radii)).toBeLessThan(1e-11);
});

test('weights that do nothing are dropped', () => {
  const curve = denseCurve(wave, 30);
  const weights = new Float64Array(basisSize(curve)).map((_, i) => 2 + 1e-5 * Math.sin(i));
  expect(cleanSpline({ ...curve, weights }, 0.01).result.weights).toBeUndefined();
});

test.each([0.1, 1])('tangents and normals turn by no more than %s°', (angle) => {
  for (const dense of [denseCurve(wave), denseSurface(hill)]) {
    const turn = largestTurn(dense, cleanSpline(dense, 5, { angle }).result);
    expect(turn).toBeGreaterThan(angle / 10);
    expect(turn).toBeLessThanOrEqual(angle);
  }
});

test('a straight run before a bend does not start to ripple', () => {
  const hook = denseCurve((t) => [100 * t, 400 * Math.max(0, t - 0.8) ** 2 * (1 + Math.sin(9 * t) / 9), 0], 200);
  const turning = (curve) =>
    divide([0, 1], 2000).reduce(
      (sum, t, i, all) => sum + (i && angleBetween(tangentAt(curve, all[i - 1]), tangentAt(curve, t))),
      0,
    );
  const { result } = cleanSpline(hook, 0.2);
  expect(basisSize(result)).toBeLessThan(20);
  expect(degrees(turning(result) - turning(hook))).toBeLessThan(1);
});

test('a tolerance of zero removes only what is redundant', () => {
  const curve = denseCurve(wave, 12);
  expect(cleanSpline(curve, 0).result).toBe(curve);
  const { result, bound } = cleanSpline(insertKnots(elevateDegree(curve, 5), [0.1, 0.1, 0.63]), 0);
  expect([result.degree, result.knots]).toEqual([3, curve.knots]);
  expect(bound).toBeLessThan(1e-10);
});

test('a tolerance or an angle that makes no sense is refused', () => {
  expect(() => cleanSpline(denseCurve(wave), -1)).toThrow('the tolerance is -1');
  expect(() => cleanSpline(denseCurve(wave), 1, { angle: 91 })).toThrow('the angle is 91');
});
