import type { Log } from '../src/model/diagnostics.js';
import type { Model } from '../src/model/model.js';
import { writeModel } from './index.js';
import type { WriteOptions } from './shared/format.js';

/** The bytes that `writeModel` gives, all at once. */
export async function writeToMemory(
  model: Model,
  format: string,
  options?: WriteOptions,
  log?: Log,
): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  await writeModel(model, format, (chunk) => chunks.push(new Uint8Array(chunk)), options, log);
  return Buffer.concat(chunks);
}
