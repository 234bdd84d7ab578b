import type { Nurbs } from '../nurbs/nurbs.js';
import type { Curve } from '../shapes/curve.js';
import type { Surface } from '../shapes/surface.js';

/** The curve or surface with `spline` in place of the one that it is, or is swept or offset from. */
export function withSpline<Geometry extends Curve | Surface>(geometry: Geometry, spline: Nurbs): Geometry {
  const whole: Curve | Surface = geometry;
  if (whole.kind === 'offset') return { ...geometry, base: withSpline(whole.base, spline) };
  return 'profile' in whole ? { ...geometry, profile: withSpline(whole.profile, spline) } : (spline as Geometry);
}

/** An offset magnifies any turn of its base, so a bound on the base is none on the offset. */
export const isOffset = (geometry: Curve | Surface): boolean =>
  geometry.kind === 'offset' || ('profile' in geometry && isOffset(geometry.profile));
