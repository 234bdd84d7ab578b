import { areaOf } from '../construct/sections/sample-section.js';
import { shifted } from '../fit/points.js';
import { squaredUp } from '../fit/scatter/project-scatter.js';
import { thinPlate } from '../fit/scatter/thin-plate.js';
import { evenSpace } from '../fit/space.js';
import { both } from '../fit/surface/grid.js';
import { boxOf } from '../math/box.js';
import { type Frame, frame, toLocal } from '../math/frame.js';
import { DEGREE, subdivide } from '../math/interval.js';
import { centroid } from '../math/principal-axes.js';
import { best, largest, sum } from '../math/series.js';
import {
  addScaled,
  angleBetween,
  cross,
  dot,
  lerp,
  norm,
  normalize,
  ORIGIN,
  packPoints,
  scale,
  subtract,
  type Vec3,
} from '../math/vector.js';
import { nurbsSurfaceDerivatives } from '../nurbs/evaluate.js';
import type { NurbsSurface } from '../nurbs/nurbs.js';
import { curveBreaks, curveDerivatives, roughLength, type Segment } from '../shapes/curve.js';
import { projectToSurface } from '../shapes/project-surface.js';
import type { Surface } from '../shapes/surface.js';

// A hole is spanned by one thin plate, as a height over the plane from which it looks largest. The plate is pulled to
// the border, and to the slopes of the faces that run smoothly into the hole. Its knots are doubled until it is near both.

/** One side of a hole. A loop of them runs anticlockwise round the patch, as seen from outside. */
export interface HoleSide {
  readonly segment: Segment;
  /** Whether the loop runs the way that the segment does. */
  readonly forward: boolean;
  /** The outward normal of the face beside the hole, at a parameter of the segment. */
  readonly normalAt?: (t: number) => Vec3;
}

export interface TangentFillOptions {
  /** How near the patch should come to the border. */
  readonly tolerance: number;
  /** In radians, how near to the faces' tangent planes. A tenth of a degree by default. */
  readonly angle?: number;
  /** A surface that the border all but lies on, for the patch to follow within the hole. */
  readonly guide?: Surface;
}

/** The figures are sampled. They exceed what was asked for where the finest patch could do no better. */
export interface TangentFill {
  /** It reaches beyond the hole, to be trimmed by its border, and faces outside. */
  readonly surface: NurbsSurface;
  /** The furthest that the border is from it. */
  readonly gap: number;
  /** The largest angle to a face that it is tangent to, in radians. */
  readonly angle: number;
  /** The sides along which it is tangent. */
  readonly tangent: readonly HoleSide[];
}

const PATCH_DEGREE = 5;
/** The numbers of spans that are tried along the longer direction. */
const SPANS = [1, 2, 4, 8, 16, 32];
/** The border gets this many samples, which is several for each of the finest cells, and each of its spans so many. */
const SAMPLES = { all: 640, span: 4 };
/**
 * What a change of curvature within a cell costs against missing a sample: enough to hold the plate steady, too little
 * to keep it off. Curvature itself counts only over the whole hole.
 */
const STIFFNESS = 1e-5;
/** The patch reaches beyond the hole by this fraction of its size. */
const MARGIN = 0.02;
/** A face that leans further from the hole's plane is a wall, and does not run into it. */
const STEEPEST = 70 * DEGREE;
/** At a corner, the next side may leave a face's tangent plane by this much, and a patch still be tangent to the face. */
const KINK = 2 * DEGREE;

interface Sample {
  readonly point: Vec3;
  readonly heading: Vec3;
  readonly normal?: Vec3;
}

/**
 * One surface through the loops of a hole, tangent to the faces that run smoothly into it. Undefined if the hole has no
 * area. A border that overlaps itself as seen along its mean normal leaves a wide `gap`.
 */
export function tangentFill(
  loops: readonly (readonly HoleSide[])[],
  { tolerance, angle = DEGREE / 10, guide }: TangentFillOptions,
): TangentFill | undefined {
  const length = sum(loops.flat().map(({ segment }) => roughLength(segment)));
  const sampled = loops.map((loop) => loop.map((side) => samplesOf(side, length / SAMPLES.all)));
  const area = best(
    sampled.map((loop) => areaOf(loop.flat().map(({ point }) => point))),
    norm,
  );
  if (!(norm(area) > tolerance ** 2)) return undefined;
  const view = squaredUp(packPoints(sampled.flat(2).map(({ point }) => point)), frame(sampled[0][0][0].point, area));
  const smooth = sampled.flatMap((loop) => loop.map((_, i) => runsSmoothly(loop, i, view.z)));
  const samples = sampled
    .flat()
    .flatMap((side, i) => (smooth[i] ? side : side.map((each) => ({ ...each, normal: undefined }))));
  const inner = guide ? pointsWithin(samples, guide) : [];
  const fits: Omit<TangentFill, 'tangent'>[] = [];
  const miss = (fit: (typeof fits)[number]): number => Math.max(fit.gap / tolerance, fit.angle / angle);
  for (const spans of SPANS) {
    fits.push(plateOver(view, samples, inner, spans));
    if (miss(fits[fits.length - 1]) <= 1) break;
  }
  return { ...best(fits, (fit) => -miss(fit)), tangent: loops.flat().filter((_, i) => smooth[i]) };
}

