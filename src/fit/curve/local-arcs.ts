import {
  add,
  addScaled,
  angleBetween,
  cross,
  distance,
  dot,
  lerp,
  norm,
  normalize,
  subtract,
  type Vec3,
} from '../../math/vector.js';

// The Bézier arcs that local methods put between two points with unit tangents. The NURBS Book, §9.3.

export interface BezierArc {
  readonly points: readonly Vec3[];
  /** Of a conic's middle point. */
  readonly weight?: number;
}

export interface HermiteGap {
  readonly from: Vec3;
  readonly to: Vec3;
  readonly leaving: Vec3;
  readonly arriving: Vec3;
}

export const cubicWithLegs = ({ from, to, leaving, arriving }: HermiteGap, first: number, last: number): BezierArc => ({
  points: [from, addScaled(from, leaving, first), addScaled(to, arriving, -last), to],
});

/** The cubic that has the same speed at both ends and in the middle. §9.3.4. */
export function cubicArc(gap: HermiteGap): BezierArc {
  const [way, both] = [subtract(gap.to, gap.from), add(gap.leaving, gap.arriving)];
  const [a, b, c] = [16 - dot(both, both), 12 * dot(way, both), -36 * dot(way, way)];
  const speed = (Math.sqrt(b * b - 4 * a * c) - b) / (2 * a);
  return cubicWithLegs(gap, speed / 3, speed / 3);
}

/** Angles below this, in radians, are rounding. */
const IN_LINE = 1e-9;
/** Tangents that meet more chords away than this would make a spike. */
const FURTHEST_APEX = 2;

/** Where the two tangents meet, if they do so between the points. On a straight gap, its middle. */
export function apexOf({ from, to, leaving, arriving }: HermiteGap): Vec3 | undefined {
  const way = subtract(to, from);
  if (angleBetween(way, leaving) + angleBetween(way, arriving) < IN_LINE) return lerp(from, to, 1 / 2);
  const normal = cross(leaving, arriving);
  if (Math.abs(dot(normalize(way), normal)) > IN_LINE * norm(normal)) return undefined;
  const legs = [cross(way, arriving), cross(leaving, way)].map((area) => dot(area, normal) / dot(normal, normal));
  const between = legs.every((leg) => leg > IN_LINE * norm(way) && leg < FURTHEST_APEX * norm(way));
  return between ? addScaled(from, leaving, legs[0]) : undefined;
}

/** The book's blend of the two ends' angles, found by experiment. */
const FAR_FRACTION = 2 / 3;

/**
 * One parabola or conic, or two where the gap inflects, twists or turns too far. Conics are as near to circular as can
 * be, so that points on a circle give the circle. §9.3.2 and §9.3.3.
 */
export function quadraticArcs(gap: HermiteGap, shape: 'parabola' | 'conic'): BezierArc[] {
  const { from, to, leaving, arriving } = gap;
  const arc = (...points: Vec3[]): BezierArc => ({
    points,
    weight: shape === 'conic' ? roundWeight(points) : undefined,
  });
  const apex = apexOf(gap);
  if (apex) return [arc(from, apex, to)];
  const way = subtract(to, from);
  const [p, q] = [leaving, arriving].map((tangent) => Math.abs(dot(tangent, normalize(way))));
  const [first, last] = [FAR_FRACTION * q + (1 - FAR_FRACTION) * p, FAR_FRACTION * p + (1 - FAR_FRACTION) * q].map(
    // Equations 9.45 and 9.44. The latter is held to half the chord, which is what parallel tangents get.
    (cosine) => norm(way) / (shape === 'conic' ? 2 + 2 * cosine : Math.max(4 * cosine, 2)),
  );
  const [, near, far] = cubicWithLegs(gap, first, last).points;
  const joint = lerp(near, far, first / (first + last));
  return [arc(from, near, joint), arc(joint, far, to)];
}

/**
 * A circular arc's shoulder lies where the bisectors of its triangle's base angles cross the median. Another triangle
 * has two such crossings, and takes their mean.
 */
function roundWeight([from, apex, to]: readonly Vec3[]): number {
  const half = distance(from, to) / 2;
  const shoulder = (half / (half + distance(from, apex)) + half / (half + distance(to, apex))) / 2;
  return shoulder / (1 - shoulder);
}
