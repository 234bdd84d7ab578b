import { findRoot } from '../../math/roots.js';
import { dot, norm, pointAt } from '../../math/vector.js';
import { type Chain, chord, gapCount, pointCount } from '../points.js';

// Rules for the speeds at the two ends of a cubic between two points with known tangents. The orthogonal ones make its
// first and second derivatives orthogonal at two places, so that the speed is nearly even. Lockyer, §2.2.6 and §3.1.

/**
 * The speed at one end of a gap, in chords. `p` is the cosine between the chord and that end's tangent, `q` the same at
 * the other end, and `z` the cosine between the tangents.
 */
export type SpeedRule = (p: number, q: number, z: number) => number;

/** cos 60°. Past this angle the closed formulas run to zero or to infinity (§3.2), so they hold it there. */
const WIDEST = 0.5;
/** cos 36.9°, past which the rule for W = 2 may have no real root. */
const WIDEST_FOR_THIRDS = 0.8;

export const farin: SpeedRule = () => 1.2;

/** W = 0, equation 3.13. Outside its range it gives way to W = 1, which has no limit. */
export const atEnds: SpeedRule = (p, q, z) =>
  Math.min(p, q) < WIDEST ? nearEnds(p, q, z) : (3 * (2 * p - q * z)) / (4 - z * z);

/** The rule as it is for a convex plane arc, whose tangents turn by the sum of their angles to the chord. */
function planar(rule: SpeedRule): SpeedRule {
  return (near, far) => {
    const [p, q] = [Math.max(near, WIDEST), Math.max(far, WIDEST)];
    return rule(p, q, p * q - Math.sqrt(Math.max(0, (1 - p * p) * (1 - q * q))));
  };
}

/** Equation 3.15. */
export const atEndsPlanar: SpeedRule = planar(atEnds);

/** Equation 3.17. */
export const atEndsCircular: SpeedRule = (p) => atEndsPlanar(p, p, 0);

/** W = 1: the root of `a² + q·b = 2` and `b² + p·a = 2`, equations 3.22 and 3.23. Angles are held at 90°. */
export const nearEnds: SpeedRule = (p, q) => {
  const other = (a: number): number => Math.sqrt(2 - Math.max(p, 0) * a);
  return findRoot((a) => a * a + Math.max(q, 0) * other(a) - 2, [0, 1.5]);
};

const thirds: SpeedRule = (p, q, z) => (8 * q) / (5 * p * q + Math.sqrt(25 * (p * q) ** 2 - 16 * p * q * z));

/** W = 2c, equation 3.29. */
export const atThirdsPlanar: SpeedRule = planar(thirds);

/** W = 2a, equation 3.27. Outside its range it gives way to W = 2c. */
export const atThirds: SpeedRule = (p, q, z) =>
  Math.min(p, q) < WIDEST_FOR_THIRDS ? atThirdsPlanar(p, q, z) : thirds(p, q, z);

/** W = 2b, which is Farin's second rule: even speed along the chord. Equation 2.33. */
export const alongChord: SpeedRule = (p) => 1 / Math.max(p, WIDEST);

/** For each gap, the length of the derivative at its start and at its end, were its parameter to run from 0 to 1. */
export interface GapSpeeds {
  readonly leaving: Float64Array;
  readonly arriving: Float64Array;
}

export function gapSpeeds(chain: Chain, tangents: Float64Array, rule: SpeedRule): GapSpeeds {
  const leaving = new Float64Array(gapCount(chain));
  const arriving = new Float64Array(leaving.length);
  for (let gap = 0; gap < leaving.length; gap++) {
    const way = chord(chain, gap);
    const length = norm(way);
    const [start, end] = [pointAt(tangents, gap), pointAt(tangents, (gap + 1) % pointCount(chain))];
    const [p, q, z] = [dot(way, start) / length, dot(way, end) / length, dot(start, end)];
    leaving[gap] = length * rule(p, q, z);
    arriving[gap] = length * rule(q, p, z);
  }
  return { leaving, arriving };
}

/**
 * The parameter intervals with which the gaps join at equal speeds, equation 3.2. What is left over after once round a
 * closed chain is shared among its joints.
 */
export function matchingIntervals({ leaving, arriving }: GapSpeeds, closed: boolean): Float64Array {
  const count = leaving.length;
  const intervals = new Float64Array(count).fill(1);
  for (let gap = 1; gap < count; gap++) intervals[gap] = (intervals[gap - 1] * leaving[gap]) / arriving[gap - 1];
  const excess = closed ? (intervals[count - 1] * leaving[0]) / arriving[count - 1] : 1;
  return intervals.map((interval, gap) => interval * excess ** (-gap / count));
}
