import { basename } from 'node:path';
import type { FileJobName } from '../jobs/batch/file-jobs.js';
import { FilePool } from '../jobs/batch/file-pool.js';
import { draftPath } from '../jobs/files/drafts.js';
import { spokenName, statOf } from '../jobs/files/read-file.js';
import type { Outcome, Stage } from '../jobs/pipeline/job.js';
import { defaultJobs } from '../jobs/threads/worker-pool.js';
import { formatBytes } from '../src/model/words.js';
import { formatTime, Progress } from './print/progress.js';
import type { FileFlags } from './run-files.js';

const STAGES: Record<Stage, string> = {
  reading: 'reading',
  working: 'working',
  writing: 'writing',
  verifying: 'asking OpenCascade',
  reporting: 'drawing the report',
};

/** Does one file in a worker, which leaves this thread free to show progress, keep time and answer Ctrl-C. */
export async function runApart(job: FileJobName, input: string, flags: FileFlags): Promise<Outcome> {
  const { output = input, timeout, jobs = defaultJobs() } = flags;
  let stage: Stage = 'reading';
  let step: string | undefined;
  const progress = new Progress((seconds) => {
    const draft = stage === 'writing' ? statOf(draftPath(output)) : undefined;
    return `${formatTime(seconds)}  ${basename(spokenName(input))}: ${STAGES[stage]}${step ? `, ${step}` : ''}${draft?.size ? `, ${formatBytes(draft.size)}` : ''}…`;
  }, !flags.quiet);
  const options = { ...flags, jobs };
  try {
    return await new FilePool(1).run({ job, input, options }, timeout, (...next) => {
      [stage, step] = next;
    });
  } finally {
    progress.stop();
  }
}
