import { type Analytic, normalNear, signedDistance } from '../../fit/analytic/refine.js';
import { dot } from '../../math/vector.js';
import { tailOf } from '../../mesh/triangulation.js';
import { beyond, type Facets, isSharp, piecesOf, type Tolerances } from '../facets.js';

/** Connected triangles that lie on one analytic surface. */
export interface AnalyticRegion {
  surface: Analytic;
  triangles: number[];
}

/** Which triangles of a mesh belong to which region so far. */
export class Regions {
  readonly facets: Facets;
  readonly tolerances: Tolerances;
  readonly all: Set<AnalyticRegion> = new Set();
  /** How far the vertices seem to be off their surfaces. Turns that this explains are no creases. */
  noise: number;
  readonly #owners: (AnalyticRegion | undefined)[];

  constructor(facets: Facets, tolerances: Tolerances) {
    this.facets = facets;
    this.tolerances = tolerances;
    this.noise = tolerances.precision;
    this.#owners = facets.facing.map(() => undefined);
  }

  ownerOf(t: number): AnalyticRegion | undefined {
    return this.#owners[t];
  }

  /** The region on the other side of a half-edge. */
  across(half: number): AnalyticRegion | undefined {
    return this.#owners[beyond(this.facets, half)];
  }

  isFree(t: number): boolean {
    return t >= 0 && this.#owners[t] === undefined;
  }

  isSharp(half: number): boolean {
    return isSharp(this.facets, half, this.tolerances, this.noise);
  }

  claim(region: AnalyticRegion): void {
    this.all.add(region);
    for (const t of region.triangles) this.#owners[t] = region;
  }

  release(region: AnalyticRegion): void {
    this.all.delete(region);
    for (const t of region.triangles) this.#owners[t] = undefined;
  }

  /** Gives a free triangle to a region. */
  extend(region: AnalyticRegion, t: number): void {
    region.triangles.push(t);
    this.#owners[t] = region;
  }

  /** The free triangles among these, in pieces that no sharp edge divides. */
  freePieces(among: readonly number[] = [...this.#owners.keys()]): number[][] {
    const free = among.filter((t) => this.isFree(t));
    return piecesOf(this.facets, free, (half) => !this.isSharp(half));
  }
}

/** The distance from a surface to the furthest corner of a triangle. */
export const cornerDistance = (facets: Facets, surface: Analytic, t: number): number =>
  Math.max(
    Math.abs(signedDistance(surface, tailOf(facets, 3 * t))),
    Math.abs(signedDistance(surface, tailOf(facets, 3 * t + 1))),
    Math.abs(signedDistance(surface, tailOf(facets, 3 * t + 2))),
  );

/** Whether the triangles face the way that the surface does, on the whole. */
export function facesOutwards({ facing, centres, areas }: Facets, { surface, triangles }: AnalyticRegion): boolean {
  return triangles.reduce((sum, t) => sum + areas[t] * dot(facing[t], normalNear(surface, centres[t])), 0) > 0;
}
