import { totalmem } from 'node:os';
import { LoftsmanError } from '../../src/error.js';
import { allIn, discardDrafts, guardDrafts } from '../files/drafts.js';
import type { Outcome, Stage } from '../pipeline/job.js';
import { WorkerPool } from '../threads/worker-pool.js';
import type { FileJobName } from './file-jobs.js';

export type Progress = [stage: Stage, step?: string];

export interface FileTask {
  /** `compare` takes two files, so it is no job for a batch. */
  readonly job: FileJobName | 'compare';
  readonly input: string;
  /** The job's own, as plain data. */
  readonly options: Partial<
    Record<'output' | 'outDir' | 'report' | 'against' | 'csv' | 'markDefects' | 'partFiles', string>
  >;
}

/** The fraction of the machine's memory that the workers' heaps may take together. */
const MEMORY_FRACTION = 0.75;

/** In megabytes. A model is many small objects that all survive, and a large young generation copies them less often. */
const YOUNG_HEAP = 96;
const LEAST_HEAP = 1024;

const REMEDIES: Record<string, string> = {
  timeout: 'Allow more with --timeout.',
  'out-of-memory': 'Use fewer --jobs, or a machine with more memory.',
  crashed: 'Try it again by itself, and report it if it stops again.',
};

/** Threads that do whole files, and leave no draft behind however they end. */
export class FilePool {
  readonly #pool: WorkerPool<FileTask, Outcome, Progress>;

  constructor(size: number) {
    const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2 ** 20;
    const maxOldGenerationSizeMb = Math.max(LEAST_HEAP, Math.floor((MEMORY_FRACTION * memory) / size));
    this.#pool = new WorkerPool('file', size, { maxOldGenerationSizeMb, maxYoungGenerationSizeMb: YOUNG_HEAP });
  }

  async run(task: FileTask, timeout?: number, onStage?: (...progress: Progress) => void): Promise<Outcome> {
    const { output = task.input, outDir, report, csv, markDefects } = task.options;
    const written = [output, outDir && allIn(outDir), report, csv, markDefects].flatMap((path) => path || []);
    const release = guardDrafts(written);
    try {
      return await this.#pool.run(task, { timeout, onNotice: (progress) => onStage?.(...progress) });
    } catch (error) {
      if (!(error instanceof LoftsmanError)) throw error;
      // A thread that was stopped could not remove its own drafts.
      discardDrafts(written);
      throw error.code in REMEDIES ? error.at({ file: task.input, remedy: REMEDIES[error.code] }) : error;
    } finally {
      release?.();
    }
  }

  close(): Promise<void> {
    return this.#pool.close();
  }
}
