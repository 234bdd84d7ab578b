import { fstatSync } from 'node:fs';
import { writing } from '../../jobs/files/file-errors.js';
import { statOf } from '../../jobs/files/read-file.js';
import { writeAll } from '../../jobs/files/write-file.js';
import { LoftsmanError } from '../../src/error.js';

export const STDOUT = 1;
export const STDERR = 2;
export type Stream = typeof STDOUT | typeof STDERR;

/** Control characters, line separators, marks that reorder text, and a name's stray bytes. `\p{Cc}` is slow to compile. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is sought.
const UNSAFE = /[\u0000-\u001f\u007f-\u009f\u2028-\u202e\u2066-\u2069\udc80-\udcff]/gu;

/** The text with all that could steer a terminal spelt out, as in `\u001b`. JSON stays JSON. */
export const safe = (text: string): string =>
  text.replace(UNSAFE, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Writes without Node's streams, which take longer to load than a small file takes to convert. */
export function emit(stream: Stream, text: string): void {
  try {
    if (process.platform === 'win32') (stream === STDOUT ? process.stdout : process.stderr).write(text);
    else writing('standard output', () => writeAll(stream, Buffer.from(text)));
  } catch (error) {
    // A reader such as `head` has closed the pipe, or standard error itself is gone. The work itself goes on.
    const harmless = error instanceof LoftsmanError && (error.code === 'closed-pipe' || stream === STDERR);
    if (!harmless) throw error;
  }
}

/** Prints each line, made safe: names in files are not to be trusted. */
export function printLines(lines: readonly string[], stream: Stream = STDOUT): void {
  emit(stream, lines.map((line) => `${safe(line)}\n`).join(''));
}

/** Whether a person is watching standard error. Files, pipes and /dev/null are ruled out without loading Node's streams. */
export function isWatched(): boolean {
  const stats = fstatSync(STDERR);
  if (!stats.isCharacterDevice() || stats.rdev === statOf('/dev/null')?.rdev) return false;
  return process.stderr.isTTY && process.env.TERM !== 'dumb';
}
