import { sum } from '../../src/math/series.js';
import type { Spread, ThreadTask } from '../../src/model/thread-task.js';
import type { Steps } from '../../src/normalize/clean/records.js';
import { type Answer, doTasks, type Task } from '../../src/normalize/clean/task.js';
import { controlPointCount } from '../../src/nurbs/nurbs.js';

/** Fewer control points than this are cleaned sooner without threads. */
const CONTROL_POINTS_WORTH_THREADS = 40_000;

/** The answer comes in a list, since a spline that stays as it is has none, and that is a result too. */
export const CLEANING: ThreadTask<Task, undefined, (Answer | undefined)[]> = {
  name: 'cleaning',
  run: (task) => doTasks([task]),
  load: ({ members }) => sum(members.map(({ spline }) => controlPointCount(spline))) / CONTROL_POINTS_WORTH_THREADS,
};

/** Runs a cleaning to its end, with each step's tasks spread over threads. */
export async function runSteps<Result>(steps: Steps<Result>, spread: Spread): Promise<Result> {
  let step = steps.next();
  while (!step.done) {
    const tasks = step.value;
    const precomputed = await spread(CLEANING, new Map(tasks.map((task) => [task, undefined])));
    step = steps.next(tasks.flatMap((task) => precomputed(task) ?? CLEANING.run(task, undefined)));
  }
  return step.value;
}
