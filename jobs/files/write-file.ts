import * as fs from 'node:fs';
import { dirname } from 'node:path';
import type { Sink } from '../../converters/shared/format.js';
import { draftPath, guardDrafts, linkTarget, removeFile } from './drafts.js';
import { whenReady, writing } from './file-errors.js';
import { LARGEST_TRANSFER, STANDARD } from './read-file.js';
import { checkAccess, open, rename, stat } from './system.js';

/** An output under way. Until `commit`, whatever was at its path stays as it was. */
export interface Draft {
  readonly write: Sink;
  /** `durable` waits for the disk first: for when the file replaced is the only copy. */
  readonly commit: (durable?: boolean) => void | Promise<void>;
  /** Does nothing after `commit`. */
  readonly discard: () => void;
}

/** Writes a file that appears whole or not at all. */
export async function writeFile(path: string, write: (sink: Sink) => void | Promise<void>): Promise<void> {
  const draft = openDraft(path);
  try {
    await write(draft.write);
    await draft.commit();
  } finally {
    draft.discard();
  }
}

/** Throws now what writing to `path` would throw after all the work. */
export function checkWritable(path: string): void {
  if (path === STANDARD) return;
  writing(path, () => {
    const existing = stat(path);
    // Opening a folder raises the system's own error for it.
    if (existing?.isDirectory()) open(path, 'w');
    if (existing) checkAccess(path);
    if (!existing || existing.isFile()) checkAccess(dirname(linkTarget(path)));
  });
}

export function writeAll(descriptor: number, chunk: Uint8Array): void {
  for (let done = 0; done < chunk.length; )
    done += whenReady(() => fs.writeSync(descriptor, chunk.subarray(done, done + LARGEST_TRANSFER)));
}

/**
 * Begins a file that appears whole or not at all. Standard output, pipes and devices are written as they are. Nothing
 * is created before the first byte, so while a writer is still computing, Ctrl-C has no draft to remove and acts at once.
 */
export function openDraft(path: string): Draft {
  if (path === STANDARD) return streamTo('standard output', 1, () => {});
  let draft: Draft | undefined;
  const begun = (): Draft => {
    draft ??= writing(path, () => begin(path));
    return draft;
  };
  return {
    write: (chunk) => begun().write(chunk),
    commit: (durable) => begun().commit(durable),
    discard: () => draft?.discard(),
  };
}

function begin(path: string): Draft {
  const existing = stat(path);
  if (!existing || existing.isFile()) return replacementOf(path, existing);
  const descriptor = open(path, 'w');
  return streamTo(path, descriptor, closer(descriptor));
}

function streamTo(name: string, descriptor: number, close: () => void): Draft {
  return { write: (chunk) => writing(name, () => writeAll(descriptor, chunk)), commit: close, discard: close };
}

function closer(descriptor: number): () => void {
  let closed = false;
  return () => {
    if (closed) return;
    closed = true;
    fs.closeSync(descriptor);
  };
}

function replacementOf(path: string, existing: fs.Stats | undefined): Draft {
  const draft = draftPath(path);
  const release = guardDrafts([path]);
  removeFile(draft);
  const descriptor = open(draft, 'wx', existing?.mode);
  const close = closer(descriptor);
  return {
    write: streamTo(path, descriptor, close).write,
    commit: async (durable) => {
      if (existing) copyOwnerAndMode(descriptor, existing);
      if (durable) writing(path, () => fs.fsyncSync(descriptor));
      writing(path, close);
      if (release) await pendingSignals();
      writing(path, () => rename(draft, linkTarget(path)));
      release?.();
    },
    discard: () => {
      close();
      removeFile(draft);
      release?.();
    },
  };
}

/** Lets a signal that came while this thread was busy be handled, which takes one turn of the event loop. */
const pendingSignals = (): Promise<void> => new Promise((resume) => setImmediate(() => setImmediate(resume)));

function copyOwnerAndMode(descriptor: number, { mode, uid, gid }: fs.Stats): void {
  try {
    fs.fchmodSync(descriptor, mode);
    fs.fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away, and some disks know neither owners nor modes.
  }
}
