import { directionIn, type Frame } from '../../../src/math/frame.js';
import { along, type Interval, TURN, width } from '../../../src/math/interval.js';
import { compose, IDENTITY, scaling, type Transform, translation } from '../../../src/math/transform.js';
import { addScaled, scale, type Vec3 } from '../../../src/math/vector.js';
import { domain } from '../../../src/nurbs/basis.js';
import { swapDirections } from '../../../src/nurbs/exact-edits.js';
import type { NurbsSurface } from '../../../src/nurbs/nurbs.js';
import { type Curve, curvePoint, type Segment } from '../../../src/shapes/curve.js';
import { surfaceNormal } from '../../../src/shapes/evaluate-surface.js';
import {
  asRevolution,
  type Extrusion,
  type Region,
  type Revolution,
  type Surface,
} from '../../../src/shapes/surface.js';
import { exactSurface } from '../../../src/shapes/to-nurbs.js';
import { transformCurve } from '../../../src/shapes/transform.js';
import { isClosedAlong } from '../../shared/splines/closed.js';
import { DEGREE, SWAP_PARAMETERS } from '../conventions.js';
import { writeCurve, writeLine } from './curves.js';
import { writeSplineData } from './splines.js';
import { PART, type Writing } from './writing.js';

/** A surface entity, and the map from our (u, v, 0) to its own. */
export interface WrittenSurface {
  readonly number: number;
  readonly parameters: Transform;
}

/** Whether the surface has an entity of its own that needs no bounds. */
export function isWrittenWhole(surface: Surface): boolean {
  if (surface.kind === 'torus') return surface.majorRadius > surface.minorRadius;
  return !('profile' in surface || surface.kind === 'offset');
}

/** A surface for which `isWrittenWhole` holds, with its own normal. */
export function writeWholeSurface(surface: Surface, out: Writing): number {
  if (surface.kind === 'nurbs') return writeSplineSurface(surface, 0, out);
  if (!('frame' in surface)) throw new RangeError(`a ${surface.kind} needs bounds`);
  // A cone's entity needs a radius that is not negative, so it may have to be measured further along.
  const rise = surface.kind === 'cone' ? Math.max(0, -surface.radius / Math.tan(surface.halfAngle)) : 0;
  const { x, z, origin } = surface.frame;
  const location = out.add(116, 0, PART, (to) => to.reals(rise ? addScaled(origin, z, rise) : origin).integer(0));
  const [axis, reference] = [z, x].map((direction) => out.add(123, 0, PART, (to) => to.reals(direction)));
  const withAxis = (type: number, sizes: readonly number[]): number =>
    out.add(type, 1, PART, (to) => to.integer(location).integer(axis).reals(sizes).integer(reference));
  switch (surface.kind) {
    case 'plane':
      return withAxis(190, []);
    case 'cylinder':
      return withAxis(192, [surface.radius]);
    case 'cone':
      return withAxis(194, [Math.max(0, surface.radius), surface.halfAngle / DEGREE]);
    case 'torus':
      return withAxis(198, [surface.majorRadius, surface.minorRadius]);
    case 'sphere':
      return out.add(196, 1, PART, (to) => to.integer(location).real(surface.radius).integer(axis).integer(reference));
  }
}

/** The region of a surface as one of the types that every system reads, facing our way or, if `flipped`, the other. */
export function writeBoundedSurface(surface: Surface, region: Region, flipped: boolean, out: Writing): WrittenSurface {
  switch (surface.kind) {
    case 'nurbs':
    case 'plane': {
      const spline = surface.kind === 'nurbs' ? surface : (exactSurface(surface, region) as NurbsSurface);
      // Exchanging u and v turns the normal round and, unlike reversing one of them, changes no number.
      const number = writeSplineSurface(flipped ? swapDirections(spline) : spline, spline === surface ? 0 : 1, out);
      return { number, parameters: flipped ? SWAP_PARAMETERS : IDENTITY };
    }
    case 'extrusion':
      return writeExtrusion(surface, region, flipped, out);
    case 'revolution':
      return writeRevolution(surface, region, flipped, out);
    case 'offset': {
      const base = writeBoundedSurface(surface.base, region, flipped, out);
      const normal = surfaceNormal(surface.base, along(region.u, 1 / 2), along(region.v, 1 / 2));
      const sign = flipped ? -1 : 1;
      const number = out.add(140, 0, PART, (to) =>
        to
          .reals(scale(normal, sign))
          .real(sign * surface.distance)
          .integer(base.number),
      );
      return { ...base, number };
    }
    default:
      return writeRevolution(asRevolution(surface), region, flipped, out);
  }
}

