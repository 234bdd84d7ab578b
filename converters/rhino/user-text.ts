import type { Log } from '../../src/model/diagnostics.js';
import type { Instance, Model, ProductData, Property } from '../../src/model/model.js';

// Product data as Rhino's user text: a part's on its block, an instance's on its object, and that of the part at the top
// in the document. User text is only text, under keys that ignore case. So a property that is not plain text has a second
// key, which names its type, and which Rhino hides because it starts with a full stop.

export type UserText = readonly (readonly [key: string, value: string])[];

type Fields = Omit<ProductData, 'properties'> & Pick<Instance, 'id'> & Pick<Model, 'author' | 'organisation'>;
export type Described = Fields & Pick<ProductData, 'properties'>;

/** The key of each field that a holder of user text has. */
export type Keys = { readonly [Field in keyof Fields]?: string };

export const PART_KEYS: Keys = {
  number: 'Part number',
  description: 'Description',
  revision: 'Revision',
  material: 'Material',
  density: 'Density (kg/m^3)',
};
export const INSTANCE_KEYS: Keys = { id: 'Instance id' };
export const DOCUMENT_KEYS: Keys = { ...PART_KEYS, author: 'Author', organisation: 'Organisation' };

const TYPE_PREFIX = '.Type of ';

const fieldsOf = (keys: Keys): [keyof Fields, string][] => Object.entries(keys) as [keyof Fields, string][];

/** The library would end a string at a null. */
const storable = (text: string): string => text.replaceAll('\0', '\ufffd');

export function toUserText(thing: Described, keys: Keys, log: Log): UserText {
  const text = fieldsOf(keys).flatMap(([field, key]): [string, string][] =>
    thing[field] === undefined ? [] : [[key, storable(String(thing[field]))]],
  );
  const taken = new Set(text.map(([key]) => key.toLowerCase()));
  const reserved = new Set(Object.values(keys).map((key) => key.toLowerCase()));
  for (const { name, value, unit } of thing.properties ?? []) {
    const stem = storable(name).replace(/^(?=\.|$)|\\/g, '_');
    let key = stem;
    for (let n = 2; taken.has(key.toLowerCase()); n++) key = `${stem} (${n})`;
    taken.add(key.toLowerCase());
    if (key !== name) {
      const message = "a property was renamed to suit Rhino's rules";
      log.note({ level: 'warning', code: 'renamed', message, entity: name });
    }
    // Rhino keeps no key whose text is empty.
    text.push([key, storable(typeof value === 'number' && unit ? `${value} ${unit}` : String(value)) || ' ']);
    if (typeof value !== 'string' || reserved.has(key.toLowerCase())) text.push([TYPE_PREFIX + key, typeof value]);
  }
  return text;
}

/** Any other text that Rhino shows is a property. */
export function fromUserText(text: UserText, keys: Keys): Described {
  const values = new Map(text);
  const [fields, properties]: [Record<string, string | number>, Property[]] = [{}, []];
  for (const [name, given] of text.filter(([key]) => !key.startsWith('.'))) {
    const type = values.get(TYPE_PREFIX + name);
    const [field] = (!type && fieldsOf(keys).find(([, key]) => key.toLowerCase() === name.toLowerCase())) || [];
    if (field === 'density' && Number(given) > 0) fields.density = Number(given);
    else if (field && field !== 'density') fields[field] = given;
    else properties.push({ name, ...typed(given, type) });
  }
  return properties.length > 0 ? { ...fields, properties } : fields;
}

/** Text that was edited into something of another type stays text. */
function typed(text: string, type: string | undefined): Omit<Property, 'name'> {
  if (type === 'boolean' && /^(true|false)$/.test(text)) return { value: text === 'true' };
  const [, digits, unit] = /^(\S+)(?: (.+))?$/s.exec(text) ?? [];
  if (type !== 'number' || !Number.isFinite(Number(digits))) return { value: text === ' ' ? '' : text };
  return unit ? { value: Number(digits), unit } : { value: Number(digits) };
}
