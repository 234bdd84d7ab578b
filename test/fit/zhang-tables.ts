// The experiments of Zhang, Cheng and Miura, §7, and the largest errors that they print.
import { interpolateCurve } from '../../src/fit/curve/interpolate-curve.js';
import { parameterise } from '../../src/fit/parameters/parameters.js';
import { chainOf } from '../../src/fit/points.js';
import { WORLD } from '../../src/math/frame.js';
import { divide, TURN } from '../../src/math/interval.js';
import { ORIGIN, scale } from '../../src/math/vector.js';
import { nurbsCurve } from '../../src/nurbs/nurbs.js';
import { curveDerivatives, curvePoint } from '../../src/shapes/curve.js';
import { descendCurve } from '../../src/shapes/project-curve.js';

export const METHODS = ['chord', 'centripetal', 'foley', 'new-1', 'new-2'];

const OUR_NAMES = { 'new-1': 'zhang', 'new-2': 'zhang-equal-ends' };

/** By K, from 1 to 12. */
export const TABLE_1 = [
  [2.348e-4, 9.983e-5, 3.96e-4, 1.77e-5, 1.77e-5],
  [1.982e-5, 9.915e-6, 1.253e-4, 9.616e-6, 9.616e-6],
  [2.223e-5, 1.11e-5, 1.967e-5, 4.194e-15, 4.284e-15],
  [1.594e-5, 8.008e-6, 1.111e-5, 6.817e-6, 6.817e-6],
  [3.064e-5, 1.434e-5, 1.125e-5, 1.338e-4, 1.884e-4],
  [9.499e-5, 4.44e-5, 3.89e-5, 1.046e-4, 1.911e-4],
  [4.216e-4, 1.368e-4, 6.304e-5, 5.296e-4, 6.394e-4],
  [9.107e-4, 2.882e-4, 8.481e-5, 1.612e-4, 1.612e-4],
  [9.097e-4, 2.461e-4, 1.475e-4, 6.412e-4, 6.412e-4],
  [2.048e-3, 5.72e-4, 1.736e-4, 9.399e-5, 9.399e-5],
  [1.19e-3, 3.564e-4, 1.063e-4, 1.427e-4, 1.063e-4],
  [5.744e-4, 2.231e-4, 1.603e-4, 1.187e-4, 1.187e-4],
];

export const TABLE_2 = [
  [3.913e-4, 8.065e-4, 4.968e-4, 1.889e-5, 1.68e-5],
  [2.234e-5, 1.29e-3, 2.77e-4, 1.031e-5, 9.236e-6],
  [2.421e-5, 1.87e-3, 5.502e-4, 2.979e-15, 4.885e-6],
  [4.501e-5, 2.365e-3, 9.404e-4, 1.423e-5, 1.466e-5],
  [5.43e-5, 2.701e-3, 1.361e-3, 2.38e-4, 3.882e-4],
  [2.597e-4, 2.728e-3, 1.681e-3, 4.015e-4, 6.209e-4],
  [1.444e-3, 2.056e-3, 1.609e-3, 1.128e-3, 1.645e-3],
  [4.254e-3, 1.372e-3, 1.074e-3, 3.126e-4, 3.078e-4],
  [1.112e-3, 1.838e-3, 4.574e-4, 7.548e-4, 9.343e-4],
  [6.315e-3, 2.31e-3, 1.927e-3, 4.243e-4, 4.255e-4],
  [3.145e-3, 3.703e-3, 3.818e-3, 3.847e-4, 3.834e-4],
  [1.233e-3, 5.55e-3, 5.173e-3, 3.812e-4, 3.786e-4],
];

/** By σ, from 0 to 0.25. */
export const TABLE_3 = [
  [5.104e-5, 2.849e-5, 2.545e-5, 7.271e-6],
  [8.398e-5, 1.384e-3, 7.576e-4, 1.842e-5],
  [1.205e-4, 2.837e-3, 1.558e-3, 3.086e-5],
  [1.604e-4, 4.39e-3, 2.424e-3, 4.455e-5],
  [2.036e-4, 6.04e-3, 3.351e-3, 5.943e-5],
  [2.5e-4, 7.788e-3, 4.337e-3, 7.542e-5],
];

const SAMPLES_PER_GAP = 40;

function largestError(truth, sites, closed, method) {
  const last = sites.length - 1;
  const points = sites.slice(0, closed ? last : undefined).map((t) => curvePoint(truth, t));
  const chain = chainOf(points, { closed });
  const { parameters } = parameterise(chain, OUR_NAMES[method] ?? method);
  const derivative = (end, next) =>
    scale(curveDerivatives(truth, sites[end], 1)[1], (sites[next] - sites[end]) / (parameters[next] - parameters[end]));
  const tangents = points.map((_, i) =>
    i === 0 ? derivative(0, 1) : i === last ? derivative(last, last - 1) : ORIGIN,
  );
  const curve = interpolateCurve(points, {
    closed,
    parameters,
    tangents: closed ? undefined : tangents,
    speeds: 'given',
  });
  const errors = sites.slice(1).flatMap((end, i) => {
    const starts = divide([sites[i], end], SAMPLES_PER_GAP);
    return divide([parameters[i], parameters[i + 1]], SAMPLES_PER_GAP).map(
      (t, k) => descendCurve(truth, curvePoint(curve, t), starts[k], [sites[i], end]).distance,
    );
  });
  return Math.max(...errors);
}

const uneven = (count, sigma) =>
  divide([0, count], count).map((_, i) => (i + sigma * Math.sin(i * (count - i))) / count);

/** Our figure for a cell. Rows count from 0. */
export function zhangError(table, row, method) {
  if (table === 3) {
    const ellipse = { kind: 'ellipse', frame: WORLD, xRadius: 3, yRadius: 2 };
    return largestError(
      ellipse,
      uneven(36, row / 20).map((t) => TURN * t),
      true,
      method,
    );
  }
  const k = (row + 1) / 3;
  const controlPoints = [
    [0, 0, 0],
    [k, k, 0],
    [3 - k, k, 0],
    [3, 0, 0],
  ];
  const cubic = nurbsCurve({ degree: 3, knots: [0, 0, 0, 0, 1, 1, 1, 1], controlPoints });
  return largestError(cubic, uneven(20, table === 1 ? 0 : 0.25), false, method);
}
