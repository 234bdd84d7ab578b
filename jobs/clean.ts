import { patchInput, readInput } from '../converters/index.js';
import { LoftsmanError } from '../src/error.js';
import { Log } from '../src/model/diagnostics.js';
import type { Model } from '../src/model/model.js';
import { bodiesOf } from '../src/model/walk.js';
import { type CleanOptions, warnIfCoarse } from '../src/normalize/clean/options.js';
import { cleanInPlace } from './clean/in-place.js';
import { destinationOf } from './files/destination.js';
import { identityOf } from './files/read-file.js';
import { absorb } from './pipeline/budget.js';
import { deliverModel, type JobResult, type OutputOptions } from './pipeline/deliver.js';
import { blaming } from './pipeline/failure.js';
import { Job, type JobInput, type Source } from './pipeline/job.js';
import { runStages } from './pipeline/run-stages.js';
import { cleaningStages, stagesOf } from './pipeline/stages.js';

export interface CleanFileOptions extends OutputOptions, Omit<CleanOptions, 'keepSpans' | 'only'> {
  /** @internal A batch sets this where the part files of an assembly are, or may be, among its other inputs. */
  readonly partFiles?: 'in batch' | 'perhaps in batch';
}

export interface CleanResult extends JobResult {
  /** In millimetres: the one asked for, or else the file's own accuracy. */
  readonly tolerance: number;
  /** Whether only the spline records were rewritten, and all else in the file is as it was. */
  readonly patched: boolean;
}

/**
 * Makes a file's splines as light as the tolerance allows. From STEP to STEP and from IGES to IGES, only the spline
 * records change. The part files that an assembly names go into the one output, or under `inPlace` are each replaced.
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
  const opening = new Log();
  const file = await blaming(input.name, () => patchInput(input, opening));
  const others = opening.diagnostics.filter(({ code }) => code !== 'external-file-unchanged');
  const namesParts = others.length < opening.diagnostics.length;
  const followed = namesParts && !options.partFiles ? await followParts(job, input, file.model) : undefined;
  if (followed) return followed;
  for (const note of options.partFiles === 'in batch' ? others : opening.diagnostics) job.log.note(note);
  return { ...(await cleanInPlace(job, input, file)), tolerance: toleranceOf(job, file.model), patched: true };
}

/** Cleans the main file with the part files that it names. Nothing if those add no geometry to its own, `alone`. */
async function followParts(
  job: Job<CleanFileOptions>,
  input: JobInput,
  alone: Model,
): Promise<CleanResult | undefined> {
  const reading = new Log();
  const whole = await blaming(input.name, () => readInput(input, reading)).catch((error) => {
    if (error instanceof LoftsmanError && error.code === 'no-geometry') return alone;
    throw error;
  });
  if (bodiesOf(whole).length <= bodiesOf(alone).length) return undefined;
  const { replacing, path = '' } = destinationOf(job);
  // The parts of an assembly in a zip are no files of their own.
  if (!replacing || identityOf(path) !== identityOf(input.name) || input.siblings.size === 0) {
    absorb(job.log, reading, 0);
    job.log.note({ level: 'info', code: 'part-files-joined', message: 'the parts in other files are now in this one' });
    return cleanAndConvert(job, whole);
  }
  for (const note of reading.diagnostics) if (note.code === 'external-file-missing') job.log.note(note);
  const result = await (await import('./clean/part-files.js')).cleanPartFiles(job, input, whole);
  return { ...result, tolerance: toleranceOf(job, whole), patched: true };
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
