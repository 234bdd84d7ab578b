import { patchInput } from '../converters/index.js';
import type { PatchableFile } from '../converters/shared/format.js';
import type { Log } from '../src/model/diagnostics.js';
import type { Model } from '../src/model/model.js';
import type { StoredSpline } from '../src/model/stored-spline.js';
import { type CleanOptions, warnIfCoarse } from '../src/normalize/clean/options.js';
import { cleanRecords } from '../src/normalize/clean/records.js';
import { gapOf } from '../src/normalize/gap.js';
import type { Basis } from '../src/nurbs/basis.js';
import { basesOf, controlPointCount } from '../src/nurbs/nurbs.js';
import { destinationOf } from './files/destination.js';
import { deliverBytes, deliverModel, type JobResult, type OutputOptions } from './pipeline/deliver.js';
import { blaming } from './pipeline/failure.js';
import { Job, type Source } from './pipeline/job.js';
import { runStages } from './pipeline/run-stages.js';
import { cleaningStages, stagesOf } from './pipeline/stages.js';
import { runSteps } from './threads/run-steps.js';
import { withThreads } from './threads/spread.js';

export interface CleanFileOptions extends OutputOptions, Omit<CleanOptions, 'keepSpans'> {}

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
  if (patches) return cleanPatchable(job, await blaming(input.name, () => patchInput(input, job.log)));
  return cleanAndConvert(job, await job.load(input));
}

const toleranceOf = ({ options }: Job, model: Model): number =>
  options.tolerance ?? model.accuracy * model.unit.millimetres;

async function cleanPatchable(job: Job<CleanFileOptions>, file: PatchableFile): Promise<CleanResult> {
  const { options, log } = job;
  const { model, splines } = file;
  job.begin('working');
  const kept = malformed(splines, log);
  const steps = cleanRecords(
    model,
    splines,
    { ...options, tolerance: job.budget.left, gap: gapOf(options), kept },
    log,
  );
  const { replacements, accuracy } = await blaming(
    job.outcome.input,
    () => withThreads(options.jobs, (spread) => runSteps(steps, spread)),
    'while it was cleaned',
  );
  const controlPoints = { before: 0, after: 0 };
  for (const stored of splines.filter(({ trims }) => !trims)) {
    controlPoints.before += controlPointCount(stored.spline);
    controlPoints.after += controlPointCount(replacements.get(stored) ?? stored.spline);
  }
  const delivery = { model, original: model, controlPoints };
  const result = await deliverBytes(job, (sink) => file.write(replacements, accuracy, sink), delivery);
  return { ...result, tolerance: toleranceOf(job, model), patched: true };
}

/**
 * Records with a knot whose multiplicity exceeds the order. Some systems read such a record and others drop its
 * face, so for them a cleaned one would change the model by more than any bound says.
 */
function malformed(splines: readonly StoredSpline[], log: Log): Set<StoredSpline> {
  const overfull = ({ degree, knots }: Basis): boolean => knots.some((knot, i) => knot === knots[i + degree + 1]);
  const found = splines.filter(({ spline }) => basesOf(spline).some(overfull));
  for (const { entity } of found) {
    log.note({
      level: 'warning',
      code: 'malformed-spline-kept',
      message: 'a spline has a knot of a higher multiplicity than its degree allows, and was left as it is',
      entity,
      remedy: 'Some systems will not read it: `loftsman convert` writes it anew.',
    });
  }
  return new Set(found);
}

async function cleanAndConvert(job: Job<CleanFileOptions>, original: Model): Promise<CleanResult> {
  const { options } = job;
  const tolerance = toleranceOf(job, original);
  if (options.tolerance === undefined) warnIfCoarse(tolerance, job.log);
  const model = await runStages(job, original, stagesOf(options, cleaningStages(options, tolerance)));
  return { ...(await deliverModel(job, model, { original })), tolerance, patched: false };
}
