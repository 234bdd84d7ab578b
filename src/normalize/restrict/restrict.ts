import { bodyToNurbs } from '../../brep/to-nurbs.js';
import { withAccuracy } from '../../model/accuracy.js';
import { Log } from '../../model/diagnostics.js';
import type { Attributes, Body, Edge, Face, Model } from '../../model/model.js';
import { mapBodies, mapCoedges, mapEdges, mapFaces, once } from '../../model/rebuild.js';
import { largestScales, splineIn } from '../../model/walk.js';
import { formatBound } from '../../model/words.js';
import { trim } from '../../nurbs/exact-edits.js';
import type { Nurbs } from '../../nurbs/nurbs.js';
import type { Curve } from '../../shapes/curve.js';
import type { Surface } from '../../shapes/surface.js';
import { splitAtKinks } from './kinks.js';
import { type Limits, meetsLimits, resolveLimits } from './limits.js';
import { restrictSpline } from './spline.js';

export interface RestrictOptions extends Limits {
  /** The name of a receiving system, whose limits apply where none is given. */
  readonly target?: string;
  /** In millimetres. By default, the model's accuracy. */
  readonly tolerance?: number;
  /** How far an edge may end from its faces, in millimetres, unless it was further before. By default 0.001. */
  readonly gap?: number;
}

/** An edge and its face move apart by the sum of what each moves, so each first tries for half of the tolerance. */
const SHARE = 1 / 2;
/** More splines than this that cannot meet the limits are only counted. */
const FAILURES_NAMED = 5;
/** A larger tolerance lets the bound be looser by a little, so the advice leaves room for that. */
const ROOM = 1.05;

/** A spline that was left past the limits, with the tolerance that it needs, in millimetres. */
interface Unmet {
  readonly entity?: number;
  readonly needed: number;
}

/**
 * The model with every spline within a receiving system's limits. Parameters stay, so trim curves stay true; faces and
 * edges are split at kinks if any continuity is asked for. A spline that cannot meet both the limits and the tolerance
 * stays as it is, and an error names it with a tolerance that would do.
 */
export function restrictModel(model: Model, options: RestrictOptions, log: Log = new Log()): Model {
  const limits = resolveLimits(options);
  const { tolerance = model.accuracy * model.unit.millimetres } = options;
  const scales = largestScales(model);
  const failures: Unmet[] = [];
  let [bound, moved, offsets] = [0, 0, 0];
  const restricted = mapBodies(model, (given) => {
    const scale = scales.get(given) as number;
    // An offset follows its base's normals, which no distance bounds, so it is made a spline itself first.
    const spared = (geometry: Curve | Surface): boolean => !isOffsetSpline(geometry, limits);
    const { result: plain, sampledError } = bodyToNurbs(given, (SHARE * SHARE * tolerance) / scale, spared);
    offsets = Math.max(offsets, sampledError * scale);
    const noteSplit = (what: string): void =>
      log.note({ level: 'info', code: 'split-at-kink', message: `${what}s were split at kinks` });
    const smooth = limits.continuity ? splitAtKinks(plain, model.accuracy, noteSplit) : plain;
    const allowed = tolerance / scale - sampledError;
    const outcomes = once((spline: Nurbs) => restrictSpline(spline, limits, SHARE * allowed));
    return mapSplines(smooth, limits, (spline, { entity }) => {
      const outcome = outcomes(spline);
      const met = outcome.bound <= allowed;
      if (!met) failures.push({ entity, needed: (outcome.bound + sampledError) * scale });
      if (!met || outcome.result === spline) return spline;
      [bound, moved] = [Math.max(bound, outcome.bound * scale), Math.max(moved, outcome.bound)];
      log.note({ level: 'info', code: 'restricted', message: 'splines were rewritten for the receiving system' });
      return outcome.result as typeof spline;
    });
  });
  log.moved(bound);
  log.moved(offsets, 'sampled');
  reportFailures(failures, log);
  return withAccuracy(restricted, 2 * moved, log);
}

function isOffsetSpline(geometry: Curve | Surface, limits: Limits): boolean {
  const spline = splineIn(geometry);
  if (!spline || geometry.kind === 'nurbs') return false;
  if ('profile' in geometry) return isOffsetSpline(geometry.profile, limits);
  return !meetsLimits(spline, limits);
}

type SplineChange = <Shape extends Nurbs>(spline: Shape, owner: Attributes) => Shape;

/** Changes each 3D spline. A pcurve past the limits is dropped: it only repeats its edge. */
function mapSplines(body: Body, limits: Limits, change: SplineChange): Body {
  const withEdges = mapEdges(body, (edge): Edge => {
    if (edge.curve.kind !== 'nurbs' || (meetsLimits(edge.curve, limits) && !limits.continuity)) return edge;
    return { ...edge, curve: change(trim(edge.curve, edge.range), edge) };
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
