import { withAccuracy } from '../../src/model/accuracy.js';
import { Log } from '../../src/model/diagnostics.js';
import type { Model } from '../../src/model/model.js';
import { gapOf } from '../../src/normalize/gap.js';
import { destinationOf } from '../files/destination.js';
import { withThreads } from '../threads/spread.js';
import { absorb } from './budget.js';
import type { OutputOptions } from './deliver.js';
import { onTheWay } from './failure.js';
import type { Job } from './job.js';
import type { ModelStage, StageContext } from './stages.js';

/** The model after each of the stages in turn. Each draws on the job's budget, is audited, and reports to its log. */
export async function runStages(job: Job<OutputOptions>, given: Model, stages: readonly ModelStage[]): Promise<Model> {
  job.checkGeometry(given);
  // OpenCascade takes seconds to start and to read the input, which the stages and the writer can hide.
  if (job.options.verify)
    (await import('../threads/opencascade.js')).startOpenCascade(job.inputs[0], job.options.verifyTimeout);
  const gap = gapOf(job.options);
  const { format } = destinationOf(job);
  if (stages.length === 0) return given;
  return onTheWay(job, format, () =>
    withThreads(job.options.jobs, (spread) => runInTurn(job, given, stages, { gap, spread })),
  );
}

async function runInTurn(
  job: Job<OutputOptions>,
  given: Model,
  stages: readonly ModelStage[],
  lent: Pick<StageContext, 'gap' | 'spread'>,
): Promise<Model> {
  const { auditChange, auditNewBodies } = await import('../../src/audit/audit.js');
  const { limitsOf, noteUnsound, runAudited } = await import('./audited.js');
  const limits = limitsOf(job.options);
  let model = given;
  // The first model whose bodies match the result's one for one.
  let baseline = given;
  let [stated, measured] = [given.accuracy, 0];
  let tolerance: number | undefined;
  let spent = 0;
  for (const stage of stages) {
    if (!stage.besideLast) [tolerance, spent] = [toleranceOf(stage, job), 0];
    const log = new Log();
    const context = { ...lent, tolerance, log };
    if (stage.effect === 'exact') {
      baseline = model = await stage.run(model, context);
      stated = model.accuracy;
    } else if (stage.effect === 'regroups') {
      baseline = await stage.run(model, context);
      const { changes, accuracy } = auditNewBodies(model, baseline, log.bound);
      noteUnsound(changes, baseline, log);
      [model, measured] = [baseline, accuracy];
    } else model = await runAudited(stage, model, context, limits);
    absorb(job.log, log, spent);
    spent = Math.max(spent, log.bound);
  }
  const { tightness, accuracy } = auditChange(baseline, model, { ...limits, moved: job.log.bound });
  job.tightness = tightness;
  // The accuracy is raised last, since it is the default tolerance of some stages.
  return withAccuracy({ ...model, accuracy: stated }, Math.max(model.accuracy, measured, accuracy), job.log);
}

function toleranceOf({ fraction = 1, defaultTolerance }: ModelStage, { budget, log }: Job): number | undefined {
  const left = budget.left ?? (defaultTolerance && Math.max(0, defaultTolerance - log.bound));
  return left && fraction * left;
}
