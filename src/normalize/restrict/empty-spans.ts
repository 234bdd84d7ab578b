// Some exporters pad a spline with spans that cover nothing. It has no tangent or normal there, which receivers that ask
// for smoothness refuse, and a cut beside such a span would leave a face without area.
import { distanceToChord } from '../../math/triangle.js';
import { distance, unpackPoints } from '../../math/vector.js';
import { basisSize, breakpoints } from '../../nurbs/basis.js';
import { clampKnots, trim } from '../../nurbs/exact-edits.js';
import {
  type Bounded,
  type Direction,
  directionsOf,
  isSurface,
  type Nurbs,
  type NurbsSurface,
} from '../../nurbs/nurbs.js';
import { alongNurbs, basisAlong, type Spline } from '../../nurbs/spline.js';

/** Points of a padding span differ by no more than this fraction of a tiny edge: the rounding of printed numbers. */
export const PADDING_NOISE = 1e-6;

/** The same points without the spans that add none but `noise`. The parameters change. */
export function withoutEmptySpans<Shape extends Nurbs>(given: Shape, noise: number): Bounded<Shape> {
  const clamped = clampKnots(given);
  // Noise in a weight moves a point by more than itself.
  const slack = given.weights ? 0 : noise;
  const result = directionsOf(clamped).reduce((nurbs, direction) => {
    const moving = alongNurbs(nurbs, direction, (spline) => withoutHalts(spline, slack));
    return isSurface(moving) ? withoutLineEnds(moving, direction, noise) : moving;
  }, clamped);
  // Either step may move each coordinate, in either direction.
  return result === clamped ? { result: given, bound: 0 } : { result, bound: 4 * Math.sqrt(3) * noise };
}

/** Takes out each Bézier span whose coefficients are all one, and closes up the parameters. */
function withoutHalts(spline: Spline, noise: number): Spline {
  const { degree, knots, stride, coefficients } = spline;
  const size = coefficients.length / stride;
  for (let first = 0; first + degree < size && size > degree + 1; first++) {
    const [low, high] = [knots[first + degree], knots[first + degree + 1]];
    if (!(low < high && knots[first + 1] === low && knots[first + 2 * degree] === high)) continue;
    const rows = coefficients.subarray(first * stride, (first + degree + 1) * stride);
    if (rows.some((value, i) => Math.abs(value - rows[i % stride]) > noise)) continue;
    const later = knots.subarray(first + 2 * degree + 1).map((knot) => (knot === high ? low : knot - (high - low)));
    const shorter = {
      ...spline,
      knots: Float64Array.of(...knots.subarray(0, first + degree + 1), ...later),
      coefficients: coefficients.filter((_, i) => i < (first + 1) * stride || i >= (first + degree + 1) * stride),
    };
    return withoutHalts(shorter, noise);
  }
  return spline;
}

/** Trims off a first or last span that only slides along the straight line in which it meets the rest. */
function withoutLineEnds<Shape extends NurbsSurface>(surface: Shape, direction: Direction, noise: number): Shape {
  const breaks = breakpoints(basisAlong(surface, direction));
  const isLine = (span: number, inner: 0 | 1): boolean => {
    const piece = trim(surface, [breaks[span], breaks[span + 1]], direction);
    const points = unpackPoints(piece.controlPoints);
    const columns = basisSize(piece.v);
    const corner = (u: number, v: number): number => u * (points.length - columns) + v * (columns - 1);
    const [from, to] = [0, 1].map((end) => points[direction === 'u' ? corner(inner, end) : corner(end, inner)]);
    return distance(from, to) > noise && points.every((point) => distanceToChord(point, from, to) <= noise);
  };
  let [first, last] = [0, breaks.length - 1];
  while (last - first > 1 && isLine(first, 1)) first++;
  while (last - first > 1 && isLine(last - 1, 0)) last--;
  return trim(surface, [breaks[first], breaks[last]], direction);
}
