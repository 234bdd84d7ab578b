import type { Steps } from '../../src/normalize/clean/records.js';
import { type Answer, doTasks, type Task } from '../../src/normalize/clean/task.js';
import { controlPointCount } from '../../src/nurbs/nurbs.js';
import { parcelsOf } from './chunks.js';
import type { WorkerPool } from './worker-pool.js';

type Answers = (Answer | undefined)[];

/** A new thread has to load and warm up the code: fewer control points than this are done sooner without. */
const WORTH_THREADS = 40_000;
/** The control points that go to a thread at a time. */
const PARCEL = 4000;

const weightOf = ({ spline }: Task): number => controlPointCount(spline);

/** Runs a cleaning to its end, on up to `jobs` threads. The result is the same for any number of them. */
export async function runSteps<Result>(steps: Steps<Result>, jobs: number | undefined): Promise<Result> {
  let pool: WorkerPool<readonly Task[], Answers> | undefined;
  const answer = async (tasks: readonly Task[]): Promise<Answers> => {
    if (!pool && tasks.reduce((sum, task) => sum + weightOf(task), 0) > WORTH_THREADS) {
      const { defaultJobs, WorkerPool } = await import('./worker-pool.js');
      const size = jobs ?? defaultJobs();
      if (size > 1) pool = new WorkerPool('clean', size);
    }
    const threads = pool;
    if (!threads) return doTasks(tasks);
    return (await Promise.all(parcelsOf(tasks, weightOf, PARCEL).map((parcel) => threads.run(parcel)))).flat();
  };
  try {
    let step = steps.next();
    while (!step.done) step = steps.next(await answer(step.value));
    return step.value;
  } finally {
    await pool?.close();
  }
}
