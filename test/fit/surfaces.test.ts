import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fitScatter } from '../../src/fit/scatter/fit-scatter.js';
import { fitGrid } from '../../src/fit/surface/fit-grid.js';
import { gridOf, gridParameters } from '../../src/fit/surface/grid.js';
import { interpolateSurface } from '../../src/fit/surface/interpolate-surface.js';
import { divide, TURN } from '../../src/math/interval.js';
import { rotation, transformPoint } from '../../src/math/transform.js';
import { add, distance, dot, norm, normalize } from '../../src/math/vector.js';
import { basisSize } from '../../src/nurbs/basis.js';
import { nurbsSurfaceDerivatives, nurbsSurfacePoint } from '../../src/nurbs/evaluate.js';
import { controlPointCount } from '../../src/nurbs/nurbs.js';
import { projectToSurface } from '../../src/shapes/project-surface.js';
import { halfTorus } from './lockyer-tables.js';
import { noise } from './samples.js';

const rowsOf = (shape, rows, columns) =>
  divide([0, 1], rows - 1).map((u) => divide([0, 1], columns - 1).map((v) => shape(u, v)));
const hill = (u, v) => [4 * u, 3 * v, Math.sin(3 * u) * Math.cos(2 * v)];
const torus = (u, v) => halfTorus(2 * u, 2 * v);
const furthest = (surface, points) => Math.max(...points.map((point) => projectToSurface(surface, point).distance));
const samplesOf = (surface, count = 15) => rowsOf((u, v) => nurbsSurfacePoint(surface, u, v), count, count).flat();

