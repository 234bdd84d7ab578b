import { badArgument } from '../../error.js';
import { indexRange, pickRows } from '../../math/indices.js';
import { differences, largest, runningFractions, sum } from '../../math/series.js';
import { pointAt } from '../../math/vector.js';
import { rescaleKnots } from '../../nurbs/exact-edits.js';
import { joinCurves } from '../../nurbs/join.js';
import type { NurbsCurve } from '../../nurbs/nurbs.js';
import { type Errors, summarise } from '../errors.js';
import { checkedDegree, checkGoal, type FitGoal } from '../goal.js';
import type { ParameterMethod } from '../parameters/parameters.js';
import type { TangentMethod } from '../parameters/tangents.js';
import {
  type Chain,
  type ChainOptions,
  cannotFit,
  chordLengths,
  gapCount,
  isEnd,
  type PointList,
  pointCount,
  shifted,
  uncheckedChain,
} from '../points.js';
import type { CurvatureFigures } from './bending.js';
import { curvatureFigures, planeNormal, straightFor } from './bending.js';
import { type CornerRule, findCorners, type SmoothPiece, splitAtCorners } from './corners.js';
import { fitPiece, type PieceFit } from './fit-piece.js';
import type { SpeedMethod } from './interpolate-chain.js';
import type { LocalShape } from './local-curve.js';
import { type Distinct, withoutRepeats } from './repeats.js';

export interface CurveFitOptions extends Omit<FitGoal, 'parameters'>, ChainOptions {
  /**
   * As for any fit, or a rising value for each point (and one more to close a curve that does not repeat its first).
   * Interpolation keeps them, scaled to the range 0 to 1; an approximation starts from them.
   */
  readonly parameters?: FitGoal['parameters'] | ArrayLike<number>;
  /** Use exactly so many control points, by least squares. */
  readonly controlPoints?: number;
  /** By default, a curve is closed if its last point repeats its first. */
  readonly closed?: boolean;
  /** `auto` by default, or `none` if any are marked. */
  readonly corners?: CornerRule;
  /** The indices of points that are corners, whatever the rule finds. */
  readonly markedCorners?: readonly number[];
  /** Build the curve from arcs of this shape, each of which depends on the nearest points only. */
  readonly local?: LocalShape;
  /** How a local method finds the tangents that are not given. `akima` by default. */
  readonly tangentMethod?: TangentMethod;
  /** How long the derivative along a given tangent is, in an interpolation. */
  readonly speeds?: SpeedMethod;
  /** Interpolate only so many well-spaced points of each smooth stretch. `auto` takes one for every 36° that it turns. */
  readonly thin?: number | 'auto';
}

export interface CurveFit extends Errors, CurvatureFigures {
  /** Clamped, over the range 0 to 1. */
  readonly curve: NurbsCurve;
  /** From each point to the stretch of curve that it belongs to. */
  readonly distances: Float64Array;
  readonly closed: boolean;
  /** The indices of the points at which the curve has a corner. */
  readonly corners: readonly number[];
  /** How many points were the same as the one before, the closing point aside. */
  readonly repeats: number;
  /** The methods whose parameters the curve kept, if it interpolates. */
  readonly parameters: readonly ParameterMethod[];
  /** The wavelength that was smoothed away: less than was asked, if the tolerance stood in the way. */
  readonly smoothing?: number;
  /** Set if no curve was found within the tolerance that bends only where its points need it to. */
  readonly unfair?: boolean;
}

/** What the search for fewer control points may spend on one curve: a few seconds at most. */
const EFFORT = 1_500_000;

/**
 * A fair curve through or near points in order. Repeated points, corners and closure are found and dealt with. An open
 * curve starts and ends on the first and last point, and every curve passes through its corners.
 *
 * With a tolerance, every point is within it: each distance is measured. Between points the curve is held near the arcs
 * that they suggest, with no inflection or spike of curvature that they do not need. It passes through any point of
 * infinite weight.
 */
