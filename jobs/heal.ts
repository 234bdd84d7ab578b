import { type Defect, findDefects } from '../src/brep/defects/defects.js';
import { type HealOptions, healModel, type RepairSummary } from '../src/heal/heal.js';
import type { Log } from '../src/model/diagnostics.js';
import type { Model } from '../src/model/model.js';
import { countControlPoints } from '../src/model/walk.js';
import { formatPoint } from '../src/model/words.js';
import { gapOf } from '../src/normalize/gap.js';
import { destinationOf } from './files/destination.js';
import { deliverModel, type JobResult, type OutputOptions } from './pipeline/deliver.js';
import { Job, type Source } from './pipeline/job.js';
import { runStages } from './pipeline/run-stages.js';
import { type ModelStage, stagesOf } from './pipeline/stages.js';

export interface HealFileOptions extends OutputOptions, HealOptions {}

export interface HealResult extends JobResult {
  readonly repairs: readonly RepairSummary[];
  /** What `inspect` would find in the input and in the result, with `gap` for their accuracy. */
  readonly defects: { readonly before: readonly Defect[]; readonly after: readonly Defect[] };
}

/**
 * Makes sound solids of a file's loose or faulty faces. `ok` is false if a defect remains that it was asked to mend.
 *
 * ```ts
 * const { ok, repairs } = await heal('supplier.igs', { output: 'solid.step', tolerance: 0.05, fillHoles: true });
 * ```
 */
export async function heal(source: Source, options: HealFileOptions): Promise<HealResult> {
  const job = new Job(options);
  const input = await job.open(source);
  destinationOf(job);
  const original = await job.load(input);
  let repairs: readonly RepairSummary[] = [];
  const healing: ModelStage = {
    name: 'healing',
    effect: 'regroups',
    async run(given, { tolerance, gap, log }) {
      const healed = healModel(given, { ...options, tolerance, gap }, log);
      repairs = healed.repairs;
      return healed.model;
    },
  };
  const stages = stagesOf({ ...options, sew: false });
  const exact = stages.filter(({ effect }) => effect === 'exact');
  const model = await runStages(job, original, [...exact, healing, ...stages.slice(exact.length)]);
  const defectsOf = (of: Model): Defect[] =>
    findDefects({ ...of, accuracy: gapOf(options) / of.unit.millimetres }).filter(({ code }) => code !== 'kink');
  const defects = { before: defectsOf(original), after: defectsOf(model) };
  noteUnseen(defects.after, job.log);
  // With faces gone or new, the output is not meant to have the input's area and volume.
  const isSameShape = repairs.every(({ code }) => code !== 'hole-filled' && code !== 'duplicate-removed');
  const origin = { original: isSameShape ? original : undefined, before: countControlPoints(original) };
  return { ...(await deliverModel(job, model, origin)), repairs, defects };
}

/** The search for defects looks for faces that cross, which healing does not, and samples edges at other places. */
function noteUnseen(defects: readonly Defect[], log: Log): void {
  const saidSome = log.diagnostics.some(({ code }) => code === 'defect-left' || code === 'not-healed');
  for (const { code, count, place } of defects) {
    if (code !== 'crossing-faces' && (code !== 'edge-gap' || saidSome)) continue;
    log.note({
      level: 'warning',
      code: 'defect-left',
      message:
        code === 'edge-gap'
          ? 'an edge is further from its face than the gap allows'
          : 'two faces pass through each other',
      count,
      entity: `at ${formatPoint(place)}`,
      remedy: 'Look at that place with `loftsman view`.',
    });
  }
}
