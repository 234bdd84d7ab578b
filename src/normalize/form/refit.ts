// Copies of a spline in another basis, within a tolerance. The spline is cut at its corners, and each piece is fitted by
// least squares with the derivatives at its ends held. Spans are added until the proven distance is small enough.
import { badArgument } from '../../error.js';
import { along, divide, subdivide } from '../../math/interval.js';
import { largest, runningFractions } from '../../math/series.js';
import { type Basis, basisSize, breakpoints, clampedBasis, distinctKnots, domain } from '../../nurbs/basis.js';
import { sampleSpline } from '../../nurbs/basis-table.js';
import { distanceBound } from '../../nurbs/bound.js';
import { restrict, splineValue } from '../../nurbs/change-basis.js';
import { clampKnots, possibleKinks, trim } from '../../nurbs/exact-edits.js';
import { projectSpline } from '../../nurbs/least-squares.js';
import {
  type Bounded,
  type Direction,
  type Directions,
  directionsOf,
  isSurface,
  type Nurbs,
} from '../../nurbs/nurbs.js';
import { BOUND_SLACK, basisOfDegree, exactness } from '../../nurbs/reduce.js';
import {
  alongNurbs,
  basisAlong,
  curveSpline,
  pointSize,
  rowsOf,
  type Spline,
  splineOfRows,
  surfaceSpline,
} from '../../nurbs/spline.js';
import { hasPositiveWeights } from '../../nurbs/thin-knots.js';

/**
 * The spline in `degree` wherever its own is higher, with as many more knots as `tolerance` needs. Parameters and corners
 * stay. From degree 2 up, so do the derivatives at ends and corners, and with them seams. `bound` is proven. Check it: it
 * is above the tolerance if that would take more than 4,096 spans between two corners. The NURBS Book, §5.6.
 */
export function reduceDegreeWithin<Shape extends Nurbs>(
  nurbs: Shape,
  degree: number,
  tolerance: number,
  direction: Directions = 'both',
): Bounded<Shape> {
  if (!Number.isInteger(degree) || degree < 1)
    throw badArgument(`the degree cannot be ${degree}`, 'Give a whole number from 1 up.');
  const ways = directionsOf(nurbs, direction).filter((way) => basisAlong(nurbs, way).degree > degree);
  return inTurn(nurbs, ways, tolerance, (shape, way, allowed) => {
    const pieces = piecesOf(shape, way, possibleKinks(basisAlong(shape, way)), degree).map((piece) =>
      refined(piece, degree, allowed),
    );
    return joined(
      shape,
      way,
      pieces,
      pieces.map(({ spline }) => spline.knots),
    );
  });
}

/**
 * The spline with evenly spaced knots, and as many as `tolerance` needs. They are simple, but for one of full
 * multiplicity at each corner or jump in speed; each such knot is brought onto the even spacing by stretching the
 * parameter on either side, which moves no point. Without any, parameters stay. Otherwise as `reduceDegreeWithin`. §12.4.
 */
export function withUniformKnots<Shape extends Nurbs>(
  nurbs: Shape,
  tolerance: number,
  direction: Directions = 'both',
): Bounded<Shape> {
  const ways = directionsOf(nurbs, direction).filter((way) => !isUniform(basisAlong(nurbs, way)));
  return inTurn(nurbs, ways, tolerance, (shape, way, allowed) => {
    const own = splineAlong(shape, way);
    const joints = possibleKinks(own).filter((t) => jumpsAt(own, t));
    const pieces = piecesOf(shape, way, joints, own.degree).map((piece) => evenly(piece, allowed));
    const counts = pieces.map(({ spline }) => basisSize(spline) - own.degree);
    const ends = Array.from(runningFractions(counts), (fraction) => along(domain(own), fraction));
    return joined(
      shape,
      way,
      pieces,
      counts.map((count, i) => clampedBasis(own.degree, divide([ends[i], ends[i + 1]], count)).knots),
    );
  });
}

/** Spans and derivatives that differ by less than this fraction are meant to be equal: files round their numbers. */
const PRINTED = 1e-7;

function isUniform(basis: Basis): boolean {
  const [breaks, [low, high]] = [breakpoints(basis), domain(basis)];
  const step = (high - low) / (breaks.length - 1);
  return (
    basisSize(basis) === basis.degree + breaks.length - 1 &&
    breaks.every((t, i) => Math.abs(t - low - i * step) <= PRINTED * step)
  );
}

