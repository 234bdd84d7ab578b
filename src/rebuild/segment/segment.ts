// Splits a mesh into regions that each lie on one plane, cylinder, cone, sphere or torus, and free-form pieces.
// 1. Regions are grown from seeds (search.ts), and kept if chance cannot explain them (evidence.ts). A mesh from
//    CAD has its vertices on the true surfaces, so the search starts at the precision of its numbers, where tangent faces
//    part cleanly. Only a mesh that has little to show there is searched again at the full tolerance, as a scan.
// 2. What is left is tried for faces too small to prove themselves, or joins a neighbour (leftovers.ts).
// 3. The rest is free-form.
import { sum } from '../../math/series.js';
import { areaOf, type Facets, type Tolerances } from '../facets.js';
import { releaseLookalikes } from './evidence.js';
import { absorb, evenOutBorders, mergeAlike, placeLeftovers, simplifyKinds } from './leftovers.js';
import { Regions } from './regions.js';
import { RegionSearch } from './search.js';

export interface Segmentation {
  readonly regions: Regions;
  /** The triangles of each free-form piece. */
  readonly freeform: readonly number[][];
}

/** A CAD system's own edges and approximations are off by up to about this many times a mesh's precision. */
const CAD_NOISE = 30;
/** A mesh with less than this fraction of its area on exact regions is taken for a scan. */
const EXACT_FRACTION = 0.1;

export function segment(facets: Facets, tolerances: Tolerances): Segmentation {
  const regions = new Regions(facets, tolerances);
  const { precision, vertex } = tolerances;
  const near = Math.min(CAD_NOISE * precision, vertex);
  const search = new RegionSearch(regions);
  search.run(Math.min(precision, vertex));
  absorb(regions, regions.freePieces(), near);
  search.run(near);
  absorb(regions, regions.freePieces(), near);
  releaseLookalikes(regions);
  const found = sum([...regions.all].map(({ triangles }) => areaOf(facets, triangles)));
  const isScan = found < EXACT_FRACTION * sum(facets.areas) && vertex > near;
  if (isScan) {
    for (const region of regions.all) regions.release(region);
    regions.noise = vertex / 2;
    new RegionSearch(regions).run(vertex);
    evenOutBorders(regions);
  }
  const freeform = placeLeftovers(regions, isScan ? vertex : near);
  mergeAlike(regions, isScan ? vertex : near);
  simplifyKinds(regions, isScan ? vertex : near);
  return { regions, freeform };
}
