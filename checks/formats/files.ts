import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readModel, writeModel } from '../../converters/index.js';
import type { WriteOptions } from '../../converters/shared/format.js';
import { Log } from '../../src/model/diagnostics.js';
import type { Model } from '../../src/model/model.js';
import { CORPUS, corpusFiles, hasCorpus } from '../support/corpus.js';
import { scratch } from '../support/scratch.js';
import { available } from '../support/verdicts.js';

/** The corpus's DXF files. Without the corpus there are none, and `what` is said to be left out. */
export const realDrawings = (what: string): string[] => (available(hasCorpus, CORPUS, what) ? corpusFiles('dxf') : []);

export const load = (path: string, log?: Log): Promise<Model> => readModel(readFileSync(path), { name: path }, log);

export async function bytesOf(
  model: Model,
  format: string,
  options: WriteOptions = {},
  log: Log = new Log(),
): Promise<Buffer> {
  const chunks: Buffer[] = [];
  await writeModel(model, format, (chunk) => chunks.push(Buffer.from(chunk)), { date: new Date(0), ...options }, log);
  return Buffer.concat(chunks);
}

/** Writes the model to a scratch file of this name, and gives its path. */
export async function save(model: Model, name: string, options?: WriteOptions, log?: Log): Promise<string> {
  writeFileSync(join(scratch, name), await bytesOf(model, name, options, log));
  return join(scratch, name);
}