/** Whether the spline or its first derivative jumps at the knot `t`. */
function jumpsAt(spline: Spline, t: number): boolean {
  const { degree, knots, stride, coefficients } = spline;
  const [first, last] = [knots.indexOf(t), knots.lastIndexOf(t)];
  if (last - first >= degree) return true;
  const slope = (row: number, reach: number): Float64Array =>
    coefficients
      .subarray(row * stride, (row + 1) * stride)
      .map((value, c) => (coefficients[(row + 1) * stride + c] - value) / reach);
  return !agree(slope(first - 2, t - knots[first - 1]), slope(first - 1, knots[last + 1] - t));
}

const agree = (a: Float64Array, b: Float64Array): boolean =>
  largest(a.map((value, c) => Math.abs(value - b[c]))) <= PRINTED * largest(a.map(Math.abs));

/** How many of the value and its derivatives, in turn and up to `most`, are the same at both ends. */
export function matchesAtSeam(spline: Spline, most: number): number {
  const [low, high] = domain(spline);
  let count = 0;
  while (count < most && agree(splineValue(spline, low, count), splineValue(spline, high, count))) count++;
  return count;
}

const splineAlong = (nurbs: Nurbs, direction: Direction): Spline =>
  isSurface(nurbs) ? surfaceSpline(nurbs, direction) : curveSpline(nurbs);

/** Each direction gets an equal part of what the ones before it have left. A bound within rounding counts as none. */
function inTurn<Shape extends Nurbs>(
  nurbs: Shape,
  directions: readonly Direction[],
  tolerance: number,
  change: (shape: Shape, direction: Direction, allowed: number) => Bounded<Shape>,
): Bounded<Shape> {
  if (!(tolerance >= 0 && tolerance < Infinity))
    throw badArgument(`the tolerance is ${tolerance}`, 'Give a length from 0 up.');
  return directions.reduce(
    ({ result, bound }, direction, i) => {
      const next = change(
        clampKnots(result),
        direction,
        Math.max(tolerance - bound, tolerance / 2) / (directions.length - i),
      );
      return { result: next.result, bound: bound + (next.bound <= exactness(nurbs) ? 0 : next.bound) };
    },
    { result: nurbs, bound: 0 },
  );
}

/** The part of a spline between two corners. */
interface Piece {
  readonly nurbs: Nurbs;
  readonly direction: Direction;
  readonly spline: Spline;
  /** How many derivatives stay at each end. */
  readonly order: number;
  /** A distance up to this is rounding. */
  readonly exact: number;
}

/** A seam keeps its second derivative too, if the new `degree` leaves room for that. */
function piecesOf(nurbs: Nurbs, direction: Direction, corners: readonly number[], degree: number): Piece[] {
  const whole = splineAlong(nurbs, direction);
  const [low, high] = domain(whole);
  const isSeam = matchesAtSeam(whole, 3) === 3;
  const [order, exact] = [Math.min(degree - 1, isSeam ? 2 : 1), exactness(nurbs)];
  return [...corners, high].map((to, i) => {
    const part = trim(nurbs, [corners[i - 1] ?? low, to], direction);
    return { nurbs: part, direction, spline: restrict(splineAlong(part, direction)), order, exact };
  });
}

interface Fitted {
  readonly spline: Spline;
  /** Infinity if the fit has a negative weight. */
  readonly bound: number;
}

function proven({ nurbs, direction, exact }: Piece, spline: Spline, tolerance: number): Fitted {
  if (!hasPositiveWeights(spline.coefficients, pointSize(nurbs))) return { spline, bound: Infinity };
  const slack = BOUND_SLACK * Math.max(tolerance, exact);
  return {
    spline,
    bound: distanceBound(
      nurbs,
      alongNurbs(nurbs, direction, () => spline),
      slack,
    ),
  };
}

/** Where each span's error is sampled. */
const PROBES = 8;

/** For each span of the fit, how far apart its rows and the piece's are. That only guides the search. */
function spanErrors({ spline, nurbs }: Piece, fit: Spline): number[] {
  const [breaks, size, { stride }] = [breakpoints(fit), pointSize(nurbs), spline];
  const sites = Float64Array.from(subdivide(breaks, PROBES));
  const [wanted, found] = [spline, fit].map((each) => sampleSpline(each, sites));
  const errors = breaks.slice(1).map(() => 0);
  for (let site = 0; site < sites.length - 1; site++) {
    for (let at = 2 * site * stride; at < (2 * site + 1) * stride; at += size) {
      const [ours, theirs] = size === 4 ? [found[at + 3], wanted[at + 3]] : [1, 1];
      let squared = 0;
      for (let k = 0; k < 3; k++) squared += (found[at + k] / ours - wanted[at + k] / theirs) ** 2;
      const span = Math.floor(site / PROBES);
      errors[span] = Math.max(errors[span], ours > 0 ? Math.sqrt(squared) : Infinity);
    }
  }
  return errors;
}

/** A piece that needs more spans than this is past use, and so is a net of more numbers. */
const MOST = { spans: 4096, numbers: 2_000_000 };

