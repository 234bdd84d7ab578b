import { LoftsmanError } from '../../src/error.js';
import { malformed } from '../shared/reading.js';

// One description of each value gives its reader, its writer and its JSON Schema, so the three cannot drift apart.

/** Finds the entries of the file's tables, for values that refer to them. */
export interface Tables {
  entry(table: string, index: number): unknown;
}

/** Numbers the entries of the file's tables, adding one where it is new. */
export interface Numbering {
  indexOf(table: string, value: unknown): number;
}

export interface Codec<Value> {
  readonly schema: object;
  readonly optional?: boolean;
  read(json: unknown, tables: Tables): Value;
  write(value: Value, numbering: Numbering): unknown;
}

const unexpected = (json: unknown, wanted: string): LoftsmanError =>
  malformed(json === undefined ? `${wanted} is missing` : `${wanted} is needed`);

export const isObject = (json: unknown): json is Record<string, unknown> =>
  typeof json === 'object' && json !== null && !Array.isArray(json);

function plain<Value>(schema: object, wanted: string, accepts: (json: unknown) => boolean): Codec<Value> {
  const read = (json: unknown): Value => {
    if (accepts(json)) return json as Value;
    throw unexpected(json, wanted);
  };
  return { schema, read, write: (value) => value };
}

export const anything: Codec<unknown> = plain({}, 'anything', () => true);
export const text: Codec<string> = plain({ type: 'string' }, 'a string', (json) => typeof json === 'string');
export const flag: Codec<boolean> = plain({ type: 'boolean' }, 'true or false', (json) => typeof json === 'boolean');
export const real: Codec<number> = plain({ type: 'number' }, 'a finite number', Number.isFinite);
export const positive: Codec<number> = plain(
  { type: 'number', exclusiveMinimum: 0 },
  'a positive number',
  (json) => Number.isFinite(json) && Number(json) > 0,
);
export const whole: Codec<number> = plain(
  { type: 'integer', minimum: 0 },
  'a whole number',
  (json) => Number.isInteger(json) && Number(json) >= 0,
);

export const scalar: Codec<string | number | boolean> = plain(
  { anyOf: [text.schema, real.schema, flag.schema] },
  'a string, a number, true or false',
  (json) => typeof json === 'string' || typeof json === 'boolean' || Number.isFinite(json),
);

export const exactly = <Value extends string | number>(value: Value): Codec<Value> =>
  plain({ const: value }, JSON.stringify(value), (json) => json === value);

/** Null, which other programs write for nothing, is read as absent. */
export const optional = <Value>(codec: Codec<Value>): Codec<Value | undefined> => ({
  schema: codec.schema,
  optional: true,
  read: (json, tables) => (json === undefined || json === null ? undefined : codec.read(json, tables)),
  write: (value, numbering) => (value === undefined ? undefined : codec.write(value, numbering)),
});

export function list<Item>(item: Codec<Item>, length?: number): Codec<readonly Item[]> {
  return {
    schema: { type: 'array', items: item.schema, minItems: length, maxItems: length },
    read(json: unknown, tables: Tables): Item[] {
      if (Array.isArray(json) && json.length === (length ?? json.length))
        return json.map((each) => item.read(each, tables));
      throw unexpected(json, length ? `a list of ${length}` : 'a list');
    },
    write: (items, numbering) => items.map((each) => item.write(each, numbering)),
  };
}

/** A list of lists that are all of one length. */
export const grid = <Item>(item: Codec<Item>): Codec<readonly (readonly Item[])[]> =>
  checked(
    list(list(item)),
    (rows) => rows.every(({ length }) => length === rows[0].length),
    'its lists differ in length',
  );

/** A value that is stored as another. `make` may refuse it. */
export function storedAs<Value, Stored>(
  stored: Codec<Stored>,
  make: (stored: Stored) => Value,
  store: (value: Value) => Stored,
): Codec<Value> {
  return {
    schema: stored.schema,
    read: (json, tables) => make(stored.read(json, tables)),
    write: (value, numbering) => stored.write(store(value), numbering),
  };
}

export function checked<Value>(codec: Codec<Value>, isSound: (value: Value) => boolean, fault: string): Codec<Value> {
  const make = (value: Value): Value => {
    if (isSound(value)) return value;
    throw malformed(fault);
  };
  return storedAs(codec, make, (value) => value);
}

/** Every field must be described, so one that is added to the model cannot be forgotten here. */
export type Fields<Value> = { readonly [Key in keyof Value & string]: Codec<Value[Key]> };

export function record<Value>(fields: Fields<Value>): Codec<Value> {
  const entries: [string, Codec<unknown>][] = Object.entries(fields);
  return {
    schema: {
      type: 'object',
      properties: Object.fromEntries(entries.map(([key, { schema }]) => [key, schema])),
      required: entries.filter(([, field]) => !field.optional).map(([key]) => key),
    },
    read(json: unknown, tables: Tables): Value {
      if (!isObject(json)) throw unexpected(json, 'an object');
      const value: Record<string, unknown> = {};
      for (const [key, field] of entries) {
        const item = inField(key, () => field.read(json[key], tables));
        if (item !== undefined) value[key] = item;
      }
      return value as Value;
    },
    write: (value, numbering) =>
      Object.fromEntries(entries.map(([key, field]) => [key, field.write(value[key as keyof Value], numbering)])),
  };
}

function inField<Value>(key: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof LoftsmanError ? error.at({ entity: `"${key}"` }) : error;
  }
}

export function union<Value extends { readonly kind: string }>(
  kinds: { readonly [Kind in Value['kind']]: Codec<Extract<Value, { kind: Kind }>> },
): Codec<Value> {
  const codecs = new Map<unknown, Codec<Value>>(Object.entries(kinds) as [string, Codec<Value>][]);
  return {
    schema: { oneOf: [...codecs.values()].map(({ schema }) => schema) },
    read(json: unknown, tables: Tables): Value {
      const codec = isObject(json) && codecs.get(json.kind);
      if (codec) return codec.read(json, tables);
      throw unexpected(json, `a kind among ${[...codecs.keys()].join(', ')}`);
    },
    write: (value, numbering) => codecs.get(value.kind)?.write(value, numbering),
  };
}

/** An entry of a table, by its index from 0. */
export const reference = <Value>(table: string): Codec<Value> => ({
  schema: { ...whole.schema, description: `An index into ${table}` },
  read: (json, tables) => tables.entry(table, whole.read(json, tables)) as Value,
  write: (value, numbering) => numbering.indexOf(table, value),
});

/** For values that refer to nothing. */
export const NO_TABLES: Tables = { entry: () => undefined };

/** `JSON.stringify`, but that it keeps the sign of zero. */
export function stringify(json: unknown): string {
  if (Array.isArray(json)) return `[${json.map(stringify).join(',')}]`;
  if (!isObject(json)) return Object.is(json, -0) ? '-0' : JSON.stringify(json);
  const fields = Object.entries(json).filter(([, value]) => value !== undefined);
  return `{${fields.map(([key, value]) => `"${key}":${stringify(value)}`).join(',')}}`;
}
