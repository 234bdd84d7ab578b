import { type BandMatrix, bandIndex, solveBanded } from '../math/banded.js';
import { solveDense } from '../math/dense.js';
import { along } from '../math/interval.js';
import { gaussRule } from '../math/quadrature.js';
import { findSpan } from '../nurbs/basis.js';
import { basisValues } from '../nurbs/basis-values.js';
import { cannotFit } from './points.js';
import { breaksOf, matrixOver, type SplineSpace, slotOf } from './space.js';

/** Rows of numbers that a spline should come near to. */
export interface Observations {
  readonly sites: ArrayLike<number>;
  /** One row for each site. */
  readonly values: Float64Array;
  /** 1 by default. An infinite weight makes the row a constraint, which is met exactly. */
  readonly weights?: ArrayLike<number>;
  /** 1 if the rows are first derivatives. */
  readonly order?: 0 | 1;
}

/** Adds `weight · ∫ |s⁽ᵒʳᵈᵉʳ⁾|² dt` to what is minimised. */
export interface Penalty {
  readonly order: number;
  readonly weight: number;
}

/** The B-splines that are nonzero at a parameter, or their derivatives: their slots, and their values there. */
export interface Stencil {
  readonly slots: Int32Array;
  readonly factors: Float64Array;
}

/** Gives the stencil at a parameter, in the same arrays each time. */
export function stencils(space: SplineSpace, order = 0): (t: number) => Stencil {
  const width = space.degree + 1;
  const values = new Float64Array(width * (order + 1));
  const stencil = { slots: new Int32Array(width), factors: values.subarray(width * order) };
  return (site) => {
    const t = space.closed ? site - Math.floor(site) : site;
    const span = findSpan(space, t);
    basisValues(space, span, t, values, order);
    for (let k = 0; k < width; k++) stencil.slots[k] = slotOf(space, span - space.degree + k);
    return stencil;
  };
}

/** Adds the stencil times its own transpose. */
export function addSquare(matrix: BandMatrix, { slots, factors }: Stencil, weight: number): void {
  for (let a = 0; a < slots.length; a++) {
    const row = bandIndex(matrix, slots[a], 0);
    const factor = weight * factors[a];
    for (let b = 0; b < slots.length; b++) matrix.entries[row + slots[b]] += factor * factors[b];
  }
}

/** Adds the penalty's matrix, whose entries are integrals of products of the B-splines' derivatives. */
export function addPenalty(matrix: BandMatrix, space: SplineSpace, { order, weight }: Penalty): BandMatrix {
  const breaks = breaksOf(space);
  const rule = gaussRule(space.degree + 1);
  const stencilAt = stencils(space, order);
  for (let span = 1; span < breaks.length; span++) {
    for (let i = 0; i < rule.nodes.length; i++) {
      const stencil = stencilAt(along([breaks[span - 1], breaks[span]], rule.nodes[i]));
      addSquare(matrix, stencil, weight * rule.weights[i] * (breaks[span] - breaks[span - 1]));
    }
  }
  return matrix;
}

interface Constraint extends Stencil {
  readonly values: Float64Array;
}

/**
 * The coefficients, in the order of the slots, of the spline that meets the constraints and is nearest to the other
 * observations by weighted least squares. The NURBS Book, §9.4.1 and §9.4.2.
 */
export function solveLeastSquares(
  space: SplineSpace,
  observed: readonly Observations[],
  penalty?: Penalty,
): Float64Array {
  const stride = observed[0].values.length / observed[0].sites.length;
  const matrix = penalty ? addPenalty(matrixOver(space), space, penalty) : matrixOver(space);
  const solution = new Float64Array(space.size * stride);
  const constraints: Constraint[] = [];
  for (const { sites, values, weights, order } of observed) {
    const stencilAt = stencils(space, order);
    for (let i = 0; i < sites.length; i++) {
      const stencil = stencilAt(sites[i]);
      const { slots, factors } = stencil;
      const exact = weights?.[i] === Infinity;
      if (exact) {
        constraints.push({ slots: slots.slice(), factors: factors.slice(), values: values.subarray(i * stride) });
      }
      // A constraint counts as an observation too. That changes no solution, and keeps the matrix regular.
      const weight = exact || !weights ? 1 : weights[i];
      addSquare(matrix, stencil, weight);
      for (let a = 0; a < slots.length; a++) {
        const [to, factor] = [slots[a] * stride, weight * factors[a]];
        for (let k = 0; k < stride; k++) solution[to + k] += factor * values[i * stride + k];
      }
    }
  }
  if (constraints.length > space.size) {
    throw cannotFit(`${space.size} control points cannot meet ${constraints.length} constraints`, 'Allow more.');
  }
  const factored = constraints.length > 0 ? { ...matrix, entries: matrix.entries.slice() } : matrix;
  if (!solveBanded(factored, solution, stride)) throw undetermined();
  if (constraints.length > 0) enforce(constraints, matrix, solution, stride);
  return solution;
}

/** Moves the free solution onto the constraints by Lagrange multipliers. Equations 9.74 and 9.75. */
function enforce(constraints: readonly Constraint[], matrix: BandMatrix, solution: Float64Array, stride: number): void {
  const count = constraints.length;
  const responses = new Float64Array(matrix.size * count);
  for (const [c, { slots, factors }] of constraints.entries()) {
    for (const [a, slot] of slots.entries()) responses[slot * count + c] += factors[a];
  }
  solveBanded(matrix, responses, count);
  const apply = ({ slots, factors }: Stencil, rows: Float64Array, width: number, k: number): number =>
    factors.reduce((total, factor, a) => total + factor * rows[slots[a] * width + k], 0);
  const coupling = new Float64Array(count * count).map((_, at) =>
    apply(constraints[Math.floor(at / count)], responses, count, at % count),
  );
  const multipliers = new Float64Array(count * stride).map((_, at) => {
    const constraint = constraints[Math.floor(at / stride)];
    return constraint.values[at % stride] - apply(constraint, solution, stride, at % stride);
  });
  if (!solveDense(coupling, multipliers, stride)) throw undetermined();
  for (let slot = 0; slot < matrix.size; slot++) {
    for (let c = 0; c < count; c++) {
      const response = responses[slot * count + c];
      for (let k = 0; k < stride; k++) solution[slot * stride + k] += response * multipliers[c * stride + k];
    }
  }
}

const undetermined = (): Error =>
  cannotFit('the points do not determine a spline with these knots', 'Ask for fewer control points or constraints.');

/** A faired spline has this many spans a wavelength. Fewer could not show the waves that are meant to stay. */
export const SPANS_PER_WAVE = 4;

/**
 * The penalty that halves a ripple of `wavelength`, as a fraction of the parameter range, among observations whose
 * weights add up to `mass`. Longer waves pass almost whole. The third derivative is the change of curvature, so arcs
 * are not flattened as they are under the usual second.
 */
export function fairing(degree: number, wavelength: number, mass: number): Penalty {
  const order = Math.min(degree, 3);
  return { order, weight: mass * (wavelength / (2 * Math.PI)) ** (2 * order) };
}
