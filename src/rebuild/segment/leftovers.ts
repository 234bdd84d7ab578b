// What becomes of the triangles that no confirmed region took.
import { ANALYTIC_KINDS } from '../../fit/analytic/guess-surface.js';
import type { Analytic } from '../../fit/analytic/refine.js';
import { signedDistance } from '../../fit/analytic/refine.js';
import { frame } from '../../math/frame.js';
import { groupBy, Partition } from '../../math/partition.js';
import { best, sum } from '../../math/series.js';
import { halvesOf, tailOf } from '../../mesh/triangulation.js';
import { once } from '../../model/rebuild.js';
import { beyond, borderOf, leastHeight, piecesOf, verticesOf } from '../facets.js';
import { unexplainedBorder } from './evidence.js';
import { grow, liesOn, nearestSurface, refitted } from './grow.js';
import { type AnalyticRegion, cornerDistance, type Regions } from './regions.js';
import { seedAt } from './seeds.js';

/** Makes regions of what it can, and returns the free-form pieces. Vertices are within `noise` of their true surfaces. */
export function placeLeftovers(regions: Regions, noise: number): number[][] {
  const { vertex } = regions.tolerances;
  for (const piece of regions.freePieces().sort((a, b) => b.length - a.length)) {
    absorb(regions, [piece], noise);
    // A stray triangle lies on a plane, but belongs with what is round it.
    if (!regions.isFree(piece[0]) || isScrap(regions, piece)) continue;
    if (!claimWhole(regions, piece, noise)) claimSmallFaces(regions, piece, noise);
  }
  absorb(regions, regions.freePieces(), noise);
  const pieces = withScrapsJoined(regions, regions.freePieces());
  absorb(regions, pieces, vertex);
  return pieces.filter((piece) => regions.isFree(piece[0]) && !claimWhole(regions, piece, vertex));
}

/** A mesher may leave a few triangles folded over or far off: at most so many together, and by this many chords. */
const STRAYS = { triangles: 12, chords: 4 };

/** Tells whether a region can take a triangle. One that may be a stray need only have its corners on the surface. */
function hostTest(
  regions: Regions,
  tolerance: number,
): (region: AnalyticRegion, t: number, mayStray: boolean) => boolean {
  const { facets, tolerances } = regions;
  const testOf = once((region: AnalyticRegion) => liesOn(regions, region, tolerance));
  return (region, t, mayStray) =>
    mayStray
      ? cornerDistance(facets, region.surface, t) <= tolerance &&
        Math.abs(signedDistance(region.surface, facets.centres[t])) <= STRAYS.chords * tolerances.chord
      : testOf(region)(t);
}

/** Gives each piece to the regions round it, if all of its triangles are within `tolerance` of one of them. */
export function absorb(regions: Regions, pieces: readonly (readonly number[])[], tolerance: number): void {
  const { facets } = regions;
  const takes = hostTest(regions, tolerance);
  for (const piece of pieces) {
    const hosts = new Map<number, AnalyticRegion>();
    const waiting = new Set(piece);
    for (let front = [...piece]; front.length > 0; ) {
      const offers = front.flatMap((t) => {
        const beside = halvesOf(t).flatMap((half) => regions.across(half) ?? hosts.get(beyond(facets, half)) ?? []);
        const fitting = beside.filter((region) => takes(region, t, piece.length <= STRAYS.triangles));
        const host = best(fitting, ({ surface }) => -cornerDistance(facets, surface, t));
        return host ? [[t, host] as const] : [];
      });
      for (const [t, host] of offers) if (waiting.delete(t)) hosts.set(t, host);
      front = offers.flatMap(([t]) => halvesOf(t).map((half) => beyond(facets, half))).filter((t) => waiting.has(t));
    }
    if (waiting.size === 0) for (const [t, host] of hosts) regions.extend(host, t);
  }
}

