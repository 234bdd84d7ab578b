import { type Frame, pointIn } from '../math/frame.js';
import { along, type Interval, subdivide, width } from '../math/interval.js';
import { transformVector } from '../math/transform.js';
import { cross, dot, packPoints, type Vec3 } from '../math/vector.js';
import type { Sampled } from '../nurbs/approximate-function.js';
import { basisSize, breakpoints, domain } from '../nurbs/basis.js';
import { rescaleKnots } from '../nurbs/exact-edits.js';
import { type NurbsCurve, type NurbsSurface, nurbsSurface } from '../nurbs/nurbs.js';
import { transposeGrid } from '../nurbs/spline.js';
import { arcLength } from '../shapes/arc-length.js';
import { wholeCurve } from '../shapes/curve.js';
import { findKinks } from '../shapes/kinks.js';
import { headingAt, rotationMinimizingFrames } from '../shapes/moving-frame.js';
import { cannotBuild, isClosed, isPointCurve } from './built.js';
import { leastTurn } from './sections/align.js';
import { distinct, isPeriodic } from './sections/compatible.js';
import { jointsOf, jumpsOf } from './sections/joints.js';
import { lightestCommonSpline } from './sections/lightest-common-spline.js';
import { cutAt, evenly } from './sections/match-parameters.js';

/** A smooth stretch of a path. */
export interface PathPiece {
  readonly curve: NurbsCurve;
  /** The fraction of the whole path's length that lies before `t`. */
  readonly fractionAt: (t: number) => number;
  /** With z along the path. It spins about it no more than it must. */
  readonly frameAt: (t: number) => Frame;
}

export interface SweepPath {
  readonly pathPieces: readonly PathPiece[];
  readonly length: number;
  readonly closed: boolean;
}

/** A path is cut wherever it turns at all. Less than this many radians may come from looking beside the knot. */
const SLIGHTEST_TURN = 1e-6;

/** The frame, turned about its z. */
function spin(frame: Frame, angle: number): Frame {
  const x = transformVector(frame, [Math.cos(angle), Math.sin(angle), 0]);
  return { ...frame, x, y: cross(frame.z, x) };
}

/**
 * The curve over 0 to 1, cut where `cuts` says, with rotation-minimising frames. Round a closed path in space they come
 * back turned, and that angle is taken back evenly along the way. The NURBS Book, §10.4.
 */
export function pathAlong(given: NurbsCurve, cuts: 'joints' | 'none'): SweepPath {
  if (isPointCurve(given)) throw cannotBuild('bad-path', 'the path has no length', 'Give a curve as the path.');
  const curve = evenly(given);
  const { total, lengthAt } = arcLength(wholeCurve(curve));
  const turns = findKinks(curve, 'u', SLIGHTEST_TURN).map(({ value }) => value);
  const joints = distinct([...jointsOf(curve).map(({ t }) => t), ...turns]).filter((t) => t > 0);
  const pieces = cutAt(curve, cuts === 'joints' ? joints : []);
  const frames: ((t: number) => Frame)[] = [];
  const carriedTo = (piece: NurbsCurve): Vec3 | undefined => {
    const last = frames.at(-1)?.(domain(pieces[frames.length - 1])[1]);
    return last && transformVector(leastTurn(last.z, headingAt(wholeCurve(piece), domain(piece)[0])), last.x);
  };
  for (const piece of pieces) frames.push(rotationMinimizingFrames(wholeCurve(piece), carriedTo(piece)));
  const closed = isClosed(curve);
  const [start, back] = [frames[0](0), carriedTo(pieces[0]) as Vec3];
  const drift = closed ? Math.atan2(dot(back, start.y), dot(back, start.x)) : 0;
  const fractionAt = (t: number): number => lengthAt(t) / total;
  const pathPieces = pieces.map(
    (piece, i): PathPiece => ({ curve: piece, fractionAt, frameAt: (t) => spin(frames[i](t), -drift * fractionAt(t)) }),
  );
  return { pathPieces, length: total, closed };
}

/** A section that changes as it moves along a piece of the path. */
export interface Motion {
  /** Gives the knots and the weights. */
  readonly section: NurbsCurve;
  /** The control points at each parameter, in the frame there. */
  readonly local: (t: number) => readonly Vec3[];
  /** Parameters dense enough to resolve their motion, besides the path's own knots. */
  readonly places: readonly number[];
}

/**
 * The surface that a curve sweeps as it moves along `range` of a piece of the path. Its error is at most that of its
 * control points.
 */
export function carry(
  { curve, frameAt }: PathPiece,
  range: Interval,
  { section, local, places }: Motion,
  tolerance: number,
): Sampled<NurbsSurface> {
  const fractionOf = (t: number): number => (t - range[0]) / width(range);
  const at = (fraction: number): Float64Array => {
    const [t, frame] = [along(range, fraction), frameAt(along(range, fraction))];
    return packPoints(local(t).map((point) => pointIn(frame, ...point)));
  };
  const kinks = jumpsOf(curve)
    .map(fractionOf)
    .filter((fraction) => fraction > 0 && fraction < 1);
  const detail = [...subdivide(breakpoints(curve, range).map(fractionOf), 2), ...places.map(fractionOf)];
  const { result, sampledError } = lightestCommonSpline(
    { at, kinks, detail, periodic: width(range) === 1 && isPeriodic(curve) },
    tolerance,
  );
  const rows = basisSize(result);
  const surface = nurbsSurface({
    u: section,
    v: result,
    controlPoints: transposeGrid(result.coefficients, rows, 3),
    weights: section.weights && Array.from(section.weights).flatMap((weight) => Array<number>(rows).fill(weight)),
  });
  return { result: rescaleKnots(surface, range, 'v'), sampledError };
}
