import { type Basis, basisSize } from './basis.js';
import {
  across,
  type ControlNet,
  type Direction,
  type Directions,
  directionsOf,
  isSurface,
  type Nurbs,
  type NurbsCurve,
  type NurbsSurface,
  nurbsCurve,
  nurbsSurface,
} from './nurbs.js';

/**
 * A polynomial spline whose coefficients are rows of `stride` numbers. Knot and degree algorithms are written once, for
 * this: a curve's rows are its homogeneous points, and a surface's are whole rows of its net.
 */
export interface Spline extends Basis {
  readonly stride: number;
  readonly coefficients: Float64Array;
}

/** Views of the coefficients, one a row. */
export const rowsOf = ({ stride, coefficients }: Spline): Float64Array[] =>
  Array.from({ length: coefficients.length / stride }, (_, i) => coefficients.subarray(i * stride, (i + 1) * stride));

export function splineOfRows(degree: number, knots: readonly number[], rows: readonly Float64Array[]): Spline {
  const stride = rows[0].length;
  const coefficients = new Float64Array(rows.length * stride);
  for (const [i, row] of rows.entries()) coefficients.set(row, i * stride);
  return { degree, knots: Float64Array.from(knots), stride, coefficients };
}

/** How many numbers a homogeneous point has: (x, y, z), or (wx, wy, wz, w) if the net has weights. */
export const pointSize = (net: ControlNet): 3 | 4 => (net.weights ? 4 : 3);

/** The net's homogeneous points, with `size` 4 even for a polynomial one if asked. */
export function homogeneous(net: ControlNet, size: 3 | 4 = pointSize(net)): Float64Array {
  if (size === 3) return net.controlPoints;
  const points = new Float64Array((net.controlPoints.length / 3) * 4);
  for (let i = 0; 4 * i < points.length; i++) {
    const weight = net.weights ? net.weights[i] : 1;
    for (let axis = 0; axis < 3; axis++) points[4 * i + axis] = weight * net.controlPoints[3 * i + axis];
    points[4 * i + 3] = weight;
  }
  return points;
}

export function cartesian(points: Float64Array, size: number): ControlNet {
  if (size === 3) return { controlPoints: points };
  const weights = new Float64Array(points.length / 4);
  const controlPoints = new Float64Array(3 * weights.length);
  for (let i = 0; i < weights.length; i++) {
    weights[i] = points[4 * i + 3];
    for (let axis = 0; axis < 3; axis++) controlPoints[3 * i + axis] = points[4 * i + axis] / weights[i];
  }
  return { controlPoints, weights };
}

/** A grid of `rows` rows, whose cells hold `size` numbers each, with rows and columns exchanged. */
export function transposeGrid(cells: Float64Array, rows: number, size: number): Float64Array {
  const columns = cells.length / (rows * size);
  const transposed = new Float64Array(cells.length);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      for (let k = 0; k < size; k++) transposed[(j * rows + i) * size + k] = cells[(i * columns + j) * size + k];
    }
  }
  return transposed;
}

export function curveSpline(curve: NurbsCurve, size: 3 | 4 = pointSize(curve)): Spline {
  return { degree: curve.degree, knots: curve.knots, stride: size, coefficients: homogeneous(curve, size) };
}

export function splineCurve({ degree, knots, stride, coefficients }: Spline): NurbsCurve {
  return nurbsCurve({ degree, knots, ...cartesian(coefficients, stride) });
}

/** The surface as a spline along `direction`, whose coefficients are the rows of the net across it. */
export function surfaceSpline(surface: NurbsSurface, direction: Direction, size: 3 | 4 = pointSize(surface)): Spline {
  const points = homogeneous(surface, size);
  return {
    degree: surface[direction].degree,
    knots: surface[direction].knots,
    stride: size * basisSize(surface[across(direction)]),
    coefficients: direction === 'u' ? points : transposeGrid(points, basisSize(surface.u), size),
  };
}

/** The inverse of `surfaceSpline`; `other` is the basis across `direction`. */
export function splineSurface(spline: Spline, direction: Direction, other: Basis): NurbsSurface {
  const size = spline.stride / basisSize(other);
  if (direction === 'u') return nurbsSurface({ u: spline, v: other, ...cartesian(spline.coefficients, size) });
  const points = transposeGrid(spline.coefficients, basisSize(spline), size);
  return nurbsSurface({ u: other, v: spline, ...cartesian(points, size) });
}

export function alongCurve(curve: NurbsCurve, operation: (spline: Spline) => Spline): NurbsCurve {
  const spline = curveSpline(curve);
  const result = operation(spline);
  return result === spline ? curve : splineCurve(result);
}

export function alongSurface(
  surface: NurbsSurface,
  direction: Direction,
  operation: (spline: Spline) => Spline,
): NurbsSurface {
  const spline = surfaceSpline(surface, direction);
  const result = operation(spline);
  return result === spline ? surface : splineSurface(result, direction, surface[across(direction)]);
}

/** Runs `operation` on a curve, or on a surface along `direction`. */
export function alongNurbs<Shape extends Nurbs>(
  nurbs: Shape,
  direction: Directions,
  operation: (spline: Spline) => Spline,
): Shape {
  if (!isSurface(nurbs)) return alongCurve(nurbs, operation) as Shape;
  return directionsOf(nurbs, direction).reduce(
    (surface: NurbsSurface, way) => alongSurface(surface, way, operation),
    nurbs,
  ) as Shape;
}

export const basisAlong = (nurbs: Nurbs, direction: Direction): Basis => (isSurface(nurbs) ? nurbs[direction] : nurbs);
