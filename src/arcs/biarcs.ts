import { distance, lerp, ORIGIN, type Vec3 } from '../math/vector.js';
import type { Bounded } from '../nurbs/nurbs.js';
import {
  type Arc,
  arcFrom,
  biarc,
  deviation,
  endHeading,
  headingOf,
  offChord,
  SAME_HEADING,
  turnBetween,
} from './arc.js';
import type { TangentPolyline } from './polyline.js';

/** How the arcs meet the curve: 0 is tangent to it, and 1 crosses it at the best angle. On a tie the first is taken. */
const LEANS = [0, 0.7, 1];
/** Where along their circle a biarc's joints are tried. */
const JOINTS = [
  0.5,
  ...[2, 4, 6, 8, 11, 14, 18, 23, 30, 40].flatMap((percent) => [0.5 - percent / 100, 0.5 + percent / 100]),
];

/**
 * Few tangent arcs within `tolerance` of the polyline, with its tangents at both ends. Each pair reaches as far as it can.
 *
 * Pairs that also take the curve's tangent where they meet deviate by κ′·l³/40, for arcs of length l where the curvature
 * changes at the rate κ′. Arcs that cross the curve at their ends and middles deviate by κ′·l³/125, so a third fewer are needed.
 * That holds only where κ′ changes slowly, so both are tried, and a way between them.
 */
export function biarcsAlong(polyline: TangentPolyline, tolerance: number): Bounded<Arc[]> {
  const tries = LEANS.map((fraction) => follow(polyline, tolerance, fraction));
  return tries.sort((a, b) => a.corners - b.corners || a.result.length - b.result.length)[0];
}

function follow(
  { points, tangents }: TangentPolyline,
  tolerance: number,
  fraction: number,
): Bounded<Arc[]> & { corners: number } {
  const end = points.length - 1;
  const tangent = (i: number): number => headingOf(ORIGIN, tangents[i]);
  const lean = leaning(points, tangent);
  const fit = (first: number, leaving: number, last: number, arriving: number): Bounded<Arc[]> | undefined => {
    const single = arcFrom(points[first], leaving, points[last]);
    const pairs = JOINTS.map((joint) => biarc(points[first], leaving, points[last], arriving, joint));
    for (const result of Math.abs(turnBetween(endHeading(single), arriving)) < SAME_HEADING
      ? [[single], ...pairs]
      : pairs) {
      const bound = Math.min(
        deviation(result, points, first, last, tolerance),
        last === first + 1 ? offChord(result) : Infinity,
      );
      if (bound <= tolerance) return { result, bound };
    }
    return undefined;
  };
  const reach = (first: number, leaving: number, last: number): Bounded<Arc[]> | undefined => {
    if (fraction > 0 && last < end && last - first >= 4) {
      const arriving = tangent(last) + fraction * lean(first, last);
      const found = fit(first, leaving, last, arriving);
      if (found && fit(last, arriving, last + 1, tangent(last + 1))) return found;
    }
    return fit(first, leaving, last, tangent(last));
  };
  const all = { result: [] as Arc[], bound: 0, corners: 0 };
  for (let first = 0, leaving = tangent(0); first < end; ) {
    const [last, found] = furthest(first, end, (to) => reach(first, leaving, to));
    // Only at an exact cusp can no biarc span even one step. The polyline's own chord goes through it.
    all.result.push(...(found?.result ?? [{ from: points[first], to: points[last], turn: 0 }]));
    all.bound = Math.max(all.bound, found?.bound ?? 0);
    if (!found) all.corners++;
    [first, leaving] = [last, found ? endHeading(all.result[all.result.length - 1]) : tangent(last)];
  }
  return all;
}

/**
 * How far from the tangent arcs head where they cross the curve, if a pair of them spans `first` to `last`: by -κ′·l²/12.
 * The chord from l/√2 before that point to as far after it is off by as much, the other way.
 */
function leaning(points: readonly Vec3[], tangent: (i: number) => number): (first: number, last: number) => number {
  const lengths = [0];
  for (let i = 1; i < points.length; i++) lengths.push(lengths[i - 1] + distance(points[i - 1], points[i]));
  const pointAt = (length: number): Vec3 => {
    const [i] = furthest(-1, points.length - 2, (each) => lengths[each] <= length || undefined);
    return lerp(points[i], points[i + 1], (length - lengths[i]) / (lengths[i + 1] - lengths[i]));
  };
  return (first, last) => {
    const reach = Math.min(
      (lengths[last] - lengths[first]) / (2 * Math.SQRT2),
      lengths[points.length - 1] - lengths[last],
    );
    return turnBetween(headingOf(pointAt(lengths[last] - reach), pointAt(lengths[last] + reach)), tangent(last));
  };
}

/** The last index up to `end` for which `attempt` succeeds, by doubling and then halving; at least the next one. */
function furthest<Found>(first: number, end: number, attempt: (last: number) => Found | undefined): [number, Found?] {
  let [good, bad] = [first, end + 1];
  let best: Found | undefined;
  while (bad - good > 1) {
    const last = bad > end ? Math.min(end, 2 * good - first + 1) : (good + bad) >> 1;
    const found = attempt(last);
    if (found) [good, best] = [last, found];
    else bad = last;
  }
  return [Math.max(good, first + 1), best];
}
