import { bandIndex, bandMatrix, solveBanded } from '../../math/banded.js';
import { addScaled, cross, dot, norm, normalize, type Vec3 } from '../../math/vector.js';
import { type Chain, chord, chordLengths, gapCount, isEnd, pointCount, turnAt } from '../points.js';

// Parameters that are exact for points on a parabola. Zhang, Cheng and Miura, "A method for determining knots in
// parametric curve interpolation", 1998. A point's `fraction` is its parameter when its neighbours have 0 and 1.

export interface ZhangOptions {
  /** Whether the end intervals come from the end parabolas (their "new-1") or are equal ("new-2"). */
  readonly ends: 'compatible' | 'equal';
}

/** The paper's guard (§6): a cosine of −0.99 between the chords, or about 8°. */
const GENTLE_TURN = Math.acos(0.99);
/** Noise turns to and fro. So many gentle turns the same way come from a curve, and need no guard. */
const STEADY_TURNS = 4;

export function zhangIntervals(chain: Chain, { ends }: ZhangOptions): Float64Array {
  const gaps = gapCount(chain);
  if (gaps < 2) return Float64Array.of(1);
  const fractions = fractionsOf(chain);
  // A closed chain is unrolled until its first gap comes again.
  if (chain.closed) return intervalsBetween(1, 1, [...fractions.subarray(1), fractions[0]]).subarray(0, gaps);
  const inner = fractions.subarray(1, gaps);
  const first = fractions[1] * parabolaWidth(chain, 1, fractions[1]);
  const last = (1 - fractions[gaps - 1]) * parabolaWidth(chain, gaps - 1, fractions[gaps - 1]);
  if (gaps === 2) return Float64Array.of(fractions[1], 1 - fractions[1]);
  return ends === 'compatible' && first > 0 && last > 0
    ? intervalsBetween(first, last, inner)
    : intervalsBetween(1, 1, inner);
}

/** The mean of what the parabolas through each point say, or the centripetal fraction where there is none. §3.2. */
function fractionsOf(chain: Chain): Float64Array {
  const count = pointCount(chain);
  const [sums, votes] = [new Float64Array(count), new Uint8Array(count)];
  for (let i = 0; i < count; i++) {
    if (isEnd(chain, i) || isEnd(chain, i + 1)) continue;
    if (Math.min(turnAt(chain, i), turnAt(chain, i + 1)) <= GENTLE_TURN && !turnsSteadily(chain, i)) continue;
    for (const [k, fraction] of parabolaFractions(chain, i + 1).entries()) {
      sums[(i + k) % count] += fraction;
      votes[(i + k) % count]++;
    }
  }
  const roots = chordLengths(chain).map(Math.sqrt);
  return sums.map((total, i) => {
    const before = roots[(i + count - 1) % count];
    return votes[i] ? total / votes[i] : before / (before + roots[i]);
  });
}

/** Whether the ends of a gap are among `STEADY_TURNS` points in a row that turn the same way, or all the chain has. */
function turnsSteadily(chain: Chain, gap: number): boolean {
  const axisAt = (i: number): Vec3 => cross(chord(chain, i - 1), chord(chain, i));
  const runsOn = (i: number, step: number): boolean =>
    !isEnd(chain, i) && turnAt(chain, i) > ROUNDED_TURN && dot(axisAt(i), axisAt(i - step)) > 0;
  let [first, last] = [gap, gap];
  while (last - first + 1 < STEADY_TURNS && runsOn(last + 1, 1)) last++;
  while (last - first + 1 < STEADY_TURNS && runsOn(first - 1, -1)) first--;
  return last - first + 1 === STEADY_TURNS || (isEnd(chain, first - 1) && isEnd(chain, last + 1));
}

/** Points in line turn by less than this many radians, from rounding alone. */
const ROUNDED_TURN = 1e-9;

/**
 * The fractions of points `i − 1` and `i` on the parabola through points `i − 2` to `i + 1`, if there is one (§3.1). In
 * space, the first point is taken where it projects onto the plane of the other three.
 */
function parabolaFractions(chain: Chain, i: number): number[] {
  const [ahead, back, far] = [chord(chain, i), chord(chain, i, i - 1), chord(chain, i, i - 2)];
  const normal = cross(ahead, back);
  const v = dot(cross(far, back), normal) / dot(normal, normal);
  const w = dot(cross(ahead, far), normal) / dot(normal, normal);
  if (!(v > 0 && w > 1)) return [];
  const reach = Math.sqrt((v * w) / (v + w - 1));
  const fraction = (v + reach) / (v + w);
  return [1 - fraction / reach, fraction];
}

/** How far the parabola through a point and its neighbours runs across its own axis. §5. */
function parabolaWidth(chain: Chain, i: number, fraction: number): number {
  const span = chord(chain, i - 1, i + 1);
  return norm(cross(span, normalize(addScaled(chord(chain, i, i - 1), span, fraction))));
}

/** The intervals from `first` to `last` that come nearest to giving each joint its fraction. Equation 20. */
function intervalsBetween(first: number, last: number, fractions: ArrayLike<number>): Float64Array {
  const intervals = new Float64Array(fractions.length + 1);
  const matrix = bandMatrix(intervals.length, 1);
  for (let gap = 1; gap < fractions.length; gap++) {
    const [before, after] = [fractions[gap - 1], fractions[gap]];
    const row = [-before * (1 - before), before ** 2 + (1 - after) ** 2, -after * (1 - after)];
    matrix.entries.set(row, bandIndex(matrix, gap, gap - 1));
  }
  for (const end of [0, fractions.length]) matrix.entries[bandIndex(matrix, end, end)] = 1;
  [intervals[0], intervals[fractions.length]] = [first, last];
  return solveBanded(matrix, intervals, 1) ? intervals : intervals.fill(Number.NaN);
}
