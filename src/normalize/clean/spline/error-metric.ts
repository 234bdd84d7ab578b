import { cross, norm, normalize, pointAt, type Vec3 } from '../../../math/vector.js';

/** How far a spline may change. */
export interface Tolerances {
  readonly tolerance: number;
  /** How far a surface's normal or a curve's tangent may turn, in radians. */
  readonly angle: number;
}

/**
 * Norms in which 1 is the largest error allowed. Each value and first derivative of each section has its own, of five
 * numbers: an error `e` measures `√(a·|e|² + b·(e · axis)²)`.
 */
export interface ErrorMetric {
  /** The values and slopes in x, y, z. */
  readonly points: Float64Array;
  /** a, b and the axis. */
  readonly norms: Float64Array;
  /** For each row, a least-squares weight that suits its norms. */
  readonly weights: Float64Array;
}

/** The speed may change by this fraction, which keeps a spline from doubling back. */
const SPEED_CHANGE = 0.3;
/** Where a spline is slower than this fraction of its mean speed, as at a pole, its direction means little. */
export const SLOW = 0.02;
/** Slopes start with little weight, and gain it where they go wrong. */
const SLOPE_WEIGHT = 0.1;

/** `values` are the sections' homogeneous values and slopes, and `sideways` those of a surface's derivative across them. */
export function errorMetricOf(
  sites: Float64Array,
  size: number,
  values: Float64Array,
  sideways: Float64Array | undefined,
  { tolerance, angle }: Tolerances,
): ErrorMetric {
  const count = values.length / (2 * size * sites.length);
  const points = cartesianSamples(values, size, count);
  const norms = new Float64Array((5 * points.length) / 3);
  const weights = new Float64Array(2 * sites.length);
  const setNorm = (at: number, axis: Vec3, alongAxis: number, offAxis: number): void => {
    norms[5 * at] = 1 / offAxis ** 2;
    norms[5 * at + 1] = 1 / alongAxis ** 2 - norms[5 * at];
    for (let k = 0; k < 3; k++) norms[5 * at + 2 + k] = axis[k];
  };
  const slow = SLOW * meanSpeed(points, count) || 1;
  for (let s = 0; s < sites.length; s++) {
    let turning = 0;
    for (let at = 2 * s * count; at < (2 * s + 1) * count; at++) {
      const slope = pointAt(points, at + count);
      const [tangent, speed] = [normalize(slope), Math.max(norm(slope), slow)];
      setNorm(at, tangent, tolerance, tolerance);
      const normal = sideways && cross(slope, normalize(derivativeAt(sideways, values, points, size, at)));
      const allowed = angle * (normal ? Math.max(norm(normal), slow) : speed);
      if (normal) setNorm(at + count, normalize(normal), Math.min(allowed, SPEED_CHANGE * speed), SPEED_CHANGE * speed);
      else setNorm(at + count, tangent, SPEED_CHANGE * speed, allowed);
      turning += allowed / count;
    }
    weights[2 * s] = 1 / tolerance ** 2;
    weights[2 * s + 1] = SLOPE_WEIGHT / turning ** 2;
  }
  return { points, norms, weights };
}

/** Homogeneous values and slopes, `count` points a row, as Cartesian ones. */
export function cartesianSamples(values: Float64Array, size: number, count: number, into?: Float64Array): Float64Array {
  if (size === 3) return values;
  const points = into ?? new Float64Array((values.length / 4) * 3);
  for (let row = 0; 4 * row < values.length; row += 2 * count) {
    for (let at = row; at < row + count; at++) {
      const [inverse, weightSlope] = [1 / values[4 * at + 3], values[4 * (at + count) + 3]];
      for (let k = 0; k < 3; k++) {
        const coordinate = values[4 * at + k] * inverse;
        points[3 * at + k] = coordinate;
        points[3 * (at + count) + k] = (values[4 * (at + count) + k] - coordinate * weightSlope) * inverse;
      }
    }
  }
  return points;
}

/** The Cartesian form of homogeneous derivative number `at`. */
function derivativeAt(
  slopes: Float64Array,
  values: Float64Array,
  points: Float64Array,
  size: number,
  at: number,
): Vec3 {
  if (size === 3) return pointAt(slopes, at);
  const part = (k: number): number =>
    (slopes[4 * at + k] - points[3 * at + k] * slopes[4 * at + 3]) / values[4 * at + 3];
  return [part(0), part(1), part(2)];
}

function meanSpeed(points: Float64Array, count: number): number {
  let sum = 0;
  for (let row = count; 3 * row < points.length; row += 2 * count) {
    for (let at = row; at < row + count; at++) sum += norm(pointAt(points, at));
  }
  return sum / (points.length / 6);
}