describe('a grid', () => {
  test('is interpolated at any degree, closed or not, globally or locally', () => {
    const anyCount = fc.integer({ min: 3, max: 7 });
    const anyWay = fc.oneof(fc.record({ degree: fc.integer({ min: 1, max: 5 }) }), fc.constant({ local: 'cubic' }));
    fc.assert(
      fc.property(anyCount, anyCount, anyWay, fc.constantFrom('none', 'u', 'v', 'both'), (m, n, way, closed) => {
        const rows = rowsOf((u, v) => torus(0.7 * u ** 1.3, 0.7 * v), m, n);
        const { surface, maxError } = fitGrid(rows, { ...way, closed });
        expect(maxError).toBeLessThan(1e-10);
        expect(furthest(surface, rows.flat())).toBeLessThan(1e-7);
      }),
      { numRuns: 15 },
    );
  });

  test('that repeats its first row and column closes smoothly into a torus', () => {
    const { surface, closed } = fitGrid(rowsOf(torus, 25, 17));
    expect(closed).toEqual({ u: true, v: true });
    for (const [x, y, z] of samplesOf(surface)) expect(Math.hypot(Math.hypot(x, y) - 2, z)).toBeCloseTo(1, 3);
    const [start, end] = [0, 1].map((t) => nurbsSurfaceDerivatives(surface, t, t, 2));
    expect(distance(start[2][0], end[2][0]) + distance(start[0][2], end[0][2])).toBeLessThan(1e-8);
  });

  test('may have poles', () => {
    const ball = (u, v) => [
      Math.sin(Math.PI * u) * Math.cos(TURN * v),
      Math.sin(Math.PI * u) * Math.sin(TURN * v),
      Math.cos(Math.PI * u),
    ];
    for (const options of [{}, { tolerance: 1e-3 }]) {
      for (const point of samplesOf(fitGrid(rowsOf(ball, 15, 21), options).surface))
        expect(norm(point)).toBeCloseTo(1, 2);
    }
  });

  test('is approximated within any tolerance, with few control points where it is smooth', () => {
    const random = noise();
    const rough = rowsOf((u, v) => add(torus(0.9 * u, v / 2), [0, 0, 0.01 * random()]), 9, 8);
    for (const degree of [1, 2, 3, 4])
      expect(fitGrid(rough, { tolerance: 1e-7, degree, closed: 'u' }).maxError).toBeLessThan(1e-7);
    const rows = rowsOf(hill, 60, 50);
    const { surface, maxError } = fitGrid(rows, { tolerance: 1e-3 });
    expect(maxError).toBeLessThanOrEqual(1e-3);
    expect(
      furthest(
        surface,
        rows.flat().filter((_, i) => i % 7 === 0),
      ),
    ).toBeLessThanOrEqual(maxError + 1e-9);
    expect(controlPointCount(surface)).toBeLessThanOrEqual(56);
  });

  test('meets its tolerance at a degree too high for least squares', () => {
    const random = noise();
    const rough = rowsOf((u, v) => [u, v ** 2, 0.01 * random()], 3, 30);
    expect(fitGrid(rough, { tolerance: 1e-4, degree: 20, parameters: 'chord' }).maxError).toBeLessThan(1e-4);
  });

  test('spends no knots on a direction that is straight', () => {
    const { surface } = fitGrid(
      rowsOf((u, v) => [u, v, 0.1 * Math.sin(20 * u)], 80, 40),
      { tolerance: 1e-4 },
    );
    expect(basisSize(surface.v)).toBe(4);
  });

  test('gets the control points that are asked for, and keeps its corners', () => {
    const { surface, maxError } = fitGrid(rowsOf(hill, 20, 20), { controlPoints: [7, 5] });
    expect([basisSize(surface.u), basisSize(surface.v)]).toEqual([7, 5]);
    expect(distance(nurbsSurfacePoint(surface, 1, 1), hill(1, 1))).toBeLessThan(1e-12);
    expect(maxError).toBeLessThan(0.02);
  });

  test('is smoothed of its noise', () => {
    const random = noise();
    const rows = rowsOf((u, v) => [u, v, 0.01 * random()], 60, 60);
    const heights = samplesOf(fitGrid(rows, { smoothing: 0.5 }).surface, 9).map((point) => Math.abs(point[2]));
    expect(heights.sort((a, b) => a - b)[60]).toBeLessThan(0.002);
  });

  test('stays flat under the local scheme where its points are', () => {
    const { surface } = fitGrid(
      rowsOf((u, v) => [u, v, u > 0.8 ? 1 : 0], 12, 4),
      { local: 'cubic' },
    );
    for (const [x, , z] of samplesOf(surface, 30)) if (x < 0.6) expect(Math.abs(z)).toBeLessThan(1e-14);
  });

  test('reconciles its parameters by each mean', () => {
    const grid = gridOf([0.1, 0.4].map((x, y) => [0, x, 1].map((each) => [each, y, 0])));
    const middle = (reconcile) => gridParameters(grid, 'v', { parameters: 'chord', reconcile }).parameters[1];
    expect(['arithmetic', 'geometric', 'harmonic'].map((mean) => middle({ mean }))).toEqual(
      [0.25, 0.2, 0.16].map((t) => expect.closeTo(t, 14)),
    );
    expect(middle({ mean: 'geometric', of: 'intervals' })).toBeCloseTo(0.2 / (0.2 + Math.sqrt(0.54)), 14);
  });
});

