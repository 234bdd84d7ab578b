import { fitLinear } from '../../math/dense.js';
import { directionIn, toLocal } from '../../math/frame.js';
import { principalFrame } from '../../math/principal-axes.js';
import { largest, sum } from '../../math/series.js';
import { normalize, type Vec3 } from '../../math/vector.js';

/** The paraboloid nearest to a few neighbouring points: what a scan says of its surface at one place. */
export interface LocalQuadric {
  /** How far the points reach from their middle. */
  readonly radius: number;
  /** The standard deviation of the points about it. */
  readonly noise: number;
  /** A point's height above it. */
  heightOf(point: Vec3): number;
  /** How far a point lies to the side of the middle, in radii. */
  offsetOf(point: Vec3): number;
  /** To either side. */
  normalAt(point: Vec3): Vec3;
}

/** So many points fix its six coefficients with enough to spare to show the noise. */
export const QUADRIC_POINTS = 24;

/** Holds the coefficients at zero that points along one scan line leave open. */
const DAMPING = 1e-9;

export function localQuadric(points: readonly Vec3[]): LocalQuadric {
  const plane = principalFrame(points);
  const local = points.map((point) => toLocal(plane, point));
  const radius = Math.sqrt(largest(local.map(([x, y]) => x * x + y * y)));
  const unit = radius || 1;
  const termsOf = ([x, y]: Vec3): number[] => {
    const [s, t] = [x / unit, y / unit];
    return [1, s, t, s * s, s * t, t * t];
  };
  const heights = local.map(([, , z]) => z);
  const factors = fitLinear(local.map(termsOf), heights, DAMPING) ?? new Float64Array(6);
  const above = (at: Vec3): number => termsOf(at).reduce((rest, term, k) => rest - term * factors[k], at[2]);
  return {
    radius,
    noise: Math.sqrt(sum(local.map((at) => above(at) ** 2)) / Math.max(1, points.length - factors.length)),
    heightOf: (point) => above(toLocal(plane, point)),
    offsetOf: (point) => Math.hypot(...toLocal(plane, point).slice(0, 2)) / unit,
    normalAt: (point) => {
      const [, s, t] = termsOf(toLocal(plane, point));
      const [, a, b, aa, ab, bb] = factors;
      return normalize(directionIn(plane, -(a + 2 * aa * s + ab * t), -(b + ab * s + 2 * bb * t), unit));
    },
  };
}
