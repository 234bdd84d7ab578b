import { concatenate } from '../../converters/points/run.js';
import { sewPanels } from '../../src/brep/from-panels.js';
import { rectangularFace } from '../../src/brep/trimming/rectangular-face.js';
import { panelsOf } from '../../src/construct/outlines/panels.js';
import { badArgument } from '../../src/error.js';
import { gapsBetween } from '../../src/fit/errors.js';
import { areInLine, cannotFit, chordLengths, inLine, pointCount } from '../../src/fit/points.js';
import { fitGrid } from '../../src/fit/surface/fit-grid.js';
import { both, type Closure, gridOf, lineOf } from '../../src/fit/surface/grid.js';
import { sum } from '../../src/math/series.js';
import type { Log } from '../../src/model/diagnostics.js';
import { sheetOf } from '../../src/model/topology.js';
import { formatCount } from '../../src/model/words.js';
import { across } from '../../src/nurbs/nurbs.js';
import { surfaceDomain } from '../../src/shapes/surface.js';
import { type Fitted, splineShape } from './fitted.js';
import type { Gathered, Run } from './gather.js';
import { type FitOptions, noteUnused } from './options.js';
import { fitScan } from './scan.js';

/** One surface for all the runs. The lengths in `options` are in the model's unit. */
export function fitSurface({ model, runs }: Gathered, options: FitOptions, log: Log): Fitted {
  const { controlPoints: count, closed, local, shape } = options;
  const controlPoints = typeof count === 'number' ? ([count, count] as const) : count;
  const run = concatenate(runs);
  if (pointCount(run) > 2 && areInLine(run.points)) throw inLine();
  const rows = options.grid ? rowsOf(run.points, options.grid, log) : equalRows(runs);
  if (local && (!rows || local !== 'cubic'))
    throw badArgument('a local surface is cubic, and needs a grid', 'Pass --local cubic with --grid, or leave it out.');
  if (!rows && typeof closed === 'string')
    throw badArgument('scattered points have no rows to close', 'Pass --closed.');
  if (run.tangents || (rows && run.weights)) {
    const message = `the points' ${run.tangents ? 'tangents' : 'weights'} have no part in this surface`;
    log.note({ level: 'warning', code: 'columns-unused', message });
  }
  noteUnused(options, ['speeds', 'thin'], 'a surface', log);
  if (!rows || shape) {
    noteUnused(options, ['corners', 'parameters', 'knots', 'reconcile', 'twists'], 'scattered points', log);
    return fitScan(run, { ...options, controlPoints, closed: closed === true }, model, log);
  }
  noteUnused(options, ['trim', 'keepStrays'], 'a grid', log);
  const fit = fitGrid(rows, { ...options, controlPoints, local, closed: closureOf(rows, closed) });
  const { surface, distances, smoothing } = fit;
  const creased = fit.creases && fit.creases.u.length + fit.creases.v.length > 0;
  const { accuracy } = model;
  const bodies = creased
    ? sewPanels(panelsOf([surface], false, accuracy), { accuracy, flatness: accuracy }).bodies
    : [sheetOf([rectangularFace(surface, surfaceDomain(surface), accuracy).result])];
  const creases =
    fit.creases && creased ? [fit.creases.u, fit.creases.v].map((each) => each.map((i) => i + 1)) : undefined;
  return { bodies, shape: { ...splineShape('grid', pointCount(run), fit), creases }, run, distances, smoothing };
}

/** The runs as the rows of a grid, if they could be. */
function equalRows(runs: readonly Run[]): Float64Array[] | undefined {
  const length = pointCount(runs[0]);
  const equal = runs.length > 1 && length > 1 && runs.every((run) => pointCount(run) === length);
  return equal ? runs.map(({ points }) => points) : undefined;
}

/** Cut the wrong way, rows jump across the whole grid, and their net is this much longer at least. */
const TANGLED = 1.5;

function rowsOf(points: Float64Array, [rows, columns]: readonly [number, number], log: Log): Float64Array[] {
  const count = points.length / 3;
  if (rows * columns !== count) {
    throw cannotFit(
      `a grid of ${rows} × ${columns} has ${formatCount(rows * columns)} points, and there are ${formatCount(count)}`,
      'Correct --grid, or pass --surface instead.',
    );
  }
  const cut = (length: number): Float64Array[] =>
    Array.from({ length: count / length }, (_, i) => points.subarray(3 * i * length, 3 * (i + 1) * length));
  const netLength = (length: number): number =>
    sum(gapsBetween(points.subarray(3 * length), points)) +
    sum(cut(length).map((row) => sum(chordLengths({ points: row, closed: false }))));
  if (rows === columns || netLength(columns) < TANGLED * netLength(rows)) return cut(columns);
  log.note({
    level: 'info',
    code: 'grid-transposed',
    message: `the points run in ${columns} rows of ${rows}, and were read so`,
  });
  return cut(rows);
}

function closureOf(rows: readonly Float64Array[], closed: FitOptions['closed']): Closure | undefined {
  if (closed !== true) return closed === false ? 'none' : closed;
  const grid = gridOf(rows, 'none');
  const opening = both((way) => {
    const lengths = chordLengths({ ...lineOf(grid, way, grid.count[across(way)] >> 1), closed: true });
    return lengths[lengths.length - 1] / sum(lengths);
  });
  return opening.u < opening.v ? 'u' : 'v';
}
