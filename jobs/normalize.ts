import { checkForm, type NormalizeOptions, normalizeModel } from '../src/normalize/form/normalize.js';
import { destinationOf } from './files/destination.js';
import { deliverModel, type JobResult, type OutputOptions } from './pipeline/deliver.js';
import { Job, type Source } from './pipeline/job.js';
import { runStages } from './pipeline/run-stages.js';
import { hasLimits, type ModelStage, stagesOf } from './pipeline/stages.js';

export interface NormalizeFileOptions extends OutputOptions, NormalizeOptions {}

/**
 * Changes the form of a file's splines and not their shape: their degrees, knots and parameters.
 *
 * ```ts
 * const { bound } = await normalize('part.step', { output: 'cubic.step', degree: 3, tolerance: 0.001 });
 * ```
 */
export async function normalize(source: Source, options: NormalizeFileOptions): Promise<JobResult> {
  checkForm(options);
  const job = new Job(options);
  const input = await job.open(source);
  destinationOf(job);
  const original = await job.load(input);
  const normalizing: ModelStage = {
    name: 'normalising',
    effect: 'reshapes',
    fraction: hasLimits(options) ? 1 / 2 : 1,
    run: async (model, { tolerance, gap, log }) => normalizeModel(model, { ...options, tolerance, gap }, log),
  };
  // It takes the splines that the other stages make, but a receiver's limits have the last word.
  const stages = stagesOf(options);
  stages.splice(hasLimits(options) ? -1 : stages.length, 0, normalizing);
  return deliverModel(job, await runStages(job, original, stages), { original });
}
