import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findDefects } from '../../src/brep/defects/defects.js';
import { measureModel } from '../../src/brep/measure/measure.js';
import { modelToNurbs } from '../../src/brep/to-nurbs.js';
import { divide } from '../../src/math/interval.js';
import { distance } from '../../src/math/vector.js';
import { Log } from '../../src/model/diagnostics.js';
import { modelOf } from '../../src/model/topology.js';
import { bodiesOf, facesOf, splinesOf } from '../../src/model/walk.js';
import { recogniseCurve, recogniseSurface } from '../../src/normalize/simplify/recognise.js';
import { simplifyModel } from '../../src/normalize/simplify/simplify.js';
import { clampedBasis } from '../../src/nurbs/basis.js';
import { nurbsCurve, nurbsSurface } from '../../src/nurbs/nurbs.js';
import { curvePoint, pointAlong } from '../../src/shapes/curve.js';
import { surfacePoint } from '../../src/shapes/evaluate-surface.js';
import { projectToCurve } from '../../src/shapes/project-curve.js';
import { projectToSurface } from '../../src/shapes/project-surface.js';
import { exactCurve, exactSurface } from '../../src/shapes/to-nurbs.js';
import { anySurface } from '../arbitraries.js';
import { block, cone, cylinder, dome, polyhedron, solidOf, sphere, torus } from '../brep/solids.js';
import { patches, segments, tilted } from '../shapes/samples.js';

const closeness = { tolerance: 0.01, angle: 0.02 };
const shaken = (nurbs, seed, by) => ({
  ...nurbs,
  controlPoints: nurbs.controlPoints.map((x, i) => x + by * Math.sin(seed + i * i)),
});
const seeds = fc.nat(1000);

test.each(patches.slice(0, 5).map((patch) => [patch.surface.kind, patch]))(
  'a rough %s is recognised, and the bound holds',
  (kind, { surface, region }) => {
    fc.assert(
      fc.property(seeds, (seed) => {
        const part = { u: [region.u[0], region.u[0] + 2], v: [region.v[1] - 1.5, region.v[1]] };
        const spline = shaken(exactSurface(surface, part), seed, 0.001);
        const { result, bound } = recogniseSurface(spline, closeness);
        const gaps = divide(part.u, 30).flatMap((u) =>
          divide(part.v, 30).map((v) => projectToSurface(result, surfacePoint(spline, u, v)).distance),
        );
        expect(result.kind).toBe(kind);
        expect(bound).toBeGreaterThanOrEqual(Math.max(...gaps));
        expect(bound).toBeLessThan(0.005);
      }),
      { numRuns: 5 },
    );
  },
);

test.each(segments.slice(0, 3).map((segment) => [segment.curve.kind, segment]))(
  'a rough %s is recognised, and the bound holds',
  (kind, segment) => {
    fc.assert(
      fc.property(seeds, (seed) => {
        const spline = shaken(exactCurve(segment), seed, 0.001);
        const { result, bound } = recogniseCurve(spline, closeness);
        const gaps = divide(segment.range, 300).map(
          (t) => projectToCurve(result.curve, curvePoint(spline, t)).distance,
        );
        expect(result.curve.kind).toBe(kind);
        expect(bound).toBeGreaterThanOrEqual(Math.max(...gaps));
        for (const end of [0, 1])
          expect(distance(pointAlong(result, end), pointAlong(segment, end))).toBeLessThan(0.005);
      }),
      { numRuns: 10 },
    );
  },
);

test('free forms and other conics stay splines', () => {
  const curved = anySurface.filter(({ controlPoints }) => new Set(controlPoints).size > 12);
  fc.assert(
    fc.property(curved, (surface) => recogniseSurface(surface, closeness) === undefined),
    { numRuns: 15 },
  );
  expect(recogniseCurve(exactCurve(segments[4]), closeness)).toBeUndefined();
});

