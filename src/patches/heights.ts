import Delaunator from 'delaunator';
import { cannotFit } from '../fit/points.js';
import { fitLinear } from '../math/dense.js';
import { addScaled, cross, dot, negate, packPoints, subtract, type Vec3, Z_AXIS } from '../math/vector.js';
import { type Repaired, repairMesh } from '../mesh/repair.js';
import {
  areaVector,
  chordOf,
  eachTriangle,
  halvesOf,
  next,
  OPEN,
  previous,
  type Triangulation,
  tailOf,
} from '../mesh/triangulation.js';
import { networkOf, type PatchNetwork } from './network.js';
import { quadraticCentre, trianglePoint, triangleWithin } from './triangle.js';

// Liu, chapter 2: one cubic for each triangle of heights over the xy plane.

/** Delaunay's triangles of the points as seen from above. Places within `tolerance` are one, and need one height. */
export function triangulateHeights(points: readonly Vec3[], tolerance: number): Repaired {
  const placeOf = ([x, y]: Vec3): string => `${x} ${y}`;
  const overhang = (at: Vec3): Error =>
    cannotFit(
      `two points lie over (${at[0]}, ${at[1]}), so they are no heights`,
      'Remove one, or pass --surface instead.',
    );
  const byPlace = new Map(points.map((point) => [placeOf(point), point]));
  const above = (place: Vec3): Vec3 => byPlace.get(placeOf(place)) as Vec3;
  for (const point of points) if (above(point)[2] !== point[2]) throw overhang(point);
  const places = Array.from(byPlace.values(), ([x, y]): Vec3 => [x, y, 0]);
  const triangles = Delaunator.from(places.map(([x, y]) => [x, y])).triangles.toReversed();
  const mesh = repairMesh({ positions: packPoints(places), triangles }, tolerance, (flaw, at) => {
    if (flaw === 'welded') throw overhang(at);
  });
  if (mesh.points.length < Math.max(3, places.length))
    throw cannotFit('seen from above, the points lie on one line', 'Fit a curve, or pass --surface instead.');
  return { ...mesh, points: mesh.points.map(above) };
}

/** A quadratic through a vertex has five unknowns. With fewer neighbours than this, their neighbours are asked too. */
const ENOUGH_NEIGHBOURS = 8;
/** Holds the curvature at zero where the neighbours do not determine it. */
const DAMPING = 1e-10;

/** An upward normal at each vertex: that of the quadratic through it which passes nearest to its neighbours. */
export function heightNormals({ points, corners }: Triangulation): Vec3[] {
  const rings = points.map(() => new Set<number>());
  for (const [half, vertex] of corners.entries()) rings[vertex].add(corners[next(half)]).add(corners[previous(half)]);
  return points.map((point, vertex) => {
    const ring = [...rings[vertex]];
    const near = ring.length < ENOUGH_NEIGHBOURS ? [...new Set(ring.flatMap((i) => [i, ...rings[i]]))] : ring;
    const offsets = near.filter((i) => i !== vertex).map((i) => subtract(points[i], point));
    const unit = Math.min(...offsets.map(([x, y]) => Math.hypot(x, y)));
    const rows = offsets.map((offset) => {
      const [x, y, z] = offset.map((length) => length / unit);
      const bends = offsets.length < 5 ? [] : [x * x, x * y, y * y];
      return [z, x, y, ...bends].map((term) => term / (x * x + y * y));
    });
    const heights = rows.map((row) => row.shift() as number);
    const [alongX, alongY] = fitLinear(rows, heights, DAMPING) ?? [0, 0];
    return [-alongX, -alongY, 1];
  });
}

/** Neighbours that weigh less than this together lie in line with the sides or far off. On a grid, each weighs 0.005. */
const LEAST_WEIGHT = 1e-5;

/**
 * The surface with these heights and `normals`, one for each vertex. It reproduces cubics. Each patch's inner point lets
 * it pass near the far corners of its neighbours: §2.2, where the three count alike, as they do here on a grid.
 */
export function heightNetwork(mesh: Triangulation, normals: readonly Vec3[]): PatchNetwork {
  const handle = (corner: number, [x, y]: Vec3): Vec3 => {
    const normal = normals[mesh.corners[corner]];
    return addScaled(tailOf(mesh, corner), [x, y, -dot([x, y, 0], normal) / normal[2]], 1 / 3);
  };
  const curveOf = (half: number): Vec3[] => {
    const chord = chordOf(mesh, half);
    return [tailOf(mesh, half), handle(half, chord), handle(next(half), negate(chord)), tailOf(mesh, next(half))];
  };
  const patches = eachTriangle(mesh, (t) => {
    const sides = halvesOf(t).map(curveOf);
    const centre = quadraticCentre(sides);
    const plain = triangleWithin(sides, () => centre);
    let [lift, weights] = [0, 0];
    for (const twin of halvesOf(t).map((half) => mesh.twins[half])) {
      if (twin === OPEN) continue;
      const far = tailOf(mesh, previous(twin));
      const [c, a, b] = halvesOf(t).map(
        (half) => cross(chordOf(mesh, half), subtract(far, tailOf(mesh, half)))[2] / areaVector(mesh, t)[2],
      );
      // What a cubic misses grows with the fourth power of the distance.
      const [pull, trust] = [6 * a * b * c, (Math.abs(a) + Math.abs(b) + Math.abs(c)) ** -8];
      lift += trust * pull * (far[2] - trianglePoint(plain, [a, b, c])[2]);
      weights += trust * pull * pull;
    }
    return triangleWithin(sides, () => addScaled(centre, Z_AXIS, lift / Math.max(weights, LEAST_WEIGHT)));
  });
  return networkOf(mesh, patches);
}
