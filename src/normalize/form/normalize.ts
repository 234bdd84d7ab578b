// Gives every spline of a model the form that is asked for. Most changes are exact edits of knots and degrees. The others
// make a copy (refit.ts, arc-length.ts), so close that edges stay on their faces, and put it back (map-splines.ts).
import { TINY } from '../../audit/audit.js';
import { badArgument } from '../../error.js';
import type { Interval } from '../../math/interval.js';
import { withAccuracy } from '../../model/accuracy.js';
import { Log, type Note } from '../../model/diagnostics.js';
import type { Body, Edge, Face, Model } from '../../model/model.js';
import { mapBodies, mapEdges } from '../../model/rebuild.js';
import { edgesOf, facesOf, largestScales, splineIn } from '../../model/walk.js';
import { formatBound } from '../../model/words.js';
import { breakpoints, isClamped } from '../../nurbs/basis.js';
import {
  clampKnots,
  elevateDegree,
  rescaleKnots,
  trim,
  unclampSpline,
  withBezierKnots,
} from '../../nurbs/exact-edits.js';
import { type Bounded, basesOf, type Direction, directionsOf, isSurface, type Nurbs } from '../../nurbs/nurbs.js';
import { removeKnots } from '../../nurbs/reduce.js';
import { alongNurbs, basisAlong, pointSize, type Spline } from '../../nurbs/spline.js';
import { gapOf } from '../gap.js';
import { splitAtKinks } from '../restrict/kinks.js';
import { isOffset } from '../substitute.js';
import { withArcLength } from './arc-length.js';
import { mapBodySplines } from './map-splines.js';
import { matchesAtSeam, reduceDegreeWithin, withUniformKnots } from './refit.js';

/** The changes are made in the order in which they stand here. */
export interface NormalizeOptions {
  /** Makes the parameter of each edge and free curve the length along it. */
  readonly arcLength?: boolean;
  /** Raises or lowers every degree to this. */
  readonly degree?: number;
  /** Spaces knots evenly. */
  readonly uniform?: boolean;
  /** Gives each knot full multiplicity, so that each span is a Bézier. Faces and edges stay as they are. */
  readonly bezier?: boolean;
  /** Cuts faces, edges and free curves at their knots, so that each is one Bézier. */
  readonly split?: boolean;
  /** The range of every parameter. */
  readonly domain?: Interval;
  readonly clamp?: boolean;
  /** Carries the knots on past both ends, so that a smoothly closed spline is periodic. */
  readonly unclamp?: boolean;
  /** How far what has no exact form may move, in millimetres. By default, the model's accuracy. */
  readonly tolerance?: number;
  /** How far an edge may end from its faces, in millimetres, unless it was further before. By default 0.001. */
  readonly gap?: number;
}

const CHANGES = ['arcLength', 'degree', 'uniform', 'bezier', 'split', 'domain', 'clamp', 'unclamp'] as const;
/** OpenCascade takes no higher degree, and few other systems take as much. */
const HIGHEST_DEGREE = 25;

/** Throws unless the options ask for some change, and for one that can be made. */
export function checkForm(options: NormalizeOptions): void {
  const { degree, domain, clamp, unclamp, bezier, split, tolerance = 0 } = options;
  if (CHANGES.every((key) => options[key] === undefined || options[key] === false)) {
    throw badArgument(
      'no change was asked for',
      'Give --degree, --bezier, --split, --clamp, --unclamp, --domain, --uniform or --arc-length.',
    );
  }
  if (degree !== undefined && !(Number.isInteger(degree) && degree >= 1 && degree <= HIGHEST_DEGREE)) {
    throw badArgument(`the degree cannot be ${degree}`, `Give a whole number from 1 to ${HIGHEST_DEGREE}.`);
  }
  if (domain && !(domain[0] < domain[1] && Number.isFinite(domain[1] - domain[0]))) {
    throw badArgument(`the domain cannot run from ${domain[0]} to ${domain[1]}`, 'Give two rising numbers, as in 0,1.');
  }
  if (unclamp && (clamp || bezier || split))
    throw badArgument('Béziers and clamped splines cannot be unclamped too', 'Ask for one of them.');
  if (!(tolerance >= 0 && tolerance < Infinity))
    throw badArgument(`the tolerance is ${tolerance}`, 'Give a length from 0 up.');
}

/** An edge and its face move apart by the sum of what each moves, so each takes a little under half of the gap. */
const GAP_FRACTION = 0.45;
/** A free curve takes nearly all of the tolerance: a change of unit must not carry its bound past it. */
const FREE_FRACTION = 0.999;

/**
 * The model with each 3D spline in the form that the options ask for. `log` is told how far any moved. One that cannot
 * take that form within the tolerance stays as it is, and an error names it.
 *
 * ```ts
 * const cubic = normalizeModel(model, { degree: 3, domain: [0, 1], tolerance: 0.001 }, log);
 * ```
 */
