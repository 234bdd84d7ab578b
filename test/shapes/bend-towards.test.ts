import { expect, test } from 'vitest';
import { divide } from '../../src/math/interval.js';
import { angleBetween, distance, subtract } from '../../src/math/vector.js';
import { nurbsCurvePoint, nurbsSurfacePoint } from '../../src/nurbs/evaluate.js';
import { bendTowards } from '../../src/shapes/edit/bend-towards.js';
import { extrudeCurve } from '../../src/shapes/swept.js';
import { arc, bezier } from '../construct/curves.js';

const bar = bezier([-30, 20, 0], [-10, 20, 0], [10, 20, 0], [30, 20, 0]);
const options = { range: [1 / 3, 2 / 3], guide: arc([0, 0, 0], 10), centre: [0, 0, 0], spans: 32 };

test('a ratio of 1 puts the part on the guide, and the rest follows rigidly along its tangents', () => {
  const bent = bendTowards(bar, options);
  for (const t of divide([0.36, 0.64], 9)) expect(Math.hypot(...nurbsCurvePoint(bent, t))).toBeCloseTo(10, 2);
  const tail = [0.7, 1].map((t) => nurbsCurvePoint(bent, t));
  expect(distance(...tail)).toBeCloseTo(18, 9);
  // The tail goes on along the last leg of the control polygon, which is a chord of the guide.
  expect(angleBetween(subtract(tail[1], tail[0]), [20, -10, 0])).toBeLessThan(0.05);
});

test('another ratio follows equation 11.58, on a surface too', () => {
  const sheet = bendTowards(extrudeCurve(bar, [0, 0, 5]), { ...options, ratio: 3 });
  // Halfway to the point, s = 1/2 gives t = 3/4.
  expect(distance(nurbsSurfacePoint(sheet, 0.5, 1), [0, 15, 5])).toBeLessThan(0.01);
});

test('a guide that the rays miss is refused', () => {
  expect(() => bendTowards(bar, { ...options, guide: arc([0, 0, 0], 10, { angle: 0.5 }) })).toThrow('misses the guide');
});
