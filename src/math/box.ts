import { addScaled, distance, lerp, type Vec3 } from './vector.js';

/** An axis-aligned bounding box. */
export interface Box {
  readonly min: Vec3;
  readonly max: Vec3;
}

export const EMPTY_BOX: Box = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };

/** The box round an array of x, y, z triples. */
export function boxOf(coordinates: ArrayLike<number>): Box {
  const min: [number, number, number] = [...EMPTY_BOX.min];
  const max: [number, number, number] = [...EMPTY_BOX.max];
  for (let at = 0; at < coordinates.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], coordinates[at + axis]);
      max[axis] = Math.max(max[axis], coordinates[at + axis]);
    }
  }
  return { min, max };
}

export function uniteBoxes(a: Box, b: Box): Box {
  return {
    min: [Math.min(a.min[0], b.min[0]), Math.min(a.min[1], b.min[1]), Math.min(a.min[2], b.min[2])],
    max: [Math.max(a.max[0], b.max[0]), Math.max(a.max[1], b.max[1]), Math.max(a.max[2], b.max[2])],
  };
}

/** The box, moved out by `margin` on every side. */
export const growBox = ({ min, max }: Box, margin: number): Box => ({
  min: addScaled(min, [1, 1, 1], -margin),
  max: addScaled(max, [1, 1, 1], margin),
});

/** Zero for the empty box. */
export const diagonal = ({ min, max }: Box): number => (min[0] > max[0] ? 0 : distance(min, max));

/** Zero inside the box. */
export function distanceToBox({ min, max }: Box, point: Vec3): number {
  let square = 0;
  for (let axis = 0; axis < 3; axis++) square += Math.max(min[axis] - point[axis], point[axis] - max[axis], 0) ** 2;
  return Math.sqrt(square);
}

export const centreOf = ({ min, max }: Box): Vec3 => lerp(min, max, 1 / 2);

/** Whether two boxes come within `reach` of each other along every axis. */
export const boxesMeet = (a: Box, b: Box, reach: number): boolean =>
  a.min.every((low, axis) => low - reach <= b.max[axis] && b.min[axis] - reach <= a.max[axis]);