export function normalizeModel(model: Model, options: NormalizeOptions, log: Log = new Log()): Model {
  checkForm(options);
  const { tolerance = model.accuracy * model.unit.millimetres } = options;
  const gap = gapOf({ ...options, tolerance });
  const scales = largestScales(model);
  let [bound, sampled, slack] = [0, false, 0];
  const normalized = mapBodies(model, (given) => {
    const scale = scales.get(given) as number;
    const aim = ('shells' in given ? GAP_FRACTION * Math.min(gap, tolerance) : FREE_FRACTION * tolerance) / scale;
    const copyOf = (spline: Nurbs, owner: Edge | Face): Nurbs => {
      const made = copy(spline, owner, options, aim);
      const unmet = objectionTo(made.bound * scale, owner, tolerance);
      if (unmet) {
        log.note({ level: 'error', code: 'form-unmet', entity: entityOf(owner), ...unmet });
        return spline;
      }
      [bound, sampled] = [Math.max(bound, made.bound * scale), sampled || made.sampled];
      if ('shells' in given) slack = Math.max(slack, 2 * made.bound);
      return made.result;
    };
    const used = options.arcLength || options.uniform ? withTrimmedEdges(given) : given;
    const copied = mapBodySplines(used, copyOf, gap / scale);
    const pieces = options.split ? inBeziers(copied, TINY / scale, log) : copied;
    return mapBodySplines(pieces, (spline) => edited(spline, options), gap / scale);
  });
  log.moved(bound, sampled ? 'sampled' : 'bound');
  return withAccuracy(normalized, slack, log);
}

/** Each edge on just its own part of its curve, whose ends any change of parameters keeps. */
const withTrimmedEdges = (body: Body): Body =>
  mapEdges(body, (edge) => {
    const curve = edge.curve.kind === 'nurbs' ? trim(edge.curve, edge.range) : edge.curve;
    return curve === edge.curve ? edge : { ...edge, curve };
  });

/** The changes that may move a spline. They share `tolerance`, and the result may miss it. */
function copy(
  spline: Nurbs,
  owner: Edge | Face,
  options: NormalizeOptions,
  tolerance: number,
): Bounded<Nurbs> & { readonly sampled: boolean } {
  const { degree = Infinity, uniform } = options;
  const measures = Boolean(options.arcLength) && 'curve' in owner;
  const lowers = basesOf(spline).some((basis) => basis.degree > degree) || (measures && degree < 3);
  const aim = tolerance / ([measures, lowers, uniform].filter(Boolean).length || 1);
  let [result, bound, sampled] = [spline, 0, false];
  const take = (step: Bounded<Nurbs>): void => {
    [result, bound] = [step.result, bound + step.bound];
  };
  if (measures && !isSurface(spline)) {
    const { result: measured, sampledError } = withArcLength(spline, aim);
    take({ result: measured, bound: sampledError });
    sampled = sampledError > 0;
  }
  if (options.degree) {
    take(reduceDegreeWithin(result, degree, aim));
    const low = directionsOf(result).filter((direction) => basisAlong(result, direction).degree < degree);
    result = low.reduce((raised, direction) => elevateDegree(raised, degree, direction), result);
  }
  if (uniform) take(withUniformKnots(result, aim));
  return { result, bound, sampled };
}

/** Why a copy that moves by `bound` cannot stand for its spline, if it cannot. Lengths are in millimetres. */
function objectionTo(
  bound: number,
  owner: Edge | Face,
  tolerance: number,
): Pick<Note, 'message' | 'remedy'> | undefined {
  if (bound > 0 && isOffset('curve' in owner ? owner.curve : owner.surface)) {
    return {
      message: 'the base of an offset was left as it was, since no bound on it holds for the offset',
      remedy: 'Add --nurbs.',
    };
  }
  if (bound <= tolerance) return undefined;
  return {
    message: 'a spline was left as it was, since its new form is not within the tolerance',
    remedy: bound < Infinity ? `Pass a --tol above ${formatBound(bound)}.` : undefined,
  };
}

/** The exact changes. */
function edited(spline: Nurbs, { bezier, split, domain, clamp, unclamp }: NormalizeOptions): Nurbs {
  let result = bezier || split ? withBezierKnots(spline) : clamp ? clampKnots(spline) : spline;
  if (domain) result = rescaleKnots(result, domain, 'both');
  const size = pointSize(result);
  return unclamp ? alongNurbs(result, 'both', (each) => (isClamped(each) ? unclamped(each, size) : each)) : result;
}

/** Readers take a closed, unclamped spline for periodic, so its seam keeps as many knots as make it so. */
function unclamped(spline: Spline, size: number): Spline {
  const matches = matchesAtSeam(spline, spline.degree);
  return unclampSpline(spline, size, matches === 0 ? 1 : spline.degree + 1 - matches);
}

const interiorKnots = (spline: Nurbs, direction: Direction): number[] =>
  breakpoints(basisAlong(spline, direction)).slice(1, -1);

/** The body cut at every knot, except where that would leave an edge shorter than `tiny`. */
function inBeziers(body: Body, tiny: number, log: Log): Body {
  const noteSplit = (what: string): void =>
    log.note({ level: 'info', code: 'split-at-knot', message: `${what}s were split at knots` });
  const cut = withTrimmedEdges(splitAtKinks(body, tiny, noteSplit, interiorKnots).result);
  // Where a face was cut just beside a knot of its edge, that knot bounds a span too short to matter.
  const pieces = mapBodySplines(cut, (spline) => removeKnots(spline).result, tiny);
  for (const owner of [...facesOf(pieces), ...edgesOf(pieces)]) {
    const spline = splineIn('curve' in owner ? owner.curve : owner.surface);
    if (!spline || directionsOf(spline).every((direction) => interiorKnots(spline, direction).length === 0)) continue;
    const message = 'a spline could not be cut at all of its knots, and is a chain of Béziers';
    log.note({ level: 'warning', code: 'knot-not-cut', message, entity: entityOf(owner) });
  }
  return pieces;
}

const entityOf = ({ entity }: Edge | Face): string | undefined =>
  entity === undefined ? undefined : `entity ${entity}`;
