import fc from 'fast-check';
import { expect, test } from 'vitest';
import { endHeading, startHeading, turnBetween } from '../../src/arcs/arc.js';
import { toArcs } from '../../src/arcs/to-arcs.js';
import { frame } from '../../src/math/frame.js';
import { divide, TURN } from '../../src/math/interval.js';
import { scaling } from '../../src/math/transform.js';
import { distance, lerp } from '../../src/math/vector.js';
import { modelOf, wireOf } from '../../src/model/topology.js';
import { bodiesOf } from '../../src/model/walk.js';
import { clampedBasis } from '../../src/nurbs/basis.js';
import { joinCurves } from '../../src/nurbs/join.js';
import { nurbsCurve } from '../../src/nurbs/nurbs.js';
import { lineSegment, pointAlong, wholeCurve } from '../../src/shapes/curve.js';
import { projectToCurve } from '../../src/shapes/project-curve.js';
import { exactCurve } from '../../src/shapes/to-nurbs.js';
import { transformNurbs } from '../../src/shapes/transform.js';
import { anyPoint, between } from '../arbitraries.js';
import { ELLIPSE, fewestArcs } from '../converters/dxf/ellipse.js';
import { read, write } from '../converters/files.js';

const samples = (segment, steps) => divide([0, 1], steps).map((share) => pointAlong(segment, share));
const toEdges = (point, edges) =>
  Math.min(...edges.map(({ curve, range }) => projectToCurve(curve, point, range).distance));
const corners = (arcs) => arcs.slice(1).map((arc, i) => Math.abs(turnBetween(endHeading(arcs[i]), startHeading(arc))));

function toPolyline(point, line) {
  return line.slice(1).reduce((least, to, i) => {
    const [a, b, length] = [distance(point, line[i]), distance(point, to), distance(line[i], to)];
    const share = Math.min(1, Math.max(0, (a * a - b * b + length * length) / (2 * length * length) || 0));
    return Math.min(least, distance(point, lerp(line[i], to, share)));
  }, Infinity);
}

const anyCubic = fc
  .tuple(fc.array(anyPoint, { minLength: 4, maxLength: 7 }), between(0.5, 2))
  .map(([points, weight]) => {
    const weights = points.map((_, i) => (i === 1 ? weight : 1));
    const curve = nurbsCurve({ ...clampedBasis(3, divide([0, 1], points.length - 3)), controlPoints: points, weights });
    return wholeCurve(transformNurbs(curve, scaling(1, 1, 0)));
  });

test('arcs keep within their bound both ways, and are tangent', async () => {
  const property = fc.asyncProperty(fc.noBias(anyCubic), between(0.005, 0.2), async (segment, tolerance) => {
    const { bytes, log } = await write(modelOf([wireOf([segment])]), 'dxf', { arcs: true, tolerance });
    const { edges } = bodiesOf((await read(bytes)).model)[0];
    const dense = samples(segment, 1500);
    expect(log.bound).toBeLessThanOrEqual(tolerance);
    for (const point of samples(segment, 150)) expect(toEdges(point, edges)).toBeLessThanOrEqual(log.bound);
    for (const point of edges.flatMap((edge) => samples(edge, 3)))
      expect(toPolyline(point, dense)).toBeLessThan(log.bound + 1e-4);
    expect(Math.max(0, ...corners(toArcs([segment], tolerance).result))).toBeLessThan(2e-6);
  });
  await fc.assert(property, { numRuns: 12, endOnFailure: true });
});

test('an ellipse takes fewer arcs than the best biarcs that touch it could', () => {
  const { result } = toArcs([wholeCurve(ELLIPSE)], 0.001);
  expect(result.length / fewestArcs(0.001)).toBeLessThan(Math.cbrt((72 * Math.sqrt(3)) / 40.5));
  expect(Math.max(...corners([...result, result[0]]))).toBeLessThan(2e-6);
});

test('a tolerance of zero is refused', () => {
  expect(() => toArcs([wholeCurve(ELLIPSE)], 0)).toThrow(/too fine/);
});

const bend = { curve: { kind: 'circle', frame: frame([4, 1, 0]), radius: 1 }, range: [-TURN / 4, 0] };
const pieces = [lineSegment([0, 0, 0], [4, 0, 0]), bend, lineSegment([5, 1, 0], [0, 0, 0])];

test('lines and arcs inside a spline come out as they went in, with their corner', () => {
  const { result } = toArcs([wholeCurve(joinCurves(pieces.map(exactCurve)))], 0.01);
  expect(result.map(({ turn }) => turn)).toEqual([0, expect.closeTo(TURN / 4, 9), 0]);
});

test('a cusp does not stop it', () => {
  const cusp = nurbsCurve({
    ...clampedBasis(3, [0, 1]),
    controlPoints: [
      [0, 0, 0],
      [9, 9, 0],
      [0, 9, 0],
      [9, 0, 0],
    ],
  });
  const { result, bound } = toArcs([wholeCurve(cusp)], 0.01);
  expect([result.length < 20, bound <= 0.01, result.at(-1).to]).toEqual([true, true, [9, 0, 0]]);
});

test('loose pieces in any order and direction become one closed polyline, in R12 too', async () => {
  const loose = [pieces[2], lineSegment([4, 0.001, 0], [0, 0, 0]), bend].map((segment) => wireOf([segment]));
  const { text, bytes, log } = await write(modelOf(loose), 'dxf', { dxfVersion: 'r12' });
  const [{ edges }, ...others] = bodiesOf((await read(bytes)).model);
  expect([edges.length, edges[2].end === edges[0].start, others.length]).toEqual([3, true, 0]);
  expect(log.bound).toBeCloseTo(0.001, 9);
  expect(text).not.toMatch(/LWPOLYLINE|AcDb/);
});

test('colours are joined only to close a contour', async () => {
  const coloured = pieces.map((segment, i) => ({ ...wireOf([segment]), colour: [i / 2, 0, 1] }));
  const contours = async (wires) =>
    bodiesOf((await read((await write(modelOf(wires), 'dxf', { arcs: true })).bytes)).model).length;
  expect([await contours(coloured), await contours(coloured.slice(1))]).toEqual([1, 2]);
});
