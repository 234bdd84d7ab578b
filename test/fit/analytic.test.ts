import { expect, test } from 'vitest';
import { fitAnalytic } from '../../src/fit/analytic/fit-analytic.js';
import { coveredRegion } from '../../src/fit/analytic/region.js';
import { TURN, width } from '../../src/math/interval.js';
import { rotation, transformPoint } from '../../src/math/transform.js';
import { normalize, packPoints } from '../../src/math/vector.js';
import { around, scan } from './scans.js';

const askew = rotation(normalize([1, 2, 3]), 0.8, [500, -200, 90]);
const onSphere = (turns, sine) => around(turns, 30 * Math.sqrt(1 - sine * sine), 30 * sine);
const onTorus = (s, t) => around(s, 80 + 20 * Math.cos(TURN * t), 20 * Math.sin(TURN * t));

test.each([
  // The surface, its points, and the widths of its region
  [{ kind: 'plane' }, (s, t) => [60 * s, 60 * t, 0], [60, 60]],
  [{ kind: 'cylinder', radius: 20 }, (s, t) => around(s, 20, 100 * t), [TURN, 100]],
  [{ kind: 'cylinder', radius: 50 }, (s, t) => around(s / 8, 50, 30 * t), [TURN / 8, 30]],
  [{ kind: 'cone', halfAngle: Math.atan(0.25) }, (s, t) => around(s / 3, 10 + 15 * t, 60 * t), [TURN / 3, 60]],
  [{ kind: 'sphere', radius: 30 }, (s, t) => onSphere(s, 2 * t - 1), [TURN, Math.PI]],
  [{ kind: 'sphere', radius: 30 }, (s, t) => onSphere(s, t), [TURN, Math.PI / 2]],
  [{ kind: 'torus', majorRadius: 80, minorRadius: 20 }, (s, t) => onTorus(s / 4, t), [TURN / 4, TURN]],
  [{ kind: 'torus', majorRadius: 80, minorRadius: 20 }, (s, t) => onTorus(s / 6, t / 4), [TURN / 6, TURN / 4]],
])('a noisy scan gives %j, and the part of it that is covered', ({ kind, ...sizes }, at, widths) => {
  const points = scan(1200, (s, t) => transformPoint(askew, at(s, t)), 0.01);
  for (const tolerance of [undefined, 0.025]) {
    const { surface, maxError } = fitAnalytic(points, { tolerance });
    expect(surface.kind).toBe(kind);
    expect(maxError).toBeLessThan(0.02);
    for (const [name, size] of Object.entries(sizes)) expect(surface[name] / size).toBeCloseTo(1, 2);
    const { region } = coveredRegion(surface, packPoints(points));
    for (const [k, way] of ['u', 'v'].entries()) expect(width(region[way]) / widths[k]).toBeCloseTo(1, 1);
  }
});

test('given normals let a few points do', () => {
  const turns = [0, 0.05, 0.1, 0.15];
  const points = [0, 40].flatMap((z) => turns.map((s) => around(s, 7, z)));
  const normals = [...turns, ...turns].map((s) => around(s, -1, 0));
  const { surface } = fitAnalytic(points, { normals, tolerance: 1e-6 });
  expect([surface.kind, surface.radius]).toEqual(['cylinder', expect.closeTo(7, 8)]);
});

test('a saddle is none of them', () => {
  const points = scan(500, (s, t) => [100 * s, 100 * t, 30 * s * s * t - 20 * t * t]);
  expect(fitAnalytic(points, { tolerance: 0.05 })).toBeUndefined();
});
