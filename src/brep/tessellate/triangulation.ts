import Delaunator from 'delaunator';
import { next, OPEN, previous, triangleOf } from '../../mesh/triangulation.js';
import { Constrainautor } from './constrainautor.js';
import type { Site, Triangle } from './polygon.js';

/** A constrained Delaunay triangulation that takes further points, each at the cost of a few flips (Lawson). */
export class PlanarMesh<Corner extends Site> {
  readonly corners: Corner[];
  /** For each side, the number of the corner that it starts at. Triangle t has sides 3t to 3t + 2, anticlockwise. */
  readonly starts: number[];
  /** For each side, the same side of the triangle beyond it, or `OPEN` at a wall. */
  readonly #twins: number[];

  constructor(corners: Corner[] = [], starts: number[] = [], twins: number[] = []) {
    this.corners = corners;
    this.starts = starts;
    this.#twins = twins;
  }

  get count(): number {
    return this.starts.length / 3;
  }

  triangle(t: number): Triangle<Corner> {
    const { corners, starts } = this;
    return [corners[starts[3 * t]], corners[starts[3 * t + 1]], corners[starts[3 * t + 2]]];
  }

  isWall(side: number): boolean {
    return this.#twins[side] === OPEN;
  }

  /** Adds a point inside the triangle. Returns the triangles that are new or changed. */
  splitTriangle(t: number, corner: Corner): number[] {
    return this.#fan(corner, [3 * t, 3 * t + 1, 3 * t + 2], [t]);
  }

  /** The same for a point on a side that is no wall. */
  splitSide(side: number, corner: Corner): number[] {
    const twin = this.#twins[side];
    const rim = [next(side), previous(side), next(twin), previous(twin)];
    return this.#fan(corner, rim, [triangleOf(side), triangleOf(twin)]);
  }

  /** Puts a fan from the new point to the sides of `rim` in the place of the triangles within them. */
  #fan(corner: Corner, rim: readonly number[], within: readonly number[]): number[] {
    const centre = this.corners.push(corner) - 1;
    const fan = [this.count, this.count + 1, ...within];
    const [starts, beyond] = [this.starts, this.#twins].map((values) => rim.map((side) => values[side]));
    for (let k = 0; k < 6; k++) {
      this.starts.push(centre);
      this.#twins.push(OPEN);
    }
    for (const [i, t] of fan.entries()) {
      const after = (i + 1) % fan.length;
      this.#place(t, starts[i], starts[after], centre, beyond[i]);
      this.#join(3 * t + 1, 3 * fan[after] + 2);
    }
    for (let i = 0; i < fan.length; i++) {
      for (let other = this.#flip(fan[i]); other >= 0; other = this.#flip(fan[i])) fan.push(other);
    }
    return fan;
  }

  /** Flips the triangle's first side if it is not Delaunay, and returns the other triangle that this changed, or -1. */
  #flip(t: number): number {
    const [twins, { starts, corners }] = [this.#twins, this];
    const twin = twins[3 * t];
    if (twin === OPEN) return -1;
    const [a, b, apex, far] = [starts[3 * t], starts[3 * t + 1], starts[3 * t + 2], starts[previous(twin)]];
    if (!needsFlip(corners[a], corners[b], corners[apex], corners[far])) return -1;
    const other = triangleOf(twin);
    const [fromA, toB, fromB] = [twins[next(twin)], twins[previous(twin)], twins[3 * t + 1]];
    this.#place(t, a, far, apex, fromA);
    this.#place(other, far, b, apex, toB);
    this.#join(3 * t + 1, 3 * other + 2);
    this.#join(3 * other + 1, fromB);
    return other;
  }

  #place(t: number, a: number, b: number, c: number, beyondFirst: number): void {
    this.starts[3 * t] = a;
    this.starts[3 * t + 1] = b;
    this.starts[3 * t + 2] = c;
    this.#join(3 * t, beyondFirst);
  }

  #join(side: number, twin: number): void {
    this.#twins[side] = twin;
    if (twin !== OPEN) this.#twins[twin] = side;
  }
}

