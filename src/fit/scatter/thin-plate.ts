import { type BandMatrix, bandIndex, bandMatrix, solveBanded } from '../../math/banded.js';
import { binomial } from '../../math/derivatives.js';
import { indexRange } from '../../math/indices.js';
import { TURN } from '../../math/interval.js';
import { largest, sum } from '../../math/series.js';
import { basisSize, grevilleAbscissae } from '../../nurbs/basis.js';
import { across, type Direction } from '../../nurbs/nurbs.js';
import { splineSurface, transposeGrid } from '../../nurbs/spline.js';
import { gapsBetween } from '../errors.js';
import { addPenalty, addSquare, type Stencil, stencils } from '../least-squares.js';
import { inLine } from '../points.js';
import { clampedOver, matrixOver, repeated, type SplineSpace, slotOf } from '../space.js';
import { type Both, both } from '../surface/grid.js';
import type { NetTrial } from '../surface/lightest-surface.js';
import type { Scatter } from './project-scatter.js';

/**
 * The surface that minimises the squared gaps to the points plus `stiffness` times the bending energy of a thin plate,
 * `∫ |Suu|² + 2|Suv|² + |Svv|²` in true lengths. Where there are no points it spans the hole as a plate would.
 * `fairness` weighs the same integral of the third derivatives, which does not flatten a dome.
 */
export function thinPlate(scatter: Scatter, spaces: Both<SplineSpace>, stiffness: number, fairness = 0): NetTrial {
  const { points, weights, slopes } = scatter;
  // The work grows as the square of the band, so the direction that makes it narrower runs fastest.
  const reachOf = (outer: Direction): number => (matrixOver(spaces[outer]).reach + 1) * spaces[across(outer)].size - 1;
  const outer = reachOf('u') <= reachOf('v') ? 'u' : 'v';
  const inner = across(outer);
  const width = spaces[inner].size;
  const matrix = bandMatrix(
    spaces[outer].size * width,
    matrixOver(spaces[outer]).reach * width + matrixOver(spaces[inner]).reach,
  );
  const stencilOf = tensorStencils(scatter, spaces, outer);
  const solution = new Float64Array(3 * matrix.size);
  const observe = (at: (index: number) => Stencil, values: Float64Array, weightOf: (index: number) => number): void => {
    for (let i = 0; 3 * i < values.length; i++) {
      const stencil = at(i);
      const weight = weightOf(i);
      addSquare(matrix, stencil, weight);
      for (let a = 0; a < stencil.slots.length; a++) {
        for (let k = 0; k < 3; k++)
          solution[3 * stencil.slots[a] + k] += weight * stencil.factors[a] * values[3 * i + k];
      }
    }
  };
  observe(stencilOf, points, (i) => (weights ? weights[i] : 1));
  for (const way of ['u', 'v'] as const) {
    if (slopes)
      observe(
        tensorStencils(scatter, spaces, outer, way),
        slopes[way],
        (i) => slopes.weights[i] / scatter.lengths[way] ** 2,
      );
  }
  const addEnergy = (derivative: number, weight: number): void => {
    for (let inU = 0; inU <= derivative; inU++) {
      const integrals = both((way) => {
        const order = way === 'u' ? inU : derivative - inU;
        return addPenalty(matrixOver(spaces[way]), spaces[way], {
          order,
          weight: scatter.lengths[way] ** (1 - 2 * order),
        });
      });
      addProduct(matrix, integrals[outer], integrals[inner], binomial(derivative, inU) * weight);
    }
  };
  // A surface of degree 1 has no second derivatives but the mixed one, and is stretched like a membrane instead.
  if (Math.min(spaces.u.degree, spaces.v.degree) > 1) addEnergy(2, stiffness);
  else addEnergy(1, (stiffness * matrix.size) / (scatter.lengths.u * scatter.lengths.v));
  if (fairness > 0) addEnergy(3, fairness);
  const last = spaces.v.size - 1;
  const rowAt = (j: number): Int32Array =>
    indexRange(0, spaces.u.size - 1).map((i) =>
      outer === 'u' ? slotOf(spaces.u, i) * width + j : j * width + slotOf(spaces.u, i),
    );
  const poles = [
    [0, 1],
    [last, last - 1],
  ]
    .filter((_, end) => scatter.poles?.[end])
    .map((rows) => rows.map(rowAt));
  const rigid = poles.length > 0 ? RIGID * largest(matrix.entries) : 0;
  for (const [pole, ring] of poles)
    for (const row of poleConditions(spaces.u, pole, ring)) addSquare(matrix, row, rigid);
  if (!solveBanded(matrix, solution, 3, true)) throw inLine();
  for (const [pole] of poles) for (const slot of pole) solution.copyWithin(3 * slot, 3 * pole[0], 3 * pole[0] + 3);

  const found = new Float64Array(points.length);
  for (let i = 0; 3 * i < points.length; i++) {
    const { slots, factors } = stencilOf(i);
    for (let a = 0; a < slots.length; a++)
      for (let k = 0; k < 3; k++) found[3 * i + k] += factors[a] * solution[3 * slots[a] + k];
  }
  const rows = clampedOver(spaces[outer], solution);
  const columns = clampedOver(spaces[inner], transposeGrid(rows.coefficients, basisSize(rows), 3));
  return { surface: splineSurface(columns, inner, rows), gaps: gapsBetween(points, found) };
}

