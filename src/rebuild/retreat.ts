// What is tried when a face does not hold. A fault at a smooth border most often means that the border is not a true one,
// so its two patches become one free form. Otherwise an analytic patch becomes a spline, a spline becomes two, and at last
// the triangles stay flat.
import { Partition } from '../math/partition.js';
import { best, largest } from '../math/series.js';
import { distanceToChord } from '../math/triangle.js';
import type { Vec3 } from '../math/vector.js';
import { groupNumbers, next, tailOf } from '../mesh/triangulation.js';
import type { FaceFault } from './check-face.js';
import { areaOf, beyond, borderOf, type Facets, isSharp, type Tolerances } from './facets.js';
import { bisect } from './freeform/bisect.js';
import { facetPatches, freeformPatches, type Patch } from './patch.js';

/** After this many defeats, or with so few triangles, a patch is left as facets. */
const LAST_RESORT = { defeats: 4, triangles: 2 };

/** The patches, with others in place of those that are to blame for the faults. */
export function retreat(
  facets: Facets,
  patches: readonly Patch[],
  faults: ReadonlyMap<Patch, FaceFault>,
  tolerances: Tolerances,
): Patch[] {
  const numbers = groupNumbers(
    patches.map(({ triangles }) => triangles),
    facets.areas.length,
  );
  const across = (half: number): Patch[] => {
    const other = patches[numbers[beyond(facets, half)]];
    return other && other.kind !== 'facet' ? [other] : [];
  };
  const isPlane = (patch: Patch): boolean => patch.kind === 'analytic' && patch.surface.kind === 'plane';
  const blamed = new Set<Patch>();
  const merged = new Partition<Patch>();
  for (const [patch, { place }] of faults) {
    // The smaller of the patches at a fault is the less certain.
    const suspects = [patch, ...(place ? bordersNear(facets, patch, place).flatMap(across) : [])];
    const culprit = best(suspects, ({ triangles }) => -areaOf(facets, triangles));
    blamed.add(culprit);
    if (!place || (culprit.kind === 'analytic' && culprit.triangles.length > LAST_RESORT.triangles)) continue;
    const smooth = bordersNear(facets, culprit, place).filter((half) => !isSharp(facets, half, tolerances));
    const partner = smooth.flatMap(across).find((other) => !isPlane(other) && other.defeats < LAST_RESORT.defeats);
    if (!partner || culprit.defeats >= LAST_RESORT.defeats) continue;
    blamed.add(partner);
    merged.join(culprit, partner);
  }
  const replacements = merged.groups(blamed).flatMap((group) => {
    const triangles = group.flatMap((patch) => patch.triangles);
    const defeats = largest(group.map((patch) => patch.defeats));
    if (defeats >= LAST_RESORT.defeats || triangles.length <= LAST_RESORT.triangles)
      return facetPatches(facets, triangles);
    const pieces = group.length === 1 && group[0].kind === 'freeform' ? bisect(facets, triangles) : [triangles];
    return pieces.flatMap((piece) => freeformPatches(facets, piece, tolerances, defeats + 1));
  });
  return [...patches.filter((patch) => !blamed.has(patch)), ...replacements];
}

/** The two half-edges of a patch's border that are nearest to a place. */
function bordersNear(facets: Facets, { triangles }: Patch, place: Vec3): number[] {
  const away = (half: number): number => distanceToChord(place, tailOf(facets, half), tailOf(facets, next(half)));
  return borderOf(facets, triangles)
    .sort((a, b) => away(a) - away(b))
    .slice(0, 2);
}