const FEWEST_VERTICES = { plane: 3, cylinder: 6, cone: 7, sphere: 5, torus: 9 };

/** The first of these kinds of surface that is within `tolerance` of all the triangles, if any is. */
function surfaceOfAll(
  regions: Regions,
  triangles: number[],
  kinds: readonly Analytic['kind'][],
  tolerance: number,
): Analytic | undefined {
  const count = verticesOf(regions.facets, triangles).length;
  for (const kind of kinds.filter((each) => count >= FEWEST_VERTICES[each])) {
    const { surface: guess, error } = nearestSurface(regions, kind, triangles, tolerance);
    const surface = guess && error <= tolerance && refitted(regions.facets, { surface: guess, triangles });
    if (surface && triangles.every(liesOn(regions, { surface, triangles }, tolerance))) return surface;
  }
  return undefined;
}

function claimWhole(regions: Regions, piece: number[], tolerance: number): boolean {
  const surface = surfaceOfAll(regions, piece, ANALYTIC_KINDS, tolerance);
  if (surface) regions.claim({ surface, triangles: piece });
  return surface !== undefined;
}

/** A cone or a torus can pass for a simpler surface. Each gives way to one that is within `tolerance` too. */
export function simplifyKinds(regions: Regions, tolerance: number): void {
  for (const region of regions.all) {
    const { kind } = region.surface;
    const simpler = kind === 'cone' || kind === 'torus' ? ANALYTIC_KINDS.slice(0, ANALYTIC_KINDS.indexOf(kind)) : [];
    region.surface = surfaceOfAll(regions, region.triangles, simpler, tolerance) ?? region.surface;
  }
}

/** A larger piece is a free form, and not worth the search. */
const MOST_TRIANGLES = 600;
/** The fraction of a small face's border that may be neither a crease nor a tangent join. */
const UNEXPLAINED = 0.1;
const SMALL_SEEDS: readonly (readonly [Analytic['kind'], 'strip' | 'disc'])[] = [
  ['cylinder', 'strip'],
  ['cone', 'strip'],
  ['sphere', 'disc'],
  ['torus', 'disc'],
];

/** Covers a piece with the largest regions that it has, and keeps those whose borders speak for them. */
function claimSmallFaces(regions: Regions, piece: readonly number[], tolerance: number): void {
  if (piece.length > MOST_TRIANGLES) return;
  const { centres, facing } = regions.facets;
  const cover = (seedOf: (t: number) => AnalyticRegion | undefined): AnalyticRegion[] => {
    const covered = new Set<number>();
    return piece.flatMap((t) => {
      const seed = covered.has(t) ? undefined : seedOf(t);
      const region = seed && grow(regions, seed, tolerance);
      for (const each of region?.triangles ?? []) covered.add(each);
      return region ?? [];
    });
  };
  const candidates = [
    ...cover((t) => ({ surface: { kind: 'plane', frame: frame(centres[t], facing[t]) }, triangles: [t] })),
    ...SMALL_SEEDS.flatMap(([kind, shape]) =>
      cover((t) => {
        const triangles = seedAt(regions, t, shape, FEWEST_VERTICES[kind] + (kind === 'cylinder' ? 0 : 2));
        if (verticesOf(regions.facets, triangles).length < FEWEST_VERTICES[kind]) return undefined;
        const { surface, error } = nearestSurface(regions, kind, triangles, tolerance);
        return surface && error <= tolerance ? { surface, triangles } : undefined;
      }),
    ),
  ];
  const trusted = new Set(regions.all);
  const small = new Set<AnalyticRegion>();
  for (const region of candidates.sort((a, b) => b.triangles.length - a.triangles.length)) {
    if (region.triangles.length === 0 || !region.triangles.every((t) => regions.isFree(t))) continue;
    regions.claim(region);
    small.add(region);
  }
  for (let before = Infinity; small.size < before; ) {
    before = small.size;
    for (const region of small) {
      if (unexplainedBorder(regions, region, trusted) > UNEXPLAINED && small.delete(region)) regions.release(region);
    }
  }
}

