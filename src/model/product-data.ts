import type { Level, Log } from './diagnostics.js';
import type { Instance, Model, Part, ProductData } from './model.js';
import { partsOf } from './walk.js';

/** What a model says beside its shapes, names and styles. `id` is an instance's, and `author` covers the organisation. */
export type ProductField = keyof ProductData | 'id' | 'author' | 'carried';

export const ALL_PRODUCT_FIELDS: readonly ProductField[] = [
  'number',
  'description',
  'revision',
  'material',
  'density',
  'properties',
  'id',
  'author',
  'carried',
];

/** For a format that holds all but the records that only STEP has. */
export const MODELLED_FIELDS: readonly ProductField[] = ALL_PRODUCT_FIELDS.filter((field) => field !== 'carried');

type Holder = Partial<Part & Instance>;

const FIELDS: readonly (readonly [level: Level, code: string, words: Partial<Record<keyof Holder, string>>])[] = [
  ['warning', 'properties-dropped', { material: 'materials', density: 'densities', properties: 'properties' }],
  [
    'info',
    'product-data-dropped',
    { number: 'part numbers', description: 'descriptions', revision: 'revisions', id: 'instance ids' },
  ],
];

/** Notes the product data of the model that the format with this `title` loses, given what it `keeps`. */
export function noteProductLosses(model: Model, title: string, keeps: readonly ProductField[], log: Log): void {
  const holders = partsOf(model).flatMap((part): Holder[] => [part, ...part.instances]);
  const isLost = (field: string): boolean =>
    !keeps.includes(field as ProductField) && holders.some((holder) => holder[field as keyof Holder] !== undefined);
  for (const [level, code, words] of FIELDS) {
    const lost = Object.entries(words).flatMap(([field, word]) => (isLost(field) ? [word] : []));
    if (code === 'product-data-dropped' && !keeps.includes('author') && (model.author || model.organisation)) {
      lost.push('authors');
    }
    if (lost.length > 0) log.note({ level, code, message: `${title} holds no ${lost.join(', ')}` });
  }
  if (!keeps.includes('carried')) noteCarriedLost(model, log);
}

/** Notes all that the parts carry as left out. A stage that builds new parts in place of the model's must call it. */
export function noteCarriedLost(model: Model, log: Log): void {
  for (const carried of new Set(partsOf(model).map((part) => part.carried))) {
    for (const loss of carried?.losses ?? []) log.note(loss);
  }
}
