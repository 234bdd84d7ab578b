import { patchInput } from '../converters/index.js';
import type { Model } from '../src/model/model.js';
import { type CleanOptions, warnIfCoarse } from '../src/normalize/clean/options.js';
import { cleanInPlace } from './clean/in-place.js';
import { destinationOf } from './files/destination.js';
import { deliverModel, type JobResult, type OutputOptions } from './pipeline/deliver.js';
import { blaming } from './pipeline/failure.js';
import { Job, type Source } from './pipeline/job.js';
import { runStages } from './pipeline/run-stages.js';
import { cleaningStages, stagesOf } from './pipeline/stages.js';

export interface CleanFileOptions extends OutputOptions, Omit<CleanOptions, 'keepSpans' | 'only'> {}

export interface CleanResult extends JobResult {
  /** In millimetres: the one asked for, or else the file's own accuracy. */
  readonly tolerance: number;
  /** Whether only the spline records were rewritten, and all else in the file is as it was. */
  readonly patched: boolean;
}

/**
 * Makes a file's splines as light as the tolerance allows. From STEP to STEP and from IGES to IGES, only the spline
 * records change.
 *
 * ```ts
 * const { controlPoints, bound } = await clean('part.step', { output: 'light.step', tolerance: 0.01 });
 * ```
 */
export async function clean(source: Source, options: CleanFileOptions): Promise<CleanResult> {
  const job = new Job(options);
  const input = await job.open(source);
  const rewrites =
    stagesOf(options).length > 0 || input.arranged || options.up === 'y' || options.igesMode || options.stepSchema;
  const patches = input.format === destinationOf(job).format && input.format.patcher && !rewrites;
  if (options.verify) (await import('./threads/opencascade.js')).startOpenCascade(input, options.verifyTimeout);
  if (!patches) return cleanAndConvert(job, await job.load(input));
  const file = await blaming(input.name, () => patchInput(input, job.log));
  return { ...(await cleanInPlace(job, input, file)), tolerance: toleranceOf(job, file.model), patched: true };
}

const toleranceOf = ({ options }: Job, model: Model): number =>
  options.tolerance ?? model.accuracy * model.unit.millimetres;

async function cleanAndConvert(job: Job<CleanFileOptions>, original: Model): Promise<CleanResult> {
  const { options } = job;
  const tolerance = toleranceOf(job, original);
  if (options.tolerance === undefined) warnIfCoarse(tolerance, job.log);
  const model = await runStages(job, original, stagesOf(options, cleaningStages(options, tolerance)));
  return { ...(await deliverModel(job, model, { original })), tolerance, patched: false };
}
