import type { Log } from '../../src/model/diagnostics.js';
import type { Model, Points } from '../../src/model/model.js';
import type { ReadOptions } from '../shared/format.js';
import { malformed, Reading } from '../shared/reading.js';
import { decodeText } from '../shared/text/decode.js';
import { fromLednicer } from './airfoil.js';
import { readJsonPoints } from './json.js';
import { concatenate, type PointFile } from './run.js';
import { readTable } from './table.js';

// Point files have no standard, so a table is read in two passes: a sample of its rows gives the separator, the decimal
// mark and the meaning of each column (layout.ts), and then every line must be a row, a title or a count (table.ts).

/** The runs of points in a table or in JSON, with their tangents, weights and line numbers. */
export function readPointFile(bytes: Uint8Array, options: ReadOptions, log: Log): PointFile {
  const reading = new Reading(options, log);
  const text = decodeText(bytes);
  const isJson = /^\s*(?:\{|\[\s*[[{\]])/.test(text);
  const { runs, unit } = isJson ? readJsonPoints(text, reading) : readTable(text, reading, options.columns);
  if (runs.length === 0) throw malformed('it holds no points', { remedy: 'Export it again.' });
  if (isJson) return { runs, unit };
  const airfoil = fromLednicer(runs, reading);
  const doubleSpaced = runs.every((run) => run.points.length === 3);
  return { runs: airfoil ? [airfoil] : doubleSpaced ? [concatenate(runs)] : runs, unit };
}

/** The file as a model, with one body for each run. */
export function pointModel({ runs, unit }: PointFile, options: ReadOptions, log: Log): Model {
  const bodies = runs.map(({ points }): Points => ({ kind: 'points', positions: points }));
  return new Reading(options, log).model({ bodies }, { format: 'points' }, unit);
}

export function readPoints(bytes: Uint8Array, options: ReadOptions, log: Log): Model {
  const file = readPointFile(bytes, options, log);
  if (file.runs.some((run) => run.tangents || run.weights))
    new Reading(options, log).ignore("each point's tangent or weight");
  return pointModel(file, options, log);
}
