import { listAnnotations, listPmi, type Pmi } from '../../converters/step/pmi/index.js';
import type { Model } from '../../src/model/model.js';
import { partsOf } from '../../src/model/walk.js';

/** A dimension, a tolerance or a datum; or a drawn note that the file gives no meaning. */
export type PmiOutline = { readonly part: number } & (
  | Omit<Pmi, 'part'>
  | { readonly kind: 'note'; readonly text: string; readonly entities: readonly number[] }
);

/** `part` is a place in the list of parts. */
export function outlinePmi(model: Model): PmiOutline[] {
  const places = new Map(partsOf(model).map((part, i) => [part, i]));
  const notes = listAnnotations(model).flatMap(({ part, kind, text, entities }) =>
    kind === 'note' ? { part, kind, text, entities } : [],
  );
  return [...listPmi(model), ...notes].map((each) => ({ ...each, part: places.get(each.part) as number }));
}
