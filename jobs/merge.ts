import { badArgument } from '../src/error.js';
import type { Model } from '../src/model/model.js';
import { findFiles } from './batch/find-files.js';
import { destinationOf } from './files/destination.js';
import { stemOf } from './files/names.js';
import { deliverModel, type JobResult, type OutputOptions } from './pipeline/deliver.js';
import { Job, type JobInput, type Source } from './pipeline/job.js';
import { runStages } from './pipeline/run-stages.js';
import { stagesOf } from './pipeline/stages.js';

export interface MergeOptions extends Omit<OutputOptions, 'inPlace'> {
  /** The assembly's name. By default, that of the output file. */
  readonly name?: string;
}

export interface MergeResult extends JobResult {
  /** Every file that was read. `input` is the first. */
  readonly inputs: readonly string[];
}

/**
 * Makes one assembly of files of any formats and units, each where its own coordinates put it. A folder stands for the
 * files below it. The output has the first file's unit, unless `unit` gives another.
 *
 * ```ts
 * await merge(['housing.step', 'lid.igs', 'knob.stl'], { output: 'box.step' });
 * ```
 */
export async function merge(sources: readonly Source[], options: MergeOptions): Promise<MergeResult> {
  const { mergeModels } = await import('../src/assembly/merge.js');
  const job = new Job(options);
  for (const source of sources.flatMap((each) => filesOf(each, job))) await job.open(source);
  if (job.inputs.length === 0) throw badArgument('there is no file to merge', 'Name files, or folders that hold some.');
  const { path } = destinationOf(job);
  const models: Model[] = [];
  for (const input of job.inputs) models.push(await readNamed(job, input));
  const original = await job.arrange(mergeModels(models, options.name ?? (path ? stemOf(path) : 'Assembly')));
  const model = await runStages(job, original, stagesOf(options));
  const result = await deliverModel(job, model, { original });
  return { ...result, inputs: job.inputs.map(({ name }) => name) };
}

function filesOf(source: Source, { log }: Job): Source[] {
  if (typeof source !== 'string') return [source];
  const { files, passedOver } = findFiles([source], (format) => format !== 'points');
  for (const entity of passedOver)
    log.note({ level: 'info', code: 'passed-over', message: 'a file with another extension was passed over', entity });
  return files.map(({ input }) => input);
}

/** A top part without a name gets its file's, so that it can be told from the others. */
async function readNamed(job: Job, input: JobInput): Promise<Model> {
  const model = await job.read(input);
  job.checkGeometry(model, input.name);
  const name = stemOf(input.name);
  return { ...model, roots: model.roots.map((root) => (root.name || root.number ? root : { ...root, name })) };
}
