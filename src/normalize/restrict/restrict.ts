// A receiving system's limits. Faces and edges are first split at their kinks, if smoothness is asked for (kinks.ts).
// Each spline past the limits is then copied within them (spline.ts), so closely that its edges stay on its faces; where
// the audit finds that they do not, closer still. Last, the copies are cleaned with what is left of the tolerance.
import { auditBody, type Terms, TINY } from '../../audit/audit.js';
import { bodyToNurbs } from '../../brep/to-nurbs.js';
import { withAccuracy } from '../../model/accuracy.js';
import { Log } from '../../model/diagnostics.js';
import type { Attributes, Body, Edge, Face, Model } from '../../model/model.js';
import { mapBodies, mapCoedges, mapEdges, mapFaces, once } from '../../model/rebuild.js';
import { facesOf, isOffset, largestScales, splineIn } from '../../model/walk.js';
import { formatBound } from '../../model/words.js';
import { trim } from '../../nurbs/exact-edits.js';
import type { Bounded, Nurbs, NurbsCurve } from '../../nurbs/nurbs.js';
import type { Curve } from '../../shapes/curve.js';
import type { Surface } from '../../shapes/surface.js';
import { DEFAULT_TURN_DEGREES } from '../angle.js';
import { cleanModel } from '../clean/clean.js';
import { gapOf } from '../gap.js';
import { splitAtKinks } from './kinks.js';
import { type Limits, meetsLimits, resolveLimits } from './limits.js';
import { restrictSpline } from './spline.js';
import { findTarget } from './targets.js';

export interface RestrictOptions extends Limits {
  /** The name of a receiving system, whose limits apply where none is given. */
  readonly target?: string;
  /** In millimetres. By default, the model's accuracy. */
  readonly tolerance?: number;
  /** How far an edge may end from its faces, in millimetres, unless it was further before. By default 0.001. */
  readonly gap?: number;
  /** Faces that met within this many degrees still do. By default 0.5. */
  readonly angle?: number;
}

/** An edge and its face move apart by the sum of what each moves, so each first tries for a little under half. */
const FIRST_FRACTION = 0.45;
/** A spline that the audit suspects is copied this many times as closely, and at most so often. */
const [TIGHTENING, MOST_ROUNDS] = [8, 4];
/** More splines than this that cannot meet the limits are only counted. */
const FAILURES_NAMED = 5;
/** A larger tolerance lets the bound be looser by a little, so the advice leaves room for that. */
const ROOM = 1.05;

/** A spline that was left past the limits, with the tolerance that it needs. */
interface Unmet {
  readonly entity?: number;
  readonly needed: number;
}

/**
 * The model with every spline within a receiving system's limits. Parameters stay, so p-curves stay true; faces and
 * edges are split at kinks if any continuity is asked for. A spline that cannot meet both the limits and the tolerance
 * stays as it is, and an error names it with a tolerance that would do.
 */
export function restrictModel(model: Model, options: RestrictOptions, log: Log = new Log()): Model {
  const limits = resolveLimits(options);
  const readsOffsets = options.target === undefined || findTarget(options.target)?.readsOffsets;
  const { tolerance = model.accuracy * model.unit.millimetres, angle = DEFAULT_TURN_DEGREES } = options;
  const terms = { moved: tolerance, gap: gapOf({ ...options, tolerance }), angle };
  const scales = largestScales(model);
  const failures: Unmet[] = [];
  const allCopies = new Set<Nurbs | undefined>();
  let [bound, slack, offsets] = [0, 0, 0];
  const noteSplit = (what: string): void =>
    log.note({ level: 'info', code: 'split-at-kink', message: `${what}s were split at kinks` });
  const restricted = mapBodies(model, (given) => {
    const scale = scales.get(given) as number;
    // An offset follows its base's normals, which no distance bounds, so it is made a spline itself first.
    const spared = (geometry: Curve | Surface): boolean =>
      !isOffsetSpline(geometry, limits) && (readsOffsets || !isOffset(geometry));
    const { result: plain, sampledError } = bodyToNurbs(given, firstTry(given, terms) / (2 * scale), spared);
    const smooth = limits.continuity ? splitAtKinks(plain, TINY / scale, noteSplit) : { result: plain, bound: 0 };
    const spent = sampledError + smooth.bound;
    const left = { ...terms, moved: tolerance - spent * scale };
    const { body, copies, unmet } = withCopies(smooth.result, limits, left, scale);
    for (const { entity, needed } of unmet) failures.push({ entity, needed: (needed + spent) * scale });
    bound = Math.max(bound, smooth.bound * scale);
    for (const [copy, { bound: moved }] of copies) {
      if (moved > 0) allCopies.add(copy);
      bound = Math.max(bound, (moved + smooth.bound) * scale);
      slack = Math.max(slack, Math.min(2 * moved, terms.gap / scale));
      log.note({ level: 'info', code: 'restricted', message: 'splines were rewritten for the receiving system' });
    }
    offsets = Math.max(offsets, sampledError * scale);
    return body;
  });
  const left = CLEANING_FRACTION * (tolerance - bound - offsets);
  const light = cleanCopies(restricted, allCopies, { ...terms, moved: left });
  log.moved(bound + light.bound);
  log.moved(offsets, 'sampled');
  reportFailures(failures, log);
  return withAccuracy({ ...light.result, accuracy: model.accuracy }, Math.max(slack, light.result.accuracy), log);
}

/** Some of the tolerance is kept for what the output format cannot hold exactly. */
const CLEANING_FRACTION = 0.95;

