import { clamp } from '../../math/interval.js';
import { largest } from '../../math/series.js';
import { invert, type Transform, transformPoint, transformVector } from '../../math/transform.js';
import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  norm,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../math/vector.js';
import { basisSize, grevilleAbscissae } from '../../nurbs/basis.js';
import type { Bounded, NurbsSurface } from '../../nurbs/nurbs.js';
import type { Curve } from '../../shapes/curve.js';
import { type Plane, type Surface, surfaceDomain } from '../../shapes/surface.js';
import { flattened, transformCurve } from '../../shapes/transform.js';
import type { Samples } from './foot-points.js';
import type { ComputedPcurve } from './pcurve.js';

// Where a surface is an affine image of its parameters, a p-curve is an affine image of its edge, and so exact.

const survivesFlattening = ({ kind }: Curve): boolean => kind === 'line' || kind === 'nurbs';

/** A conic that tilts by less than this (one minus the cosine) lies in its plane. */
const IN_PLANE = 1e-10;

/** Nothing for an offset, or for a conic that tilts out of the plane. */
export function onPlane({ curve, points }: Samples, plane: Plane): ComputedPcurve | undefined {
  const toPlane = invert(plane.frame);
  const gap = points.reduce((worst, point) => Math.max(worst, Math.abs(transformPoint(toPlane, point)[2])), 0);
  const flatten = flattened(toPlane);
  if (survivesFlattening(curve)) return { pcurve: transformCurve(curve, flatten), gap };
  if (!('frame' in curve)) return undefined;
  const facing = dot(curve.frame.z, plane.frame.z);
  if (1 - Math.abs(facing) > IN_PLANE) return undefined;
  const x = normalize(transformVector(flatten, curve.frame.x));
  const z: Vec3 = [0, 0, Math.sign(facing)];
  const frame = { origin: transformPoint(flatten, curve.frame.origin), x, y: cross(z, x), z };
  return { pcurve: { ...curve, frame }, gap };
}

/** Many exporters write a plane as a spline. Nothing unless the surface is one, and the edge within `tolerance` of it. */
export function onFlatSpline(
  { curve, points }: Samples,
  surface: Surface,
  tolerance: number,
): ComputedPcurve | undefined {
  if (surface.kind !== 'nurbs' || surface.weights || !survivesFlattening(curve)) return undefined;
  const affine = affineForm(surface, tolerance);
  if (!affine) return undefined;
  const toParameters = flattened(invert(affine.result));
  const { u, v } = surfaceDomain(surface);
  const miss = (point: Vec3): number => {
    const at = transformPoint(toParameters, point);
    return distance(transformPoint(affine.result, [clamp(at[0], u), clamp(at[1], v), 0]), point);
  };
  const gap = affine.bound + largest(points.map(miss));
  return gap <= tolerance ? { pcurve: transformCurve(curve, toParameters), gap } : undefined;
}

/** A parallelogram with less area than this fraction of its longer side squared defines no plane. */
const SLIVER = 1e-6;

/**
 * The affine map from (u, v, 0) that the polynomial spline keeps within `tolerance` of, if any. Such a map's control
 * points are its values at the Greville abscissae, so comparing those bounds the difference everywhere.
 */
function affineForm(surface: NurbsSurface, tolerance: number): Bounded<Transform> | undefined {
  const [rows, columns] = [basisSize(surface.u), basisSize(surface.v)];
  const at = (i: number, j: number): Vec3 => pointAt(surface.controlPoints, i * columns + j);
  const [sideU, sideV] = [subtract(at(rows - 1, 0), at(0, 0)), subtract(at(0, columns - 1), at(0, 0))];
  const normal = cross(sideU, sideV);
  if (!(norm(normal) > SLIVER * Math.max(dot(sideU, sideU), dot(sideV, sideV)))) return undefined;
  if (distance(add(at(rows - 1, 0), sideV), at(rows - 1, columns - 1)) > tolerance) return undefined;

  const [us, vs] = [grevilleAbscissae(surface.u), grevilleAbscissae(surface.v)];
  const [x, y] = [scale(sideU, 1 / (us[rows - 1] - us[0])), scale(sideV, 1 / (vs[columns - 1] - vs[0]))];
  const origin = addScaled(addScaled(at(0, 0), x, -us[0]), y, -vs[0]);
  let bound = 0;
  for (let i = 0; i < rows && bound <= tolerance; i++) {
    const row = addScaled(origin, x, us[i]);
    for (let j = 0; j < columns; j++) bound = Math.max(bound, distance(addScaled(row, y, vs[j]), at(i, j)));
  }
  return bound <= tolerance ? { result: { origin, x, y, z: normalize(normal) }, bound } : undefined;
}
