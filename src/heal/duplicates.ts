import { type Duplicate, duplicateBodies, duplicateFaces } from '../brep/defects/duplicates.js';
import type { Attributes, Body } from '../model/model.js';
import { largestSize, type Mend, type Repair, type Terms, unchanged } from './repair.js';

/** The `absorbed` of something that takes the place of these others, so that PMI on them follows. */
export function absorbing(kept: Attributes, others: readonly Attributes[]): Pick<Attributes, 'absorbed'> {
  const entities = [kept, ...others].flatMap(({ entity, absorbed = [] }) => [entity, ...absorbed]);
  const absorbed = [...new Set(entities)].filter((entity) => entity !== undefined && entity !== kept.entity);
  return absorbed.length > 0 ? { absorbed: absorbed as number[] } : {};
}

function without<Item extends Attributes>(
  items: readonly Item[],
  duplicates: readonly Duplicate<Item>[],
): { kept: Item[]; mends: Mend[] } {
  const copies = new Set(duplicates.map(({ copy }) => copy));
  const merged = new Map<Item, Item>();
  for (const { copy, original } of duplicates) {
    const kept = merged.get(original) ?? original;
    merged.set(original, { ...kept, ...absorbing(kept, [copy]) });
  }
  return {
    kept: items.flatMap((item) => (copies.has(item) ? [] : [merged.get(item) ?? item])),
    mends: duplicates.map(({ distance, place }) => ({ code: 'duplicate-removed', size: distance, place })),
  };
}

export const removeDuplicateFaces: Repair = (faces, { tolerance, gap }) => {
  const { kept, mends } = without(faces, duplicateFaces(faces, tolerance, gap));
  return mends.length > 0 ? { faces: kept, mends, moved: largestSize(mends) } : unchanged(faces);
};

/** The bodies without the solids and free curves that lie on an earlier one. */
export function removeDuplicateBodies(bodies: readonly Body[], { tolerance }: Terms): { kept: Body[]; mends: Mend[] } {
  return without(
    bodies,
    duplicateBodies(
      bodies.filter(({ kind }) => kind !== 'sheet'),
      tolerance,
    ),
  );
}
