import type Delaunator from 'delaunator';

/** Flips the sides of a Delaunay triangulation, in place, until it has those asked for. */
export class Constrainautor {
  constructor(mesh: Delaunator<ArrayLike<number>>);
  /** Throws if the side would cross another or run through a point, or if flipping does not get there. */
  constrainOne(from: number, to: number): number;
  /** Whether two segments cross or touch, by exact arithmetic. */
  static intersectSegments(...coordinates: [number, number, number, number, number, number, number, number]): boolean;
}
