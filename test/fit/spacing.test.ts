import { expect, test } from 'vitest';
import { cornuAngle, cornuCurve, cornuPoints } from '../../src/fit/curve/cornu.js';
import { interpolateCurve } from '../../src/fit/curve/interpolate-curve.js';
import { spacePoints, thinPoints } from '../../src/fit/parameters/spacing.js';
import { WORLD } from '../../src/math/frame.js';
import { divide } from '../../src/math/interval.js';
import { cross, distance, norm, normalize, subtract } from '../../src/math/vector.js';
import { curveDerivatives, lineSegment, wholeCurve } from '../../src/shapes/curve.js';
import { spiralOf } from './lockyer-tables.js';
import { furthestFrom } from './samples.js';

// The spirals of Lockyer's Tables 5.1 and 5.2.
const convex = { length: 1.393465, shape: -0.952602, startCurvature: 0.000002, endCurvature: 20.587628 };
const inflecting = { length: 24, shape: -0.58, startCurvature: 0.16, endCurvature: -0.65 };
const segmentOf = (spiral) => wholeCurve(cornuCurve(spiral, 1e-8).result);

test("the clothoid ends at Fresnel's integrals, and Table 5.4's winding angles are met", () => {
  const end = cornuPoints({ length: 1, startCurvature: 0, endCurvature: Math.PI })(1);
  expect(distance(end, [0.7798934003768228, 0.4382591473903548, 0])).toBeLessThan(1e-14);
  for (const [endCurvature, degrees] of [
    [0.1, 80.6],
    [0.7, 146.8],
    [2, 290.4],
  ]) {
    const spiral = spiralOf(endCurvature);
    const angle = cornuAngle(spiral, spiral.length);
    expect((angle * 180) / Math.PI).toBeCloseTo(degrees, 0);
  }
});

test('every method spaces a half circle and a line evenly, and the half circle gets six points', () => {
  const arc = { curve: { kind: 'circle', frame: WORLD, radius: 2 }, range: [0, Math.PI] };
  for (const method of ['distance', 'angle', 'weighted', 'area', 'projected', 'projected-inflecting']) {
    expect(spacePoints(arc, { method })).toEqual(divide([0, Math.PI], 5).map((angle) => expect.closeTo(angle, 5)));
    expect(spacePoints(lineSegment([0, 0, 0], [1, 0, 0]), { method })[1]).toBeCloseTo(0.5, 9);
  }
});

test("the polygon of most area in an ellipse has even parameters, as Smith's theorem says", () => {
  const arc = { curve: { kind: 'ellipse', frame: WORLD, xRadius: 4, yRadius: 1 }, range: [0.3, 4] };
  expect(spacePoints(arc, { method: 'area', count: 8 })).toEqual(divide([0.3, 4], 7).map((t) => expect.closeTo(t, 4)));
  expect(() => spacePoints(segmentOf(inflecting), { method: 'area' })).toThrow('turns the same way');
});

test('projected distances come out equal, across an inflection too', () => {
  const segment = segmentOf(inflecting);
  const samples = spacePoints(segment, { method: 'projected', count: 10 }).map((t) =>
    curveDerivatives(segment.curve, t, 1),
  );
  const sums = samples.slice(1).map(([point, tangent], i) => {
    const way = subtract(point, samples[i][0]);
    return norm(cross(way, normalize(tangent))) + norm(cross(way, normalize(samples[i][1])));
  });
  for (const each of sums) expect(each / sums[0]).toBeCloseTo(1, 3);
});

test("the methods rank as in Lockyer's case studies", () => {
  const errorsOn = (spiral, count, methods) => {
    const segment = segmentOf(spiral);
    const truth = divide([0, spiral.length], 300).map(cornuPoints(spiral));
    return methods.map((method) => {
      const samples = spacePoints(segment, { method, count }).map((t) => curveDerivatives(segment.curve, t, 1));
      const [points, tangents] = [0, 1].map((order) => samples.map((sample) => sample[order]));
      return furthestFrom(
        interpolateCurve(points, { tangents, tangentsAt: 'ends', parameters: 'orthogonal-1', speeds: 'orthogonal' }),
        truth,
      );
    });
  };
  const [distanced, angled, weighted, projected] = errorsOn(convex, 8, ['distance', 'angle', 'weighted', 'projected']);
  expect(weighted).toBeLessThan(Math.min(distanced, angled));
  expect(projected).toBeLessThan(weighted);
  const errors = errorsOn(inflecting, 10, ['weighted', 'projected', 'projected-inflecting']);
  expect(errors).toEqual(errors.toSorted((a, b) => b - a));
});

test('thinning keeps the ends, and follows a damped wave better than even spacing', () => {
  // Equation 5.10.
  const wave = (a) => Math.cos(a) - (19 / Math.sqrt(3)) * Math.sin(a);
  const points = divide([0, 12], 120).map((x) => [x, 1 - Math.exp(-x / 2) * wave((Math.sqrt(3) * x) / 2), 0]);
  const [even, projected] = ['distance', undefined].map((method) => {
    const kept = thinPoints(points, { count: 15, method });
    expect([new Set(kept).size, kept[0], kept[14]]).toEqual([15, 0, 120]);
    return furthestFrom(interpolateCurve(kept.map((i) => points[i])), points);
  });
  expect(projected).toBeLessThan(even);
});

test('a bend that runs out gets a point more, which gives the ten of the second case study', () => {
  expect([convex, inflecting].map((spiral) => spacePoints(segmentOf(spiral)).length)).toEqual([7, 10]);
});
