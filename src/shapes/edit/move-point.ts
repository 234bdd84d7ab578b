import { badArgument } from '../../error.js';
import { distance, type Vec3 } from '../../math/vector.js';
import { controlPointCount, type Nurbs } from '../../nurbs/nurbs.js';
import { constrain } from './constrain.js';
import { influences, mix, type Place } from './influence.js';

/**
 * The spline whose point at `at` is `target`, by moving the `count` control points that influence it most. One keeps
 * the change most local; two or more spread it evenly when the place lies between nodes. The NURBS Book, §11.2.
 */
export function movePoint<Shape extends Nurbs>(nurbs: Shape, at: Place, target: Vec3, count = 1): Shape {
  const strongest = [...influences(nurbs, at)].sort(([, a], [, b]) => b - a).slice(0, count);
  const movable = (index: number): boolean => strongest.some(([chosen]) => chosen === index);
  return constrain(nurbs, [{ at, value: target }], { movable });
}

/**
 * The spline whose point at `at` has come `length` nearer to some control points, by changing their weights alone; a
 * negative length pushes it away. With one control point it heads straight for it. With several, such as the two ends
 * of a leg, it heads for their centre, weighted by their basis values. The NURBS Book, §11.3.
 */
export function pullByWeights<Shape extends Nurbs>(
  nurbs: Shape,
  at: Place,
  controlPoints: readonly number[],
  length: number,
): Shape {
  const all = influences(nurbs, at);
  const chosen = [...all].filter(([index]) => controlPoints.includes(index));
  const held = chosen.reduce((sum, [, basisValue]) => sum + basisValue, 0);
  const centre = mix(nurbs, new Map(chosen.map(([index, basisValue]) => [index, basisValue / held])));
  // The point divides the line from where the others alone would put it to the centre, in the ratio of the fractions.
  const wanted = held + ((1 - held) * length) / distance(mix(nurbs, all), centre);
  const factor = (wanted / (1 - wanted)) * ((1 - held) / held);
  if (!(factor > 0 && factor < Infinity)) {
    throw badArgument(`no positive weights of those control points move the point by ${length}`);
  }
  const weights = nurbs.weights ?? new Float64Array(controlPointCount(nurbs)).fill(1);
  return {
    ...nurbs,
    weights: weights.map((weight, index) => (controlPoints.includes(index) ? weight * factor : weight)),
  };
}
