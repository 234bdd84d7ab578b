import { boxOf, centreOf } from '../../math/box.js';
import type { Frame } from '../../math/frame.js';
import { TURN } from '../../math/interval.js';
import { largest, smallest } from '../../math/series.js';
import { pointAt, subtract } from '../../math/vector.js';
import { THINNEST } from '../points.js';
import { localPoints, type Scatter, turnsOf } from './project-scatter.js';

/** Of n points all over a sphere, one is within this angle over √n of a given pole, but for once in 8,000 times. */
const POLE_REACH = 6;

/**
 * Parameterises the points by longitude about the view's z, which is u, and latitude, as seen from the middle of their
 * box once that is made a cube. The surface runs out to each pole that they cover.
 */
export function projectRound(
  points: Float64Array,
  weights: Float64Array | undefined,
  view: Frame,
): Scatter | undefined {
  const local = localPoints(points, view);
  const box = boxOf(local);
  const [middle, sides] = [centreOf(box), subtract(box.max, box.min)];
  if (!(smallest(sides) > THINNEST * largest(sides))) return undefined;
  const [u, fromSouth] = [new Float64Array(points.length / 3), new Float64Array(points.length / 3)];
  for (let i = 0; i < u.length; i++) {
    const [x, y, z] = subtract(pointAt(local, i), middle).map((value, axis) => value / sides[axis]);
    [u[i], fromSouth[i]] = [turnsOf(x, y), Math.atan2(Math.hypot(x, y), -z)];
  }
  const reach = Math.min(POLE_REACH / Math.sqrt(u.length), WIDEST_HOLE);
  const poles = [smallest(fromSouth) < reach, largest(fromSouth) > Math.PI - reach] as const;
  const [low, high] = [poles[0] ? 0 : smallest(fromSouth), poles[1] ? Math.PI : largest(fromSouth)];
  const radius = (sides[0] + sides[1]) / 4;
  return {
    points,
    weights,
    parameters: { u, v: fromSouth.map((angle) => (angle - low) / (high - low)) },
    lengths: { u: TURN * radius, v: ((high - low) * (radius + sides[2] / 2)) / 2 },
    closed: { u: true, v: false },
    poles,
  };
}

/** In radians. However few the points, a wider hole is an opening: a pipe's is at π/4. */
const WIDEST_HOLE = 0.4;
