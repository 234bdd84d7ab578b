import { constants } from 'node:buffer';
import { closeSync, fstatSync, readSync, type Stats } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { checkLimit, type Limits } from '../../converters/shared/limits.js';
import { LoftsmanError } from '../../src/error.js';
import { formatBytes } from '../../src/model/words.js';
import { reading, whenReady } from './file-errors.js';
import { exactStat, open, realPath, stat } from './system.js';

/** The path that stands for standard input or output. */
export const STANDARD = '-';

/** One read or write may not pass 2 GB, though a file may. */
export const LARGEST_TRANSFER: number = 2 ** 30;

/** The first buffer for a pipe, whose length is not known in advance. */
const PIPE_BYTES = 2 ** 20;

/** A path as messages give it. */
export const spokenName = (path: string): string => (path === STANDARD ? 'standard input' : path);

/** All of a file, a pipe or standard input. A file that is too large is refused before any of it is read. */
export function readBytes(path: string, limits?: Partial<Limits>): Uint8Array {
  return reading(spokenName(path), () => {
    if (path === STANDARD) return readToEnd(0, limits);
    const descriptor = open(path, 'r');
    try {
      return readToEnd(descriptor, limits);
    } finally {
      closeSync(descriptor);
    }
  });
}

function readToEnd(descriptor: number, limits?: Partial<Limits>): Uint8Array {
  const { size } = fstatSync(descriptor);
  checkSize(size, limits);
  // The spare byte lets the read that finds the end do so without growing the array.
  let bytes = allocate((size || PIPE_BYTES) + 1);
  for (let length = 0; ; ) {
    const count = whenReady(() => readSync(descriptor, bytes.subarray(length, length + LARGEST_TRANSFER)));
    if (count === 0) return bytes.subarray(0, length);
    length += count;
    checkSize(length, limits);
    if (length < bytes.length) continue;
    const full = bytes;
    bytes = allocate(Math.min(2 * length, constants.MAX_LENGTH));
    bytes.set(full);
  }
}

function checkSize(size: number, limits?: Partial<Limits>): void {
  if (size >= constants.MAX_LENGTH) {
    throw new LoftsmanError(
      'too-large',
      `it is ${constants.MAX_LENGTH / 2 ** 30} GB or more, which this Node cannot hold`,
      {
        remedy: 'Export it in parts.',
      },
    );
  }
  checkLimit('size', size, limits);
}

function allocate(size: number): Uint8Array {
  try {
    return new Uint8Array(size);
  } catch {
    throw new LoftsmanError('out-of-memory', `there is no room in memory for ${formatBytes(size)}`, {
      remedy: 'Use a machine with more memory, or export it in parts.',
    });
  }
}

/** Nothing if the system cannot say. Whoever goes on to read the path will find out why, and report it. */
export function statOf(path: string): Stats | undefined {
  try {
    return path === STANDARD ? fstatSync(0) : stat(path);
  } catch {
    return undefined;
  }
}

/** The same for every name of one plain file, links and standard input included. Nothing if there is no such file. */
export function identityOf(path: string): string | undefined {
  try {
    const stats = path === STANDARD ? fstatSync(0, { bigint: true }) : exactStat(path);
    return stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

function isInside(folder: string, path: string): boolean {
  const below = relative(folder, path);
  return !isAbsolute(below) && below.split(sep)[0] !== '..';
}

/** The path of a file that another in `folder` names. Neither the name nor a link may lead out of that folder. */
export function siblingPath(folder: string, name: string): string {
  const remedy = "Put it in the main file's folder.";
  const outside = new LoftsmanError('outside-folder', "it lies outside the main file's folder", { file: name, remedy });
  const path = resolve(folder, name.replaceAll('\\', '/'));
  if (name.includes('\0') || !isInside(folder, path)) throw outside;
  const real = reading(name, () => realPath(path));
  if (!isInside(realPath(folder), real)) throw outside;
  if (stat(real)?.isFile()) return real;
  throw new LoftsmanError('cannot-read', 'it is not a plain file', { file: name, remedy });
}
