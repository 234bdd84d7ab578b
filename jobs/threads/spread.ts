import { sum } from '../../src/math/series.js';
import type { BodyTask, Precomputed } from '../../src/model/body-task.js';
import type { Body } from '../../src/model/model.js';
import { facesOf } from '../../src/model/walk.js';
import { parcelsOf } from './chunks.js';
import { repacked } from './repack.js';
import type { ChoreParcel } from './task-worker.js';

/** A new thread has to load and warm up the code: fewer faces than this beside the largest body are done sooner without. */
const WORTH_THREADS = 15_000;
/** The faces that go to a thread at a time. */
const PARCEL = 200;

/** Does a chore for the bodies of a large model on up to `jobs` threads. For a small one it does nothing. */
export async function spread<Setting, Result>(
  { name }: BodyTask<Setting, Result>,
  bodies: ReadonlyMap<Body, Setting>,
  jobs: number | undefined,
  leastFaces: number = WORTH_THREADS,
): Promise<Precomputed<Result>> {
  const sizes = [...bodies.keys()].map((body) => facesOf(body).length).sort((a, b) => b - a);
  if (sum(sizes.slice(1)) < leastFaces) return () => undefined;
  const [{ defaultJobs, WorkerPool }, { deserialize }] = await Promise.all([
    import('./worker-pool.js'),
    import('node:v8'),
  ]);
  const threads = jobs ?? defaultJobs();
  if (threads < 2) return () => undefined;

  const pool = new WorkerPool<ChoreParcel, Uint8Array[]>('task', threads);
  // Results wait as bytes, outside the heap, which could not hold them all beside a very large model.
  const done = new Map<Body, Uint8Array>();
  const send = async (parcel: [Body, Setting][]): Promise<void> => {
    const results = await pool.run({ name, parcel });
    for (const [i, [body]] of parcel.entries()) done.set(body, results[i]);
  };
  // What fails in a worker is left for the caller, who then meets the same error as it would without threads.
  await Promise.allSettled(parcelsOf(bodies, ([body]) => facesOf(body).length, PARCEL).map(send));
  await pool.close();
  return (body) => {
    const bytes = done.get(body);
    done.delete(body);
    return bytes && repacked(deserialize(bytes));
  };
}
