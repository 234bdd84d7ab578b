import { type Frame, frame as frameOf, pointIn, toLocal } from '../math/frame.js';
import { DEGREE, divide, subdivide, width } from '../math/interval.js';
import { add, angleBetween, dot, ORIGIN, subtract, unpackPoints, type Vec3 } from '../math/vector.js';
import type { Sampled } from '../nurbs/approximate-function.js';
import { breakpoints, domain } from '../nurbs/basis.js';
import { elevatedBasis, inBasis } from '../nurbs/change-basis.js';
import { clampKnots, rescaleKnots, swapDirections } from '../nurbs/exact-edits.js';
import { joinSplines } from '../nurbs/join.js';
import { type NurbsCurve, type NurbsSurface, nurbsCurve, sizeOf } from '../nurbs/nurbs.js';
import { splineSurface, surfaceSpline } from '../nurbs/spline.js';
import { conicOfSpline } from '../shapes/conics/rational-arc.js';
import { wholeCurve } from '../shapes/curve.js';
import { revolveCurve } from '../shapes/swept.js';
import { type Built, cannotBuild, DEFAULT_TOLERANCE, SAME_POINT } from './built.js';
import { changeAlong, type Laws, uprightFrame } from './laws.js';
import { carry, type Motion, type PathPiece, pathAlong, type SweepPath } from './path.js';
import { planeOf, pointsOn } from './sections/sample-section.js';
import { homogeneousCurves, skin } from './skin.js';

export interface SweepOptions extends Laws {
  /** How far the result may be from the true sweep. 0.001 by default. */
  readonly tolerance?: number;
}

/** A path that turns by less than this many radians needs no mitre. */
const NEGLIGIBLE = 1e-9;
/** A mitre on a corner sharper than this would be over ten times as long as the profile is wide. */
const SHARPEST_CORNER = 170 * DEGREE;
/** The least number of samples along a piece of the path that test whether the profile changes. */
const PROBES = 7;

/**
 * The surface that `profile` sweeps as it rides along `path`, keeping the place that it has beside the path's start and
 * spinning no more than it must. Corners are mitred, and a closed path closes. Plain runs along lines and circular arcs
 * are exact. The NURBS Book, §10.4.
 */
export function sweep(profile: NurbsCurve, along: NurbsCurve, options: SweepOptions = {}): Built {
  const section = clampKnots(profile);
  const path = pathAlong(along, 'joints');
  const start = path.pathPieces[0].frameAt(0);
  const { move, steps } = changeAlong(
    path.closed,
    options,
    toLocal({ ...start, origin: ORIGIN }, uprightFrame(ORIGIN, start.z).x),
  );
  const ride = (piece: number, points: readonly Vec3[]): ((t: number) => Vec3[]) =>
    mitred(path, piece, (fraction) => points.map((point) => move(toLocal(start, point), fraction)));
  const pieces = path.pathPieces.map((piece, i) => {
    checkUnfolded(piece, ride(i, pointsOn([wholeCurve(section)])));
    const local = ride(i, unpackPoints(section.controlPoints));
    const range = domain(piece.curve);
    const motion = { section, local, places: subdivide(range, Math.ceil(steps * width(range))) };
    return exactRun(piece, motion) ?? carry(piece, range, motion, options.tolerance ?? DEFAULT_TOLERANCE);
  });
  const error = Math.max(...pieces.map(({ sampledError }) => sampledError));
  return { result: joinAlongV(pieces.map(({ result }) => result)), error, sampled: error > 0 };
}

/**
 * The profile's points on a piece of the path, slid along it so that at a corner they lie in the plane that halves the
 * angle.
 */
function mitred(
  { pathPieces, closed }: SweepPath,
  index: number,
  pointsAt: (fraction: number) => Vec3[],
): (t: number) => Vec3[] {
  const { curve, fractionAt, frameAt } = pathPieces[index];
  const [from, to] = domain(curve).map(fractionAt);
  const [atStart, atEnd] = domain(curve).map((t, end) => {
    const points = pointsAt(fractionAt(t));
    const other = closed ? pathPieces.at((index + 2 * end - 1) % pathPieces.length) : pathPieces[index + 2 * end - 1];
    const [own, beyond] = [frameAt(t), other?.frameAt(domain(other.curve)[1 - end]).z];
    const turn = beyond ? angleBetween(own.z, beyond) : 0;
    if (turn > SHARPEST_CORNER) throw cannotBuild('bad-path', 'the path doubles back on itself', 'Round its corner.');
    if (!beyond || turn < NEGLIGIBLE) return points.map(() => 0);
    const normal = toLocal(own, add(own.origin, add(own.z, beyond)));
    return points.map((point) => -dot(point, normal) / normal[2]);
  });
  return (t) => {
    const [fraction, past] = [fractionAt(t), (fractionAt(t) - from) / (to - from)];
    return pointsAt(fraction).map(([x, y, z], i) => [x, y, z + (1 - past) * atStart[i] + past * atEnd[i]]);
  };
}

