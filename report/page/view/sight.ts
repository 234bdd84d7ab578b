// From where a place on the model can be seen, by casting rays from it through the drawn triangles.
import { Box3, Raycaster, Triangle, Vector3 } from 'three';
import type { Vec3 } from '../../../src/math/vector.js';
import type { Shape } from '../../page-data.js';
import { VIEWS } from './camera.js';
import type { Figure } from './figure.js';

/** Towards the faces, edges and corners of a cube. */
const DIRECTIONS: Vector3[] = [-1, 0, 1]
  .flatMap((x) => [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((z) => new Vector3(x, y, z).normalize())))
  .filter((direction) => direction.length() > 0);

const outlines = new WeakMap<object, Vector3[]>();

/** The points that reach furthest in each of 26 directions. They have the box of all the points, and nearly their hull. */
export function outlineOf(positions: Shape['positions']): Vector3[] {
  const known = outlines.get(positions);
  if (known || positions.length === 0) return known ?? [];
  const outline = DIRECTIONS.map(({ x, y, z }) => {
    let [furthest, reach] = [0, -Infinity];
    for (let at = 0; at < positions.length; at += 3) {
      const along = x * positions[at] + y * positions[at + 1] + z * positions[at + 2];
      if (along > reach) [furthest, reach] = [at, along];
    }
    return new Vector3().fromArray(positions, furthest);
  });
  outlines.set(positions, outline);
  return outline;
}

export const placedOutline = ({ shape, group }: Figure): Vector3[] =>
  outlineOf(shape.positions).map((point) => point.clone().applyMatrix4(group.matrix));

/** The figures whose faces lie between the point and the eye. Faces within `clearance` are those that it lies on. */
export function obstaclesTo(point: Vector3, eye: Vector3, figures: readonly Figure[], clearance: number): Figure[] {
  const ray = new Raycaster(point, eye, clearance);
  return figures.filter(({ shape, body }) => shape.surface && ray.intersectObject(body).length > 0);
}

export interface Surroundings {
  /** Of the nearest triangle, outwards. Zero if there is none. */
  readonly normal: Vector3;
  /** Of the figure that has it. */
  readonly size?: number;
}

export function surroundingsOf(point: Vector3, figures: readonly Figure[]): Surroundings {
  const boxed = figures.map((figure) => {
    const box = new Box3().setFromPoints(outlineOf(figure.shape.positions)).applyMatrix4(figure.group.matrix);
    return { figure, size: box.getSize(new Vector3()).length(), away: box.distanceToPoint(point) };
  });
  const [triangle, foot] = [new Triangle(), new Vector3()];
  let nearest: Surroundings & { distance: number } = { normal: new Vector3(), distance: Infinity };
  for (const { figure, size, away } of boxed.sort((a, b) => a.away - b.away)) {
    if (away >= nearest.distance) break;
    const [{ positions, surface }, { matrix }] = [figure.shape, figure.group];
    const local = point.clone().applyMatrix4(matrix.clone().invert());
    for (let at = 0; surface && at < surface.triangles.length; at += 3) {
      triangle.a.fromArray(positions, 3 * surface.triangles[at]);
      triangle.b.fromArray(positions, 3 * surface.triangles[at + 1]);
      triangle.c.fromArray(positions, 3 * surface.triangles[at + 2]);
      const distance = triangle.closestPointToPoint(local, foot).applyMatrix4(matrix).distanceTo(point);
      if (distance < nearest.distance)
        nearest = { normal: triangle.getNormal(new Vector3()).transformDirection(matrix), size, distance };
    }
  }
  return nearest;
}

/** The camera cannot look straight along z. */
const offAxis = (eye: Vector3): Vector3 =>
  Math.hypot(eye.x, eye.y) > Math.abs(VIEWS.Top[1]) ? eye : new Vector3(...(eye.z > 0 ? VIEWS.Top : VIEWS.Bottom));

/** How much of the present direction is kept in turning to a plane, so that the faces square to it still show. */
const SLANT = 0.4;

/** Nearly square on to a plane, from the side that the eye is on. */
export function faceOn(normal: Vec3, present: Vector3): Vector3 {
  const eye = new Vector3(...normal);
  if (eye.dot(present) < 0) eye.negate();
  return offAxis(eye.addScaledVector(present, SLANT).normalize());
}

/** Facing the surface counts this many times as much as keeping the present view. */
const FACING = 2;

/**
 * The direction from which the point is in plain sight, facing its surface and turning little. Where there is none, the
 * one with the fewest obstacles.
 */
export function lineOfSight(
  point: Vector3,
  normal: Vector3,
  present: Vector3,
  figures: readonly Figure[],
  clearance: number,
): { eye: Vector3; obstacles: Figure[] } {
  const merit = (eye: Vector3): number => FACING * Math.min(eye.dot(normal), Math.SQRT1_2) + eye.dot(present);
  const candidates = [present, normal, ...DIRECTIONS]
    .filter((eye) => eye.length() > 0)
    .map(offAxis)
    .sort((a, b) => merit(b) - merit(a));
  const sights = [];
  for (const eye of candidates) {
    const obstacles = obstaclesTo(point, eye, figures, clearance);
    if (obstacles.length === 0) return { eye, obstacles };
    sights.push({ eye, obstacles });
  }
  const facing = sights.filter(({ eye }) => eye.dot(normal) >= 0);
  return facing.sort((a, b) => a.obstacles.length - b.obstacles.length)[0];
}
