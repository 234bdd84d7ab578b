import { invalidSpline } from '../../../../src/nurbs/basis.js';
import {
  type BasisInput,
  type Nurbs,
  type NurbsCurve,
  type NurbsSurface,
  nurbsCurve,
  nurbsSurface,
} from '../../../../src/nurbs/nurbs.js';
import { checkLimit } from '../../../shared/limits.js';
import type { Entity } from '../../syntax/entity.js';
import type { Scope } from '../scope.js';
import { readCoordinates } from './placement.js';

// After the name come the degrees, the points, four or five hints, any multiplicities and knots, and last any weights.

export const SPLINE_CURVES: readonly string[] = [
  'B_SPLINE_CURVE_WITH_KNOTS',
  'UNIFORM_CURVE',
  'QUASI_UNIFORM_CURVE',
  'BEZIER_CURVE',
  'RATIONAL_B_SPLINE_CURVE',
  'B_SPLINE_CURVE',
];

export const SPLINE_SURFACES: readonly string[] = SPLINE_CURVES.map((name) => name.replace('CURVE', 'SURFACE'));

function shared<Spline extends Nurbs>(read: (at: Entity, scope: Scope) => Spline): typeof read {
  return (at, scope) => {
    const spline = (scope.splines.get(at.record) as Spline | undefined) ?? read(at, scope);
    scope.splines.set(at.record, spline);
    return spline;
  };
}

export const splineCurve: (at: Entity, scope: Scope) => NurbsCurve = shared((at, scope) => {
  const points = at.list(2);
  const { degree, knots } = basisOf(at, scope, points.length, 1, 6, 7);
  const weights = at.is('RATIONAL_B_SPLINE_CURVE') ? at.reals(weightsAt(at)) : undefined;
  return nurbsCurve({ degree, knots, controlPoints: netOf([points], scope), weights });
});

export const splineSurface: (at: Entity, scope: Scope) => NurbsSurface = shared((at, scope) => {
  const rows = at.list(3).map((list, i) => list.list(i));
  const columns = rows[0]?.length ?? 0;
  if (rows.some((row) => row.length !== columns)) throw invalidSpline('its rows of control points differ in length');
  const weights = at.is('RATIONAL_B_SPLINE_SURFACE')
    ? at.list(weightsAt(at)).flatMap((list, i) => [...list.reals(i)])
    : undefined;
  return nurbsSurface({
    u: basisOf(at, scope, rows.length, 1, 8, 10),
    v: basisOf(at, scope, columns, 2, 9, 11),
    controlPoints: netOf(rows, scope),
    weights,
  });
});

/** Whether a sound spline record is that of a curve in two dimensions. */
export const isUvSpline = (at: Entity): boolean => at.isList(2) && at.list(2).entity(0).list(1).length === 2;

const weightsAt = (at: Entity): number => at.length - 1;

/** The points that these lists of equal length refer to, as x, y, z triples. */
export function netOf(rows: readonly Entity[], { length }: Scope): Float64Array {
  const net = new Float64Array(3 * rows.length * (rows[0]?.length ?? 0));
  let offset = 0;
  for (const row of rows) {
    for (let i = 0; i < row.length; i++, offset += 3)
      readCoordinates(row.file, row.target(i), 'CARTESIAN_POINT', net, offset);
  }
  return length === 1 ? net : net.map((coordinate) => coordinate * length);
}

/** The basis for `count` control points. The last three arguments number the record's values. */
function basisOf(
  at: Entity,
  scope: Scope,
  count: number,
  degreeAt: number,
  timesAt: number,
  knotsAt: number,
): BasisInput {
  const degree = at.real(degreeAt);
  if (!Number.isInteger(degree) || degree < 1) throw invalidSpline(`degree ${degree} is not a whole number from 1 up`);
  if (degree >= count) throw invalidSpline(`${count} control points where degree ${degree} needs ${degree + 1}`);
  checkLimit('degree', degree, scope.reading.options.limits);
  const knots = new Float64Array(count + degree + 1);
  if (!at.names.some((name) => name.endsWith('_WITH_KNOTS'))) {
    return { degree, knots: knots.map(impliedKnots(at, degree, count)) };
  }
  const times = at.list(timesAt);
  const values = at.list(knotsAt);
  if (times.length !== values.length) throw invalidSpline(`${times.length} multiplicities for ${values.length} knots`);
  let filled = 0;
  for (let i = 0; i < times.length; i++) {
    const multiplicity = times.real(i);
    if (!Number.isInteger(multiplicity) || multiplicity < 0) throw invalidSpline(`a knot counts ${multiplicity} times`);
    const value = values.real(i);
    for (let k = filled; k < filled + multiplicity && k < knots.length; k++) knots[k] = value;
    filled += multiplicity;
  }
  if (filled !== knots.length) throw invalidSpline(`${filled} knots where ${knots.length} are needed`);
  return { degree, knots };
}

/** The knots of the forms that list none (ISO 10303-42, `default_b_spline_knots`). */
function impliedKnots(at: Entity, degree: number, count: number): (_: number, i: number) => number {
  const is = (form: string): boolean => at.is(`${form}_CURVE`) || at.is(`${form}_SURFACE`);
  if (is('UNIFORM')) return (_, i) => i - degree;
  if (!is('BEZIER')) return (_, i) => Math.min(Math.max(i - degree, 0), count - degree);
  if ((count - 1) % degree !== 0) throw invalidSpline(`${count} control points make no Béziers of degree ${degree}`);
  return (_, i) => Math.min(Math.max(Math.floor((i - 1) / degree), 0), (count - 1) / degree);
}
