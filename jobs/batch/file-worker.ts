import { blaming } from '../pipeline/failure.js';
import { serve } from '../threads/worker-pool.js';
import { FILE_JOBS } from './file-jobs.js';
import type { FileTask, Progress } from './file-pool.js';

serve(async ({ job, input, options }: FileTask, notify: (progress: Progress) => void) => {
  const onStage = (...progress: Progress): void => notify(progress);
  const run = job === 'compare' ? (await import('../compare.js')).compareAgainst : await FILE_JOBS[job].load();
  return blaming(input, () => run(input, { ...options, onStage } as never));
});
