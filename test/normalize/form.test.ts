import fc from 'fast-check';
import { expect, test } from 'vitest';
import { WORLD } from '../../src/math/frame.js';
import { divide, TURN } from '../../src/math/interval.js';
import { distance, norm } from '../../src/math/vector.js';
import { Log } from '../../src/model/diagnostics.js';
import { modelOf, sheetOf, wireOf } from '../../src/model/topology.js';
import { bodiesOf, edgesOf, facesOf, splinesOf } from '../../src/model/walk.js';
import { withArcLength } from '../../src/normalize/form/arc-length.js';
import { mapSplines } from '../../src/normalize/form/map-splines.js';
import { normalizeModel } from '../../src/normalize/form/normalize.js';
import { reduceDegreeWithin, withUniformKnots } from '../../src/normalize/form/refit.js';
import { breakpoints, distinctKnots, domain } from '../../src/nurbs/basis.js';
import { nurbsCurveDerivatives, nurbsCurvePoint } from '../../src/nurbs/evaluate.js';
import { elevateDegree, rescaleKnots, reverse } from '../../src/nurbs/exact-edits.js';
import { insertKnots } from '../../src/nurbs/insert-knots.js';
import { basesOf, nurbsCurve, periodicCurve, sizeOf } from '../../src/nurbs/nurbs.js';
import { curvePoint, pointAlong, wholeCurve } from '../../src/shapes/curve.js';
import { surfacePoint } from '../../src/shapes/evaluate-surface.js';
import { projectToCurve } from '../../src/shapes/project-curve.js';
import { exactCurve } from '../../src/shapes/to-nurbs.js';
import { anyCurve } from '../arbitraries.js';
import { sampledDistance } from '../nurbs/sampled-distance.js';
import { denseCurve, denseSurface } from './clean-shapes.js';

const wave = denseCurve((t) => [10 * t * t + t, Math.sin(9 * t), t], 4, 6);
const circle = exactCurve({ curve: { kind: 'circle', frame: WORLD, radius: 5 }, range: [0, TURN] });
const spansOf = (basis) => breakpoints(basis).flatMap((t, i, all) => (i ? [t - all[i - 1]] : []));
const isEven = (basis) => Math.max(...spansOf(basis)) < (1 + 1e-6) * Math.min(...spansOf(basis));

test('whatever the curve, a lower degree is within its bound and the tolerance', () => {
  fc.assert(
    fc.property(anyCurve, fc.integer({ min: 2, max: 3 }), (curve, degree) => {
      const tolerance = 1e-3 * sizeOf(curve);
      const { result, bound } = reduceDegreeWithin(curve, degree, tolerance);
      expect(result.degree).toBe(Math.min(degree, curve.degree));
      expect(sampledDistance(curve, result)).toBeLessThanOrEqual(bound + 1e-8);
      expect(bound).toBeLessThanOrEqual(tolerance + 1e-8);
    }),
    { numRuns: 40 },
  );
});

test.each([2, 3, 5])('lowering to degree %i keeps the derivatives at both ends', (degree) => {
  const { result } = reduceDegreeWithin(wave, degree, 0.5);
  for (const t of [0, 1])
    expect(distance(nurbsCurveDerivatives(result, t, 1)[1], nurbsCurveDerivatives(wave, t, 1)[1])).toBeLessThan(1e-10);
});

test('a seam stays twice differentiable', () => {
  const ring = periodicCurve(
    5,
    divide([0, TURN], 7)
      .slice(1)
      .map((a, i) => [(4 + (i % 2)) * Math.cos(a), 4 * Math.sin(a), 0]),
  );
  const { result } = reduceDegreeWithin(ring, 3, 0.05);
  const [start, end] = domain(result).map((t) => nurbsCurveDerivatives(result, t, 2));
  for (const order of [0, 1, 2]) expect(distance(start[order], end[order])).toBeLessThan(1e-10);
});

test('a raised degree is lowered exactly, and a true one in both directions', () => {
  expect(reduceDegreeWithin(elevateDegree(circle, 5), 2, 0)).toMatchObject({
    bound: 0,
    result: { knots: circle.knots },
  });
  const hill = denseSurface((u, v) => [9 * u, 9 * v, Math.sin(4 * u) * Math.cos(3 * v)], 2, 5);
  const { result, bound } = reduceDegreeWithin(hill, 3, 1e-3);
  expect([result.u.degree, result.v.degree]).toEqual([3, 3]);
  expect(sampledDistance(hill, result)).toBeLessThanOrEqual(bound);
  expect(bound).toBeLessThanOrEqual(1e-3);
});

test('uniform knots are simple and evenly spaced, within the bound', () => {
  const uneven = insertKnots(
    denseCurve((t) => [t, Math.sin(5 * t), 0], 7),
    [0.1, 0.1, 0.77],
  );
  const bumped = { ...uneven, controlPoints: uneven.controlPoints.map((x, i) => x + 0.01 * Math.sin(i)) };
  const { result, bound } = withUniformKnots(bumped, 1e-3);
  expect(isEven(result)).toBe(true);
  expect(
    distinctKnots(result)
      .slice(1, -1)
      .every(({ multiplicity }) => multiplicity === 1),
  ).toBe(true);
  expect(sampledDistance(bumped, result)).toBeLessThanOrEqual(bound);
  expect(bound).toBeLessThanOrEqual(1e-3);
});