/** Whether `far`, beyond the side from `a` to `b`, is in the circle through those and `apex`, and the four are convex. */
function needsFlip(a: Site, b: Site, apex: Site, far: Site): boolean {
  const [ax, ay, bx, by] = [a.x - apex.x, a.y - apex.y, b.x - apex.x, b.y - apex.y];
  const [x, y] = [far.x - apex.x, far.y - apex.y];
  const [beforeFar, afterFar] = [ax * y - ay * x, x * by - y * bx];
  if (!(beforeFar > 0 && afterFar > 0)) return false;
  return (ax * ax + ay * ay) * afterFar + (bx * bx + by * by) * beforeFar > (x * x + y * y) * (ax * by - ay * bx);
}

/**
 * The constrained Delaunay triangles of the area inside an odd number of the rings, with those `extra` points that lie
 * in it. Nothing if sides cross or a point lies on one.
 */
export function triangulate<Corner extends Site>(
  rings: readonly (readonly Corner[])[],
  extra: readonly Corner[],
): PlanarMesh<Corner> | undefined {
  const outline = [...new Set(rings.flat())];
  const corners = outline.concat(extra);
  if (corners.length < 3) return new PlanarMesh();
  const numbers = new Map(outline.map((corner, i) => [corner, i]));
  const key = (a: number, b: number): number => Math.min(a, b) * outline.length + Math.max(a, b);
  const mesh = new Delaunator(framed(corners));
  /** For each side of a ring, whether it bounds the area. One that is run both ways is a slit, with the area on both sides. */
  const walls = new Map<number, boolean>();
  try {
    const constrainer = new Constrainautor(mesh);
    for (const ring of rings) {
      for (const [i, corner] of ring.entries()) {
        const [a, b] = [numbers.get(corner) as number, numbers.get(ring[(i + 1) % ring.length]) as number];
        if (a === b) continue;
        constrainer.constrainOne(a, b);
        walls.set(key(a, b), !walls.get(key(a, b)));
      }
    }
  } catch {
    return undefined;
  }
  const wallAt = (side: number): boolean | undefined => {
    const [a, b] = [mesh.triangles[side], mesh.triangles[next(side)]];
    return a < outline.length && b < outline.length ? walls.get(key(a, b)) : undefined;
  };
  const inner = innerTriangles(mesh.halfedges, wallAt);
  const places = new Int32Array(mesh.triangles.length / 3);
  for (let i = 0; i < inner.length; i++) places[inner[i]] = i;
  const [starts, twins]: number[][] = [[], []];
  // Delaunator's triangles run clockwise when y points up, so each is read backwards.
  for (const t of inner) {
    for (let side = 3 * t + 2; side >= 3 * t; side--) {
      const twin = mesh.halfedges[side];
      starts.push(mesh.triangles[next(side)]);
      twins.push(wallAt(side) === undefined ? 3 * places[triangleOf(twin)] + 2 - (twin % 3) : OPEN);
    }
  }
  return new PlanarMesh(corners, starts, twins);
}

/** The triangles that lie behind an odd number of bounding sides, seen from the hull. */
function innerTriangles(twins: Int32Array, bounds: (side: number) => boolean | undefined): number[] {
  const depth = new Int32Array(twins.length / 3).fill(-1);
  const reached = [triangleOf(twins.indexOf(-1))];
  depth[reached[0]] = 0;
  for (const t of reached) {
    for (let side = 3 * t; side < 3 * t + 3; side++) {
      const beyond = triangleOf(twins[side]);
      if (beyond < 0 || depth[beyond] >= 0) continue;
      depth[beyond] = depth[t] + (bounds(side) ? 1 : 0);
      reached.push(beyond);
    }
  }
  return reached.filter((t) => depth[t] % 2 === 1);
}

/** The coordinates, then those of a wide frame, so that no row of nearly collinear points lies on the hull. */
function framed(sites: readonly Site[]): Float64Array {
  const coordinates = new Float64Array(2 * sites.length + 8);
  let reach = 1;
  for (const [i, { x, y }] of sites.entries()) {
    coordinates[2 * i] = x;
    coordinates[2 * i + 1] = y;
    reach = Math.max(reach, 2 * Math.abs(x), 2 * Math.abs(y));
  }
  coordinates.set([-reach, -reach, reach, -reach, reach, reach, -reach, reach], 2 * sites.length);
  return coordinates;
}
