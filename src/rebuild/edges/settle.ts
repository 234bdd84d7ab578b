import { type Analytic, normalNear, signedDistance } from '../../fit/analytic/refine.js';
import { solveDense } from '../../math/dense.js';
import { scatterMatrix } from '../../math/principal-axes.js';
import { addScaled, ORIGIN, pointAt, type Vec3 } from '../../math/vector.js';

/** Surfaces that meet at less than about the root of this, in radians, do not fix a point sideways. */
const DAMPING = 4e-3;
const STEPS = 8;

/**
 * The point near `from` that lies on all of the surfaces, or as nearly as can be. Where they are tangent it moves only
 * along their normal, since their intersection there is at the mercy of rounding.
 */
export function settle(from: Vec3, surfaces: readonly Analytic[]): Vec3 {
  if (surfaces.length === 1) return addScaled(from, normalNear(surfaces[0], from), -signedDistance(surfaces[0], from));
  let point = from;
  for (let step = 0; step < STEPS && surfaces.length > 0; step++) {
    const normals = surfaces.map((surface) => normalNear(surface, point));
    const pull = surfaces.reduce(
      (sum, surface, i) => addScaled(sum, normals[i], signedDistance(surface, point)),
      ORIGIN,
    );
    const matrix = Float64Array.from(scatterMatrix(normals).flat(), (value, i) => (i % 4 ? value : value + DAMPING));
    const shift = Float64Array.from(pull);
    solveDense(matrix, shift, 1);
    point = addScaled(point, pointAt(shift, 0), -1);
  }
  return point;
}

/** The distance to the furthest of the surfaces. */
export const gapTo = (surfaces: readonly Analytic[], point: Vec3): number =>
  surfaces.reduce((most, surface) => Math.max(most, Math.abs(signedDistance(surface, point))), 0);
