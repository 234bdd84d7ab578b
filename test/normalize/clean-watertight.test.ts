import fc from 'fast-check';
import { expect, test } from 'vitest';
import { divide } from '../../src/math/interval.js';
import { angleBetween, distance } from '../../src/math/vector.js';
import { Log } from '../../src/model/diagnostics.js';
import { modelOf, sheetOf } from '../../src/model/topology.js';
import { bodiesOf, countControlPoints, facesOf } from '../../src/model/walk.js';
import { cleanModel } from '../../src/normalize/clean/clean.js';
import { nurbsIsocurve } from '../../src/nurbs/evaluate.js';
import { rescaleKnots, reverse } from '../../src/nurbs/exact-edits.js';
import { controlPointCount } from '../../src/nurbs/nurbs.js';
import { curvePoint } from '../../src/shapes/curve.js';
import { surfaceNormal, surfacePoint } from '../../src/shapes/evaluate-surface.js';
import { projectToCurve } from '../../src/shapes/project-curve.js';
import { projectToSurface } from '../../src/shapes/project-surface.js';
import { between } from '../arbitraries.js';
import { sampledDistance } from '../nurbs/sampled-distance.js';
import { degrees, denseCurve, denseSurface } from './clean-shapes.js';

const SITES = divide([0, 1], 211);
const widest = (measure) => Math.max(...SITES.map(measure));

const skin = (waves) => (u, v) => [
  100 * u,
  40 * v + 3 * Math.sin(3 * u),
  6 * Math.sin(waves * u + v * v) * Math.cos(v),
];

/** Two panels of one skin, which meet along v = 1 of the first. */
function panels(shape = skin(5), spans = 24) {
  return [denseSurface(shape), denseSurface((u, v) => shape(u, 1 + v), spans)];
}

/** A sheet of the surfaces, with only their common edge. */
function joined(surfaces, curve = nurbsIsocurve(surfaces[0], 'v', 1)) {
  const [start, end] = [0, 1].map((t) => ({ point: curvePoint(curve, t) }));
  const edge = { curve, range: [0, 1], start, end };
  const faces = surfaces.map((surface, i) => ({
    surface,
    sameSense: true,
    loops: [{ coedges: [{ edge, forward: i > 0 }] }],
  }));
  return modelOf([sheetOf(faces)]);
}

function piecesOf(model) {
  const faces = bodiesOf(model).flatMap(facesOf);
  return { surfaces: faces.map(({ surface }) => surface), curve: faces[0].loops[0]?.coedges[0].edge.curve };
}

function gapOf(model) {
  const { surfaces, curve } = piecesOf(model);
  return Math.max(
    ...surfaces.map((surface) => widest((t) => projectToSurface(surface, curvePoint(curve, t)).distance)),
  );
}

function creaseOf(model) {
  const { surfaces, curve } = piecesOf(model);
  const normalAt = (surface, t) => {
    const { u, v } = projectToSurface(surface, curvePoint(curve, t));
    return surfaceNormal(surface, u, v);
  };
  return degrees(widest((t) => angleBetween(normalAt(surfaces[0], t), normalAt(surfaces[1], t))));
}

test('a border that two faces share moves by far more than the gap, and stays shared', () => {
  const [model, log] = [joined(panels()), new Log()];
  const cleaned = cleanModel(model, { tolerance: 0.05, gap: 1e-4 }, log);
  const moved = sampledDistance(piecesOf(model).curve, piecesOf(cleaned).curve);
  expect(moved).toBeGreaterThan(20 * 1e-4);
  expect(moved).toBeLessThanOrEqual(log.bound);
  expect(log.bound).toBeLessThanOrEqual(0.05);
  expect(gapOf(cleaned)).toBeLessThanOrEqual(1e-4);
  expect(countControlPoints(cleaned)).toBeLessThan(
    1.3 * countControlPoints(cleanModel(model, { tolerance: 0.05, gap: 0.05 })),
  );
});

