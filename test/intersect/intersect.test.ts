import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { extendSurface } from '../../src/brep/faces/extend.js';
import { intersectAlong } from '../../src/intersect/along.js';
import { intersectCurveSurface, intersectCurves } from '../../src/intersect/curves.js';
import { meetingPoint } from '../../src/intersect/meeting-point.js';
import { intersectSurfaces } from '../../src/intersect/surfaces.js';
import { frame, WORLD } from '../../src/math/frame.js';
import { divide, TURN } from '../../src/math/interval.js';
import { integrate } from '../../src/math/quadrature.js';
import { sum } from '../../src/math/series.js';
import { distance, norm } from '../../src/math/vector.js';
import { clampedBasis } from '../../src/nurbs/basis.js';
import { nurbsCurve, nurbsSurface } from '../../src/nurbs/nurbs.js';
import { arcLength } from '../../src/shapes/arc-length.js';
import { lineSegment, pointAlong, wholeCurve } from '../../src/shapes/curve.js';
import { surfacePoint } from '../../src/shapes/evaluate-surface.js';
import { projectToSurface } from '../../src/shapes/project-surface.js';
import { surfaceDomain } from '../../src/shapes/surface.js';
import { exactSurface } from '../../src/shapes/to-nurbs.js';

const { PI, SQRT2, sqrt, sin, cos } = Math;
const TOLERANCE = 1e-6;
const [O, X, Y, Z] = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

const plane = (origin, normal) => ({ surface: { kind: 'plane', frame: frame(origin, normal) } });
const sphere = (centre, radius) => ({ surface: { kind: 'sphere', frame: frame(centre), radius } });
const torus = (majorRadius, minorRadius) => ({ surface: { kind: 'torus', frame: WORLD, majorRadius, minorRadius } });
const tube = (origin, axis, radius, v = [-10, 10]) => ({
  surface: { kind: 'cylinder', frame: frame(origin, axis), radius },
  region: { u: [0, TURN], v },
});
const CONE = {
  surface: { kind: 'cone', frame: WORLD, radius: 0, halfAngle: PI / 4 },
  region: { u: [0, TURN], v: [0, 9] },
};
const asSpline = ({ surface, region = surfaceDomain(surface) }) => ({ surface: exactSurface(surface, region) });
const circle = (centre, radius) => wholeCurve({ kind: 'circle', frame: frame(centre), radius });

const lengthOf = (curves) => sum(curves.map((curve) => arcLength(curve).total));
const integral = (f) =>
  sum(
    divide([0, TURN], 32)
      .slice(1)
      .map((to) => integrate(f, [to - TURN / 32, to], 8)),
  );
const perimeter = (a, b) => integral((t) => Math.hypot(a * sin(t), b * cos(t)));
const furthestFrom = ({ surface }, curves) =>
  Math.max(
    0,
    ...curves.flatMap((curve) =>
      divide([0, 1], 23).map((s) => projectToSurface(surface, pointAlong(curve, s)).distance),
    ),
  );

/** z = f(x, y) over [-1, 1]², for a quadratic a·x² + b·y² + c·x·y. */
function graph(a, b, c = 0) {
  const [linear, square] = [
    [-1, 0, 1],
    [1, -1, 1],
  ];
  const controlPoints = [0, 1, 2].flatMap((i) =>
    [0, 1, 2].map((j) => [linear[i], linear[j], a * square[i] + b * square[j] + c * linear[i] * linear[j]]),
  );
  return { surface: nurbsSurface({ u: clampedBasis(2, [0, 1]), v: clampedBasis(2, [0, 1]), controlPoints }) };
}

