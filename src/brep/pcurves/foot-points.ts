import { along, clamp, type Interval, nearest } from '../../math/interval.js';
import { intervalOf } from '../../math/series.js';
import { distance, lerp, type Vec3 } from '../../math/vector.js';
import { across } from '../../nurbs/nurbs.js';
import { curvePoint, type Segment } from '../../shapes/curve.js';
import { descendSurface, type SurfaceFoot, searchRegion } from '../../shapes/descend-surface.js';
import { projectToSurface, surfaceFootWithin } from '../../shapes/project-surface.js';
import { AXIS, inDomain, type Pole, pointOn, type SurfaceTopology, uvOf } from './surface-topology.js';

// Projects an edge onto a surface. The foot of a point is the nearest point of the surface; each is found by Newton's
// method from a guess that its neighbours give.

/** The point of the surface that is nearest to a point of the edge. */
export interface Foot {
  /** In (u, v, 0). */
  readonly uv: Vec3;
  readonly point: Vec3;
  /** To the edge. */
  readonly gap: number;
}

/** A segment with its points at some ascending parameters, ends included. */
export interface Samples extends Segment {
  readonly parameters: readonly number[];
  readonly points: readonly Vec3[];
}

/** The poles, if any, at which a segment starts and ends. */
export type EndPoles = readonly [Pole | undefined, Pole | undefined];

/** The state of projecting one edge. */
export interface EdgeProjection {
  readonly samples: Samples;
  readonly topology: SurfaceTopology;
  readonly tolerance: number;
  /** How many more global searches of the surface are allowed. */
  searches: number;
}

/**
 * Newton's method stops after a step shorter than this many tolerances. It converges quadratically, and a tolerance is
 * at most 1e-5 of its edge, so the error left is far below one.
 */
export const LAST_STEP = 30;
/** Where an edge is off its surface, a p-curve more accurate than this fraction of the gap gains nothing. */
export const GAP_FRACTION: number = 1 / 4;

const footOf = ({ u, v, point, distance: gap }: SurfaceFoot): Foot => ({ uv: [u, v, 0], point, gap });

export const footAnywhere = (point: Vec3, { surface }: SurfaceTopology): Foot =>
  footOf(projectToSurface(surface, point));

/**
 * The foot that a local search from `seed` finds, in the seed's period. `gap` is how far the edge is known to be off.
 */
export function footNear(point: Vec3, seed: Vec3, { topology, tolerance }: EdgeProjection, gap = 0): Foot {
  const { surface } = topology;
  if ('frame' in surface) return inPeriodOf(seed, projectToSurface(surface, point), topology);
  const u = inDomain(topology, 'u', seed[0]);
  const v = inDomain(topology, 'v', seed[1]);
  const lastStep = Math.max(LAST_STEP * tolerance, GAP_FRACTION * gap);
  return inPeriodOf(seed, descendSurface(surface, point, u, v, searchRegion(surface), lastStep), topology);
}

function inPeriodOf(seed: Vec3, { u, v, point, distance: gap }: SurfaceFoot, { period }: SurfaceTopology): Foot {
  const moved: Vec3 = [period.u ? nearest(u, seed[0], period.u) : u, period.v ? nearest(v, seed[1], period.v) : v, 0];
  return { uv: moved, point, gap };
}

/** As `footNear`, but a foot beyond `reach` gives way to one that is clearly nearer: across a seam, or on another sheet. */
export function locate(point: Vec3, seed: Vec3, reach: number, projection: EdgeProjection, gap = 0): Foot {
  const { topology } = projection;
  const foot = footNear(point, seed, projection, gap);
  if (!(foot.gap > reach) || 'frame' in topology.surface || projection.searches-- <= 0) return foot;
  const nearer = surfaceFootWithin(topology.surface, point, foot.gap / 2);
  return nearer ? inPeriodOf(seed, nearer, topology) : foot;
}

/** A guess is extrapolated by at most this many times the last step, since the speed may jump at a knot. */
const LONGEST_LEAD = 2;

