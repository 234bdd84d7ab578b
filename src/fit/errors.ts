import { indexOfLargest, sum } from '../math/series.js';

/** How far a set of points lies from the curve or surface fitted to it. */
export interface Errors {
  readonly maxError: number;
  readonly rmsError: number;
  /** The index of the point that is furthest. */
  readonly worst: number;
}

export function summarise(distances: Float64Array): Errors {
  const worst = indexOfLargest(distances);
  const squares = sum(distances.map((each) => each * each));
  return { maxError: distances[worst], rmsError: Math.sqrt(squares / distances.length), worst };
}

/** The distance between each triple of `a` and the same one of `b`. */
export function gapsBetween(a: Float64Array, b: Float64Array): Float64Array {
  const gaps = new Float64Array(a.length / 3);
  for (let at = 0; at < a.length; at += 3) {
    gaps[at / 3] = Math.sqrt((a[at] - b[at]) ** 2 + (a[at + 1] - b[at + 1]) ** 2 + (a[at + 2] - b[at + 2]) ** 2);
  }
  return gaps;
}

/** The same, as if the points at these indices were not there. `worst` still counts them. */
export function summariseWithout(distances: Float64Array, left: readonly number[]): Errors {
  const counted = distances.slice();
  for (const index of left) counted[index] = 0;
  const errors = summarise(counted);
  return { ...errors, rmsError: errors.rmsError * Math.sqrt(distances.length / (distances.length - left.length)) };
}
