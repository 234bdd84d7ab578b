import { groupBy } from '../../math/partition.js';
import { largest } from '../../math/series.js';
import { withAccuracy } from '../../model/accuracy.js';
import type { Log } from '../../model/diagnostics.js';
import type { Edge, Face, Model } from '../../model/model.js';
import { once } from '../../model/rebuild.js';
import type { StoredSpline } from '../../model/stored-spline.js';
import { isCollapsed } from '../../model/topology.js';
import { bodiesOf, edgesOfFaces, facesOf, splineIn } from '../../model/walk.js';
import { formatBound } from '../../model/words.js';
import { controlPointCount, isSurface, type Nurbs, type NurbsCurve } from '../../nurbs/nurbs.js';
import { type Curve, type Segment, wholeCurve } from '../../shapes/curve.js';
import type { Surface } from '../../shapes/surface.js';
import { transformNurbs } from '../../shapes/transform.js';
import { gapOf } from '../gap.js';
import { withSpline } from '../substitute.js';
import type { Sides } from './contact.js';
import { type Group, groupSurfaces } from './groups.js';
import { allowanceOf, type CleanOptions, warnIfCoarse } from './options.js';
import { edgeFinder } from './pcurve.js';
import { type Incidence, type Plan, planCleaning, type SplineRecord, type Use } from './plan.js';
import { type Answer, type Role, SIDES, sidesWith, type Task, type Touch } from './task.js';

export interface CleanedRecords {
  readonly replacements: ReadonlyMap<StoredSpline, Nurbs>;
  /** In millimetres, if gaps have grown beyond the model's accuracy. */
  readonly accuracy?: number;
}

/** A job that yields tasks, which may be done in any order or at once, and takes their answers. */
export type Steps<Result> = Generator<readonly Task[], Result, readonly (Answer | undefined)[]>;

export interface RecordOptions extends Omit<CleanOptions, 'only'> {
  /** These stay as they are, and their neighbours keep to them. */
  readonly kept?: ReadonlySet<StoredSpline>;
}

type Limits = Task['allowance'];

/**
 * Cleans the spline records that `model` was made from: first the faces, with the edges that can follow their borders;
 * then all edges, within the room that their faces have left; and last the p-curves.
 */
export function* cleanRecords(
  model: Model,
  records: readonly StoredSpline[],
  options: RecordOptions,
  log: Log,
): Steps<CleanedRecords> {
  const stated = model.accuracy * model.unit.millimetres;
  const allowance = allowanceOf({ ...options, tolerance: options.tolerance ?? stated });
  const limits = { ...allowance, gap: Math.max(gapOf({ gap: options.gap, tolerance: allowance.tolerance }), NO_GAP) };
  if (options.tolerance === undefined) warnIfCoarse(stated, log);
  const plan = planCleaning(model, records, limits);
  const subjects = plan.subjects.filter(({ stored }) => !options.kept?.has(stored));
  const replacements = new Map<StoredSpline, Nurbs>();
  const bounds = new Map<SplineRecord, number>();
  for (const wave of wavesOf(
    groupsOf(
      subjects.filter(({ stored }) => !stored.trims),
      limits,
    ),
  )) {
    const answers = yield wave.map((group) => taskOf(group, limits, replacements));
    for (const [i, answer] of answers.entries()) {
      if (!answer) continue;
      const { results, gaps } = answer;
      for (const [k, tie] of measuredTies(wave[i], limits).entries()) tie.gap = Math.max(tie.gap, gaps[k]);
      for (const [k, subject] of recordsOf(wave[i]).entries()) {
        const lighter = results[k];
        if (!lighter) continue;
        adopt(subject, lighter.result);
        replacements.set(subject.stored, lighter.result);
        bounds.set(subject, lighter.bound * subject.millimetres);
      }
    }
  }
  const pcurvesMoved = yield* cleanPcurves(model, { ...plan, subjects }, limits, replacements, log);
  log.moved(largest([pcurvesMoved, ...bounds.values()]));
  const gap = plan.ties.reduce((widest, tie) => Math.max(widest, tie.gap), 0);
  if (gap <= model.accuracy * (1 + ROUNDING)) return { replacements };
  const needed = Math.min(roundedUp(gap * model.unit.millimetres), limits.gap);
  withAccuracy(model, needed / model.unit.millimetres, log);
  return { replacements, accuracy: needed };
}