describe('curves', () => {
  test('two circles cross in two points, touch in one, or miss', () => {
    const found = (x) => intersectCurves(circle(O, 5), circle([x, 0, 0], 5), TOLERANCE).points;
    expect(found(6).map(({ point }) => point)).toEqual([4, -4].map((y) => [3, y, 0].map((c) => expect.closeTo(c, 10))));
    expect(found(6).map(({ tangent }) => tangent)).toEqual([false, false]);
    expect(found(10)).toMatchObject([{ tangent: true, point: [expect.closeTo(5, 6), expect.closeTo(0, 4), 0] }]);
    expect(found(10.001)).toEqual([]);
    expect(found(9.9999)).toHaveLength(2);
  });

  test('lines that share a stretch overlap, and skew ones miss', () => {
    const { points, overlaps } = intersectCurves(
      lineSegment(O, [10, 0, 0]),
      lineSegment([4, 0, 0], [7, 0, 0]),
      TOLERANCE,
    );
    expect([points, overlaps]).toEqual([[], [[expect.closeTo(0.4, 5), expect.closeTo(0.7, 5)]]]);
    expect(intersectCurves(lineSegment(O, X), lineSegment([0.5, -1, 1e-3], [0.5, 1, 1e-3]), TOLERANCE).points).toEqual(
      [],
    );
  });

  test("a cubic meets a plane at its polynomial's roots", () => {
    const gaps = fc.array(fc.double({ min: 0.01, max: 0.3, noNaN: true }), { minLength: 3, maxLength: 3 });
    fc.assert(
      fc.property(gaps, ([a, ab, bc]) => {
        const [b, c] = [a + ab, a + ab + bc];
        // The blossom of (t - a)(t - b)(t - c).
        const height = (ones) =>
          -a * b * c + ((a * b + b * c + a * c) * ones) / 3 - (a + b + c) * [0, 0, 1 / 3, 1][ones] + Number(ones === 3);
        const curve = nurbsCurve({
          ...clampedBasis(3, [0, 1]),
          controlPoints: [0, 1, 2, 3].map((i) => [i, 0, 100 * height(i)]),
        });
        const { points } = intersectCurveSurface(wholeCurve(curve), plane(O, Z), TOLERANCE);
        expect(points.map(({ t }) => t)).toEqual([a, b, c].map((t) => expect.closeTo(t, 8)));
      }),
      { numRuns: 40 },
    );
  });

  test.each([
    ['torus', torus(5, 1)],
    ['spline', asSpline(torus(5, 1))],
  ])('a long line pierces a %s four times', (_, target) => {
    const { points } = intersectCurveSurface(lineSegment([0, -500, 0.6], [0, 700, 0.6]), target, TOLERANCE);
    expect(points.map(({ point }) => point[1])).toEqual([-5.8, -4.2, 4.2, 5.8].map((y) => expect.closeTo(y, 8)));
  });
});

const PAIRS = [
  ['a slanted plane and a cylinder', plane(O, [1, 0, 1]), tube(O, Z, 2), ['ellipse'], perimeter(2, 2 * SQRT2)],
  ['a plane along a cylinder', plane([0, 1, 0], Y), tube(O, Z, 2), ['line', 'line'], 40],
  [
    'a plane and half of a cylinder',
    plane(O, [1, 0, 1]),
    tube(O, Z, 2, [-9, 0]),
    ['ellipse'],
    perimeter(2, 2 * SQRT2) / 2,
  ],
  ['a plane and a sphere', plane([1, 2, 2], [1, 2, 2]), sphere(O, 5), ['circle'], 4 * TURN],
  ['a plane through the poles', plane(O, [1, 2, 0]), sphere(O, 5), ['circle'], 5 * TURN],
  ['a plane through the seam', plane(O, Y), sphere(O, 5), ['circle'], 5 * TURN],
  ['a plane and a cone', plane([0, 0, 3], [-1, 0, 2]), CONE, ['ellipse'], perimeter(2 * sqrt(5), sqrt(12))],
  ['a plane through the axis of a cone', plane(O, [1, 3, 0]), CONE, ['line', 'line'], 18 * SQRT2],
  ['a plane across a torus', plane([0, 0, 0.6], Z), torus(5, 1), ['circle', 'circle'], 10 * TURN],
  ['a plane through the axis of a torus', plane(O, [1, 3, 0]), torus(5, 1), ['circle', 'circle'], 2 * TURN],
  ['two spheres', sphere(O, 5), sphere([2, 4, 4], 5), ['circle'], 4 * TURN],
  ['a sphere on the axis of a cylinder', sphere(O, 5), tube(O, [1, 1, 1], 3), ['circle', 'circle'], 6 * TURN],
  ['parallel cylinders', tube(O, Z, 5), tube([1, 6, 0], Z, 5, [0, 20]), ['line', 'line'], 20],
  [
    'equal cylinders that cross',
    tube(O, Z, 2),
    tube(O, [1, 1, 0], 2),
    ['ellipse', 'ellipse'],
    2 * perimeter(2, 2 * SQRT2),
  ],
];

