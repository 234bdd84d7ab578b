/** A square matrix that is zero further than `reach`, its half bandwidth, from its diagonal. */
export interface BandMatrix {
  readonly size: number;
  readonly reach: number;
  /** Addressed through `bandIndex`. */
  readonly entries: Float64Array;
}

export function bandMatrix(size: number, reach: number): BandMatrix {
  return { size, reach, entries: new Float64Array(size * (2 * reach + 1)) };
}

/** Where the entry at `row` and `column` is kept. The columns of one row are adjacent. */
export const bandIndex = ({ reach }: BandMatrix, row: number, column: number): number =>
  2 * reach * row + reach + column;

/**
 * Solves `matrix · x = values` for `stride` right-hand sides, stored row by row. The solution replaces `values` and the
 * factors replace the matrix. Returns false if it is singular.
 *
 * There is no pivoting, which is stable for the two kinds that splines produce: positive definite normal equations
 * and totally positive collocation matrices (de Boor and Pinkus, 1977). Of a `symmetric` one, only the diagonal and what
 * lies above it are read, which halves the work.
 */
export function solveBanded(matrix: BandMatrix, values: Float64Array, stride: number, symmetric = false): boolean {
  const { size, reach, entries } = matrix;
  for (let pivot = 0; pivot < size; pivot++) {
    const top = bandIndex(matrix, pivot, 0);
    if (!(Math.abs(entries[top + pivot]) > 0)) return false;
    const last = Math.min(size - 1, pivot + reach);
    for (let row = pivot + 1; row <= last; row++) {
      const at = bandIndex(matrix, row, 0);
      const factor = entries[symmetric ? top + row : at + pivot] / entries[top + pivot];
      if (factor === 0) continue;
      for (let column = symmetric ? row : pivot + 1; column <= last; column++)
        entries[at + column] -= factor * entries[top + column];
      for (let k = 0; k < stride; k++) values[row * stride + k] -= factor * values[pivot * stride + k];
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    const at = bandIndex(matrix, row, 0);
    for (let column = Math.min(size - 1, row + reach); column > row; column--) {
      const factor = entries[at + column];
      for (let k = 0; k < stride; k++) values[row * stride + k] -= factor * values[column * stride + k];
    }
    for (let k = 0; k < stride; k++) values[row * stride + k] /= entries[at + row];
  }
  return true;
}
