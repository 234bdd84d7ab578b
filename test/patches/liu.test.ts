import { describe, expect, test } from 'vitest';
import { indexOfLargest } from '../../src/math/series.js';
import { heightBounds, parametricBounds } from '../../src/patches/bounds.js';
import { quinticNetwork } from '../../src/patches/loop-schemes.js';
import { sampledAngle, withEqualNormals } from '../../src/patches/seam.js';
import {
  chapterThreeSeams,
  DEGREE,
  FRANKE,
  frankeSeams,
  icosahedron,
  largestAngle,
  meshOf,
  seamsOf,
  torus,
} from './meshes.js';

// Our figures beside those of Liu's thesis, in degrees. docs/patches.md explains the differences.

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

const adjusted = (seams, count) => seams.map((seam) => (count ? withEqualNormals(seam, count) : seam));
const torusSeams = (count) => chapterThreeSeams(torus(count), 6 * count);

test.each([
  // Model, equal-normal points, Liu's, ours
  ['icosahedron', 0, 7.2, 6.043],
  ['icosahedron', 1, 0.65, 0.6566],
  ['icosahedron', 2, 0.52, 0.5327],
  ['icosahedron', 3, 0.55, 0.4757],
  ['torus', 0, 1.61, 1.61],
  ['torus', 1, 0.12, 0.2155],
  ['torus', 2, 0.04, 0.04992],
  ['torus', 3, 0.11, 0.1013],
])('Table 3.1: the %s with %i points has %f° there and %f° here', (model, count, _, ours) => {
  const seams = model === 'torus' ? torusSeams(10) : chapterThreeSeams(icosahedron(), 60);
  within(1e-3, largestAngle(adjusted(seams, count)), ours);
});

test.each([
  // Samples, equal-normal points, then the angle, PB1 and PB2: Liu's, and ours
  [10, 0, [1.612928, 1.799921, 2.530955], [1.61, 2.033, 2.45]],
  [20, 0, [0.221054, 0.260774, 0.257245], [0.2088, 0.2529, 0.233]],
  [40, 0, [0.028203, 0.033712, 0.029404], [0.02631, 0.03163, 0.02705]],
  [10, 1, [0.117087, 0.235954, 0.295882], [0.2155, 0.3992, 0.3365]],
  [20, 1, [0.008262, 0.015297, 0.016588], [0.0135, 0.02388, 0.01862]],
  [40, 1, [0.000485, 0.000866, 0.000787], [0.0008434, 0.001472, 0.001133]],
])('Tables 3.2, 5.1 and 5.2: the torus of %i with %i points has %j there and %j here', (samples, count, liu, ours) => {
  const seam = worstOf(adjusted(torusSeams(samples), count));
  const found = [sampledAngle(seam, 100), ...parametricBounds(seam, count)].map((angle) => angle / DEGREE);
  for (const i of [0, 1, 2]) within(1e-3, found[i], ours[i]);
  // How much the first bound overstates the angle depends little on the handles, and agrees.
  within(samples > 10 ? 0.05 : 0.15, found[1] / found[0], liu[1] / liu[0]);
});

test('§4.4: the quintic icosahedron is within 0.1°', () => {
  expect(largestAngle(seamsOf(quinticNetwork(meshOf(icosahedron()), 0.75)))).toBeLessThan(0.1);
});