describe('surfaces', () => {
  test.each(PAIRS)('%s meet exactly', (_, a, b, kinds, length) => {
    const { curves, sampledError } = intersectSurfaces(a, b, TOLERANCE);
    expect([curves.map(({ curve }) => curve.kind), sampledError]).toEqual([kinds, 0]);
    expect(lengthOf(curves)).toBeCloseTo(length, 5);
    expect(Math.max(furthestFrom(a, curves), furthestFrom(b, curves))).toBeLessThan(1e-9);
  });

  test.each(PAIRS)('%s meet in the same curves when one is a spline', (_, a, b, _kinds, length) => {
    const { curves, sampledError } = intersectSurfaces(a, asSpline(b), 1e-5);
    expect(lengthOf(curves)).toBeCloseTo(length, 2);
    expect(Math.max(sampledError, furthestFrom(a, curves), furthestFrom(b, curves))).toBeLessThan(1e-5);
  });

  const saddle = 2 * integral((t) => Math.hypot(1, (sin(t) * cos(t)) / sqrt(4 - sin(t) ** 2)));
  test.each([
    ['a pipe through a wider one', tube(O, Z, 2), tube(O, X, 1), saddle],
    ['the same as splines', asSpline(tube(O, Z, 2)), asSpline(tube(O, X, 1)), saddle],
    ["Viviani's window", sphere(O, 2), tube(X, Z, 1), 2 * integral((t) => sqrt(1 + cos(t) ** 2))],
    ["Villarceau's circles", plane(O, [0, 3, 4]), torus(5, 3), 10 * TURN],
    ['a loop far smaller than the grid', plane([0, 0, 1e-4], Z), graph(1, 4), perimeter(0.01, 0.005)],
    ['two close branches along a slanted valley', plane([0, 0, 1e-4], Z), graph(1, 1, -2), 2 * SQRT2 * 1.99],
    ['branches that cross at a saddle', plane(O, Z), graph(1, -4), 2 * sqrt(5)],
  ])('%s', (_, a, b, length) => {
    const { curves } = intersectSurfaces(a, b, 1e-5);
    expect(lengthOf(curves) / length).toBeCloseTo(1, 3);
    expect(Math.max(furthestFrom(a, curves), furthestFrom(b, curves))).toBeLessThan(1e-5);
  });

  test('a fitted branch is light', () => {
    const { curves } = intersectSurfaces(tube(O, Z, 20, [-99, 99]), tube(O, X, 10, [0, 99]), 1e-3);
    expect(sum(curves.map(({ curve }) => curve.controlPoints.length / 3))).toBeLessThan(50);
  });

  test('any plane cuts a spline sphere in its circle', () => {
    const ball = asSpline(sphere(O, 5));
    const part = fc.integer({ min: -4, max: 4 });
    fc.assert(
      fc.property(fc.tuple(part, part, part).filter(norm), fc.constantFrom(0, 1, 3, 4, 4.999), (normal, height) => {
        const { curves } = intersectSurfaces(
          plane(
            normal.map((c) => (c * height) / norm(normal)),
            normal,
          ),
          ball,
          1e-4,
        );
        expect(lengthOf(curves)).toBeCloseTo(TURN * sqrt(25 - height ** 2), 2);
      }),
      { numRuns: 60 },
    );
  });

  test('contact without crossing is reported as that', () => {
    const top = plane([0, 0, 5], Z);
    const tilted = { surface: { ...sphere(O, 5).surface, frame: frame(O, [1, 2, 3]) } };
    for (const ball of [tilted, asSpline(tilted)]) {
      const { curves, touches } = intersectSurfaces(top, ball, TOLERANCE);
      expect([curves, touches]).toEqual([[], [[0, 0, 5].map((c) => expect.closeTo(c, 3))]]);
    }
    expect(intersectSurfaces(top, tube(O, X, 5), TOLERANCE)).toMatchObject({ curves: [], tangentCurves: [{}] });
    const { curves, touches } = intersectSurfaces(top, asSpline(tube(O, [1, 2, 0], 5)), TOLERANCE);
    expect([curves, touches.length > 2]).toEqual([[], true]);
  });

  test('surfaces that share an area are coincident', () => {
    const [lower, upper, beyond] = [
      [0, 2],
      [1, 3],
      [5, 6],
    ].map((v) => tube(O, Z, 2, v));
    for (const other of [upper, asSpline(upper)])
      expect(intersectSurfaces(lower, other, TOLERANCE)).toMatchObject({ coincident: true, curves: [] });
    expect(intersectSurfaces(lower, beyond, TOLERANCE).coincident).toBe(false);
  });

  test('two endless surfaces are refused', () => {
    expect(() => intersectSurfaces(plane(O, X), plane(O, Y), TOLERANCE)).toThrow('endless');
  });
});

