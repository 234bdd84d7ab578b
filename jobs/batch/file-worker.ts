import { blaming } from '../pipeline/failure.js';
import type { Stage } from '../pipeline/job.js';
import { serve } from '../threads/worker-pool.js';
import { FILE_JOBS } from './file-jobs.js';
import type { FileTask } from './file-pool.js';

serve(async ({ job, input, options }: FileTask, onStage: (stage: Stage) => void) => {
  const run = job === 'compare' ? (await import('../compare.js')).compareAgainst : await FILE_JOBS[job].load();
  return blaming(input, () => run(input, { ...options, onStage } as never));
});
