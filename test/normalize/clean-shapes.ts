import { divide, subdivide } from '../../src/math/interval.js';
import { angleBetween, packPoints } from '../../src/math/vector.js';
import { breakpoints, clampedBasis, grevilleAbscissae } from '../../src/nurbs/basis.js';
import { nurbsCurveDerivatives } from '../../src/nurbs/evaluate.js';
import { interpolateIn } from '../../src/nurbs/interpolate.js';
import { splineCurve, splineSurface, transposeGrid } from '../../src/nurbs/spline.js';
import { surfaceNormal } from '../../src/shapes/evaluate-surface.js';

// Needlessly dense splines through functions on the unit interval or square, as exporters write them.

const evenly = (degree, spans) => clampedBasis(degree, divide([0, 1], spans));

export function denseCurve(f, spans = 100, degree = 3) {
  const basis = evenly(degree, spans);
  const sites = [...grevilleAbscissae(basis)];
  return splineCurve(interpolateIn(basis, sites, packPoints(sites.map(f))));
}

export function denseSurface(f, spans = 24, degree = 3) {
  const basis = evenly(degree, spans);
  const sites = [...grevilleAbscissae(basis)];
  const rows = interpolateIn(basis, sites, packPoints(sites.flatMap((u) => sites.map((v) => f(u, v)))));
  return splineSurface(interpolateIn(basis, sites, transposeGrid(rows.coefficients, sites.length, 3)), 'v', basis);
}

export const tangentAt = (curve, t) => nurbsCurveDerivatives(curve, t, 1)[1];
export const degrees = (radians) => (radians * 180) / Math.PI;

/** The most that a curve's tangent or a surface's normal has turned, in degrees. */
export function largestTurn(before, after) {
  const turns = before.u
    ? divide([0, 1], 53).flatMap((u) =>
        divide([0, 1], 53).map((v) => angleBetween(surfaceNormal(before, u, v), surfaceNormal(after, u, v))),
      )
    : subdivide(breakpoints(before), 17).map((t) => angleBetween(tangentAt(before, t), tangentAt(after, t)));
  return degrees(Math.max(...turns));
}
