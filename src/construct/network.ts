import { collocate } from '../fit/collocate.js';
import { subdivide } from '../math/interval.js';
import { findRoot } from '../math/roots.js';
import { distance, packPoints, type Vec3 } from '../math/vector.js';
import { breakpoints, clampedBasis } from '../nurbs/basis.js';
import { splineValue } from '../nurbs/change-basis.js';
import { nurbsCurvePoint, nurbsIsocurve } from '../nurbs/evaluate.js';
import type { Direction, NurbsCurve, NurbsSurface } from '../nurbs/nurbs.js';
import { across } from '../nurbs/nurbs.js';
import type { Spline } from '../nurbs/spline.js';
import { type Built, cannotBuild, DEFAULT_TOLERANCE, isClosed, isPointCurve, SAME_POINT } from './built.js';
import { curvesOfTracks, distinct, isPeriodic, mergeKnots } from './sections/compatible.js';
import { jumpsOf } from './sections/joints.js';
import { booleanSum, homogeneousCurves } from './skin.js';
import { type NetworkCurve, sortNetwork } from './sort-network.js';

export interface NetworkOptions {
  /** How far apart two curves may pass, and how far the surface may stray from them. */
  readonly tolerance?: number;
  /** What messages call the curves. */
  readonly names?: readonly string[];
}

export interface BuiltNetwork extends Built {
  /** How many curves ran on past the outermost crossing. The surface ends there. */
  readonly trimmed: number;
}

/**
 * Each family's fit gets this fraction of what the gaps leave: a rail errs by its own, and by both at each crossing.
 */
const FIT_FRACTION = 1 / 4;
/** And at least this fraction of the tolerance, however wide the gaps. */
const LEAST_FRACTION = 1 / 50;

/**
 * The Gordon surface through two families of curves that cross each other, given in any order and direction. A family
 * may be closed, or may meet in a point at either end. The NURBS Book, §10.5.
 */
export function networkSurface(
  curves: readonly NurbsCurve[],
  { tolerance = DEFAULT_TOLERANCE, names }: NetworkOptions = {},
): BuiltNetwork {
  const drawn = curves.filter((curve) => !isPointCurve(curve));
  if (drawn.length < 4) {
    const remedy = 'Give two families of at least two curves each.';
    throw cannotBuild('too-few-curves', `a network needs 4 curves or more, and has ${drawn.length}`, remedy);
  }
  const network = sortNetwork(
    drawn,
    tolerance,
    names?.filter((_, i) => !isPointCurve(curves[i])),
  );
  const allowed = Math.max(FIT_FRACTION * (tolerance - network.gap), LEAST_FRACTION * tolerance);
  const [sections, rails] = [network.sections, network.rails].map((strands) => synchronise(strands, allowed));
  const result = booleanSum(
    { curves: homogeneousCurves(sections.curves), sites: rails.sites, closed: rails.closed, degree: 3 },
    { curves: homogeneousCurves(rails.curves), sites: sections.sites, closed: sections.closed, degree: 3 },
  );
  const error = Math.max(
    deviationFrom(result, 'v', rails.sites, sections),
    deviationFrom(result, 'u', sections.sites, rails),
  );
  return { result, error, sampled: true, trimmed: network.trimmed };
}

interface Synchronised {
  /** On one knot vector, without weights. */
  readonly curves: readonly NurbsCurve[];
  /** The parameters at which all of them cross the other family. */
  readonly sites: readonly number[];
  readonly closed: boolean;
  /** The points of the curves given, by the new parameter. */
  readonly targets: readonly ((t: number) => Vec3)[];
}

/** A family, reparameterised so that all its curves cross each of the others at one parameter. */
function synchronise(strands: readonly NetworkCurve[], tolerance: number): Synchronised {
  const drawn = strands.filter(({ crossings }) => crossings.length > 0);
  const closed = isClosed(drawn[0].curve);
  const sites = drawn[0].crossings.map(
    (_, i) => drawn.reduce((sum, { crossings }) => sum + crossings[i], 0) / drawn.length,
  );
  const maps = strands.map(({ crossings }) => risingMap(sites, crossings.length > 0 ? crossings : sites, closed));
  const targets = strands.map(
    ({ curve }, i) =>
      (t: number): Vec3 =>
        nurbsCurvePoint(curve, maps[i](t)),
  );
  const agree = drawn.every(
    ({ curve, crossings }) => !curve.weights && crossings.every((t, i) => Math.abs(t - sites[i]) < SAME_POINT),
  );
  if (agree) return { curves: mergeKnots(strands.map(({ curve }) => curve)).curves, sites, closed, targets };
  const mappedBack = (places: (curve: NurbsCurve) => number[]): number[] =>
    distinct(
      strands.flatMap(({ curve }, i) =>
        places(curve).map((t) => (t === 0 || t === 1 ? t : findRoot((s) => maps[i](s) - t, [0, 1]))),
      ),
    );
  const tracks = {
    at: (t: number): Float64Array => packPoints(targets.map((target) => target(t))),
    kinks: mappedBack(jumpsOf),
    detail: mappedBack((curve) => breakpoints(curve)),
    periodic: drawn.every(({ curve }) => isPeriodic(curve)),
  };
  return { curves: curvesOfTracks(tracks, tolerance).curves, sites, closed, targets };
}

/** A smooth rising function on 0 to 1 that takes `from` to `to`: a cubic spline, unless that would turn back. */
function risingMap(from: readonly number[], to: readonly number[], closed: boolean): (t: number) => number {
  const lead = collocate(
    { sites: Float64Array.from(from), degree: 3, closed, knots: 'natural' },
    Float64Array.from(to, (t, i) => t - from[i]),
  );
  const [atStart] = splineValue(lead, 0);
  const rises = subdivide(breakpoints(lead), 2 * lead.degree).every(
    (t) => splineValue(lead, t, 1)[0] > LEAST_SLOPE - 1,
  );
  if (rises) return (t) => t + splineValue(lead, t)[0] - atStart;
  const monotone = closed ? monotoneCubic([...from, 1], [...to, 1]) : monotoneCubic(from, to);
  return (t) => splineValue(monotone, t)[0];
}

/** A map that is flatter than this all but stops its curve. */
const LEAST_SLOPE = 0.1;

/** Slopes that are harmonic means of the chords' keep a Hermite cubic monotone (Fritsch and Butland). */
function monotoneCubic(from: readonly number[], to: readonly number[]): Spline {
  const chords = from.slice(1).map((end, i) => (to[i + 1] - to[i]) / (end - from[i]));
  const slope = (i: number): number => 2 / (1 / (chords[i - 1] ?? chords[i]) + 1 / (chords[i] ?? chords[i - 1]));
  const values = chords.flatMap((_, i) => {
    const third = (from[i + 1] - from[i]) / 3;
    return [to[i] + third * slope(i), to[i + 1] - third * slope(i + 1), to[i + 1]];
  });
  return { ...clampedBasis(3, from, 3), stride: 1, coefficients: Float64Array.from([0, ...values]) };
}

/** The largest sampled distance from a family's curves to the surface's own at `sites`. */
function deviationFrom(
  surface: NurbsSurface,
  fixed: Direction,
  sites: readonly number[],
  { targets }: Synchronised,
): number {
  const basis = surface[across(fixed)];
  const samples = subdivide(breakpoints(basis), 2 * basis.degree);
  const deviations = targets.map((target, i) => {
    const held = nurbsIsocurve(surface, fixed, sites[i]);
    return samples.reduce((worst, t) => Math.max(worst, distance(nurbsCurvePoint(held, t), target(t))), 0);
  });
  return Math.max(...deviations);
}
