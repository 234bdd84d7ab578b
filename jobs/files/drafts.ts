import { existsSync, lstatSync, readdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

// An output is written under a draft's name, and renamed when it is whole. This is where drafts are, and who removes them.

/** Leaves room for the draft's suffix within the 255 bytes that a name may have. */
const DRAFT_LETTERS = 56;

/** The file that writing to `path` replaces: a link's target, not the link. */
export const followed = (path: string): string =>
  existsSync(path) && lstatSync(path).isSymbolicLink() ? realpathSync(path) : resolve(path);

/** Removes the file if it is there. `rmSync` would first load all that removing a folder takes. */
export function removeFile(path: string): void {
  try {
    if (existsSync(path)) unlinkSync(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  }
}

/** Where this process drafts `path`: beside it, since only a rename within one disk is atomic. */
export function draftPath(path: string): string {
  const target = followed(path);
  const name = basename(target);
  const short = name.length > DRAFT_LETTERS ? `${name.slice(0, DRAFT_LETTERS)}${checksum(name)}` : name;
  return join(dirname(target), `.${short}.${process.pid}.partial`);
}

const checksum = (text: string): number => Buffer.from(text).reduce((sum, byte) => (sum * 31 + byte) >>> 0, 0);

/** Removes what this process has drafted of these files, for when the thread that did so cannot. */
export function discardDrafts(paths: readonly string[]): void {
  for (const draft of paths.map(draftPath)) removeFile(draft);
}

/** Removes the drafts of these files that killed processes left behind. */
export function sweepDrafts(paths: readonly string[]): void {
  const anyProcess = (draft: string): string => draft.replace(/\.\d+\.partial$/, '.partial');
  const drafts = new Set(paths.map((path) => anyProcess(draftPath(path))));
  for (const folder of new Set([...drafts].map(dirname))) {
    const found = existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];
    for (const path of found) if (drafts.has(anyProcess(path))) removeFile(path);
  }
}

/** Has `tidy` called if the process is interrupted, until the function that it returns is called. */
type Guard = (tidy: () => void) => () => void;

let guard: Guard | undefined;

/** The command sets a guard. The library sets none: signals belong to the program that uses it. */
export function setDraftGuard(given: Guard): void {
  guard = given;
}

/** Until the function returned is called, an interrupt removes these files' drafts. Nothing if there is no guard. */
export const guardDrafts = (paths: readonly string[]): (() => void) | undefined => guard?.(() => discardDrafts(paths));
