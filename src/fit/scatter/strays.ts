import { indexRange } from '../../math/indices.js';
import { indexOfLargest, largest, median } from '../../math/series.js';
import { distance, pointAt, type Vec3 } from '../../math/vector.js';
import { projectToSurface } from '../../shapes/project-surface.js';
import type { Surface } from '../../shapes/surface.js';
import { type Errors, summariseWithout } from '../errors.js';
import { type Chain, pointCount, subchain } from '../points.js';
import { type LocalQuadric, localQuadric, QUADRIC_POINTS } from './local-quadric.js';
import { type Cloud, cloudOf, nearestPoints } from './neighbours.js';

// A stray is a point far from the quadric of its neighbours, when they lie close to it. A dent, a step or a crease moves
// the neighbours too, so it is never taken for strays, as it would be by its distance from one smooth surface.

export interface StrayOptions {
  /** Fit every point, even one that lies far from all its neighbours' surface. */
  readonly keepStrays?: boolean;
  /** No point this near to its neighbours' surface is a stray. */
  readonly tolerance?: number;
}

export interface WithStrays extends Errors {
  /** The indices of the points that were left out. `distances` holds theirs; the largest and the mean are without them. */
  readonly strays: readonly number[];
}

/** What `fit` makes of the points that are no strays, with the distances of all. */
export function apartFromStrays<Fit extends { readonly surface: Surface; readonly distances: Float64Array }>(
  cloud: Chain,
  { keepStrays, tolerance = 0 }: StrayOptions,
  fit: (kept: Chain) => Fit,
): Fit & WithStrays {
  const strays = keepStrays ? new Set<number>() : findStrays(cloud.points, tolerance);
  const kept = indexRange(0, pointCount(cloud) - 1).filter((index) => !strays.has(index));
  const fitted = fit(strays.size > 0 ? subchain(cloud, kept) : cloud);
  const distances = new Float64Array(pointCount(cloud));
  for (let k = 0; k < kept.length; k++) distances[kept[k]] = fitted.distances[k];
  for (const index of strays)
    distances[index] = projectToSurface(fitted.surface, pointAt(cloud.points, index)).distance;
  const left = [...strays].sort((a, b) => a - b);
  return { ...fitted, ...summariseWithout(distances, left), distances, strays: left };
}

/** Fewer points are a table that someone wrote, in which each is meant. */
const LEAST_POINTS = 200;
/** Normal noise reaches this many standard deviations once in 500 million points. */
const DEVIATIONS = 6;
/** Points without noise are this fraction of a neighbourhood's radius from its quadric, where the shape is no quadric. */
const ROUGHNESS = 0.02;
/** Of a point's neighbours, so many may be strays themselves. */
const STRAY_NEIGHBOURS = 3;
/** Strays that hide behind others show once those are gone. */
const PASSES = 3;
/** A point with no neighbour within this many usual radii is a stray, even in line with the surface. */
const ISOLATED = 30;
/** If more than this fraction seem to stray, the points are rough or no surface, and none is left out. */
const MOST_STRAYS = 0.1;

function findStrays(points: Float64Array, tolerance: number): Set<number> {
  const strays = new Set<number>();
  if (pointCount({ points }) < LEAST_POINTS) return strays;
  const cloud = cloudOf(points);
  const clusters = clustersOf(cloud);
  const [noise, radius] = [median(clusters.map((each) => each.noise)), median(clusters.map((each) => each.radius))];
  if (radius === 0) return strays;
  const least = Math.max(tolerance, ROUGHNESS * radius, DEVIATIONS * noise);
  /** If the point stands out: the neighbours that stand out with it. */
  const companyOf = (index: number): number[] | undefined => {
    const point = pointAt(points, index);
    const counts = (other: number): boolean => other !== index && !strays.has(other);
    const indices = nearestPoints(cloud, point, QUADRIC_POINTS + STRAY_NEIGHBOURS, counts);
    const near = indices.map((i) => pointAt(points, i));
    const quadric = robustQuadric(near, least);
    if (distance(point, near[STRAY_NEIGHBOURS]) > ISOLATED * Math.max(radius, quadric.radius)) return [];
    // Beyond its points, a quadric's error grows with the square of the distance.
    const [height, doubt] = [quadric.heightOf(point), Math.max(1, quadric.offsetOf(point) ** 2)];
    if (Math.abs(height) <= doubt * Math.max(least, DEVIATIONS * quadric.noise, ROUGHNESS * quadric.radius))
      return undefined;
    return indices.filter(
      (_, k) => Math.abs(quadric.heightOf(near[k]) / height - 1) < 1 / 2 && Math.abs(height) < quadric.radius,
    );
  };
  // At a step, most neighbours may be on the other level, but those on the point's own are sound.
  const isStray = (index: number): boolean => companyOf(index)?.every(companyOf) ?? false;
  // A stray draws its cluster's quadric towards itself, so a smaller height is enough for suspicion.
  let suspects = clusters.flatMap((cluster) =>
    cluster.highest > (2 / 3) * least || cluster.radius > 2 * radius ? [...cluster.members] : [],
  );
  for (let pass = 0; pass < PASSES; pass++) {
    const found = suspects.filter(isStray);
    for (const index of found) strays.add(index);
    if (strays.size > MOST_STRAYS * pointCount(cloud)) return new Set();
    const beside = found.flatMap((index) => nearestPoints(cloud, pointAt(points, index), 2 * QUADRIC_POINTS));
    suspects = [...new Set(beside)].filter((index) => !strays.has(index));
  }
  return strays;
}

interface Cluster extends Pick<LocalQuadric, 'noise' | 'radius'> {
  readonly members: Uint32Array;
  /** The furthest that a member is from their quadric. */
  readonly highest: number;
}

/** The tree's small branches. One quadric for each clears most points, without a search for their neighbours. */
function clustersOf(cloud: Cloud, members: Uint32Array = cloud.tree.items): Cluster[] {
  const middle = members.length >> 1;
  if (middle >= QUADRIC_POINTS)
    return [members.subarray(0, middle), members.subarray(middle)].flatMap((half) => clustersOf(cloud, half));
  const points = Array.from(members, (index) => pointAt(cloud.points, index));
  const { radius, heightOf } = localQuadric(points);
  const heights = points.map((point) => Math.abs(heightOf(point)));
  return [{ members, radius, noise: median(heights) / MEDIAN_DEVIATION, highest: largest(heights) }];
}

/** Half of normal noise is within this many standard deviations. */
const MEDIAN_DEVIATION = 0.6745;

/** The quadric of the points without the few that are furthest from it, unless all are within `enough`. */
function robustQuadric(points: readonly Vec3[], enough: number): LocalQuadric {
  const quadric = localQuadric(points);
  const heights = points.map((point) => Math.abs(quadric.heightOf(point)));
  const worst = indexOfLargest(heights);
  const isDone = points.length <= QUADRIC_POINTS || heights[worst] <= enough / 2;
  return isDone ? quadric : robustQuadric(points.toSpliced(worst, 1), enough);
}
