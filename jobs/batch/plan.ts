import { extname, join, sep } from 'node:path';
import { extensionFor } from '../../converters/index.js';
import { packingOf } from '../../converters/shared/file/names.js';
import { badArgument, LoftsmanError } from '../../src/error.js';
import { groupBy } from '../../src/math/partition.js';
import { identityOf } from '../files/read-file.js';
import { exists, realPath } from '../files/system.js';
import type { FoundFile } from './find-files.js';

export interface PlannedFile extends FoundFile {
  readonly output?: string;
}

/** Part `index` out of `count`, from 1. */
export type Shard = readonly [index: number, count: number];

/** Each file with its output: the same place below `outDir`, with the extension of `to` if that is given. */
export function planOutputs(files: readonly FoundFile[], outDir: string, to?: string, inPlace = false): PlannedFile[] {
  const nameOf = (file: FoundFile): string =>
    to === undefined ? file.relative : `${withoutExtension(file)}.${extensionFor(to)}`;
  return checked(
    files.map((file) => ({ ...file, output: join(outDir, nameOf(file)) })),
    inPlace,
  );
}

/** Each file with a folder for its outputs, named after it. A file that was named `alone` gets `outDir` itself. */
export const planFolders = (files: readonly FoundFile[], outDir: string, alone: boolean): PlannedFile[] =>
  checked(
    files.map((file) => ({ ...file, output: alone ? outDir : join(outDir, withoutExtension(file)) })),
    false,
  );

function withoutExtension({ relative }: FoundFile): string {
  const { inside } = packingOf(relative);
  return inside.slice(0, inside.length - extname(inside).length);
}

function checked(planned: Required<PlannedFile>[], inPlace: boolean): PlannedFile[] {
  const inputs = new Map(planned.map(({ input }) => [identityOf(input), input]));
  const claimed = new Map<string, string>();
  for (const { input, output } of planned) {
    // Many disks do not tell capitals, or two spellings of an accent, apart.
    const key = output.normalize().toLowerCase();
    if (claimed.has(key)) throw clash(output, `both ${claimed.get(key)} and ${input} would be written here`);
    claimed.set(key, input);
    const identity = identityOf(output);
    const replaced = identity && inputs.get(identity);
    if (replaced && !(inPlace && replaced === input)) throw clash(output, `this would replace the input ${replaced}`);
  }
  return planned;
}

/** Each file under one of its names only: replaced twice, it would move twice as far as either result says. */
export function distinctFiles(files: readonly FoundFile[]): FoundFile[] {
  const realName = ({ input }: FoundFile): string => (exists(input) ? realPath(input) : input);
  return [...groupBy(files, realName).values()].map(([first]) => first);
}

const clash = (file: string, reason: string): LoftsmanError =>
  new LoftsmanError('output-clash', reason, { file, remedy: 'Rename one, or choose another --out-dir.' });

/**
 * The shard's files. They are dealt out in the order of their names, which is all that machines agree on: sizes change
 * under --in-place, and each machine may mount the folder somewhere else.
 */
export function shardOf<File extends FoundFile>(files: readonly File[], [index, count]: Shard): File[] {
  if (!(Number.isInteger(index) && Number.isInteger(count) && index >= 1 && index <= count))
    throw badArgument(`there is no shard ${index}/${count}`, 'Count from 1/N to N/N.');
  const key = ({ relative, input }: File): string => `${relative.replaceAll(sep, '/').normalize()}\0${input}`;
  return files.toSorted((a, b) => (key(a) < key(b) ? -1 : 1)).filter((_, i) => i % count === index - 1);
}
