import { boxOf, diagonal } from '../math/box.js';
import { packPoints, type Vec3 } from '../math/vector.js';
import { asDoubles, type Basis, basis, basisSize, invalidSpline } from './basis.js';

// NURBS curves and surfaces as immutable plain objects. Algorithms on knots and degrees work on a `Spline` of
// homogeneous rows (spline.ts), so a curve and both directions of a surface share them. Exact edits are one change of
// basis by blossoms (change-basis.ts); approximate ones are least squares, with their error proven by `distanceBound`
// (bound.ts).

/** Control points as x, y, z triples, not multiplied by their weights, so that a file's numbers stay as they are. */
export interface ControlNet {
  readonly controlPoints: Float64Array;
  /** One positive weight a control point. Absent from polynomial splines. */
  readonly weights?: Float64Array;
}

/** A p-curve is one of these too, with (u, v, 0) for its points. */
export interface NurbsCurve extends Basis, ControlNet {
  readonly kind: 'nurbs';
}

/** Control point (i, j) is number `i · basisSize(v) + j`: v runs fastest. */
export interface NurbsSurface extends ControlNet {
  readonly kind: 'nurbs';
  readonly u: Basis;
  readonly v: Basis;
}

export type Nurbs = NurbsCurve | NurbsSurface;
export type Direction = 'u' | 'v';
/** One direction of a surface, or both. A curve has only one, whatever this says. */
export type Directions = Direction | 'both';

/** What an operation that changes shape returns: no point of `result` is further than `bound` from the original. */
export interface Bounded<Result> {
  readonly result: Result;
  readonly bound: number;
}

export interface BasisInput {
  readonly degree: number;
  readonly knots: ArrayLike<number>;
}

export interface NetInput {
  readonly controlPoints: readonly Vec3[] | Float64Array;
  readonly weights?: ArrayLike<number>;
}

export const isSurface = (nurbs: Nurbs): nurbs is NurbsSurface => 'u' in nurbs;
export const controlPointCount = (net: ControlNet): number => net.controlPoints.length / 3;
/** The diagonal of the box round the control points. */
export const sizeOf = (net: ControlNet): number => diagonal(boxOf(net.controlPoints));
export const basesOf = (nurbs: Nurbs): Basis[] => (isSurface(nurbs) ? [nurbs.u, nurbs.v] : [nurbs]);
export const directionsOf = (nurbs: Nurbs, which: Directions = 'both'): Direction[] =>
  which !== 'both' ? [which] : isSurface(nurbs) ? ['u', 'v'] : ['u'];
export const across = (direction: Direction): Direction => (direction === 'u' ? 'v' : 'u');

/** A checked curve. Typed arrays are adopted, not copied: do not change them afterwards. */
export function nurbsCurve(input: BasisInput & NetInput): NurbsCurve {
  const { controlPoints, weights } = checkedNet(input);
  const needed = controlPoints.length / 3 + input.degree + 1;
  if (input.knots.length !== needed) throw invalidSpline(`${input.knots.length} knots where ${needed} are needed`);
  const { degree, knots } = basis(input.degree, input.knots);
  return { kind: 'nurbs', degree, knots, controlPoints, weights };
}

/** A checked surface, from control points with v running fastest. Typed arrays are adopted, not copied. */
export function nurbsSurface(input: { readonly u: BasisInput; readonly v: BasisInput } & NetInput): NurbsSurface {
  const { controlPoints, weights } = checkedNet(input);
  const u = basis(input.u.degree, input.u.knots);
  const v = basis(input.v.degree, input.v.knots);
  const count = controlPoints.length / 3;
  if (count !== basisSize(u) * basisSize(v)) {
    throw invalidSpline(`${count} control points where the knots need ${basisSize(u)} × ${basisSize(v)}`);
  }
  return { kind: 'nurbs', u, v, controlPoints, weights };
}

/** Far beyond any model, and small enough that the products behind an area, a volume or a curvature stay finite. */
const LARGEST = 1e50;

function checkedNet(input: NetInput): ControlNet {
  const controlPoints =
    input.controlPoints instanceof Float64Array ? input.controlPoints : packPoints(input.controlPoints);
  for (let at = 0; at < controlPoints.length; at++) {
    if (Math.abs(controlPoints[at]) <= LARGEST) continue;
    throw invalidSpline(`control point ${Math.floor(at / 3) + 1} has the coordinate ${controlPoints[at]}`);
  }
  if (!input.weights) return { controlPoints };
  const weights = asDoubles(input.weights);
  if (3 * weights.length !== controlPoints.length) {
    throw invalidSpline(`${weights.length} weights for ${controlPoints.length / 3} control points`);
  }
  let rational = false;
  for (let i = 0; i < weights.length; i++) {
    if (!(weights[i] >= 1 / LARGEST && weights[i] <= LARGEST)) {
      const rule = weights[i] > 0 ? `lie between ${(1 / LARGEST).toPrecision(1)} and ${LARGEST}` : 'be positive';
      throw invalidSpline(`weight ${i + 1} is ${weights[i]}, but weights must ${rule}`);
    }
    rational ||= weights[i] !== 1;
  }
  return rational ? { controlPoints, weights } : { controlPoints };
}

/**
 * The closed curve that goes round `controlPoints` as smoothly at its seam as anywhere. `breaks` holds the knots of one
 * period, both ends included, so one more than there are points. Uniform by default. The NURBS Book, §12.2.
 */
export function periodicCurve(
  degree: number,
  controlPoints: readonly Vec3[],
  breaks: ArrayLike<number> = Array.from({ length: controlPoints.length + 1 }, (_, i) => i),
  weights?: ArrayLike<number>,
): NurbsCurve {
  const count = controlPoints.length;
  if (breaks.length !== count + 1) throw invalidSpline(`${breaks.length} knots where a period needs ${count + 1}`);
  const period = breaks[count] - breaks[0];
  const knots = Array.from({ length: count + 2 * degree + 1 }, (_, i) => {
    const turns = i - degree === count ? 0 : Math.floor((i - degree) / count);
    return breaks[i - degree - turns * count] + turns * period;
  });
  const wrapped = <Item>(items: ArrayLike<Item>): Item[] =>
    Array.from({ length: count + degree }, (_, i) => items[i % count]);
  return nurbsCurve({ degree, knots, controlPoints: wrapped(controlPoints), weights: weights && wrapped(weights) });
}
