import type { Arc } from '../../../src/arcs/arc.js';
import { endPoint, samePoint, startPoint } from '../../../src/arcs/ends.js';
import { type Frame, toLocal } from '../../../src/math/frame.js';
import { DEGREE, TURN, width, wrap } from '../../../src/math/interval.js';
import type { Transform } from '../../../src/math/transform.js';
import { cross, dot, norm, pointAt, scale, unpackPoints, type Vec3, Z_AXIS } from '../../../src/math/vector.js';
import type { Attributes, Mesh } from '../../../src/model/model.js';
import type { NurbsCurve } from '../../../src/nurbs/nurbs.js';
import type { Circle, Ellipse, Segment } from '../../../src/shapes/curve.js';
import { planeNear } from '../../shared/outlines.js';
import { objectFrame, POLYLINE, VERTEX } from '../conventions.js';

/** A point stands for three groups, with codes 10 apart. A group without a value is not written. */
export type Group = readonly [code: number, value: string | number | Vec3 | undefined];

export interface Entity {
  readonly type: string;
  /** Those that follow the groups that all entities have. */
  readonly groups: readonly Group[];
  readonly vertices?: readonly Entity[];
  readonly attributes?: Attributes;
}

const normalGroup = (normal: Vec3): Group => [210, samePoint(Z_AXIS, normal) ? undefined : normal];

export const point = (at: Vec3): Entity => ({
  type: 'POINT',
  groups: [
    [100, 'AcDbPoint'],
    [10, at],
  ],
});

export const line = (segment: Segment): Entity => ({
  type: 'LINE',
  groups: [
    [100, 'AcDbLine'],
    [10, startPoint(segment)],
    [11, endPoint(segment)],
  ],
});

/** A sweep this near to a whole turn is one. */
const ROUNDED_ANGLE = 1e-12;
export const isWholeTurn = ({ range }: Segment): boolean => width(range) > TURN - ROUNDED_ANGLE;

/** Cutting programs ignore the normal, so one that points down is turned up, and the arc then runs the other way. */
function facingUp(frame: Frame, [low, high]: Segment['range']): [Frame, start: number, end: number] {
  if (frame.z[2] >= 0) return [frame, low, high];
  return [{ ...frame, y: scale(frame.y, -1), z: scale(frame.z, -1) }, -high, -low];
}

export function circle(curve: Circle, range: Segment['range']): Entity {
  const [frame, start, end] = facingUp(curve.frame, range);
  const plane = objectFrame(frame.z);
  const groups: Group[] = [
    [100, 'AcDbCircle'],
    [10, toLocal(plane, frame.origin)],
    [40, curve.radius],
    normalGroup(frame.z),
  ];
  if (isWholeTurn({ curve, range })) return { type: 'CIRCLE', groups };
  const degrees = (t: number): number =>
    wrap((t + Math.atan2(dot(frame.x, plane.y), dot(frame.x, plane.x))) / DEGREE, 0, 360);
  return { type: 'ARC', groups: [...groups, [100, 'AcDbArc'], [50, degrees(start)], [51, degrees(end)]] };
}

export function ellipse(curve: Ellipse, range: Segment['range']): Entity {
  const [frame, start, end] = facingUp(curve.frame, range);
  const { xRadius, yRadius } = curve;
  const [major, shift] = xRadius >= yRadius ? [scale(frame.x, xRadius), 0] : [scale(frame.y, yRadius), TURN / 4];
  const angles = isWholeTurn({ curve, range }) ? [0, TURN] : [start, end].map((t) => wrap(t - shift, 0, TURN));
  const ratio = Math.min(xRadius, yRadius) / Math.max(xRadius, yRadius);
  return {
    type: 'ELLIPSE',
    groups: [
      [100, 'AcDbEllipse'],
      [10, frame.origin],
      [11, major],
      [210, frame.z],
      [40, ratio],
      [41, angles[0]],
      [42, angles[1]],
    ],
  };
}

const [RATIONAL, PLANAR] = [4, 8];
/** AutoCAD's own figure for knots and for control points that count as one. */
const SPLINE_TOLERANCE = 1e-10;

