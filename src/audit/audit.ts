// A bound on each spline does not make a sound solid, so every change of shape is audited. Each body that it touched is
// measured before and after (condition.ts): closure, orientation, gaps, tangency, tiny edges, slivers, folds and volume.
// A fault afterwards is a regression unless the same fault was at the same place before (regressions.ts). Matching by
// place needs no record of what became of each face, so one audit serves any stage. All figures come from samples.
import { DEGREE } from '../math/interval.js';
import type { Body, Model } from '../model/model.js';
import { sheetOf } from '../model/topology.js';
import { edgesOf, facesOf, largestScales, partsOf } from '../model/walk.js';
import { type Condition, conditionOf } from './condition.js';
import { type Allowed, newFaults, type Regression, regressionsOf } from './regressions.js';

/** What any change must keep to: a gap in millimetres, and an angle in degrees within which faces count as tangent. */
export interface SoundnessLimits {
  readonly gap: number;
  readonly angle: number;
}

/** How tight the bodies that changed were, and are. The figures are sampled. */
export interface Tightness {
  /** The furthest that an edge lies from one of its faces, in millimetres. */
  readonly gap: { readonly before: number; readonly after: number };
  /** The largest angle between faces that were tangent, in degrees. Absent if none were. */
  readonly tangency?: { readonly before: number; readonly after: number };
}

/** A body before and after a change. */
export interface BodyChange {
  readonly was: Body;
  readonly now: Body;
  /** The name of its part. */
  readonly part?: string;
  /** The millimetres of one unit of the body, where it is placed largest. */
  readonly scale: number;
  readonly regressions: readonly Regression[];
}

export interface Findings {
  readonly changes: readonly BodyChange[];
  /** Absent if no face changed. */
  readonly tightness?: Tightness;
  /** An accuracy that covers every gap of the bodies that changed, in the model's unit. */
  readonly accuracy: number;
}

/** Edges shorter than this many millimetres, and faces narrower, are lost in many modelling kernels. */
export const TINY = 1e-3;
/** Even a gap of zero allows this many millimetres, which is what OpenCascade takes for one point. */
const COINCIDENT = 1e-7;

/** What a change was allowed: its limits, and the most that it moved any point, in millimetres. */
export interface Terms extends SoundnessLimits {
  readonly moved: number;
}

function allowedBy({ moved, gap, angle }: Terms, scale: number): Allowed {
  return {
    moved: moved / scale,
    gap: Math.max(gap, COINCIDENT) / scale,
    coincident: COINCIDENT / scale,
    angle: angle * DEGREE,
  };
}

/** How a body is worse than it was. One of its units is `scale` millimetres as placed. */
export function auditBody(was: Body, now: Body, terms: Terms, scale: number): Regression[] {
  if (hasSameFaces(was, now)) return [];
  return regressionsOf(conditionOf(was, TINY / scale), conditionOf(now, TINY / scale), allowedBy(terms, scale))
    .regressions;
}

/** Compares two models that have the same parts, and one body for each body. */
export function auditChange(before: Model, after: Model, terms: Terms): Findings {
  const scales = largestScales(before);
  const partsAfter = partsOf(after);
  const pairs = partsOf(before).flatMap(({ name, bodies }, i) =>
    bodies.map((was, k) => [was, { was, now: partsAfter[i].bodies[k], part: name }] as const),
  );
  let tightness: Tightness | undefined;
  let accuracy = 0;
  const changes = [...new Map(pairs).values()].map(({ was, now, part }): BodyChange => {
    const scale = scales.get(was) as number;
    if (hasSameFaces(was, now)) return { was, now, part, scale, regressions: [] };
    const [from, to] = [was, now].map((body) => conditionOf(body, TINY / scale));
    const { regressions, tangency, foundGap } = regressionsOf(from, to, allowedBy(terms, scale));
    accuracy = Math.max(accuracy, accuracyOf(to));
    tightness = loosest(tightness, {
      gap: { before: scale * Math.max(widestGap(from), foundGap), after: scale * widestGap(to) },
      tangency: tangency && { before: tangency.before / DEGREE, after: tangency.after / DEGREE },
    });
    return { was, now, part, scale, regressions };
  });
  return { changes, tightness, accuracy };
}

/**
 * Audits bodies that were sewn, fitted or built, and so have no one body to be compared with. A fault is excused if it
 * was among their part's faces `before`. Gaps are not judged: they are the input's, and go into the accuracy.
 */
export function auditNewBodies(before: Model | undefined, after: Model, moved: number): Findings {
  const scales = largestScales(after);
  const partsBefore = before && partsOf(before);
  let accuracy = 0;
  const changes = partsOf(after).flatMap(({ name, bodies }, i) => {
    const [old, kept] = [new Set(partsBefore?.[i].bodies), new Set(bodies)];
    const was = sheetOf([...old].filter((body) => !kept.has(body)).flatMap(facesOf));
    const made = bodies.filter((body) => !old.has(body) && 'shells' in body);
    return made.map((now): BodyChange => {
      const scale = scales.get(now) as number;
      const condition = conditionOf(now, TINY / scale);
      accuracy = Math.max(accuracy, accuracyOf(condition));
      // Loose faces are open all round, which does not excuse an open solid.
      const open = condition.faults.filter(({ kind }) => kind === 'open-edge' && now.kind === 'solid');
      const others = condition.faults.filter(({ kind }) => kind !== 'open-edge');
      const fresh = others.length > 0 ? newFaults(conditionOf(was, TINY / scale).faults, others, moved / scale) : [];
      return { was, now, part: name, scale, regressions: [...open, ...fresh] };
    });
  });
  return { changes, accuracy };
}

/** Stages rebuild every body, but keep the curves and surfaces that they leave alone. */
function hasSameFaces(was: Body, now: Body): boolean {
  if (was === now || !('shells' in was)) return true;
  const geometryOf = (body: Body): unknown[] => [
    ...facesOf(body).flatMap(({ surface, sameSense }) => [surface, sameSense]),
    ...edgesOf(body).flatMap(({ curve, start, end }) => [curve, start.point, end.point]),
  ];
  const [before, after] = [was, now].map(geometryOf);
  return before.length === after.length && before.every((each, i) => each === after[i]);
}

const widestGap = ({ edges }: Condition): number => edges.reduce((widest, { gap }) => Math.max(widest, gap.size), 0);

/** Samples miss the very peak of a gap, by up to this factor. */
const PEAK = 1.1;

const accuracyOf = (condition: Condition): number =>
  condition.edges.reduce((widest, { vertexGap }) => Math.max(widest, vertexGap.size), PEAK * widestGap(condition));

function loosest(one: Tightness | undefined, other: Tightness): Tightness {
  const larger = (a: Tightness['gap'] | undefined, b: Tightness['gap']): Tightness['gap'] => ({
    before: Math.max(a?.before ?? 0, b.before),
    after: Math.max(a?.after ?? 0, b.after),
  });
  return {
    gap: larger(one?.gap, other.gap),
    tangency: other.tangency ? larger(one?.tangency, other.tangency) : one?.tangency,
  };
}