const polyline = nurbsCurve({
  degree: 1,
  knots: [0, 0, 0.1, 1, 1],
  controlPoints: [
    [0, 0, 0],
    [3, 0, 0],
    [3, 4, 0],
  ],
});

test('corners and circles are respaced without moving', () => {
  const lopsided = { ...circle, knots: circle.knots.map((t) => t * t) };
  const { result, bound } = withUniformKnots(lopsided, 0);
  expect([bound, isEven(result)]).toEqual([0, true]);
  for (const t of divide(domain(result), 17)) expect(norm(nurbsCurvePoint(result, t))).toBeCloseTo(5, 12);
  expect([...withUniformKnots(polyline, 0).result.knots]).toEqual([0, 0, 0.5, 1, 1]);
});

test('by arc length, a circle turns evenly and a polyline stays exact', () => {
  const { result, sampledError } = withArcLength(circle, 1e-5);
  expect(domain(result)[1]).toBeCloseTo(5 * TURN, 8);
  for (const s of divide(domain(result), 101))
    expect(distance(nurbsCurvePoint(result, s), [5 * Math.cos(s / 5), 5 * Math.sin(s / 5), 0])).toBeLessThan(1e-5);
  expect(sampledError).toBeLessThan(1e-5);
  const measured = withArcLength(polyline, 0);
  expect(measured.sampledError).toBe(0);
  expect([...measured.result.knots].map((s) => Number(s.toFixed(9)))).toEqual([0, 0, 3, 7, 7]);
});

test('an edge on part of a curve keeps its ends when the parameters change', () => {
  const model = modelOf([wireOf([{ curve: wave, range: [0.2, 0.7] }])]);
  for (const change of [(curve) => rescaleKnots(curve, [5, 9]), (curve) => withArcLength(curve, 1e-7).result]) {
    const [edge] = edgesOf(bodiesOf(mapSplines(model, change))[0]);
    expect(distance(pointAlong(edge, 0), curvePoint(wave, 0.2))).toBeLessThan(1e-6);
    expect(distance(pointAlong(edge, 1), curvePoint(wave, 0.7))).toBeLessThan(1e-6);
  }
  expect(() => mapSplines(model, (curve) => reverse(curve))).toThrow(/turned round/);
});

test('a p-curve follows the new domain of its surface', () => {
  const surface = denseSurface((u, v) => [u, v, u * v], 2);
  const [edge] = wireOf([wholeCurve(denseCurve((t) => [t, t / 2, (t * t) / 2], 1))]).edges;
  const pcurve = wholeCurve(denseCurve((t) => [t, t / 2, 0], 1));
  const model = modelOf([
    sheetOf([{ surface, sameSense: true, loops: [{ coedges: [{ edge, forward: true, pcurve }] }] }]),
  ]);
  const [face] = facesOf(bodiesOf(normalizeModel(model, { domain: [-2, 6] }))[0]);
  const [coedge] = face.loops[0].coedges;
  expect(coedge.edge.range).toEqual([-2, 6]);
  expect(
    projectToCurve(edge.curve, surfacePoint(face.surface, ...pointAlong(coedge.pcurve, 0.3))).distance,
  ).toBeLessThan(1e-12);
});

test('an unclamped circle is periodic, though its weights have a corner at the seam', () => {
  const [result] = splinesOf(normalizeModel(modelOf([wireOf([wholeCurve(circle)])]), { unclamp: true }));
  expect(
    distinctKnots(result)
      .slice(0, 2)
      .map(({ multiplicity }) => multiplicity),
  ).toEqual([1, 2]);
  expect(distance(result.controlPoints.slice(0, 3), result.controlPoints.slice(-3))).toBeLessThan(1e-14);
  expect(sampledDistance(circle, result)).toBeLessThan(1e-13);
});

test('split, a surface becomes a face for each patch, and each edge has one span', () => {
  const surface = denseSurface((u, v) => [30 * u, 20 * v, 5 * Math.sin(3 * u) * v * v], 3);
  const [model, log] = [modelOf([sheetOf([{ surface, sameSense: true, loops: [] }])]), new Log()];
  const result = normalizeModel(model, { split: true }, log);
  expect(bodiesOf(result).flatMap(facesOf)).toHaveLength(9);
  expect(
    splinesOf(result)
      .flatMap(basesOf)
      .every((basis) => breakpoints(basis).length === 2),
  ).toBe(true);
  expect(log.bound).toBe(0);
});

test('what cannot meet the tolerance stays, and is named', () => {
  const log = new Log();
  const result = normalizeModel(modelOf([wireOf([wholeCurve(wave)])]), { degree: 1, tolerance: 1e-9 }, log);
  expect(splinesOf(result)).toEqual([wave]);
  expect(log.diagnostics).toMatchObject([{ level: 'error', code: 'form-unmet' }]);
  expect(log.bound).toBe(0);
});

test.each([{}, { degree: 0 }, { domain: [1, 1] }, { clamp: true, unclamp: true }])('%j is refused', (options) => {
  expect(() => normalizeModel(modelOf([]), options)).toThrow(expect.objectContaining({ code: 'bad-argument' }));
});
