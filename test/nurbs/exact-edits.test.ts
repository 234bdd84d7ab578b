import fc from 'fast-check';
import { expect, test } from 'vitest';
import { along, divide } from '../../src/math/interval.js';
import { distance, pointAt } from '../../src/math/vector.js';
import { breakpoints, distinctKnots, domain, isClamped } from '../../src/nurbs/basis.js';
import { nurbsCurvePoint, nurbsSurfacePoint } from '../../src/nurbs/evaluate.js';
import * as edits from '../../src/nurbs/exact-edits.js';
import { insertKnots } from '../../src/nurbs/insert-knots.js';
import { joinCurves } from '../../src/nurbs/join.js';
import { controlPointCount, nurbsCurve, periodicCurve } from '../../src/nurbs/nurbs.js';
import { anyCurve, anyPoint, anySurface, between } from '../arbitraries.js';

const inner = between(0.01, 0.99);
const direction = fc.constantFrom('u', 'v');

function expectSameCurve(edited, original, parameter = (t) => t) {
  const gaps = divide(domain(edited), 37).map((t) =>
    distance(nurbsCurvePoint(edited, t), nurbsCurvePoint(original, parameter(t))),
  );
  expect(Math.max(...gaps)).toBeLessThan(1e-10);
}

function expectSameSurface(edited, original, parameters = (u, v) => [u, v]) {
  const gaps = divide(domain(edited.u), 9).flatMap((u) =>
    divide(domain(edited.v), 9).map((v) =>
      distance(nurbsSurfacePoint(edited, u, v), nurbsSurfacePoint(original, ...parameters(u, v))),
    ),
  );
  expect(Math.max(...gaps)).toBeLessThan(1e-10);
}

test('inserting knots moves no point', () => {
  const fractions = fc.uniqueArray(inner, { minLength: 1, maxLength: 5 });
  fc.assert(
    fc.property(anyCurve, fractions, (curve, at) => {
      const refined = insertKnots(
        curve,
        at.map((fraction) => along(domain(curve), fraction)),
      );
      expect(controlPointCount(refined)).toBe(controlPointCount(curve) + at.length);
      expectSameCurve(refined, curve);
    }),
  );
  fc.assert(
    fc.property(anySurface, direction, fractions, (surface, way, at) => {
      expectSameSurface(
        insertKnots(
          surface,
          at.map((fraction) => along(domain(surface[way]), fraction)),
          way,
        ),
        surface,
      );
    }),
  );
});

test('every knot of the domain, its ends too, can be raised to full multiplicity, in any order', () => {
  fc.assert(
    fc.property(anyCurve, (curve) => {
      const [low, high] = domain(curve);
      const missing = distinctKnots(curve)
        .filter(({ value }) => low <= value && value <= high)
        .flatMap(({ value, multiplicity }) => Array(curve.degree + 1 - multiplicity).fill(value));
      const refined = nurbsCurve(insertKnots(curve, missing.reverse()));
      expect(refined.knots).toEqual(Float64Array.from([...curve.knots, ...missing]).sort());
      expectSameCurve(refined, curve);
      expect(() => insertKnots(refined, [high])).toThrow(`would count more than ${curve.degree + 1} times`);
    }),
  );
});

test('insertion keeps distant control points, and a coordinate that all share, to the last bit', () => {
  const points = divide([0, 1], 9).map((t) => [Math.exp(t), Math.sin(7 * t), 0.1]);
  const curve = periodicCurve(3, points, undefined, divide([0.7, 1.3], 9));
  const refined = insertKnots(curve, [5.3]);
  expect(refined.controlPoints.slice(0, 18)).toEqual(curve.controlPoints.slice(0, 18));
  expect(refined.controlPoints.slice(27)).toEqual(curve.controlPoints.slice(24));
  expect(new Set(refined.controlPoints.filter((_, i) => i % 3 === 2))).toEqual(new Set([0.1]));
  for (const outside of [-1, 11, NaN]) expect(() => insertKnots(curve, [1, outside])).toThrow('outside');
});

