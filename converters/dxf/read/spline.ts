import { interpolateCurve } from '../../../src/fit/curve/interpolate-curve.js';
import { divide } from '../../../src/math/interval.js';
import { distance, norm, ORIGIN, type Vec3 } from '../../../src/math/vector.js';
import { clampedBasis } from '../../../src/nurbs/basis.js';
import { type NurbsCurve, nurbsCurve, periodicCurve, sizeOf } from '../../../src/nurbs/nurbs.js';
import { closingGap, type Segment, wholeCurve } from '../../../src/shapes/curve.js';
import { checkLimit } from '../../shared/limits.js';
import { malformed, type Reading } from '../../shared/reading.js';
import type { DxfRecord } from './record.js';

/** Bits of group 70. The last two are AutoCAD's own, for how fit points are spaced. */
const [CLOSED, PERIODIC, SQUARE_ROOT, UNIFORM] = [1, 2, 64, 128];

/** Ends that are nearer than this fraction of the spline's size meet, but for the digits that files print. */
const CLOSED_FRACTION = 1e-6;

/** A SPLINE, or a HELIX, which is one with more groups after it. Control points win over fit points. */
export function spline(record: DxfRecord, reading: Reading): Segment[] {
  const helix = record.find(100, 'AcDbHelix');
  const end = helix < 0 ? undefined : helix;
  const points = record.points(10, end);
  if (points.length > 0) {
    const [degree, weights] = [record.number(71, 3), record.numbers(41, end)];
    checkLimit('degree', degree, reading.options.limits);
    const closed = (record.number(70) & (CLOSED | PERIODIC)) > 0;
    const curve = controlled(degree, points, record.numbers(40, end), weights.length > 0 ? weights : undefined, closed);
    const segment = wholeCurve(curve);
    if (closed && closingGap(segment) > CLOSED_FRACTION * sizeOf(curve)) {
      reading.log.note({
        level: 'warning',
        code: 'closed-flag-ignored',
        message: 'a spline is flagged as closed but its ends are apart, and was read as open, by its knots and points',
        entity: record.place,
        remedy: 'Check it in the program that made it: others may close it.',
      });
    }
    return [segment];
  }
  const message = 'a spline has only fit points, and was passed through them as AutoCAD does';
  reading.log.note({ level: 'info', code: 'fit-points', message, entity: record.place });
  return fitted(record, record.points(11, end));
}

/** A closed spline usually lists its wrapped points and all of its knots, but some exporters give only one period. */
function controlled(
  degree: number,
  points: readonly Vec3[],
  knots: readonly number[],
  weights: number[] | undefined,
  closed: boolean,
): NurbsCurve {
  if (!Number.isInteger(degree) || degree < 1) throw malformed(`degree ${degree} is not a whole number from 1 up`);
  if (closed && knots.length === points.length + 1) return periodicCurve(degree, points, knots, weights);
  if (knots.length > 0) return nurbsCurve({ degree, knots, controlPoints: points, weights });
  if (closed && distance(points[0], points[points.length - 1]) > 0)
    return periodicCurve(degree, points, undefined, weights);
  if (points.length <= degree)
    throw malformed(`${points.length} control points cannot make a spline of degree ${degree}`);
  return nurbsCurve({
    ...clampedBasis(degree, divide([0, 1], points.length - degree)),
    controlPoints: points,
    weights,
  });
}

/** Always a cubic with a knot at each point. An end without a tangent has no curvature. */
function fitted(record: DxfRecord, listed: readonly Vec3[]): Segment[] {
  if (listed.length === 0) throw malformed('the spline has no points');
  const flags = record.number(70);
  const points = listed.filter((point, i) => i === 0 || distance(point, listed[i - 1]) > 0);
  const [start, end] = [record.point(12), record.point(13)];
  const meets = points.length > 1 && distance(points[0], points[points.length - 1]) === 0;
  const closed = (flags & (CLOSED | PERIODIC)) > 0 && points.length - Number(meets) > 2 && !(meets && norm(start) > 0);
  if (closed && meets) points.pop();
  if (points.length < 2) return [];
  const tangents = points.map((_, i) => (i === 0 ? start : i === points.length - 1 && !closed ? end : ORIGIN));
  const parameters = flags & SQUARE_ROOT ? 'centripetal' : flags & UNIFORM ? 'uniform' : 'chord';
  return [wholeCurve(interpolateCurve(points, { parameters, closed, tangents, speeds: 'chord', relaxedEnds: true }))];
}
