// A region grows from a seed by turns: the surface is fitted to what the region has, and the region takes the free
// triangles beside it that lie on that surface.
import { guessSurface, guessTorusAbout } from '../../fit/analytic/guess-surface.js';
import { type Analytic, furthestFrom, normalNear, refineSurface, signedDistance } from '../../fit/analytic/refine.js';
import { boxOf, diagonal } from '../../math/box.js';
import { evenSelection } from '../../math/indices.js';
import { DEGREE } from '../../math/interval.js';
import { dot, packPoints, type Vec3 } from '../../math/vector.js';
import { beyond, borderOf, type Facets, isCap, leastHeight, pointsOf } from '../facets.js';
import { type AnalyticRegion, cornerDistance, facesOutwards, type Regions } from './regions.js';

/** A surface is guessed from at most this many triangles, and fitted to so many while it grows. */
const SAMPLE = { guess: 30, growing: 100 };
/** A guess is refined by rounds of steps, for as long as each round cuts its error to this fraction. */
const REFINING = { steps: 4, rounds: 6, progress: 1 / 3 };
/** A radius of more than this many times the size of its region is an accident of fitting. */
const LARGEST_RADIUS = 1e3;
/** A cone that is nearer than this to a cylinder or a plane is such an accident too. */
const LEAST_TAPER = DEGREE / 10;
/** A torus is also tried about the directions of this many neighbours. */
const MOST_HINTS = 2;

const sampleOf = (triangles: readonly number[], most: number): number[] =>
  Array.from(evenSelection(triangles.length, most), (i) => triangles[i]);

/** The surface of this kind that is nearest to a sample of the triangles' vertices. It is sought until within `tolerance`. */
export function nearestSurface(
  regions: Regions,
  kind: Analytic['kind'],
  triangles: readonly number[],
  tolerance: number,
): { surface?: Analytic; error: number } {
  const sample = sampleOf(triangles, SAMPLE.guess);
  const points = pointsOf(regions.facets, sample);
  let nearest: { surface?: Analytic; error: number } = { error: Infinity };
  for (let surface of guesses(regions, kind, sample)) {
    for (let round = 0, last = Infinity; surface && round < REFINING.rounds; round++) {
      surface = refineSurface(surface, points, REFINING.steps);
      const error = furthestFrom(surface, points);
      if (error < nearest.error && mayBeDesigned(surface, points)) nearest = { surface, error };
      if (!(error < REFINING.progress * last)) break;
      last = error;
    }
    if (nearest.error <= tolerance) break;
  }
  return nearest;
}

/** The normals of a few triangles fix a torus badly. A fillet's axis is most often that of a face beside it. */
function* guesses(
  regions: Regions,
  kind: Analytic['kind'],
  sample: readonly number[],
): Generator<Analytic | undefined> {
  const { facets } = regions;
  const trusted = sample.filter((t) => !isCap(facets, t));
  const used = 2 * trusted.length > sample.length ? trusted : sample;
  const samples = { points: used.map((t) => facets.centres[t]), normals: used.map((t) => facets.facing[t]) };
  const byVertices = kind === 'plane' || kind === 'sphere';
  yield guessSurface(kind, byVertices ? { points: pointsOf(facets, sample), normals: [] } : samples);
  if (kind !== 'torus') return;
  const neighbours = new Set(borderOf(facets, sample).flatMap((half) => regions.across(half) ?? []));
  for (const { surface } of [...neighbours].slice(0, MOST_HINTS)) yield guessTorusAbout(surface.frame.z, samples);
}

function mayBeDesigned(surface: Analytic, points: readonly Vec3[]): boolean {
  if (surface.kind === 'plane') return true;
  const largest = LARGEST_RADIUS * diagonal(boxOf(packPoints(points)));
  if (surface.kind === 'torus') {
    const { majorRadius, minorRadius } = surface;
    return minorRadius > 0 && -minorRadius < majorRadius && Math.max(majorRadius, minorRadius) < largest;
  }
  const opens =
    surface.kind !== 'cone' || (surface.halfAngle > LEAST_TAPER && surface.halfAngle < Math.PI / 2 - LEAST_TAPER);
  return opens && surface.radius > 0 && surface.radius < largest;
}

/** Whether a triangle has its corners within `tolerance` of a surface, and is no more than a chord of it. */
const isNear = ({ facets, tolerances }: Regions, surface: Analytic, t: number, tolerance: number): boolean =>
  cornerDistance(facets, surface, t) <= tolerance &&
  Math.abs(signedDistance(surface, facets.centres[t])) <= tolerances.chord + tolerance;

/** A triangle leans from its surface by no more than this. A thin one may stand on edge, but not turn over. */
const MOST_LEAN = { wide: 30 * DEGREE, thin: 100 * DEGREE };

/** Tells whether a triangle lies on the region's surface, with its corners within `tolerance`. */
export function liesOn(regions: Regions, region: AnalyticRegion, tolerance: number): (t: number) => boolean {
  const { facets, tolerances } = regions;
  const { surface } = region;
  const sense = facesOutwards(facets, { surface, triangles: sampleOf(region.triangles, SAMPLE.guess) }) ? 1 : -1;
  return (t) => {
    if (!isNear(regions, surface, t, tolerance)) return false;
    const lean = Math.acos(Math.min(1, sense * dot(facets.facing[t], normalNear(surface, facets.centres[t]))));
    return lean <= Math.min(MOST_LEAN.thin, MOST_LEAN.wide + (2 * tolerances.chord) / leastHeight(facets, t));
  };
}

/** The free triangles on the seed's surface that are connected to the first such triangle of the seed. */
function flood(regions: Regions, seed: AnalyticRegion, tolerance: number): number[] {
  const { facets } = regions;
  const fits = liesOn(regions, seed, tolerance);
  const first = seed.triangles.find((t) => regions.isFree(t) && fits(t));
  const found = new Set(first === undefined ? [] : [first]);
  for (const t of found) {
    for (let half = 3 * t; half < 3 * t + 3; half++) {
      const other = beyond(facets, half);
      if (!regions.isFree(other) || found.has(other) || !fits(other)) continue;
      if (!regions.isSharp(half) || isCap(facets, t) || isCap(facets, other)) found.add(other);
    }
  }
  return [...found];
}

export const refitted = (facets: Facets, { surface, triangles }: AnalyticRegion): Analytic =>
  refineSurface(surface, pointsOf(facets, sampleOf(triangles, SAMPLE.growing)), REFINING.steps);

/** A region that gains less than this fraction in a turn, or has had this many, is done. */
const GROWTH = { least: 0.02, turns: 16 };

/** The largest region that a seed leads to. It has no triangles if the seed is not on its own surface. */
export function grow(regions: Regions, seed: AnalyticRegion, tolerance: number): AnalyticRegion {
  let region = { surface: seed.surface, triangles: flood(regions, seed, tolerance) };
  let size = seed.triangles.length;
  for (let turn = 0; turn < GROWTH.turns && region.triangles.length > 0; turn++) {
    if (turn === 0 ? region.triangles.length === size : region.triangles.length <= (1 + GROWTH.least) * size) break;
    size = region.triangles.length;
    const surface = refitted(regions.facets, region);
    const triangles = flood(regions, { ...region, surface }, tolerance);
    if (triangles.length < size) break;
    region = { surface, triangles };
  }
  return region;
}
