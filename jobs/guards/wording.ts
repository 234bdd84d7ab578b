import { counted } from '../../src/model/words.js';
import type { Schema } from './schema.js';

/** Longer texts and lists are described and not quoted. */
const QUOTED = { letters: 40, items: 4 };

/** Ends the sentence "The argument is…". */
export function describeValue(value: unknown): string {
  if (value === undefined) return 'missing';
  if (typeof value === 'string') return value.length > QUOTED.letters ? 'a string' : JSON.stringify(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Promise) return 'a promise that was not awaited';
  if (Array.isArray(value)) {
    const short = value.length <= QUOTED.items && value.every((item) => typeof item !== 'object');
    return short ? `[${value.map(describeValue).join(', ')}]` : `an array of ${counted(value.length, 'item')}`;
  }
  const { kind, constructor: made } = value as { kind?: unknown; constructor?: { name?: string } };
  if (typeof kind === 'string') return `an object of kind "${kind}"`;
  return withArticle(made?.name && made.name !== 'Object' ? made.name : 'object');
}

const withArticle = (noun: string): string => `${/^[aeio]/i.test(noun) ? 'an' : 'a'} ${noun}`;

/** Ends the sentence "Give…". */
export function describeSchema(schema: Schema, schemas: readonly Schema[]): string {
  const inner = (id: number): string => describeSchema(schemas[id], schemas);
  switch (schema.is) {
    case 'anything':
      return 'anything';
    case 'number':
    case 'string':
    case 'function':
      return `a ${schema.is}`;
    case 'boolean':
      return 'true or false';
    case 'point':
      return '[x, y, z] or [x, y]';
    case 'literal':
      return JSON.stringify(schema.value);
    case 'instance':
      return withArticle(schema.of);
    case 'list':
      return `an array, each item ${inner(schema.of)}`;
    case 'record':
      return `an object, each field ${inner(schema.of)}`;
    case 'tuple':
      return `[${schema.items.map(([name, id]) => name || inner(id)).join(', ')}]`;
    case 'object':
      if (schema.closed) return 'an object of options';
      return schema.name ? withArticle(schema.name) : `{ ${schema.fields.map(([name]) => name).join(', ')} }`;
    case 'union': {
      if (schema.name && schema.of.every((id) => schemas[id].is === 'object')) return withArticle(schema.name);
      const members = schema.of.map(inner);
      return `${members.slice(0, -1).join(', ')} or ${members.at(-1)}`;
    }
  }
}

/** Flags of the command whose option has a name that spelling would not find. */
const SYNONYMS: Readonly<Record<string, string>> = {
  params: 'parameters',
  tangents: 'tangentMethod',
  format: 'to',
};

/** The name that a mistaken one most likely stands for: an abbreviation of it, or a misspelling. */
export function nearestName(given: string, names: readonly string[]): string | undefined {
  if (names.includes(SYNONYMS[given])) return SYNONYMS[given];
  const plain = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');
  const word = plain(given);
  const ranked = names.toSorted((a, b) => editDistance(word, plain(a)) - editDistance(word, plain(b)));
  const slips = Math.floor(word.length / 3);
  return (
    ranked.find((name) => plain(name).startsWith(word)) ??
    ranked.find((name) => editDistance(word, plain(name)) <= slips || word.startsWith(plain(name).padEnd(4)))
  );
}

/** Levenshtein's: the fewest letters to add, drop or replace. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}
