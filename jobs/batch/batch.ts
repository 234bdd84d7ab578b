// A batch finds its files, plans every output so that clashes are refused before any work, and feeds the files to a pool
// of worker threads. A ledger beside the outputs records what each was made from, for `resume`.
import { dirname } from 'node:path';
import { LoftsmanError } from '../../src/error.js';
import { allIn, sweepDrafts } from '../files/drafts.js';
import { writing } from '../files/file-errors.js';
import { makeFolder } from '../files/system.js';
import type { OutputOptions } from '../pipeline/deliver.js';
import { failureOf } from '../pipeline/failure.js';
import type { Outcome } from '../pipeline/job.js';
import { defaultJobs } from '../threads/worker-pool.js';
import { FILE_JOBS, type FileJobName } from './file-jobs.js';
import { FilePool } from './file-pool.js';
import { findFiles } from './find-files.js';
import { Ledger } from './ledger.js';
import { distinctFiles, type PlannedFile, planFolders, planOutputs, type Shard, shardOf } from './plan.js';
import { checkUsage } from './usage.js';

export interface BatchOptions {
  /** Where outputs go, in the folder structure of the inputs. */
  readonly outDir?: string;
  /** How many files to do at once. By default, one for each core. */
  readonly jobs?: number;
  /** Seconds after which a file fails. */
  readonly timeout?: number;
  /** Does only the files whose output is missing, or was made from other input or with other options. */
  readonly resume?: boolean;
  /** Does only part I out of N, counted from 1. */
  readonly shard?: Shard;
  /** Called before any work, with the files to do and those in the folders that are no geometry. */
  readonly onPlan?: (files: readonly PlannedFile[], passedOver: readonly string[]) => void;
  /** Called as each file ends. */
  readonly onResult?: (result: BatchResult, file: PlannedFile) => void;
}

/** The job's result, or a `Failure`. `resumed` marks one that an earlier run left. */
export type BatchResult = Outcome & { readonly resumed?: true };

export type JobOptions = Omit<OutputOptions, 'output' | 'report' | 'onStage'>;

/**
 * Does one job to files and folders, largest file first, in worker threads. A file that is bad, slow or too big fails
 * alone. It throws only before any work, as when two outputs would have one name.
 *
 * ```ts
 * const results = await batch('convert', ['incoming'], { outDir: 'converted', to: 'step', resume: true });
 * ```
 */
export async function batch<Options extends BatchOptions & JobOptions>(
  job: FileJobName,
  inputs: readonly string[],
  options: Options,
): Promise<BatchResult[]> {
  const { outDir, jobs = defaultJobs(), timeout, resume, shard, onPlan, onResult, ...ofJob } = options;
  checkUsage(job, inputs, options);
  const { files, passedOver } = plan(job, inputs, options);
  onPlan?.(files, passedOver);
  const ledger = outDir === undefined || options.dryRun ? undefined : new Ledger(outDir, job, ofJob);
  if (resume)
    sweepDrafts(files.flatMap(({ output }) => (output && FILE_JOBS[job].fillsFolder ? allIn(output) : output) ?? []));
  const named = new Set(inputs);
  const threads = Math.max(1, Math.min(jobs, files.length));
  const pool = new FilePool(threads);
  const attempt = async ({ input, output }: PlannedFile): Promise<BatchResult> => {
    // Part files lie in the main file's folder or below it. One that was replaced twice would move twice as far.
    const partFiles = named.has(input) ? (options.inPlace ? 'perhaps in batch' : undefined) : 'in batch';
    const target = FILE_JOBS[job].fillsFolder ? { outDir: output } : { output };
    const run = (): Promise<Outcome> => pool.run({ job, input, options: { ...ofJob, ...target, partFiles } }, timeout);
    if (!ledger || output === undefined) return run();
    const earlier = resume && ledger.recall(input, output);
    if (earlier) return { ...earlier, resumed: true };
    writing(output, () => makeFolder(dirname(output)));
    return ledger.record(input, output, run);
  };
  const finish = async (file: PlannedFile): Promise<BatchResult> => {
    const result = await attempt(file).catch((error) => failureOf(error, file.input));
    onResult?.(result, file);
    return result;
  };
  // Twice the threads, so that each finds its next file waiting.
  return mapConcurrently(files, 2 * threads, finish).finally(() => pool.close());
}

/** Begins the items in order, `most` at a time. After a failure it begins no more, and throws once the rest have ended. */
export async function mapConcurrently<Item, Result>(
  items: readonly Item[],
  most: number,
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const errors: unknown[] = [];
  const waiting = items.entries();
  const consume = async (): Promise<void> => {
    for (const [i, item] of waiting) if (errors.length === 0) results[i] = await work(item);
  };
  await Promise.all(Array.from({ length: most }, () => consume().catch((error) => errors.push(error))));
  if (errors.length > 0) throw errors[0];
  return results;
}

function plan(
  job: FileJobName,
  inputs: readonly string[],
  { outDir, to, inPlace, shard = [1, 1] }: BatchOptions & JobOptions,
): { files: PlannedFile[]; passedOver: string[] } {
  const found = findFiles(inputs, (format) => format !== 'points' || FILE_JOBS[job].takesPoints === true, outDir);
  if (found.files.length === 0) {
    const details = { file: inputs.join(', '), remedy: 'See `loftsman formats`, or name the files themselves.' };
    throw new LoftsmanError('no-input', 'no file there has the extension of a format that Loftsman reads', details);
  }
  // Clashes are sought among all the files, so that every shard refuses alike.
  let all: PlannedFile[] = found.files;
  if (outDir !== undefined && FILE_JOBS[job].fillsFolder)
    all = planFolders(all, outDir, all[0].input === inputs.join());
  else if (outDir !== undefined) all = planOutputs(all, outDir, to, inPlace);
  else if (inPlace) all = distinctFiles(all);
  return { files: shardOf(all, shard).sort((a, b) => b.size - a.size), passedOver: found.passedOver };
}
