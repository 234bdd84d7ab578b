import fc from 'fast-check';
import { expect, test } from 'vitest';
import { along } from '../../src/math/interval.js';
import { distance, norm, unpackPoints } from '../../src/math/vector.js';
import { basisSize, distinctKnots, domain } from '../../src/nurbs/basis.js';
import { nurbsCurveDerivatives, nurbsSurfaceDerivatives } from '../../src/nurbs/evaluate.js';
import { startKernel } from '../../verify/opencascade/kernel.js';
import { anyCurve, anySurface, between } from '../arbitraries.js';

const kernel = await startKernel();
const inside = between(0.0013, 0.9987);

function filled(Kind, values) {
  const array = new Kind(1, values.length);
  for (const [i, value] of values.entries()) array.SetValue(i + 1, value);
  return array;
}

function grid(Kind, values, columns) {
  const array = new Kind(1, values.length / columns, 1, columns);
  for (const [i, value] of values.entries()) array.SetValue(Math.floor(i / columns) + 1, (i % columns) + 1, value);
  return array;
}

const knotsOf = (basis) =>
  filled(
    kernel.TColStd_Array1OfReal_2,
    distinctKnots(basis).map(({ value }) => value),
  );
const countsOf = (basis) =>
  filled(
    kernel.TColStd_Array1OfInteger_2,
    distinctKnots(basis).map((knot) => knot.multiplicity),
  );
const polesOf = ({ controlPoints }) => unpackPoints(controlPoints).map((point) => new kernel.gp_Pnt_3(...point));
const weightsOf = ({ controlPoints, weights }) => weights ?? new Float64Array(controlPoints.length / 3).fill(1);

function expectSame(ours, theirs) {
  expect(distance(ours, [theirs.X(), theirs.Y(), theirs.Z()])).toBeLessThan(1e-9 * (1 + norm(ours)));
}

test("curves and their first three derivatives are OpenCascade's", () => {
  fc.assert(
    fc.property(anyCurve, inside, (curve, share) => {
      const poles = filled(kernel.TColgp_Array1OfPnt_2, polesOf(curve));
      const weights = filled(kernel.TColStd_Array1OfReal_2, weightsOf(curve));
      const theirs = new kernel.Geom_BSplineCurve_2(
        poles,
        weights,
        knotsOf(curve),
        countsOf(curve),
        curve.degree,
        false,
        true,
      );
      const t = along(domain(curve), share);
      for (const [order, ours] of nurbsCurveDerivatives(curve, t, 3).entries())
        expectSame(ours, order === 0 ? theirs.Value(t) : theirs.DN(t, order));
    }),
  );
});

test("surfaces and their partial derivatives up to the second are OpenCascade's", () => {
  fc.assert(
    fc.property(anySurface, inside, inside, (surface, uShare, vShare) => {
      const { u, v } = surface;
      const poles = grid(kernel.TColgp_Array2OfPnt_2, polesOf(surface), basisSize(v));
      const weights = grid(kernel.TColStd_Array2OfReal_2, weightsOf(surface), basisSize(v));
      const bases = [knotsOf(u), knotsOf(v), countsOf(u), countsOf(v), u.degree, v.degree];
      const theirs = new kernel.Geom_BSplineSurface_2(poles, weights, ...bases, false, false);
      const [s, t] = [along(domain(u), uShare), along(domain(v), vShare)];
      const ours = nurbsSurfaceDerivatives(surface, s, t, 2);
      const expected = [new kernel.gp_Pnt_1(), ...Array.from({ length: 5 }, () => new kernel.gp_Vec_1())];
      theirs.D2(s, t, ...expected);
      for (const [i, each] of [ours[0][0], ours[1][0], ours[0][1], ours[2][0], ours[0][2], ours[1][1]].entries())
        expectSame(each, expected[i]);
    }),
  );
});