/** A closed spline is not flagged so: some programs would then wrap its control points round a second time. */
export function spline({ degree, knots, controlPoints, weights }: NurbsCurve): Entity {
  const points = unpackPoints(controlPoints);
  const plane = planeNear(points, SPLINE_TOLERANCE);
  const planar = plane.depth <= SPLINE_TOLERANCE;
  return {
    type: 'SPLINE',
    groups: [
      [100, 'AcDbSpline'],
      [210, planar ? plane.frame.z : undefined],
      [70, (weights ? RATIONAL : 0) | (planar ? PLANAR : 0)],
      [71, degree],
      [72, knots.length],
      [73, points.length],
      [74, 0],
      [42, SPLINE_TOLERANCE],
      [43, SPLINE_TOLERANCE],
      ...Array.from(knots, (knot): Group => [40, knot]),
      ...points.flatMap((at, i): Group[] => [
        [10, at],
        [41, weights?.[i]],
      ]),
    ],
  };
}

/** Arcs end to end, in the object coordinates of `normal`. `light` is the form that came after R12. */
export function flatPolyline(
  arcs: readonly Arc[],
  closed: boolean,
  normal: Vec3,
  elevation: number,
  light: boolean,
): Entity {
  const corners = arcs.map(({ from, turn }) => ({ at: from, bulge: Math.tan(turn / 4) || undefined }));
  if (!closed) corners.push({ at: arcs[arcs.length - 1].to, bulge: undefined });
  if (light) {
    const listed = corners.flatMap(({ at, bulge }): Group[] => [
      [10, at[0]],
      [20, at[1]],
      [42, bulge],
    ]);
    const head: Group[] = [
      [100, 'AcDbPolyline'],
      [90, corners.length],
      [70, Number(closed)],
      [38, elevation || undefined],
    ];
    return { type: 'LWPOLYLINE', groups: [...head, ...listed, normalGroup(normal)] };
  }
  return {
    type: 'POLYLINE',
    groups: [[66, 1], [10, [0, 0, elevation]], [70, Number(closed)], normalGroup(normal)],
    vertices: corners.map(({ at, bulge }) => ({
      type: 'VERTEX',
      groups: [
        [10, [at[0], at[1], elevation]],
        [42, bulge],
      ],
    })),
  };
}

/** `points` repeats its first at the end if it is closed. */
export const spacePolyline = (points: readonly Vec3[], closed: boolean): Entity => ({
  type: 'POLYLINE',
  groups: [
    [100, 'AcDb3dPolyline'],
    [66, 1],
    [10, [0, 0, 0]],
    [70, POLYLINE.inSpace | Number(closed)],
  ],
  vertices: points.slice(0, closed ? -1 : undefined).map((at) => ({
    type: 'VERTEX',
    groups: [
      [100, 'AcDbVertex'],
      [100, 'AcDb3dPolylineVertex'],
      [10, at],
      [70, VERTEX.inSpace],
    ],
  })),
});

export const facets = ({ positions, triangles }: Mesh): Entity[] =>
  Array.from({ length: triangles.length / 3 }, (_, i) => ({
    type: '3DFACE',
    groups: [
      [100, 'AcDbFace'],
      ...[0, 1, 2, 2].map((corner, k): Group => [10 + k, pointAt(positions, triangles[3 * i + corner])]),
    ],
  }));

/** A mirror becomes a negative scale along x, as AutoCAD has it. */
export function insert(block: string, { origin, x, y, z }: Transform): Entity {
  const plane = objectFrame(z);
  const sign = Math.sign(dot(cross(x, y), z));
  const angle = Math.atan2(sign * dot(x, plane.y), sign * dot(x, plane.x));
  const scales = [sign * norm(x), norm(y), norm(z)].map((factor, i): Group => [41 + i, factor]);
  return {
    type: 'INSERT',
    groups: [
      [100, 'AcDbBlockReference'],
      [2, block],
      [10, toLocal(plane, origin)],
      ...scales,
      [50, angle / DEGREE],
      normalGroup(plane.z),
    ],
  };
}
