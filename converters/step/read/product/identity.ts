import type { Instance, Model, Part } from '../../../../src/model/model.js';
import type { Entity } from '../../syntax/entity.js';
import type { StepFile } from '../../syntax/step-file.js';
import { nameOf } from '../styles.js';

/** What exporters put into a field that the user left empty. */
const FILLER = /^(none|unknown|unspecified|not specified|any|n\/a|author|org|organization|organisation|[$/?-])$/i;

const meant = (text: string | undefined): string | undefined => (text && !FILLER.test(text.trim()) ? text : undefined);

/** Without the fields that are undefined, so that spreading it overwrites nothing. */
const given = <Fields extends object>(fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Fields;

/** The id that the writer gives to a product that has neither a number nor a name, and to a repeated one. */
const [UNNAMED, REPEAT] = [/^unnamed-\d+$/, / \(\d+\)$/];

export type PartIdentity = Pick<Part, 'name' | 'number' | 'description' | 'revision'>;

/** Of a product definition. The product's id stands in for a missing name, and is a part number only if it differs. */
export function partIdentity(definition: Entity): PartIdentity {
  const formation = definition.entity(2);
  const product = formation.entity(2);
  const id = UNNAMED.test(product.text(0)) ? undefined : nameOf(product, 0);
  const name = nameOf(product, 1) ?? id;
  const description = meant(nameOf(product, 2));
  return given({
    name,
    number: id === name || id?.replace(REPEAT, '') === name ? undefined : id,
    description: description === name || description === id ? undefined : description,
    revision: meant(nameOf(formation, 0)),
  });
}

/** Of a usage occurrence. Exporters put the name that users see into its description, name or reference designator. */
export const instanceIdentity = (usage: Entity): Pick<Instance, 'name' | 'id'> =>
  given({ name: nameOf(usage, 2) ?? nameOf(usage, 1) ?? nameOf(usage, 5), id: nameOf(usage, 0) });

export function authorship(file: StepFile): Pick<Model, 'author' | 'organisation'> {
  const header = file.header('FILE_NAME');
  const [author, organisation] = [2, 3].map((i) => {
    const lines = header?.isList(i) ? header.list(i).map((list, k) => meant(nameOf(list, k))) : [];
    return lines.filter(Boolean).join(', ') || undefined;
  });
  return given({ author, organisation });
}
