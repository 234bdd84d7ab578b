import type { Stats } from 'node:fs';
import { basename, join } from 'node:path';
import { findFormat } from '../../converters/index.js';
import { reading } from '../files/file-errors.js';
import { statOf } from '../files/read-file.js';
import { namesIn } from '../files/system.js';

export interface FoundFile {
  readonly input: string;
  /** Its path below the folder that was named, or its bare name if it was named itself. */
  readonly relative: string;
  readonly size: number;
}

/** Most files with these extensions are no geometry, so in a folder they are passed over. */
const VAGUE_EXTENSIONS = /\.(json|xml|txt)$/i;

const identity = (stats: Stats | undefined): string | undefined => stats && `${stats.dev}:${stats.ino}`;

/**
 * The files named, and those below the folders named whose extension is a format's that `wanted` accepts. Hidden files
 * and the folder `except` are left alone. `passedOver` lists all other files.
 */
export function findFiles(
  paths: readonly string[],
  wanted: (format: string) => boolean,
  except?: string,
): { readonly files: FoundFile[]; readonly passedOver: string[] } {
  const files: FoundFile[] = [];
  const passedOver: string[] = [];
  const walk = (folder: string, below: string, avoided: readonly (string | undefined)[]): void => {
    for (const name of reading(folder, () => namesIn(folder)).sort()) {
      if (name.startsWith('.')) continue;
      const [input, relative] = [join(folder, name), join(below, name)];
      const stats = statOf(input);
      const format = name.includes('.') && !VAGUE_EXTENSIONS.test(name) ? findFormat(name) : undefined;
      if (stats?.isDirectory()) {
        // A link may lead back to a folder above.
        if (!avoided.includes(identity(stats))) walk(input, relative, [...avoided, identity(stats)]);
      } else if (format?.reader && wanted(format.name) && stats?.isFile() !== false) {
        files.push({ input, relative, size: stats?.size ?? 0 });
      } else passedOver.push(input);
    }
  };
  for (const path of new Set(paths)) {
    const stats = statOf(path);
    if (stats?.isDirectory()) walk(path, '', [identity(stats), except && identity(statOf(except))]);
    else files.push({ input: path, relative: basename(path), size: stats?.size ?? 0 });
  }
  return { files, passedOver };
}
