import fc from 'fast-check';
import { expect, test } from 'vitest';
import { combine, distance, lerp, scale, subtract } from '../../src/math/vector.js';
import { nurbsSurfacePoint } from '../../src/nurbs/evaluate.js';
import { extendedSurface, threeSurfaces } from '../../src/patches/tensor.js';
import {
  bezierTriangle,
  CENTRE,
  CORNERS,
  elevateTriangle,
  subTriangle,
  triangleDerivative,
  trianglePoint,
} from '../../src/patches/triangle.js';
import { anyPoint, fraction } from '../arbitraries.js';

const anyTriangle = fc.integer({ min: 1, max: 6 }).chain((degree) => {
  const length = ((degree + 1) * (degree + 2)) / 2;
  return fc.array(anyPoint, { minLength: length, maxLength: length }).map((points) => ({ degree, points }));
});
const anyPlace = fc.tuple(fraction, fraction).map(([a, b]) => [1 - a, a * (1 - b), a * b]);
const same = (a, b) => expect(distance(a, b)).toBeLessThan(1e-10);

test('a cubic has the values and derivatives of its closed form', () => {
  // The Bézier points of (b, c, b·c²) in barycentric (a, b, c).
  const patch = bezierTriangle(3, (_, j, k) => [j / 3, k / 3, j === 1 && k === 2 ? 1 / 3 : 0]);
  const [b, c] = [0.3, 0.5];
  const alongC = triangleDerivative(patch, [-1, 0, 1]);
  same(trianglePoint(patch, [0.2, b, c]), [b, c, b * c * c]);
  same(trianglePoint(alongC, [0.2, b, c]), [0, 1, 2 * b * c]);
  same(trianglePoint(triangleDerivative(alongC, [-1, 1, 0]), [0.2, b, c]), [0, 0, 2 * c]);
});

test('elevation and subdivision move no point', () => {
  fc.assert(
    fc.property(anyTriangle, anyPlace, fc.tuple(anyPlace, anyPlace, anyPlace), (patch, at, corners) => {
      same(trianglePoint(elevateTriangle(patch), at), trianglePoint(patch, at));
      same(trianglePoint(subTriangle(patch, corners), at), trianglePoint(patch, combine(corners, at)));
    }),
  );
});

test('the derivative is the limit of differences', () => {
  fc.assert(
    fc.property(anyTriangle, anyPlace, anyPlace, (patch, at, to) => {
      const [ahead, behind] = [1e-6, -1e-6].map((step) => trianglePoint(patch, lerp(at, to, step)));
      const exact = trianglePoint(triangleDerivative(patch, subtract(to, at)), at);
      expect(distance(exact, scale(subtract(ahead, behind), 5e5))).toBeLessThan(1e-6);
    }),
  );
});

test('conversion to NURBS moves no point', () => {
  fc.assert(
    fc.property(anyTriangle, fraction, fraction, fc.nat(2), (patch, u, v, corner) => {
      const [a, b, c] = [0, 1, 2].map((s) => CORNERS[(corner + s) % 3]);
      const inThird = lerp(lerp(a, b, u / 2), lerp(lerp(a, c, 1 / 2), CENTRE, u), v);
      same(nurbsSurfacePoint(threeSurfaces(patch)[corner], u, v), trianglePoint(patch, inThird));
      const w = v * (1 - u);
      same(
        nurbsSurfacePoint(extendedSurface(patch, corner), u, w),
        trianglePoint(patch, combine([a, b, c], [1 - u - w, u, w])),
      );
    }),
  );
});
