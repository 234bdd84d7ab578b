import { acrossSeam, segmentBetween } from '../../../../src/brep/edge.js';
import { clamp, type Interval, TURN, width, wrap } from '../../../../src/math/interval.js';
import { distance, type Vec3 } from '../../../../src/math/vector.js';
import { type Curve, curvePoint, isAngular, pointAlong, type Segment } from '../../../../src/shapes/curve.js';
import { reverseSegment } from '../../../../src/shapes/transform.js';
import type { Entity } from '../../syntax/entity.js';
import type { Scope } from '../scope.js';
import { pointOf } from './placement.js';

/** One end of a trimmed curve, which a file gives as a parameter, as a point, or as both. */
interface TrimmingPoint {
  readonly point: Vec3;
  readonly t?: number;
}

/** `segments` are the pieces that `base` was joined from, if it is a composite curve. */
export function trimmedCurve(at: Entity, base: Segment, scope: Scope, segments?: readonly Segment[]): Segment {
  const forward = at.flag(4);
  const [from, to] = (forward ? [2, 3] : [3, 2]).map((i) => trimOf(at, at.list(i), base, scope, segments));
  checkConicPoints(base.curve, [from.point, to.point], at);
  const segment =
    from.t === undefined || to.t === undefined
      ? segmentBetween(base.curve, from.point, to.point, scope.accuracy)
      : betweenParameters(base, [from.t, to.t], scope.accuracy);
  return scope.copied(base.curve, checkConicRange(forward ? segment : reverseSegment(segment), at));
}

/** Where a point and a parameter disagree, the point is believed: parameters suffer from mistaken units. */
function trimOf(
  at: Entity,
  choices: Entity,
  { curve, range }: Segment,
  scope: Scope,
  segments?: readonly Segment[],
): TrimmingPoint {
  const kinds = choices.map((list, i) => list.isReference(i));
  // A p-curve's trimming points are in space, where its parameters are not.
  const point =
    kinds.includes(true) && !at.refersTo(1, /PCURVE$/) ? pointOf(choices, kinds.indexOf(true), scope) : undefined;
  if (!kinds.includes(false) && point) return { point };
  const stated = choices.real(Math.max(0, kinds.indexOf(false)));
  if (segments) return { point: point ?? pointOnSegments(segments, stated, scope) };
  const value = stated * parameterUnit(curve, scope);
  // A trimmed curve's own parameter starts from zero.
  const t = at.entity(1).is('TRIMMED_CURVE') ? range[0] + value : value;
  const there = curvePoint(curve, curve.kind === 'nurbs' ? clamp(t, range) : t);
  return point && distance(point, there) > scope.accuracy ? { point } : { point: there, t };
}

/** What the file's parameter of the curve is multiplied by to give the model's. */
export const parameterUnit = (curve: Curve, scope: Scope): number => (isAngular(curve) ? scope.angle : 1);

/** A composite curve's parameter starts from zero, and each segment adds its own range to it. */
function pointOnSegments(segments: readonly Segment[], parameter: number, scope: Scope): Vec3 {
  let left = Math.max(0, parameter);
  for (const segment of segments) {
    const span = width(segment.range) / parameterUnit(segment.curve, scope);
    if (left <= span) return pointAlong(segment, left / span);
    left -= span;
  }
  return pointAlong(segments[segments.length - 1], 1);
}

/** Angles this near, in radians, differ only by how many digits were printed. */
const PRINTED_ANGLE = 1e-9;

/** The angles from one to the other, the way they grow: a whole turn if the two are one. */
export function sweep(from: number, to: number): Interval {
  const angle = wrap(to - from, 0, TURN);
  const start = Math.abs(from) <= 2 * TURN ? from : from % TURN;
  if (Math.min(angle, TURN - angle) < PRINTED_ANGLE) return [start, start + TURN];
  return [start, start === from && angle === to - from ? to : start + angle];
}

/** Further out than this, a parabola is straighter and a hyperbola is larger than any real one. */
const FURTHEST = { parabola: 1e3, hyperbola: 50 };

const withoutOffsets = (curve: Curve): Curve => (curve.kind === 'offset' ? withoutOffsets(curve.base) : curve);

/** Refuses points that are still to be found on a curve, if `checkConicRange` would refuse their parameters. */
export function checkConicPoints(carrier: Curve, points: readonly Vec3[], at: Entity): void {
  const curve = withoutOffsets(carrier);
  if (curve.kind !== 'parabola') return;
  const furthest = Math.max(...points.map((point) => distance(point, curve.frame.origin)));
  checkConicRange({ curve, range: [0, Math.sqrt(furthest / curve.focalLength)] }, at);
}

/** Returns `segment`, unless it runs so far along a conic that sampling it would never end. */
export function checkConicRange<Span extends Segment>(segment: Span, at: Entity): Span {
  const curve = withoutOffsets(segment.curve);
  if (curve.kind !== 'parabola' && curve.kind !== 'hyperbola') return segment;
  const furthest = FURTHEST[curve.kind];
  if (segment.range.every((t) => Math.abs(t) <= furthest)) return segment;
  throw at.damage('bad-value', `it runs along a ${curve.kind} beyond the parameter ${furthest}`);
}

/** Returns `segment`, unless it is endless. */
export function bounded(segment: Segment, at: Entity): Segment {
  if (Number.isFinite(width(segment.range))) return segment;
  throw at.damage('bad-value', 'it has no ends, but is used as if it had');
}

function betweenParameters({ curve, range }: Segment, ends: Interval, accuracy: number): Segment {
  if (isAngular(curve)) return { curve, range: sweep(...ends) };
  const [from, to] = ends.map((t) => clamp(t, range));
  if (from < to) return { curve, range: [from, to] };
  if (curve.kind === 'nurbs' && distance(curvePoint(curve, range[0]), curvePoint(curve, range[1])) <= accuracy) {
    if (to + width(range) > from) return acrossSeam(curve, [from, to + width(range)]);
  }
  return reverseSegment({ curve, range: [to, from] });
}
