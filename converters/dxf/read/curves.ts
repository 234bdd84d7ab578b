import { type Frame, frame, pointIn } from '../../../src/math/frame.js';
import { DEGREE, type Interval, TURN, wrap } from '../../../src/math/interval.js';
import {
  addScaled,
  cross,
  distance,
  lerp,
  norm,
  scale,
  subtract,
  type Vec3,
  Z_AXIS,
} from '../../../src/math/vector.js';
import { lineSegment, type Segment } from '../../../src/shapes/curve.js';
import { linesThrough } from '../../shared/polyline.js';
import { malformed } from '../../shared/reading.js';
import { objectFrame, POLYLINE, VERTEX } from '../conventions.js';
import type { DxfRecord } from './record.js';

export function planeOf(record: DxfRecord): Frame {
  const normal = record.point(210, Z_AXIS);
  return objectFrame(norm(normal) > 0 ? normal : Z_AXIS);
}

/** Files print 2π to as few as seven digits. */
const PRINTED_ANGLE = 1e-6;

/** Anticlockwise from `start` to `end`. Equal angles draw nothing, and angles whole turns apart draw all of it. */
function sweep(start: number, end: number): Interval {
  const turned = wrap(end - start, 0, TURN);
  const whole = Math.min(turned, TURN - turned) < PRINTED_ANGLE && Math.abs(end - start) > TURN - PRINTED_ANGLE;
  const low = wrap(start, 0, TURN);
  return [low, low + (whole ? TURN : turned)];
}

/** A CIRCLE or an ARC. */
export function circle(record: DxfRecord): Segment[] {
  const plane = planeOf(record);
  const placed = { ...plane, origin: pointIn(plane, ...record.point(10)) };
  const range = sweep(record.number(50) * DEGREE, record.number(51, 360) * DEGREE);
  return [{ curve: { kind: 'circle', frame: placed, radius: Math.abs(record.number(40)) }, range }];
}

export function ellipse(record: DxfRecord): Segment[] {
  const [major, ratio] = [record.point(11), Math.abs(record.number(40, 1))];
  if (ratio === 0) throw malformed('the ellipse has no width');
  const placed = frame(record.point(10), planeOf(record).z, major);
  const [start, end] = [record.number(41), record.number(42, TURN)];
  const range = sweep(start, end === start ? start + TURN : end);
  return [{ curve: { kind: 'ellipse', frame: placed, xRadius: norm(major), yRadius: ratio * norm(major) }, range }];
}

/** A polyline's vertex, and the tangent of a quarter of the angle that the arc from there turns through. */
interface Corner {
  readonly point: Vec3;
  bulge: number;
}

/** An arc this flat is nearer to its chord than its far-off centre could place it. */
const FLAT_BULGE = 1e-8;

function bulgedSegments(corners: readonly Corner[], closed: boolean, normal: Vec3): Segment[] {
  return corners.slice(0, closed ? undefined : -1).flatMap(({ point: from, bulge }, i): Segment[] => {
    const to = corners[(i + 1) % corners.length].point;
    if (distance(from, to) === 0) return [];
    if (Math.abs(bulge) < FLAT_BULGE) return [lineSegment(from, to)];
    const centre = addScaled(lerp(from, to, 1 / 2), cross(normal, subtract(to, from)), (1 / bulge - bulge) / 4);
    const placed = frame(centre, scale(normal, Math.sign(bulge)), subtract(from, centre));
    const range: Interval = [0, 4 * Math.atan(Math.abs(bulge))];
    return [{ curve: { kind: 'circle', frame: placed, radius: distance(from, centre) }, range }];
  });
}

export function lightPolyline(record: DxfRecord): Segment[] {
  const [plane, elevation] = [planeOf(record), record.number(38)];
  const corners: Corner[] = [];
  for (const [i, code] of record.codes.entries()) {
    if (code === 42 && corners.length > 0) corners[corners.length - 1].bulge = record.numberAt(i);
    if (code !== 10) continue;
    const [x, y] = record.pointAt(i);
    corners.push({ point: pointIn(plane, x, y, elevation), bulge: 0 });
  }
  return bulgedSegments(corners, (record.number(70) & POLYLINE.closed) > 0, plane.z);
}

export const verticesOf = (record: DxfRecord): DxfRecord[] =>
  record.children.filter((vertex) => !(vertex.number(70) & VERTEX.frame));

export function flatPolyline(record: DxfRecord): Segment[] {
  const [plane, elevation] = [planeOf(record), record.number(30)];
  const corners = verticesOf(record).map((vertex) => ({
    point: pointIn(plane, vertex.number(10), vertex.number(20), elevation || vertex.number(30)),
    bulge: vertex.number(42),
  }));
  return bulgedSegments(corners, (record.number(70) & POLYLINE.closed) > 0, plane.z);
}

export function spacePolyline(record: DxfRecord): Segment[] {
  const points = verticesOf(record).map((vertex) => vertex.point(10));
  return linesThrough(record.number(70) & POLYLINE.closed ? [...points, ...points.slice(0, 1)] : points);
}

/** The outline of a SOLID or a TRACE, whose corners come in a zigzag. */
export function filledOutline(record: DxfRecord): Segment[] {
  const plane = planeOf(record);
  return linesThrough([10, 11, 13, 12, 10].map((code) => pointIn(plane, ...record.point(code, record.point(12)))));
}