function writeSplineSurface(surface: NurbsSurface, form: number, out: Writing): number {
  const closed = (['u', 'v'] as const).map((direction) => Number(isClosedAlong(surface, direction, out.accuracy)));
  return out.add(128, form, PART, (to) =>
    writeSplineData(surface, [...closed, 0, 0, 0], to)
      .reals(domain(surface.u))
      .reals(domain(surface.v)),
  );
}

/** The part of a profile to write, and the range that IGES gives its parameter. An arc starts at the angle zero. */
function profileOver(curve: Curve, range: Interval): { segment: Segment; covers: Interval; stated: Interval } {
  if (curve.kind === 'nurbs') {
    return { segment: { curve, range: domain(curve) }, covers: domain(curve), stated: domain(curve) };
  }
  if (curve.kind !== 'circle')
    return { segment: { curve, range }, covers: range, stated: curve.kind === 'line' ? [0, 1] : range };
  const [cos, sin] = [Math.cos(range[0]), Math.sin(range[0])];
  const frame: Frame = {
    ...curve.frame,
    x: directionIn(curve.frame, cos, sin),
    y: directionIn(curve.frame, -sin, cos),
  };
  const stated: Interval = [0, Math.min(width(range), TURN)];
  return { segment: { curve: { ...curve, frame }, range: stated }, covers: [range[0], range[0] + stated[1]], stated };
}

/** Takes `u` and `v`, each from its first range to its second. */
function stretching(u: readonly [Interval, Interval], v: readonly [Interval, Interval]): Transform {
  const factor = ([from, to]: typeof u): number => width(to) / width(from);
  const shift = (ranges: typeof u): number => ranges[1][0] - factor(ranges) * ranges[0][0];
  return { ...scaling(factor(u), factor(v), 1), origin: [shift(u), shift(v), 0] };
}

/** Type 120. Its parameters are ours exchanged, so to face our way it turns backwards about the opposite axis. */
function writeRevolution(surface: Revolution, { u, v }: Region, flipped: boolean, out: Writing): WrittenSurface {
  const { origin, axis, profile } = surface;
  const { segment, covers, stated } = profileOver(profile, v);
  const ours: Interval = [u[0], u[0] + Math.min(width(u), TURN)];
  const turns = TURN * Math.ceil(ours[1] / TURN);
  const angles: Interval = flipped ? ours : [turns - ours[1], turns - ours[0]];
  const line = writeLine(origin, addScaled(origin, axis, flipped ? 1 : -1), out, PART);
  const generatrix = writeCurve(segment, out, PART);
  const number = out.add(120, 0, PART, (to) => to.integer(line).integer(generatrix).reals(angles));
  const scaled = stretching([ours, flipped ? angles : [angles[1], angles[0]]], [covers, stated]);
  return { number, parameters: compose(SWAP_PARAMETERS, scaled) };
}

/** Type 122. It starts at its directrix, so the profile moves to the face's near end unless it lies beyond that. */
function writeExtrusion(surface: Extrusion, { u, v }: Region, flipped: boolean, out: Writing): WrittenSurface {
  const [near, far] = flipped ? [Math.max(v[1], 0), v[0]] : [Math.min(v[0], 0), v[1]];
  const moved = transformCurve(surface.profile, near === 0 ? IDENTITY : translation(scale(surface.direction, near)));
  const { segment, covers } = profileOver(moved, u);
  const directrix = writeCurve(segment, out, PART);
  const end: Vec3 = addScaled(curvePoint(segment.curve, segment.range[0]), surface.direction, far - near);
  const number = out.add(122, 0, PART, (to) => to.integer(directrix).reals(end));
  return {
    number,
    parameters: stretching(
      [covers, [0, 1]],
      [
        [near, far],
        [0, 1],
      ],
    ),
  };
}
