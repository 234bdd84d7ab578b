// The files that `inspect` writes on request.
import { basename, extname, resolve } from 'node:path';
import { writeModel } from '../../converters/index.js';
import type { BomRow } from '../../src/assembly/bom.js';
import { LoftsmanError } from '../../src/error.js';
import { Log } from '../../src/model/diagnostics.js';
import type { Model } from '../../src/model/model.js';
import { bodiesOf } from '../../src/model/walk.js';
import { writableFormat } from '../files/destination.js';
import { asText } from '../files/system.js';
import { writeFile } from '../files/write-file.js';
import type { InspectOptions } from '../inspect.js';
import { dateOf } from '../pipeline/deliver.js';
import type { Job } from '../pipeline/job.js';

/** Throws now what writing them would throw after all the work. */
export function checkOutputs(job: Job<InspectOptions>): void {
  const { csv, markDefects } = job.options;
  for (const path of [csv, markDefects]) if (path !== undefined) job.checkOutput(path);
  if (markDefects === undefined) return;
  writableFormat(extname(markDefects) && markDefects, markDefects);
  if (csv !== undefined && resolve(csv) === resolve(markDefects))
    throw new LoftsmanError('output-clash', 'two outputs would be written here', { file: csv, remedy: 'Rename one.' });
}

export async function writeCsv(path: string, rows: readonly BomRow[]): Promise<void> {
  const { bomCsv } = await import('./bom-csv.js');
  await writeFile(path, (sink) => sink(Buffer.from(bomCsv(rows))));
}

/** Says whether there was anything to write. */
export async function writeMarkers(path: string, model: Model, log: Log): Promise<boolean> {
  const markers = (await import('../../src/compare/defect-list.js')).defectMarkers(model);
  if (bodiesOf(markers).length === 0) {
    log.note({ level: 'info', code: 'no-defects', message: `there are no defects, so ${path} was not written` });
    return false;
  }
  const written = new Log();
  const options = { name: asText(basename(path)), date: dateOf({}) };
  await writeFile(path, (sink) => writeModel(markers, writableFormat(path).name, sink, options, written));
  for (const note of written.diagnostics) if (note.level === 'error') log.note(note);
  return true;
}
