import { LoftsmanError } from '../../src/error.js';

type Explanation = readonly [reason: string, remedy: string];

const NO_ROOM = 'Free some space, or write it somewhere else.';
const ELSEWHERE = 'Change its permissions, or write it somewhere else.';
const CIRCLE: Explanation = ['its links run in a circle', 'Name the file itself.'];
const NO_FOLDER: Explanation = ['part of its path is a file, not a folder', 'Check the path.'];

const READING: Record<string, Explanation> = {
  ENOENT: ['there is no such file', 'Check the path.'],
  ENOTDIR: ['there is no such file', 'Check the path.'],
  EISDIR: ['this is a folder', 'Name a file in it.'],
  EACCES: ['you may not read this file', 'Change its permissions.'],
  ELOOP: CIRCLE,
  ENAMETOOLONG: ['its name is too long', 'Check the path.'],
};

const WRITING: Record<string, Explanation> = {
  ENOENT: ['its folder does not exist', 'Make the folder first.'],
  ENOTDIR: NO_FOLDER,
  EISDIR: ['this is a folder', 'Name a file in it, or use --out-dir.'],
  EACCES: ['you may not write there', ELSEWHERE],
  EPERM: ['you may not write there', ELSEWHERE],
  EROFS: ['its disk is read-only', 'Write it somewhere else.'],
  ENOSPC: ['the disk is full', NO_ROOM],
  EDQUOT: ['your disk quota is used up', NO_ROOM],
  EFBIG: ['it is larger than a file may be there', 'Write it somewhere else.'],
  ENAMETOOLONG: ['its name is too long', 'Choose a shorter one.'],
  ELOOP: CIRCLE,
  EEXIST: NO_FOLDER,
  EPIPE: ['the program reading it closed the pipe', 'Write it to a file instead.'],
};

const systemCode = (error: unknown): string | undefined =>
  error instanceof Error && 'syscall' in error ? (error as NodeJS.ErrnoException).code : undefined;

function explained<Result>(code: string, table: Record<string, Explanation>, file: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof LoftsmanError) throw error.at({ file });
    const cause = systemCode(error);
    if (!cause) throw error;
    const [reason, remedy] = table[cause] ?? [`the system refused (${(error as Error).message})`, 'Check the disk.'];
    throw new LoftsmanError(cause === 'EPIPE' ? 'closed-pipe' : code, reason, { file, remedy });
  }
}

/** Runs `work`, putting the system's refusals to read `file` into plain words. */
export const reading = <Result>(file: string, work: () => Result): Result =>
  explained('cannot-read', READING, file, work);

/** Runs `work`, putting the system's refusals to write `file` into plain words. */
export const writing = <Result>(file: string, work: () => Result): Result =>
  explained('cannot-write', WRITING, file, work);

/** How long to leave a busy pipe alone, in milliseconds. */
const PIPE_PAUSE = 2;

/** Repeats a read or a write until the pipe is ready: another program may have left it in non-blocking mode. */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (systemCode(error) === 'EOF') return 0;
      if (systemCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PIPE_PAUSE);
    }
  }
}