/** Even a gap of zero allows this many millimetres, which no system tells from none. */
const NO_GAP = 5e-8;
/** Even a tolerance of zero allows this many millimetres of rounding. */
const NO_MOVE = 5e-10;
/** Lengths that differ by this share have only been through different units. */
const ROUNDING = 1e-9;

/** To two digits. */
function roundedUp(length: number): number {
  const step = 10 ** (Math.floor(Math.log10(length)) - 1);
  return Number((Math.ceil(length / step) * step).toPrecision(2));
}

/** With a gap of this fraction of the tolerance, holding a border costs less than sharing its knots does. */
const WIDE_GAP = 1 / 2;

/** What is cleaned in one task, in order. A follower comes again by itself, since it may do with fewer knots. */
function groupsOf(subjects: readonly SplineRecord[], { gap, tolerance }: Limits): Group[] {
  const shared = gap < WIDE_GAP * tolerance ? groupSurfaces(subjects, gap) : [];
  const grouped = new Set(shared.flatMap(({ members }) => members));
  const singles = subjects.filter((subject) => !grouped.has(subject));
  const alone = (bearsFace: boolean): Group[] =>
    singles.flatMap((each) => (each.bearsFace === bearsFace ? [{ members: [each] }] : []));
  return [...shared, ...alone(true), ...alone(false)];
}

const recordsOf = ({ members, followers = [] }: Group): SplineRecord[] => [
  ...members,
  ...followers.map(({ record }) => record),
];

/** A wave's tasks and answers are all in memory at once. This many keep the threads busy. */
const LARGEST_WAVE = 20_000;

/** Sets of groups in which no two touch. Faces take the first wave that is free, and edges come after their faces. */
function wavesOf(groups: readonly Group[]): Group[][] {
  const waves: Group[][] = [];
  const waveOf = new Map<SplineRecord | undefined, number>();
  for (const group of groups) {
    const records = recordsOf(group);
    const neighbours = records.flatMap(({ ties }) => ties.flatMap((tie) => SIDES.map((side) => tie[side]?.subject)));
    const taken = new Set([...records, ...neighbours].map((record) => waveOf.get(record) ?? -1));
    let wave = group.members[0].bearsFace ? 0 : largest([...taken]) + 1;
    while (taken.has(wave)) wave++;
    for (const record of records) waveOf.set(record, wave);
    waves[wave] ??= [];
    waves[wave].push(group);
  }
  return waves.flatMap((wave) =>
    Array.from({ length: Math.ceil(wave.length / LARGEST_WAVE) }, (_, i) =>
      wave.slice(i * LARGEST_WAVE, (i + 1) * LARGEST_WAVE),
    ),
  );
}

function rolesIn(tie: Incidence, numberOf: (subject: SplineRecord) => number | undefined): Touch['roles'] {
  const roles: Partial<Record<keyof Sides, Role>> = {};
  for (const side of SIDES) {
    const use = tie[side];
    const spline = use && numberOf(use.subject);
    if (use && spline !== undefined) roles[side] = { spline, placement: use.placement };
  }
  return roles;
}

/** The ties that a group's task has to measure. A follower is on its group's surfaces by construction. */
function measuredTies(group: Group, { tolerance }: Limits): Incidence[] {
  if (tolerance === 0 || group.members[0].exactOnly) return [];
  const members = new Set<SplineRecord | undefined>(group.members);
  const followers = new Set(group.followers?.map(({ record }): SplineRecord | undefined => record));
  const ties = new Set(recordsOf(group).flatMap((record) => record.ties));
  return [...ties].filter(
    ({ contact, curve, surface }) =>
      contact.opposite || !(followers.has(curve?.subject) && members.has(surface?.subject)),
  );
}

