import type { Analytic } from '../fit/analytic/refine.js';
import { frame } from '../math/frame.js';
import type { Facets, Tolerances } from './facets.js';
import { bisect } from './freeform/bisect.js';
import { type Freeform, fitFreeform } from './freeform/freeform.js';

/** The triangles that will be one face, with its surface. A `facet` is one triangle that stays flat, as a last resort. */
export type Patch = {
  readonly triangles: readonly number[];
  /** How often these triangles have made a face that did not hold. */
  readonly defeats: number;
} & (
  | { readonly kind: 'analytic' | 'facet'; readonly surface: Analytic }
  | { readonly kind: 'freeform'; readonly freeform: Freeform }
);

export const facetPatches = ({ centres, facing }: Facets, triangles: readonly number[]): Patch[] =>
  triangles.map((t) => ({
    kind: 'facet',
    triangles: [t],
    surface: { kind: 'plane', frame: frame(centres[t], facing[t]) },
    defeats: Infinity,
  }));

/** A spline for the piece, or for each of as few parts of it as halving finds. */
export function freeformPatches(
  facets: Facets,
  triangles: readonly number[],
  tolerances: Tolerances,
  defeats = 0,
): Patch[] {
  if (triangles.length === 1) return facetPatches(facets, triangles);
  const freeform = fitFreeform(facets, triangles, tolerances);
  if (freeform) return [{ kind: 'freeform', triangles, freeform, defeats }];
  return bisect(facets, triangles).flatMap((half) => freeformPatches(facets, half, tolerances, defeats));
}
