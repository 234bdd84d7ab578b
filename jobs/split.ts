import { join } from 'node:path';
import { extensionFor } from '../converters/index.js';
import type { SplitModelOptions, SplitPiece } from '../src/assembly/split.js';
import { badArgument, LoftsmanError } from '../src/error.js';
import { writableFormat } from './files/destination.js';
import { writing } from './files/file-errors.js';
import { distinctStems, stemOf } from './files/names.js';
import { makeFolder } from './files/system.js';
import { deliverModel, type JobResult, type OutputOptions } from './pipeline/deliver.js';
import { Job, type Outcome, type Source } from './pipeline/job.js';
import { runStages } from './pipeline/run-stages.js';
import { stagesOf } from './pipeline/stages.js';

export interface SplitOptions extends Omit<OutputOptions, 'output' | 'inPlace' | 'report'>, SplitModelOptions {
  /** The folder for the files. It is made if need be. Only a dry run needs none. */
  readonly outDir?: string;
}

/** One part's file. `output` is absent in a dry run, and if the format can hold none of the part. */
export interface SplitFile
  extends Omit<SplitPiece, 'model'>,
    Partial<Pick<JobResult, 'output' | 'bytes' | 'contents' | 'bound' | 'sampled' | 'verification'>> {
  readonly ok: boolean;
}

export interface SplitResult extends Outcome {
  readonly outDir: string;
  readonly format: string;
  readonly files: readonly SplitFile[];
  /** In millimetres: the largest of the files'. */
  readonly bound: number;
  readonly sampled: boolean;
}

/**
 * Writes each part of an assembly to a file of its own, named after its number or name. The format is `to`, or else the
 * input's. (`split` is the function that cuts a spline.)
 *
 * ```ts
 * const { files } = await splitAssembly('gearbox.step', { outDir: 'parts', to: 'stl' });
 * ```
 */
export async function splitAssembly(source: Source, options: SplitOptions): Promise<SplitResult> {
  const { outDir = '', dryRun } = options;
  if (!outDir && !dryRun) throw badArgument('no folder is named', 'Add --out-dir DIR.');
  const job = new Job(options);
  const input = await job.open(source);
  const { to = input.format.name } = options;
  const format = writableFormat(to);
  const model = await job.load(input);
  job.checkGeometry(model);
  const pieces = (await import('../src/assembly/split.js')).splitModel(model, options, job.log);
  const stems = distinctStems(pieces.map(({ id }) => id || stemOf(input.name)));
  const paths = stems.map((stem) => join(outDir, `${stem}.${extensionFor(to)}`));
  if (!dryRun) {
    writing(outDir, () => makeFolder(outDir));
    for (const path of paths) job.checkOutput(path, 'Choose another --out-dir.');
  }
  const files: SplitFile[] = [];
  for (const [i, piece] of pieces.entries())
    files.push(await writePiece(job, piece, { ...options, to, output: paths[i] }));
  const { diagnostics, ...outcome } = job.outcome;
  const bound = files.reduce((largest, file) => Math.max(largest, file.bound ?? 0), 0);
  return {
    ...outcome,
    outDir,
    format: format.name,
    files,
    bound,
    sampled: files.some((file) => file.sampled),
    diagnostics,
  };
}

/** These would fail every part alike. */
const FATAL = ['bad-argument', 'cannot-write'];

async function writePiece(
  job: Job,
  { model: original, ...piece }: SplitPiece,
  options: OutputOptions,
): Promise<SplitFile> {
  const own = job.forPiece(options);
  let written: JobResult | undefined;
  try {
    written = await deliverModel(own, await runStages(own, original, stagesOf(options)), { original });
  } catch (error) {
    if (!(error instanceof LoftsmanError) || FATAL.includes(error.code)) throw error;
    own.log.note({ level: 'error', code: error.code, message: error.reason, remedy: error.details.remedy });
  }
  for (const note of own.log.diagnostics)
    job.log.note({ ...note, entity: [piece.id, note.entity].filter(Boolean).join(': ') || undefined });
  const { output, bytes, contents, bound, sampled, verification } = written ?? {};
  return { ...piece, ok: own.log.ok, output, bytes, contents, bound, sampled, verification };
}
