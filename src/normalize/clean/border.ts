import { along, width } from '../../math/interval.js';
import { domain } from '../../nurbs/basis.js';
import { nurbsIsocurve } from '../../nurbs/evaluate.js';
import { rescaleKnots, reverse } from '../../nurbs/exact-edits.js';
import { across, type NurbsCurve, type NurbsSurface } from '../../nurbs/nurbs.js';
import type { Constraint } from './spline/constraints.js';
import type { Lane } from './spline/strip.js';

/** A border of a surface, as a curve that lies on it sees it: `direction` is along it, and `reversed` against the curve. */
export interface Border extends Omit<Lane, 'member'> {
  /** 0 at the low end of the other direction, and 1 at the high end. */
  readonly end: 0 | 1;
}

/** Borders this near, as a fraction of the gap, are one. A fit may magnify what is between them a few times. */
export const SAME_BORDER = 0.05;

export const borderOf = (surface: NurbsSurface, { direction, end }: Omit<Border, 'reversed'>): NurbsCurve =>
  nurbsIsocurve(surface, across(direction), domain(surface[across(direction)])[end]);

/** The border with the parameters of `curve`. */
export function borderLike(curve: NurbsCurve, surface: NurbsSurface, border: Border): NurbsCurve {
  const own = borderOf(surface, border);
  return rescaleKnots(border.reversed ? reverse(own) : own, domain(curve));
}

/** A constraint on the curve, as one on the surface whose border it follows. */
export function ontoBorder(
  constraint: Constraint,
  curve: NurbsCurve,
  surface: NurbsSurface,
  { direction, end, reversed }: Border,
): Constraint {
  const fraction = (constraint.u - domain(curve)[0]) / width(domain(curve));
  const t = along(domain(surface[direction]), reversed ? 1 - fraction : fraction);
  const fixed = domain(surface[across(direction)])[end];
  return direction === 'u' ? { ...constraint, u: t, v: fixed } : { ...constraint, u: fixed, v: t };
}
