import { badArgument } from '../../error.js';
import { dot, subtract, type Vec3 } from '../../math/vector.js';
import type { Nurbs } from '../../nurbs/nurbs.js';
import { cartesian, homogeneous } from '../../nurbs/spline.js';

// The NURBS Book, §6.3.

/** A 4 × 4 matrix, row by row, that acts on columns (x, y, z, 1). */
export type ProjectiveMap = readonly number[];

/** A plane by one of its points and its normal, of any length. */
export interface PlaneThrough {
  readonly point: Vec3;
  readonly normal: Vec3;
}

/** The exact image, with the same parameters. No control point may lie on or beyond the plane that goes to infinity. */
export function mapProjectively<Shape extends Nurbs>(nurbs: Shape, map: ProjectiveMap): Shape {
  const points = homogeneous(nurbs, 4);
  const image = points.map((_, at) => {
    const [row, point] = [4 * (at % 4), at - (at % 4)];
    return [0, 1, 2, 3].reduce((sum, k) => sum + map[row + k] * points[point + k], 0);
  });
  const first = image[3];
  if (!image.every((value, at) => at % 4 < 3 || value / first > 0)) {
    throw badArgument(
      'the map sends part of the control net to infinity',
      'Trim the spline, or insert knots to bring its control points nearer to it.',
    );
  }
  const { controlPoints, weights } = cartesian(
    image.map((value) => value / first),
    4,
  );
  return { ...nurbs, controlPoints, weights: weights?.some((weight) => weight !== 1) ? weights : undefined };
}

/** Onto the plane, along the rays from `eye`. */
export const perspectiveProjection = (plane: PlaneThrough, eye: Vec3): ProjectiveMap =>
  projection(plane, [...eye, 1], dot(plane.normal, subtract(eye, plane.point)));

/** Onto the plane, along `direction`. */
export const parallelProjection = (plane: PlaneThrough, direction: Vec3 = plane.normal): ProjectiveMap =>
  projection(plane, [...direction, 0], dot(plane.normal, direction));

/** A point slides along its line to the homogeneous `centre`, which is at `height`, until its own height is zero. */
function projection({ point, normal }: PlaneThrough, centre: readonly number[], height: number): ProjectiveMap {
  if (height === 0) throw badArgument('the rays of the projection run along its plane');
  const plane = [...normal, -dot(normal, point)];
  return centre.flatMap((c, row) => plane.map((p, column) => (row === column ? 1 : 0) - (c * p) / height));
}
