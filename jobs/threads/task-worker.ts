import { serialize } from 'node:v8';
import { TRIMMING } from '../../converters/iges/write/trimmed.js';
import { MESHING } from '../../src/brep/tessellate/tessellate.js';
import type { ThreadTask } from '../../src/model/thread-task.js';
import { CLEANING } from './run-steps.js';
import { serve } from './worker-pool.js';

/** Some of a task's items, each with its setting. */
export interface Chunk {
  readonly name: string;
  readonly items: readonly (readonly [item: unknown, setting: unknown])[];
}

const TASKS: readonly ThreadTask<never, never, unknown>[] = [CLEANING, MESHING, TRIMMING];

serve(({ name, items }: Chunk) => {
  const { run } = TASKS.find((task) => task.name === name) as ThreadTask<unknown, unknown, unknown>;
  return items.map(([item, setting]) => serialize(run(item, setting)));
});
