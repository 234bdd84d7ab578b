import { describe, expect, test } from 'vitest';
import { indexOfLargest } from '../../src/math/series.js';
import { heightBounds, parametricBounds } from '../../src/patches/bounds.js';
import { quinticNetwork } from '../../src/patches/loop-schemes.js';
import { sampledAngle } from '../../src/patches/seam.js';
import { ANGLE_TABLE, fittedAngle, fittedSeams } from './liu-tables.js';
import { DEGREE, FRANKE, featuresOf, frankeSeams, icosahedron, largestAngle, meshOf, seamsOf } from './meshes.js';

// Our figures beside those of Liu's thesis, in degrees. docs/published-tables.md explains the differences.

/** Liu gives the bounds of the seam with the largest angle. A coarse look finds the candidates. */
function worstOf(seams) {
  const rough = seams.map((seam) => sampledAngle(seam, 4));
  const least = 0.7 * Math.max(...rough);
  const candidates = seams.filter((_, i) => rough[i] >= least);
  return candidates[indexOfLargest(candidates.map((seam) => sampledAngle(seam, 100)))];
}

const within = (fraction, ours, theirs) =>
  expect(Math.abs(ours / theirs - 1), `${ours} beside ${theirs}`).toBeLessThan(fraction);

describe('Tables 2.1 and 5.3', () => {
  test.each([
    // Function, cells, angle, FB1, FB2, PB1, PB2
    [1, 10, 26.487492, 67.894637, 35.81484, 85.634356, 84.765676],
    [1, 20, 8.254011, 11.494557, 8.597684, 18.127269, 15.259764],
    [1, 40, 1.226258, 1.469088, 1.266205, 1.997695, 1.664952],
    [2, 10, 8.059139, 13.315756, 11.347997, 15.449778, 12.970033],
    [2, 20, 2.676044, 3.66012, 3.431178, 4.380602, 3.652674],
    [2, 40, 0.438722, 0.515085, 0.541983, 0.618069, 0.515064],
    [3, 10, 1.430003, 1.630511, 1.498616, 2.283164, 1.902944],
    [3, 20, 0.231934, 0.240315, 0.235121, 0.296013, 0.246678],
    [3, 40, 0.030659, 0.03094, 0.030764, 0.037127, 0.030939],
    [4, 10, 0.51276, 0.545877, 0.519773, 0.655014, 0.545852],
    [4, 20, 0.069462, 0.070669, 0.069708, 0.084802, 0.070669],
    [4, 40, 0.008862, 0.008901, 0.00887, 0.010681, 0.008901],
    [5, 10, 5.426008, 9.497992, 6.355084, 12.080647, 10.112753],
    [5, 20, 0.988369, 1.235251, 1.039557, 1.491006, 1.242591],
    [5, 40, 0.137503, 0.146953, 0.139415, 0.176416, 0.147013],
    [6, 10, 0.432433, 0.50314, 0.506612, 0.603738, 0.503121],
    [6, 20, 0.08119, 0.0894, 0.097062, 0.10728, 0.0894],
    [6, 40, 0.01342, 0.014184, 0.016166, 0.017021, 0.014184],
  ])('Franke function %i on %i cells', (number, cells, angle, ...bounds) => {
    const seam = worstOf(frankeSeams(FRANKE[number - 1], cells));
    const ours = [...heightBounds(seam), ...parametricBounds(seam)].map((bound) => bound / DEGREE);
    within(1e-4, largestAngle([seam]), angle);
    for (const i of [0, 1]) within(1e-4, ours[i], bounds[i]);
    // Our denominator is not that of equation 5.3. It gives the same figures or smaller ones.
    for (const i of [2, 3]) {
      if (number % 2 === 0) within(1e-4, ours[i], bounds[i]);
      expect(ours[i]).toBeLessThan(bounds[i] * (1 + 1e-4));
      expect(ours[i]).toBeGreaterThan(angle);
    }
  });
});

test.each(ANGLE_TABLE)("Tables 3.1 and 3.2: %i samples, %i points, beside Liu's %f°", (samples, count, liu) => {
  const ours = fittedAngle(samples, count);
  // Before any adjustment the handles matter little. After it they do, and he does not say what his are.
  if (count === 0) within(samples ? 0.1 : 0.2, ours, liu);
  else expect(ours).toBeLessThan(liu * (samples && count < 3 ? 2.8 : 1));
});

test("Table 3.2: the angle falls with the fourth power of the spacing, as Liu's does", () => {
  within(0.1, fittedAngle(20, 1) / fittedAngle(40, 1), 0.008262 / 0.000485);
});

test.each([
  // Samples, equal-normal points, then Liu's angle and first bound
  [20, 0, 0.221054, 0.260774],
  [40, 0, 0.028203, 0.033712],
  [20, 1, 0.008262, 0.015297],
  [40, 1, 0.000485, 0.000866],
])(
  "Tables 5.1 and 5.2: %i samples, %i points: the bound overstates as much as Liu's",
  (samples, count, angle, bound) => {
    const seam = worstOf(fittedSeams(samples, count));
    within(0.1, parametricBounds(seam, count)[0] / sampledAngle(seam, 100), bound / angle);
  },
);

test('§4.4: the quintic icosahedron is within 0.1°', () => {
  expect(largestAngle(seamsOf(quinticNetwork(featuresOf(meshOf(icosahedron())), 0.75)))).toBeLessThan(0.1);
});
