import { type Command, InvalidArgumentError } from 'commander';
import type { BatchOptions } from '../jobs/batch/batch.js';
import { FILE_JOBS, type FileJobName } from '../jobs/batch/file-jobs.js';
import type { Shard } from '../jobs/batch/plan.js';
import { statOf } from '../jobs/files/read-file.js';
import { blaming, type Failure } from '../jobs/pipeline/failure.js';
import type { InputOptions, Outcome } from '../jobs/pipeline/job.js';
import { countValue, numberValue, type PrintFlags } from './options.js';
import { type Finish, printSingle } from './print/outcome.js';
import { isWatched } from './print/terminal.js';

/** A command that does one job to each of its files. */
export interface FileCommand<Options, Result> {
  /** The library function. A worker finds it again by the command's name, in jobs/batch/file-jobs.ts. */
  readonly run: (input: string, options: Options) => Promise<Result>;
  readonly describe: (result: Result) => readonly string[];
  /** Called before any work. What it returns is called after the last file, even if that failed. */
  readonly before?: (inputs: readonly string[], flags: Options) => Finish<Result> | undefined;
}

export type FileFlags = PrintFlags & BatchOptions & { readonly output?: string; readonly report?: string };

/** From this size on a file takes long enough to be worth a thread of its own, with a larger heap. */
const LARGE_BYTES = 8e6;

/** Gives the command its file arguments, the options of a batch, and its action. */
export function runOnFiles<Options extends InputOptions, Result extends Outcome>(
  command: Command,
  { run, describe, before }: FileCommand<Options, Result>,
): Command {
  const job = command.name() as FileJobName;
  addBatchOptions(command, FILE_JOBS[job].writes);
  const runOne = async (input: string, flags: Options & FileFlags): Promise<Result> => {
    const apart = flags.timeout || (!flags.quiet && isWatched()) || (statOf(input)?.size ?? 0) >= LARGE_BYTES;
    if (!apart) return blaming(input, () => run(input, flags));
    return (await import('./run-apart.js')).runApart(job, input, flags) as Promise<Result>;
  };
  return command
    .argument('<input...>', 'a file, - for standard input, or several files and folders for a batch')
    .action(async (inputs: string[], flags: Options & FileFlags) => {
      const finish = before?.(inputs, flags);
      if (!isBatch(job, inputs, flags))
        return printSingle(inputs[0], runOne(inputs[0], flags), flags, describe, finish);
      const results = await (await import('./run-batch.js')).runBatch(job, inputs, flags, describe);
      return finish?.(results as (Result | Failure)[]);
    });
}

function isBatch(job: FileJobName, inputs: readonly string[], { outDir, shard, resume }: FileFlags): boolean {
  if (outDir !== undefined && !FILE_JOBS[job].fillsFolder) return true;
  return Boolean(inputs.length > 1 || statOf(inputs[0])?.isDirectory() || shard || resume);
}

function addBatchOptions(command: Command, writes: boolean): void {
  command.optionsGroup('Batches:');
  if (writes) {
    command
      .option('--out-dir <dir>', 'where the outputs go, in the folder structure of the inputs')
      .option('--resume', 'do only the files whose output is missing or stale');
  }
  command
    .option('-j, --jobs <n>', 'how many threads to use (default: one for each core)', countValue)
    .option('--timeout <seconds>', 'how long one file may take', numberValue)
    .option('--shard <i/n>', 'do only part I of N, counted from 1', shardValue)
    .optionsGroup('Options:');
}

function shardValue(text: string): Shard {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count) return [index, count];
  throw new InvalidArgumentError('Write I/N with I from 1 to N, as in 2/8.');
}
