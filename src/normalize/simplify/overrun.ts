import type { Simple } from '../../fit/analytic/guess-curve.js';
import { toLocal } from '../../math/frame.js';
import { type Interval, TURN, wrap } from '../../math/interval.js';
import { largest } from '../../math/series.js';
import { dot, scale, subtract, type Vec3 } from '../../math/vector.js';
import { type BezierPatch, halvePatch } from '../../nurbs/bezier-patch.js';
import type { NurbsCurve } from '../../nurbs/nurbs.js';
import { MAX_HALVINGS, patchesOf } from './bound.js';

/**
 * A length along `shape` by which the spline at most runs past the ends of `range`, or stops short of its end. A piece
 * lies in the hull of its control points, and so between them along a line, or round a centre if they span under half a
 * turn. Pieces are halved until they are within `aim`.
 */
export function overrun(spline: NurbsCurve, shape: Simple, [start, end]: Interval, aim: number): number {
  const speed = shape.kind === 'line' ? 1 : Math.max(...radiiOf(shape));
  let reached = start;
  const walk = (piece: BezierPatch, halvings: number): number => {
    const places = placesOf(piece, shape, reached);
    const [low, high] = [Math.min(...places), Math.max(...places)];
    const enclosed = shape.kind === 'line' || high - low < TURN / 2;
    const beyond = enclosed ? speed * Math.max(0, start - low, high - end) : Infinity;
    if (beyond > aim && halvings < MAX_HALVINGS)
      return Math.max(...halvePatch(piece, 'columns').map((half) => walk(half, halvings + 1)));
    reached = places[places.length - 1];
    return beyond;
  };
  const past = largest(patchesOf(spline).map((piece) => walk(piece, 0)));
  return Math.max(past, speed * (end - reached));
}

const radiiOf = (conic: Exclude<Simple, { kind: 'line' }>): [number, number] =>
  conic.kind === 'circle' ? [conic.radius, conic.radius] : [conic.xRadius, conic.yRadius];

/** The shape's parameter at each control point. Angles count on from `before`, through as many turns as it takes. */
function placesOf({ columns, points }: BezierPatch, shape: Simple, before: number): number[] {
  let place = before;
  return Array.from({ length: columns }, (_, i) => {
    const point: Vec3 = scale([points[4 * i], points[4 * i + 1], points[4 * i + 2]], 1 / points[4 * i + 3]);
    if (shape.kind === 'line') return dot(subtract(point, shape.origin), shape.direction);
    const [[x, y], [xRadius, yRadius]] = [toLocal(shape.frame, point), radiiOf(shape)];
    place = wrap(Math.atan2(y / yRadius, x / xRadius), place - TURN / 2, TURN);
    return place;
  });
}
