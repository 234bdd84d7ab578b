import { frame } from '../../src/math/frame.js';
import { divide, TURN } from '../../src/math/interval.js';
import { clampedBasis } from '../../src/nurbs/basis.js';
import { nurbsCurve } from '../../src/nurbs/nurbs.js';
import { lineSegment } from '../../src/shapes/curve.js';
import { exactCurve } from '../../src/shapes/to-nurbs.js';

export const arc = (centre, radius, { axis = [0, 0, 1], start = [1, 0, 0], angle = TURN } = {}) => ({
  curve: { kind: 'circle', frame: frame(centre, axis, start), radius },
  range: [0, angle],
});

export const circle = (centre, radius, options) => exactCurve(arc(centre, radius, options));

export const lines = (...points) => points.slice(1).map((point, i) => lineSegment(points[i], point));

export const polyline = (...points) => nurbsCurve({ ...clampedBasis(1, [...points.keys()]), controlPoints: points });

export const bezier = (...points) => nurbsCurve({ ...clampedBasis(points.length - 1, [0, 1]), controlPoints: points });

export const squareCorners = (half, z) =>
  [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
    [-1, -1],
  ].map(([x, y]) => [half * x, half * y, z]);

/** `f` at `steps + 1` even shares from 0 to 1. */
export const sampled = (steps, f) => divide([0, 1], steps).map(f);

/** The coefficients of the NACA four-digit thickness, of x to the powers 1/2, 1, 2, 3 and 4 (NACA Report 460). */
const THICKNESS = [0.2969, -0.126, -0.3516, 0.2843, -0.1015];
const POWERS = [0.5, 1, 2, 3, 4];

/** A section of chord 1 in Selig's order, with a blunt trailing edge. Camber shears it, and so leaves its area. */
export const airfoil = (thickness, camber = 0, steps = 60) =>
  sampled(steps, (fraction) => {
    const x = (1 + Math.cos(TURN * fraction)) / 2;
    const half = 5 * thickness * THICKNESS.reduce((sum, a, i) => sum + a * x ** POWERS[i], 0);
    return [x, 4 * camber * x * (1 - x) + (fraction < 1 / 2 ? half : -half), 0];
  });

export const airfoilArea = (thickness) =>
  10 * thickness * THICKNESS.reduce((sum, a, i) => sum + a / (POWERS[i] + 1), 0);
