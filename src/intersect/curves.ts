import { badArgument } from '../error.js';
import { type Interval, width } from '../math/interval.js';
import { cross, distance, dot, norm, normalize, type Vec3 } from '../math/vector.js';
import { curveDerivatives, curvePoint, type Segment, sampleParameters } from '../shapes/curve.js';
import { surfaceNormal } from '../shapes/evaluate-surface.js';
import { projectToCurve } from '../shapes/project-curve.js';
import { type Contacts, contactsAlong } from './contacts.js';
import { footOnPatch, gridLines, patchOf, type SurfacePatch } from './patch.js';

/** A point at which a curve meets another shape. */
export interface CurveContact {
  /** The curve's parameter. */
  readonly t: number;
  readonly point: Vec3;
  /** Whether the curve runs along the other shape there. */
  readonly tangent: boolean;
}

export interface CurveIntersection<Contact> {
  /** In the order of the curve's parameter. */
  readonly points: Contact[];
  /** The ranges of that parameter over which the curve lies in the other shape. */
  readonly overlaps: Interval[];
}

/** Shapes that meet at an angle with a smaller sine, about 0.06°, are tangent. */
export const TANGENT_SINE = 1e-3;

export function checkTolerance(tolerance: number): void {
  if (!(tolerance > 0 && tolerance < Infinity))
    throw badArgument(`the tolerance is ${tolerance}`, 'Give a length above zero.');
}

/** Where two curves come within `tolerance` of each other. `s` is the parameter of `other`. */
export function intersectCurves(
  segment: Segment,
  other: Segment,
  tolerance: number,
): CurveIntersection<CurveContact & { readonly s: number }> {
  check([segment, other], tolerance);
  const footOf = (point: Vec3): { t: number; point: Vec3 } => projectToCurve(other.curve, point, other.range);
  const found = contactsAlong(segment, (point) => footOf(point).point, sampleParameters(other).length, tolerance);
  const points = distinctPoints(segment, found, tolerance).map(({ t, grazes }) => {
    const [point, heading] = curveDerivatives(segment.curve, t, 1);
    const s = footOf(point).t;
    const sine = norm(cross(normalize(heading), normalize(curveDerivatives(other.curve, s, 1)[1])));
    return { t, s, point, tangent: grazes || sine < TANGENT_SINE };
  });
  return { points, overlaps: found.overlaps };
}

/** Where a curve comes within `tolerance` of a plane or any other surface, which may be endless. */
export function intersectCurveSurface(
  segment: Segment,
  target: SurfacePatch,
  tolerance: number,
): CurveIntersection<CurveContact & { readonly u: number; readonly v: number }> {
  check([segment], tolerance);
  const patch = patchOf(target);
  const steps = (['u', 'v'] as const)
    .filter((direction) => Number.isFinite(width(patch.region[direction])))
    .reduce((sum, direction) => sum + gridLines(patch, direction).length, 1);
  const found = contactsAlong(segment, (point) => footOnPatch(patch, point).point, steps, tolerance);
  const points = distinctPoints(segment, found, tolerance).map(({ t, grazes }) => {
    const [point, heading] = curveDerivatives(segment.curve, t, 1);
    const { u, v } = footOnPatch(patch, point);
    const sine = Math.abs(dot(normalize(heading), surfaceNormal(patch.surface, u, v)));
    return { t, u, v, point, tangent: grazes || sine < TANGENT_SINE };
  });
  return { points, overlaps: found.overlaps };
}

function check(segments: readonly Segment[], tolerance: number): void {
  checkTolerance(tolerance);
  if (!segments.every(({ range }) => width(range) > 0 && width(range) < Infinity))
    throw badArgument('a curve to intersect is endless or empty', 'Give it a finite, rising range.');
}

/** A contact at the seam of a closed curve is found at both of its ends, and counts once. */
function distinctPoints({ curve, range }: Segment, { points }: Contacts, tolerance: number): Contacts['points'] {
  if (points.length < 2) return points;
  const [first, last] = [points[0].t, points[points.length - 1].t];
  const seam = curvePoint(curve, range[0]);
  const isAtSeam = (t: number): boolean => distance(curvePoint(curve, t), seam) <= tolerance;
  return [first, last, range[1]].every(isAtSeam) ? points.slice(0, -1) : points;
}
