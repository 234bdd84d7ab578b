// The changes that a model may go through between reading and writing. Each loads its code only when it runs.
import type { WriteOptions } from '../../converters/shared/format.js';
import type { ArrangeOptions } from '../../src/assembly/arrange.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Model } from '../../src/model/model.js';
import type { Spread } from '../../src/model/thread-task.js';
import { parseUnit } from '../../src/model/units.js';
import type { CleanOptions } from '../../src/normalize/clean/options.js';
import type { InputOptions } from './job.js';

/** Changes to a model on its way out. */
export interface ReshapeOptions extends InputOptions, ArrangeOptions, Pick<WriteOptions, 'igesMode' | 'stepSchema'> {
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
  /**
   * How far a change of shape may leave an edge from its faces, in millimetres, unless it was further before. By
   * default 0.001, or the tolerance if that is less.
   */
  readonly gap?: number;
}

/** What a stage is lent for one run. */
export interface StageContext {
  /** Its part of the job's budget, in millimetres as placed. Absent if the job was given no tolerance. */
  readonly tolerance: number | undefined;
  /** How far it may leave an edge from its faces, in millimetres. */
  readonly gap: number;
  /** Takes its notes, and how far it moved the shape. */
  readonly log: Log;
  readonly spread: Spread;
}

export interface ModelStage {
  /** As the subject of a sentence: "cleaning", "sewing". */
  readonly name: string;
  /**
   * What it does to bodies, which decides how it is audited. `exact` changes no shape, and comes first. `regroups` makes
   * new bodies of a part's faces. The others give one body for each: one that `lightens` may leave a body as it was.
   */
  readonly effect: 'exact' | 'regroups' | 'lightens' | 'reshapes';
  /** How much it may take of what is left of the budget. By default, all. */
  readonly fraction?: number;
  /** Stands for the budget, in millimetres, if the job was given no tolerance. */
  readonly defaultTolerance?: number;
  /** It moves only splines that the stage before it left alone, so the two share their part and their bounds do not add. */
  readonly besideLast?: boolean;
  readonly run: (model: Model, context: StageContext) => Promise<Model>;
}

const LIMITS = ['target', 'maxDegree', 'nonRational', 'continuity', 'maxSpans'] as const;

export const hasLimits = (options: ReshapeOptions): boolean => LIMITS.some((key) => options[key]);

/** The stages that the options ask for, in order. A command's `own` come after sewing, and before a receiver's needs. */
export function stagesOf(options: ReshapeOptions, own?: readonly ModelStage[]): ModelStage[] {
  const { unit, sew, simplify, nurbs } = options;
  const stages = [
    unit && changingUnit(unit),
    sew && SEWING,
    ...(own ?? [simplify && recognising(options)]),
    nurbs && makingNurbs(options),
    hasLimits(options) && restricting(options),
  ];
  return stages.filter((stage): stage is ModelStage => Boolean(stage));
}

const changingUnit = (unit: string): ModelStage => ({
  name: 'changing the unit',
  effect: 'exact',
  run: async (model) => (await import('../../src/brep/transform.js')).convertUnit(model, parseUnit(unit)),
});

const SEWING: ModelStage = {
  name: 'sewing',
  effect: 'regroups',
  run: async (model, { tolerance, log }) =>
    (await import('../../src/brep/sew/sew.js')).sewModel(model, { tolerance }, log),
};

const recognising = (options: ReshapeOptions): ModelStage => ({
  name: 'recognition',
  effect: 'lightens',
  async run(model, { tolerance, gap, log }) {
    const { simplifyModel } = await import('../../src/normalize/simplify/simplify.js');
    return simplifyModel(model, { ...options, tolerance, gap }, log);
  },
});

/** Even where no limits follow, some of the budget is kept for what the output format cannot hold exactly. */
const CLEANING_FRACTION = { beforeLimits: 1 / 2, last: 0.97 };

/** Cleaning, with recognition beside it if that is asked for. */
export function cleaningStages(options: ReshapeOptions & CleanOptions, defaultTolerance: number): ModelStage[] {
  const fraction = CLEANING_FRACTION[hasLimits(options) ? 'beforeLimits' : 'last'];
  const keepSpans = Boolean(options.target || options.continuity || options.maxSpans);
  const raiseDegree = Math.min(options.raiseDegree ?? 0, options.maxDegree ?? Infinity);
  const cleaning: ModelStage = {
    name: 'cleaning',
    effect: 'lightens',
    fraction,
    defaultTolerance,
    besideLast: options.simplify,
    async run(model, { tolerance, gap, log, spread }) {
      const { cleanModelSteps } = await import('../../src/normalize/clean/model.js');
      const { runSteps } = await import('../threads/run-steps.js');
      const settings = { ...options, tolerance, gap, raiseDegree, keepSpans };
      return runSteps(cleanModelSteps(model, settings, log), spread);
    },
  };
  return options.simplify ? [{ ...recognising(options), fraction, defaultTolerance }, cleaning] : [cleaning];
}

/** Only offsets move, and they leave most of the budget to any limits that follow. */
const makingNurbs = (options: ReshapeOptions): ModelStage => ({
  name: 'making NURBS',
  effect: 'reshapes',
  fraction: hasLimits(options) ? 1 / 4 : 1,
  run: async (model, { tolerance, log }) =>
    (await import('../../src/brep/to-nurbs.js')).modelToNurbs(model, { tolerance }, log),
});

const restricting = (options: ReshapeOptions): ModelStage => ({
  name: "meeting the receiver's limits",
  effect: 'reshapes',
  async run(model, { tolerance, gap, log }) {
    const { restrictModel } = await import('../../src/normalize/restrict/restrict.js');
    return restrictModel(model, { ...options, tolerance, gap }, log);
  },
});
