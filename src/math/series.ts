// Arithmetic on lists too long to spread into `Math.max`.

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** Where the largest value is. A NaN counts as the largest, so that it cannot pass for a small error. */
export function indexOfLargest(values: ArrayLike<number>): number {
  let found = 0;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) return i;
    if (values[i] > values[found]) found = i;
  }
  return found;
}

export const largest = (values: ArrayLike<number>): number => values[indexOfLargest(values)];

export function smallest(values: ArrayLike<number>): number {
  let least = values[0];
  for (let i = 1; i < values.length; i++) least = Math.min(least, values[i]);
  return least;
}

/** The item that scores highest; the first of equals. */
export const best = <Item>(items: readonly Item[], score: (item: Item) => number): Item =>
  items[indexOfLargest(items.map(score))];

/** Zero, then the sum of the first value, of the first two, and so on. */
export function runningSums(values: ArrayLike<number>): Float64Array {
  const sums = new Float64Array(values.length + 1);
  for (let i = 0; i < values.length; i++) sums[i + 1] = sums[i] + values[i];
  return sums;
}

/** The running sums as fractions of the whole: from 0 to 1. */
export function runningFractions(values: ArrayLike<number>): Float64Array {
  const sums = runningSums(values);
  return sums.map((each) => each / sums[values.length]);
}

export const differences = (values: Float64Array): Float64Array =>
  values.subarray(1).map((value, i) => value - values[i]);

/** The value at a fractional index, by linear interpolation. */
export function valueAt(values: ArrayLike<number>, index: number): number {
  const below = Math.max(0, Math.min(Math.floor(index), values.length - 2));
  return values[below] + (index - below) * (values[below + 1] - values[below]);
}

/** The last index, short of the very last, whose value is at most `value`. */
export function intervalOf(ascending: ArrayLike<number>, value: number): number {
  let [low, high] = [0, ascending.length - 2];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (ascending[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The inverse of `valueAt`. */
export function indexAt(ascending: ArrayLike<number>, value: number): number {
  const below = intervalOf(ascending, value);
  const step = ascending[below + 1] - ascending[below];
  return below + (step > 0 ? (value - ascending[below]) / step : 0);
}

/** The middle value, or the higher of the middle two. */
export const median = (values: ArrayLike<number>): number => Float64Array.from(values).sort()[values.length >> 1];
