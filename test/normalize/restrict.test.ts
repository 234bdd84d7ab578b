import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findDefects } from '../../src/brep/defects/defects.js';
import { measureModel } from '../../src/brep/measure/measure.js';
import { sewFaces } from '../../src/brep/sew/sew.js';
import { modelToNurbs } from '../../src/brep/to-nurbs.js';
import { trimmedFace } from '../../src/brep/trimming/trimmed-face.js';
import { frame, WORLD } from '../../src/math/frame.js';
import { divide, TURN } from '../../src/math/interval.js';
import { Log } from '../../src/model/diagnostics.js';
import { modelOf, sheetOf, wireOf } from '../../src/model/topology.js';
import { bodiesOf, edgesOf, facesOf, splinesOf } from '../../src/model/walk.js';
import { meetsLimits, resolveLimits } from '../../src/normalize/restrict/limits.js';
import { restrictModel } from '../../src/normalize/restrict/restrict.js';
import { restrictSpline } from '../../src/normalize/restrict/spline.js';
import { clampedBasis } from '../../src/nurbs/basis.js';
import { elevateDegree } from '../../src/nurbs/exact-edits.js';
import { nurbsCurve } from '../../src/nurbs/nurbs.js';
import { curvePoint, wholeCurve } from '../../src/shapes/curve.js';
import { findKinks } from '../../src/shapes/kinks.js';
import { projectToSurface } from '../../src/shapes/project-surface.js';
import { extrudeCurve, revolveCurve } from '../../src/shapes/swept.js';
import { exactCurve } from '../../src/shapes/to-nurbs.js';
import { anyCurve } from '../arbitraries.js';
import { cylinder, sphere, torus } from '../brep/solids.js';
import { sampledDistance } from '../nurbs/sampled-distance.js';

const { PI } = Math;
const polyline = (...points) => nurbsCurve({ ...clampedBasis(1, [...points.keys()]), controlPoints: points });
const circle = exactCurve(wholeCurve({ kind: 'circle', frame: WORLD, radius: 10 }));

test('any curve can be made a polynomial cubic, and the bound holds', () => {
  const limits = { maxDegree: 3, nonRational: true };
  fc.assert(
    fc.property(anyCurve, (curve) => {
      const { result, bound } = restrictSpline(curve, limits, 0.01);
      expect([result.degree <= 3, result.weights]).toEqual([true, undefined]);
      expect(sampledDistance(curve, result)).toBeLessThanOrEqual(bound + 1e-12);
      expect(bound).toBeLessThanOrEqual(0.01);
    }),
  );
});

test.each([
  ['cylinder', cylinder(2, 3)],
  ['sphere', sphere(2)],
  ['torus', torus(5, 1)],
])('a %s stays a sound solid as twice differentiable polynomial cubics', (_, body) => {
  const limits = { maxDegree: 3, nonRational: true, continuity: 'c2' };
  const log = new Log();
  const result = restrictModel(modelToNurbs(modelOf([body])), { ...limits, tolerance: 0.001 }, log);
  for (const spline of splinesOf(result)) {
    for (const { degree, knots } of 'u' in spline ? [spline.u, spline.v] : [spline]) {
      const interior = [...knots.slice(degree + 1, -degree - 1)];
      expect([spline.weights, new Set(interior).size]).toEqual([undefined, interior.length]);
      expect(interior.length === 0 ? [1, 2, 3] : [3]).toContain(degree);
    }
  }
  const { area, volume } = measureModel(modelOf([body]));
  expect(Math.abs(measureModel(result).volume - volume)).toBeLessThan(area * log.bound);
  expect([log.ok, log.bound <= 0.001, findDefects(result)]).toEqual([true, true, []]);
});

test('a degree that a system lacks is raised exactly', () => {
  const { result, bound } = restrictSpline(elevateDegree(circle, 4), resolveLimits({ target: 'Maya' }), 0);
  expect([result.degree, bound]).toEqual([5, 0]);
  expect(() => resolveLimits({ target: 'abacus' })).toThrow(/no known receiving system. Use one of opencascade/);
  expect(() => resolveLimits({ target: 'creo', maxDegree: 2 })).toThrow('creo allows no degree up to 2');
});

