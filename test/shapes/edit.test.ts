import fc from 'fast-check';
import { expect, test } from 'vitest';
import { WORLD } from '../../src/math/frame.js';
import { along, divide } from '../../src/math/interval.js';
import { add, addScaled, distance, lerp, pointAt, scale } from '../../src/math/vector.js';
import { clampedBasis, domain } from '../../src/nurbs/basis.js';
import { distanceBound } from '../../src/nurbs/bound.js';
import { insertKnots } from '../../src/nurbs/insert-knots.js';
import { nurbsCurve } from '../../src/nurbs/nurbs.js';
import { conicToNurbs } from '../../src/shapes/conic-arcs.js';
import { tangentArc } from '../../src/shapes/conics/through.js';
import { curveDerivatives, curvePoint, lineSegment } from '../../src/shapes/curve.js';
import { bend } from '../../src/shapes/edit/bend.js';
import { constrain } from '../../src/shapes/edit/constrain.js';
import { flatten } from '../../src/shapes/edit/flatten.js';
import { invertTangent } from '../../src/shapes/edit/invert-tangent.js';
import { movePoint, pullByWeights } from '../../src/shapes/edit/move-point.js';
import * as power from '../../src/shapes/edit/power-basis.js';
import { mapProjectively, parallelProjection, perspectiveProjection } from '../../src/shapes/edit/projective.js';
import { reparameterize, withUnitEndWeights } from '../../src/shapes/edit/reparameterize.js';
import { warp } from '../../src/shapes/edit/warp.js';
import { surfaceDerivatives, surfaceNormal, surfacePoint } from '../../src/shapes/evaluate-surface.js';
import { projectToCurve } from '../../src/shapes/project-curve.js';
import { exactCurve, exactSurface } from '../../src/shapes/to-nurbs.js';
import { anyCurve, anyPoint, anySurface, fraction } from '../arbitraries.js';

const expectAt = (found, wanted, within = 1e-8) => expect(distance(found, wanted)).toBeLessThan(within);
const placeOn = (surface, s, t) => [along(domain(surface.u), s), along(domain(surface.v), t)];
const quarter = conicToNurbs({ kind: 'circle', frame: WORLD, radius: 1 }, [0, Math.PI / 2]);
const ball = exactSurface({ kind: 'sphere', frame: WORLD, radius: 1 }, { u: [0, 1], v: [0, 1] });

test('a tangent vector inverts to the step that makes it', () => {
  const [[, alongV], [alongU]] = surfaceDerivatives(ball, 0.3, 0.6, 1);
  const vector = add(addScaled(scale(alongU, 2), alongV, -3), surfaceNormal(ball, 0.3, 0.6));
  expect(invertTangent(ball, 0.3, 0.6, vector)).toEqual([expect.closeTo(2, 12), expect.closeTo(-3, 12)]);
});

test('a projected curve holds the projected points', () => {
  const plane = { point: [0, 0, 2], normal: [0, 0, 3] };
  fc.assert(
    fc.property(anyCurve, fraction, (curve, s) => {
      const t = along(domain(curve), s);
      const point = curvePoint(curve, t);
      const seen = mapProjectively(curve, perspectiveProjection(plane, [1, 2, 30]));
      expectAt(curvePoint(seen, t), lerp([1, 2, 30], point, 28 / (30 - point[2])));
      const flatProfile = mapProjectively(curve, parallelProjection(plane, [1, 0, 1]));
      expectAt(curvePoint(flatProfile, t), addScaled(point, [1, 0, 1], 2 - point[2]));
    }),
  );
  expect(() => mapProjectively(ball, perspectiveProjection(plane, [0, 0, 0.5]))).toThrow(/infinity/);
});

test.each([
  ['polynomial', clampedBasis(2, [2, 2.4, 3]), [0, 0.1, 0.7, 1], undefined],
  ['linear rational', clampedBasis(1, [2, 3]), [0, 1], [1, 3]],
  ['rational', clampedBasis(2, [2, 3]), [0.1, 0.3, 0.9], [1, 2, 0.7]],
])('a %s map changes the parameters as it says', (_, basis, fractions, weights) => {
  const mapOnto = (range) => ({ ...basis, values: fractions.map((s) => along(range, s)), weights });
  const apply = (map, s) => curvePoint(nurbsCurve({ ...map, controlPoints: map.values.map((x) => [x, 0, 0]) }), s)[0];
  fc.assert(
    fc.property(anyCurve, anySurface, fraction, (curve, surface, s) => {
      const [map, across] = [mapOnto(domain(curve)), mapOnto(domain(surface.v))];
      const changed = reparameterize(curve, map);
      expect(changed.degree).toBe(curve.degree * basis.degree);
      expectAt(curvePoint(changed, 2 + s), curvePoint(curve, apply(map, 2 + s)));
      const [u] = placeOn(surface, s, 0);
      expectAt(
        surfacePoint(reparameterize(surface, across, 'v'), u, 2 + s),
        surfacePoint(surface, u, apply(across, 2 + s)),
      );
    }),
    { numRuns: 25 },
  );
});

test('end weights become 1 and the curve stays', () => {
  fc.assert(
    fc.property(anyCurve, fraction, (curve, s) => {
      const even = withUnitEndWeights(curve);
      expect((even.weights?.[0] ?? 1) + (even.weights?.at(-1) ?? 1)).toBeCloseTo(2, 10);
      expect(projectToCurve(curve, curvePoint(even, along(domain(curve), s))).distance).toBeLessThan(1e-7);
    }),
    { numRuns: 25 },
  );
});

