import { intervalOf } from '../math/series.js';
import { distance, lerp, ORIGIN, type Vec3 } from '../math/vector.js';
import type { Bounded } from '../nurbs/nurbs.js';
import {
  type Arc,
  arcFrom,
  biarc,
  deviation,
  endHeading,
  glanceAt,
  headingOf,
  offChord,
  SAME_HEADING,
  turnBetween,
} from './arc.js';
import type { TangentPolyline } from './polyline.js';

/** How the arcs meet the curve: 0 is tangent to it, and 1 crosses it at the best angle. On a tie the first is taken. */
const LEANS = [0, 0.7, 1];
/** A biarc's joint moves along its circle by steps of these fractions. */
const JOINT_STEPS = { first: 0.2, least: 0.01 };
/** The search ends if a pair is off by more tolerances than this times the next step: the rest would seldom mend that. */
const JOINT_GAIN = 20;
/** Over a single step of the polyline, these joints are tried. */
const STEP_JOINTS = [0.5, 0.4, 0.6, 0.27, 0.73, 0.1, 0.9];

/**
 * Few tangent arcs within `tolerance` of the polyline, with its tangents at both ends. Each pair reaches as far as it can.
 *
 * Pairs that also take the curve's tangent where they meet deviate by κ′·l³/40, for arcs of length l where the curvature
 * changes at the rate κ′. Arcs that cross the curve at their ends and middles deviate by κ′·l³/125, so a third fewer are needed.
 * That holds only where κ′ changes slowly, so both are tried, and a way between them.
 */
export function biarcsAlong(polyline: TangentPolyline, tolerance: number): Bounded<Arc[]> {
  const headings = polyline.tangents.map((tangent) => headingOf(ORIGIN, tangent));
  const lean = leaning(polyline.points, headings);
  const tries: Followed[] = [];
  for (const fraction of LEANS) {
    tries.push(
      follow(
        polyline.points,
        headings,
        tolerance,
        fraction > 0 ? (first, last) => fraction * lean(first, last) : undefined,
      ),
    );
    if (tries[0].result.length <= 2 && tries[0].corners === 0) break;
  }
  return tries.sort((a, b) => a.corners - b.corners || a.result.length - b.result.length)[0];
}

interface Followed extends Bounded<Arc[]> {
  readonly corners: number;
}

/** How far from the tangent a pair of arcs from `first` to `last` should arrive. */
type Lean = (first: number, last: number) => number;

function follow(points: readonly Vec3[], headings: readonly number[], tolerance: number, lean?: Lean): Followed {
  const end = points.length - 1;
  const reach = (first: number, leaving: number, last: number): Bounded<Arc[]> | undefined => {
    if (lean && last < end && last - first >= 4) {
      const arriving = headings[last] + lean(first, last);
      const found = pairBetween(points, { first, leaving, last, arriving }, tolerance);
      const onward = { first: last, leaving: arriving, last: last + 1, arriving: headings[last + 1] };
      if (found && pairBetween(points, onward, tolerance)) return found;
    }
    return pairBetween(points, { first, leaving, last, arriving: headings[last] }, tolerance);
  };
  const all = { result: [] as Arc[], bound: 0, corners: 0 };
  for (let first = 0, leaving = headings[0], stride = FIRST_STRIDE; first < end; ) {
    const [last, found] = furthest(first, end, stride, (to) => reach(first, leaving, to));
    stride = last - first;
    // Only at an exact cusp can no biarc span even one step. The polyline's own chord goes through it.
    all.result.push(...(found?.result ?? [{ from: points[first], to: points[last], turn: 0 }]));
    all.bound = Math.max(all.bound, found?.bound ?? 0);
    if (!found) all.corners++;
    [first, leaving] = [last, found ? endHeading(all.result[all.result.length - 1]) : headings[last]];
  }
  return all;
}

/** A pair of arcs spans about so many steps of the polyline. */
const FIRST_STRIDE = 32;

/** Two points of the polyline, and the headings there. */
interface Stretch {
  readonly first: number;
  readonly leaving: number;
  readonly last: number;
  readonly arriving: number;
}

/** One arc or a pair within `tolerance` of the stretch. The joint moves downhill, in steps that halve. */
function pairBetween(
  points: readonly Vec3[],
  { first, leaving, last, arriving }: Stretch,
  tolerance: number,
): Bounded<Arc[]> | undefined {
  const measured = (result: Arc[]): Bounded<Arc[]> | undefined => {
    const bound = Math.min(
      deviation(result, points, first, last, tolerance),
      last === first + 1 ? offChord(result) : Infinity,
    );
    return bound <= tolerance ? { result, bound } : undefined;
  };
  const pairAt = (joint: number): Arc[] => biarc(points[first], leaving, points[last], arriving, joint);
  const single = arcFrom(points[first], leaving, points[last]);
  let found = Math.abs(turnBetween(leaving + single.turn, arriving)) < SAME_HEADING ? measured([single]) : undefined;
  if (last === first + 1) {
    for (const joint of STEP_JOINTS) found ??= measured(pairAt(joint));
    return found;
  }
  if (found) return found;
  const trialAt = (joint: number): { joint: number; pair: Arc[]; off: number } => {
    const pair = pairAt(joint);
    return { joint, pair, off: glanceAt(pair, points, first, last) };
  };
  let nearest = trialAt(1 / 2);
  for (let step = JOINT_STEPS.first; ; step /= 2) {
    if (nearest.off <= tolerance) found = measured(nearest.pair);
    if (found || step < JOINT_STEPS.least || nearest.off > tolerance * (1 + JOINT_GAIN * step)) return found;
    const earlier = trialAt(nearest.joint - step);
    const other = earlier.off < nearest.off ? earlier : trialAt(nearest.joint + step);
    if (other.off < nearest.off) nearest = other;
  }
}

/**
 * How far from the tangent arcs head where they cross the curve, if a pair of them spans `first` to `last`: by -κ′·l²/12.
 * The chord from l/√2 before that point to as far after it is off by as much, the other way.
 */
function leaning(points: readonly Vec3[], headings: readonly number[]): Lean {
  const lengths = [0];
  for (let i = 1; i < points.length; i++) lengths.push(lengths[i - 1] + distance(points[i - 1], points[i]));
  const pointAt = (length: number): Vec3 => {
    const i = intervalOf(lengths, length);
    return lerp(points[i], points[i + 1], (length - lengths[i]) / (lengths[i + 1] - lengths[i]));
  };
  return (first, last) => {
    const reach = Math.min(
      (lengths[last] - lengths[first]) / (2 * Math.SQRT2),
      lengths[points.length - 1] - lengths[last],
    );
    return turnBetween(headingOf(pointAt(lengths[last] - reach), pointAt(lengths[last] + reach)), headings[last]);
  };
}

/** The last index up to `end` for which `attempt` succeeds, by doubling `stride` and then halving; at least the next one. */
function furthest<Found>(
  first: number,
  end: number,
  stride: number,
  attempt: (last: number) => Found | undefined,
): [number, Found?] {
  let [good, bad] = [first, end + 1];
  let best: Found | undefined;
  while (bad - good > 1) {
    const last = bad > end ? Math.min(end, good + Math.max(stride, good - first)) : (good + bad) >> 1;
    const found = attempt(last);
    if (found) [good, best] = [last, found];
    else bad = last;
  }
  return [Math.max(good, first + 1), best];
}