test.each([{ nonRational: true }, { nonRational: true, maxDegree: 2 }, { maxDegree: 1 }])(
  'a circle that is rewritten for %o gets no kinks where none are allowed',
  (limits) => {
    const { result, bound } = restrictSpline(circle, { ...limits, continuity: 'g1' }, 0.1);
    expect(findKinks(result, 'u', 1e-6)).toEqual([]);
    // No smooth spline of degree 1 is near a circle.
    expect(bound <= 0.1).toBe(limits.maxDegree !== 1);
  },
);

test('a solid is split at its kinks into smooth faces', () => {
  const can = revolveCurve(polyline([0, 0, 0], [2, 0, 0], [2, 0, 3], [0, 0, 3]), [0, 0, 0], [0, 0, 1], [0, TURN]);
  const model = modelOf(sewFaces([{ surface: can, sameSense: true, loops: [] }], 1e-6).bodies);
  const result = restrictModel(model, { target: 'solidworks' }, new Log());
  expect([facesOf(bodiesOf(result)[0]).length, findDefects(result)]).toEqual([3, []]);
  expect(measureModel(result).volume).toBeCloseTo(12 * PI, 5);
});

test('a kink through a hole leaves a notch on each side', () => {
  const roof = extrudeCurve(polyline([0, 0, 0], [1, 0, 0], [1, 0, 1]), [0, 1, 0]);
  const hole = (u) => ({ parameters: [wholeCurve({ kind: 'circle', frame: frame([u, 0.5, 0]), radius: 0.2 })] });
  const face = trimmedFace(roof, undefined, [hole(0.3), hole(0.95)], 1e-7).result;
  const result = restrictModel(modelOf([sheetOf([face])]), { continuity: 'c1', tolerance: 1e-4 }, new Log());
  expect(facesOf(bodiesOf(result)[0]).map(({ loops }) => loops.length)).toEqual([2, 1]);
  expect(measureModel(result).area).toBeCloseTo(2 - 0.08 * PI, 3);
});

test('a polyline is split at its corners, and only there', () => {
  const wire = wireOf([wholeCurve(polyline([0, 0, 0], [1, 0, 0], [2, 0, 0], [2, 1, 0]))]);
  const result = restrictModel(modelOf([wire]), { continuity: 'c2' }, new Log());
  expect(edgesOf(bodiesOf(result)[0]).map(({ curve }) => [...curve.controlPoints])).toEqual([
    [0, 0, 0, 2, 0, 0],
    [2, 0, 0, 2, 1, 0],
  ]);
});

test('where limits and tolerance clash, the entity is named with a tolerance that works', () => {
  const model = modelOf([wireOf([{ ...wholeCurve(circle), entity: 57 }])]);
  const limits = { maxDegree: 3, nonRational: true, maxSpans: 6 };
  const log = new Log();
  expect(splinesOf(restrictModel(model, { ...limits, tolerance: 1e-4 }, log))).toEqual([circle]);
  expect(log.diagnostics).toMatchObject([{ level: 'error', code: 'limits-unmet', entity: 'entity 57' }]);
  const tolerance = Number(/--tol of ([\d.]+) mm/.exec(log.diagnostics[0].remedy)[1]);
  const again = new Log();
  expect(meetsLimits(splinesOf(restrictModel(model, { ...limits, tolerance }, again))[0], limits)).toBe(true);
  expect(again.ok).toBe(true);
});

test.each([1e-3, 1e-5])('polynomial copies keep their edges within a gap of %d of their faces', (gap) => {
  const model = modelToNurbs(modelOf([cylinder(20, 30)]));
  const result = restrictModel(model, { nonRational: true, tolerance: 0.1, gap }, new Log());
  const [side] = facesOf(bodiesOf(result)[0]);
  for (const { edge } of side.loops.flatMap(({ coedges }) => coedges)) {
    for (const t of divide(edge.range, 97))
      expect(projectToSurface(side.surface, curvePoint(edge.curve, t)).distance).toBeLessThanOrEqual(gap);
  }
});

test('spans that cover nothing are dropped, not made edges without length', () => {
  const wire = wireOf([wholeCurve(polyline([0, 0, 0], [1, 0, 0], [1, 0, 0], [1, 1, 0], [1, 1, 0]))]);
  const result = restrictModel(modelOf([wire]), { target: 'parasolid' }, new Log());
  expect(edgesOf(bodiesOf(result)[0]).map(({ start, end }) => [...start.point, ...end.point])).toEqual([
    [0, 0, 0, 1, 0, 0],
    [1, 0, 0, 1, 1, 0],
  ]);
});