test('the power basis holds the Taylor coefficients, and converts back', () => {
  const cubic = {
    breaks: [1, 3],
    pieces: [
      [
        [0, 0, 5],
        [1, 0, 0],
        [0, 0, 0],
        [0, 1, 0],
      ],
    ],
  };
  expectAt(curvePoint(power.curveFromPowerBasis(cubic), 2.5), [1.5, 1.5 ** 3, 5]);
  fc.assert(
    fc.property(anyCurve, anySurface, (curve, surface) => {
      expect(distanceBound(power.curveFromPowerBasis(power.curveToPowerBasis(curve)), curve)).toBeLessThan(1e-8);
      const powers = power.surfaceToPowerBasis(surface);
      expect(distanceBound(power.surfaceFromPowerBasis(powers), surface)).toBeLessThan(1e-8);
      const twist = surfaceDerivatives(surface, ...placeOn(surface, 0, 0), 2)[1][1];
      if (!surface.weights) expectAt(powers.patches[0][0][1][1], twist);
    }),
    { numRuns: 25 },
  );
});

test('a point moves to its target by one control point', () => {
  fc.assert(
    fc.property(anySurface, fraction, fraction, anyPoint, (surface, s, t, target) => {
      const moved = movePoint(surface, placeOn(surface, s, t), target);
      expectAt(surfacePoint(moved, ...placeOn(surface, s, t)), target);
      expect(moved.controlPoints.filter((x, i) => x !== surface.controlPoints[i]).length).toBeLessThanOrEqual(3);
    }),
  );
});

test('a weight pulls a point straight towards its control point, or pushes it away', () => {
  for (const length of [0.05, -0.05]) {
    const [from, to] = [curvePoint(quarter, 0.6), pointAt(quarter.controlPoints, 1)];
    expectAt(curvePoint(pullByWeights(quarter, 0.6, [1], length), 0.6), lerp(from, to, length / distance(from, to)));
    const pulled = pullByWeights(ball, [0.4, 0.5], [4, 5], length / 10);
    expect(distance(surfacePoint(pulled, 0.4, 0.5), surfacePoint(ball, 0.4, 0.5))).toBeCloseTo(0.005, 12);
  }
  expect(() => pullByWeights(quarter, 0.6, [1], 5)).toThrow(/no positive weights/);
});

test('constraints on points and derivatives are met, and too many are refused', () => {
  const asked = [
    { at: 0.7, value: [1, 1, 1] },
    { at: 0.7, derivative: 1, value: [0, 2, 0] },
    { at: 0 },
    { at: 0, derivative: 2 },
  ];
  const curve = constrain(insertKnots(quarter, [0.2, 0.5, 1]), asked);
  expectAt(curvePoint(curve, 0.7), [1, 1, 1]);
  expectAt(curveDerivatives(curve, 0.7, 1)[1], [0, 2, 0]);
  expectAt(curveDerivatives(curve, 0, 2)[2], curveDerivatives(quarter, 0, 2)[2]);
  expect(() => constrain(quarter, asked)).toThrow(/ask for more/);

  const twist = { at: [0.5, 0.3], derivative: [1, 1], value: [1, 2, 3] };
  const surface = constrain(ball, [twist, { at: twist.at }], { movable: (index) => index >= 3 });
  expectAt(surfaceDerivatives(surface, 0.5, 0.3, 2)[1][1], [1, 2, 3]);
  expectAt(surfacePoint(surface, 0.5, 0.3), surfacePoint(ball, 0.5, 0.3));
  expectAt(surfacePoint(surface, 0, 0.4), surfacePoint(ball, 0, 0.4));
});

test('a warp raises its extent by nearly the distance, and nothing else', () => {
  const direction = (u, v) => surfaceNormal(ball, u, v);
  const warped = warp(ball, {
    extent: [
      [0.2, 0.6],
      [0.3, 0.9],
    ],
    distance: 0.1,
    direction,
  });
  expectAt(surfacePoint(warped, 0.4, 0.6), scale(surfacePoint(ball, 0.4, 0.6), 1.098), 0.002);
  for (const v of divide([0, 1], 9)) {
    for (const u of [0.1, 0.2, 0.6]) expectAt(surfacePoint(warped, u, v), surfacePoint(ball, u, v));
  }
});

test('flattening makes a straight stretch, and leaves the rest', () => {
  const flat = flatten(quarter, { extent: [[0.4, 1.2]], onto: { point: [0.6, 0.6, 0], normal: [1, 1, 0] } });
  for (const [x, y] of divide([0.5, 1.1], 9).map((t) => curvePoint(flat, t))) expect(x + y).toBeCloseTo(1.2, 12);
  for (const t of [0.1, 0.4, 1.2, 1.5]) expectAt(curvePoint(flat, t), curvePoint(quarter, t));
});

test('bending wraps a line onto an arc and carries the rest along', () => {
  const guide = tangentArc([0, 0, 0], [1, 0, 0], [2, 2, 0]);
  const { result, sampledError } = bend(exactCurve(lineSegment([-1, 0.5, 0], [5, 0.5, 0])), guide, 1e-4);
  expect(sampledError).toBeLessThan(1e-4);
  expectAt(curvePoint(result, 1 / 12), [-0.5, 0.5, 0], 1e-4);
  expectAt(curvePoint(result, 1 / 2), [1.5 * Math.sin(1), 2 - 1.5 * Math.cos(1), 0], 1e-4);
  expectAt(curvePoint(result, 1), [1.5, 7 - Math.PI, 0], 1e-4);
  const sheet = exactSurface({ kind: 'plane', frame: WORLD }, { u: [0, 3], v: [0, 1] });
  expectAt(surfacePoint(bend(sheet, guide, 1e-4).result, 2, 1), [Math.sin(1), 2 - Math.cos(1), 0], 1e-4);
});
