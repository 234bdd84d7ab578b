import { badArgument } from '../error.js';
import { type Derivatives, quotientDerivatives } from '../math/derivatives.js';
import { addScaled, type Vec3 } from '../math/vector.js';
import { type Basis, basisSize, findSpan } from './basis.js';
import { basisValues, cubicValues } from './basis-values.js';
import { elevatedBasis, inBasis, splineValue } from './change-basis.js';
import { across, type ControlNet, type Direction, type Nurbs, type NurbsCurve, type NurbsSurface } from './nurbs.js';
import { alongNurbs, pointSize, rowsOf, splineCurve, splineOfRows, surfaceSpline } from './spline.js';

// Past the ends of its domain a spline is extrapolated from its end span. The NURBS Book, chapters 3 and 4.

/**
 * Scratch arrays for the basis values along u and v, kept between calls so that evaluation allocates only its result.
 */
const scratch: Float64Array[] = [new Float64Array(128), new Float64Array(128)];
/** Homogeneous points: each row of the net that matters, blended along v, once for each derivative by v. */
let rowSums: Float64Array = new Float64Array(512);
/** The weight of the point that `blendColumn` last made. */
const columnWeight = new Float64Array(1);

/** Puts the basis values at `t` into a slot of `scratch`, and returns the first control point that they belong to. */
function prepare(slot: number, basis: Basis, t: number, order: number): number {
  const needed = (basis.degree + 1) * (order + 1);
  if (scratch[slot].length < needed) scratch[slot] = new Float64Array(needed);
  const span = findSpan(basis, t);
  basisValues(basis, span, t, scratch[slot], order);
  return span - basis.degree;
}

/**
 * Blends `count` control points from number `first` on by derivative `l` of the v basis, into point `slot` of
 * `rowSums`.
 */
function blendRow({ controlPoints, weights }: ControlNet, first: number, count: number, l: number, slot: number): void {
  const basisRow = scratch[1];
  let x = 0;
  let y = 0;
  let z = 0;
  let w = 0;
  for (let j = 0, at = 3 * first; j < count; j++, at += 3) {
    const basisValue = weights ? basisRow[l * count + j] * weights[first + j] : basisRow[l * count + j];
    x += basisValue * controlPoints[at];
    y += basisValue * controlPoints[at + 1];
    z += basisValue * controlPoints[at + 2];
    w += basisValue;
  }
  rowSums[4 * slot] = x;
  rowSums[4 * slot + 1] = y;
  rowSums[4 * slot + 2] = z;
  rowSums[4 * slot + 3] = w;
}

function blendRows(surface: NurbsSurface, u: number, v: number, order: number): void {
  const rows = surface.u.degree + 1;
  const rowLength = basisSize(surface.v);
  const corner = prepare(0, surface.u, u, order) * rowLength + prepare(1, surface.v, v, order);
  if (rowSums.length < 4 * rows * (order + 1)) rowSums = new Float64Array(4 * rows * (order + 1));
  for (let l = 0; l <= order; l++) {
    for (let i = 0; i < rows; i++) blendRow(surface, corner + i * rowLength, surface.v.degree + 1, l, l * rows + i);
  }
}

/**
 * Blends the row sums of derivative `l` by derivative `k` of the u basis: the weighted point, with its weight in
 * `columnWeight`.
 */
function blendColumn(rows: number, k: number, l: number): Vec3 {
  const basisRow = scratch[0];
  const sums = rowSums;
  let x = 0;
  let y = 0;
  let z = 0;
  let w = 0;
  for (let i = 0, at = 4 * l * rows; i < rows; i++, at += 4) {
    const basisValue = basisRow[k * rows + i];
    x += basisValue * sums[at];
    y += basisValue * sums[at + 1];
    z += basisValue * sums[at + 2];
    w += basisValue * sums[at + 3];
  }
  columnWeight[0] = w;
  return [x, y, z];
}

const unweighted = (net: ControlNet, point: Vec3, weight: number): Vec3 =>
  net.weights ? [point[0] / weight, point[1] / weight, point[2] / weight] : point;

const [alongU, alongV] = [new Float64Array(4), new Float64Array(4)];

/** The blend of four control points from `first` on by `alongU`. */
function cubicPoint({ controlPoints: points, weights }: ControlNet, first: number): Vec3 {
  const a = weights ? alongU[0] * weights[first] : alongU[0];
  const b = weights ? alongU[1] * weights[first + 1] : alongU[1];
  const c = weights ? alongU[2] * weights[first + 2] : alongU[2];
  const d = weights ? alongU[3] * weights[first + 3] : alongU[3];
  const w = weights ? a + b + c + d : 1;
  const at = 3 * first;
  return [
    (a * points[at] + b * points[at + 3] + c * points[at + 6] + d * points[at + 9]) / w,
    (a * points[at + 1] + b * points[at + 4] + c * points[at + 7] + d * points[at + 10]) / w,
    (a * points[at + 2] + b * points[at + 5] + c * points[at + 8] + d * points[at + 11]) / w,
  ];
}

/** The blend of four rows of four control points from `corner` on, by `alongU` and `alongV`. */
function bicubicPoint({ controlPoints: points, weights }: ControlNet, corner: number, rowLength: number): Vec3 {
  let x = 0;
  let y = 0;
  let z = 0;
  let w = 0;
  for (let i = 0, first = corner; i < 4; i++, first += rowLength) {
    const a = weights ? alongV[0] * weights[first] : alongV[0];
    const b = weights ? alongV[1] * weights[first + 1] : alongV[1];
    const c = weights ? alongV[2] * weights[first + 2] : alongV[2];
    const d = weights ? alongV[3] * weights[first + 3] : alongV[3];
    const at = 3 * first;
    const basisValue = alongU[i];
    x += basisValue * (a * points[at] + b * points[at + 3] + c * points[at + 6] + d * points[at + 9]);
    y += basisValue * (a * points[at + 1] + b * points[at + 4] + c * points[at + 7] + d * points[at + 10]);
    z += basisValue * (a * points[at + 2] + b * points[at + 5] + c * points[at + 8] + d * points[at + 11]);
    w += basisValue * (a + b + c + d);
  }
  return weights ? [x / w, y / w, z / w] : [x, y, z];
}