/** A point of the profile that moves backwards lies beyond the centre of a bend, or is overrun by a mitre. */
function checkUnfolded({ curve, frameAt, fractionAt }: PathPiece, local: (t: number) => Vec3[]): void {
  let last: { frame: Frame; points: Vec3[] } | undefined;
  for (const t of subdivide(breakpoints(curve), 2 * curve.degree)) {
    const [frame, before] = [frameAt(t), last];
    const points = local(t).map((point) => pointIn(frame, ...point));
    if (before && points.some((point, i) => dot(subtract(point, before.points[i]), add(frame.z, before.frame.z)) < 0)) {
      const reason = `${Math.round(100 * fractionAt(t))}% of the way along, the path bends too tightly for the profile`;
      throw cannotBuild('sweep-folds', reason, 'Ease the bend, or make the profile smaller.');
    }
    last = { frame, points };
  }
}

/** The ruled surface along a line, or the revolution along an arc, if that is what the control points do. */
function exactRun(
  { curve, frameAt }: PathPiece,
  { section, local, places }: Motion,
): Sampled<NurbsSurface> | undefined {
  const range = domain(curve);
  const slack = SAME_POINT * (sizeOf(curve) + sizeOf(section));
  const placed = (t: number): NurbsCurve =>
    nurbsCurve({ ...section, controlPoints: local(t).map((point) => pointIn(frameAt(t), ...point)) });
  const exactIf = (surface: NurbsSurface, deviation: (t: number) => number): Sampled<NurbsSurface> | undefined =>
    [...divide(range, PROBES), ...places].every((t) => deviation(t) <= slack)
      ? { result: rescaleKnots(surface, range, 'v'), sampledError: 0 }
      : undefined;
  const [first, last] = range.map(placed);
  if (!planeOf(unpackPoints(curve.controlPoints))) {
    const ruled = skin({ curves: homogeneousCurves([first, last]), sites: [0, 1], closed: false, degree: 1 });
    const [start, end] = range.map(frameAt);
    return exactIf(ruled, (t) => {
      const fraction = toLocal(start, frameAt(t).origin)[2] / toLocal(start, end.origin)[2];
      return deviationOf(
        placed(t),
        (at) => (1 - fraction) * first.controlPoints[at] + fraction * last.controlPoints[at],
      );
    });
  }
  const arc = conicOfSpline(curve, slack);
  if (arc?.curve.kind !== 'circle') return undefined;
  const { frame } = arc.curve;
  const revolved = swapDirections(revolveCurve(first, frame.origin, frame.z, [0, width(arc.range)]));
  // A point that keeps its radius and height about the axis, and its lead on the path, turns with it.
  const lathed = (t: number): NurbsCurve => {
    const [{ origin }, { controlPoints }] = [frameAt(t), placed(t)];
    const turning = frameOf(frame.origin, frame.z, subtract(origin, frame.origin));
    return nurbsCurve({
      ...section,
      controlPoints: unpackPoints(controlPoints).map((point) => toLocal(turning, point)),
    });
  };
  const still = lathed(range[0]).controlPoints;
  return exactIf(revolved, (t) => deviationOf(lathed(t), (at) => still[at]));
}

const deviationOf = ({ controlPoints }: NurbsCurve, wanted: (at: number) => number): number =>
  controlPoints.reduce((worst, value, at) => Math.max(worst, Math.abs(value - wanted(at))), 0);

function joinAlongV(pieces: readonly NurbsSurface[]): NurbsSurface {
  const degree = pieces.reduce((highest, { v }) => Math.max(highest, v.degree), 1);
  const weighted = pieces.some(({ weights }) => weights);
  const rows = pieces.map((piece) =>
    inBasis(surfaceSpline(piece, 'v', weighted ? 4 : 3), elevatedBasis(piece.v, degree)),
  );
  return rescaleKnots(splineSurface(joinSplines(rows, weighted), 'v', pieces[0].u), [0, 1], 'v');
}
