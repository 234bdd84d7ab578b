import { badArgument } from '../../src/error.js';
import { parseUnit } from '../../src/model/units.js';
import { resolveLimits } from '../../src/normalize/restrict/limits.js';
import { stopsOf, writableFormat } from '../files/destination.js';
import { STANDARD } from '../files/read-file.js';
import { dateOf, type OutputOptions } from '../pipeline/deliver.js';
import { readBaseline } from '../policy/baseline.js';
import { checkPolicy } from '../policy/policy.js';
import type { BatchOptions } from './batch.js';
import { FILE_JOBS, type FileJobName } from './file-jobs.js';

type Options = BatchOptions & OutputOptions & { readonly via?: readonly string[] };

/** Options that name one file, and so cannot hold for many. */
const SINGLE_FILE_OPTIONS = ['output', 'report', 'against', 'csv', 'markDefects'];

function refuse(reason: string, remedy: string): never {
  throw badArgument(reason, remedy);
}

/** Refuses a batch that makes no sense, or whose options would fail every file alike. */
export function checkUsage(job: FileJobName, inputs: readonly string[], options: Options): void {
  if (!Object.hasOwn(FILE_JOBS, job)) refuse(`"${job}" is no job`, `Use one of ${Object.keys(FILE_JOBS).join(', ')}.`);
  if (Number.isNaN(Number(options.jobs ?? 1))) refuse(`--jobs is ${options.jobs}`, 'Give a whole number from 1 up.');
  const single = SINGLE_FILE_OPTIONS.find((key) => Reflect.get(options, key) !== undefined);
  const instead = single === 'output' ? 'Use --out-dir and --to.' : 'Give one input at a time.';
  if (single)
    refuse(
      `--${single.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`)} names one file, but this is a batch`,
      instead,
    );
  if (inputs.includes(STANDARD)) refuse('standard input cannot be part of a batch', 'Save it to a file first.');
  if (options.outDir === undefined) checkWithoutFolder(job, inputs, options);
  if (options.inUnit !== undefined) parseUnit(options.inUnit);
  checkPolicy(options);
  if (options.baseline !== undefined && !options.updateBaseline) readBaseline(options.baseline);
  if (job === 'roundtrip') stopsOf(options.via);
  if (FILE_JOBS[job].writes) checkWriting(options);
}

function checkWithoutFolder(
  job: FileJobName,
  inputs: readonly string[],
  { inPlace, dryRun, resume, to }: Options,
): void {
  if (FILE_JOBS[job].writes && !inPlace && !dryRun) {
    // Most converters take `IN OUT`.
    if (inputs.length === 2 && !FILE_JOBS[job].fillsFolder)
      refuse('no output is named', `Write -o ${inputs[1]}, or add --out-dir DIR if that is an input.`);
    refuse('a batch needs a folder to write to', 'Add --out-dir DIR.');
  }
  if (inPlace && to !== undefined) refuse("--in-place keeps each file's format", 'Use --out-dir with --to.');
  if (resume) refuse('--resume keeps its records beside the outputs', 'Add --out-dir DIR.');
}

function checkWriting(options: Options): void {
  if (options.to !== undefined) writableFormat(options.to);
  if (options.unit) parseUnit(options.unit);
  resolveLimits(options);
  dateOf(options);
}
