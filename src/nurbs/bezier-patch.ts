import { binomial } from '../math/derivatives.js';

/**
 * One polynomial or rational piece in Bézier form: `rows` by `columns` points of `size` numbers each, which are
 * (x, y, z) or (wx, wy, wz, w). A piece of a curve has one row.
 */
export interface BezierPatch {
  readonly rows: number;
  readonly columns: number;
  readonly size: number;
  readonly points: Float64Array;
}

export type NetAxis = 'rows' | 'columns';

/** The two halves, by de Casteljau's algorithm from one row to the next, or from one column to the next. */
export function halvePatch(patch: BezierPatch, axis: NetAxis): [BezierPatch, BezierPatch] {
  const { rows, columns, size } = patch;
  const step = axis === 'rows' ? columns * size : size;
  const run = patch[axis] * step;
  const before = patch.points.slice();
  const after = patch.points.slice();
  for (let start = 0; start < after.length; start += run) {
    for (let level = step; level < run; level += step) {
      for (let at = start; at < start + run - level; at++) after[at] = (after[at] + after[at + step]) / 2;
      for (let k = 0; k < step; k++) before[start + level + k] = after[start + k];
    }
  }
  return [
    { rows, columns, size, points: before },
    { rows, columns, size, points: after },
  ];
}

/**
 * The patch whose points are `a` minus `b`, which are of one form. Rational ones go over a common denominator,
 * `(A·w_b − B·w_a) / (w_a·w_b)`, which doubles the degree and keeps the weights positive.
 */
export function subtractPatches(a: BezierPatch, b: BezierPatch): BezierPatch {
  if (a.size === 3) {
    const points = new Float64Array(a.points.length);
    for (let at = 0; at < points.length; at++) points[at] = a.points[at] - b.points[at];
    return { rows: a.rows, columns: a.columns, size: 3, points };
  }
  const [rows, columns] = [2 * a.rows - 1, 2 * a.columns - 1];
  const points = new Float64Array(rows * columns * 4);
  const [first, second] = [withBinomials(a, 1), withBinomials(b, 1)];
  for (let i = 0; i < first.length; i += 4) {
    const corner = 4 * (Math.floor(i / 4 / a.columns) * columns + ((i / 4) % a.columns));
    for (let row = 0, j = 0; row < a.rows; row++) {
      for (let column = 0, at = corner + 4 * row * columns; column < a.columns; column++, j += 4, at += 4) {
        for (let k = 0; k < 3; k++) points[at + k] += first[i + k] * second[j + 3] - second[j + k] * first[i + 3];
        points[at + 3] += first[i + 3] * second[j + 3];
      }
    }
  }
  return { rows, columns, size: 4, points: withBinomials({ rows, columns, size: 4, points }, -1) };
}

const pascal: Float64Array[] = [];

function binomials(count: number): Float64Array {
  pascal[count] ??= new Float64Array(count).map((_, k) => binomial(count - 1, k));
  return pascal[count];
}

/** The points times their binomial coefficients, or divided by them. Scaled so, polynomials multiply by convolution. */
function withBinomials({ rows, columns, size, points }: BezierPatch, power: 1 | -1): Float64Array {
  const [ofRow, ofColumn] = [binomials(rows), binomials(columns)];
  const scaled = new Float64Array(points.length);
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      const factor = power > 0 ? ofRow[i] * ofColumn[j] : 1 / (ofRow[i] * ofColumn[j]);
      for (let k = 0; k < size; k++, at++) scaled[at] = factor * points[at];
    }
  }
  return scaled;
}

/** The distance of control point number `point` from the origin. */
export function pointLength({ size, points }: BezierPatch, point: number): number {
  const at = point * size;
  const length = Math.sqrt(points[at] ** 2 + points[at + 1] ** 2 + points[at + 2] ** 2);
  return size === 4 ? length / points[at + 3] : length;
}

/** The axis along which the net bends most, and so along which halving brings it nearest to the patch. */
export function mostBentAxis({ rows, columns, size, points }: BezierPatch): NetAxis {
  if (rows === 1) return 'columns';
  const coordinate = (point: number, k: number): number =>
    size === 4 ? points[4 * point + k] / points[4 * point + 3] : points[3 * point + k];
  const bend = (point: number, step: number): number => {
    let sum = 0;
    for (let k = 0; k < 3; k++) {
      sum += Math.abs(coordinate(point - step, k) - 2 * coordinate(point, k) + coordinate(point + step, k));
    }
    return sum;
  };
  let [acrossRows, acrossColumns] = [0, 0];
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      if (i > 0 && i < rows - 1) acrossRows = Math.max(acrossRows, bend(i * columns + j, columns));
      if (j > 0 && j < columns - 1) acrossColumns = Math.max(acrossColumns, bend(i * columns + j, 1));
    }
  }
  return acrossRows * rows > acrossColumns * columns ? 'rows' : 'columns';
}
