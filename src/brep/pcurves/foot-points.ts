import { along, clamp, type Interval, nearest } from '../../math/interval.js';
import { intervalOf } from '../../math/series.js';
import { distance, lerp, type Vec3 } from '../../math/vector.js';
import { across } from '../../nurbs/nurbs.js';
import { curvePoint, type Segment } from '../../shapes/curve.js';
import { descendSurface, type SurfaceFoot, searchRegion } from '../../shapes/descend-surface.js';
import { projectToSurface, surfaceFootWithin } from '../../shapes/project-surface.js';
import { AXIS, inDomain, type Pole, place, pointOn, type SurfaceTopology } from './surface-topology.js';

// An edge's shadow is the point of the surface that is nearest to each point of the edge.

/** A point of a shadow. */
export interface Foot {
  /** In (u, v, 0). */
  readonly place: Vec3;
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

/** What the search for one edge's feet works with. */
export interface EdgeProjection {
  readonly samples: Samples;
  readonly layout: SurfaceTopology;
  readonly tolerance: number;
  /** How many more times all of the surface may be searched. */
  searches: number;
}

/** A tolerance is at most 1e-5 of its edge, so the square of a step of this many is still far below it. */
export const LAST_STEP = 30;
/** Where an edge misses its surface, following its shadow to a finer share of that gap gains nothing. */
export const GAP_SHARE: number = 1 / 4;

const footOf = ({ u, v, point, distance: gap }: SurfaceFoot): Foot => ({ place: [u, v, 0], point, gap });

export const footAnywhere = (point: Vec3, { surface }: SurfaceTopology): Foot =>
  footOf(projectToSurface(surface, point));

/** The foot downhill from `seed`, in its period. `gap` is what the edge is known to miss the surface by. */
export function footNear(point: Vec3, seed: Vec3, { layout, tolerance }: EdgeProjection, gap = 0): Foot {
  const { surface } = layout;
  if ('frame' in surface) return inPeriodOf(seed, projectToSurface(surface, point), layout);
  const u = inDomain(layout, 'u', seed[0]);
  const v = inDomain(layout, 'v', seed[1]);
  const lastStep = Math.max(LAST_STEP * tolerance, GAP_SHARE * gap);
  return inPeriodOf(seed, descendSurface(surface, point, u, v, searchRegion(surface), lastStep), layout);
}

function inPeriodOf(seed: Vec3, { u, v, point, distance: gap }: SurfaceFoot, { period }: SurfaceTopology): Foot {
  const moved: Vec3 = [period.u ? nearest(u, seed[0], period.u) : u, period.v ? nearest(v, seed[1], period.v) : v, 0];
  return { place: moved, point, gap };
}

/** As `footNear`, but a foot beyond `reach` gives way to one that is clearly nearer: across a seam, or on another sheet. */
export function locate(point: Vec3, seed: Vec3, reach: number, casting: EdgeProjection, gap = 0): Foot {
  const { layout } = casting;
  const foot = footNear(point, seed, casting, gap);
  if (!(foot.gap > reach) || 'frame' in layout.surface || casting.searches-- <= 0) return foot;
  const nearer = surfaceFootWithin(layout.surface, point, foot.gap / 2);
  return nearer ? inPeriodOf(seed, nearer, layout) : foot;
}

/** A seed is carried on by at most this many times the last step, since the speed may jump at a knot. */
const LONGEST_LEAD = 2;

/** The feet of the samples, found outwards from that of the middle one, which is furthest from poles at the ends. */
export function march(middle: Foot, poles: EndPoles, casting: EdgeProjection): { feet: Foot[]; gap: number } {
  const { parameters, points } = casting.samples;
  const first = points.length >> 1;
  const feet = points.map(() => middle);
  // Round a pole the parameters swing too quickly to be carried on.
  const leads = casting.layout.poles.length === 0 && !('frame' in casting.layout.surface);
  const seedFor = (i: number, step: number): Vec3 => {
    const last = feet[i - step].place;
    if (!leads || i === first + step) return last;
    const lead = distance(points[i], points[i - step]) / distance(points[i - step], points[i - 2 * step]);
    return lead <= LONGEST_LEAD ? lerp(last, feet[i - 2 * step].place, -lead) : last;
  };
  const walk = (step: number, end: number, pole: Pole | undefined): number => {
    let { gap } = middle;
    for (let i = first + step; i !== end + step; i += step) {
      if (i === end && pole) feet[i] = atPole(pole, [parameters[i], parameters[i - step]], feet[i - step], casting);
      else feet[i] = locate(points[i], seedFor(i, step), 2 * gap + casting.tolerance, casting, gap);
      gap = Math.max(gap, feet[i].gap);
    }
    return gap;
  };
  return { feet, gap: Math.max(walk(-1, 0, poles[0]), walk(1, points.length - 1, poles[1])) };
}

/** At a pole one parameter is free. It takes the value that the curve tends to, from two points on the way there. */
function atPole(pole: Pole, approach: Interval, previous: Foot, casting: EdgeProjection): Foot {
  const { layout, samples } = casting;
  const free = across(pole.fixed);
  const exactly = { ...casting, tolerance: 0 };
  const far = footNear(curvePoint(samples.curve, along(approach, 1 / 4)), previous.place, exactly).place;
  const near = footNear(curvePoint(samples.curve, along(approach, 1 / 8)), far, exactly).place;
  const limit = 2 * near[AXIS[free]] - far[AXIS[free]];
  const period = layout.period[pole.fixed];
  const height = period ? nearest(pole.value, near[AXIS[pole.fixed]], period) : pole.value;
  const at = place(pole.fixed, height, layout.period[free] ? limit : clamp(limit, layout.domain[free]));
  return { place: at, point: pointOn(layout, at), gap: 0 };
}

/** An edge's gap varies along it. A foot this many times further off than the samples' may be on the wrong sheet. */
const LOST = 20;

/** The foot at any parameter, from those of the samples and the widest of their gaps. */
export function footBetween(t: number, feet: readonly Foot[], gap: number, casting: EdgeProjection): Foot {
  const { curve, parameters } = casting.samples;
  const i = intervalOf(parameters, t);
  if (t === parameters[i] || t === parameters[i + 1]) return feet[t === parameters[i] ? i : i + 1];
  const [from, to] = [feet[i].place, feet[i + 1].place];
  const straight = lerp(from, to, (t - parameters[i]) / (parameters[i + 1] - parameters[i]));
  // From a cubic's guess one Newton step is mostly enough. Beside a pole or a jump in speed, it may swing wide.
  const curved = cubicThrough(parameters, feet, clamp(i - 1, [0, feet.length - 4]), t);
  const seed = distance(curved, straight) <= distance(from, to) / 4 ? curved : straight;
  return locate(curvePoint(curve, t), seed, LOST * (gap + casting.tolerance), casting, gap);
}

/** The value at `t` of the cubic through the places of four feet from number `first` on, in Lagrange's form. */
function cubicThrough(parameters: readonly number[], feet: readonly Foot[], first: number, t: number): Vec3 {
  let u = 0;
  let v = 0;
  for (let i = first; i < first + 4; i++) {
    let share = 1;
    for (let k = first; k < first + 4; k++) if (k !== i) share *= (t - parameters[k]) / (parameters[i] - parameters[k]);
    u += share * feet[i].place[0];
    v += share * feet[i].place[1];
  }
  return [u, v, 0];
}
