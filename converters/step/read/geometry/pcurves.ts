import { curveOnSurface } from '../../../../src/brep/pcurves/curve-on-surface.js';
import { LoftsmanError } from '../../../../src/error.js';
import { along, type Interval, TURN, width } from '../../../../src/math/interval.js';
import { cross, distance, subtract } from '../../../../src/math/vector.js';
import type { Coedge, Edge } from '../../../../src/model/model.js';
import { curveDerivatives, curvePoint, type Segment, sampleParameters } from '../../../../src/shapes/curve.js';
import { surfacePoint } from '../../../../src/shapes/evaluate-surface.js';
import { isAngularAlong, type Surface } from '../../../../src/shapes/surface.js';
import { transformSegment } from '../../../../src/shapes/transform.js';
import type { Entity } from '../../syntax/entity.js';
import type { Scope } from '../scope.js';
import { curveOf, SURFACE_CURVES } from './curves.js';
import { type StatedSurface, surfaceOf } from './surfaces.js';
import { trimmedCurve } from './trims.js';

/** The curve record inside a PCURVE. */
export const uvCurveIn = (pcurve: Entity): Entity => pcurve.entity(2).list(1).entity(0);

const PCURVE = /^(BOUNDED_)?PCURVE$/;

/** Whether the record is a PCURVE, trimmed or not, and so has no curve in space. */
export const isPcurveOnly = (at: Entity): boolean =>
  at.is('TRIMMED_CURVE') ? at.refersTo(1, PCURVE) : at.file.isA(at.record, PCURVE);

const untrimmed = (at: Entity): Entity => (at.is('TRIMMED_CURVE') ? at.entity(1) : at);

/** A p-curve record's curve, in the parameters of the model's surface. */
export function uvSegmentOf(at: Entity, { surface, parameters }: StatedSurface, scope: Scope): Segment {
  const whole = curveOf(uvCurveIn(untrimmed(at)), scope.uv);
  const pcurve = transformSegment(at.is('TRIMMED_CURVE') ? trimmedCurve(at, whole, scope.uv) : whole, parameters);
  const isAngular = isAngularAlong(surface, 'u') || isAngularAlong(surface, 'v');
  if (!isAngular || width(pcurve.range) === Infinity) return pcurve;
  const places = sampleParameters(pcurve, 1, 1).map((t) => curvePoint(pcurve.curve, t));
  const winds = (direction: 'u' | 'v', axis: number): boolean =>
    isAngularAlong(surface, direction) && places.some((place) => Math.abs(place[axis]) > MOST_TURNS * TURN);
  if (winds('u', 0) || winds('v', 1))
    throw at.damage('bad-value', `it winds round its surface over ${MOST_TURNS} times`);
  return pcurve;
}

/** More than the longest screw thread has. */
const MOST_TURNS = 1e4;

/** The 3D curve of a p-curve that the file gives without one. */
export function spaceCurveOf(at: Entity, scope: Scope): Segment {
  const basis = surfaceOf(untrimmed(at).entity(1), scope);
  const pcurve = uvSegmentOf(at, basis, scope);
  if (width(pcurve.range) === Infinity)
    throw at.damage('unsupported-geometry', 'an endless p-curve with no curve in space');
  return scope.accept(curveOnSurface(basis.surface, pcurve, scope.tolerance), at);
}

/** The PCURVE records that a curve record lists. */
function pcurvesIn(curve: Entity): Entity[] {
  if (!SURFACE_CURVES.some((name) => curve.is(name))) return [];
  return curve.entities(2).filter((each) => each.is('PCURVE') || each.is('BOUNDED_PCURVE'));
}

/**
 * The file's p-curve for this use of an edge, if it has one that fits. The curve in space is the master, so a p-curve
 * only saves work: where projection has a closed form, as on every surface with a frame, it is not even read.
 */
export function pcurveOf(
  face: Entity,
  geometry: number,
  { edge, forward }: Coedge,
  basis: StatedSurface,
  sameSense: boolean,
  scope: Scope,
): Segment | undefined {
  if ('frame' in basis.surface || !face.file.isA(geometry, /SURFACE_CURVE|SEAM_CURVE|INTERSECTION_CURVE/))
    return undefined;
  try {
    const listed = pcurvesIn(face.file.entity(geometry)).filter((pcurve) => pcurve.target(1) === face.target(2));
    const [first, second] = listed.map((pcurve) =>
      fitted(uvSegmentOf(pcurve, basis, scope), edge, basis.surface, scope),
    );
    if (listed.length < 2) return first;
    if (!first || !second) return undefined;
    // Of a seam's two, take the one that has the other, and so the face, on its left.
    const [point, tangent] = curveDerivatives(first.curve, along(first.range, 1 / 2), 1);
    const onLeft = cross(tangent, subtract(curvePoint(second.curve, along(second.range, 1 / 2)), point))[2] > 0;
    return onLeft === (forward === sameSense) ? first : second;
  } catch (error) {
    if (!(error instanceof LoftsmanError) || error.code === 'limit-exceeded') throw error;
    scope.repaired('pcurve-ignored', 'a damaged p-curve was ignored in favour of its curve in space', face);
    return undefined;
  }
}

/** A p-curve whose ends are further than this fraction of its edge's size from the edge's is parameterised differently. */
const MISPLACED = 1e-4;

/** The p-curve over the edge's range, which it should share, or else over its own, if its ends are then the edge's. */
function fitted({ curve, range: own }: Segment, edge: Edge, surface: Surface, scope: Scope): Segment | undefined {
  const [start, middle, end] = [0, 1 / 2, 1].map((fraction) => curvePoint(edge.curve, along(edge.range, fraction)));
  const size = distance(start, middle);
  const fits = (range: Interval): boolean =>
    [start, middle, end].every((point, i) => {
      const [u, v] = curvePoint(curve, along(range, i / 2));
      // The middle only has to show that both go the same way round.
      return distance(surfacePoint(surface, u, v), point) <= (i === 1 ? size / 2 : scope.accuracy + MISPLACED * size);
    });
  const shared: Interval =
    curve.kind === 'nurbs' ? [Math.max(own[0], edge.range[0]), Math.min(own[1], edge.range[1])] : edge.range;
  const range = [shared, own].find((each) => width(each) > 0 && width(each) < Infinity && fits(each));
  return range && { curve, range };
}