test('a spline that runs past its end and comes back, however briefly, is not the segment between its ends', () => {
  const line = (...xs) =>
    nurbsCurve({ ...clampedBasis(1, [0, 0.998, 0.999, 0.9995, 1]), controlPoints: xs.map((x) => [x, 0, 0]) });
  expect(recogniseCurve(line(0, 9, 12, 9.5, 10), closeness)).toBeUndefined();
  expect(recogniseCurve(line(0, 9, 10.004, 9.5, 10), closeness).bound).toBeCloseTo(0.004, 9);
  const arc = (range) => exactCurve({ curve: { kind: 'circle', frame: tilted, radius: 2 }, range });
  expect(recogniseCurve(arc([1, 7]), closeness).bound).toBeLessThan(1e-4);
  expect(recogniseCurve(arc([1, 8]), closeness)).toBeUndefined();
});

test('a fillet smaller than the tolerance stays round', () => {
  const fillet = exactSurface({ kind: 'cylinder', frame: tilted, radius: 0.005 }, { u: [0, 1.5], v: [0, 1] });
  expect(recogniseSurface(fillet, closeness).result).toMatchObject({
    kind: 'cylinder',
    radius: expect.closeTo(0.005, 9),
  });
});

test.each([
  ['block', block([0, 0, 0], [1, 2, 3])],
  ['cylinder', cylinder(2, 3, tilted)],
  ['cone', cone(3, 4, tilted)],
  ['sphere', sphere(2, tilted)],
  ['dome', dome(2, 1, tilted, [1, 0, 0])],
  ['torus', torus(5, 1, tilted)],
])('a %s in NURBS becomes the same analytic solid again', (_, body) => {
  const model = modelOf([body]);
  const log = new Log();
  const result = simplifyModel(modelToNurbs(model), { tolerance: 0.001 }, log);
  const kinds = (of) => facesOf(bodiesOf(of)[0]).map(({ surface }) => surface.kind);
  expect([kinds(result), splinesOf(result), findDefects(result)]).toEqual([kinds(model), [], []]);
  expect(measureModel(result).volume / measureModel(model).volume).toBeCloseTo(1, 5);
  expect(log.bound).toBeLessThan(1e-5);
});

test('a face that would leave its edges by more than the gap stays a spline', () => {
  // One corner of the top is 0.01 up, so the plane through it is 0.0025 from each corner.
  const points = [0, 1].flatMap((z) => [0, 9].flatMap((y) => [0, 9].map((x) => [x, y, z + (x && y && z ? 0.01 : 0)])));
  const faces = polyhedron(
    points,
    ['4576', '0231', '0154', '2673', '0462', '1375'].map((corners) => [...corners].map(Number)),
  );
  const side = clampedBasis(1, [0, 1]);
  const controlPoints = [4, 5].flatMap((i) => [points[i], points[i + 2]]);
  const top = { ...faces[0], surface: nurbsSurface({ u: side, v: side, controlPoints }) };
  const model = modelOf([solidOf([top, ...faces.slice(1)])]);
  const topWith = (gap) => facesOf(bodiesOf(simplifyModel(model, { tolerance: 0.01, gap }))[0])[0].surface.kind;
  expect([topWith(0.001), topWith(0.01)]).toEqual(['nurbs', 'plane']);
});

test('a flat spline that is padded with empty spans stays a spline', () => {
  const kindOf = (xs) => {
    const surface = nurbsSurface({
      u: clampedBasis(1, [...xs.keys()]),
      v: clampedBasis(1, [0, 1]),
      controlPoints: Float64Array.from(xs.flatMap((x) => [x, 0, 0, x, 1 + x * x, 0])),
    });
    const sheet = { kind: 'sheet', shells: [{ faces: [{ surface, sameSense: true, loops: [] }] }] };
    return facesOf(bodiesOf(simplifyModel(modelOf([sheet]), { tolerance: 0.01 }))[0])[0].surface.kind;
  };
  expect([kindOf([0, 1, 2]), kindOf([0, 1, 1, 2])]).toEqual(['plane', 'nurbs']);
});
