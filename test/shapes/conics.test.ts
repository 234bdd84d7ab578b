import fc from 'fast-check';
import { expect, test } from 'vitest';
import { frame, WORLD } from '../../src/math/frame.js';
import { along, divide, TURN, width } from '../../src/math/interval.js';
import { distance, norm, unpackPoints } from '../../src/math/vector.js';
import { insertKnots } from '../../src/nurbs/insert-knots.js';
import { joinCurves } from '../../src/nurbs/join.js';
import { conicToNurbs } from '../../src/shapes/conic-arcs.js';
import { arcInForm } from '../../src/shapes/conics/circle-forms.js';
import { conicOfEquation, equationOfConic } from '../../src/shapes/conics/equation.js';
import { conicOfArc, conicOfSpline } from '../../src/shapes/conics/rational-arc.js';
import { arcThrough, conicOfFocus, conicThrough, tangentArc } from '../../src/shapes/conics/through.js';
import { curveDerivatives, curvePoint } from '../../src/shapes/curve.js';
import { anyPoint, between } from '../arbitraries.js';

const unitCircle = { kind: 'circle', frame: WORLD, radius: 1 };
const conicIn = (frames) =>
  fc
    .tuple(fc.constantFrom('circle', 'ellipse', 'parabola', 'hyperbola'), frames, between(3, 5), between(1, 2))
    .map(([kind, frame, a, b]) => ({ kind, frame, radius: a, xRadius: a, yRadius: b, focalLength: b }));
const anyConic = conicIn(fc.tuple(anyPoint, anyPoint).map(([origin, [x, y]]) => frame(origin, [x, y, 3])));
const flatConic = conicIn(anyPoint.map(([x, y, a]) => frame([x, y, 0], [0, 0, 1], [Math.cos(a), Math.sin(a), 0])));
const anyRange = fc.tuple(between(-3, -0.2), between(0.2, 2.5));

const SIZES = { circle: ['radius'], parabola: ['focalLength'] };
const sizesOf = (conic) => (SIZES[conic.kind] ?? ['xRadius', 'yRadius']).map((key) => conic[key]).sort();

function expectSameConic(found, conic) {
  expect(found.kind).toBe(conic.kind);
  expect(distance(found.frame.origin, conic.frame.origin)).toBeLessThan(1e-6);
  expect(sizesOf(found)).toEqual(sizesOf(conic).map((size) => expect.closeTo(size, 6)));
}

function expectSameArc(found, conic, range) {
  expectSameConic(found.curve, conic);
  for (const fraction of [0, 0.3, 1]) {
    const point = curvePoint(found.curve, along(found.range, fraction));
    expect(distance(point, curvePoint(conic, along(range, fraction)))).toBeLessThan(1e-6);
  }
}

test('two ends, their tangents and a point give the conic back', () => {
  fc.assert(
    fc.property(anyConic, anyRange, between(0.2, 0.8), (conic, range, fraction) => {
      const [start, end] = range
        .map((t) => curveDerivatives(conic, t, 1))
        .map(([point, tangent]) => ({ point, tangent }));
      expectSameArc(conicThrough(start, curvePoint(conic, along(range, fraction)), end), conic, range);
    }),
  );
});

test('a spline gives its conic back, whatever its knots', () => {
  fc.assert(
    fc.property(anyConic, anyRange, (conic, range) => {
      const spline = insertKnots(conicToNurbs(conic, range), [along(range, 0.123)]);
      expectSameArc(conicOfSpline(spline, 1e-8), conic, range);
    }),
  );
});

test('arcs of two circles are no conic, though their weights agree', () => {
  const wider = { kind: 'circle', frame: frame([0, -1, 0]), radius: 2 };
  const spline = joinCurves([conicToNurbs(unitCircle, [0, TURN / 4]), conicToNurbs(wider, [TURN / 4, TURN / 2])]);
  expect(conicOfSpline(spline, 1e-6)).toBeUndefined();
});

