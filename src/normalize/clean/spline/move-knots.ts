import { solveBanded } from '../../../math/banded.js';
import { solveDense } from '../../../math/dense.js';
import { clamp } from '../../../math/interval.js';
import { basisSize } from '../../../nurbs/basis.js';
import { normalMatrix } from '../../../nurbs/least-squares.js';
import { cartesianChange, jumpAt } from './jumps.js';
import type { Trial } from './trial.js';

// One Gauss–Newton step on the knots, with the coefficients eliminated (variable projection, in Kaufman's form).
// Apart from what a refit makes up for, moving a simple knot adds its jump times one scalar function: its "tail". A tail
// is a mix of the B-splines on each span, so the step needs the trial's normal equations and none of its samples.

/** Knots are moved in groups of at most this many, which keeps the time linear. */
const GROUP = 20;
/** Added to the diagonal, as a fraction of it (Levenberg and Marquardt). */
const DAMPING = 0.02;
/** A knot goes at most this fraction of the way to its neighbour, so the two cannot cross. */
const STRIDE = 0.4;
/** A span with no more sites than this may not shrink: its error would go unseen. */
const FEWEST_SITES = 2;

/** The trial's knots, with the simple ones for which `mayMove` holds moved to lower its weighted error. */
export function moveKnots(trial: Trial, size: number, mayMove: (knot: number) => boolean): Float64Array {
  const { degree, knots } = trial.spline;
  const movable: number[] = [];
  for (let knot = degree + 1; degree > 1 && knot < basisSize(trial.spline); knot++) {
    if (knots[knot - 1] < knots[knot] && knots[knot] < knots[knot + 1] && mayMove(knot)) movable.push(knot);
  }
  if (movable.length === 0) return knots;
  const sitesIn = new Int32Array(knots.length);
  for (const first of trial.table.first) sitesIn[first + degree]++;
  const roomIn = (span: number): number =>
    sitesIn[span] > FEWEST_SITES ? STRIDE * (knots[span + 1] - knots[span]) : 0;
  const moved = knots.slice();
  for (let start = 0, end = 1; start < movable.length; start = end++) {
    while (end - start < GROUP && movable[end] - movable[end - 1] <= 2 * degree) end++;
    const group = movable.slice(start, end);
    const steps = stepsOf(trial, size, group);
    for (const [i, knot] of group.entries()) moved[knot] += clamp(steps[i] || 0, [-roomIn(knot - 1), roomIn(knot)]);
  }
  return moved;
}

/**
 * The tail of knot `j` is the derivative of (t_j − t)₊ᵖ by t_j, less the spline that cancels it far away. That leaves
 * `degree` spans. Block `b` of the result holds its coefficients for the B-splines on span `j − ⌊degree / 2⌋ + b`.
 */
function tailOf(degree: number, knots: Float64Array, j: number): Float64Array {
  const order = degree + 1;
  const tail = new Float64Array(degree * order);
  const firstSpan = j - (degree >> 1);
  for (let i = j - degree; i < j; i++) {
    let blossom = 1;
    for (let m = i + 1; m <= i + degree; m++) if (m !== j) blossom *= knots[j] - knots[m];
    const onLeft = i >= firstSpan;
    for (let span = onLeft ? i : j; span < (onLeft ? j : i + order); span++) {
      tail[(span - firstSpan) * order + i - span + degree] = onLeft ? blossom : -blossom;
    }
  }
  return tail;
}

function stepsOf({ spline, equations, pins }: Trial, size: number, group: readonly number[]): Float64Array {
  const { degree, knots, stride, coefficients } = spline;
  const order = degree + 1;
  const count = group.length;
  const from = Math.max(0, group[0] - 3 * degree);
  const rows = Math.min(basisSize(spline), group[count - 1] + 2 * degree) - from;
  const tails = group.map((knot) => tailOf(degree, knots, knot));
  const jumps = group.map((knot) => jumpAt(spline, size, knot).jump);
  const overlaps = new Float64Array(rows * count);
  const matrix = new Float64Array(count * count);
  const steps = new Float64Array(count);
  const pull = new Float64Array(stride);
  for (let a = 0; a < count; a++) {
    pull.fill(0);
    for (let block = 0; block < degree; block++) {
      const first = group[a] - (degree >> 1) + block - degree;
      if (first < 0 || first >= basisSize(spline) - degree) continue;
      for (let k = 0; k < order; k++) {
        const line = first * order + k;
        let overlap = 0;
        for (let l = 0; l < order; l++) overlap += equations.products[line * order + l] * tails[a][block * order + l];
        if (!pins.has(first + k)) overlaps[(first + k - from) * count + a] += overlap;
        for (let b = a; b < count && group[b] - group[a] <= block; b++) {
          matrix[a * count + b] += overlap * tails[b][(block - group[b] + group[a]) * order + k];
        }
        const factor = tails[a][block * order + k];
        for (let c = 0; c < stride; c++) {
          pull[c] += factor * equations.moments[line * stride + c] - overlap * coefficients[(first + k) * stride + c];
        }
      }
    }
    steps[a] = inner(jumps[a], cartesianChange(pull, spline, size, group[a]));
  }
  const absorbed = overlaps.slice();
  if (!solveBanded(normalMatrix(equations, pins, from, rows), absorbed, count)) return steps.fill(0);
  for (let a = 0; a < count; a++) {
    const [low, high] = [Math.max(0, group[a] - 2 * degree - from), Math.min(rows, group[a] + degree - from)];
    for (let b = a; b < count; b++) {
      let entry = matrix[a * count + b];
      for (let row = low; row < high; row++) entry -= overlaps[row * count + a] * absorbed[row * count + b];
      matrix[b * count + a] = matrix[a * count + b] = entry * inner(jumps[a], jumps[b]);
    }
    matrix[a * count + a] = matrix[a * count + a] * (1 + DAMPING) || 1;
  }
  return solveDense(matrix, steps, 1) ? steps : steps.fill(0);
}

function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}
