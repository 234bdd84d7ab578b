import { divide, width } from '../../../../src/math/interval.js';
import { distance, negate, type Vec3, Z_AXIS } from '../../../../src/math/vector.js';
import { clampedBasis } from '../../../../src/nurbs/basis.js';
import { joinCurves } from '../../../../src/nurbs/join.js';
import { type NurbsCurve, nurbsCurve } from '../../../../src/nurbs/nurbs.js';
import { type Curve, lineSegment, pointAlong, type Segment, wholeCurve } from '../../../../src/shapes/curve.js';
import { curveToNurbs } from '../../../../src/shapes/to-nurbs.js';
import { reverseSegment, transformSegment } from '../../../../src/shapes/transform.js';
import type { Entity } from '../../syntax/entity.js';
import { checkExpansion } from '../expansion.js';
import { type Decoders, rows, type Scope } from '../scope.js';
import { isPcurveOnly, spaceCurveOf } from './pcurves.js';
import { directionOf, frameOf, pointOf, sizeOf, transformOf, vectorOf } from './placement.js';
import { netOf, SPLINE_CURVES, splineCurve } from './splines.js';
import { bounded, trimmedCurve } from './trims.js';

export const SURFACE_CURVES: readonly string[] = [
  'SEAM_CURVE',
  'INTERSECTION_CURVE',
  'BOUNDED_SURFACE_CURVE',
  'SURFACE_CURVE',
];

const COMPOSITES = ['OUTER_BOUNDARY_CURVE', 'BOUNDARY_CURVE', 'COMPOSITE_CURVE_ON_SURFACE', 'COMPOSITE_CURVE'];

export const isComposite = (at: Entity): boolean => COMPOSITES.some((name) => at.is(name));

const whole =
  (read: (at: Entity, scope: Scope) => Curve) =>
  (at: Entity, scope: Scope): Segment =>
    wholeCurve(read(at, scope));

const twoRadii = (kind: 'ellipse' | 'hyperbola'): Decoders<Segment>[string] =>
  whole((at, scope) => ({
    kind,
    frame: frameOf(at, 1, scope),
    xRadius: sizeOf(at, 2, scope),
    yRadius: sizeOf(at, 3, scope),
  }));

/** Each curve over as much of it as the record means, which may be endless. */
export const CURVES: Decoders<Segment> = {
  ...rows(SPLINE_CURVES, whole(splineCurve)),
  LINE: whole((at, scope) => ({ kind: 'line', origin: pointOf(at, 1, scope), direction: vectorOf(at, 2, scope) })),
  CIRCLE: circle,
  ELLIPSE: twoRadii('ellipse'),
  HYPERBOLA: twoRadii('hyperbola'),
  PARABOLA: whole(parabola),
  POLYLINE: whole(polyline),
  TRIMMED_CURVE: trimmed,
  ...rows(['BOUNDED_PCURVE', 'PCURVE'], (at: Entity, scope: Scope) => spaceCurveOf(at, scope)),
  ...rows(SURFACE_CURVES, (at: Entity, scope: Scope) => curveOf(at.entity(1), scope)),
  ...rows(COMPOSITES, (at: Entity, scope: Scope) => joined(piecesOf(at, scope), at, scope)),
  OFFSET_CURVE_3D: (at, scope) => offset(at, directionOf(at, 4), scope),
  OFFSET_CURVE_2D: (at, scope) => offset(at, Z_AXIS, scope),
  CURVE_REPLICA: replica,
};

export const curveOf = (at: Entity, scope: Scope): Segment => scope.decode(CURVES, at, 'a curve', scope);

/** Some exporters give the tip of a cone an edge, on a circle of no size. */
function circle(at: Entity, scope: Scope): Segment {
  const frame = frameOf(at, 1, scope);
  if (at.real(2) === 0) return lineSegment(frame.origin, frame.origin);
  return wholeCurve({ kind: 'circle', frame, radius: sizeOf(at, 2, scope) });
}

/** A negative focal length opens the parabola the other way, which is the same as half a turn of its frame. */
function parabola(at: Entity, scope: Scope): Curve {
  const frame = frameOf(at, 1, scope);
  if (at.real(2) >= 0) return { kind: 'parabola', frame, focalLength: sizeOf(at, 2, scope) };
  const turned = { ...frame, x: negate(frame.x), y: negate(frame.y) };
  return { kind: 'parabola', frame: turned, focalLength: -at.real(2) * scope.length };
}

