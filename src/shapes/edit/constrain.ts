import { LoftsmanError } from '../../error.js';
import { solveDense } from '../../math/dense.js';
import { addScaled, distance, norm, packPoints, pointAt, subtract, type Vec3 } from '../../math/vector.js';
import type { Nurbs } from '../../nurbs/nurbs.js';
import { influences, mapControlPoints, mix, type Place } from './influence.js';

export interface ShapeConstraint {
  readonly at: Place;
  /** Which derivative: its order on a curve, its orders by u and v on a surface. The point itself by default. */
  readonly derivative?: Place;
  /** What it must become. Without a value, it must stay as it is. */
  readonly value?: Vec3;
}

export interface ConstrainOptions {
  /** Which control points may move, by their numbers. All by default. */
  readonly movable?: (index: number) => boolean;
}

/** A constraint is met if what is left of it is below this fraction of the values at hand. */
const MET = 1e-8;

/**
 * The curve or surface that meets the constraints with the least movement of its control points, summed in squares.
 * Knots and weights stay. The NURBS Book, §11.5.
 */
export function constrain<Shape extends Nurbs>(
  nurbs: Shape,
  constraints: readonly ShapeConstraint[],
  { movable = () => true }: ConstrainOptions = {},
): Shape {
  const rows = constraints.map(({ at, derivative }) => influences(nurbs, at, derivative));
  const present = rows.map((row) => mix(nurbs, row));
  const wanted = constraints.map(({ value }, i) => value ?? present[i]);
  // The shortest solution of B · Δ = change is Bᵀ · pulls, where B · Bᵀ · pulls = change.
  const free = rows.map((row) => [...row].filter(([index]) => movable(index)));
  const gram = Float64Array.from(
    free.flatMap((a) =>
      rows.map((b) => a.reduce((sum, [index, basisValue]) => sum + basisValue * (b.get(index) ?? 0), 0)),
    ),
  );
  const pulls = packPoints(wanted.map((value, i) => subtract(value, present[i])));
  const solved = solveDense(gram, pulls, 3);
  const result = mapControlPoints(nurbs, (point, index) =>
    movable(index)
      ? rows.reduce((sum, row, i) => addScaled(sum, pointAt(pulls, i), row.get(index) ?? 0), point)
      : point,
  );
  const size = [...present, ...wanted].reduce((largest, value) => Math.max(largest, norm(value)), 0);
  if (solved && rows.every((row, i) => distance(mix(result, row), wanted[i]) <= MET * size)) return result;
  throw new LoftsmanError('overconstrained', 'the constraints ask for more than the movable control points can do', {
    remedy: 'Insert knots near them, or drop some.',
  });
}