test('it stays shared if the faces run opposite ways over different ranges', () => {
  const [first, second] = panels();
  const cleaned = cleanModel(joined([first, rescaleKnots(reverse(second), [3, 10])]), { tolerance: 0.05, gap: 1e-4 });
  expect(sampledDistance(first, piecesOf(cleaned).surfaces[0])).toBeGreaterThan(20 * 1e-4);
  expect(gapOf(cleaned)).toBeLessThanOrEqual(1e-4);
});

test('loose faces with one border and the same knots stay together', () => {
  const model = modelOf(panels().map((surface) => sheetOf([{ surface, sameSense: true, loops: [] }])));
  const [first, second] = piecesOf(cleanModel(model, { tolerance: 0.05 })).surfaces;
  expect(controlPointCount(first)).toBeLessThan(150);
  expect(widest((t) => distance(surfacePoint(first, t, 1), surfacePoint(second, t, 0)))).toBeLessThan(1e-9);
});

test('faces with different knots keep to their edge, and move elsewhere', () => {
  fc.assert(
    fc.property(between(2, 7), between(0.0005, 0.005), (waves, gap) => {
      const shape = skin(waves);
      const model = joined(
        panels(shape, 31),
        denseCurve((t) => shape((t + t * t) / 2, 1), 90),
      );
      const cleaned = cleanModel(model, { tolerance: 0.05, gap });
      expect(gapOf(cleaned)).toBeLessThanOrEqual(Math.max(gap, 1.002 * gapOf(model)));
      expect(countControlPoints(cleaned)).toBeLessThan(countControlPoints(model) / 2);
      expect(sampledDistance(piecesOf(model).surfaces[1], piecesOf(cleaned).surfaces[1])).toBeGreaterThan(gap);
    }),
    { numRuns: 2, seed: 16 },
  );
});

test('tangent faces stay within the angle of each other, where each alone would turn by all of it', () => {
  const ridge = (u, v) => [10 * u, 10 * v, Math.cos(2.5 * (v - 1)) + 0.1 * u * u];
  for (const angle of [0.3, 0.5, 1]) {
    const cleaned = cleanModel(joined(panels(ridge)), { tolerance: 0.1, gap: 0.1, angle });
    expect(creaseOf(cleaned)).toBeLessThanOrEqual(angle);
    expect(countControlPoints(cleaned)).toBeLessThan(100);
  }
});

test('a p-curve stays within the gap of its edge', () => {
  const surface = denseSurface(skin(3));
  const path = (t) => [0.1 + 0.8 * t, 0.5 + 0.3 * Math.sin(7 * t), 0];
  const curve = denseCurve((t) => surfacePoint(surface, ...path(t)), 150);
  const [start, end] = [0, 1].map((t) => ({ point: curvePoint(curve, t) }));
  const coedge = {
    edge: { curve, range: [0, 1], start, end },
    forward: true,
    pcurve: { curve: denseCurve(path, 150), range: [0, 1] },
  };
  const model = modelOf([sheetOf([{ surface, sameSense: true, loops: [{ coedges: [coedge] }] }])]);
  const [face] = facesOf(bodiesOf(cleanModel(model, { tolerance: 0.02 }))[0]);
  const [{ edge, pcurve }] = face.loops[0].coedges;
  const imageAt = (t) => surfacePoint(face.surface, ...curvePoint(pcurve.curve, t));
  expect(widest((t) => projectToCurve(edge.curve, imageAt(t)).distance)).toBeLessThanOrEqual(0.001);
  expect(controlPointCount(pcurve.curve)).toBeLessThan(75);
  expect(controlPointCount(edge.curve)).toBeLessThan(75);
});

test('`only` picks the splines to clean, and they keep to the others', () => {
  const model = joined(panels());
  const before = piecesOf(model);
  const cleaned = cleanModel(model, { tolerance: 0.05, only: (spline) => spline === before.surfaces[1] });
  const after = piecesOf(cleaned);
  expect(after.surfaces[0]).toBe(before.surfaces[0]);
  expect(after.curve).toBe(before.curve);
  expect(controlPointCount(after.surfaces[1])).toBeLessThan(300);
  expect(gapOf(cleaned)).toBeLessThanOrEqual(0.001);
});
