import fc from 'fast-check';
import { expect, test } from 'vitest';
import { along } from '../../src/math/interval.js';
import { distance } from '../../src/math/vector.js';
import { basis, basisSize, domain, findSpan } from '../../src/nurbs/basis.js';
import {
  nurbsCurveDerivatives,
  nurbsCurvePoint,
  nurbsSurfaceDerivatives,
  nurbsSurfacePoint,
} from '../../src/nurbs/evaluate.js';
import { elevateDegree } from '../../src/nurbs/exact-edits.js';
import { nurbsCurve } from '../../src/nurbs/nurbs.js';
import { anyBasis, anyCurve, anySurface, between, fraction } from '../arbitraries.js';

test('a uniform cubic mixes its control points as 1 : 4 : 1 at a knot, and as 1 : 23 : 23 : 1 half way', () => {
  const controlPoints = [
    [48, 0, 0],
    [0, 48, 0],
    [0, 0, 48],
    [480, 0, 0],
  ] as const;
  const curve = nurbsCurve({ degree: 3, knots: [0, 1, 2, 3, 4, 5, 6, 7], controlPoints });
  expect(distance(nurbsCurvePoint(curve, 3), [8, 32, 8])).toBeLessThan(1e-13);
  expect(distance(nurbsCurvePoint(curve, 3.5), [11, 23, 23])).toBeLessThan(1e-13);
});

test('cubics, which have a path of their own, give the points of the general one', () => {
  const cubic = (shape, way = 'u') => elevateDegree(shape, 3, way);
  const low = ({ degree }) => degree <= 3;
  fc.assert(
    fc.property(anyCurve.filter(low), fraction, (given, at) => {
      const [curve, t] = [cubic(given), along(domain(given), at)];
      expect(distance(nurbsCurvePoint(curve, t), nurbsCurveDerivatives(curve, t, 1)[0])).toBeLessThan(1e-13);
    }),
  );
  const surfaces = anySurface.filter(({ u, v }) => low(u) && low(v));
  fc.assert(
    fc.property(surfaces, fraction, fraction, (given, s, t) => {
      const [surface, u, v] = [cubic(cubic(given), 'v'), along(domain(given.u), s), along(domain(given.v), t)];
      expect(distance(nurbsSurfacePoint(surface, u, v), nurbsSurfaceDerivatives(surface, u, v, 1)[0][0])).toBeLessThan(
        1e-13,
      );
    }),
  );
});

test('the span found is the last that starts at or before the parameter, and has a width', () => {
  fc.assert(
    fc.property(anyBasis(), between(-0.2, 1.2), fc.nat(), (given, at, pick) => {
      const of = basis(given.degree, given.knots);
      const spans = [...of.knots.keys()].filter(
        (i) => i >= of.degree && i < basisSize(of) && of.knots[i] < of.knots[i + 1],
      );
      for (const t of [along(domain(of), at), of.knots[pick % of.knots.length]]) {
        expect(findSpan(of, t)).toBe(spans.findLast((i) => of.knots[i] <= t) ?? spans[0]);
      }
    }),
  );
});
