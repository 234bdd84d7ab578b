import { boxOf } from '../../src/math/box.js';
import { indexRange } from '../../src/math/indices.js';
import { distance, pointAt } from '../../src/math/vector.js';
import { type Reading, truncated } from '../shared/reading.js';
import { concatenate, type PointRun, pickPoints } from './run.js';

/** Unit-chord coordinates stay inside this, and counts of points do not. */
const UNIT_CHORD = 1.5;

/**
 * A Lednicer file starts with the numbers of points on the upper and the lower side, and lists each from nose to tail.
 * This gives it in Selig's order, as one run from the tail over the top and back; for any other file, nothing.
 */
export function fromLednicer(runs: readonly PointRun[], reading: Reading): PointRun | undefined {
  const [upper, lower, third] = runs[0].points;
  if (runs.length > 3 || third !== 0 || ![upper, lower].every((count) => Number.isInteger(count) && count > 1))
    return undefined;
  const all = concatenate(runs);
  const count = all.points.length / 3 - 1;
  const { min, max } = boxOf(all.points.subarray(3));
  const x = (index: number): number => all.points[3 * index];
  if (count !== upper + lower) {
    if (runs[0].points.length > 3 || runs.length === 1 || max[0] > UNIT_CHORD || min[0] < -UNIT_CHORD) return undefined;
    const reason = `${upper} and ${lower} points are announced for the two sides, but ${count} follow`;
    reading.damaged(truncated(reason, { place: `line ${all.lines?.[0]}` }));
    return undefined;
  }
  const middle = (min[0] + max[0]) / 2;
  if (!(x(1) < middle && x(upper) > middle && x(upper + 1) < middle && x(count) > middle)) return undefined;
  const sharedNose = distance(pointAt(all.points, 1), pointAt(all.points, upper + 1)) === 0;
  const order = [...indexRange(1, upper).reverse(), ...indexRange(upper + (sharedNose ? 2 : 1), count)];
  const message = "the two sides of Lednicer's format were joined into one curve, from the tail over the top";
  reading.log.note({ level: 'info', code: 'airfoil-joined', message });
  return pickPoints(all, order);
}
