/** `index` brought into the range from 0 up to `count`. */
export const cyclic = (index: number, count: number): number =>
  index >= 0 && index < count ? index : ((index % count) + count) % count;

/** The whole numbers from `first` to `last`, both included. */
export const indexRange = (first: number, last: number): Int32Array =>
  new Int32Array(Math.max(0, last - first + 1)).map((_, i) => first + i);

/** The indices of at most `most` out of `count` items, evenly spread, with the first and the last. */
export function evenSelection(count: number, most: number): Int32Array {
  return count <= most
    ? indexRange(0, count - 1)
    : indexRange(0, most - 1).map((i) => Math.round((i * (count - 1)) / (most - 1)));
}

/** These rows of an array whose rows hold `size` numbers. Indices wrap round. */
export function pickRows(values: Float64Array, indices: ArrayLike<number>, size: number): Float64Array {
  const picked = new Float64Array(size * indices.length);
  for (let i = 0; i < indices.length; i++) {
    const from = size * cyclic(indices[i], values.length / size);
    for (let k = 0; k < size; k++) picked[size * i + k] = values[from + k];
  }
  return picked;
}
