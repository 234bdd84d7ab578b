import { badArgument } from '../error.js';
import { width } from '../math/interval.js';
import { type Basis, basisSize, breakpoints, clampedBasis, domain } from './basis.js';
import { type BezierPatch, halvePatch, mostBentAxis, pointLength, subtractPatches } from './bezier-patch.js';
import { inBasis } from './change-basis.js';
import { isSurface, type Nurbs, type NurbsCurve, type NurbsSurface } from './nurbs.js';
import { curveSpline, type Spline, surfaceSpline, transposeGrid } from './spline.js';

// docs/error-bound.md says why this holds.

/** Four digits of a distance are enough; more would halve a patch of even error into millions. */
const FINEST_SLACK = 1e-4;
/** Sixteen halvings each way bring any net within rounding of its patch. */
const MAX_HALVINGS = 32;
/** Two domains whose ends differ by less than this fraction of their width are one. */
const SAME_DOMAIN = 1e-12;

/**
 * A distance that two curves, or two surfaces, exceed at no parameter of `a`: a proof from control points, not a
 * sample. Degrees, knots and weights may all differ; the domain of `b` must hold that of `a`.
 *
 * It lies above the true largest distance by at most `slack` or a ten-thousandth, whichever is more, and the allowance
 * for rounding (`roundingOf` both). A smaller slack costs more subdivision.
 */
export function distanceBound<Shape extends Nurbs>(a: Shape, b: Shape, slack = 0): number {
  const rounding = roundingOf(a) + roundingOf(b);
  let attained = 0;
  let bound = 0;
  const tighten = (patch: BezierPatch, halvings: number): void => {
    const count = patch.rows * patch.columns;
    let hull = 0;
    for (let point = 0; point < count; point++) hull = Math.max(hull, pointLength(patch, point));
    if (hull <= bound) return;
    for (const corner of [0, patch.columns - 1, count - patch.columns, count - 1]) {
      attained = Math.max(attained, pointLength(patch, corner));
    }
    const loose = hull > attained + Math.max(slack, rounding, FINEST_SLACK * attained);
    if (!loose || halvings === MAX_HALVINGS) bound = Math.max(bound, hull);
    else for (const half of halvePatch(patch, mostBentAxis(patch))) tighten(half, halvings + 1);
  };
  for (const patch of differences(a, b)) tighten(patch, 0);
  return bound + rounding;
}

/**
 * How far floating-point rounding can move a point of the spline on its way into the bound, or into a file and back.
 * Each of the steps, a few for each degree, is a convex mix that errs by a unit in the last place of the largest
 * weighted coordinate; dividing by a small weight magnifies that.
 */
export function roundingOf(nurbs: Nurbs): number {
  const degrees = isSurface(nurbs) ? nurbs.u.degree + nurbs.v.degree : nurbs.degree;
  const { controlPoints, weights = [1] } = nurbs;
  let [largest, lightest, heaviest] = [0, Infinity, 0];
  for (let at = 0; at < controlPoints.length; at++) largest = Math.max(largest, Math.abs(controlPoints[at]));
  for (let at = 0; at < weights.length; at++) {
    lightest = Math.min(lightest, weights[at]);
    heaviest = Math.max(heaviest, weights[at]);
  }
  return 16 * (degrees + 1) * Number.EPSILON * largest * (heaviest / lightest);
}

/** `a` minus `b`, as one Bézier patch for each cell of their merged knots. */
function differences(a: Nurbs, b: Nurbs): Iterable<BezierPatch> {
  const size = a.weights || b.weights ? 4 : 3;
  if (isSurface(a) && isSurface(b)) return surfaceDifferences(a, b, size);
  if (isSurface(a) || isSurface(b)) throw badArgument('a curve cannot be set against a surface');
  return curveDifferences(a, b, size);
}

function curveDifferences(a: NurbsCurve, b: NurbsCurve, size: 3 | 4): Iterable<BezierPatch> {
  const toBezier = bezierForm(a, b);
  return cellDifferences(toBezier(curveSpline(a, size)), toBezier(curveSpline(b, size)), size);
}

/** One strip of cells at a time, so that a large surface is never held in Bézier form whole. */
function* surfaceDifferences(a: NurbsSurface, b: NurbsSurface, size: 3 | 4): Generator<BezierPatch> {
  const [alongU, alongV] = [bezierForm(a.u, b.u), bezierForm(a.v, b.v)];
  const [first, second] = [a, b].map((surface) => alongU(surfaceSpline(surface, 'u', size)));
  const order = first.degree + 1;
  const strip = ({ coefficients, stride }: Spline, row: number, { degree, knots }: Basis): Spline => {
    const rows = coefficients.subarray(row * stride, (row + order) * stride);
    return alongV({ degree, knots, stride: order * size, coefficients: transposeGrid(rows, order, size) });
  };
  for (let row = 0; row < basisSize(first); row += order) {
    yield* cellDifferences(strip(first, row, a.v), strip(second, row, b.v), size);
  }
}

function* cellDifferences(a: Spline, b: Spline, size: number): Generator<BezierPatch> {
  const order = a.degree + 1;
  const [rows, columns] = a.stride === size ? [1, order] : [order, a.stride / size];
  const length = order * a.stride;
  for (let at = 0; at < a.coefficients.length; at += length) {
    yield subtractPatches(
      { rows, columns, size, points: a.coefficients.subarray(at, at + length) },
      { rows, columns, size, points: b.coefficients.subarray(at, at + length) },
    );
  }
}

/**
 * Cuts a spline of either basis at the knots of both, and then raises its degree: in this order every mix is convex.
 */
function bezierForm(a: Basis, b: Basis): (spline: Spline) => Spline {
  const [range, [low, high]] = [domain(a), domain(b)];
  if (Math.max(low - range[0], range[1] - high) > SAME_DOMAIN * width(range)) {
    const reason = `parameters ${range[0]} to ${range[1]} cannot be set against ${low} to ${high}`;
    throw badArgument(reason, 'Rescale the knots of one spline first.');
  }
  const breaks = [...new Set([...breakpoints(a), ...breakpoints(b, range)])].sort((s, t) => s - t);
  const steps: Basis[] = [];
  for (let degree = Math.min(a.degree, b.degree); degree <= Math.max(a.degree, b.degree); degree++) {
    steps.push(clampedBasis(degree, breaks, degree + 1));
  }
  return (spline) => steps.filter(({ degree }) => degree >= spline.degree).reduce(inBasis, spline);
}
