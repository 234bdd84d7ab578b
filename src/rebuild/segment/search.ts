import { ANALYTIC_KINDS } from '../../fit/analytic/guess-surface.js';
import type { Analytic } from '../../fit/analytic/refine.js';
import { frame } from '../../math/frame.js';
import { sum } from '../../math/series.js';
import { isConfirmed, missesByNoise } from './evidence.js';
import { grow, nearestSurface, refitted } from './grow.js';
import type { AnalyticRegion, Regions } from './regions.js';
import { seedAt, widened } from './seeds.js';

/** A true face hardly grows when the tolerance is this many times as wide. A patch of a free form doubles. */
const STABILITY = { widening: 3, kept: 0.75 };

/** Each seed's shape, its vertices, and the kinds that so many can tell apart. */
const SEEDS = [
  { shape: 'strip', vertices: 10, kinds: ['cylinder', 'cone'] },
  { shape: 'disc', vertices: 16, kinds: ANALYTIC_KINDS },
] as const;
/** A large free form gets about this many seeds of each shape, so that its time does not grow faster than it. */
const MOST_SEEDS = 300;

interface Outcome {
  readonly region?: AnalyticRegion;
  /** The most triangles that any surface reached. */
  readonly reached: readonly number[];
  /** How near the nearest surface came to the seed. */
  readonly error: number;
}

/** Finds the regions that prove themselves. It remembers where it failed, from one tolerance to a wider one. */
export class RegionSearch {
  readonly #regions: Regions;
  /** For each kind of seed and each triangle, the least tolerance at which it is worth trying again. */
  readonly #needed: Float64Array[];
  #tolerance = 0;

  constructor(regions: Regions) {
    this.#regions = regions;
    this.#needed = SEEDS.map(() => new Float64Array(regions.facets.areas.length));
  }

  run(tolerance: number): void {
    const regions = this.#regions;
    this.#tolerance = tolerance;
    this.#findPlanes();
    const pieces = regions.freePieces();
    for (const piece of pieces) {
      if (!this.#claims(this.#tryKinds(piece, ANALYTIC_KINDS.slice(1)))) this.#sweep(piece);
      // What has been found parts the rest, and the smaller pieces give purer seeds.
      const rest = regions.freePieces(piece);
      if (sum(rest.map(({ length }) => length)) < piece.length) for (const each of rest) pieces.push(each);
    }
  }

  /** Planes come first, since a triangle between three points of a circle also lies on the fillet beside it. */
  #findPlanes(): void {
    const { areas, centres, facing } = this.#regions.facets;
    const tried = new Uint8Array(areas.length);
    for (const t of [...areas.keys()].sort((a, b) => areas[b] - areas[a])) {
      if (tried[t] || !this.#regions.isFree(t)) continue;
      const outcome = this.#tryRegion({
        surface: { kind: 'plane', frame: frame(centres[t], facing[t]) },
        triangles: [t],
      });
      if (!this.#claims(outcome)) for (const each of outcome.reached) tried[each] = 1;
    }
  }

  #sweep(piece: readonly number[]): void {
    const [regions, tolerance] = [this.#regions, this.#tolerance];
    const spacing = Math.ceil(piece.length / (2 * MOST_SEEDS));
    for (const [i, { shape, vertices, kinds }] of SEEDS.entries()) {
      for (const t of piece.length > vertices ? piece : []) {
        if (this.#needed[i][t] > tolerance || !regions.isFree(t)) continue;
        const seed = seedAt(regions, t, shape, vertices);
        const { reached, error, ...outcome } = this.#tryKinds(seed, kinds);
        if (this.#claims(outcome)) continue;
        // A band that proves nothing by itself may be one of many on a sphere or a torus.
        const isBand = reached.length > seed.length;
        const wider = isBand ? this.#tryKinds(widened(regions, reached), ['sphere', 'torus']) : undefined;
        if (wider && this.#claims(wider)) continue;
        // A seed that failed may have straddled two faces, so its outer triangles get their own turn.
        const own = isBand ? reached : seed.slice(0, seed.length / 2);
        const spent = [
          ...(wider && wider.error <= tolerance ? wider.reached : own),
          ...seedAt(regions, t, 'disc', spacing),
        ];
        for (const each of spent) this.#needed[i][each] = Math.max(error, STABILITY.widening * tolerance);
      }
    }
  }

  #claims({ region }: Pick<Outcome, 'region'>): boolean {
    if (!region) return false;
    // Seeds beside the region can no longer stray onto it.
    for (const t of widened(this.#regions, region.triangles)) for (const needed of this.#needed) needed[t] = 0;
    this.#regions.claim(region);
    return true;
  }

  /** Where noise hides the curvature of a small seed, what a plane reaches is the seed for the other kinds. */
  #tryKinds(given: readonly number[], kinds: readonly Analytic['kind'][]): Outcome {
    let [seed, reached, least] = [given, given, Infinity];
    for (const kind of kinds) {
      const allowed = (seed === given ? 1 : STABILITY.widening) * this.#tolerance;
      const { surface, error } = nearestSurface(this.#regions, kind, seed, allowed);
      least = Math.min(least, error);
      if (!surface || error > allowed) continue;
      const outcome = this.#tryRegion({ surface, triangles: [...seed] });
      if (outcome.region) return { ...outcome, error };
      if (outcome.reached.length > reached.length) reached = outcome.reached;
      if (kind === 'plane') seed = reached;
    }
    return { reached, error: least };
  }

  /** Grows a seed. The region is kept if it is confirmed, and ends where it does whatever the tolerance. */
  #tryRegion(seed: AnalyticRegion): Omit<Outcome, 'error'> {
    const [regions, tolerance] = [this.#regions, this.#tolerance];
    const wide = grow(regions, seed, STABILITY.widening * tolerance);
    if (wide.triangles.length < 2 || !isConfirmed(regions, wide, tolerance)) return { reached: wide.triangles };
    const region = grow(regions, { ...wide, surface: refitted(regions.facets, wide) }, tolerance);
    const isStable = region.triangles.length >= STABILITY.kept * wide.triangles.length;
    const isSame = region.triangles.length === wide.triangles.length;
    const isKept = isSame || (isStable && isConfirmed(regions, region, tolerance));
    return {
      region: isKept && missesByNoise(regions, region, tolerance) ? region : undefined,
      reached: wide.triangles,
    };
  }
}