/** The feet of the samples, found outwards from that of the middle one, which is furthest from poles at the ends. */
export function march(middle: Foot, poles: EndPoles, projection: EdgeProjection): { feet: Foot[]; gap: number } {
  const { parameters, points } = projection.samples;
  const first = points.length >> 1;
  const feet = points.map(() => middle);
  // Near a pole the parameters change too quickly to be extrapolated.
  const leads = projection.topology.poles.length === 0 && !('frame' in projection.topology.surface);
  const seedFor = (i: number, step: number): Vec3 => {
    const last = feet[i - step].uv;
    if (!leads || i === first + step) return last;
    const lead = distance(points[i], points[i - step]) / distance(points[i - step], points[i - 2 * step]);
    return lead <= LONGEST_LEAD ? lerp(last, feet[i - 2 * step].uv, -lead) : last;
  };
  const walk = (step: number, end: number, pole: Pole | undefined): number => {
    let { gap } = middle;
    for (let i = first + step; i !== end + step; i += step) {
      if (i === end && pole) feet[i] = atPole(pole, [parameters[i], parameters[i - step]], feet[i - step], projection);
      else feet[i] = locate(points[i], seedFor(i, step), 2 * gap + projection.tolerance, projection, gap);
      gap = Math.max(gap, feet[i].gap);
    }
    return gap;
  };
  return { feet, gap: Math.max(walk(-1, 0, poles[0]), walk(1, points.length - 1, poles[1])) };
}

/** At a pole one parameter is free. It takes the value that the curve tends to, from two points on the way there. */
function atPole(pole: Pole, approach: Interval, previous: Foot, projection: EdgeProjection): Foot {
  const { topology, samples } = projection;
  const free = across(pole.fixed);
  const exactly = { ...projection, tolerance: 0 };
  const far = footNear(curvePoint(samples.curve, along(approach, 1 / 4)), previous.uv, exactly).uv;
  const near = footNear(curvePoint(samples.curve, along(approach, 1 / 8)), far, exactly).uv;
  const limit = 2 * near[AXIS[free]] - far[AXIS[free]];
  const period = topology.period[pole.fixed];
  const height = period ? nearest(pole.value, near[AXIS[pole.fixed]], period) : pole.value;
  const at = uvOf(pole.fixed, height, topology.period[free] ? limit : clamp(limit, topology.domain[free]));
  return { uv: at, point: pointOn(topology, at), gap: 0 };
}

/** An edge's gap varies along it. A foot this many times further off than the samples' may be on the wrong sheet. */
const WRONG_SHEET = 20;

/** The foot at any parameter, from those of the samples and the widest of their gaps. */
export function footBetween(t: number, feet: readonly Foot[], gap: number, projection: EdgeProjection): Foot {
  const { curve, parameters } = projection.samples;
  const i = intervalOf(parameters, t);
  if (t === parameters[i] || t === parameters[i + 1]) return feet[t === parameters[i] ? i : i + 1];
  const [from, to] = [feet[i].uv, feet[i + 1].uv];
  const straight = lerp(from, to, (t - parameters[i]) / (parameters[i + 1] - parameters[i]));
  // From a cubic's guess one Newton step is mostly enough. Beside a pole or a jump in speed, it may swing wide.
  const curved = cubicThrough(parameters, feet, clamp(i - 1, [0, feet.length - 4]), t);
  const seed = distance(curved, straight) <= distance(from, to) / 4 ? curved : straight;
  return locate(curvePoint(curve, t), seed, WRONG_SHEET * (gap + projection.tolerance), projection, gap);
}

/** The value at `t` of the cubic through the (u, v) of four feet from number `first` on, in Lagrange's form. */
function cubicThrough(parameters: readonly number[], feet: readonly Foot[], first: number, t: number): Vec3 {
  let u = 0;
  let v = 0;
  for (let i = first; i < first + 4; i++) {
    let fraction = 1;
    for (let k = first; k < first + 4; k++)
      if (k !== i) fraction *= (t - parameters[k]) / (parameters[i] - parameters[k]);
    u += fraction * feet[i].uv[0];
    v += fraction * feet[i].uv[1];
  }
  return [u, v, 0];
}
