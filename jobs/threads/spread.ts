// Threads within one file. The geometry names a task and its items; workers do them in chunks, and the geometry takes
// the results in its own order. So the output is the same for any number of threads.
import { largest, sum } from '../../src/math/series.js';
import type { Precomputed, Spread, ThreadTask } from '../../src/model/thread-task.js';
import { repacked } from './repack.js';
import type { Chunk } from './task-worker.js';
import type { WorkerPool } from './worker-pool.js';

type Pool = WorkerPool<Chunk, Uint8Array[]>;

/** The load that goes to a thread at a time: few enough messages, and still an even division. */
const CHUNK_LOAD = 1 / 40;

/** Lends up to `jobs` threads to `work`. None starts until a task brings `leastLoad` beside its largest item. */
export async function withThreads<Result>(
  jobs: number | undefined,
  work: (spread: Spread) => Result | Promise<Result>,
  leastLoad: number = 1,
): Promise<Result> {
  let pool: Pool | undefined;
  try {
    return await work(async (task, items) => {
      const loads = Array.from(items.keys(), task.load);
      if (!pool && sum(loads) - largest(loads) >= leastLoad) pool = await startPool(jobs);
      return pool ? precompute(pool, task, items) : () => undefined;
    });
  } finally {
    await pool?.close();
  }
}

async function startPool(jobs: number | undefined): Promise<Pool | undefined> {
  const { defaultJobs, WorkerPool } = await import('./worker-pool.js');
  const threads = jobs ?? defaultJobs();
  return threads > 1 ? new WorkerPool('task', threads) : undefined;
}

async function precompute<Item, Setting, Result>(
  pool: Pool,
  { name, load }: ThreadTask<Item, Setting, Result>,
  items: ReadonlyMap<Item, Setting>,
): Promise<Precomputed<Item, Result>> {
  const { deserialize } = await import('node:v8');
  // Results wait as bytes, outside the heap, which could not hold them all beside a very large model.
  const done = new Map<Item, Uint8Array>();
  const send = async (chunk: [Item, Setting][]): Promise<void> => {
    const results = await pool.run({ name, items: chunk });
    for (const [i, [item]] of chunk.entries()) done.set(item, results[i]);
  };
  // What fails in a worker is left for the caller, who then meets the same error as it would without threads.
  await Promise.allSettled(chunksOf(items, ([item]) => load(item)).map(send));
  return (item) => {
    const bytes = done.get(item);
    done.delete(item);
    return bytes && repacked(deserialize(bytes));
  };
}

/** The entries in order, in runs that each just reach a chunk's load. */
function chunksOf<Entry>(entries: Iterable<Entry>, loadOf: (entry: Entry) => number): Entry[][] {
  const chunks: Entry[][] = [];
  let load = CHUNK_LOAD;
  for (const entry of entries) {
    if (load >= CHUNK_LOAD) {
      chunks.push([]);
      load = 0;
    }
    chunks[chunks.length - 1].push(entry);
    load += loadOf(entry);
  }
  return chunks;
}
