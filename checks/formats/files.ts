import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readModel, writeModel } from '../../converters/index.js';
import type { WriteOptions } from '../../converters/shared/format.js';
import { Log } from '../../src/model/diagnostics.js';
import type { Model } from '../../src/model/model.js';
import { scratch } from '../support/corpus.js';

export const corpus = (folder: string): string[] =>
  readdirSync(`../shared/corpus/${folder}`).map((name) => `../shared/corpus/${folder}/${name}`);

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
