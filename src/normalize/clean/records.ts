import { withAccuracy } from '../../model/accuracy.js';
import type { Log } from '../../model/diagnostics.js';
import type { Model } from '../../model/model.js';
import { once } from '../../model/rebuild.js';
import type { StoredSpline } from '../../model/stored-spline.js';
import { splineIn } from '../../model/walk.js';
import { formatBound } from '../../model/words.js';
import { controlPointCount, type Nurbs } from '../../nurbs/nurbs.js';
import type { Surface } from '../../shapes/surface.js';
import { transformNurbs } from '../../shapes/transform.js';
import { allowanceOf, type CleanOptions, warnIfCoarse } from './options.js';
import { type Incidence, type Plan, planCleaning, type SplineRecord } from './plan.js';
import type { Allowance } from './spline/lighten.js';
import { withSpline } from './substitute.js';
import { type Answer, sidesWith, type Task, type Touch } from './task.js';

export interface CleanedRecords {
  readonly replacements: ReadonlyMap<StoredSpline, Nurbs>;
  /** In millimetres, if gaps have grown beyond the model's accuracy. */
  readonly accuracy?: number;
}

/** A job that yields tasks, which may be done in any order or at once, and takes their answers. */
export type Steps<Result> = Generator<readonly Task[], Result, readonly (Answer | undefined)[]>;

/**
 * Cleans the spline records that `model` was made from: first the faces, then the edges within the room that their faces
 * have left, and last the p-curves. Records that are `kept` stay as they are, and their neighbours keep to them.
 */
export function* cleanRecords(
  model: Model,
  records: readonly StoredSpline[],
  options: CleanOptions & { readonly kept?: ReadonlySet<StoredSpline> },
  log: Log,
): Steps<CleanedRecords> {
  const stated = model.accuracy * model.unit.millimetres;
  const allowance = allowanceOf({ ...options, tolerance: options.tolerance ?? stated });
  if (options.tolerance === undefined) warnIfCoarse(stated, log);
  const plan = planCleaning(model, records, allowance.tolerance);
  const subjects = plan.subjects.filter(({ stored }) => !options.kept?.has(stored));
  const replacements = new Map<StoredSpline, Nurbs>();
  let bound = 0;
  for (const wave of wavesOf(subjects.filter(({ stored }) => !stored.trims))) {
    const answers = yield wave.map((subject) => taskOf(subject, allowance));
    for (const [i, answer] of answers.entries()) {
      if (!answer) continue;
      adopt(wave[i], answer);
      replacements.set(wave[i].stored, answer.result);
      bound = Math.max(bound, answer.bound * wave[i].millimetres);
    }
  }
  const trimsMoved = yield* cleanTrimCurves({ ...plan, subjects }, allowance, replacements, log);
  log.moved(Math.max(bound, trimsMoved));
  const gap = plan.ties.reduce((widest, tie) => Math.max(widest, tie.gap), 0);
  if (gap <= model.accuracy * (1 + ROUNDING)) return { replacements };
  const needed = Math.min(roundedUp(gap * model.unit.millimetres), allowance.tolerance);
  withAccuracy(model, needed / model.unit.millimetres, log);
  return { replacements, accuracy: needed };
}

/** Even a tolerance of zero allows this many millimetres of rounding. */
const NO_MOVE = 5e-10;
/** Lengths that differ by this share have only been through different units. */
const ROUNDING = 1e-9;

/** To two digits. */
function roundedUp(length: number): number {
  const step = 10 ** (Math.floor(Math.log10(length)) - 1);
  return Number((Math.ceil(length / step) * step).toPrecision(2));
}

/** A wave's tasks and answers are all in memory at once. This many keep the threads busy. */
const LARGEST_WAVE = 20_000;

/** Groups in which no two subjects touch, with those that bear faces as early as can be. */
function wavesOf(subjects: readonly SplineRecord[]): SplineRecord[][] {
  const waves: SplineRecord[][] = [];
  const waveOf = new Map<SplineRecord | undefined, number>();
  for (const subject of [...subjects.filter((each) => each.bearsFace), ...subjects.filter((each) => !each.bearsFace)]) {
    let wave = 0;
    for (const { curve, surface } of subject.ties) {
      wave = Math.max(wave, (waveOf.get(curve?.subject) ?? -1) + 1, (waveOf.get(surface?.subject) ?? -1) + 1);
    }
    waveOf.set(subject, wave);
    waves[wave] ??= [];
    waves[wave].push(subject);
  }
  return waves.flatMap((wave) =>
    Array.from({ length: Math.ceil(wave.length / LARGEST_WAVE) }, (_, i) =>
      wave.slice(i * LARGEST_WAVE, (i + 1) * LARGEST_WAVE),
    ),
  );
}

function touchOf(subject: SplineRecord, { contact, now, curve, surface }: Incidence): Touch {
  const [asCurve, asSurface] = [curve, surface].map((use) => (use?.subject === subject ? use.placement : undefined));
  return { contact, now, asCurve, asSurface };
}

function taskOf(subject: SplineRecord, allowance: Allowance): Task {
  // Dividing and multiplying back must not carry a bound past the tolerance.
  const tolerance = subject.exactOnly ? 0 : ((1 - ROUNDING) * allowance.tolerance) / subject.millimetres;
  const touches = tolerance > 0 ? subject.ties.map((tie) => touchOf(subject, tie)) : [];
  return {
    spline: subject.stored.spline,
    allowance: { ...allowance, tolerance, rounding: NO_MOVE / subject.millimetres },
    touches,
  };
}

function adopt(subject: SplineRecord, { result, gaps }: Answer): void {
  for (const [i, tie] of subject.ties.entries()) {
    tie.now = sidesWith(touchOf(subject, tie), result);
    tie.gap = gaps[i] ?? tie.gap;
  }
}

/** Adds to `replacements`, and returns how far any p-curve moved in space, in millimetres. */
function* cleanTrimCurves(
  plan: Plan,
  allowance: Allowance,
  replacements: Map<StoredSpline, Nurbs>,
  log: Log,
): Steps<number> {
  const cleaned = once((before: Surface): Surface | undefined => {
    const use = plan.useIn(before);
    const spline = use && replacements.get(use.subject.stored);
    if (!use || !spline) return before;
    return use.placed === splineIn(before) ? withSpline(before, transformNurbs(spline, use.placement)) : undefined;
  });
  const jobs = plan.subjects.flatMap(({ stored }) => {
    const { spline, trims: { on } = {} } = stored;
    const after = on && controlPointCount(spline) > 2 ? cleaned(on.surface) : undefined;
    if (!on || !after) return [];
    const millimetres = plan.millimetresOf(on.surface);
    const task: Task = {
      spline,
      allowance: {
        ...allowance,
        tolerance: stored.feeds ? 0 : allowance.tolerance / millimetres,
        rounding: NO_MOVE / millimetres,
      },
      touches: [],
      trims: { before: on.surface, after, parameters: on.parameters },
    };
    return [{ stored, millimetres, task }];
  });
  let [moved, count] = [0, 0];
  for (const [i, answer] of (yield jobs.map(({ task }) => task)).entries()) {
    if (!answer) continue;
    replacements.set(jobs[i].stored, answer.result);
    moved = Math.max(moved, answer.bound * jobs[i].millimetres);
    count++;
  }
  const message = `a trim curve was made lighter, and moved in space by up to ${formatBound(moved)} (sampled)`;
  if (count > 0) log.note({ level: 'info', code: 'trim-curve-cleaned', message, count });
  return moved;
}
