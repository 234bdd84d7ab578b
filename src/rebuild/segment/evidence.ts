// Any triangle lies on a plane, three rulings on a cylinder, and three rings on a torus. A region counts as one of the
// designer's faces only if it has more on its surface than that, or if its borders are all creases or true tangents.
import { normalNear, signedDistance } from '../../fit/analytic/refine.js';
import { toLocal } from '../../math/frame.js';
import { DEGREE } from '../../math/interval.js';
import { best, sum } from '../../math/series.js';
import { angleBetween, cross, distance, dot, normalize, type Vec3 } from '../../math/vector.js';
import { MUCH_WIDER } from '../../mesh/flats.js';
import { chordOf, tailOf } from '../../mesh/triangulation.js';
import { areaOf, borderOf, heightOver, pointsOf, sagOf } from '../facets.js';
import type { AnalyticRegion, Regions } from './regions.js';

/** Over twice the unknowns of each kind, since a symmetric mesh gives each equation twice. */
const FEWEST_VERTICES = { cylinder: 10, cone: 14, sphere: 10, torus: 20 };
/** Three points fix a circle, and a fourth may be the mirror image of one. */
const ON_A_CIRCLE = 5;

/** Whether so many vertices would not lie on the surface, within `tolerance`, by chance. */
export function isConfirmed(regions: Regions, region: AnalyticRegion, tolerance: number): boolean {
  const { facets } = regions;
  const { surface, triangles } = region;
  if (surface.kind === 'plane') return triangles.length > 1 && isNoChord(regions, triangles, () => true);
  const points = pointsOf(facets, triangles).map((point) => toLocal(surface.frame, point));
  if (points.length < FEWEST_VERTICES[surface.kind]) return false;
  if (surface.kind === 'sphere') return points.length - borderOf(facets, triangles).length >= 2;
  // A ring of a torus or a blend is all but a cylinder or a cone, whose ends run on into the next rings.
  const isEnd = (half: number): boolean => {
    const around = normalize(cross(surface.frame.z, normalNear(surface, tailOf(facets, half))));
    return !regions.across(half) && Math.abs(dot(chordOf(facets, half), around)) > facets.lengths[half] / 2;
  };
  if (surface.kind !== 'torus' && !isNoChord(regions, triangles, isEnd)) return false;
  const radii = points.map(([x, y]) => Math.hypot(x, y));
  const widest = radii.reduce((a, b) => Math.max(a, b));
  const longitudes = points.map(([x, y], i): Vec3 => [(x * widest) / radii[i], (y * widest) / radii[i], 0]);
  const rings = points.map(([, , z], i): Vec3 => [radii[i], z, 0]);
  const fewestRings = { cylinder: 1, cone: 3, torus: ON_A_CIRCLE }[surface.kind];
  return areSeveral(longitudes, ON_A_CIRCLE, 4 * tolerance) && areSeveral(rings, fewestRings, 4 * tolerance);
}

/** Whether `count` of the points are more than `apart` from each other. */
function areSeveral(points: readonly Vec3[], count: number, apart: number): boolean {
  const distinct: Vec3[] = [];
  return points.some(
    (point) => distinct.every((other) => distance(point, other) > apart) && distinct.push(point) >= count,
  );
}

/** Whether the region is too wide to be a chord of a surface that goes on over those of its borders that `count`. */
function isNoChord(regions: Regions, triangles: readonly number[], counts: (half: number) => boolean): boolean {
  const { facets, tolerances } = regions;
  const { lengths, turns, twins } = facets;
  const border = borderOf(facets, triangles);
  const soft = border.filter((half) => !regions.isSharp(half) && counts(half));
  if (soft.length === 0) return true;
  const longest = best(soft, (half) => lengths[half]);
  if (sagOf(heightOver(facets, longest), turns[longest]) > 2 * tolerances.chord) return true;
  const softLength = sum(soft.map((half) => lengths[half]));
  const width = (2 * areaOf(facets, triangles)) / sum(border.map((half) => lengths[half]));
  const beside = sum(soft.map((half) => lengths[half] * heightOver(facets, twins[half]))) / softLength;
  return width > MUCH_WIDER * beside;
}

/** Residuals below this fraction of the tolerance prove nothing, and noise differs this much from vertex to vertex. */
const RESIDUALS = { negligible: 0.05, roughness: 1 };

/** Whether the vertices miss the surface at random. A surface that only follows another shape is missed in waves. */
export function missesByNoise({ facets }: Regions, { surface, triangles }: AnalyticRegion, tolerance: number): boolean {
  let [squares, steps] = [0, 0];
  for (const t of triangles) {
    const [a, b] = [0, 1].map((k) => signedDistance(surface, tailOf(facets, 3 * t + k)));
    squares += (a * a + b * b) / 2;
    steps += (a - b) ** 2;
  }
  return (
    squares <= triangles.length * (RESIDUALS.negligible * tolerance) ** 2 || steps >= RESIDUALS.roughness ** 2 * squares
  );
}

/** Surfaces are tangent if they meet within this angle and within this fraction of the turn of their triangles. */
const TANGENT = { angle: DEGREE / 2, fraction: 1 / 5 };

/** Whether the two regions at a half-edge run smoothly into each other there. */
export function areTangent(regions: Regions, one: AnalyticRegion, other: AnalyticRegion, half: number): boolean {
  const point = tailOf(regions.facets, half);
  const angle = angleBetween(normalNear(one.surface, point), normalNear(other.surface, point));
  return Math.min(angle, Math.PI - angle) <= Math.min(TANGENT.angle, TANGENT.fraction * regions.facets.turns[half]);
}

/** The fraction of a region's border that is neither a crease nor a tangent join with another region. */
export function unexplainedBorder(
  regions: Regions,
  region: AnalyticRegion,
  trusted: ReadonlySet<AnalyticRegion>,
): number {
  const { lengths } = regions.facets;
  const border = borderOf(regions.facets, region.triangles);
  const unexplained = border.filter((half) => {
    const other = regions.across(half);
    return !regions.isSharp(half) && !(other && (trusted.has(other) || areTangent(regions, region, other, half)));
  });
  return sum(unexplained.map((half) => lengths[half])) / (sum(border.map((half) => lengths[half])) || 1);
}

/** On a true face most vertices are off by rounding alone: less than this fraction of the precision. */
const ROUNDING = 0.2;
/** A region that is not so exact may have this fraction of its border running smoothly into free triangles. */
const OPEN_BORDER = 0.15;

/** In a mesh from CAD, gives up the regions that are only near parts of a free form. */
export function releaseLookalikes(regions: Regions): void {
  const { facets, tolerances } = regions;
  const doubtful = [...regions.all].filter(({ surface, triangles }) => {
    const points = pointsOf(facets, triangles);
    const exact = points.filter((point) => Math.abs(signedDistance(surface, point)) <= ROUNDING * tolerances.precision);
    return 2 * exact.length < points.length;
  });
  const lengthOf = (halves: readonly number[]): number => sum(halves.map((half) => facets.lengths[half]));
  for (let before = Infinity; regions.all.size < before; ) {
    before = regions.all.size;
    for (const region of doubtful.filter((each) => regions.all.has(each))) {
      const border = borderOf(facets, region.triangles);
      const open = border.filter((half) => !regions.across(half) && !regions.isSharp(half));
      if (lengthOf(open) > OPEN_BORDER * lengthOf(border)) regions.release(region);
    }
  }
}
