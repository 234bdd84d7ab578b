import { LoftsmanError } from '../../src/error.js';
import { indexRange } from '../../src/math/indices.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Model, Points } from '../../src/model/model.js';
import type { ReadOptions } from '../shared/format.js';
import { malformed, quoted, Reading } from '../shared/reading.js';
import { decodeText } from '../shared/text/decode.js';
import { fromLednicer } from './airfoil.js';
import { ambiguous } from './columns.js';
import type { Dialect } from './dialect.js';
import { readJsonPoints } from './json.js';
import { dialectIn, holdsRows } from './layout.js';
import { readOffsets } from './offsets.js';
import { concatenate, type PointFile, pickPoints } from './run.js';
import { readTable } from './table.js';

// Point files have no standard, so a table is read in two passes: a sample of its rows gives the separator, the decimal
// mark and the meaning of each column (layout.ts), and then every line must be a row, a title or a count (table.ts).

/** The runs of points in a table or in JSON, with their tangents, weights, corners and line numbers. */
export function readPointFile(bytes: Uint8Array, options: ReadOptions, log: Log): PointFile {
  const reading = new Reading(options, log);
  const text = decodeText(bytes);
  const isJson = /^\s*(?:\{|\[\s*[[{\]])/.test(text);
  return usable(isJson ? readJsonPoints(text, reading) : readLines(text.split(/\r{0,2}\n|\r/), reading), log);
}

/** The same for any point file, workbooks included. The runs of all their sheets follow one another. */
export async function loadPointFile(bytes: Uint8Array, options: ReadOptions, log: Log): Promise<PointFile> {
  if (!ZIP_SIGNATURE.every((byte, at) => bytes[at] === byte)) return readPointFile(bytes, options, log);
  const sheets = await (await import('./workbook.js')).readWorkbook(bytes, options);
  const files = sheets.flatMap(({ name, lines }) => {
    const entity = `sheet ${quoted(name)}`;
    if (!holdsRows(lines)) {
      const message = 'a sheet without rows of coordinates was passed over';
      if (lines.length > 0) log.note({ level: 'info', code: 'sheet-ignored', message, entity });
      return [];
    }
    try {
      return [readLines(lines, new Reading(options, log), '\t')];
    } catch (error) {
      throw error instanceof LoftsmanError ? error.at({ entity }) : error;
    }
  });
  const [unit, other] = new Map(files.flatMap(({ unit }) => (unit ? [[unit.name, unit]] : []))).values();
  if (other) throw ambiguous(`the sheets are in ${unit.name} and in ${other.name}`, 'Give them one unit.');
  return usable({ runs: files.flatMap(({ runs }) => runs), unit }, log);
}

const ZIP_SIGNATURE = [0x50, 0x4b, 3, 4];

function readLines(lines: readonly string[], reading: Reading, separator?: Dialect['separator']): PointFile {
  const dialect = dialectIn(lines, reading, separator);
  const offsets = reading.options.columns ? undefined : readOffsets(lines, dialect, reading);
  if (offsets) return offsets;
  const { runs, unit } = readTable(lines, dialect, reading);
  if (runs.length === 0) return { runs };
  const airfoil = fromLednicer(runs, reading);
  const doubleSpaced = runs.every((run) => run.points.length === 3);
  return { runs: airfoil ? [airfoil] : doubleSpaced ? [concatenate(runs)] : runs, unit };
}

/** Without the points of weight 0. Throws if none is left. */
function usable({ runs: given, unit }: PointFile, log: Log): PointFile {
  const runs = given.flatMap((run) => {
    const { weights } = run;
    if (!weights?.includes(0)) return run;
    const kept = indexRange(0, weights.length - 1).filter((i) => weights[i] > 0);
    const count = weights.length - kept.length;
    log.note({ level: 'info', code: 'weight-zero', message: 'a point of weight 0 was left out', count });
    return kept.length > 0 ? pickPoints(run, kept) : [];
  });
  if (runs.length === 0) throw malformed('it holds no points', { remedy: 'Export it again.' });
  return { runs, unit };
}

/** The file as a model, with one body for each run. */
export function pointModel({ runs, unit }: PointFile, options: ReadOptions, log: Log): Model {
  const bodies = runs.map(({ points }): Points => ({ kind: 'points', positions: points }));
  return new Reading(options, log).model({ bodies }, { format: 'points' }, unit);
}

export async function readPoints(bytes: Uint8Array, options: ReadOptions, log: Log): Promise<Model> {
  const file = await loadPointFile(bytes, options, log);
  const reading = new Reading(options, log);
  if (file.runs.some((run) => run.tangents || run.weights)) reading.ignore("each point's tangent or weight");
  if (file.runs.some((run) => run.corners)) reading.ignore('the column of corners');
  return pointModel(file, options, log);
}
