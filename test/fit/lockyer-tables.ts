// The experiments of Lockyer's §4.2, §4.3, §5.5 and §6.4, and the errors that he prints.
import { cornuCurve } from '../../src/fit/curve/cornu.js';
import { interpolateCurve } from '../../src/fit/curve/interpolate-curve.js';
import { parameterise } from '../../src/fit/parameters/parameters.js';
import { spacePoints } from '../../src/fit/parameters/spacing.js';
import { chainOf } from '../../src/fit/points.js';
import { interpolateSurface } from '../../src/fit/surface/interpolate-surface.js';
import { WORLD } from '../../src/math/frame.js';
import { divide } from '../../src/math/interval.js';
import { cross, distance, norm } from '../../src/math/vector.js';
import { nurbsSurfaceDerivatives, nurbsSurfacePoint } from '../../src/nurbs/evaluate.js';
import { arcLength } from '../../src/shapes/arc-length.js';
import { curveDerivatives, wholeCurve } from '../../src/shapes/curve.js';

const cornuCurvature = ({ length, startCurvature, endCurvature, shape = 0 }, s) =>
  startCurvature + ((endCurvature - startCurvature) * (1 + shape) * s) / (length + shape * s);

/** Parameters, speeds, then the position and curvature (%) errors of Table 4.2 and those of Table 4.3. */
export const CIRCLE_TABLES = [
  ['uniform', 'chord', 0.000929, 6.798927, 0.028327, 165.616606],
  ['chord', 'chord', 0.000929, 6.798927, 0.004534, 15.870222],
  ['centripetal', 'chord', 0.000929, 6.798927, 0.016747, 73.262239],
  ['geometric', 'chord', 0.000929, 6.798927, 0.01622, 70.248957],
  ['harmonic', 'chord', 0.000929, 6.798927, 0.016226, 69.693339],
  ['arc', 'arc', 0.000468, 3.538828, 0.002037, 7.099909],
  ['farin', 'local', 0.005421, 25.834078, 0.007686, 28.927641],
  ['orthogonal-0', 'local', 0.000447, 3.519094, 0.002382, 8.217297],
  ['orthogonal-0-planar', 'local', 0.000447, 3.519094, 0.002382, 8.217297],
  ['orthogonal-0-circular', 'local', 0.000447, 3.519094, 0.002382, 8.217297],
  ['circle-orthogonal', 'local', 0.000447, 3.519094, 0.002382, 8.217297],
  ['orthogonal-1', 'local', 0.000465, 3.535666, 0.00209, 7.269744],
  ['orthogonal-2a', 'local', 0.000481, 3.550879, 0.001848, 6.488423],
  ['orthogonal-2b', 'local', 0.001265, 4.279773, 0.003542, 9.26846],
  ['orthogonal-2c', 'local', 0.000481, 3.550879, 0.001848, 6.488423],
  ['orthogonal-0', 'orthogonal', 0.000447, 3.519094, 0.002451, 8.462202],
  ['orthogonal-0-planar', 'orthogonal', 0.000447, 3.519094, 0.002451, 8.462202],
  ['orthogonal-0-circular', 'orthogonal', 0.000447, 3.519094, 0.002451, 8.462202],
  ['orthogonal-1', 'orthogonal', 0.000447, 3.519094, 0.00238, 8.288994],
  ['orthogonal-2a', 'orthogonal', 0.000447, 3.519094, 0.002323, 8.151178],
  ['orthogonal-2b', 'orthogonal', 0.000447, 3.519094, 0.00157, 6.233795],
  ['orthogonal-2c', 'orthogonal', 0.000447, 3.519094, 0.002323, 8.151178],
];

/**
 * The largest errors of position and of curvature (%), at equal fractions of each gap's length. `truth` has unit speed.
 */
