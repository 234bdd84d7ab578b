import { badArgument } from '../error.js';
import { type Frame, frame, toLocal } from '../math/frame.js';
import { type Interval, TURN, width, wrap } from '../math/interval.js';
import {
  determinant,
  IDENTITY,
  scaling,
  type Transform,
  transformCoordinates,
  transformFrame,
  transformPoint,
  transformVector,
  uniformScale,
} from '../math/transform.js';
import { add, addScaled, cross, dot, negate, norm, normalize, scale, type Vec3 } from '../math/vector.js';
import { domain } from '../nurbs/basis.js';
import { reverse } from '../nurbs/exact-edits.js';
import type { Nurbs } from '../nurbs/nurbs.js';
import { conicToNurbs } from './conic-arcs.js';
import { type Circle, type Curve, type Ellipse, isAngular, type Segment } from './curve.js';
import type { Surface } from './surface.js';

/** The spline's image under any affine map, with the same parameters. */
export function transformNurbs<Shape extends Nurbs>(nurbs: Shape, map: Transform): Shape {
  return map === IDENTITY ? nurbs : { ...nurbs, controlPoints: transformCoordinates(map, nurbs.controlPoints) };
}

/** The map, followed by dropping z. */
export function flattened({ origin, x, y, z }: Transform): Transform {
  const flat = (vector: Vec3): Vec3 => [vector[0], vector[1], 0];
  return { origin: flat(origin), x: flat(x), y: flat(y), z: flat(z) };
}

function similarityScale(map: Transform, kind: string): number {
  const factor = uniformScale(map);
  if (factor !== undefined) return factor;
  throw badArgument(`a stretched or sheared ${kind} is no ${kind}`, 'Convert it to NURBS first.');
}

/** The curve's image, with the same parameters. Only lines and splines can be stretched or sheared. */
export function transformCurve(curve: Curve, map: Transform): Curve {
  if (map === IDENTITY) return curve;
  if (curve.kind === 'nurbs') return transformNurbs(curve, map);
  if (curve.kind === 'line') {
    return { ...curve, origin: transformPoint(map, curve.origin), direction: transformVector(map, curve.direction) };
  }
  const factor = similarityScale(map, curve.kind);
  if (curve.kind === 'offset') {
    const direction = normalize(transformVector(map, curve.direction));
    const distance = curve.distance * factor * Math.sign(determinant(map));
    return { ...curve, base: transformCurve(curve.base, map), distance, direction };
  }
  const frame = transformFrame(map, curve.frame);
  if (curve.kind === 'circle') return { ...curve, frame, radius: curve.radius * factor };
  if (curve.kind === 'parabola') return { ...curve, frame, focalLength: curve.focalLength * factor };
  return { ...curve, frame, xRadius: curve.xRadius * factor, yRadius: curve.yRadius * factor };
}

/**
 * The segment's image under any affine map, offsets excepted. A stretched circle or ellipse is an ellipse with shifted
 * angles, and a stretched parabola or hyperbola is a spline.
 */
export function transformSegment({ curve, range }: Segment, map: Transform): Segment {
  if (!('frame' in curve) || uniformScale(map) !== undefined) return { curve: transformCurve(curve, map), range };
  if (curve.kind === 'circle' || curve.kind === 'ellipse') return stretchEllipse(curve, range, map);
  return { curve: transformNurbs(conicToNurbs(curve, range), map), range };
}

/**
 * The p-curve in a surface's new `parameters`. An offset cannot be stretched, and is left to be found again from its
 * edge.
 */
export const transformPcurve = (pcurve: Segment, parameters: Transform): Segment | undefined =>
  pcurve.curve.kind === 'offset' && parameters !== IDENTITY ? undefined : transformSegment(pcurve, parameters);

function stretchEllipse(curve: Circle | Ellipse, range: Interval, map: Transform): Segment {
  const [xRadius, yRadius] = curve.kind === 'circle' ? [curve.radius, curve.radius] : [curve.xRadius, curve.yRadius];
  const a = transformVector(map, scale(curve.frame.x, xRadius));
  const b = transformVector(map, scale(curve.frame.y, yRadius));
  // The angle at which a·cos t + b·sin t is longest.
  const phase = Math.atan2(2 * dot(a, b), dot(a, a) - dot(b, b)) / 2;
  const major = addScaled(scale(a, Math.cos(phase)), b, Math.sin(phase));
  const minor = addScaled(scale(b, Math.cos(phase)), a, -Math.sin(phase));
  const placed = frame(transformPoint(map, curve.frame.origin), cross(major, minor), major);
  return {
    curve: { kind: 'ellipse', frame: placed, xRadius: norm(major), yRadius: norm(minor) },
    range: [range[0] - phase, range[1] - phase],
  };
}

