import { boxOf, diagonal } from '../../math/box.js';
import { evenSelection, indexRange, pickRows } from '../../math/indices.js';
import { differences, runningFractions } from '../../math/series.js';
import { distance, pointAt } from '../../math/vector.js';
import { across, type Direction } from '../../nurbs/nurbs.js';
import { interpolateChain } from '../curve/interpolate-chain.js';
import { checkedDegree, type FitGoal } from '../goal.js';
import { checkedParameters, fairest, TRIAL_POINTS } from '../parameters/choose-parameters.js';
import { unfairness } from '../parameters/fairness.js';
import { type ParameterMethod, parameterise } from '../parameters/parameters.js';
import {
  type Chain,
  cannotFit,
  chordLengths,
  coordinatesOf,
  DUPLICATE_POINT,
  type PointList,
  subchain,
} from '../points.js';

export type Both<Value> = Readonly<Record<Direction, Value>>;

export const both = <Value>(of: (direction: Direction) => Value): Both<Value> => ({ u: of('u'), v: of('v') });

/** Points in rows. u runs from row to row and v along each. A closed direction does not repeat its first points. */
export interface Grid {
  /** Point (i, j) is number `i · count.v + j`. */
  readonly points: Float64Array;
  readonly count: Both<number>;
  readonly closed: Both<boolean>;
}

/** The directions in which a surface closes on itself. */
export type Closure = 'u' | 'v' | 'both' | 'none';

/** The rows as a grid. By default it is closed where its last row or column repeats its first. */
export function gridOf(rows: readonly PointList[], closure?: Closure): Grid {
  const lines = rows.map(coordinatesOf);
  const count = { u: lines.length, v: (lines[0]?.length ?? 0) / 3 };
  const odd = lines.findIndex((line) => line.length !== 3 * count.v);
  if (odd >= 0)
    throw cannotFit(
      `row ${odd + 1} has ${lines[odd].length / 3} points, and the first has ${count.v}`,
      'Loft the rows instead.',
    );
  if (Math.min(count.u, count.v) < 2)
    throw cannotFit('a surface needs at least 2 rows of 2 points', 'Give more, or fit a curve.');
  const points = new Float64Array(3 * count.u * count.v);
  for (const [i, line] of lines.entries()) points.set(line, i * line.length);
  const whole = { points, count, closed: both(() => false) };

  const near = DUPLICATE_POINT * diagonal(boxOf(points));
  if (near === 0) throw cannotFit('all the points are the same', 'Check which columns hold the coordinates.');
  const returns = both((direction) => {
    const [first, last] = [0, count[direction] - 1].map((index) => lineOf(whole, across(direction), index).points);
    return indexRange(0, first.length / 3 - 1).every((k) => distance(pointAt(first, k), pointAt(last, k)) <= near);
  });
  const closed = both((way) => (closure ? closure === way || closure === 'both' : returns[way] && count[way] > 3));
  const kept = both((direction) => count[direction] - Number(closed[direction] && returns[direction]));
  if ((closed.u && kept.u < 3) || (closed.v && kept.v < 3))
    throw cannotFit('a closed surface needs 3 points round it', 'Give more, or leave it open.');
  if (kept.u === count.u && kept.v === count.v) return { ...whole, closed };
  const indices = indexRange(0, kept.u * kept.v - 1).map((k) => Math.floor(k / kept.v) * count.v + (k % kept.v));
  return { points: pickRows(points, indices, 3), count: kept, closed };
}

export const gridIndex = ({ count }: Grid, along: Direction, step: number, line: number): number =>
  along === 'u' ? step * count.v + line : line * count.v + step;

/** Line number `line` of those that run `along` a direction. At a pole its points are all the same. */
export function lineOf(grid: Grid, along: Direction, line: number): Chain {
  const indices = indexRange(0, grid.count[along] - 1).map((step) => gridIndex(grid, along, step, line));
  return { points: pickRows(grid.points, indices, 3), closed: grid.closed[along] };
}

const MEANS = {
  arithmetic: [(value: number): number => value, (value: number): number => value],
  geometric: [Math.log, Math.exp],
  harmonic: [(value: number): number => 1 / value, (value: number): number => 1 / value],
};

/**
 * How the lines of a grid agree on one set of parameters: by a mean of their values or of their intervals. Lockyer,
 * §2.5.
 */
export interface Reconciliation {
  readonly mean?: 'arithmetic' | 'geometric' | 'harmonic';
  readonly of?: 'values' | 'intervals';
}

export interface GridParameterOptions {
  /** A method for both directions, or the values from 0 to 1 for each. `auto` by default. */
  readonly parameters?: ParameterMethod | 'auto' | Both<ArrayLike<number>>;
  /** The arithmetic mean of the values by default. */
  readonly reconcile?: Reconciliation;
  readonly degree?: number;
}

/** More lines than this hardly change a mean. */
const MOST_LINES = 100;
/** `auto` judges by this many. */
const TRIAL_LINES = 5;

/** The parameters along a direction, laid out as a chain's are, and the method that gave them. */
export function gridParameters(
  grid: Grid,
  along: Direction,
  { parameters = 'auto', reconcile = {}, degree }: GridParameterOptions,
): { readonly parameters: Float64Array; readonly method?: ParameterMethod } {
  const lines = Array.from(evenSelection(grid.count[across(along)], MOST_LINES), (line) => lineOf(grid, along, line));
  if (typeof parameters === 'object') return { parameters: checkedParameters(parameters[along], lines[0]) };
  // A line with a repeated point, such as a pole, is left out of the mean.
  const sound = lines.filter((line) => !chordLengths(line).includes(0));
  if (sound.length === 0) return parameterise(lines[0], 'uniform');
  const trial = Array.from(evenSelection(sound.length, TRIAL_LINES), (line) =>
    grid.count[along] > TRIAL_POINTS ? subchain(sound[line], indexRange(0, TRIAL_POINTS - 1), false) : sound[line],
  );
  const unfairnessUnder = (method: ParameterMethod): number => {
    const sites = { parameters: reconciled(trial, method, reconcile) };
    return trial.reduce((total, line) => total + unfairness(interpolateChain(line, sites, { degree })), 0);
  };
  const method = parameters === 'auto' ? fairest(grid.count[along], unfairnessUnder) : parameters;
  return { parameters: reconciled(sound, method, reconcile), method };
}

function reconciled(lines: readonly Chain[], method: ParameterMethod, how: Reconciliation): Float64Array {
  const [forward, back] = MEANS[how.mean ?? 'arithmetic'];
  const lists = lines
    .map((line) => parameterise(line, method).parameters)
    .map((values) => (how.of === 'intervals' ? differences(values) : values));
  const means = lists[0].map((_, i) => back(lists.reduce((total, list) => total + forward(list[i]), 0) / lists.length));
  return runningFractions(how.of === 'intervals' ? means : differences(means));
}

/** What a surface may be asked for. */
export interface SurfaceGoal extends Omit<FitGoal, 'degree'> {
  /** For both directions, or for each. 3 by default. */
  readonly degree?: number | readonly [u: number, v: number];
}

export const degreesOf = ({ degree }: Pick<SurfaceGoal, 'degree'>): Both<number> =>
  both((way) => checkedDegree(typeof degree === 'object' ? degree[way === 'u' ? 0 : 1] : degree));