function taskOf(group: Group, limits: Limits, replacements: ReadonlyMap<StoredSpline, Nurbs>): Task {
  const { members, strips, followers } = group;
  const numbers = new Map(recordsOf(group).map((record, i) => [record, i]));
  const millimetres = largest([...numbers.keys()].map((record) => record.millimetres));
  return {
    members: members.map(({ stored }) => ({ spline: stored.spline, start: replacements.get(stored) })),
    strips,
    followers: followers?.map(({ record, ...border }) => ({ ...border, spline: record.stored.spline as NurbsCurve })),
    allowance: scaled(limits, millimetres, members[0].exactOnly),
    touches: measuredTies(group, limits).map((tie) => ({
      contact: tie.contact,
      now: tie.now,
      roles: rolesIn(tie, (subject) => numbers.get(subject)),
    })),
  };
}

/** The limits in a unit of so many millimetres. Dividing and multiplying back must not carry a bound past the tolerance. */
const scaled = (limits: Limits, millimetres: number, exactOnly?: boolean): Limits => ({
  ...limits,
  tolerance: exactOnly ? 0 : ((1 - ROUNDING) * limits.tolerance) / millimetres,
  gap: limits.gap / millimetres,
  rounding: NO_MOVE / millimetres,
});

function adopt(subject: SplineRecord, spline: Nurbs): void {
  for (const tie of subject.ties) {
    tie.now = sidesWith(
      { now: tie.now, roles: rolesIn(tie, (each) => (each === subject ? 0 : undefined)) },
      () => spline,
    );
  }
}

/** Adds to `replacements`, and returns how far any p-curve moved in space, in millimetres. */
function* cleanPcurves(
  model: Model,
  plan: Plan,
  limits: Limits,
  replacements: Map<StoredSpline, Nurbs>,
  log: Log,
): Steps<number> {
  /** Nothing if it was cleaned, and its record has other parameters than it has. */
  const cleaned = once((before: Curve | Surface): Curve | Surface | undefined => {
    const use = plan.useIn(before);
    const spline = use && replacements.get(use.subject.stored);
    if (!use || !spline) return before;
    return use.placed === splineIn(before) ? withSpline(before, transformNurbs(spline, use.placement)) : undefined;
  });
  const cleanedEdge = ({ curve, range }: Edge): Segment => {
    const [now, use] = [cleaned(curve), plan.useIn(curve) as Use];
    return now
      ? { curve: now as Curve, range }
      : wholeCurve(transformNurbs(replacements.get(use.subject.stored) as NurbsCurve, use.placement));
  };
  let faces: Map<Surface, Face[]> | undefined;
  const edgesOn = once((surface: Surface) => {
    faces ??= groupBy(bodiesOf(model).flatMap(facesOf), (face) => face.surface);
    return edgeFinder(
      edgesOfFaces(faces.get(surface) ?? [])
        .filter((edge) => !isCollapsed(edge))
        .map(cleanedEdge),
    );
  });
  const jobs = plan.subjects.flatMap(({ stored }) => {
    const { spline, trims: { on } = {} } = stored;
    const after = on && controlPointCount(spline) > 2 ? (cleaned(on.surface) as Surface | undefined) : undefined;
    if (!on || !after || isSurface(spline)) return [];
    const millimetres = plan.millimetresOf(on.surface);
    const trimmed = { before: on.surface, after, parameters: on.parameters };
    const task: Task = {
      members: [{ spline }],
      allowance: scaled(limits, millimetres, stored.feeds),
      touches: [],
      trims: { ...trimmed, edges: edgesOn(on.surface)(spline, trimmed, limits.tolerance / millimetres) },
    };
    return [{ stored, millimetres, task }];
  });
  let [moved, count] = [0, 0];
  for (const [i, answer] of (yield jobs.map(({ task }) => task)).entries()) {
    const lighter = answer?.results[0];
    if (!lighter) continue;
    replacements.set(jobs[i].stored, lighter.result);
    moved = Math.max(moved, lighter.bound * jobs[i].millimetres);
    count++;
  }
  const message = `a p-curve was made lighter, and moved in space by up to ${formatBound(moved)} (sampled)`;
  if (count > 0) log.note({ level: 'info', code: 'trim-curve-cleaned', message, count });
  return moved;
}
