/**
 * Solves the square system `matrix · x = values` for `stride` right-hand sides, all stored row by row, by elimination
 * with partial pivoting. The solution replaces `values`, and the matrix is spoilt. Returns false if it is singular.
 */
export function solveDense(matrix: Float64Array, values: Float64Array, stride: number): boolean {
  const size = values.length / stride;
  for (let pivot = 0; pivot < size; pivot++) {
    let best = pivot;
    for (let row = pivot + 1; row < size; row++) {
      if (Math.abs(matrix[row * size + pivot]) > Math.abs(matrix[best * size + pivot])) best = row;
    }
    if (!(Math.abs(matrix[best * size + pivot]) > 0)) return false;
    swapRows(matrix, size, pivot, best);
    swapRows(values, stride, pivot, best);
    for (let row = pivot + 1; row < size; row++) {
      const factor = matrix[row * size + pivot] / matrix[pivot * size + pivot];
      if (factor === 0) continue;
      for (let k = pivot; k < size; k++) matrix[row * size + k] -= factor * matrix[pivot * size + k];
      for (let k = 0; k < stride; k++) values[row * stride + k] -= factor * values[pivot * stride + k];
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let k = 0; k < stride; k++) {
      let rest = values[row * stride + k];
      for (let known = row + 1; known < size; known++) rest -= matrix[row * size + known] * values[known * stride + k];
      values[row * stride + k] = rest / matrix[row * size + row];
    }
  }
  return true;
}

function swapRows(rows: Float64Array, length: number, a: number, b: number): void {
  for (let k = 0; k < length; k++) {
    const kept = rows[a * length + k];
    rows[a * length + k] = rows[b * length + k];
    rows[b * length + k] = kept;
  }
}

/**
 * Dense linear least squares for a few unknowns, by the normal equations. Undefined if they are singular.
 * `damping` adds that fraction of the largest diagonal entry to each, which holds unknowns that do not matter at zero.
 */
export function fitLinear(
  rows: readonly (readonly number[])[],
  values: readonly number[],
  damping = 0,
): Float64Array | undefined {
  const size = rows[0].length;
  const [matrix, unknowns] = [new Float64Array(size * size), new Float64Array(size)];
  for (const [k, row] of rows.entries()) {
    for (let i = 0; i < size; i++) {
      unknowns[i] += row[i] * values[k];
      for (let j = 0; j < size; j++) matrix[i * size + j] += row[i] * row[j];
    }
  }
  const largest = Math.max(...matrix);
  for (let i = 0; i < size; i++) matrix[i * size + i] += damping * largest;
  return solveDense(matrix, unknowns, 1) && unknowns.every(Number.isFinite) ? unknowns : undefined;
}
