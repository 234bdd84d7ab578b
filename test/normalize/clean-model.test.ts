import { expect, test } from 'vitest';
import { divide } from '../../src/math/interval.js';
import { scaling } from '../../src/math/transform.js';
import { distance } from '../../src/math/vector.js';
import { Log } from '../../src/model/diagnostics.js';
import { modelOf, sheetOf, wireOf } from '../../src/model/topology.js';
import { bodiesOf, edgesOf, facesOf } from '../../src/model/walk.js';
import { cleanModel } from '../../src/normalize/clean/clean.js';
import { insertKnots } from '../../src/nurbs/insert-knots.js';
import { controlPointCount } from '../../src/nurbs/nurbs.js';
import { curvePoint, wholeCurve } from '../../src/shapes/curve.js';
import { surfacePoint } from '../../src/shapes/evaluate-surface.js';
import { projectToSurface } from '../../src/shapes/project-surface.js';
import { sampledDistance } from '../nurbs/sampled-distance.js';
import { denseCurve, denseSurface } from './clean-shapes.js';

const hill = (u, v) => [100 * u, 60 * v, 10 * Math.sin(4 * u) * Math.cos(3 * v + u)];
const oval = (t) => [0.5 + 0.4 * Math.cos(2 * Math.PI * t), 0.5 + 0.3 * Math.sin(2 * Math.PI * t), 0];

/** An oval patch of a hill, whose edge hovers above it by up to `hover`. */
function patch(hover = 0, surface = denseSurface(hill)) {
  const curve = denseCurve((t) => {
    const [x, y, z] = surfacePoint(surface, ...oval(t));
    return [x, y, z + hover * Math.sin(Math.PI * t) ** 2];
  }, 150);
  const vertex = { point: curvePoint(curve, 0) };
  const edge = { curve, range: [0, 1], start: vertex, end: vertex };
  const pcurve = { curve: denseCurve(oval, 150), range: [0, 1] };
  return modelOf([sheetOf([{ surface, sameSense: true, loops: [{ coedges: [{ edge, forward: true, pcurve }] }] }])]);
}

function piecesOf(model) {
  const [body] = bodiesOf(model);
  const [face] = facesOf(body);
  return { surface: face.surface, curve: edgesOf(body)[0].curve, pcurve: face.loops[0].coedges[0].pcurve.curve };
}

const SITES = divide([0, 1], 333);

function gapOf(model) {
  const { surface, curve } = piecesOf(model);
  return Math.max(...SITES.map((t) => projectToSurface(surface, curvePoint(curve, t)).distance));
}

test.each([0, 0.007, 0.03])('an edge %s off its face ends no further than that or the gap', (hover) => {
  const model = patch(hover);
  const cleaned = cleanModel(model, { tolerance: 0.01 });
  expect(controlPointCount(piecesOf(cleaned).surface)).toBeLessThan(200);
  expect(controlPointCount(piecesOf(cleaned).curve)).toBeLessThan(60);
  expect(gapOf(cleaned)).toBeLessThanOrEqual(Math.max(gapOf(model) + 1e-5, 0.001));
  expect(cleaned.accuracy).toBeLessThanOrEqual(0.001);
});

test('the accuracy is raised as far as the gaps need, and that is reported', () => {
  const log = new Log();
  const cleaned = cleanModel(patch(), { tolerance: 0.01 }, log);
  expect(cleaned.accuracy).toBeGreaterThanOrEqual(gapOf(cleaned));
  expect(cleaned.accuracy).toBeLessThan(1.1 * gapOf(cleaned));
  expect(log.diagnostics.map(({ code }) => code)).toContain('accuracy-raised');
});

test("without a tolerance the model's accuracy is used, and stays", () => {
  const log = new Log();
  expect(cleanModel({ ...patch(), accuracy: 0.02 }, { gap: 0.02 }, log).accuracy).toBe(0.02);
  expect(log.bound).toBeGreaterThan(0.01);
  expect(log.bound).toBeLessThanOrEqual(0.02);
});

test('a coarse accuracy is used with a warning', () => {
  const log = new Log();
  cleanModel({ ...modelOf([]), accuracy: 9 }, {}, log);
  expect(log.diagnostics).toMatchObject([{ level: 'warning', code: 'coarse-accuracy' }]);
});

test('far from the origin, a tolerance of zero still moves nothing', () => {
  const far = insertKnots(
    denseCurve((t) => [1e4 + t, Math.sin(t), 0], 5),
    [0.5],
  );
  const shaken = { ...far, controlPoints: far.controlPoints.map((x, i) => x + 3e-9 * Math.sin(i * i)) };
  const log = new Log();
  cleanModel(modelOf([wireOf([wholeCurve(shaken)])]), { tolerance: 0 }, log);
  expect(log.bound).toBeLessThan(1e-9);
});

test('a p-curve is cleaned, and its image in space stays within the bound', () => {
  const [model, log] = [patch(), new Log()];
  const [before, after] = [model, cleanModel(model, { tolerance: 0.01 }, log)].map(piecesOf);
  const image = ({ surface, pcurve }, t) => surfacePoint(surface, ...curvePoint(pcurve, t));
  expect(controlPointCount(after.pcurve)).toBeLessThan(50);
  expect(Math.max(...SITES.map((t) => distance(image(before, t), image(after, t))))).toBeLessThanOrEqual(log.bound);
  expect(log.bound).toBeLessThanOrEqual(0.01);
});

test('the tolerance holds in millimetres, for the largest instance', () => {
  const flat = { ...patch(), unit: { name: 'cm', millimetres: 10 } };
  const instances = [1, 4].map((factor) => ({ part: flat.roots[0], placement: scaling(factor) }));
  const [model, log] = [{ ...flat, roots: [{ bodies: [], instances }] }, new Log()];
  const cleaned = cleanModel(model, { tolerance: 0.4, gap: 0.4 }, log);
  const moved = 40 * sampledDistance(piecesOf(model).surface, piecesOf(cleaned).surface);
  expect(moved).toBeGreaterThan(0.2);
  expect(moved).toBeLessThanOrEqual(log.bound);
  expect(log.bound).toBeLessThanOrEqual(0.4);
  expect(cleaned.roots[0].instances[0].part).toBe(cleaned.roots[0].instances[1].part);
});

test("a swept surface's profile is cleaned, but not the base of an offset", () => {
  const profile = denseCurve((u) => hill(u, 0));
  const swept = { kind: 'extrusion', profile, direction: [0, 60, 0] };
  expect(controlPointCount(piecesOf(cleanModel(patch(0, swept), { tolerance: 0.01 })).surface.profile)).toBeLessThan(
    15,
  );
  const offset = { kind: 'offset', base: swept, distance: 5 };
  const { base } = piecesOf(cleanModel(patch(0, offset), { tolerance: 0.01 })).surface;
  expect(sampledDistance(profile, base.profile)).toBeLessThan(1e-9);
});
