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
  GAP_FRACTION,
  LAST_STEP,
  locate,
  march,
  type Samples,
} from './foot-points.js';
import { pointOn, type SurfaceTopology } from './surface-topology.js';

// A p-curve is an edge in a surface's (u, v) plane. The cheapest one that is accurate enough is taken:
// 1. on a plane, the edge's exact image (flat-pcurve.ts);
// 2. the file's own;
// 3. a side of a spline's domain (border-line.ts);
// 4. a straight line, or the exact image on a spline that is a plane;
// 5. a cubic through the feet of the edge's points (foot-points.ts).
// curve-on-surface.ts goes the other way, from a p-curve to a 3D curve.

/** A segment's p-curve on one surface. */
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
  /** A file's own p-curve. It is kept if it is good, and else only says which sheet of the surface is meant. */
  readonly guide?: Segment;
  /** The (u, v, 0) of one of the segment's ends, where known: a place to start looking. */
  readonly near?: Vec3;
}

/** Even a straight edge may bend in a spline's parameters. */
const LEAST_STEPS = 6;
/**
 * A global search is needed where an edge crosses a seam, or its gap doubles. Only a surface that crosses itself needs
 * more than one for each sample and this many besides.
 */
const SPARE_SEARCHES = 32;

/** The segment's p-curve, with the segment's own parameters. */
export function computePcurve(segment: Segment, topology: SurfaceTopology, options: PcurveOptions): ComputedPcurve {
  const { surface } = topology;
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
    const gap = bound <= Math.min(strict, limit) ? bound : deviation(pcurve, samples(), topology, limit);
    return gap <= limit ? { pcurve, gap } : undefined;
  };
  const kept = given && tried(given, tolerance);
  if (kept) return kept;
  for (const border of bordersBetween(segment, topology, tolerance)) {
    const found = tried(border, tolerance);
    if (found) return found;
  }

  const projection = { samples: samples(), topology, tolerance, searches: SPARE_SEARCHES + samples().points.length };
  const middle = middleFoot(projection, options);
  const line = middle.gap <= strict && !options.poles.some(Boolean) && likelyLine(middle, projection);
  const plain = (line && tried(line, strict)) || onFlatSpline(samples(), surface, strict);
  return plain || throughFeet(middle, given, projection, options);
}

function samplesOf(segment: Segment, leastSteps: number): Samples {
  const { curve, range } = segment;
  const parameters = sampleParameters(segment, 1, leastSteps);
  return { curve, range, parameters, points: parameters.map((t) => curvePoint(curve, t)) };
}

/** How far the surface along the p-curve is from the samples' points. The search ends at the first gap above `limit`. */
function deviation(pcurve: Curve, { parameters, points }: Samples, topology: SurfaceTopology, limit: number): number {
  let worst = 0;
  for (let i = 0; i < parameters.length && worst <= limit; i++) {
    worst = Math.max(worst, distance(pointOn(topology, curvePoint(pcurve, parameters[i])), points[i]));
  }
  return worst;
}

/** The guide with its parameters stretched to `range`, if its kind allows that. */
function withRange(guide: Segment, range: Interval): Curve | undefined {
  if (guide.range[0] === range[0] && guide.range[1] === range[1]) return guide.curve;
  if (guide.curve.kind === 'line') return lineThrough(pointAlong(guide, 0), pointAlong(guide, 1), range);
  return guide.curve.kind === 'nurbs' ? rescaleKnots(trim(guide.curve, guide.range), range) : undefined;
}

function middleFoot(projection: EdgeProjection, { guide, near }: PcurveOptions): Foot {
  const { samples, topology, tolerance } = projection;
  const middle = samples.points.length >> 1;
  const point = samples.points[middle];
  const fraction = (samples.parameters[middle] - samples.range[0]) / width(samples.range);
  if (guide) return locate(point, pointAlong(guide, fraction), tolerance, projection);
  // Any foot within the tolerance will do, and on most splines one lies downhill from anywhere.
  const centre: Vec3 = [along(topology.domain.u, 1 / 2), along(topology.domain.v, 1 / 2), 0];
  const seed = near ?? (topology.surface.kind === 'nurbs' ? centre : undefined);
  const downhill = seed && !('frame' in topology.surface) && footNear(point, seed, projection);
  return downhill && downhill.gap <= tolerance ? downhill : footAnywhere(point, topology);
}

/**
 * The straight p-curve between the feet of the ends, if the projection's tangent at the middle points at both. It saves
 * projecting every sample.
 */
function likelyLine(middle: Foot, projection: EdgeProjection): Curve | undefined {
  const { samples, topology, tolerance } = projection;
  if ('frame' in topology.surface) return undefined;
  const { parameters, points, range } = samples;
  const at = points.length >> 1;
  const next = footNear(points[at + 1], middle.uv, projection);
  const endUv = (i: number): Vec3 | undefined => {
    const seed = lerp(middle.uv, next.uv, (parameters[i] - parameters[at]) / (parameters[at + 1] - parameters[at]));
    const isNear = distance(pointOn(topology, seed), points[i]) <= LAST_STEP * tolerance;
    return isNear ? footNear(points[i], seed, projection).uv : undefined;
  };
  const from = endUv(0);
  const to = from && endUv(points.length - 1);
  return from && to && lineThrough(from, to, range);
}

/** An edge this fraction of its length off its surface does not lie on it, and gets only a polygon for a p-curve. */
const OFF_SURFACE = 0.05;

/** Projects all samples. Gives the file's p-curve, a line or a cubic: the first that is near enough to their feet. */
function throughFeet(
  middle: Foot,
  given: Curve | undefined,
  projection: EdgeProjection,
  options: PcurveOptions,
): ComputedPcurve {
  const { samples, topology, tolerance } = projection;
  const { feet, gap } = march(middle, options.poles, projection);
  const polygon = (): Curve =>
    nurbsCurve({ ...clampedBasis(1, samples.parameters), controlPoints: feet.map(({ uv }) => uv) });
  if (options.rough) return { pcurve: polygon(), gap };
  const allowed = Math.max(tolerance, GAP_FRACTION * gap);
  if (given && deviation(given, samples, topology, gap + allowed) <= gap + allowed) return { pcurve: given, gap };
  const straight = lineThrough(feet[0].uv, feet[feet.length - 1].uv, samples.range);
  const projected = { ...samples, points: feet.map(({ point }) => point) };
  if (deviation(straight, projected, topology, allowed) <= allowed) return { pcurve: straight, gap };
  if (gap > OFF_SURFACE * roughLength(samples)) return { pcurve: polygon(), gap };

  // Each foot comes with its point in space, which need not be evaluated again.
  const pointsOf = new Map<Vec3, Vec3>();
  const uvAt = (t: number): Vec3 => {
    const { uv, point } = footBetween(t, feet, gap, projection);
    pointsOf.set(uv, point);
    return uv;
  };
  const inSpace = (found: Vec3, wanted: Vec3): number =>
    distance(pointOn(topology, found), pointsOf.get(wanted) ?? pointOn(topology, wanted));
  return { pcurve: approximateFunction(uvAt, curveStart(samples), allowed, inSpace).result, gap };
}
