import { divide, type Interval, width } from '../../../../src/math/interval.js';
import { findRoot } from '../../../../src/math/roots.js';
import type { Transform } from '../../../../src/math/transform.js';
import { transformPoint } from '../../../../src/math/transform.js';
import { lerp, type Vec3 } from '../../../../src/math/vector.js';
import { approximateFunction } from '../../../../src/nurbs/approximate-function.js';
import { clampedBasis } from '../../../../src/nurbs/basis.js';
import { commonBasis, inBasis } from '../../../../src/nurbs/change-basis.js';
import { nurbsCurvePoint, nurbsIsocurve } from '../../../../src/nurbs/evaluate.js';
import { rescaleKnots, reverse } from '../../../../src/nurbs/exact-edits.js';
import type { NurbsCurve, NurbsSurface } from '../../../../src/nurbs/nurbs.js';
import { curveSpline, splineSurface } from '../../../../src/nurbs/spline.js';
import { arcLength } from '../../../../src/shapes/arc-length.js';
import { lineSegment, wholeCurve } from '../../../../src/shapes/curve.js';
import { projectToCurve } from '../../../../src/shapes/project-curve.js';
import { curveStart } from '../../../../src/shapes/to-nurbs.js';
import type { Entity } from '../../syntax/entity.js';
import { placementOf } from '../placement.js';
import type { DeckReading } from '../reading.js';
import { asSpline, type Profile, parameterAt, readProfile } from './profile.js';

const UNIT: Interval = [0, 1];

/** One side of a ruled surface over [0, 1], and its parameter at each u of the surface. */
interface Rail {
  readonly curve: NurbsCurve;
  readonly at: (u: number) => number;
}

/** Where two rails' parameters are compared. A prime number of steps stays off their knots. */
const CHECKS = divide(UNIT, 23);
/** Parameters this near differ only by the error of integrating lengths. */
const SAME_PARAMETER = 1e-9;

const inStep = (a: Rail['at'], b: Rail['at']): boolean => CHECKS.every((u) => Math.abs(a(u) - b(u)) < SAME_PARAMETER);

/**
 * Type 118 joins points of equal relative length (form 0) or parameter (form 1). It is exact where that pairs equal
 * parameters of the rails' splines. `warp` leads from the file's (u, v) to the spline's.
 */
export function readRuled(
  at: Entity,
  reading: DeckReading,
  placement: Transform,
): { surface: NurbsSurface; warp?: (point: Vec3) => Vec3 } {
  const rails = [1, 2].map((index) => readRail(at.child(index), at.form === 0, reading, placement));
  if (at.real(3) === 1) rails[1] = reversed(rails[1]);
  const collapsed = rails.findIndex(({ curve }) => curve.controlPoints.every((x, i, all) => x === all[i % 3]));
  const leading = rails[collapsed === 0 ? 1 : 0];
  if (collapsed < 0 && !inStep(rails[0].at, rails[1].at)) {
    const [first, second] = rails.map((rail) => reparameterised(rail, at, reading));
    return { surface: ruledBetween(first, second) };
  }
  const surface = ruledBetween(rails[0].curve, rails[1].curve);
  if (!surface.weights && inStep(leading.at, (u) => u)) return { surface };
  return { surface, warp: ([u, v]) => [leading.at(u), alongRuling(surface, rails, leading.at(u), v), 0] };
}

function readRail(entity: Entity, byLength: boolean, reading: DeckReading, placement: Transform): Rail {
  const spline = asSpline(railProfile(entity, reading, placement), entity, reading);
  const curve = rescaleKnots(spline.curve, UNIT);
  const lengths = byLength && arcLength(wholeCurve(curve));
  if (lengths) return { curve, at: (u) => lengths.parameterAt(u * lengths.total) };
  return { curve, at: (u) => (parameterAt(spline, u) - spline.range[0]) / width(spline.range) };
}

/** A rail may be a point. */
function railProfile(entity: Entity, reading: DeckReading, placement: Transform): Profile {
  if (entity.type !== 116) return readProfile(entity, reading, placement);
  const point = transformPoint(placementOf(entity, reading, placement), entity.point(1));
  return { ...lineSegment(point, point), stated: UNIT };
}

const reversed = ({ curve, at }: Rail): Rail => ({ curve: reverse(curve), at: (u) => 1 - at(1 - u) });

/** The rail as a spline whose own parameter is the surface's u. */
function reparameterised({ curve, at }: Rail, entity: Entity, reading: DeckReading): NurbsCurve {
  if (inStep(at, (u) => u)) return curve;
  const start = curveStart(wholeCurve(curve));
  const knots = start.knots.map((t) => (t === 0 || t === 1 ? t : findRoot((u) => at(u) - t, UNIT))).sort();
  const followed = approximateFunction((u) => nurbsCurvePoint(curve, at(u)), { ...start, knots }, reading.tolerance);
  return reading.approximate(entity, 'a ruled surface became a spline', followed);
}

/** The NURBS Book, §8.4. */
function ruledBetween(first: NurbsCurve, second: NurbsCurve): NurbsSurface {
  const size = first.weights || second.weights ? 4 : 3;
  const u = commonBasis([first, second]);
  const [a, b] = [first, second].map((rail) => inBasis(curveSpline(rail, size), u).coefficients);
  const coefficients = Float64Array.from([...a, ...b]);
  return splineSurface({ ...clampedBasis(1, UNIT), stride: a.length, coefficients }, 'v', u);
}

/** Where the rails' weights differ, the spline does not run evenly along a ruling. */
function alongRuling(surface: NurbsSurface, [first, second]: readonly Rail[], u: number, v: number): number {
  if (!surface.weights) return v;
  const point = lerp(nurbsCurvePoint(first.curve, u), nurbsCurvePoint(second.curve, u), v);
  return projectToCurve(nurbsIsocurve(surface, 'u', u), point).t;
}
