import { badArgument } from '../../src/error.js';
import { Log } from '../../src/model/diagnostics.js';
import type { Model } from '../../src/model/model.js';
import { destinationOf } from '../files/destination.js';
import { withThreads } from '../threads/spread.js';
import type { OutputOptions } from './deliver.js';
import { onTheWay } from './failure.js';
import type { Job } from './job.js';
import type { ModelStage, ReshapeOptions } from './stages.js';

/** CAD systems join faces whose edges are about this many millimetres apart, whatever the user allows the shape. */
const DEFAULT_GAP = 1e-3;

export function gapOf({ gap, tolerance = Infinity }: ReshapeOptions): number {
  if (gap === undefined) return Math.min(DEFAULT_GAP, tolerance);
  if (gap >= 0 && gap < Infinity) return gap;
  throw badArgument(`the gap is ${gap}`, 'Give a length in mm.');
}

/** The model after each of the stages in turn. Each draws on the job's budget, and reports to its log. */
export async function runStages(job: Job<OutputOptions>, given: Model, stages: readonly ModelStage[]): Promise<Model> {
  job.checkGeometry(given);
  // OpenCascade takes seconds to start, which the stages and the writer can hide.
  if (job.options.verify) (await import('../threads/opencascade.js')).startOpenCascade();
  const gap = gapOf(job.options);
  return onTheWay(job, destinationOf(job).format, async () => {
    let model = given;
    let tolerance: number | undefined;
    let spent = 0;
    for (const stage of stages) {
      if (!stage.besideLast) [tolerance, spent] = [toleranceOf(stage, job), 0];
      const log = new Log();
      model = await withThreads(job.options.jobs, (spread) => stage.run(model, { tolerance, gap, log, spread }));
      for (const diagnostic of log.diagnostics) job.log.note(diagnostic);
      job.log.moved(Math.max(0, log.bound - spent), log.sampled ? 'sampled' : 'bound');
      spent = Math.max(spent, log.bound);
    }
    return model;
  });
}

function toleranceOf({ fraction = 1, defaultTolerance }: ModelStage, { budget, log }: Job): number | undefined {
  const left = budget.left ?? (defaultTolerance && Math.max(0, defaultTolerance - log.bound));
  return left && fraction * left;
}
