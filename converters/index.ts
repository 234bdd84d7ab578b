import { LoftsmanError } from '../src/error.js';
import { Log } from '../src/model/diagnostics.js';
import type { Model } from '../src/model/model.js';
import { noteProductLosses } from '../src/model/product-data.js';
import { isEndless } from '../src/model/topology.js';
import { bodiesOf, facesOf } from '../src/model/walk.js';
import { FORMATS } from './formats.js';
import { findFormat, packingOf } from './shared/file/names.js';
import { type Input, noteUnread, prepareInput } from './shared/file/open.js';
import { baseNameOf } from './shared/file/paths.js';
import type { PatchableFile, ReadOptions, Sink, WriteOptions } from './shared/format.js';
import { checkModelLimits } from './shared/limits.js';

export { extensionFor, findFormat } from './shared/file/names.js';
export type { Input } from './shared/file/open.js';

// Reading and writing any format. Input is unpacked and identified by its content (shared/file), handed to that format's
// reader, and checked against the limits. Each format is a folder, listed in formats.ts and loaded on demand.

/** Does `work`, and names the file in any error. */
async function inFile<Result>(name: string | undefined, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof LoftsmanError ? error.at({ file: name }) : error;
  }
}

/** Unpacks a file, undoes what an editor did to its text, and tells its format. */
export function openInput(bytes: Uint8Array, options: ReadOptions = {}, log: Log = new Log()): Promise<Input> {
  return inFile(options.name, () => prepareInput(bytes, options, log));
}

export function readInput(input: Input, log: Log): Promise<Model> {
  const { format, bytes, options } = input;
  return inFile(options.name, async () => {
    if (!format.reader) throw new LoftsmanError('unknown-format', `${format.title} can be written but not read`);
    const model = await (await format.reader.load())(bytes, options, log);
    checkModelLimits(model, options.limits);
    noteUnread(input, log);
    if (!bodiesOf(model).some((body) => body.kind === 'solid' && body.shells.length > 1)) return model;
    const { nestSolids } = await import('../src/brep/shells/nest-model.js');
    // Programs know this repair by another code in STEP.
    return nestSolids(model, log, format.name === 'step' ? 'void-turned' : undefined);
  });
}

/** Opens the file so that its splines can be replaced. Its format must have a patcher. */
export function patchInput(input: Input, log: Log): Promise<PatchableFile> {
  const { format, bytes, options } = input;
  return inFile(options.name, async () => {
    if (!format.patcher) throw new LoftsmanError('unknown-format', `${format.title} cannot be changed in place`);
    const file = (await format.patcher())(bytes, options, log);
    checkModelLimits(file.model, options.limits);
    noteUnread(input, log);
    return file;
  });
}

/** Reads a file of any known format, compressed or not. What was repaired or left out goes into `log`. */
export async function readModel(bytes: Uint8Array, options: ReadOptions = {}, log: Log = new Log()): Promise<Model> {
  return readInput(await openInput(bytes, options, log), log);
}

/**
 * Writes the model in the format with this name or extension. What it cannot hold goes into `log`. An ending such as
 * `stpz` or `.gz`, on `format` or on the file's name, compresses it.
 */
export async function writeModel(
  model: Model,
  format: string,
  sink: Sink,
  options: WriteOptions = {},
  log: Log = new Log(),
): Promise<void> {
  const { writer, title, extensions } = findFormat(format) ?? {};
  if (!writer) {
    const names = FORMATS.filter((each) => each.writer).map((each) => each.name);
    throw new LoftsmanError('unknown-format', `"${format}" is no format that Loftsman writes`, {
      remedy: `Use one of ${names.join(', ')}.`,
    });
  }
  if (writer.lacks && bodiesOf(model).every(({ kind }) => writer.lacks?.includes(kind))) {
    throw new LoftsmanError('nothing-to-write', `${title} can hold none of this model's geometry`, {
      remedy: 'Choose another format; `loftsman formats` says what each holds.',
    });
  }
  if (!writer.holdsEndless) refuseEndlessFaces(model);
  const name = packingOf(format).packing ? format : (options.name ?? '');
  const write = await writer.load();
  const upright = options.up === 'y' ? await withYUp(model) : model;
  const written = options.mesh
    ? await (await import('./mesh/triangles.js')).tessellated(upright, options, log)
    : upright;
  noteProductLosses(model, title ?? format, writer.keeps ?? [], log);
  await writePacked(name, sink, (plain) => write(written, plain, options, log), options, extensions?.[0]);
}

async function withYUp(model: Model): Promise<Model> {
  const { transformModel, Y_UP } = await import('../src/assembly/transform.js');
  return transformModel(model, Y_UP);
}

function refuseEndlessFaces(model: Model): void {
  if (!bodiesOf(model).some((body) => facesOf(body).some(isEndless))) return;
  throw new LoftsmanError('bad-value', 'a face has no loops, and its surface has no end', {
    remedy: 'Give it a boundary, or take it out of the model.',
  });
}

/**
 * Passes what `write` gives on to `sink`, compressed if `ending` (a file's name, or a format's) asks for that. The file
 * in a zip gets `extension` if the name has none for it.
 */
export async function writePacked(
  ending: string,
  sink: Sink,
  write: (plain: Sink) => void | Promise<void>,
  { name = ending, date }: WriteOptions = {},
  extension: string | undefined = findFormat(ending)?.extensions[0],
): Promise<void> {
  const { packing } = packingOf(ending);
  if (!packing) return write(sink);
  const { gzipTo, zipTo } = await import('./shared/file/pack.js');
  const { inside } = packingOf(baseNameOf(name));
  const path = inside.includes('.') ? inside : ['model', extension].filter(Boolean).join('.');
  const packer = packing === 'gzip' ? gzipTo(sink) : zipTo(sink, path, date);
  await write((chunk) => packer.push(chunk, false));
  packer.push(new Uint8Array(), true);
}
