import { convertUnit } from '../brep/transform.js';
import { badArgument } from '../error.js';
import { IDENTITY } from '../math/transform.js';
import type { Model } from '../model/model.js';

/**
 * One assembly, called `name`, that places the top parts of each model where they are. It has the first model's unit, the
 * coarsest accuracy of all, and all their authors.
 */
export function mergeModels(models: readonly Model[], name?: string): Model {
  if (models.length === 0) throw badArgument('there is no model to merge', 'Give at least one.');
  const [{ unit }] = models;
  const converted = models.map((model) => convertUnit(model, unit));
  const instances = converted.flatMap(({ roots }) =>
    roots.map((part) => ({ name: part.name, part, placement: IDENTITY })),
  );
  const all = (key: 'author' | 'organisation'): string | undefined =>
    [...new Set(models.flatMap((model) => model[key] ?? []))].join('; ') || undefined;
  return {
    roots: [{ name, bodies: [], instances }],
    unit,
    accuracy: converted.reduce((coarsest, { accuracy }) => Math.max(coarsest, accuracy), 0),
    author: all('author'),
    organisation: all('organisation'),
  };
}
