import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { along, divide, TURN } from '../../src/math/interval.js';
import { compose, rotation, scaling, transformPoint, transformVector } from '../../src/math/transform.js';
import { distance, dot, norm, normalize, scale, subtract } from '../../src/math/vector.js';
import { nurbsCurve } from '../../src/nurbs/nurbs.js';
import { curveDerivatives, curveDomain, curvePoint, quarterTurns } from '../../src/shapes/curve.js';
import { surfaceDerivatives, surfaceNormal, surfacePoint } from '../../src/shapes/evaluate-surface.js';
import { isocurve } from '../../src/shapes/isocurve.js';
import { projectToCurve } from '../../src/shapes/project-curve.js';
import { projectToSurface } from '../../src/shapes/project-surface.js';
import { surfaceDomain } from '../../src/shapes/surface.js';
import { curveToNurbs, exactSurface, surfaceToNurbs } from '../../src/shapes/to-nurbs.js';
import { reverseSegment, transformSegment, transformSurface } from '../../src/shapes/transform.js';
import { anyCurve, anyPoint, anySurface, fraction } from '../arbitraries.js';
import { patches, segments, tilted } from './samples.js';

const STEP = 1e-5;
const slope = (f, t) => scale(subtract(f(t + STEP), f(t - STEP)), 1 / (2 * STEP));
const mirror = compose(rotation([1, 2, 3], 1, [4, 5, 6]), scaling(2, 2, -2));
const fractions = [0.03, 0.31, 0.62, 0.97];

describe.each(segments.map((segment) => [segment.curve.kind, segment]))('a curve of kind %s', (kind, segment) => {
  const { curve, range } = segment;
  const parameters = fractions.map((at) => along(range, at));

  test('has the derivatives that differences give', () => {
    for (const t of parameters) {
      for (const k of [1, 2, 3]) {
        const expected = slope((s) => curveDerivatives(curve, s, k - 1)[k - 1], t);
        expect(distance(curveDerivatives(curve, t, 3)[k], expected)).toBeLessThan(1e-6 * (1 + norm(expected)));
      }
    }
  });

  test('has a NURBS form with the same points', () => {
    const { result } = curveToNurbs(segment, 1e-7);
    for (const t of divide(range, 50)) {
      expect(projectToCurve(curve, curvePoint(result, t), range).distance).toBeLessThan(
        kind === 'offset' ? 1e-7 : 1e-12,
      );
    }
  });

  test('can be reversed, mirrored and stretched', () => {
    const back = reverseSegment(segment);
    for (const at of fractions) {
      const point = curvePoint(curve, along(range, at));
      expect(distance(curvePoint(back.curve, along(back.range, 1 - at)), point)).toBeLessThan(1e-12);
      for (const map of kind === 'offset' ? [mirror] : [mirror, scaling(1, 3, 2)]) {
        const image = transformSegment(segment, map);
        expect(projectToCurve(image.curve, transformPoint(map, point), image.range).distance).toBeLessThan(1e-11);
      }
    }
  });
});