describe('near a guess', () => {
  test('three surfaces meet in a point, and tangent ones do not send it away', () => {
    const corner = meetingPoint(
      [plane([3, 0, 0], X), plane(O, Y), sphere(O, 5)].map(({ surface }) => surface),
      [3, 1, 3],
    );
    expect([distance(corner.point, [3, 0, 4]), corner.gap]).toEqual([expect.closeTo(0, 12), expect.closeTo(0, 12)]);
    const { point, gap } = meetingPoint([plane([0, 0, 5.01], Z).surface, sphere(O, 5).surface], [0.001, 0, 5]);
    expect([point[0], gap]).toEqual([expect.closeTo(0.001, 9), expect.closeTo(0.01, 6)]);
  });

  test('the branch beside a guide runs its way between the ends', () => {
    const guide = { curve: { kind: 'circle', frame: frame([0, 0, 0.1], [0, 0, -1]), radius: 2 }, range: [0, 5] };
    const ends = [0, 1].map((s) => pointAlong(guide, s).with(2, 0));
    for (const [pipe, kind] of [
      [tube(O, Z, 2), 'circle'],
      [asSpline(tube(O, Z, 2)), 'nurbs'],
    ]) {
      const { result } = intersectAlong(plane(O, Z).surface, pipe.surface, guide, ends, TOLERANCE);
      expect([result.curve.kind, lengthOf([result])]).toEqual([kind, expect.closeTo(10, 4)]);
      for (const s of [0, 1]) expect(distance(pointAlong(result, s), ends[s])).toBeLessThan(1e-9);
    }
    const ruling = lineSegment([2, 0, 0], [2, 0, 1]);
    expect(
      intersectAlong(
        plane([2, 0, 0], X).surface,
        tube(O, Z, 2).surface,
        ruling,
        [
          [2, 0, 0],
          [2, 0, 1],
        ],
        TOLERANCE,
      ),
    ).toBeUndefined();
  });
});

test('an extended spline keeps its points, goes on along its conic, and leaves its poles alone', () => {
  const ball = sphere(O, 5);
  const { surface } = asSpline({ ...ball, region: { u: [0, 2], v: [0, PI / 2] } });
  const longer = extendSurface(surface, 0.5);
  const { u, v } = surfaceDomain(longer);
  expect([u[0] < 0, u[1] > 2, v[0] < 0, v[1]]).toEqual([true, true, true, PI / 2]);
  expect(distance(surfacePoint(longer, 0.3, 0.4), surfacePoint(surface, 0.3, 0.4))).toBeLessThan(1e-12);
  expect(norm(surfacePoint(longer, u[1], v[0]))).toBeCloseTo(5, 10);
  expect(surfacePoint(longer, 1, v[0])[2]).toBeCloseTo(-0.5, 1);
});
