import type { Body } from './model.js';

/** Work on one body that needs only plain data and gives only plain data, so that any thread can do it. */
export interface BodyTask<Setting, Result> {
  /** A worker finds the chore again by this name, in jobs/threads/task-worker.ts. */
  readonly name: string;
  readonly run: (body: Body, setting: Setting) => Result;
}

/** A chore's result for a body, if it was made ahead. It is a copy, which shares no object with the body. */
export type Precomputed<Result> = (body: Body) => Result | undefined;

/** Does a chore ahead for these bodies on other threads, if that pays. The caller does what it finds undone. */
export type Spread = <Setting, Result>(
  chore: BodyTask<Setting, Result>,
  bodies: ReadonlyMap<Body, Setting>,
) => Promise<Precomputed<Result>>;