describe('twists', () => {
  /** The derivatives at (1, 0) of the surface that a method makes for `shape`, given its true edge derivatives. */
  function cornerFound(shape, twists, count = 6) {
    const sites = divide([0, 1], count - 1);
    const slope = (u, v, du, dv) => shape(u + du, v + dv).map((value, k) => (value - shape(u - du, v - dv)[k]) / 2e-6);
    const tangents = {
      u: [0, 1].map((u) => sites.map((v) => slope(u, v, 1e-6, 0))),
      v: [0, 1].map((v) => sites.map((u) => slope(u, v, 0, 1e-6))),
    };
    const surface = interpolateSurface(rowsOf(shape, count, count), {
      parameters: 'uniform',
      tangents,
      speeds: 'given',
      twists,
    });
    return nurbsSurfaceDerivatives(surface, 1, 0, 2);
  }
  const twistFound = (shape, twists) => cornerFound(shape, twists)[1][1];

  test("Bessel's are exact for a biquadratic, and the improved ones nearly", () => {
    const shape = (u, v) => [u, v, (u + 1) ** 2 * (v + 1) ** 2];
    const miss = (method) => distance(twistFound(shape, method), [0, 0, 8]);
    expect(miss('bessel')).toBeLessThan(1e-7);
    expect(miss('improved')).toBeLessThan(miss('adini') / 20);
    expect(miss('zero')).toBeCloseTo(8, 7);
  });

  const skewSphere = (u, v) => normalize([0.3 * (u - 1) + 0.2 * v, 0.3 * v, 1]);

  test("Selesnick's find the normal part on a sphere, whose second fundamental form is minus its first", () => {
    expect(Math.abs(twistFound(skewSphere, 'selesnick')[2] / -0.06 - 1)).toBeLessThan(0.02);
  });

  test('the energy method makes the squared principal curvatures least', () => {
    const [[, sv, svv], [su, suv], [suu]] = cornerFound(skewSphere, 'energy');
    const [e, f, g, l, n] = [dot(su, su), dot(su, sv), dot(sv, sv), suu[2], svv[2]];
    const energy = (m) =>
      ((e * n - 2 * f * m + g * l) / (e * g - f * f)) ** 2 - (2 * (l * n - m * m)) / (e * g - f * f);
    for (const change of [-1e-4, 1e-4]) expect(energy(suv[2] + change)).toBeGreaterThan(energy(suv[2]));
  });

  test("Brunet's lie between none and the true ones, as near to Adini's as they can", () => {
    const found = (method) => twistFound((u, v) => [u, v, (u + 1) ** 2 * (2 - v) ** 2], method)[2];
    expect(found('adini')).toBeGreaterThan(-16);
    expect(found('brunet')).toBeCloseTo(found('adini'), 6);
    expect(twistFound((u, v) => [u, v, (2 - u) ** 2 * (2 - v) ** 2], 'brunet')[2]).toBeCloseTo(8, 6);
  });
});

describe('scattered points', () => {
  const scatter = (count, shape) => {
    const random = noise(7);
    return Array.from({ length: count }, () => shape((random() + 1) / 2, (random() + 1) / 2));
  };

  test('are fitted within a tolerance, however they are turned and wherever they are', () => {
    const turn = rotation(normalize([1, 2, 0.5]), 1.1);
    const points = scatter(1500, (u, v) => add(transformPoint(turn, hill(u, v)), [665187, 5648349, 240]));
    const { surface, maxError } = fitScatter(points, { tolerance: 0.002 });
    expect(maxError).toBeLessThanOrEqual(0.002);
    expect(furthest(surface, points.slice(0, 200))).toBeLessThanOrEqual(maxError + 1e-7);
    expect(controlPointCount(surface)).toBeLessThan(150);
  });

  test('with noise and a wide hole give a surface that stays tame across it', () => {
    const random = noise(3);
    const all = scatter(2500, hill);
    const inHole = ([x, y]) => Math.hypot(x - 2, y - 1.5) < 0.7;
    const points = all.filter((point) => !inHole(point)).map((point) => add(point, [0, 0, 0.01 * random()]));
    for (const options of [{}, { tolerance: 0.012 }, { smoothing: 0.5 }, { controlPoints: [30, 30] }]) {
      expect(furthest(fitScatter(points, options).surface, all.filter(inHole).slice(0, 100))).toBeLessThan(0.04);
    }
  });

  test('round an axis give a closed surface', () => {
    const vase = (u, v) => [
      3 * v,
      (1 + 0.2 * Math.sin(5 * v)) * Math.cos(TURN * u),
      (1 + 0.2 * Math.sin(5 * v)) * Math.sin(TURN * u),
    ];
    const { surface, maxError } = fitScatter(scatter(2000, vase), { closed: true, tolerance: 0.005 });
    expect(maxError).toBeLessThanOrEqual(0.005);
    expect(distance(nurbsSurfacePoint(surface, 0, 0.4), nurbsSurfacePoint(surface, 1, 0.4))).toBeLessThan(1e-12);
  });

  test('make a plane when there are three, and are refused when they are in line', () => {
    expect(
      fitScatter([
        [0, 0, 0],
        [1, 0, 1],
        [0, 1, 2],
      ]).maxError,
    ).toBeLessThan(1e-10);
    expect(() => fitScatter(divide([0, 1], 9).map((t) => [t, 2 * t, 3 * t]))).toThrow('lie on one line');
  });
});
