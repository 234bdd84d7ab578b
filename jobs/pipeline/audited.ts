// What a job does about the audit's findings: a body that got worse is redone more gently, or left as it was and named.
import { auditChange, auditNewBodies, type BodyChange, type SoundnessLimits } from '../../src/audit/audit.js';
import { describeRegression, isBroken, nameOfBody, worstOf } from '../../src/audit/describe.js';
import { withAccuracy } from '../../src/model/accuracy.js';
import { Log } from '../../src/model/diagnostics.js';
import type { Body, Model } from '../../src/model/model.js';
import { mapBodies, mapParts } from '../../src/model/rebuild.js';
import { DEFAULT_TURN_DEGREES } from '../../src/normalize/angle.js';
import { gapOf } from '../../src/normalize/gap.js';
import { absorb } from './budget.js';
import type { ModelStage, ReshapeOptions, StageContext } from './stages.js';

/** What the options allow any change of shape. */
export const limitsOf = (options: ReshapeOptions & { readonly angle?: number }): SoundnessLimits => ({
  gap: gapOf(options),
  angle: options.angle ?? DEFAULT_TURN_DEGREES,
});

/** The fractions of its tolerance and gap that a stage gets for a body, at each try. */
const TRIES = [1, 1 / 4, 1 / 16];

/** Runs a stage that changes bodies one by one, so that none ends worse than it was. */
export async function runAudited(
  stage: ModelStage,
  given: Model,
  context: StageContext,
  limits: SoundnessLimits,
): Promise<Model> {
  const accepted = new Map<Body, Body>();
  const batches = [{ model: given, tries: 0 }];
  let { accuracy } = given;
  for (const { model, tries } of batches) {
    const log = new Log();
    const changed = await stage.run(model, { ...gentler(context, model, tries), log });
    const { changes } = auditChange(model, changed, { ...limits, moved: log.bound });
    const worse = changes.filter(isWorse);
    if (worse.length === 0) {
      absorb(context.log, log, context.log.bound);
      if (model === given) return changed;
      for (const { was, now } of changes) accepted.set(was, now);
      accuracy = Math.max(accuracy, changed.accuracy);
      continue;
    }
    // The sound bodies are done again too, so that the log tells of nothing that was thrown away.
    const failed = new Set(worse.map(({ was }) => was));
    if (failed.size < changes.length) batches.push({ model: only(model, (body) => !failed.has(body)), tries });
    if (tries + 1 < TRIES.length) batches.push({ model: only(model, (body) => failed.has(body)), tries: tries + 1 });
    else noteKept(stage, worse, given, context.log);
  }
  return { ...mapBodies(given, (body) => accepted.get(body) ?? body), accuracy };
}

export const isWorse = ({ regressions }: BodyChange): boolean => regressions.length > 0;

function gentler(context: StageContext, { accuracy, unit }: Model, tries: number): StageContext {
  if (tries === 0) return context;
  const { tolerance = accuracy * unit.millimetres, gap } = context;
  return { ...context, tolerance: TRIES[tries] * tolerance, gap: TRIES[tries] * gap };
}

const only = (model: Model, keeps: (body: Body) => boolean): Model =>
  mapParts(model, (part) => ({ ...part, bodies: part.bodies.filter(keeps) }));

const entityOf = (entity: number | undefined): string | undefined =>
  entity === undefined ? undefined : `entity ${entity}`;

const LOOK = 'Look at that place with `loftsman view`.';

/** Names the bodies that a stage had to leave as they were. That fails the job, unless the stage only lightens them. */
export function noteKept(
  { name, effect }: Pick<ModelStage, 'name' | 'effect'>,
  changes: readonly BodyChange[],
  { unit }: Model,
  log: Log,
): void {
  for (const change of changes) {
    const worst = worstOf(change.regressions);
    const fault = describeRegression(worst, change, unit.millimetres);
    log.note({
      level: effect === 'lightens' ? 'warning' : 'error',
      code: 'body-kept',
      message: `${nameOfBody(change)} was left as it was, since ${name} gave it ${fault}`,
      entity: entityOf(worst.entity ?? change.was.entity),
      remedy: worst.kind.endsWith('-gap') ? 'Allow a wider --gap.' : LOOK,
    });
  }
}

/** More faulty bodies than this are only counted. */
const BODIES_NAMED = 10;

/** Names the faults of bodies that were sewn, fitted or built. One that is not what it claims to be fails the job. */
export function noteUnsound(changes: readonly BodyChange[], { unit }: Model, log: Log): void {
  for (const [i, change] of changes.filter(isWorse).entries()) {
    const worst = worstOf(change.regressions);
    const fault = `${nameOfBody(change)} has ${describeRegression(worst, change, unit.millimetres)}`;
    log.note({
      level: isBroken(worst) ? 'error' : 'warning',
      code: 'unsound-body',
      message: i < BODIES_NAMED ? fault : `further bodies are ${isBroken(worst) ? 'broken' : 'flawed'}`,
      entity: entityOf(worst.entity),
      remedy: LOOK,
    });
  }
}

/** Audits a model that a job has made from points or curves, and gives it an accuracy that holds. */
export function auditMade(model: Model, log: Log): Model {
  const { changes, accuracy } = auditNewBodies(undefined, model, 0);
  noteUnsound(changes, model, log);
  return withAccuracy(model, accuracy, log);
}
