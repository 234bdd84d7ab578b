import { along, type Interval, width } from '../../math/interval.js';
import { distance, lerp, type Vec3 } from '../../math/vector.js';
import { approximateFunction } from '../../nurbs/approximate-function.js';
import { clampedBasis } from '../../nurbs/basis.js';
import { rescaleKnots, trim } from '../../nurbs/exact-edits.js';
import { nurbsCurve } from '../../nurbs/nurbs.js';
import {
  type Curve,
  curvePoint,
  lineThrough,
  pointAlong,
  roughLength,
  type Segment,
  sampleParameters,
} from '../../shapes/curve.js';
import { curveStart } from '../../shapes/to-nurbs.js';
import { bordersBetween, gapToBorder } from './border-line.js';
import { followingTolerance } from './curve-on-surface.js';
import { onFlatSpline, onPlane } from './flat-pcurve.js';
import {
  type EdgeProjection,
  type EndPoles,
  type Foot,
  footAnywhere,
  footBetween,
  footNear,
  GAP_SHARE,
  LAST_STEP,
  locate,
  march,
  type Samples,
} from './foot-points.js';
import { pointOn, type SurfaceTopology } from './surface-topology.js';

/** A segment as it lies on a surface. */
export interface ComputedPcurve {
  /** In (u, v, 0), with the segment's own parameters. It runs on across seams without a jump. */
  readonly pcurve: Curve;
  /** How far the segment strays from the surface, at samples. */
  readonly gap: number;
}

export interface PcurveOptions {
  readonly tolerance: number;
  readonly poles: EndPoles;
  /** A polygon will do, to see which way a loop runs. */
  readonly rough?: boolean;
  /** A file's own pcurve. It is kept if it is good, and else only says which sheet of the surface is meant. */
  readonly guide?: Segment;
  /** The (u, v, 0) of one of the segment's ends, where known: a place to start looking. */
  readonly near?: Vec3;
}

/** Even a straight edge may bend in a spline's parameters. */
const LEAST_STEPS = 6;
/**
 * All of a surface is searched where an edge crosses a seam, or its gap doubles. Only on a surface that crosses itself
 * does that happen more often than this, and once for each sample.
 */
const SPARE_SEARCHES = 32;

/** The segment's pcurve: the first that is true of an exact one, the file's, a border, a line and a fitted cubic. */
export function computePcurve(segment: Segment, layout: SurfaceTopology, options: PcurveOptions): ComputedPcurve {
  const { surface } = layout;
  const { range } = segment;
  const exact = surface.kind === 'plane' && onPlane(samplesOf(segment, 1), surface);
  if (exact) return exact;

  const tolerance = followingTolerance(options.tolerance, roughLength(segment));
  // A gap that is only an upper bound must not make an edge seem further off than the caller allows.
  const strict = Math.min(tolerance, options.tolerance);
  const given = options.guide && withRange(options.guide, range);
  let known: Samples | undefined;
  const samples = (): Samples => (known ??= samplesOf(segment, LEAST_STEPS));
  const tried = (pcurve: Curve, limit: number): ComputedPcurve | undefined => {
    const bound = gapToBorder(segment, { curve: pcurve, range }, surface);
    const gap = bound <= Math.min(strict, limit) ? bound : strays(pcurve, samples(), layout, limit);
    return gap <= limit ? { pcurve, gap } : undefined;
  };
  const kept = given && tried(given, tolerance);
  if (kept) return kept;
  for (const border of bordersBetween(segment, layout, tolerance)) {
    const found = tried(border, tolerance);
    if (found) return found;
  }

  const casting = { samples: samples(), layout, tolerance, searches: SPARE_SEARCHES + samples().points.length };
  const middle = middleFoot(casting, options);
  const line = middle.gap <= strict && !options.poles.some(Boolean) && likelyLine(middle, casting);
  const plain = (line && tried(line, strict)) || onFlatSpline(samples(), surface, strict);
  return plain || alongShadow(middle, given, casting, options);
}

function samplesOf(segment: Segment, leastSteps: number): Samples {
  const { curve, range } = segment;
  const parameters = sampleParameters(segment, 1, leastSteps);
  return { curve, range, parameters, points: parameters.map((t) => curvePoint(curve, t)) };
}

