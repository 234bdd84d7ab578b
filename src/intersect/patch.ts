import { badArgument } from '../error.js';
import { type Box, boxOf, centreOf, diagonal } from '../math/box.js';
import { along, clamp, type Interval, nearest, subdivide, TURN, width } from '../math/interval.js';
import { norm, packPoints, type Vec3 } from '../math/vector.js';
import { approximateFunction } from '../nurbs/approximate-function.js';
import { clampedBasis } from '../nurbs/basis.js';
import { across, type Direction } from '../nurbs/nurbs.js';
import { type Segment, wholeCurve } from '../shapes/curve.js';
import { descendSurface, type SurfaceFoot } from '../shapes/descend-surface.js';
import { surfaceDerivatives, surfacePoint } from '../shapes/evaluate-surface.js';
import { isocurve } from '../shapes/isocurve.js';
import { findKinks } from '../shapes/kinks.js';
import { projectToSurface } from '../shapes/project-surface.js';
import {
  isAngularAlong,
  isBounded,
  profileAlong,
  type Region,
  type Surface,
  samplesAlong,
  surfaceBreaks,
  surfaceDomain,
} from '../shapes/surface.js';
import { exactSurface } from '../shapes/to-nurbs.js';

/** A surface, or a rectangle of its parameters. */
export interface SurfacePatch {
  readonly surface: Surface;
  /** By default, all of the surface. */
  readonly region?: Region;
}

export type Patch = Required<SurfacePatch>;

/** With its region, and a spline cut down to that, so that a search of the surface stays inside. */
export function patchOf({ surface, region }: SurfacePatch): Patch {
  if (!region) return { surface, region: surfaceDomain(surface) };
  if (!(width(region.u) > 0 && width(region.v) > 0)) throw badArgument('a region has no area', 'Give rising ranges.');
  return { surface: (surface.kind === 'nurbs' && exactSurface(surface, region)) || surface, region };
}

/** Parameters, ends included, that see every bend of the patch along `direction`. */
export const gridLines = ({ surface, region }: Patch, direction: Direction): number[] =>
  subdivide(surfaceBreaks(surface, direction, region[direction]), samplesAlong(surface, direction));

/** The box of a bounded patch's grid. The patch may bulge a little beyond it. */
export function roughBox(patch: Patch): Box {
  const [us, vs] = [gridLines(patch, 'u'), gridLines(patch, 'v')];
  return boxOf(packPoints(us.flatMap((u) => vs.map((v) => surfacePoint(patch.surface, u, v)))));
}

/** The patch with any endless direction cut off well outside `box`. */
export function boundedNear(patch: Patch, box: Box): Patch {
  if (isBounded(patch.region)) return patch;
  const { surface, region } = patch;
  const { u, v } = projectToSurface(surface, centreOf(box));
  const [[, alongV], [alongU]] = surfaceDerivatives(surface, u, v, 1);
  const around = (t: number, speed: Vec3, range: Interval): Interval => {
    const reach = diagonal(box) / norm(speed);
    return Number.isFinite(width(range)) ? range : [clamp(t - reach, range), clamp(t + reach, range)];
  };
  return { surface, region: { u: around(u, alongU, region.u), v: around(v, alongV, region.v) } };
}

/** The point of the patch that is nearest to `point`. */
export function footOnPatch({ surface, region }: Patch, point: Vec3): SurfaceFoot {
  const foot = projectToSurface(surface, point);
  const [u, v] = (['u', 'v'] as const).map((direction) =>
    isAngularAlong(surface, direction)
      ? nearest(foot[direction], along(region[direction], 1 / 2), TURN)
      : foot[direction],
  );
  const isInside = u === clamp(u, region.u) && v === clamp(v, region.v);
  return isInside ? { ...foot, u, v } : descendSurface(surface, point, u, v, region);
}

/** The sides of a bounded patch, but for those where it has gone once round. Those of an offset are within `tolerance`. */
export function bordersOf({ surface, region }: Patch, tolerance: number): Segment[] {
  return (['u', 'v'] as const).flatMap((fixed) => {
    if (isAngularAlong(surface, fixed) && width(region[fixed]) >= TURN) return [];
    const range = region[across(fixed)];
    return region[fixed].map((value): Segment => {
      const curve = isocurve(surface, fixed, value);
      if (curve) return { curve, range };
      const pointAt = (t: number): Vec3 =>
        fixed === 'u' ? surfacePoint(surface, value, t) : surfacePoint(surface, t, value);
      const start = clampedBasis(3, surfaceBreaks(surface, across(fixed), range));
      return wholeCurve(approximateFunction(pointAt, start, tolerance).result);
    });
  });
}

/** A spline that turns by less than this many radians at a knot is smooth enough for one fitted curve to cross it. */
const LEAST_KINK = 1e-3;

/** The patch in pieces that have no kink inside. */
export function smoothPatches({ surface, region }: Patch): Patch[] {
  const [us, vs] = (['u', 'v'] as const).map((direction): Interval[] => {
    const spline = surface.kind === 'nurbs' ? surface : profileAlong(surface, direction);
    const [low, high] = region[direction];
    const kinks = spline?.kind === 'nurbs' ? findKinks(spline, spline === surface ? direction : 'u', LEAST_KINK) : [];
    const ends = [low, ...kinks.map(({ value }) => value).filter((value) => low < value && value < high), high];
    return ends.slice(1).map((end, i) => [ends[i], end]);
  });
  return us.flatMap((u) => vs.map((v) => ({ surface, region: { u, v } })));
}
