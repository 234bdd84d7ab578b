import { LoftsmanError } from '../error.js';
import { add, cross, ORIGIN, subtract, type Vec3 } from '../math/vector.js';

/** About a second's work. A concave polygon of ten thousand corners stays below it. */
const MOST_TESTS = 1e8;

/**
 * Cuts a polygon into triangles by clipping ears, and gives the numbers of their corners. What is left of one that
 * crosses itself, and so runs out of ears, is cut as a fan.
 */
export function clipEars(points: readonly Vec3[]): number[] {
  const turn = turnIn(points);
  const next = points.map((_, i) => (i + 1) % points.length);
  const previous = points.map((_, i) => (i || points.length) - 1);
  const isConvex = (i: number): boolean => turn(previous[i], i, next[i]) > 0;
  // Only a corner that is not convex can lie in an ear.
  const dents = new Set([...points.keys()].filter((i) => !isConvex(i)));
  let tests = 0;
  const isEar = (a: number, b: number, c: number): boolean => {
    if (dents.has(b)) return false;
    for (const p of dents) {
      if (++tests > MOST_TESTS) throw tooIntricate(points.length);
      if (turn(a, b, p) > 0 && turn(b, c, p) > 0 && turn(c, a, p) >= 0 && !isAt(points[p], points[a], points[c]))
        return false;
    }
    return true;
  };
  const triangles: number[] = [];
  let a = 0;
  for (let left = points.length, tried = 0; left > 3 && dents.size > 0 && tried < left; ) {
    const [b, c] = [next[a], next[next[a]]];
    if (!isEar(a, b, c)) {
      [a, tried] = [b, tried + 1];
      continue;
    }
    triangles.push(a, b, c);
    [next[a], previous[c]] = [c, a];
    for (const corner of [a, c]) isConvex(corner) ? dents.delete(corner) : dents.add(corner);
    [left, tried] = [left - 1, 0];
  }
  for (let b = next[a]; next[b] !== a; b = next[b]) triangles.push(a, b, next[b]);
  return triangles;
}

/** A polygon that is bridged to a hole passes through some corners twice. */
const isAt = (point: Vec3, ...corners: Vec3[]): boolean =>
  corners.some((corner) => corner.every((value, axis) => value === point[axis]));

/** For three corners, by number: above zero if they turn the way that the polygon does. */
function turnIn(points: readonly Vec3[]): (a: number, b: number, c: number) => number {
  const arms = points.map((point) => subtract(point, points[0]));
  const [x, y, z] = arms.reduce((sum, arm, i) => add(sum, cross(arm, arms[(i + 1) % arms.length])), ORIGIN);
  return (a, b, c) => {
    const [from, via, to] = [points[a], points[b], points[c]];
    const [ux, uy, uz] = [via[0] - from[0], via[1] - from[1], via[2] - from[2]];
    const [vx, vy, vz] = [to[0] - from[0], to[1] - from[1], to[2] - from[2]];
    return x * (uy * vz - uz * vy) + y * (uz * vx - ux * vz) + z * (ux * vy - uy * vx);
  };
}

const tooIntricate = (corners: number): LoftsmanError =>
  new LoftsmanError('limit-exceeded', `a concave face of ${corners} corners takes too long to cut into triangles`, {
    remedy: 'Export the mesh as triangles.',
  });
