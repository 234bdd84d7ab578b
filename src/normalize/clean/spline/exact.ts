import { basisSize, breakpoints, isClamped } from '../../../nurbs/basis.js';
import { distanceBound } from '../../../nurbs/bound.js';
import { restrict, splineValue } from '../../../nurbs/change-basis.js';
import { projectSpline } from '../../../nurbs/least-squares.js';
import {
  type Bounded,
  basesOf,
  controlPointCount,
  type Direction,
  directionsOf,
  isSurface,
  type Nurbs,
  sizeOf,
} from '../../../nurbs/nurbs.js';
import { basisOfDegree, exactness, removeKnots } from '../../../nurbs/reduce.js';
import { alongNurbs, pointSize, type Spline } from '../../../nurbs/spline.js';
import { hasPositiveWeights } from '../../../nurbs/thin-knots.js';
import { ON_CONIC } from './features.js';

/** A change below this fraction of the tolerance counts as none. */
export const NEGLIGIBLE = 1e-3;

/** How far a change may go and still count as exact: files print fewer digits than a double has. */
export const exactWithin = (nurbs: Nurbs, tolerance: number): number =>
  Math.max(exactness(nurbs), Math.min(NEGLIGIBLE * tolerance, ON_CONIC * sizeOf(nurbs)));

/** The spline without the knots, degrees and weights that change it by no more than `slack` in all. */
export function withoutRedundancy<Shape extends Nurbs>(
  original: Shape,
  slack: number,
  keepDegree: boolean,
): Bounded<Shape> {
  const { weights } = original;
  const bare = weights?.every((weight) => weight === weights[0]) ? { ...original, weights: undefined } : original;
  const thinned = removeKnots(bare, slack).result;
  const lower = (shape: Shape, direction: Direction): Shape =>
    alongNurbs(shape, direction, (spline) => lowered(spline, pointSize(shape), slack));
  for (const lighter of [keepDegree ? thinned : directionsOf(original).reduce(lower, thinned), thinned]) {
    if (lighter === original) break;
    const result = keepFlatBorders(original, lighter);
    const bound = distanceBound(original, result, slack / 10);
    if (bound <= slack) return { result, bound };
  }
  return { result: original, bound: 0 };
}

/** The spline in the lowest degree that it has in fact, judged by the leading term on each span. */
function lowered(spline: Spline, size: number, slack: number): Spline {
  const breaks = breakpoints(spline);
  const lacksTerm = (degree: number): boolean =>
    breaks.every((to, i) => {
      if (i === 0) return true;
      // Less its best approximation of a lower degree, tⁿ / n! reaches 2 · (width / 4)ⁿ / n! on the span (Chebyshev).
      let reach = 2;
      for (let k = 1; k <= degree; k++) reach *= (to - breaks[i - 1]) / (4 * k);
      return splineValue(spline, (breaks[i - 1] + to) / 2, degree).every((part) => Math.abs(part) * reach <= slack / 2);
    });
  let { degree } = spline;
  while (degree > 1 && lacksTerm(degree)) degree--;
  if (degree === spline.degree) return spline;
  const result = projectSpline(spline, basisOfDegree(restrict(spline), degree));
  return basisSize(result) < basisSize(spline) && hasPositiveWeights(result.coefficients, size) ? result : spline;
}

/**
 * Takes the rounding out of a lighter spline. Where the original has one value for a coordinate over all of its net,
 * along a border or at a corner, the result gets exactly that: so ends and poles stay to the bit.
 */
export function keepFlatBorders<Shape extends Nurbs>(original: Shape, lighter: Shape): Shape {
  const clamped = basesOf(original).every(isClamped);
  const [before, after] = [original, lighter].map((nurbs) =>
    clamped ? bordersOf(nurbs) : bordersOf(nurbs).slice(0, 1),
  );
  const controlPoints = lighter.controlPoints.slice();
  for (const [i, { first, step, count }] of before.entries()) {
    for (let axis = 0; axis < 3; axis++) {
      const value = original.controlPoints[3 * first + axis];
      let flat = true;
      for (let k = 1; flat && k < count; k++) flat = original.controlPoints[3 * (first + k * step) + axis] === value;
      for (let k = 0; flat && k < after[i].count; k++)
        controlPoints[3 * (after[i].first + k * after[i].step) + axis] = value;
    }
  }
  return { ...lighter, controlPoints };
}

/** Runs of control points: all of them, each border of a surface, and each corner or end. */
function bordersOf(nurbs: Nurbs): { first: number; step: number; count: number }[] {
  const total = controlPointCount(nurbs);
  const columns = isSurface(nurbs) ? basisSize(nurbs.v) : 1;
  return [
    { first: 0, step: 1, count: total },
    ...[0, total - columns].map((first) => ({ first, step: 1, count: columns })),
    ...[0, columns - 1].map((first) => ({ first, step: columns, count: total / columns })),
    ...[0, columns - 1, total - columns, total - 1].map((first) => ({ first, step: 1, count: 1 })),
  ];
}