export function fitCurve(points: PointList, options: CurveFitOptions = {}): CurveFit {
  checkGoal(options);
  if (options.thin && (options.tolerance ?? options.smoothing ?? options.controlPoints ?? options.local))
    throw badArgument(
      'thinning is for plain interpolation',
      'Give it without a tolerance, smoothing, count or local method.',
    );
  const given = uncheckedChain(points, options);
  const origin = pointAt(given.points, 0);
  const local = { ...given, points: shifted(given.points, origin, -1) };
  const distinct = withoutRepeats(local, options.closed, options.tolerance);
  const { chain, kept, repeats } = distinct;
  const tolerance = options.tolerance && options.tolerance - largest(distinct.offsets);
  const corners = cornersOf(distinct, options);
  const straight = straightFor(chain.points);
  const pieces = splitAtCorners(chain, corners);
  const counts = divideControlPoints(pieces, options);
  const own = typeof options.parameters === 'object' ? intervalsOf(options.parameters, kept, chain, given) : undefined;
  const intervals = pieces.map(({ chain: part, first }) =>
    own ? pickRows(own, indexRange(first, first + gapCount(part) - 1), 1) : chordLengths(part),
  );
  const fits = pieces.map((piece, i) => {
    const budget = { left: (EFFORT * pointCount(piece.chain)) / pointCount(chain) };
    const parameters = own ? runningFractions(intervals[i]) : options.parameters;
    return fitPiece(piece.chain, { ...options, tolerance, parameters, controlPoints: counts?.[i] }, straight, budget);
  });
  const timed = fits.map(({ curve }, i) => (fits.length > 1 ? rescaleKnots(curve, [0, sum(intervals[i])]) : curve));
  const joined = rescaleKnots(joinCurves(timed), [0, 1]);
  const distances = distancesOfAll(pieces, fits, distinct);
  const smoothed = fits.filter((_, i) => pointCount(pieces[i].chain) > 2).map((fit) => fit.smoothing ?? 0);
  return {
    curve: { ...joined, controlPoints: shifted(joined.controlPoints, origin, 1) },
    distances,
    ...summarise(distances),
    closed: chain.closed,
    corners: corners.map((corner) => kept[corner]),
    repeats,
    parameters: [...new Set(fits.flatMap((fit) => fit.method ?? []))],
    smoothing: options.smoothing && smoothed.reduce((a, b) => Math.min(a, b), options.smoothing),
    ...curvatureFigures(
      fits.map(({ curve }) => curve),
      planeNormal(chain.points, tolerance ?? FLAT / straight),
      straight,
    ),
    unfair: fits.some(({ unfair }) => unfair) || undefined,
  };
}

/** Points lie in a plane if they are within this fraction of the radius that counts as straight. */
const FLAT = 1e-7;

function cornersOf({ chain, standIns }: Distinct, options: CurveFitOptions): number[] {
  const { markedCorners = [], corners = markedCorners.length > 0 ? 'none' : 'auto' } = options;
  const unknown = markedCorners.find((index) => standIns[index] === undefined);
  if (unknown !== undefined) throw badArgument(`corner ${unknown} is not the index of a point`);
  const marked = markedCorners.map((index) => standIns[index]).filter((index) => !isEnd(chain, index));
  return [...new Set([...marked, ...findCorners(chain, corners, cornerReach(chain, options))])].sort((a, b) => a - b);
}

/** Turns are measured over so many tolerances, wavelengths or mean spans, so that detail not asked for makes no corner.
 */
const CORNER_REACH = { tolerances: 10, waves: 1 / 4, spans: 1 / 20 };

function cornerReach(chain: Chain, { tolerance = 0, smoothing = 0, controlPoints }: CurveFitOptions): number {
  const span = controlPoints ? sum(chordLengths(chain)) / controlPoints : 0;
  return Math.max(CORNER_REACH.tolerances * tolerance, CORNER_REACH.waves * smoothing, CORNER_REACH.spans * span);
}

/** The intervals between the `kept` points, from values for all that were given. */
function intervalsOf(values: ArrayLike<number>, kept: readonly number[], chain: Chain, given: Chain): Float64Array {
  const ends = chain.closed ? [...kept, values.length - 1] : kept;
  const intervals = differences(Float64Array.from(ends, (index) => values[index]));
  const spare = values.length - pointCount(given);
  if ((spare === 0 || (spare === 1 && chain.closed)) && intervals.every((interval) => interval > 0)) return intervals;
  throw badArgument('the parameters must rise, with one for each point');
}

/** A repeat is no further from the curve than by way of the point that stands for it. */
function distancesOfAll(
  pieces: readonly SmoothPiece[],
  fits: readonly PieceFit[],
  { kept, standIns, offsets }: Distinct,
): Float64Array {
  const distances = new Float64Array(kept.length);
  for (const [i, { first }] of pieces.entries()) {
    for (let k = 0; k < fits[i].distances.length; k++) distances[(first + k) % kept.length] = fits[i].distances[k];
  }
  return offsets.map((offset, i) => offset + distances[standIns[i]]);
}

/** Each piece's part of the control points asked for: the least it needs, and the rest by how many points it has. */
function divideControlPoints(
  pieces: readonly SmoothPiece[],
  { controlPoints, degree }: CurveFitOptions,
): number[] | undefined {
  if (controlPoints === undefined || pieces.length === 1)
    return controlPoints === undefined ? undefined : [controlPoints];
  const least = checkedDegree(degree) + 1;
  const needed = pieces.length * (least - 1) + 1;
  if (controlPoints < needed) {
    const remedy = 'Allow more, or turn corners off.';
    throw cannotFit(`with its corners, this curve needs at least ${needed} control points`, remedy);
  }
  const room = pieces.map(({ chain }) => Math.max(0, pointCount(chain) - least));
  if (controlPoints - needed > sum(room)) {
    throw cannotFit(`the points determine no more than ${needed + sum(room)} control points`, 'Ask for fewer.');
  }
  const upTo = runningFractions(room).map((fraction) => Math.round((fraction || 0) * (controlPoints - needed)));
  return pieces.map((_, i) => least + upTo[i + 1] - upTo[i]);
}
