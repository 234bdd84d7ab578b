import { badArgument } from '../../error.js';
import { pointIn } from '../../math/frame.js';
import { along, divide, type Interval, TURN, width } from '../../math/interval.js';
import { clampedBasis, grevilleAbscissae } from '../../nurbs/basis.js';
import { elevatedBasis, inBasis } from '../../nurbs/change-basis.js';
import { interpolateIn } from '../../nurbs/interpolate.js';
import type { NurbsCurve } from '../../nurbs/nurbs.js';
import { splineCurve } from '../../nurbs/spline.js';
import type { Circle, Ellipse } from '../curve.js';

export interface ArcForm {
  /** From 2 up. One piece must span less than 180° at degree 2, 240° at 3, and 360° at 4; at 5 it may be whole. */
  readonly degree: number;
  /** How many equal Bézier pieces. */
  readonly pieces: number;
}

/** A weight below this puts its control point at infinity, but for rounding. */
const NO_WEIGHT = 1e-9;

/**
 * An arc of a circle or ellipse in a chosen form, with positive weights: the seven-point circle is three pieces of
 * degree 2, the cubic semicircle one of degree 3, and the quintic circle one of degree 5. The NURBS Book, §7.5, §7.8.
 *
 * As complex numbers, a line z(t) gives the arc z² / |z|² of degree 2, and its square the arc of twice the angle.
 */
export function arcInForm(conic: Circle | Ellipse, range: Interval, { degree, pieces }: ArcForm): NurbsCurve {
  const tooWide = badArgument(`${pieces} pieces of degree ${degree} cannot span that angle`);
  if (degree < 2 || !(width(range) / pieces <= TURN)) throw tooWide;
  const power = degree < 4 ? 2 : 4;
  const breaks = divide(range, pieces);
  const half = width(range) / pieces / 2;
  const [a, b] = conic.kind === 'circle' ? [conic.radius, conic.radius] : [conic.xRadius, conic.yRadius];
  const homogeneousPoint = (t: number): number[] => {
    const i = Math.min(pieces - 1, Math.floor((t - range[0]) / (2 * half)));
    const middle = along([breaks[i], breaks[i + 1]], 1 / 2);
    const [re, im] = [Math.cos(half / power), (Math.sin(half / power) * (t - middle)) / half];
    const [angle, weight] = [middle + power * Math.atan2(im, re), Math.hypot(re, im) ** power];
    return [...pointIn(conic.frame, a * Math.cos(angle), b * Math.sin(angle)).map((x) => x * weight), weight];
  };
  const basis = clampedBasis(power, breaks, power);
  const sites = Array.from(grevilleAbscissae(basis));
  const lowest = interpolateIn(basis, sites, Float64Array.from(sites.flatMap(homogeneousPoint)));
  const spline = inBasis(lowest, elevatedBasis(lowest, degree));
  if (spline.coefficients.some((value, at) => at % 4 === 3 && value < NO_WEIGHT)) throw tooWide;
  return splineCurve(spline);
}