const isTooLarge = (spans: number, { spline }: Piece): boolean =>
  spans > Math.max(MOST.spans, 2 * basisSize(spline)) ||
  spans * spline.stride > Math.max(MOST.numbers, 2 * spline.coefficients.length);

/** Samples are held to this fraction of the tolerance, and to half as much each time that the proof fails. */
const SAMPLED_FRACTION = 0.9;

/** In `degree` over the piece's own breakpoints, with the spans that miss the tolerance halved until none does. */
function refined(piece: Piece, degree: number, tolerance: number): Fitted {
  let basis = basisOfDegree(piece.spline, degree);
  // One that has this degree in fact may have too few control points to hold the derivatives at both ends.
  const plain = proven(piece, projectSpline(piece.spline, basis), 0);
  if (plain.bound <= piece.exact) return plain;
  const allowed = Math.max(tolerance, piece.exact);
  for (let goal = SAMPLED_FRACTION * allowed; ; ) {
    const breaks = breakpoints(basis);
    const fit = basisSize(basis) >= 2 * piece.order + 2 ? projectSpline(piece.spline, basis, piece.order) : undefined;
    const errors =
      fit && hasPositiveWeights(fit.coefficients, pointSize(piece.nurbs)) ? spanErrors(piece, fit) : undefined;
    const middles = breaks
      .slice(1)
      .flatMap((to, span) => (errors && errors[span] <= goal ? [] : [(breaks[span] + to) / 2]));
    const isLast = isTooLarge(breaks.length + middles.length, piece) || goal < piece.exact / 2;
    if (fit && (middles.length === 0 || isLast)) {
      const fitted = proven(piece, fit, tolerance);
      if (fitted.bound <= allowed || isLast) return fitted;
      goal /= 2;
    }
    const known = new Set(breaks);
    const added = middles.filter((t) => !known.has(t));
    if (added.length < middles.length) goal = 0;
    basis = { degree, knots: Float64Array.from([...basis.knots, ...added]).sort() };
  }
}

/** With about the fewest equal spans that meet the tolerance, found by doubling and then by bisection. */
function evenly(piece: Piece, tolerance: number): Fitted {
  const { spline, order, exact } = piece;
  if (isUniform(spline)) return { spline, bound: 0 };
  const allowed = Math.max(tolerance, exact);
  const fitOf = (spans: number): Spline =>
    projectSpline(spline, clampedBasis(spline.degree, divide(domain(spline), spans)), order);
  const meeting = (spans: number): Fitted | undefined => {
    const fit = fitOf(spans);
    const fitted = largest(spanErrors(piece, fit)) <= allowed ? proven(piece, fit, tolerance) : undefined;
    return fitted && fitted.bound <= allowed ? fitted : undefined;
  };
  let enough = Math.max(1, 2 * order + 2 - spline.degree);
  let [tooFew, found] = [enough - 1, meeting(enough)];
  while (!found) {
    if (isTooLarge(2 * enough, piece)) return proven(piece, fitOf(enough), tolerance);
    [tooFew, enough] = [enough, 2 * enough];
    found = meeting(enough);
  }
  while (enough - tooFew > Math.max(1, CLOSE_ENOUGH * enough)) {
    const middle = (tooFew + enough) >> 1;
    const fitted = meeting(middle);
    if (fitted) [enough, found] = [middle, fitted];
    else tooFew = middle;
  }
  return found;
}

/** Bisection ends within this fraction of the count. The error does not fall steadily, so more would gain little. */
const CLOSE_ENOUGH = 0.05;

/** The pieces end to end, each over its new `knots`. Where the original may jump, both of their end rows stay. */
function joined<Shape extends Nurbs>(
  nurbs: Shape,
  direction: Direction,
  pieces: readonly Fitted[],
  knots: readonly Float64Array[],
): Bounded<Shape> {
  const bound = largest(pieces.map((piece) => piece.bound));
  if (bound === Infinity) return { result: nurbs, bound };
  const [old, { degree }] = [basisAlong(nurbs, direction), pieces[0].spline];
  const full = new Set(
    distinctKnots(old).flatMap(({ value, multiplicity }) => (multiplicity > old.degree ? [value] : [])),
  );
  const shared = pieces.map(({ spline }) => (full.has(domain(spline)[0]) ? 0 : 1));
  const last = knots[knots.length - 1];
  const spline = splineOfRows(
    degree,
    [...knots.flatMap((own, i) => [...own.subarray(shared[i], -degree - 1)]), ...last.subarray(-degree - 1)],
    pieces.flatMap((piece, i) => rowsOf(piece.spline).slice(shared[i])),
  );
  return { result: alongNurbs(nurbs, direction, () => spline), bound };
}
