import { rowsOf, type Spline, splineOfRows } from './spline.js';

/** A pass removes the knots whose error is up to this many times the least. */
const THRESHOLD_STEP = 4;

/** A clamped spline as lists that can shrink. */
interface Lists {
  readonly knots: number[];
  readonly rows: Float64Array[];
  /** How far the span that starts at each knot has moved so far. */
  readonly moved: number[];
}

/**
 * The clamped spline without the knots that can go one at a time while no span moves by more than `budget` in all.
 * Its rows hold points of `size` numbers. The NURBS Book, §5.4.
 */
export function thinKnots(spline: Spline, size: number, budget: number): Spline {
  const { degree } = spline;
  let lists: Lists = {
    knots: Array.from(spline.knots),
    rows: rowsOf(spline),
    moved: Array(spline.knots.length).fill(0),
  };
  // Cheapest first: among dense knots even one that matters costs little, and its neighbours would have to stay for it.
  for (let threshold = 0; threshold < Infinity; ) {
    const { swept, cheapestLeft } = sweep(lists, degree, size, budget, threshold);
    if (swept.knots.length === lists.knots.length) threshold = THRESHOLD_STEP * cheapestLeft;
    lists = swept;
  }
  return lists.knots.length === spline.knots.length ? spline : splineOfRows(degree, lists.knots, lists.rows);
}

/** The clamped spline without its knot number `last`, which is the last of its value. */
export function withoutKnotAt(spline: Spline, last: number): Spline {
  const { degree } = spline;
  const [knots, rows] = [Array.from(spline.knots), rowsOf(spline)];
  const { middle } = withoutKnot(degree, knots, rows, last);
  return splineOfRows(degree, knots.toSpliced(last, 1), rows.toSpliced(last - degree, middle.length + 1, ...middle));
}

/**
 * One pass from left to right, in linear time because only the tails of the new lists change. It skips the knot after
 * each breakpoint that it removes: merging span after span into one would magnify rounding without limit.
 */
function sweep(
  from: Lists,
  degree: number,
  size: number,
  budget: number,
  threshold: number,
): { swept: Lists; cheapestLeft: number } {
  let cheapestLeft = Infinity;
  const { knots, rows, moved }: Lists = { knots: [], rows: [], moved: [] };
  for (let last = degree + 1, read = 0, skipNext = false; ; last++) {
    for (; knots.length <= last + degree + 1 && read < from.knots.length; read++) {
      knots.push(from.knots[read]);
      moved.push(from.moved[read]);
      if (read < from.rows.length) rows.push(from.rows[read]);
    }
    if (knots[last] === from.knots[from.knots.length - 1]) return { swept: { knots, rows, moved }, cheapestLeft };
    if (knots[last] === knots[last + 1]) continue;
    if (skipNext) {
      skipNext = false;
      continue;
    }
    const { middle, skipped, miss } = withoutKnot(degree, knots, rows, last);
    const cost = largestShift(miss, rows[skipped], size);
    if (!(Math.max(...moved.slice(skipped, skipped + degree + 1)) + cost <= budget)) continue;
    if (!middle.every((row) => hasPositiveWeights(row, size))) continue;
    if (cost > threshold) {
      cheapestLeft = Math.min(cheapestLeft, cost);
      continue;
    }
    for (let span = skipped; span <= skipped + degree; span++) moved[span] += cost;
    rows.splice(last - degree, middle.length + 1, ...middle);
    moved.splice(last - 1, 2, Math.max(moved[last - 1], moved[last]));
    const [gone] = knots.splice(last, 1);
    skipNext = knots[last - 1] !== gone;
    last -= skipNext ? 1 : 2;
  }
}

/**
 * Runs the insertion of knot number `last` backwards. That gives one equation more than there are new rows, `middle`.
 * They are solved inwards from both sides, as far as each side divides by more than a half and so stays stable; the
 * equation where the sides meet is skipped, and old row number `skipped` is missed by `miss`.
 */
function withoutKnot(
  degree: number,
  knots: readonly number[],
  rows: readonly Float64Array[],
  last: number,
): { middle: Float64Array[]; skipped: number; miss: Float64Array } {
  const alpha = (i: number): number => (knots[last] - knots[i]) / (knots[i + degree + 1] - knots[i]);
  let [low, high] = [last - degree, last - 1];
  while (high >= low && knots[high] === knots[last]) high--;
  if (high < low) return { middle: [], skipped: low, miss: mix(rows[low], 1, rows[low - 1], -1) };
  const [left, right] = [[rows[low - 1]], [rows[high + 1]]];
  while (low < high) {
    if (alpha(low) >= 1 / 2) left.unshift(mix(rows[low], 1 / alpha(low), left[0], 1 - 1 / alpha(low++)));
    else right.unshift(mix(rows[high], 1 / (1 - alpha(high)), right[0], 1 - 1 / (1 - alpha(high--))));
  }
  const miss = mix(rows[low], 1, mix(right[0], alpha(low), left[0], 1 - alpha(low)), -1);
  return { middle: [...left.reverse(), ...right].slice(1, -1), skipped: low, miss };
}

function mix(a: Float64Array, ofA: number, b: Float64Array, ofB: number): Float64Array {
  const mixed = new Float64Array(a.length);
  for (let at = 0; at < a.length; at++) mixed[at] = ofA * a[at] + ofB * b[at];
  return mixed;
}

export function hasPositiveWeights(points: Float64Array, size: number): boolean {
  for (let at = 3; size === 4 && at < points.length; at += 4) if (!(points[at] > 0)) return false;
  return true;
}

/** How far a change in a row of homogeneous points may move any of them. */
function largestShift(change: Float64Array, row: Float64Array, size: number): number {
  let largest = 0;
  for (let at = 0; at < row.length; at += size) {
    const shift = Math.sqrt(change[at] ** 2 + change[at + 1] ** 2 + change[at + 2] ** 2);
    const reach = size === 4 ? Math.hypot(row[at], row[at + 1], row[at + 2]) / row[at + 3] : 0;
    largest = Math.max(largest, size === 4 ? (shift + reach * Math.abs(change[at + 3])) / row[at + 3] : shift);
  }
  return largest;
}
