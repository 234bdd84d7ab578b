import { clamp, type Interval, width } from '../../../../src/math/interval.js';
import { type Basis, domain } from '../../../../src/nurbs/basis.js';
import { type NurbsCurve, type NurbsSurface, nurbsCurve, nurbsSurface } from '../../../../src/nurbs/nurbs.js';
import { transposeGrid } from '../../../../src/nurbs/spline.js';
import { checkLimit, type Limits } from '../../../shared/limits.js';
import type { Entity } from '../../syntax/entity.js';
import { splineSize } from '../parameters.js';

/** Type 126, over all of its knots. */
export function readSplineCurve(at: Entity, limits?: Partial<Limits>): NurbsCurve {
  const [count, degree] = [at.natural(1) + 1, at.natural(2)];
  at.need(splineSize(at));
  checkLimit('degree', degree, limits);
  const knots = at.reals(7, count + degree + 1);
  const weights = readWeights(at, 7 + knots.length, count, 5);
  return nurbsCurve({ degree, knots, weights, controlPoints: at.reals(7 + knots.length + count, 3 * count) });
}

/** Type 128, over all of its knots. In the file, the first index runs fastest. */
export function readSplineSurface(at: Entity, limits?: Partial<Limits>): NurbsSurface {
  const [uCount, vCount] = [at.natural(1) + 1, at.natural(2) + 1];
  at.need(splineSize(at));
  checkLimit('degree', Math.max(at.real(3), at.real(4)), limits);
  const u = { degree: at.real(3), knots: at.reals(10, uCount + at.real(3) + 1) };
  const v = { degree: at.real(4), knots: at.reals(10 + u.knots.length, vCount + at.real(4) + 1) };
  const [first, count] = [10 + u.knots.length + v.knots.length, uCount * vCount];
  const weights = readWeights(at, first, count, 7);
  const controlPoints = transposeGrid(at.reals(first + count, 3 * count), vCount, 3);
  return nurbsSurface({ u, v, controlPoints, weights: weights && transposeGrid(weights, vCount, 1) });
}

/** A spline that is flagged as polynomial may leave its weights empty. */
function readWeights(at: Entity, first: number, count: number, flagAt: number): Float64Array | undefined {
  const unused = at.real(first) === 0 && at.real(flagAt) === 1 ? 0 : 1;
  for (let i = 0; i < count; i++) if (at.real(first + i) !== unused) return at.reals(first, count);
  return undefined;
}

/** Ranges are often printed with fewer digits than knots. An end within this fraction of the domain's is that end. */
const PRINTED_RANGE = 1e-9;

/** The part of the basis's domain that a 126 or 128 says it uses. `skip` passes over the range in u. */
export function statedRange(at: Entity, basis: Basis, skip = 0): Interval {
  const whole = domain(basis);
  const [low, high] = whole.map((end, i) => {
    const stated = clamp(at.real(splineSize(at) + 1 + skip + i, end), whole);
    return Math.abs(stated - end) <= PRINTED_RANGE * width(whole) ? end : stated;
  });
  return low < high ? [low, high] : whole;
}
