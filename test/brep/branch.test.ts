import { expect, test } from 'vitest';
import { onItsBranch, otherBranch } from '../../src/brep/trimming/branch.js';
import { distance, dot } from '../../src/math/vector.js';
import { lineSegment, pointAlong } from '../../src/shapes/curve.js';
import { surfaceNormal, surfacePoint } from '../../src/shapes/evaluate-surface.js';
import { isocurve } from '../../src/shapes/isocurve.js';
import { surfaceDomain } from '../../src/shapes/surface.js';
import { tilted } from '../shapes/samples.js';

const cone = { kind: 'cone', frame: tilted, radius: 2, halfAngle: Math.PI / 4 };
const apple = { kind: 'torus', frame: tilted, majorRadius: 1, minorRadius: 3 };

function faceAt(surface, v) {
  const edge = { curve: isocurve(surface, 'u', 1), range: [v, v + 0.2] };
  const pcurve = lineSegment([1, v, 0], [1, v + 0.2, 0]);
  return { surface, sameSense: true, loops: [{ coedges: [{ edge, forward: true, pcurve }] }] };
}

test.each([
  ['beyond the apex of a cone', cone, -5],
  ['on the inner part of a torus', apple, 3],
])('a face %s keeps its points, pcurves and normal on the other branch', (_, stated, v) => {
  const { surface, sameSense, loops } = onItsBranch(faceAt(stated, v));
  const [s, t] = pointAlong(loops[0].coedges[0].pcurve, 0);
  const [low, high] = surfaceDomain(surface).v;
  expect(low < t && t < high).toBe(true);
  expect(distance(surfacePoint(surface, s, t), surfacePoint(stated, 1, v))).toBeLessThan(1e-12);
  expect(dot(surfaceNormal(surface, s, t), surfaceNormal(stated, 1, v))).toBeCloseTo(sameSense ? 1 : -1, 12);
});

test.each([cone, apple])('rounding at the pole of a $kind does not change its branch', (surface) => {
  const face = faceAt(surface, 0);
  expect(onItsBranch(face)).toBe(face);
  expect(otherBranch(surface, [surfacePoint(surface, 1, surfaceDomain(surface).v[0] - 1e-9)])).toBeUndefined();
});