test('elevating the degree moves no point', () => {
  const by = fc.integer({ min: 1, max: 4 });
  fc.assert(
    fc.property(anyCurve, by, (curve, steps) => {
      const elevated = edits.elevateDegree(curve, curve.degree + steps);
      expect(controlPointCount(elevated)).toBe(controlPointCount(curve) + steps * (breakpoints(curve).length - 1));
      expectSameCurve(elevated, curve);
    }),
  );
  fc.assert(
    fc.property(anySurface, direction, by, (surface, way, steps) => {
      expectSameSurface(edits.elevateDegree(surface, surface[way].degree + steps, way), surface);
    }),
  );
});

test('splitting moves no point, and joining undoes it', () => {
  fc.assert(
    fc.property(anyCurve, inner, (curve, fraction) => {
      const parts = edits.split(curve, along(domain(curve), fraction));
      for (const part of [...parts, joinCurves(parts)]) expectSameCurve(part, curve);
    }),
  );
  fc.assert(
    fc.property(anySurface, direction, inner, (surface, way, fraction) => {
      for (const part of edits.split(surface, along(domain(surface[way]), fraction), way))
        expectSameSurface(part, surface);
    }),
  );
});

test('each span becomes one Bézier piece', () => {
  fc.assert(
    fc.property(anyCurve, (curve) => {
      const pieces = edits.bezierPieces(curve);
      expect(pieces.map(controlPointCount)).toEqual(
        breakpoints(curve)
          .slice(1)
          .map(() => curve.degree + 1),
      );
      for (const piece of pieces) expectSameCurve(piece, curve);
    }),
  );
});

test('clamping moves no point', () => {
  fc.assert(
    fc.property(anySurface, (surface) => {
      const clamped = edits.clampKnots(surface);
      expect([isClamped(clamped.u), isClamped(clamped.v)]).toEqual([true, true]);
      expectSameSurface(clamped, surface);
    }),
  );
});

test('unclamping a clamped periodic curve gives its control points back', () => {
  fc.assert(
    fc.property(fc.array(anyPoint, { minLength: 4, maxLength: 9 }), (points) => {
      const periodic = periodicCurve(
        3,
        points,
        Array.from({ length: points.length + 1 }, (_, i) => i + i * i * 0.1),
      );
      const back = edits.unclampKnots(edits.clampKnots(periodic));
      for (let i = 0; i < points.length + 3; i++) {
        expect(distance(pointAt(back.controlPoints, i), points[i % points.length])).toBeLessThan(1e-10);
      }
    }),
  );
});

test('reversing and swapping only rename the parameters', () => {
  const mirror = (basis, t) => domain(basis)[0] + domain(basis)[1] - t;
  fc.assert(fc.property(anyCurve, (curve) => expectSameCurve(edits.reverse(curve), curve, (t) => mirror(curve, t))));
  fc.assert(
    fc.property(anySurface, (surface) => {
      expectSameSurface(edits.reverse(surface, 'u'), surface, (u, v) => [mirror(surface.u, u), v]);
      expectSameSurface(edits.reverse(surface, 'v'), surface, (u, v) => [u, mirror(surface.v, v)]);
      expectSameSurface(edits.swapDirections(surface), surface, (u, v) => [v, u]);
    }),
  );
});

test.each([
  [{ knots: [0, 0, 1] }, '3 knots where 4 are needed'],
  [{ knots: [0, 0, 2, 1] }, 'knots fall from 2 to 1'],
  [{ knots: [1, 1, 1, 1] }, 'no parameter range'],
  [{ weights: [1, 0] }, 'weight 2 is 0'],
  [{ weights: [1, 1e-300] }, 'weight 2 is 1e-300, but weights must lie between 1e-50 and 1e+50'],
  [{ controlPoints: Float64Array.of(0, 0, 0, 1, 1e300, 0) }, 'control point 2 has the coordinate 1e+300'],
  [{ controlPoints: Float64Array.of(0, 0, 0, 1, Number.NaN, 0) }, 'control point 2 has the coordinate NaN'],
])('a curve with %o is refused', (fault, message) => {
  const sound = { degree: 1, knots: [0, 0, 1, 1], controlPoints: Float64Array.of(0, 0, 0, 1, 0, 0) };
  expect(() => nurbsCurve({ ...sound, ...fault })).toThrow(message);
});