function errorsAlong(truth, curvatureAt, lengths, method, speeds) {
  const [points, tangents] = [0, 1].map((order) => lengths.map((s) => curveDerivatives(truth, s, 1)[order]));
  const curve = interpolateCurve(points, { parameters: method, speeds, tangents, tangentsAt: 'ends' });
  const { parameters } = parameterise(chainOf(points, { tangents }), method);
  let [position, curvature] = [0, 0];
  for (let gap = 1; gap < lengths.length; gap++) {
    const arc = arcLength({ curve, range: [parameters[gap - 1], parameters[gap]] });
    for (const fraction of divide([0, 1], 32)) {
      const s = lengths[gap - 1] + fraction * (lengths[gap] - lengths[gap - 1]);
      const [point, first, second] = curveDerivatives(curve, arc.parameterAt(fraction * arc.total), 2);
      position = Math.max(position, distance(point, curveDerivatives(truth, s, 0)[0]));
      curvature = Math.max(
        curvature,
        100 * Math.abs(norm(cross(first, second)) / norm(first) ** 3 / curvatureAt(s) - 1),
      );
    }
  }
  return [position, curvature];
}

/** Our four figures for a row of `CIRCLE_TABLES`. */
export function circleErrors(method, speeds) {
  const even = divide([0, Math.PI], 5);
  const exponential = divide([0, 1], 5).map((t) => (Math.PI * Math.expm1(t)) / Math.expm1(1));
  const circle = { kind: 'circle', frame: WORLD, radius: 1 };
  return [even, exponential].flatMap((angles) => errorsAlong(circle, () => 1, angles, method, speeds));
}

/** Table 5.4: end curvature, points, and the curvature errors (%) with that many and with one fewer. */
export const SPIRAL_TABLE = [
  [0.1, 3, 11.670424, 149.887082],
  [0.3, 4, 4.707136, 10.627244],
  [0.5, 5, 3.147426, 5.869782],
  [0.7, 5, 3.942306, 7.487661],
  [1.0, 6, 3.517725, 5.716739],
  [1.4, 7, 4.296107, 6.42141],
  [2.0, 9, 4.471289, 6.006655],
];

/** Table 5.3. */
// biome-ignore lint/suspicious/noApproximativeNumericConstant: the length is as printed
export const spiralOf = (endCurvature) => ({ length: 3.141, shape: 1, startCurvature: 1, endCurvature });

export function spiralError(endCurvature, count) {
  const spiral = spiralOf(endCurvature);
  const truth = cornuCurve(spiral, 1e-9).result;
  const lengths = spacePoints(wholeCurve(truth), { count, method: 'projected' });
  return errorsAlong(truth, (s) => cornuCurvature(spiral, s), lengths, 'orthogonal-1', 'orthogonal')[1];
}

/**
 * How far the middle of each corner cell moves when the true twists give way to estimates. The truth is the cubic
 * through a 6 × 6 grid and one more line inside each edge.
 */
export function twistErrors(shape, twists) {
  const sites = divide([0, 1], 5);
  const denser = [0, 0.1, ...sites.slice(1, -1), 0.9, 1];
  const truth = interpolateSurface(
    denser.map((u) => denser.map((v) => shape(u, v))),
    { parameters: { u: denser, v: denser } },
  );
  const at = (u, v) => nurbsSurfaceDerivatives(truth, u, v, 1);
  const surface = interpolateSurface(
    sites.map((u) => sites.map((v) => at(u, v)[0][0])),
    {
      parameters: { u: sites, v: sites },
      tangents: {
        u: [0, 1].map((u) => sites.map((v) => at(u, v)[1][0])),
        v: [0, 1].map((v) => sites.map((u) => at(u, v)[0][1])),
      },
      speeds: 'given',
      twists,
    },
  );
  return [0.1, 0.9].flatMap((u) => [0.1, 0.9].map((v) => distance(nurbsSurfacePoint(surface, u, v), at(u, v)[0][0])));
}

/** Case (a) of Table C1: the upper half of half a torus of radii 1 and 3. */
export function halfTorus(u, v) {
  const radius = 2 + Math.cos(Math.PI * v);
  return [radius * Math.cos(Math.PI * u), radius * Math.sin(Math.PI * u), Math.sin(Math.PI * v)];
}