function polyline(at: Entity, scope: Scope): NurbsCurve {
  const points = at.list(1);
  if (points.length < 2) throw at.damage('bad-value', 'it has fewer than two points');
  const last = points.length - 1;
  const breaks = divide([0, last], last).map(Math.round);
  return nurbsCurve({ ...clampedBasis(1, breaks), controlPoints: netOf([points], scope) });
}

function trimmed(at: Entity, scope: Scope): Segment {
  if (isPcurveOnly(at)) return spaceCurveOf(at, scope);
  const base = at.entity(1);
  const pieces = isComposite(base) ? piecesOf(base, scope) : undefined;
  return trimmedCurve(at, pieces ? joined(pieces, base, scope) : curveOf(base, scope), scope, pieces);
}

function offset(at: Entity, direction: Vec3, scope: Scope): Segment {
  const { curve: base, range } = curveOf(at.entity(1), scope);
  return { curve: { kind: 'offset', base, distance: at.real(2) * scope.length, direction }, range };
}

function replica(at: Entity, scope: Scope): Segment {
  const parent = curveOf(at.entity(1), scope);
  scope.consume(parent.curve);
  return transformSegment(parent, transformOf(at, 2, scope));
}

/** Reads one segment of a composite curve: a record that is no composite itself. */
type SegmentReader<Result> = (at: Entity, forward: boolean) => Result;

/** What `read` makes of each segment of a composite curve, in order, or of any other curve. */
export function mapSegments<Result>(curve: Entity, scope: Scope, read: SegmentReader<Result>): Result[] {
  const pieces: Result[] = [];
  checkExpansion(curve.file, curve.record, scope.reading.options.limits);
  const visit = (at: Entity, forward: boolean, path: readonly number[]): void => {
    if (path.includes(at.record)) throw at.damage('circular-reference', 'it is defined through itself');
    if (!isComposite(at)) return void pieces.push(read(at, forward));
    for (const segment of forward ? at.members(1) : at.members(1).reverse()) {
      visit(segment.entity(2), segment.flag(1) === forward, [...path, at.record]);
    }
  };
  visit(curve, true, []);
  return pieces;
}

/** The curve as bounded pieces, in order. Those of no length are left out. */
export function piecesOf(curve: Entity, scope: Scope): Segment[] {
  return mapSegments(curve, scope, (at, forward) => {
    const piece = bounded(curveOf(at, scope), at);
    return forward ? piece : scope.copied(piece.curve, reverseSegment(piece));
  }).filter(({ range }) => width(range) > 0);
}

function joined(pieces: readonly Segment[], at: Entity, scope: Scope): Segment {
  if (pieces.length === 0) throw at.damage('bad-value', 'it has no segments');
  if (pieces.length === 1) return pieces[0];
  for (const { curve } of pieces) scope.consume(curve);
  noteGaps(pieces, at, scope);
  const splineOf = (piece: Segment): NurbsCurve => {
    // No tolerance in space says how far a p-curve may deviate.
    if (scope.inUv && piece.curve.kind === 'offset') {
      throw at.damage('unsupported-geometry', 'a composite p-curve with an offset for a link');
    }
    return scope.accept(curveToNurbs(piece, scope.tolerance), at);
  };
  return wholeCurve(joinCurves(pieces.map(splineOf)));
}

/** A surface's parameters are printed to about this accuracy. */
const PARAMETER_ACCURACY = 1e-6;

/** Joining moves the start of each piece to the end of the last. */
function noteGaps(pieces: readonly Segment[], at: Entity, scope: Scope): void {
  const gaps = pieces.slice(1).map((next, i) => distance(pointAlong(pieces[i], 1), pointAlong(next, 0)));
  for (const gap of gaps.filter((gap) => gap > (scope.inUv ? PARAMETER_ACCURACY : scope.accuracy))) {
    scope.sampledError = Math.max(scope.sampledError, gap);
    scope.warn('gap-bridged', 'a gap in a composite curve was closed by moving the end of a link', at);
  }
}