/** The same points, run the other way. */
export function reverseSegment({ curve, range }: Segment): Segment {
  const start = isAngular(curve) ? wrap(-range[1], 0, TURN) : 0 - range[1];
  const mirrored: Interval = [start, isAngular(curve) ? start + width(range) : 0 - range[0]];
  switch (curve.kind) {
    case 'nurbs': {
      const [low, high] = domain(curve);
      const mirror = (t: number): number => (t === low ? high : t === high ? low : low + (high - t));
      return { curve: reverse(curve), range: [mirror(range[1]), mirror(range[0])] };
    }
    case 'line':
      return { curve: { ...curve, direction: negate(curve.direction) }, range: mirrored };
    case 'offset': {
      const base = reverseSegment({ curve: curve.base, range });
      return { curve: { ...curve, base: base.curve, distance: -curve.distance }, range: base.range };
    }
    default: {
      const frame = { ...curve.frame, y: negate(curve.frame.y), z: negate(curve.frame.z) };
      return { curve: { ...curve, frame }, range: mirrored };
    }
  }
}

export interface TransformedSurface {
  readonly surface: Surface;
  /** Takes the old (u, v, 0) of a point to the new. */
  readonly parameters: Transform;
  /** Whether the new normal points to the other side from the old normal's image. */
  readonly flipped: boolean;
}

/** The surface's image. Only planes, splines, and extrusions of lines or splines can be stretched or sheared. */
export function transformSurface(surface: Surface, map: Transform): TransformedSurface {
  const mirrored = determinant(map) < 0;
  const keepingParameters = (image: Surface): TransformedSurface => ({
    surface: image,
    parameters: IDENTITY,
    flipped: mirrored,
  });
  if (map === IDENTITY) return keepingParameters(surface);
  if (surface.kind === 'nurbs') return keepingParameters(transformNurbs(surface, map));
  if (surface.kind === 'extrusion') {
    const direction = transformVector(map, surface.direction);
    return keepingParameters({ ...surface, profile: transformCurve(surface.profile, map), direction });
  }
  if (surface.kind === 'plane') {
    const frame = transformFrame(map, surface.frame);
    const local = (axis: Vec3): Vec3 => toLocal(frame, add(frame.origin, transformVector(map, axis)));
    const factor = uniformScale(map);
    const parameters = factor
      ? stretch(factor, factor)
      : { ...IDENTITY, x: local(surface.frame.x), y: local(surface.frame.y) };
    return { surface: { ...surface, frame }, parameters, flipped: mirrored };
  }
  const factor = similarityScale(map, surface.kind);
  if (surface.kind === 'offset') {
    const base = transformSurface(surface.base, map);
    const distance = surface.distance * (base.flipped ? -factor : factor);
    return { ...base, surface: { ...surface, base: base.surface, distance } };
  }
  // In a mirror, what turns about an axis turns the other way.
  const turning = (image: Surface, vFactor: number): TransformedSurface => ({
    surface: image,
    parameters: mirrored ? { ...stretch(-1, vFactor), origin: [TURN, 0, 0] } : stretch(1, vFactor),
    flipped: false,
  });
  if (surface.kind === 'revolution') {
    const [origin, axis] = [transformPoint(map, surface.origin), normalize(transformVector(map, surface.axis))];
    return turning({ ...surface, profile: transformCurve(surface.profile, map), origin, axis }, 1);
  }
  const frame = keepingAxis(map, surface.frame);
  if (surface.kind === 'torus') {
    const [majorRadius, minorRadius] = [surface.majorRadius * factor, surface.minorRadius * factor];
    return turning({ ...surface, frame, majorRadius, minorRadius }, 1);
  }
  return turning({ ...surface, frame, radius: surface.radius * factor }, surface.kind === 'sphere' ? 1 : factor);
}

const stretch = (u: number, v: number): Transform => (u === 1 && v === 1 ? IDENTITY : scaling(u, v, Math.abs(v)));

const keepingAxis = (map: Transform, { origin, x, z }: Frame): Frame =>
  frame(transformPoint(map, origin), transformVector(map, z), transformVector(map, x));
