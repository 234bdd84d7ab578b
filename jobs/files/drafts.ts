import { basename, dirname, join, resolve } from 'node:path';
import { exists, isLink, namesIn, realPath, stat, unlink } from './system.js';

// An output is written under a draft's name, and renamed when it is whole. This file names and removes drafts.

/** Leaves room for the draft's suffix within the 255 bytes that a name may have. */
const LONGEST_NAME = 56;

/** The file that writing to `path` replaces: a link's target, not the link. */
export const linkTarget = (path: string): string => (exists(path) && isLink(path) ? realPath(path) : resolve(path));

/** Removes the file if it is there. `rmSync` is avoided because its first call loads much code. */
export function removeFile(path: string): void {
  try {
    if (exists(path)) unlink(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  }
}

/** Where this process drafts `path`: beside it, since only a rename within one disk is atomic. */
export function draftPath(path: string): string {
  const target = linkTarget(path);
  const name = basename(target);
  const short = name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}${checksum(name)}` : name;
  return join(dirname(target), `.${short}.${process.pid}.partial`);
}

const checksum = (text: string): number => Buffer.from(text).reduce((sum, byte) => (sum * 31 + byte) >>> 0, 0);

/** Stands for every file in the folder, where their names are not known in advance. No file can have this name. */
export const allIn = (folder: string): string => `${folder}${ALL}`;
const ALL = '/\0';

const PROCESS = /\.\d+\.partial$/;

/** The drafts of these files that any process has made. */
function draftsOf(paths: readonly string[]): string[] {
  const whole = new Set(paths.filter((path) => path.endsWith(ALL)).map((path) => resolve(path.slice(0, -ALL.length))));
  const stems = new Set(
    paths.filter((path) => !path.endsWith(ALL)).map((path) => draftPath(path).replace(PROCESS, '')),
  );
  return [...new Set([...whole, ...[...stems].map(dirname)])].flatMap((folder) => {
    const names = exists(folder) && stat(folder)?.isDirectory() ? namesIn(folder) : [];
    const drafts = names.filter((name) => name.startsWith('.') && PROCESS.test(name)).map((name) => join(folder, name));
    return drafts.filter((draft) => whole.has(folder) || stems.has(draft.replace(PROCESS, '')));
  });
}

/** Removes what this process has drafted of these files, for when the thread that did so cannot. */
export function discardDrafts(paths: readonly string[]): void {
  const drafts = paths.flatMap((path) => (path.endsWith(ALL) ? draftsOf([path]) : draftPath(path)));
  for (const draft of drafts) if (processOf(draft) === process.pid) removeFile(draft);
}

/** Removes the drafts of these files that killed processes left behind. Those of a running process stay. */
export function sweepDrafts(paths: readonly string[]): void {
  for (const draft of draftsOf(paths)) if (!isRunning(draft)) removeFile(draft);
}

const processOf = (draft: string): number => Number(draft.split('.').at(-2));

/** Whether the process whose number is in the draft's name still runs on this machine. Signal 0 only asks. */
function isRunning(draft: string): boolean {
  try {
    return process.kill(processOf(draft), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Registers `cleanUp` to run if the process is interrupted, and returns the function that unregisters it. */
type Guard = (cleanUp: () => void) => () => void;

let guard: Guard | undefined;

/** The command sets a guard. The library sets none: signals belong to the program that uses it. */
export function setDraftGuard(given: Guard): void {
  guard = given;
}

/** Until the function returned is called, an interrupt removes these files' drafts. Nothing if there is no guard. */
export const guardDrafts = (paths: readonly string[]): (() => void) | undefined => guard?.(() => discardDrafts(paths));
