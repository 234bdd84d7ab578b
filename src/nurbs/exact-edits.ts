import { badArgument } from '../error.js';
import { along, clamp, type Interval, width } from '../math/interval.js';
import {
  type Basis,
  basis,
  basisSize,
  breakpoints,
  checkInside,
  clampedBasis,
  distinctKnots,
  domain,
} from './basis.js';
import { commonBasis, elevatedBasis, inBasis, isWhole, restrict } from './change-basis.js';
import {
  type Direction,
  type Directions,
  directionsOf,
  isSurface,
  type Nurbs,
  type NurbsSurface,
  nurbsSurface,
} from './nurbs.js';
import { refineNet } from './refine-net.js';
import { alongNurbs, basisAlong, pointSize, type Spline, transposeGrid } from './spline.js';
import { hasPositiveWeights } from './thin-knots.js';

// Edits that change how a spline is written and move no point of it. Each takes a curve, or a surface and the
// direction to work along.

/** Raises the degree to `degree`. The result is clamped. The NURBS Book, §5.5. */
export function elevateDegree<Shape extends Nurbs>(nurbs: Shape, degree: number, direction: Directions = 'u'): Shape {
  return alongNurbs(nurbs, direction, (spline) => {
    if (degree < spline.degree) throw badArgument(`degree ${spline.degree} is above ${degree}`);
    return degree === spline.degree ? restrict(spline) : inBasis(spline, elevatedBasis(spline, degree));
  });
}

/** The part over `range`, with the parameters that it had. */
export function trim<Shape extends Nurbs>(nurbs: Shape, range: Interval, direction: Direction = 'u'): Shape {
  const old = basisAlong(nurbs, direction);
  checkInside(old, range);
  return isWhole(old, range) ? nurbs : refineNet(nurbs, direction, elevatedBasis(old, old.degree, range));
}

/** The parts before and after `t`. */
export function split<Shape extends Nurbs>(nurbs: Shape, t: number, direction: Direction = 'u'): [Shape, Shape] {
  const [low, high] = domain(basisAlong(nurbs, direction));
  return [trim(nurbs, [low, t], direction), trim(nurbs, [t, high], direction)];
}

/** One Bézier piece a knot span, each over the parameters that it had. With `both`, v runs fastest. */
export function bezierPieces<Shape extends Nurbs>(nurbs: Shape, direction: Directions = 'u'): Shape[] {
  if (direction === 'both') {
    return directionsOf(nurbs).reduce((pieces, way) => pieces.flatMap((piece) => bezierPieces(piece, way)), [nurbs]);
  }
  const halve = (part: Shape, breaks: number[]): Shape[] => {
    if (breaks.length === 2) return [trim(part, [breaks[0], breaks[1]], direction)];
    const middle = breaks.length >> 1;
    const [before, after] = split(part, breaks[middle], direction);
    return [...halve(before, breaks.slice(0, middle + 1)), ...halve(after, breaks.slice(middle))];
  };
  return halve(nurbs, breakpoints(basisAlong(nurbs, direction)));
}

/** Still one spline, but with each knot of full multiplicity, so that each span's control points are a Bézier's. §5.3. */
export function withBezierKnots<Shape extends Nurbs>(nurbs: Shape, direction: Directions = 'both'): Shape {
  return alongNurbs(nurbs, direction, (spline) => {
    const clamped = restrict(spline);
    const full = commonBasis([clamped, clampedBasis(clamped.degree, breakpoints(clamped), clamped.degree)]);
    return basisSize(full) === basisSize(clamped) ? clamped : inBasis(clamped, full);
  });
}

/** With `degree + 1` knots at each end, in both directions of a surface. The NURBS Book, §12.2. */
export function clampKnots<Shape extends Nurbs>(nurbs: Shape): Shape {
  return directionsOf(nurbs).reduce((shape, way) => trim(shape, domain(basisAlong(shape, way)), way), nurbs);
}

/** Outer knots come this many times nearer while a weight is negative. In the limit they are the clamped ones. */
const NEARER = 4;

