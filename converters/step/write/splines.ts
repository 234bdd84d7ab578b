import { type Basis, basisSize, distinctKnots } from '../../../src/nurbs/basis.js';
import { isSurface, type Nurbs } from '../../../src/nurbs/nurbs.js';
import { inRows, list, type Reference, reals } from './records.js';

/** What a spline record says beside its numbers. `hints` are its form and its closed and self-intersect flags. */
export interface SplineLabels {
  readonly name: string;
  readonly hints: string;
}

function knotLists(bases: readonly Basis[]): string {
  const distinct = bases.map(distinctKnots);
  const times = distinct.map((knots) => list(knots.map(({ multiplicity }) => multiplicity)));
  const values = distinct.map((knots) => reals(knots.map(({ value }) => value)));
  return `${times.join(',')},\n${values.join(',')},.UNSPECIFIED.`;
}

/** The value of a spline's record, given those of its control points. A complex one has its parts in alphabetical order. */
export function splineRecord(spline: Nurbs, points: readonly Reference[], { name, hints }: SplineLabels): string {
  const { weights } = spline;
  if (!isSurface(spline)) {
    const [net, knots] = [`${spline.degree},${list(points)},${hints}`, knotLists([spline])];
    if (!weights) return `B_SPLINE_CURVE_WITH_KNOTS(${name},${net},${knots})`;
    return `(BOUNDED_CURVE()B_SPLINE_CURVE(${net})
B_SPLINE_CURVE_WITH_KNOTS(${knots})CURVE()GEOMETRIC_REPRESENTATION_ITEM()
RATIONAL_B_SPLINE_CURVE(${reals(weights)})REPRESENTATION_ITEM(${name}))`;
  }
  const { u, v } = spline;
  const net = `${u.degree},${v.degree},${list(inRows(points, basisSize(v)).map(list))},${hints}`;
  if (!weights) return `B_SPLINE_SURFACE_WITH_KNOTS(${name},${net},${knotLists([u, v])})`;
  return `(BOUNDED_SURFACE()B_SPLINE_SURFACE(${net})
B_SPLINE_SURFACE_WITH_KNOTS(${knotLists([u, v])})GEOMETRIC_REPRESENTATION_ITEM()
RATIONAL_B_SPLINE_SURFACE(${list(inRows(weights, basisSize(v)).map(reals))})REPRESENTATION_ITEM(${name})SURFACE())`;
}
