import type { Body } from './model.js';
import { facesOf } from './walk.js';

/** Work on one item, such as a body or a spline, that takes and gives only plain data, so that any thread can do it. */
export interface ThreadTask<Item, Setting, Result> {
  /** A worker finds the task again by this name, in jobs/threads/task-worker.ts. */
  readonly name: string;
  readonly run: (item: Item, setting: Setting) => Result;
  /** An item's work, as a fraction of the least that repays starting threads, which must load and warm up the code. */
  readonly load: (item: Item) => number;
}

/** A task's result for an item, if another thread has made it. It is a copy, which shares no object with the item. */
export type Precomputed<Item, Result> = (item: Item) => Result | undefined;

/** Does a task for these items on other threads, if that pays. The caller does what it finds undone. */
export type Spread = <Item, Setting, Result>(
  task: ThreadTask<Item, Setting, Result>,
  items: ReadonlyMap<Item, Setting>,
) => Promise<Precomputed<Item, Result>>;

/** Fewer faces than this are meshed or trimmed sooner without threads. */
const FACES_WORTH_THREADS = 15_000;

export const loadOfBody = (body: Body): number => facesOf(body).length / FACES_WORTH_THREADS;