/** A weight this far above the largest all but meets a condition, and leaves digits enough for the rest. */
const RIGID = 1e7;

/**
 * Combinations of control points that vanish at a smooth pole: those of the `pole` are one, and those of the next `ring`
 * lie on an ellipse about it, and so in one tangent plane.
 */
function poleConditions(round: SplineSpace, pole: Int32Array, ring: Int32Array): Stencil[] {
  const nodes = grevilleAbscissae(round);
  const angleOf = (i: number): number => TURN * repeated(nodes.subarray(0, round.size), i);
  return Array.from(pole).flatMap((_, i) => {
    const [a, b, c] = [i, i + 1, i + 2].map((k) => k % round.size);
    const [before, after] = [angleOf(i + 1) - angleOf(i), angleOf(i + 2) - angleOf(i + 1)];
    const wave = [Math.sin(after), -Math.sin(before + after), Math.sin(before)].map(
      (factor) => factor / (before + after),
    );
    const same = { slots: Int32Array.of(pole[a], pole[b]), factors: Float64Array.of(1, -1) };
    const slots = Int32Array.of(ring[a], ring[b], ring[c], pole[b]);
    return round.degree > 1 ? [same, { slots, factors: Float64Array.of(...wave, -sum(wave)) }] : [same];
  });
}

/** Gives the products of the B-splines of both directions that live at a point, or their derivatives, in the same arrays each time. */
function tensorStencils(
  { parameters }: Scatter,
  spaces: Both<SplineSpace>,
  outer: Direction,
  derived?: Direction,
): (index: number) => Stencil {
  const inner = across(outer);
  const [outerAt, innerAt] = [outer, inner].map((way) => stencils(spaces[way], Number(way === derived)));
  const width = spaces[inner].size;
  const [outerSites, innerSites] = [parameters[outer], parameters[inner]];
  const count = (spaces.u.degree + 1) * (spaces.v.degree + 1);
  const stencil = { slots: new Int32Array(count), factors: new Float64Array(count) };
  return (index) => {
    const a = outerAt(outerSites[index]);
    const b = innerAt(innerSites[index]);
    for (let i = 0, at = 0; i < a.slots.length; i++) {
      for (let j = 0; j < b.slots.length; j++, at++) {
        stencil.slots[at] = a.slots[i] * width + b.slots[j];
        stencil.factors[at] = a.factors[i] * b.factors[j];
      }
    }
    return stencil;
  };
}

/** Adds `factor` times the Kronecker product of `outer` and `inner`. */
function addProduct(matrix: BandMatrix, outer: BandMatrix, inner: BandMatrix, factor: number): void {
  const entriesOf = (band: BandMatrix): number[][] =>
    [...band.entries.entries()].flatMap(([at, value]) => {
      const row = Math.floor(at / (2 * band.reach + 1));
      return value === 0 ? [] : [[row, at - bandIndex(band, row, 0), value]];
    });
  const inside = entriesOf(inner);
  for (const [i, k, a] of entriesOf(outer)) {
    for (const [j, l, b] of inside)
      matrix.entries[bandIndex(matrix, i * inner.size + j, k * inner.size + l)] += factor * a * b;
  }
}
