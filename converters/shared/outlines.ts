import { continues, samePoint } from '../../src/arcs/ends.js';
import { type Frame, frame, WORLD } from '../../src/math/frame.js';
import { best, largest, smallest } from '../../src/math/series.js';
import { largestStretch, type Transform } from '../../src/math/transform.js';
import {
  cross,
  dot,
  negate,
  norm,
  normalize,
  scale,
  subtract,
  unpackPoints,
  type Vec3,
  X_AXIS,
  Y_AXIS,
  Z_AXIS,
} from '../../src/math/vector.js';
import { inherit, lookOf, type PlacedBody } from '../../src/model/flatten.js';
import type { Attributes, Body, Edge, Face } from '../../src/model/model.js';
import { isCollapsed } from '../../src/model/topology.js';
import { facesOf } from '../../src/model/walk.js';
import { type Segment, wholeCurve } from '../../src/shapes/curve.js';
import { isocurve } from '../../src/shapes/isocurve.js';
import { surfaceDomain } from '../../src/shapes/surface.js';
import { curveToNurbs, exactCurve } from '../../src/shapes/to-nurbs.js';
import { reverseSegment, transformSegment } from '../../src/shapes/transform.js';
import type { Allowance } from './writing.js';

// A model's curves and the edges of its faces, for formats that hold only curves.

/** Consecutive segments of one colour and layer. Offset curves are already splines. */
export interface Outline {
  readonly segments: Segment[];
  readonly attributes: Attributes;
}

export type DrawnBody = Omit<PlacedBody, 'occurrence'>;

export function outlinesOf({ body, placement, attributes }: DrawnBody, allowance: Allowance): Outline[] {
  const outlines: Outline[] = [];
  for (const [segment, own] of segmentsOf(body)) {
    const placed = place(segment, placement, allowance);
    const look = inherit(attributes, own);
    const last = outlines.at(-1);
    const joins =
      last && lookOf(last.attributes) === lookOf(look) && continues(last.segments[last.segments.length - 1], placed);
    if (joins) last.segments.push(placed);
    else outlines.push({ segments: [placed], attributes: look });
  }
  return outlines;
}

function place(segment: Segment, placement: Transform, allowance: Allowance): Segment {
  if (segment.curve.kind !== 'offset') return transformSegment(segment, placement);
  const stretch = largestStretch(placement);
  const spline = allowance.sampled(
    curveToNurbs(segment, allowance.tolerance / (2 * stretch)),
    'an offset curve',
    stretch,
  );
  return transformSegment(wholeCurve(spline), placement);
}

/** Each edge once, running as its first loop does. */
function* segmentsOf(body: Body): Generator<readonly [Segment, Attributes]> {
  if (body.kind === 'wire') for (const edge of body.edges) if (!isCollapsed(edge)) yield [edge, edge];
  const seen = new Set<Edge>();
  for (const face of facesOf(body)) {
    if (face.loops.length === 0) for (const side of sidesOf(face)) yield [side, face];
    for (const { edge, forward } of face.loops.flatMap((loop) => loop.coedges)) {
      if (!seen.has(edge) && !isCollapsed(edge)) yield [forward ? edge : reverseSegment(edge), inherit(face, edge)];
      seen.add(edge);
    }
  }
}

/** The borders of a face that is all of its surface. */
function sidesOf({ surface }: Face): Segment[] {
  const { u, v } = surfaceDomain(surface);
  const sides = [
    ['v', v[0], u],
    ['u', u[1], v],
    ['v', v[1], u],
    ['u', u[0], v],
  ] as const;
  return sides.flatMap(([fixed, value, range], i) => {
    const curve = [...u, ...v].every(Number.isFinite) ? isocurve(surface, fixed, value) : undefined;
    if (!curve || hullOf([{ curve, range }]).every((point, _, [first]) => samePoint(first, point))) return [];
    return [i < 2 ? { curve, range } : reverseSegment({ curve, range })];
  });
}

/** Points whose convex hull holds the segments. */
export const hullOf = (segments: readonly Segment[]): Vec3[] =>
  segments.flatMap((segment) => unpackPoints(exactCurve(segment)?.controlPoints ?? []));

/** A plane, by the frame on it that is nearest to the origin, and how far some points are from it at most. */
export interface NearPlane {
  readonly frame: Frame;
  readonly depth: number;
}

/** A plane near to the points: within `tolerance` of them, a level one first, or else the nearest of those tried. */
export function planeNear(points: readonly Vec3[], tolerance: number): NearPlane {
  if (points.length === 0) return { frame: WORLD, depth: 0 };
  const arms = points.map((point) => subtract(point, points[0]));
  const long = best(arms, norm);
  const wide = best(arms, (arm) => norm(cross(long, arm)));
  const spanned = normalize(cross(long, wide));
  const planes = [Z_AXIS, negate(Y_AXIS), X_AXIS, spanned[2] < 0 ? negate(spanned) : spanned, frame(long, long).x]
    .filter((normal) => norm(normal) > 0)
    .map((normal) => {
      const heights = points.map((point) => dot(point, normal));
      const [low, high] = [smallest(heights), largest(heights)];
      return { frame: frame(scale(normal, (low + high) / 2), normal, cross(Z_AXIS, normal)), depth: (high - low) / 2 };
    });
  return planes.find(({ depth }) => depth <= tolerance) ?? best(planes, ({ depth }) => -depth);
}
