import Delaunator from 'delaunator';
import { clamp } from '../../math/interval.js';
import { encloses, signedArea } from '../../math/polygon.js';
import { indexOfLargest, largest, median, smallest } from '../../math/series.js';
import { distanceToChord } from '../../math/triangle.js';
import { add, addScaled, cross, distance, dot, normalize, subtract, type Vec3, Z_AXIS } from '../../math/vector.js';
import { next, OPEN, previous } from '../../mesh/triangulation.js';
import type { Both } from '../surface/grid.js';
import type { Scatter } from './project-scatter.js';

// The outline of scattered points is their convex hull, with long edges eaten away for as long as it stays one simple
// polygon (Duckham and others, 2008). Its shallow bays are then filled, since they only show the spacing of the points.

/** In median edges of the triangulation: the longest edge that stays, the deepest bay that is filled, and the margin. */
const SPACINGS = { edge: 4, bay: 2, margin: 0.25 };

/** An anticlockwise polygon of (u, v, 0) that holds all the points, within the rectangle that does. */
export function outlineOf({ parameters: { u, v }, lengths }: Pick<Scatter, 'parameters' | 'lengths'>): Vec3[] {
  const places = Array.from(u, (_, i): Vec3 => [u[i] * lengths.u, v[i] * lengths.v, 0]);
  const { triangles, halfedges } = Delaunator.from(places);
  const lengthOf = (half: number): number => distance(places[triangles[half]], places[triangles[next(half)]]);
  const spacing = median(Float64Array.from(triangles, (_, half) => lengthOf(half)));
  const border = [...halfedges.keys()].filter((half) => halfedges[half] === OPEN);
  const after = new Map(border.map((half) => [triangles[half], triangles[next(half)]]));
  for (let long = border.filter((half) => lengthOf(half) > SPACINGS.edge * spacing); long.length > 0; ) {
    const [half] = long.splice(indexOfLargest(long.map(lengthOf)), 1);
    const apex = triangles[previous(half)];
    if (after.has(apex)) continue;
    after.set(triangles[half], apex).set(apex, triangles[next(half)]);
    const bared = [halfedges[next(half)], halfedges[previous(half)]];
    long = [...long, ...bared.filter((each) => lengthOf(each) > SPACINGS.edge * spacing)];
  }
  const ring: Vec3[] = [];
  for (let at = triangles[border[0]]; ring.length < after.size; at = after.get(at) as number) ring.push(places[at]);
  if (signedArea(ring) < 0) ring.reverse();
  const [us, vs] = [u, v].map((values) => [smallest(values), largest(values)] as const);
  return widened(withoutBays(ring, SPACINGS.bay * spacing), SPACINGS.margin * spacing)
    .map(([x, y]): Vec3 => [clamp(x / lengths.u, us), clamp(y / lengths.v, vs), 0])
    .filter((corner, i, all) => turnAt(all, i) !== 0 && distance(corner, all.at(i - 1) as Vec3) > 0);
}

/** Positive where the polygon turns left. A repeated corner turns as the last of its copies does. */
function turnAt(ring: readonly Vec3[], index: number): number {
  const onward = [1, 2, 3]
    .map((step) => ring[(index + step) % ring.length])
    .find((each) => distance(each, ring[index]) > 0);
  return onward ? cross(subtract(ring[index], ring.at(index - 1) as Vec3), subtract(onward, ring[index]))[2] : 0;
}

/** The polygon without the inward corners that are within `depth` of the edge that replaces them. It only grows. */
function withoutBays(given: readonly Vec3[], depth: number): Vec3[] {
  const ring = [...given];
  const covered = given.map((): Vec3[] => []);
  for (let [i, kept] = [0, 0]; kept < ring.length && ring.length > 3; i = (i + 1) % ring.length) {
    const before = (i + ring.length - 1) % ring.length;
    const ear = [ring[before], ring[i], ring[(i + 1) % ring.length]];
    const bay = [...covered[before], ring[i], ...covered[i]];
    const fills =
      turnAt(ring, i) <= 0 &&
      bay.every((corner) => distanceToChord(corner, ear[0], ear[2]) <= depth) &&
      !ring.some((corner) => !ear.includes(corner) && encloses(ear, corner));
    kept = fills ? 0 : kept + 1;
    if (!fills) continue;
    covered[before] = bay;
    ring.splice(i, 1);
    covered.splice(i, 1);
  }
  return ring;
}

/** With each edge moved out by `margin`, or less beside a corner sharper than 60°. */
function widened(ring: readonly Vec3[], margin: number): Vec3[] {
  const outward = ring.map((corner, i) => normalize(cross(subtract(ring[(i + 1) % ring.length], corner), Z_AXIS)));
  return ring.map((corner, i) => {
    const before = outward.at(i - 1) as Vec3;
    return addScaled(corner, add(before, outward[i]), margin / Math.max(1 / 2, 1 + dot(before, outward[i])));
  });
}

/** Cells of this many points on average are all but never empty by chance. */
const POINTS_PER_CELL = 12;

/** The fraction of the unit square in which there are no points. Roughly, and never more than it is. */
export function bareFraction({ u, v }: Both<Float64Array>): number {
  const side = Math.max(1, Math.min(MOST_CELLS, Math.floor(Math.sqrt(u.length / POINTS_PER_CELL))));
  const cellOf = (t: number): number => Math.min(side - 1, Math.floor(t * side));
  const held = new Set<number>();
  for (let i = 0; i < u.length; i++) held.add(side * cellOf(u[i]) + cellOf(v[i]));
  return 1 - held.size / side ** 2;
}

/** More to a side would fall between a scanner's lines. */
const MOST_CELLS = 16;