describe.each(patches.map((patch) => [patch.surface.kind, patch]))(
  'a surface of kind %s',
  (kind, { surface, region }) => {
    const places = fractions.map((at, i) => [along(region.u, at), along(region.v, fractions[(i + 1) % 4])]);

    test('has the derivatives that differences give', () => {
      for (const [u, v] of places) {
        const table = surfaceDerivatives(surface, u, v, 2);
        for (const [k, l] of [
          [0, 0],
          [1, 0],
          [0, 1],
        ]) {
          expect(
            distance(
              table[k + 1][l],
              slope((s) => surfaceDerivatives(surface, s, v, 1)[k][l], u),
            ),
          ).toBeLessThan(1e-6);
          expect(
            distance(
              table[k][l + 1],
              slope((t) => surfaceDerivatives(surface, u, t, 1)[k][l], v),
            ),
          ).toBeLessThan(1e-6);
        }
      }
    });

    test('has a NURBS form with the same points and normals', () => {
      const { result } = surfaceToNurbs(surface, region, 1e-4);
      for (const [u, v] of places) {
        const foot = projectToSurface(surface, surfacePoint(result, u, v));
        expect(foot.distance).toBeLessThan(kind === 'offset' ? 1e-4 : 1e-12);
        expect(dot(surfaceNormal(result, u, v), surfaceNormal(surface, foot.u, foot.v))).toBeCloseTo(1, 4);
      }
    });

    test('tells where its parameters and its normal went in a mirror', () => {
      const image = transformSurface(surface, mirror);
      for (const [u, v] of places) {
        const [s, t] = transformPoint(image.parameters, [u, v, 0]);
        expect(
          distance(surfacePoint(image.surface, s, t), transformPoint(mirror, surfacePoint(surface, u, v))),
        ).toBeLessThan(1e-12);
        const normal = normalize(transformVector(mirror, surfaceNormal(surface, u, v)));
        expect(dot(surfaceNormal(image.surface, s, t), normal)).toBeCloseTo(image.flipped ? -1 : 1, 12);
      }
    });

    if (kind === 'offset') return;
    test('has isocurves with its own parameters', () => {
      for (const [u, v] of places) {
        expect(distance(curvePoint(isocurve(surface, 'u', u), v), surfacePoint(surface, u, v))).toBeLessThan(1e-12);
        expect(distance(curvePoint(isocurve(surface, 'v', v), u), surfacePoint(surface, u, v))).toBeLessThan(1e-12);
      }
    });
  },
);

describe('projection', () => {
  test('finds no worse a foot on a curve than dense sampling does', () => {
    fc.assert(
      fc.property(anyCurve, anyPoint, (curve, point) => {
        const { knots, degree } = curve;
        const gaps = divide([knots[degree], knots.at(-degree - 1)], 2000).map((t) =>
          distance(curvePoint(curve, t), point),
        );
        expect(projectToCurve(curve, point).distance).toBeLessThanOrEqual(Math.min(...gaps) + 1e-12);
      }),
    );
  });

  test('finds each point of a curve again, also beside a corner', () => {
    fc.assert(
      fc.property(anyCurve, fraction, (curve, at) => {
        expect(projectToCurve(curve, curvePoint(curve, along(curveDomain(curve), at))).distance).toBeLessThan(1e-9);
      }),
      { numRuns: 300 },
    );
  });

  test('finds each point of a surface again', () => {
    fc.assert(
      fc.property(anySurface, fraction, fraction, (surface, a, b) => {
        const { u, v } = surfaceDomain(surface);
        expect(projectToSurface(surface, surfacePoint(surface, along(u, a), along(v, b))).distance).toBeLessThan(1e-9);
      }),
    );
  });

  test('agrees with the closed form on a spline sphere, also at its seam and poles', () => {
    const sphere = { kind: 'sphere', frame: tilted, radius: 2 };
    const spline = exactSurface(sphere, surfaceDomain(sphere));
    for (const u of [0, 1e-7, 1, 4, TURN - 1e-7]) {
      for (const v of [-Math.PI / 2, -1.5707, 0.3, 1.57, Math.PI / 2]) {
        for (const radius of [0.5, 2, 7]) {
          const foot = projectToSurface(spline, surfacePoint({ ...sphere, radius }, u, v));
          expect(distance(foot.point, surfacePoint(sphere, u, v))).toBeLessThan(1e-7);
        }
      }
    }
  });
});

test('an arc of absurdly many turns is refused, not divided', () => {
  expect(quarterTurns([0, 100 * TURN])).toHaveLength(401);
  expect(() => quarterTurns([0, 1e30])).toThrow('goes round 1.6e+29 times');
});

test('an offset curve keeps its side where its base halts at a doubled end point', () => {
  const controlPoints = [
    [0, 0, 0],
    [0, 0, 0],
    [3, 0, 0],
  ];
  const base = nurbsCurve({ degree: 2, knots: [0, 0, 0, 1, 1, 1], controlPoints });
  expect(curvePoint({ kind: 'offset', base, distance: 2, direction: [0, 0, 1] }, 0)).toEqual([0, 2, 0]);
});