/** A piece of so few triangles may be parted from its free form only by their stray normals. */
const SCRAP = 4;

const isScrap = ({ facets, tolerances }: Regions, piece: readonly number[]): boolean =>
  piece.length <= SCRAP && piece.every((t) => leastHeight(facets, t) <= tolerances.chord);

function withScrapsJoined(regions: Regions, pieces: readonly number[][]): number[][] {
  const { facets } = regions;
  const pieceOf = new Map(pieces.flatMap((piece) => piece.map((t) => [t, piece] as const)));
  const partition = new Partition<number[]>();
  for (const piece of pieces) {
    if (!isScrap(regions, piece)) continue;
    const shared = borderOf(facets, piece).filter((half) => pieceOf.has(beyond(facets, half)));
    const longest = best(shared, (half) => facets.lengths[half]);
    if (longest !== undefined) partition.join(pieceOf.get(beyond(facets, longest)) as number[], piece);
  }
  return partition.groups(pieces).map((group) => group.flat());
}

/** Joins neighbours that are on one surface. */
export function mergeAlike(regions: Regions, tolerance: number): void {
  const { facets } = regions;
  const takes = hostTest(regions, tolerance);
  for (const region of [...regions.all].sort((a, b) => b.triangles.length - a.triangles.length)) {
    for (let merged = regions.all.has(region); merged; ) {
      const beside = new Set(borderOf(facets, region.triangles).flatMap((half) => regions.across(half) ?? []));
      const alike = [...beside].filter(({ surface, triangles }) => {
        // A flat on a shaft has its corners on the cylinder too.
        const mayStray = triangles.length <= (surface.kind === 'plane' ? 1 : STRAYS.triangles);
        return triangles.every((t) => takes(region, t, mayStray));
      });
      for (const other of alike) {
        regions.release(other);
        for (const t of other.triangles) regions.extend(region, t);
      }
      merged = alike.length > 0;
    }
  }
}

/** A border moves by a triangle in each pass. */
const BORDER_PASSES = 12;

/**
 * In a scan, the region that was found first takes the start of a tangent neighbour too. Each triangle at a border goes
 * to the surface that fits it and the triangles round it best, and the surfaces are fitted again.
 */
export function evenOutBorders(regions: Regions): void {
  const { facets, tolerances } = regions;
  const misfit = ({ surface }: AnalyticRegion, t: number): number =>
    sum(halvesOf(t).map((half) => signedDistance(surface, tailOf(facets, half)) ** 2));
  const owners = facets.facing.map((_, t) => regions.ownerOf(t));
  // A side shared with another region costs as much as this distance at one vertex.
  const sideCost = (tolerances.vertex / 4) ** 2;
  for (let pass = 0; pass < BORDER_PASSES; pass++) {
    for (const [t, owner] of owners.entries()) {
      const beside = halvesOf(t).map((half) => owners[beyond(facets, half)]);
      if (!owner || beside.every((other) => other === owner)) continue;
      const rivals = beside.flatMap((other) =>
        other && cornerDistance(facets, other.surface, t) <= tolerances.vertex ? other : [],
      );
      owners[t] = best(
        [owner, ...rivals],
        (region) => sideCost * beside.filter((other) => other === region).length - misfit(region, t),
      );
    }
  }
  for (const region of regions.all) regions.release(region);
  for (const [region, own] of groupBy(owners.keys(), (t) => owners[t])) {
    if (!region) continue;
    const triangles = best(piecesOf(facets, own), ({ length }) => length);
    const surface = refitted(facets, { ...region, triangles });
    const holds = triangles.every((t) => cornerDistance(facets, surface, t) <= tolerances.vertex);
    regions.claim({ surface: holds ? surface : region.surface, triangles });
  }
}