test('a control point at infinity gives half a circle, and a negative weight more', () => {
  const half = conicOfArc({ start: [1, 0, 0], middle: [0, 1, 0], weight: 0, end: [-1, 0, 0] });
  expectSameArc(half, unitCircle, [0, Math.PI]);
  const w = -Math.SQRT1_2;
  expectSameArc(conicOfArc({ start: [0, 1, 0], middle: [w, w, 0], weight: w, end: [1, 0, 0] }), unitCircle, [
    TURN / 4,
    TURN,
  ]);
});

test('three points give their circle, or their line', () => {
  expectSameArc(arcThrough([1, 0, 0], [0, 1, 0], [0, -1, 0]), unitCircle, [0, 0.75 * TURN]);
  expect(arcThrough([0, 0, 0], [1, 1, 1], [3, 3, 3]).curve.kind).toBe('line');
  expect(() => arcThrough([0, 0, 0], [3, 3, 3], [1, 1, 1])).toThrow(/no arc/);
  expect(width(tangentArc([0, 0, 0], [1, 0, 0], [0, 2, 0]).range)).toBeCloseTo(Math.PI, 12);
});

test.each([0.4, 1, 2.5])('distances to focus and directrix are as %f to 1', (eccentricity) => {
  const conic = conicOfFocus([3, 1, 0], { point: [1, 7, 0], direction: [0, 2, 0] }, eccentricity);
  for (const point of divide([-2, 2], 7).map((t) => curvePoint(conic, t))) {
    expect(distance(point, [3, 1, 0]) / (point[0] - 1)).toBeCloseTo(eccentricity, 12);
  }
});

test('a conic satisfies its equation, which gives it back', () => {
  fc.assert(
    fc.property(flatConic, between(-2, 2), (conic, t) => {
      const e = equationOfConic(conic);
      const found = conicOfEquation(e);
      expectSameConic(found, conic);
      for (const [x, y] of [curvePoint(conic, t), curvePoint(found, t)]) {
        expect(e.xx * x * x + e.xy * x * y + e.yy * y * y + e.x * x + e.y * y + e.constant).toBeCloseTo(0, 8);
      }
    }),
  );
});

test.each([
  ['crossing-lines', { xy: 1, x: -2, y: -1, constant: 2 }],
  ['parallel-lines', { xx: 1, xy: 2, yy: 1, constant: -1 }],
  ['line', { xx: 1, xy: 2, yy: 1, x: 2, y: 2, constant: 1 }],
  ['line', { x: 1 }],
  ['point', { xx: 1, yy: 2, x: -2, constant: 1 }],
  ['empty', { xx: 1, yy: 2, constant: 1 }],
  ['empty', { xx: 1, constant: 1 }],
])('an equation of %s is told apart', (kind, terms) => {
  expect(conicOfEquation({ xx: 0, xy: 0, yy: 0, x: 0, y: 0, constant: 0, ...terms })).toEqual({ kind });
});

test.each([
  ['seven-point circle', TURN, { degree: 2, pieces: 3 }, [1, 1 / 2, 1, 1 / 2, 1, 1 / 2, 1]],
  ['cubic semicircle of Ex7.7', Math.PI, { degree: 3, pieces: 1 }, [1, 1 / 3, 1 / 3, 1]],
  ['quintic circle of Ex7.10', TURN, { degree: 5, pieces: 1 }, [1, 0.2, 0.2, 0.2, 0.2, 1]],
])('the %s has the weights in the book', (_, angle, form, weights) => {
  const arc = arcInForm(unitCircle, [0, angle], form);
  expect([...arc.weights]).toEqual(weights.map((weight) => expect.closeTo(weight, 12)));
  expect(distance(unpackPoints(arc.controlPoints).at(-1), curvePoint(unitCircle, angle))).toBeLessThan(1e-12);
  for (const t of divide([0, angle], 11)) expect(norm(curvePoint(arc, t))).toBeCloseTo(1, 12);
});

test('no quartic circle has positive weights', () => {
  expect(() => arcInForm(unitCircle, [0, TURN], { degree: 4, pieces: 1 })).toThrow(/cannot span/);
});
