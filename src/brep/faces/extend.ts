import { badArgument } from '../../error.js';
import { divide, type Interval } from '../../math/interval.js';
import { sum } from '../../math/series.js';
import { norm } from '../../math/vector.js';
import { clampedBasis, domain } from '../../nurbs/basis.js';
import { inBasis, restrict, splineValue } from '../../nurbs/change-basis.js';
import { across, type Direction, type Nurbs } from '../../nurbs/nurbs.js';
import { alongNurbs, pointSize, type Spline } from '../../nurbs/spline.js';
import { hasPositiveWeights } from '../../nurbs/thin-knots.js';
import { surfaceDerivatives } from '../../shapes/evaluate-surface.js';
import { profileAlong, type Surface } from '../../shapes/surface.js';
import { DIRECTIONS, topologyOf, uvOf } from '../pcurves/surface-topology.js';

/** The speed across a border is the mean of this many steps along it. */
const BORDER_STEPS = 4;

/**
 * The surface, longer by about `length` at each border that is neither a seam nor a pole. What was there keeps its
 * parameters and its place. A spline goes on with the curvature that it has at the border, so a conic stays that conic.
 * Analytic surfaces have no borders, and come back as they are.
 */
export function extendSurface(surface: Surface, length: number): Surface {
  if (!(length > 0 && length < Infinity)) throw badArgument(`the length is ${length}`, 'Give a length above zero.');
  if (surface.kind === 'offset') return { ...surface, base: extendSurface(surface.base, length) };
  const { domain: whole, period, poles } = topologyOf(surface);
  const stepAt = (direction: Direction, value: number): number => {
    if (period[direction] || poles.some((pole) => pole.fixed === direction && pole.value === value)) return 0;
    const border: Interval = whole[across(direction)].every(Number.isFinite) ? whole[across(direction)] : [0, 1];
    const speeds = divide(border, BORDER_STEPS).map((other) => {
      const [u, v] = uvOf(direction, value, other);
      const [[, alongV], [alongU]] = surfaceDerivatives(surface, u, v, 1);
      return norm(direction === 'u' ? alongU : alongV);
    });
    return sum(speeds) > 0 ? (length * speeds.length) / sum(speeds) : 0;
  };
  const along = (extended: Surface, direction: Direction): Surface => {
    const longer = <Shape extends Nurbs>(nurbs: Shape): Shape => {
      const [before, after] = whole[direction].map((value) => stepAt(direction, value));
      const size = pointSize(nurbs);
      return alongNurbs(nurbs, direction, (spline) =>
        extendSpline(extendSpline(restrict(spline), -before, size), after, size),
      );
    };
    if (extended.kind === 'nurbs') return longer(extended);
    const profile = profileAlong(extended, direction);
    return 'profile' in extended && profile?.kind === 'nurbs' ? { ...extended, profile: longer(profile) } : extended;
  };
  return DIRECTIONS.reduce(along, surface);
}

/** Higher derivatives of a fitted spline are mostly noise, which an extension would magnify. */
const ORDER = 2;

/** The clamped spline with a span more, which is `step` long: at its start if that is negative. */
function extendSpline(spline: Spline, step: number, size: number): Spline {
  if (step === 0) return spline;
  const { degree, stride } = spline;
  const joint = domain(spline)[Number(step > 0)];
  const span = taylorSpan(spline, joint, step, size);
  const [first, second] = step > 0 ? [spline, span] : [span, spline];
  const knotsWith = (multiplicity: number): Float64Array =>
    Float64Array.from([
      ...first.knots.subarray(0, -degree - 1),
      ...Array(multiplicity).fill(joint),
      ...second.knots.subarray(degree + 1),
    ]);
  const coefficients = Float64Array.from([...first.coefficients, ...second.coefficients.subarray(stride)]);
  const joined = { degree, stride, knots: knotsWith(degree), coefficients };
  return inBasis(joined, { degree, knots: knotsWith(Math.max(1, degree - ORDER)) });
}

/** The spline's Taylor polynomial from `t` to `t + step` in Bézier form, or less far if a weight would vanish. */
function taylorSpan(spline: Spline, t: number, step: number, size: number): Spline {
  const { degree, stride } = spline;
  const [value, slope, bend] = [0, 1, ORDER].map((order) => splineValue(spline, t, order));
  const coefficients = new Float64Array((degree + 1) * stride).map((_, at) => {
    const [row, k] = [Math.floor(at / stride), at % stride];
    const i = step > 0 ? row : degree - row;
    const curving = i > 1 ? ((i * (i - 1)) / (degree * (degree - 1))) * (step ** 2 / 2) * bend[k] : 0;
    return value[k] + (i / degree) * step * slope[k] + curving;
  });
  if (!hasPositiveWeights(coefficients, size)) return taylorSpan(spline, t, step / 2, size);
  return { ...clampedBasis(degree, step > 0 ? [t, t + step] : [t + step, t]), stride, coefficients };
}
