import { expect, test } from 'vitest';
import { readModel } from '../../converters/index.js';
import { fit } from '../../jobs/fit.js';
import { measureModel } from '../../src/brep/measure/measure.js';
import { divide, TURN } from '../../src/math/interval.js';
import { splinesOf } from '../../src/model/walk.js';
import { projectToSurface } from '../../src/shapes/project-surface.js';
import { around, scan } from '../fit/scans.js';

async function fitted(runs, options = {}) {
  const text = runs.map((run) => run.map((point) => point.join(' ')).join('\n')).join('\n\n');
  const chunks = [];
  const result = await fit(
    { name: 'in.xyz', bytes: Buffer.from(text) },
    { to: 'step', surface: true, ...options, output: (chunk) => chunks.push(Buffer.from(chunk)) },
  );
  const model = await readModel(Buffer.concat(chunks));
  const warnings = result.diagnostics.flatMap(({ level, code }) => (level === 'info' ? [] : code));
  return { ...result, ...measureModel(model), model, warnings };
}

const wave = (s, t) => [100 * s, 60 * t, 5 * Math.sin(3 * s) * Math.cos(2 * t)];
const raised = ([x, y, z], by) => [x, y, z + by];

test('strays are named and left out, unless they are to be kept', async () => {
  const heights = { 17: 300, 400: -2, 900: 0.6 };
  const points = scan(1000, wave, 0.03).map((point, i) => raised(point, heights[i] ?? 0));
  const { strays, maxError, warnings, box } = await fitted([points]);
  expect(strays.map(({ line }) => line)).toEqual([18, 401, 901]);
  expect(strays[1].distance).toBeCloseTo(2, 0);
  expect([warnings, maxError < 0.05, box.max[2] < 5.1]).toEqual([['strays-dropped'], true, true]);
  expect((await fitted([points.slice(20)], { keepStrays: true })).maxError).toBeGreaterThan(1.5);
});

test.each([
  ['step', (x) => (x > 50 ? 4 : 0)],
  ['ridge', (x) => Math.abs(x - 50) / 2],
  ['dent', (x, y) => -5 * Math.exp(-((x - 50) ** 2 + (y - 30) ** 2) / 50)],
])('a %s makes no strays', async (_, height) => {
  const points = scan(1500, (s, t) => [100 * s, 60 * t, height(100 * s, 60 * t)], 0.01);
  expect((await fitted([points], { controlPoints: 5 })).strays).toEqual([]);
});

test('a surface is trimmed to the outline of its points', async () => {
  const points = scan(3000, (s, t) => [100 * s, 100 * t, 2 * s * t]).filter(([x, y]) => x < 40 || y < 40);
  for (const options of [{ tolerance: 0.01 }, { shape: 'plane' }]) {
    const { area, warnings } = await fitted([points], { ...options, trim: true });
    expect([area / 6400, warnings]).toEqual([expect.closeTo(1, 1), []]);
  }
});

test('a pipe is a cylinder if that is asked for, and an elbow is a torus', async () => {
  const pipe = await fitted([scan(800, (s, t) => around(s, 20, 100 * t), 0.02)], { closed: true, simplify: true });
  expect(pipe.shapes[0].analytic).toMatchObject({ kind: 'cylinder', radius: expect.closeTo(20, 2) });
  const tube = (s, t) => around(s / 4, 80 + 20 * Math.cos(TURN * t), 20 * Math.sin(TURN * t));
  const elbow = await fitted([scan(1200, tube, 0.02)], { closed: true });
  expect([elbow.shapes[0].analytic.kind, elbow.area / (TURN * 20 * TURN * 20)]).toEqual([
    'torus',
    expect.closeTo(1, 1),
  ]);
});

test('a pipe that winds in space gets a spline with its area', async () => {
  const [radius, rise] = [60, 25];
  const speed = Math.hypot(radius, rise);
  const coil = (s, t) => {
    const [out, up] = [10 * Math.cos(TURN * t), 10 * Math.sin(TURN * t)];
    const [x, y, z] = around(0.6 * s, radius + out, rise * 0.6 * TURN * s + (up * radius) / speed);
    const back = (up * rise) / speed;
    return [x + back * Math.sin(0.6 * TURN * s), y - back * Math.cos(0.6 * TURN * s), z];
  };
  const { area, warnings } = await fitted([scan(1500, coil, 0.02)], { closed: true, tolerance: 0.1 });
  expect([area / (TURN * 10 * 0.6 * TURN * speed), warnings]).toEqual([expect.closeTo(1, 1), []]);
});

test('points all over an ellipsoid give a solid of its volume', async () => {
  const ellipsoid = (s, t) => around(s, 2 * Math.sqrt(t - t * t), 2 * t - 1).map((x, axis) => x * [40, 30, 20][axis]);
  const { volume, contents, warnings } = await fitted([scan(1000, ellipsoid, 0.01)], { closed: true, tolerance: 0.05 });
  expect([contents.solids, warnings]).toEqual([1, []]);
  expect(volume / ((4 / 3) * Math.PI * 24000)).toBeCloseTo(1, 2);
});

test.each([{}, { tolerance: 0.01 }, { smoothing: 5 }])('a grid keeps a chine that fades out, with %j', async (goal) => {
  const hull = (x, y) => [x, y, (x / 10) * Math.max(0, y - 4)];
  const rows = divide([0, 10], 5).map((x) => divide([0, 8], 8).map((y) => hull(x, y)));
  const { shapes, contents, model } = await fitted(rows, { corners: 10, ...goal });
  expect([shapes[0].creases, contents.sheets, contents.faces]).toEqual([[[], [5]], 1, 2]);
  const faces = splinesOf(model).filter((spline) => 'u' in spline);
  for (const point of [hull(9, 3.5), hull(9, 4.5)])
    expect(Math.min(...faces.map((face) => projectToSurface(face, point).distance))).toBeLessThan(0.02);
});

test('a closed grid may have creases, and each direction its own degree', async () => {
  const square = [
    [0, -1],
    [1, -1],
    [1, 0],
    [1, 1],
    [0, 1],
    [-1, 1],
    [-1, 0],
    [-1, -1],
    [0, -1],
  ];
  const rows = [0, 1, 2, 3].map((z) => square.map(([x, y]) => [x, y, z]));
  const { area, contents, shapes, maxError } = await fitted(rows, { corners: 45, degree: [1, 2] });
  expect([area, contents.faces, shapes[0].degree, maxError < 1e-9]).toEqual([expect.closeTo(24, 6), 4, [1, 2], true]);
});

test('an option that has no effect says so', async () => {
  expect((await fitted([scan(50, wave)], { corners: 10 })).warnings).toEqual(['option-unused']);
});

test('thinning interpolates a few points, and measures them all', async () => {
  const ellipse = divide([0, 1], 200).map((s) => around(s, 1, 0).map((x, axis) => x * [30, 20, 0][axis]));
  const { shapes, maxError } = await fitted([ellipse], { surface: false, thin: 12 });
  expect([shapes[0].controlPoints, shapes[0].closed, maxError > 1e-4 && maxError < 0.1]).toEqual([[15], [true], true]);
});

test('twists give a grid edge tangents, and it still passes through its points', async () => {
  const rows = divide([0, 1], 4).map((s) => divide([0, 1], 3).map((t) => wave(s, t)));
  const { shapes, maxError } = await fitted(rows, {
    twists: 'adini',
    reconcile: { mean: 'harmonic', of: 'intervals' },
  });
  expect([shapes[0].controlPoints, maxError < 1e-9]).toEqual([[7, 6], true]);
});
