import type { WriteOptions } from '../../converters/shared/format.js';
import { Log } from '../../src/model/diagnostics.js';
import type { Model } from '../../src/model/model.js';
import { parseUnit } from '../../src/model/units.js';
import { formatBound, formatLength } from '../../src/model/words.js';
import type { InputOptions, Job } from './job.js';

/** Changes to a model on its way out. */
export interface ReshapeOptions extends InputOptions, Pick<WriteOptions, 'igesMode' | 'stepSchema'> {
  /** The output's unit, such as `in`. By default, the input's. */
  readonly unit?: string;
  /** Joins loose faces into shells and solids. */
  readonly sew?: boolean;
  /** Turns every curve and surface into a NURBS. */
  readonly nurbs?: boolean;
  /** Turns splines that are lines, circles, planes, cylinders and the like into those. */
  readonly simplify?: boolean;
  /** The name of a receiving system, whose limits apply. */
  readonly target?: string;
  readonly maxDegree?: number;
  readonly nonRational?: boolean;
  readonly continuity?: 'g1' | 'c1' | 'c2';
  readonly maxSpans?: number;
}

const LIMITS = ['target', 'maxDegree', 'nonRational', 'continuity', 'maxSpans'] as const;

/** Whether the options ask for more than patching a file's spline records can give. */
export const reshapes = (options: ReshapeOptions): boolean =>
  (['unit', 'sew', 'nurbs', 'simplify', 'igesMode', 'stepSchema', ...LIMITS] as const).some((key) => options[key]);

/** A stage gets this share of the tolerance even when earlier ones have used it up, so that it can still finish. */
const LEAST_SHARE = 1e-3;

/** What earlier stages have left of the tolerance, in millimetres. */
export function toleranceLeft({ options: { tolerance }, log }: Job): number | undefined {
  return tolerance === undefined ? undefined : Math.max(tolerance - log.bound, LEAST_SHARE * tolerance);
}

/** `--tol 0` cannot forbid the rounding of doubles: this many millimetres cover it for a model of 100 m. */
const ROUNDING = 1e-9;

/** The promise behind every tolerance: all the stages together stayed within it, or the job fails and says so. */
export function checkTolerance({ options: { tolerance = Infinity }, log }: Job): void {
  if (log.bound <= tolerance + ROUNDING) return;
  log.note({
    level: 'error',
    code: 'tolerance-exceeded',
    message: `geometry moved by up to ${formatBound(log.bound)}, more than the tolerance of ${formatLength(tolerance)}`,
    remedy: 'Allow a larger one, or ask for fewer changes.',
  });
}

/** A change to a model within a tolerance in millimetres. */
type Change<Tolerance> = (model: Model, tolerance: Tolerance, log: Log) => Promise<Model>;

/** The stage that `clean` adds, so that no other job loads its code. */
export interface Cleaning {
  /** For all the stages together: the one asked for, or else the file's own accuracy. */
  readonly tolerance: number;
  readonly run: Change<number>;
}

/** The share of what is left of the tolerance that a stage may use, with and without limits still to be met. */
const SHARES = {
  // Even without limits, some is kept for what the output format cannot hold exactly.
  cleaning: { limited: 1 / 2, free: 0.97 },
  offsets: { limited: 1 / 4, free: 1 },
};

/** The model with all the changes that the options ask for. */
export async function reshape(job: Job<ReshapeOptions>, given: Model, cleaning?: Cleaning): Promise<Model> {
  const { options, log } = job;
  const ahead = LIMITS.some((key) => options[key]) ? 'limited' : 'free';
  const simplify: Change<number | undefined> = async (model, tolerance, into) =>
    options.simplify
      ? (await import('../../src/normalize/simplify/simplify.js')).simplifyModel(model, { ...options, tolerance }, into)
      : model;
  let model = given;
  if (options.unit) model = (await import('../../src/brep/transform.js')).convertUnit(model, parseUnit(options.unit));
  if (options.sew)
    model = (await import('../../src/brep/sew/sew.js')).sewModel(model, { tolerance: toleranceLeft(job) }, log);
  if (cleaning) {
    const tolerance = SHARES.cleaning[ahead] * Math.max(0, cleaning.tolerance - log.bound);
    model = await sideBySide([simplify, cleaning.run], model, tolerance, log);
  } else model = await simplify(model, toleranceLeft(job), log);
  if (options.nurbs) {
    const tolerance = SHARES.offsets[ahead] * (toleranceLeft(job) ?? 0);
    model = (await import('../../src/brep/to-nurbs.js')).modelToNurbs(model, { tolerance }, log);
  }
  if (ahead === 'free') return model;
  const { restrictModel } = await import('../../src/normalize/restrict/restrict.js');
  return restrictModel(model, { ...options, tolerance: toleranceLeft(job) }, log);
}

/** Makes changes that touch different splines, so each has all of the tolerance and their bounds do not add. */
async function sideBySide(changes: Change<number>[], given: Model, tolerance: number, log: Log): Promise<Model> {
  let [model, bound, sampled] = [given, 0, false];
  for (const change of changes) {
    const own = new Log();
    model = await change(model, tolerance, own);
    for (const diagnostic of own.diagnostics) log.note(diagnostic);
    bound = Math.max(bound, own.bound);
    sampled ||= own.sampled;
  }
  log.moved(bound, sampled ? 'sampled' : 'bound');
  return model;
}