/** Fills `values` for a cubic basis, and returns the first control point that they belong to. */
function prepareCubic(basis: Basis, t: number, values: Float64Array): number {
  const span = findSpan(basis, t);
  cubicValues(basis.knots, span, t, t, t, values, 0);
  return span - 3;
}

export function nurbsCurvePoint(curve: NurbsCurve, t: number): Vec3 {
  if (curve.degree === 3) return cubicPoint(curve, prepareCubic(curve, t, alongU));
  blendRow(curve, prepare(1, curve, t, 0), curve.degree + 1, 0, 0);
  return unweighted(curve, [rowSums[0], rowSums[1], rowSums[2]], rowSums[3]);
}

export function nurbsSurfacePoint(surface: NurbsSurface, u: number, v: number): Vec3 {
  if (surface.u.degree === 3 && surface.v.degree === 3) {
    const rowLength = basisSize(surface.v);
    const corner = prepareCubic(surface.u, u, alongU) * rowLength + prepareCubic(surface.v, v, alongV);
    return bicubicPoint(surface, corner, rowLength);
  }
  blendRows(surface, u, v, 0);
  return unweighted(surface, blendColumn(surface.u.degree + 1, 0, 0), columnWeight[0]);
}

/** The point, then its derivatives up to `order`. At a knot they are taken from the right. */
export function nurbsCurveDerivatives(curve: NurbsCurve, t: number, order: number): Vec3[] {
  const first = prepare(1, curve, t, order);
  const points: Vec3[] = [];
  const weights: number[] = [];
  for (let l = 0; l <= order; l++) {
    blendRow(curve, first, curve.degree + 1, l, 0);
    points.push([rowSums[0], rowSums[1], rowSums[2]]);
    weights.push(rowSums[3]);
  }
  return curve.weights ? quotientDerivatives([points], [weights])[0] : points;
}

/** By u if `k` is 1, and else by v, from the row sums and the surface's `point` and `weight` there. */
function firstDerivative(surface: NurbsSurface, k: 0 | 1, point: Vec3, weight: number): Vec3 {
  const sum = blendColumn(surface.u.degree + 1, k, 1 - k);
  return surface.weights ? unweighted(surface, addScaled(sum, point, -columnWeight[0]), weight) : sum;
}

export function nurbsSurfaceDerivatives(surface: NurbsSurface, u: number, v: number, order: number): Derivatives {
  blendRows(surface, u, v, order);
  const rows = surface.u.degree + 1;
  // What Newton's method asks of most surfaces. Arrays that grow would cost as much as the arithmetic.
  if (order === 2 && !surface.weights) {
    return [
      [blendColumn(rows, 0, 0), blendColumn(rows, 0, 1), blendColumn(rows, 0, 2)],
      [blendColumn(rows, 1, 0), blendColumn(rows, 1, 1)],
      [blendColumn(rows, 2, 0)],
    ];
  }
  // What integration and normals ask.
  if (order === 1) {
    const sum = blendColumn(rows, 0, 0);
    const weight = columnWeight[0];
    const point = unweighted(surface, sum, weight);
    return [[point, firstDerivative(surface, 0, point, weight)], [firstDerivative(surface, 1, point, weight)]];
  }
  const points: Derivatives = [];
  const weights: Derivatives<number> = [];
  for (let k = 0; k <= order; k++) {
    points.push([]);
    weights.push([]);
    for (let l = 0; k + l <= order; l++) {
      points[k].push(blendColumn(rows, k, l));
      weights[k].push(columnWeight[0]);
    }
  }
  return surface.weights ? quotientDerivatives(points, weights) : points;
}

/** The curve on the surface where the parameter `fixed` has `value`. */
export function nurbsIsocurve(surface: NurbsSurface, fixed: Direction, value: number): NurbsCurve {
  const coefficients = splineValue(surfaceSpline(surface, fixed), value);
  return splineCurve({ ...surface[across(fixed)], stride: pointSize(surface), coefficients });
}

/**
 * The derivative of a polynomial spline as a spline of its own, whose points are vectors: a curve's hodograph, or a
 * surface's partial derivative along `direction`. Its degree is one lower, but at least 1. The NURBS Book, §3.3 and §3.4.
 */
export function derivativeSpline<Shape extends Nurbs>(nurbs: Shape, direction: Direction = 'u'): Shape {
  if (nurbs.weights) {
    throw badArgument(
      'the spline is rational',
      'Use curveDerivatives or surfaceDerivatives, which give its derivatives at a point.',
    );
  }
  return alongNurbs(nurbs, direction, (given) => {
    const spline = inBasis(given, elevatedBasis(given, Math.max(given.degree, 2)));
    const [{ degree, knots }, rows] = [spline, rowsOf(spline)];
    const reach = (i: number): number => knots[i + degree + 1] - knots[i + 1];
    // Where the spline itself may jump, a B-spline of its derivative has no width.
    const kept = rows.slice(1).flatMap((_, i) => (reach(i) > 0 ? [i] : []));
    return splineOfRows(
      degree - 1,
      [...kept.map((i) => knots[i + 1]), ...knots.subarray(-degree)],
      kept.map((i) => rows[i].map((value, at) => (degree * (rows[i + 1][at] - value)) / reach(i))),
    );
  });
}
