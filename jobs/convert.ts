import { destinationOf } from './files/destination.js';
import { deliverModel, type JobResult, type OutputOptions } from './pipeline/deliver.js';
import { Job, type Source } from './pipeline/job.js';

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
  const model = await job.load(input);
  return deliverModel(job, model, { original: model });
}
