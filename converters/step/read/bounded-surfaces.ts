import type { Boundary } from '../../../src/brep/trimming/boundary.js';
import { rectangularFace } from '../../../src/brep/trimming/rectangular-face.js';
import { trimmedFace } from '../../../src/brep/trimming/trimmed-face.js';
import type { Vec3 } from '../../../src/math/vector.js';
import type { Face } from '../../../src/model/model.js';
import { flipFace } from '../../../src/model/topology.js';
import { pointAlong, roughLength } from '../../../src/shapes/curve.js';
import { surfacePoint } from '../../../src/shapes/evaluate-surface.js';
import { isBounded } from '../../../src/shapes/surface.js';
import type { Entity } from '../syntax/entity.js';
import { mapSegments, piecesOf } from './geometry/curves.js';
import { isPcurveOnly, uvSegmentOf } from './geometry/pcurves.js';
import { branchThrough, regionOf, type StatedSurface, surfaceOf } from './geometry/surfaces.js';
import { bounded } from './geometry/trims.js';
import type { Scope } from './scope.js';

/** The face for a surface that stands alone, with no topology; nothing if it is endless. */
export function looseFace(at: Entity, scope: Scope): Face | undefined {
  const basis = surfaceOf(at, scope);
  if (at.is('CURVE_BOUNDED_SURFACE')) return curveBounded(at, basis, scope);
  const face = wholeFace(at, basis, scope);
  return face && facing(basis, face);
}

const facing = ({ flipped }: StatedSurface, face: Face): Face => (flipped ? flipFace(face) : face);

/** All that the record's surface covers, which may be only a part of the model's; nothing if that is endless. */
export function wholeFace(at: Entity, basis: StatedSurface, scope: Scope): Face | undefined {
  const { surface, region } = basis;
  if (!isBounded(regionOf(basis))) return undefined;
  if (!region) return { surface, sameSense: true, loops: [] };
  return scope.accept(rectangularFace(surface, region, scope.tolerance), at);
}

const lengthOf = ({ space = [], parameters = space }: Boundary): number =>
  parameters.reduce((sum, piece) => sum + roughLength(piece), 0);

const middlesOf = ({ space = [], parameters = [] }: Boundary, { surface }: StatedSurface): Vec3[] => [
  ...space.map((piece) => pointAlong(piece, 1 / 2)),
  ...parameters.map((piece) => pointAlong(piece, 1 / 2)).map(([u, v]) => surfacePoint(surface, u, v)),
];

function curveBounded(at: Entity, stated: StatedSurface, scope: Scope): Face {
  const records = at.members(2);
  const boundariesOn = (basis: StatedSurface): Boundary[] => records.map((record) => boundaryOf(record, basis, scope));
  const first = boundariesOn(stated);
  const basis = branchThrough(
    stated,
    first.flatMap((boundary) => middlesOf(boundary, stated)),
  );
  const boundaries = basis === stated ? first : boundariesOn(basis);
  const marked = boundaries.find((_, i) => records[i].is('OUTER_BOUNDARY_CURVE'));
  const border = at.flag(3) || boundaries.length === 0 ? wholeFace(at, basis, scope) : undefined;
  const rim = border?.loops[0] && { parameters: border.loops[0].coedges.flatMap(({ pcurve }) => pcurve ?? []) };
  const outer = marked ?? (border ? rim : boundaries.toSorted((a, b) => lengthOf(b) - lengthOf(a))[0]);
  const holes = boundaries.filter((boundary) => boundary !== outer);
  const face = trimmedFace(basis.surface, outer, holes, scope.accuracy);
  if (face.bridged > 0)
    scope.warn('gap-bridged', 'a gap in the boundary of a face was closed with a new edge', at, face.bridged);
  return facing(basis, scope.accept(face, at));
}

function boundaryOf(curve: Entity, basis: StatedSurface, scope: Scope): Boundary {
  const segments = mapSegments(curve, scope, (segment) => segment);
  if (!segments.every(isPcurveOnly)) return { space: piecesOf(curve, scope) };
  return { parameters: segments.map((segment) => bounded(uvSegmentOf(segment, basis, scope), segment)) };
}
