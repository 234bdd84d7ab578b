import { destinationOf } from './files/destination.js';
import { deliverModel, type JobResult, type OutputOptions } from './pipeline/deliver.js';
import { Job, type Source } from './pipeline/job.js';
import { runStages } from './pipeline/run-stages.js';
import { stagesOf } from './pipeline/stages.js';

/**
 * Converts a file of any format that Loftsman reads. The output appears whole or not at all.
 *
 * ```ts
 * const { ok, bound, diagnostics } = await convert('part.step', { output: 'part.igs', verify: true });
 * ```
 */
export async function convert(source: Source, options: OutputOptions): Promise<JobResult> {
  const job = new Job(options);
  const input = await job.open(source);
  destinationOf(job);
  const original = await job.load(input);
  const model = await runStages(job, original, stagesOf(options));
  return deliverModel(job, model, { original });
}