/** In the loop's direction, both ends included. */
function samplesOf({ segment, forward, normalAt }: HoleSide, spacing: number): Sample[] {
  const breaks = curveBreaks(segment);
  const steps = Math.max(SAMPLES.span, Math.ceil(roughLength(segment) / spacing / (breaks.length - 1)));
  const samples = subdivide(breaks, steps).map((t) => {
    const [point, velocity] = curveDerivatives(segment.curve, t, 1);
    return { point, heading: normalize(velocity), normal: normalAt?.(t) };
  });
  return forward ? samples : samples.reverse();
}

/** Whether a smooth patch can be tangent to the face along a side: it is no wall, and holds the sides at both corners. */
function runsSmoothly(loop: readonly (readonly Sample[])[], index: number, up: Vec3): boolean {
  const [before, side, after] = [-1, 0, 1].map((step) => loop.at((index + step) % loop.length) as readonly Sample[]);
  const holds = ({ normal = ORIGIN }: Sample, { heading }: Sample): boolean =>
    Math.abs(dot(normal, heading)) < Math.sin(KINK);
  return (
    side.every(({ normal }) => normal && dot(normal, up) > Math.cos(STEEPEST)) &&
    holds(side[0], before[before.length - 1]) &&
    holds(side[side.length - 1], after[0])
  );
}

/** A guide's points count this much against the border's, which is still far more than the stiffness. */
const GUIDE_WEIGHT = 1e-3;

/** Points of the guide, on rings between the border and its middle. */
function pointsWithin(border: readonly Sample[], guide: Surface): Sample[] {
  const middle = centroid(border.map(({ point }) => point));
  return border.map(({ point, heading }, i) => ({
    point: projectToSurface(guide, lerp(middle, point, (i % 5) / 5)).point,
    heading,
  }));
}

function plateOver(
  view: Frame,
  border: readonly Sample[],
  inner: readonly Sample[],
  spans: number,
): Omit<TangentFill, 'tangent'> {
  const samples = [...border, ...inner];
  const local = samples.map(({ point }) => toLocal(view, point));
  const { min, max } = boxOf(packPoints(local));
  const size = largest(subtract(max, min).slice(0, 2));
  const [axes, cell] = [{ u: 0, v: 1 }, size / spans];
  const lengths = both((way) => max[axes[way]] - min[axes[way]] + 2 * MARGIN * size);
  const parameters = both((way) =>
    Float64Array.from(local, (at) => (at[axes[way]] - min[axes[way]] + MARGIN * size) / lengths[way]),
  );
  const slopes = both((way) => {
    const level = way === 'u' ? view.x : view.y;
    const inPlane = (normal: Vec3): Vec3 => addScaled(level, view.z, -dot(level, normal) / dot(view.z, normal));
    return packPoints(samples.map(({ normal }) => (normal ? scale(inPlane(normal), lengths[way]) : ORIGIN)));
  });
  // A slope counts by how far it takes the plate off within a fraction of a cell, so the border comes first.
  const weights = Float64Array.from(samples, ({ normal }) => (normal ? (cell / 20) ** 2 : 0));
  const points = shifted(packPoints(samples.map(({ point }) => point)), view.origin, -1);
  const { surface, gaps } = thinPlate(
    {
      points,
      weights: weights.map((_, i) => (i < border.length ? 1 : GUIDE_WEIGHT)),
      parameters,
      lengths,
      closed: both(() => false),
      slopes: { ...slopes, weights },
    },
    both((way) => evenSpace(PATCH_DEGREE, Math.max(1, Math.round(lengths[way] / cell)), false)),
    (STIFFNESS * cell ** 4) / size ** 2,
    STIFFNESS * cell ** 4,
  );
  const angles = samples.map(({ normal }, i) => {
    if (!normal) return 0;
    const [[, alongV], [alongU]] = nurbsSurfaceDerivatives(surface, parameters.u[i], parameters.v[i], 1);
    return angleBetween(cross(alongU, alongV), normal);
  });
  const controlPoints = shifted(surface.controlPoints, view.origin, 1);
  return {
    surface: { ...surface, controlPoints },
    gap: largest(gaps.subarray(0, border.length)),
    angle: largest(angles),
  };
}
