import { type BandMatrix, bandMatrix } from '../math/banded.js';
import { cyclic, indexRange, pickRows } from '../math/indices.js';
import { type Basis, basisSize } from '../nurbs/basis.js';
import { restrict } from '../nurbs/change-basis.js';
import type { Spline } from '../nurbs/spline.js';

/**
 * The splines over the range 0 to 1 among which a fit chooses. In a closed space the knots repeat with period 1, and
 * B-spline `i` shares its coefficient with `i + size`, which makes the seam as smooth as any other knot.
 */
export interface SplineSpace extends Basis {
  readonly closed: boolean;
  /** The number of free coefficients. */
  readonly size: number;
}

/** The space with these ascending knots between 0 and 1. A closed one has a knot at 0 too. */
export function spaceOf(degree: number, interior: ArrayLike<number>, closed: boolean): SplineSpace {
  if (closed) return periodicSpace(degree, Float64Array.from([0, ...Array.from(interior)]), 0);
  const knots = new Float64Array(interior.length + 2 * degree + 2).fill(1, degree + 1);
  knots.set(interior, degree + 1);
  return { degree, knots, closed, size: interior.length + degree + 1 };
}

export const evenKnots = (spans: number): Float64Array => new Float64Array(spans - 1).map((_, i) => (i + 1) / spans);

export const evenSpace = (degree: number, spans: number, closed: boolean): SplineSpace =>
  spaceOf(degree, evenKnots(spans), closed);

/** The closed space with the knots of one `period`, and `spare` more at each end for a period that starts off 0. */
export function periodicSpace(degree: number, period: Float64Array, spare: number): SplineSpace {
  const size = period.length;
  const knots = new Float64Array(size + 2 * (degree + spare) + 1).map((_, i) => repeated(period, i - degree - spare));
  return { degree, knots, closed: true, size };
}

/** Entry `index` of a sequence that goes on in both directions, 1 higher each time round. */
export const repeated = (period: Float64Array, index: number): number =>
  period[cyclic(index, period.length)] + Math.floor(index / period.length);

/** The inverse of `spaceOf`. */
export const interiorKnots = (space: SplineSpace): Float64Array =>
  space.knots.subarray(space.degree + 1, basisSize(space));

/** The knots from 0 to 1, with each end once. */
export const breaksOf = (space: SplineSpace): Float64Array => space.knots.subarray(space.degree, basisSize(space) + 1);

/**
 * The place of B-spline `index` among the unknowns. A closed space takes them from both ends in turn, which puts
 * neighbours across the seam side by side, and so keeps its matrices banded.
 */
export function slotOf({ closed, size }: SplineSpace, index: number): number {
  if (!closed) return index;
  const own = cyclic(index, size);
  return 2 * own < size ? 2 * own : 2 * (size - own) - 1;
}

/** An empty matrix with `block` unknowns a slot, in which B-splines up to `apart` from one another may meet. */
export function matrixOver(space: SplineSpace, apart: number = space.degree, block = 1): BandMatrix {
  const slots = Math.min(space.closed ? 2 * apart : apart, space.size - 1);
  return bandMatrix(block * space.size, block * (slots + 1) - 1);
}

/** The spline whose coefficients are the rows of `solution`, which are in the order of the slots. */
export function splineOver(space: SplineSpace, solution: Float64Array): Spline {
  const stride = solution.length / space.size;
  const slots = (): Int32Array => indexRange(0, basisSize(space) - 1).map((index) => slotOf(space, index));
  const coefficients = space.closed ? pickRows(solution, slots(), stride) : solution;
  return { degree: space.degree, knots: space.knots, stride, coefficients };
}

/** The same, clamped at 0 and 1: the form that every CAD system takes. */
export const clampedOver = (space: SplineSpace, solution: Float64Array): Spline =>
  restrict(splineOver(space, solution), [0, 1]);