/** How far the surface along the pcurve is from the samples' points. The search ends at the first gap above `limit`. */
function strays(pcurve: Curve, { parameters, points }: Samples, layout: SurfaceTopology, limit: number): number {
  let worst = 0;
  for (let i = 0; i < parameters.length && worst <= limit; i++) {
    worst = Math.max(worst, distance(pointOn(layout, curvePoint(pcurve, parameters[i])), points[i]));
  }
  return worst;
}

/** The guide with its parameters stretched to `range`, if its kind allows that. */
function withRange(guide: Segment, range: Interval): Curve | undefined {
  if (guide.range[0] === range[0] && guide.range[1] === range[1]) return guide.curve;
  if (guide.curve.kind === 'line') return lineThrough(pointAlong(guide, 0), pointAlong(guide, 1), range);
  return guide.curve.kind === 'nurbs' ? rescaleKnots(trim(guide.curve, guide.range), range) : undefined;
}

function middleFoot(casting: EdgeProjection, { guide, near }: PcurveOptions): Foot {
  const { samples, layout, tolerance } = casting;
  const middle = samples.points.length >> 1;
  const point = samples.points[middle];
  const share = (samples.parameters[middle] - samples.range[0]) / width(samples.range);
  if (guide) return locate(point, pointAlong(guide, share), tolerance, casting);
  // Any foot within the tolerance will do, and on most splines one lies downhill from anywhere.
  const centre: Vec3 = [along(layout.domain.u, 1 / 2), along(layout.domain.v, 1 / 2), 0];
  const seed = near ?? (layout.surface.kind === 'nurbs' ? centre : undefined);
  const downhill = seed && !('frame' in layout.surface) && footNear(point, seed, casting);
  return downhill && downhill.gap <= tolerance ? downhill : footAnywhere(point, layout);
}

/** The line between the feet of the ends, if the shadow heads straight for them from its middle. That spares the march. */
function likelyLine(middle: Foot, casting: EdgeProjection): Curve | undefined {
  const { samples, layout, tolerance } = casting;
  if ('frame' in layout.surface) return undefined;
  const { parameters, points, range } = samples;
  const at = points.length >> 1;
  const next = footNear(points[at + 1], middle.place, casting);
  const endPlace = (i: number): Vec3 | undefined => {
    const seed = lerp(
      middle.place,
      next.place,
      (parameters[i] - parameters[at]) / (parameters[at + 1] - parameters[at]),
    );
    const isNear = distance(pointOn(layout, seed), points[i]) <= LAST_STEP * tolerance;
    return isNear ? footNear(points[i], seed, casting).place : undefined;
  };
  const from = endPlace(0);
  const to = from && endPlace(points.length - 1);
  return from && to && lineThrough(from, to, range);
}

/** An edge that misses its surface by this share of its length is not on it, and its shadow is not worth following. */
const ASTRAY = 0.05;

/** The file's pcurve, a line or a cubic: the first that is as near to the shadow as the tolerance and the gap ask. */
function alongShadow(
  middle: Foot,
  given: Curve | undefined,
  casting: EdgeProjection,
  options: PcurveOptions,
): ComputedPcurve {
  const { samples, layout, tolerance } = casting;
  const { feet, gap } = march(middle, options.poles, casting);
  const polygon = (): Curve =>
    nurbsCurve({ ...clampedBasis(1, samples.parameters), controlPoints: feet.map(({ place }) => place) });
  if (options.rough) return { pcurve: polygon(), gap };
  const allowed = Math.max(tolerance, GAP_SHARE * gap);
  if (given && strays(given, samples, layout, gap + allowed) <= gap + allowed) return { pcurve: given, gap };
  const straight = lineThrough(feet[0].place, feet[feet.length - 1].place, samples.range);
  const shadow = { ...samples, points: feet.map(({ point }) => point) };
  if (strays(straight, shadow, layout, allowed) <= allowed) return { pcurve: straight, gap };
  if (gap > ASTRAY * roughLength(samples)) return { pcurve: polygon(), gap };

  // Each foot comes with its point in space, which need not be evaluated again.
  const pointsOf = new Map<Vec3, Vec3>();
  const placeAt = (t: number): Vec3 => {
    const { place, point } = footBetween(t, feet, gap, casting);
    pointsOf.set(place, point);
    return place;
  };
  const inSpace = (found: Vec3, wanted: Vec3): number =>
    distance(pointOn(layout, found), pointsOf.get(wanted) ?? pointOn(layout, wanted));
  return { pcurve: approximateFunction(placeAt, curveStart(samples), allowed, inSpace).result, gap };
}
