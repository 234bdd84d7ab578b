import { cyclic, evenSelection, indexRange, pickRows } from '../../math/indices.js';
import { sum } from '../../math/series.js';
import { elevatedBasis, inBasis } from '../../nurbs/change-basis.js';
import { joinSplines } from '../../nurbs/join.js';
import { across, type Direction } from '../../nurbs/nurbs.js';
import type { Spline } from '../../nurbs/spline.js';
import { type CornerRule, findCorners } from '../curve/corners.js';
import { chordLengths } from '../points.js';
import { type Both, both, type Grid, lineOf } from './grid.js';

// A crease is a row or column of a grid at which the lines across it may have a corner. The stretches between creases
// are fitted apart and joined, so a chine that fades out costs nothing where it is soft.

/** Corners are sought on this many lines. */
const MOST_LINES = 100;

/** The steps along a direction at which any line has a corner by the rule, ascending. */
export function findCreases(grid: Grid, along: Direction, rule: CornerRule): number[] {
  if (rule === 'none') return [];
  const lines = Array.from(evenSelection(grid.count[across(along)], MOST_LINES), (line) => lineOf(grid, along, line));
  const corners = lines.flatMap((line) => (chordLengths(line).includes(0) ? [] : findCorners(line, rule)));
  return [...new Set(corners)].sort((a, b) => a - b);
}

/** A grid with its creases. A direction that closes and has creases is cut open at the first, and ends there again. */
export interface Creased extends Grid {
  /** The first step of each smooth stretch, and the last of the last. Just those two if there are no creases. */
  readonly cuts: Both<readonly number[]>;
}

/** `starts` holds the step of the given grid at which each direction now starts. */
export function cutAtCreases(grid: Grid, creases: Both<readonly number[]>): Creased & { starts: Both<number> } {
  const opens = both((way) => grid.closed[way] && creases[way].length > 0);
  const starts = both((way) => (opens[way] ? creases[way][0] : 0));
  const steps = both((way) => indexRange(starts[way], starts[way] + grid.count[way] - (opens[way] ? 0 : 1)));
  const cuts = both((way) => [
    ...new Set([0, ...creases[way].map((step) => step - starts[way]), steps[way].length - 1]),
  ]);
  if (!opens.u && !opens.v) return { ...grid, cuts, starts };
  return { ...subgrid(grid, steps), closed: both((way) => grid.closed[way] && !opens[way]), cuts, starts };
}

function subgrid({ points, count, closed }: Grid, { u, v }: Both<Int32Array>): Grid {
  const indices = indexRange(0, u.length * v.length - 1).map(
    (k) => cyclic(u[Math.floor(k / v.length)], count.u) * count.v + cyclic(v[k % v.length], count.v),
  );
  return { points: pickRows(points, indices, 3), count: { u: u.length, v: v.length }, closed };
}

/** The parameters along a direction: those that `within` gives each smooth stretch, over its part of the length. */
export function creasedParameters(
  grid: Creased,
  along: Direction,
  within: (stretch: Grid) => Float64Array,
): Float64Array {
  const cuts = grid.cuts[along];
  if (cuts.length === 2) return within(grid);
  const values = [0];
  for (let k = 1; k < cuts.length; k++) {
    const stretch = subgrid(
      grid,
      both((way) => (way === along ? indexRange(cuts[k - 1], cuts[k]) : indexRange(0, grid.count[way] - 1))),
    );
    const lines = evenSelection(grid.count[across(along)], MOST_LINES);
    const length = sum(Array.from(lines, (line) => sum(chordLengths(lineOf(stretch, along, line)))));
    const start = values[values.length - 1];
    for (const t of within(stretch).subarray(1)) values.push(start + length * t);
  }
  return Float64Array.from(values, (value) => value / values[values.length - 1]);
}

/** The rows of one smooth stretch, with sites from 0 to 1. `from` and `width` say where it lies in the whole. */
export interface Stretch {
  readonly sites: Float64Array;
  readonly values: Float64Array;
  readonly from: number;
  readonly width: number;
}

/** One spline of `degree` or less for all the rows, of those that `fit` makes of each stretch. They must keep its ends. */
export function fitByStretches(
  cuts: readonly number[],
  sites: Float64Array,
  values: Float64Array,
  fit: (stretch: Stretch) => Spline,
): Spline {
  if (cuts.length === 2) return fit({ sites, values, from: 0, width: 1 });
  const stride = values.length / sites.length;
  const pieces = cuts.slice(1).map((last, k) => {
    const [from, width] = [sites[cuts[k]], sites[last] - sites[cuts[k]]];
    const own = sites.subarray(cuts[k], last + 1).map((t) => (t - from) / width);
    const piece = fit({ sites: own, values: values.subarray(stride * cuts[k], stride * (last + 1)), from, width });
    return { ...piece, knots: piece.knots.map((knot) => knot * width) };
  });
  const degree = Math.max(...pieces.map((piece) => piece.degree));
  const joined = joinSplines(
    pieces.map((piece) => inBasis(piece, elevatedBasis(piece, degree))),
    false,
  );
  return { ...joined, knots: joined.knots.map((knot) => knot / joined.knots[joined.knots.length - 1]) };
}