/**
 * With the knot spacing of each end carried on beyond the other. A curve that closes as smoothly as its degree allows
 * comes out periodic: its last control points repeat its first. Where that spacing would turn a weight negative, as a
 * circle's may, a closer one is taken. §12.2.
 */
export function unclampKnots<Shape extends Nurbs>(nurbs: Shape, direction: Directions = 'u'): Shape {
  return alongNurbs(nurbs, direction, (spline) => unclampSpline(spline, pointSize(nurbs), 1));
}

/** The same, with `multiplicity` knots left at each end of the domain. Its rows hold points of `size` numbers. */
export function unclampSpline(spline: Spline, size: number, multiplicity: number): Spline {
  const clamped = restrict(spline);
  const { degree } = clamped;
  const count = basisSize(clamped);
  const [low, high] = domain(clamped);
  const periodic = clamped.knots.slice();
  for (let i = multiplicity, step = 1; i <= degree; i++, step++) {
    periodic[degree - i] = periodic[count - step] - (high - low);
    periodic[count + i] = periodic[degree + step] + (high - low);
  }
  const nearer = (knot: number): number =>
    low <= knot && knot <= high ? knot : along([clamp(knot, [low, high]), knot], 1 / NEARER);
  for (let knots = periodic; ; knots = knots.map(nearer)) {
    const unclamped = inBasis(clamped, { degree, knots });
    if (hasPositiveWeights(unclamped.coefficients, size)) return unclamped;
  }
}

/** Run backwards over the same parameter range. This turns a surface's normal round. The NURBS Book, §6.5. */
export function reverse<Shape extends Nurbs>(nurbs: Shape, direction: Direction = 'u'): Shape {
  const [low, high] = domain(basisAlong(nurbs, direction));
  const mirror = (knot: number): number => (knot === low ? high : knot === high ? low : low + (high - knot));
  const flip = (values: Float64Array, size: number): Float64Array => {
    const count = basisSize(basisAlong(nurbs, direction));
    const step = isSurface(nurbs) && direction === 'u' ? size * basisSize(nurbs.v) : size;
    return values.map((_, at) => values[at + (count - 1 - 2 * (Math.floor(at / step) % count)) * step]);
  };
  return {
    ...withKnots(nurbs, direction, basisAlong(nurbs, direction).knots.map(mirror).sort()),
    controlPoints: flip(nurbs.controlPoints, 3),
    weights: nurbs.weights && flip(nurbs.weights, 1),
  };
}

/** With the knots shifted and scaled so that the parameter runs over `range`. */
export function rescaleKnots<Shape extends Nurbs>(nurbs: Shape, range: Interval, direction: Directions = 'u'): Shape {
  if (direction === 'both') return directionsOf(nurbs).reduce((shape, way) => rescaleKnots(shape, range, way), nurbs);
  const old = basisAlong(nurbs, direction);
  const was = domain(old);
  if (was[0] === range[0] && was[1] === range[1]) return nurbs;
  return withKnots(nurbs, direction, old.knots.map((knot) => along(range, (knot - was[0]) / width(was))).sort());
}

function withKnots<Shape extends Nurbs>(nurbs: Shape, direction: Direction, knots: Float64Array): Shape {
  const changed = basis(basisAlong(nurbs, direction).degree, knots);
  return isSurface(nurbs) ? { ...nurbs, [direction]: changed } : { ...nurbs, ...changed };
}

/** With u and v exchanged. This turns the normal round. */
export function swapDirections({ u, v, controlPoints, weights }: NurbsSurface): NurbsSurface {
  return nurbsSurface({
    u: v,
    v: u,
    controlPoints: transposeGrid(controlPoints, basisSize(u), 3),
    weights: weights && transposeGrid(weights, basisSize(u), 1),
  });
}

/** The parameters inside the domain at which the knots allow a corner. */
export function possibleKinks(of: Basis): number[] {
  const [low, high] = domain(of);
  return distinctKnots(of)
    .filter(({ value, multiplicity }) => multiplicity >= of.degree && low < value && value < high)
    .map(({ value }) => value);
}
