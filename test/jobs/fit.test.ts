import { expect, test } from 'vitest';
import { readModel, writeModel } from '../../converters/index.js';
import { fit } from '../../jobs/fit.js';
import { WORLD } from '../../src/math/frame.js';
import { divide } from '../../src/math/interval.js';
import { translation } from '../../src/math/transform.js';
import { scale } from '../../src/math/vector.js';
import { modelOf, wireOf } from '../../src/model/topology.js';
import { splinesOf } from '../../src/model/walk.js';
import { lineSegment, wholeCurve } from '../../src/shapes/curve.js';
import { airfoil, circle, furthestFrom, noise } from '../fit/samples.js';

const table = (...runs) => runs.map((run) => run.map((point) => point.join(' ')).join('\n')).join('\n\n');
const rows = (m, n) =>
  divide([0, 4], m - 1).map((x) => divide([0, 9], n - 1).map((y) => [x, y, Math.sin(x) * Math.cos(y / 3)]));

async function fitted(content, options = {}) {
  const chunks = [];
  const result = await fit(
    { name: 'in.txt', bytes: Buffer.from(content) },
    { to: 'step', ...options, output: (chunk) => chunks.push(Buffer.from(chunk)) },
  );
  const model = await readModel(Buffer.concat(chunks));
  return { ...result, model, splines: splinesOf(model), codes: result.diagnostics.map(({ code }) => code) };
}

test('lengths are in millimetres after scaling, whatever the unit of the points', async () => {
  const points = divide([0, 1], 30).map(airfoil);
  const { ok, maxError, worst, model, splines } = await fitted(`Title\n${table(points)}`, {
    inUnit: 'in',
    scale: 10,
    tolerance: 0.1,
  });
  expect([ok, model.unit.name]).toEqual([true, 'in']);
  expect(maxError).toSatisfy((error) => error > 0.02 && error <= 0.1);
  expect(25.4 * furthestFrom(splines[0], [scale(points[worst.line - 2], 10)])).toBeCloseTo(maxError, 6);
  expect(worst.point[0]).toBeCloseTo(254 * points[worst.number - 1][0], 9);
});

test('runs make a curve each, or with `surface` the rows of a grid', async () => {
  expect((await fitted(table(...rows(3, 6)))).contents.curves).toBe(3);
  expect((await fitted(table(...rows(5, 6)), { surface: true })).shapes).toMatchObject([
    { kind: 'grid', controlPoints: [5, 6] },
  ]);
  expect((await fitted(table(rows(9, 9).flat()), { surface: true, tolerance: 0.05 })).shapes[0].kind).toBe('scatter');
});

test('a grid that is named the wrong way round is read the right way, and a wrong count is refused', async () => {
  const text = table(rows(5, 8).flat());
  for (const grid of [
    [5, 8],
    [8, 5],
  ]) {
    const { shapes, codes } = await fitted(text, { grid });
    expect([shapes[0].controlPoints, codes.includes('grid-transposed')]).toEqual([[5, 8], grid[0] === 8]);
  }
  await expect(fitted(text, { grid: [6, 6] })).rejects.toThrow(
    'in.txt: a grid of 6 × 6 has 36 points, and there are 40',
  );
});

test('a closed grid closes the way that its points go round', async () => {
  const rings = [0, 1, 2, 3].map((z) => circle(8).map(([x, y]) => [x, y, z]));
  expect((await fitted(table(...rings), { surface: true, closed: true })).shapes[0].closed).toEqual([false, true]);
});

test('polylines in a CAD file are fitted where they are placed, and other curves are named', async () => {
  const corners = circle(12);
  const polygon = wireOf(
    corners.map((from, i) => lineSegment(from, corners[(i + 1) % 12])),
    1e-9,
  );
  const { roots, ...rest } = modelOf([polygon, wireOf([wholeCurve({ kind: 'circle', frame: WORLD, radius: 5 })])]);
  const chunks = [];
  const assembly = { bodies: [], instances: [{ part: roots[0], placement: translation([0, 0, 7]) }] };
  await writeModel({ ...rest, roots: [assembly] }, 'json', (chunk) => chunks.push(Buffer.from(chunk)));
  const { ok, codes, shapes, splines } = await fitted(Buffer.concat(chunks));
  expect([ok, codes.includes('not-points'), shapes[0].closed]).toEqual([false, true, [true]]);
  expect(
    furthestFrom(
      splines[0],
      circle(50).map(([x, y]) => [x, y, 7]),
    ),
  ).toBeLessThan(1e-3);
});

test('the points of a PLY file are fitted', async () => {
  const header = [
    'ply',
    'format ascii 1.0',
    'element vertex 36',
    ...[...'xyz'].map((axis) => `property double ${axis}`),
    'end_header',
  ];
  expect((await fitted(`${header.join('\n')}\n${table(rows(6, 6).flat())}\n`, { grid: [6, 6] })).maxError).toBeLessThan(
    1e-12,
  );
});

test('a tolerance that cannot be met fails the job, and a cloud fitted as a curve is questioned', async () => {
  const random = noise();
  const cloud = Array.from({ length: 60 }, () => [random(), random(), 0]);
  expect((await fitted(table(cloud))).codes).toContain('points-unordered');
  const twoSheets = rows(3, 3)
    .flat()
    .flatMap(([x, y]) => [
      [x, y, 0],
      [x, y, 0.1],
    ]);
  const { ok, codes } = await fitted(table(twoSheets), { surface: true, tolerance: 0.01, degree: 1 });
  expect([ok, codes.includes('tolerance-missed')]).toEqual([false, true]);
});

test("the tolerance holds through a receiving system's limits", async () => {
  const points = circle(60, 20);
  const { ok, maxError, splines } = await fitted(table(points), {
    closed: true,
    tolerance: 0.05,
    maxDegree: 2,
    maxSpans: 12,
  });
  expect(ok && maxError <= 0.05).toBe(true);
  expect(splines.every(({ degree, knots }) => degree <= 2 && new Set(knots).size <= 13)).toBe(true);
});

test.each([
  ['svg', { degree: 5 }],
  ['svg', { local: 'conic' }],
  ['step', { local: 'cubic', maxDegree: 2 }],
  ['stl.gz', { surface: true }],
])('the fit leaves room for what writing %s with %o moves', async (to, options) => {
  const points = options.surface ? table(...rows(9, 9)) : table(divide([0, 1], 60).map((t) => scale(airfoil(t), 200)));
  const source = { name: 'in.txt', bytes: Buffer.from(points) };
  const { ok, bound } = await fit(source, { ...options, to, tolerance: 0.01, output: () => {} });
  expect([ok, bound > 0]).toEqual([true, true]);
});

test('a grid in one line, a lone point and a scale that overflows are refused as what they are', async () => {
  await expect(fitted('0 0\n1 1\n\n2 2\n3 3', { surface: true })).rejects.toThrow('in.txt: the points lie on one line');
  await expect(fitted('1 2 3', { surface: true })).rejects.toThrow('a surface needs at least 3 points');
  await expect(fitted('0 0\n1 1', { scale: 1e300 })).rejects.toThrow('too large');
});

test('a run too short for a curve is named by its line', async () => {
  await expect(fitted('0 0\n1 1\n\n5 5\n')).rejects.toThrow('in.txt, line 4: a curve needs at least 2 points');
});