/** A copy is as close all over as it must be at its edges. Only knots are taken from it, so it stays within the limits. */
function cleanCopies(
  model: Model,
  copies: ReadonlySet<Nurbs | undefined>,
  { moved, gap, angle }: Terms,
): Bounded<Model> {
  if (copies.size === 0 || moved <= 0) return { result: model, bound: 0 };
  const log = new Log();
  const only = (spline: Nurbs): boolean => copies.has(spline);
  const result = cleanModel(model, { tolerance: moved, gap, angle, only, keepDegree: true, keepSpans: true }, log);
  return { result, bound: log.bound };
}

/** In millimetres. A free curve has no face to stay on, only its vertices, and a copy keeps its ends. */
const firstTry = (body: Body, { moved, gap }: Terms): number =>
  FIRST_FRACTION * ('shells' in body ? Math.min(moved, gap) : moved);

interface Copied {
  readonly body: Body;
  /** Each new spline, with its distance from the one that it stands for. */
  readonly copies: ReadonlyMap<Nurbs | undefined, { readonly original: Nurbs; readonly bound: number }>;
  readonly unmet: readonly Unmet[];
}

/** The body with a copy within the limits for each spline past them. All lengths that it returns are in the body's unit. */
function withCopies(given: Body, limits: Limits, terms: Terms, scale: number): Copied {
  const attempts = new Map<Nurbs, Bounded<Nurbs> & { readonly aim: number }>();
  const attempt = (spline: Nurbs, aim: number): Bounded<Nurbs> => {
    const outcome = { ...restrictSpline(spline, limits, aim), aim };
    attempts.set(spline, outcome);
    return outcome;
  };
  const usedPart = once((edge: Edge) => trim(edge.curve as NurbsCurve, edge.range));
  for (let round = 1; ; round++) {
    const copies = new Map<Nurbs | undefined, { original: Nurbs; bound: number }>();
    const unmet: Unmet[] = [];
    const body = mapSplines(given, limits, usedPart, (spline, { entity }) => {
      const { result, bound } = attempts.get(spline) ?? attempt(spline, firstTry(given, terms) / scale);
      if (!(bound <= terms.moved / scale)) unmet.push({ entity, needed: bound });
      else if (result !== spline) copies.set(result, { original: spline, bound });
      return (copies.has(result) ? result : spline) as typeof spline;
    });
    const faces = facesOf(body);
    const suspects = (copies.size > 0 && round < MOST_ROUNDS ? auditBody(given, body, terms, scale) : [])
      .flatMap(({ curves, faces: numbers }) => [...curves, ...numbers.map((number) => faces[number].surface)])
      .flatMap((geometry) => copies.get(splineIn(geometry)) ?? []);
    // One that missed its aim is as close as the limits allow.
    const aimOf = (spline: Nurbs): number => attempts.get(spline)?.aim ?? 0;
    const improvable = new Set(suspects.filter(({ original, bound }) => bound > 0 && bound <= aimOf(original)));
    if (improvable.size === 0) return { body, copies, unmet };
    for (const { original } of improvable) attempt(original, aimOf(original) / TIGHTENING);
  }
}

function isOffsetSpline(geometry: Curve | Surface, limits: Limits): boolean {
  const spline = splineIn(geometry);
  if (!spline || geometry.kind === 'nurbs') return false;
  if ('profile' in geometry) return isOffsetSpline(geometry.profile, limits);
  return !meetsLimits(spline, limits);
}

type SplineChange = <Shape extends Nurbs>(spline: Shape, owner: Attributes) => Shape;

/** Changes each 3D spline. A p-curve past the limits is dropped: it only repeats its edge. */
function mapSplines(body: Body, limits: Limits, usedPart: (edge: Edge) => NurbsCurve, change: SplineChange): Body {
  const withEdges = mapEdges(body, (edge): Edge => {
    if (edge.curve.kind !== 'nurbs' || (meetsLimits(edge.curve, limits) && !limits.continuity)) return edge;
    const curve = change(usedPart(edge), edge);
    return curve === usedPart(edge) && meetsLimits(edge.curve, limits) ? edge : { ...edge, curve };
  });
  return mapFaces(withEdges, (face): Face => {
    let { surface } = face;
    if (surface.kind === 'nurbs') surface = change(surface, face);
    else if ('profile' in surface && surface.profile.kind === 'nurbs')
      surface = { ...surface, profile: change(surface.profile, face) };
    return mapCoedges({ ...face, surface }, ({ pcurve, ...coedge }) => [
      pcurve?.curve.kind === 'nurbs' && (limits.continuity || !meetsLimits(pcurve.curve, limits))
        ? coedge
        : { ...coedge, pcurve },
    ]);
  });
}

function reportFailures(failures: Unmet[], log: Log): void {
  if (failures.length === 0) return;
  failures.sort((a, b) => b.needed - a.needed);
  const remedy = `Pass a --tol of ${formatBound(ROOM * failures[0].needed)}, or loosen the limits.`;
  const fail = (message: string, entity?: number, count?: number): void =>
    log.note({
      level: 'error',
      code: 'limits-unmet',
      message,
      entity: entity === undefined ? undefined : `entity ${entity}`,
      remedy,
      count,
    });
  for (const { entity, needed } of failures.slice(0, FAILURES_NAMED)) {
    fail(`a spline was left past the limits, since meeting them moves it by ${formatBound(needed)}`, entity);
  }
  if (failures.length > FAILURES_NAMED)
    fail('further splines were left past the limits', undefined, failures.length - FAILURES_NAMED);
}
