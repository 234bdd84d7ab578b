import { formatReal } from '../../shared/text/real.js';
import { type Group, isGroup, isLink, isNumber, type Link, type Tree, type Value } from '../syntax/tree.js';
import type { Schema, Slot } from './schema.js';
import { nameIn, translate } from './translate.js';

/** The powers of length and mass in each kind of unit. AP214 derives them, and the other protocols state them. */
const DIMENSIONS: Readonly<Record<string, string>> = {
  LENGTH_UNIT: '1.,0.',
  MASS_UNIT: '0.,1.',
  PLANE_ANGLE_UNIT: '0.,0.',
  SOLID_ANGLE_UNIT: '0.,0.',
  RATIO_UNIT: '0.,0.',
};

export interface Conformed {
  readonly tree: Tree;
  /** `trimmed` is a record that fits without some members of a set, and is given without them. */
  readonly fit: 'whole' | 'trimmed' | 'none';
}

/** The type names of a record that is referred to; or nothing, if it is to pass for any type. */
export type TypesOf = (record: number) => readonly string[] | undefined;

/**
 * The record as `schema` has it. Slips that leave no doubt are mended: a missing text, a real without its point, a
 * derived value that is stated, a measure without its type. Values that do not fit stay as they are. Unless it may
 * `trim`, so do the members of sets.
 */
export function conform(source: Tree, schema: Schema, typesOf: TypesOf, trim: boolean): Conformed {
  const renamed = source.map((part) => translate(part, schema));
  const parts = renamed.length > 1 ? completed(renamed, schema) : renamed;
  const names = parts.map(({ type }) => type);
  const slots = schema.slots(names);
  if (!slots || parts.some(({ members }, i) => members.length !== slots[i].length))
    return { tree: source, fit: 'none' };
  const linked = parts.flatMap(({ members }) => members.filter(isLink).flatMap(({ record }) => typesOf(record) ?? []));
  const checker = new Checker(schema, [...names, ...linked], typesOf, trim);
  let fits = true;
  const tree = parts.map(({ type, members }, i) => ({
    type,
    members: members.map((value, k) => {
      const conformed = checker.inSlot(value, slots[i][k]);
      fits &&= conformed !== undefined;
      return conformed ?? value;
    }),
  }));
  return { tree, fit: fits ? (checker.hasTrimmed ? 'trimmed' : 'whole') : 'none' };
}

/** A complex instance lists all of its supertypes, in alphabetical order. */
function completed(parts: Tree, schema: Schema): Tree {
  const names = [...new Set(parts.flatMap(({ type }) => schema.lineage(type)))].sort();
  return names.map((type) => parts.find((part) => part.type === type) ?? { type, members: [] });
}

const AGGREGATE = /^(SET|LIST)(\d+):(.*)$/;

/** Gives each value of one record in the form that its type asks for, or nothing if it has no such form. */
class Checker {
  hasTrimmed = false;
  readonly #schema: Schema;
  /** The types of the record and of those that it refers to, which tell what kind of unit or measure it is. */
  readonly #names: readonly string[];
  readonly #typesOf: TypesOf;
  readonly #trim: boolean;

  constructor(schema: Schema, names: readonly string[], typesOf: TypesOf, trim: boolean) {
    this.#schema = schema;
    this.#names = names;
    this.#typesOf = typesOf;
    this.#trim = trim;
  }

  inSlot(value: Value, { type, narrowed, isOptional, isDerived }: Slot): Value | undefined {
    if (isDerived) return '*';
    if (value === '$' || value === '*') return isOptional ? '$' : this.#missing(type);
    if (isLink(value) && !narrowed.every((each) => this.#isA(value, each))) return undefined;
    const conformed = this.#as(value, type);
    const isBlank = value === "''" || (isGroup(value) && value.members.length === 0);
    return conformed ?? (isOptional && isBlank ? '$' : undefined);
  }

  #missing(type: string): Value | undefined {
    const resolved = this.#schema.resolved(type);
    if (resolved === 'STRING') return "''";
    if (resolved === 'SET1:PRESENTATION_STYLE_SELECT') return { members: ['NULL_STYLE(.NULL.)'] };
    if (resolved === 'LOGICAL') return '.U.';
    if (/^(SET|LIST)0/.test(resolved)) return { members: [] };
    const powers = type === 'DIMENSIONAL_EXPONENTS' && this.#names.map((name) => DIMENSIONS[name]).find(Boolean);
    return powers ? { inline: `DIMENSIONAL_EXPONENTS(${powers},0.,0.,0.,0.,0.)` } : undefined;
  }

  #as(value: Value, declared: string): Value | undefined {
    const type = this.#schema.resolved(declared);
    if (isLink(value)) return this.#isA(value, type) ? value : undefined;
    const definition = this.#schema.definition(type);
    if (definition?.kind === 'SELECT') return this.#chosen(value, type);
    if (isGroup(value)) return value.type ? this.#as(value.members[0] ?? '$', type) : this.#aggregate(value, type);
    if (typeof value !== 'string') return undefined;
    if (isNumber(value)) return numberAs(value, type);
    const items = definition?.kind === 'ENUMERATION' ? definition.members : TRUTH_VALUES[type];
    return (value.startsWith("'") ? type === 'STRING' : items?.includes(value.slice(1, -1))) ? value : undefined;
  }

  #isA({ record }: Link, type: string): boolean {
    const choices = this.#schema.choices(type);
    const isChoice = (name: string): boolean =>
      this.#schema.lineage(nameIn(this.#schema, name)).some((each) => choices.has(each));
    return this.#typesOf(record)?.some(isChoice) ?? true;
  }

  /** A value in a select names its type. Without one, it takes that of its unit, or the only one that fits. */
  #chosen(value: Value, select: string): Value | undefined {
    const choices = this.#schema.choices(select);
    const typed = (type: string, content: Value = '$'): Value | undefined => {
      const conformed = choices.has(type) ? this.#as(content, type) : undefined;
      return conformed && { type, members: [conformed] };
    };
    if (isGroup(value) && value.type) return typed(value.type, value.members[0]);
    const measures = [
      ...this.#names.map((name) => name.replace(/(_MEASURE_WITH)?_UNIT$/, '_MEASURE')),
      'NUMERIC_MEASURE',
    ];
    const own = measures.map((name) => typed(name, value)).find(Boolean);
    const fitting = [...choices].flatMap((type) => typed(type, value) ?? []);
    return own ?? (fitting.length === 1 ? fitting[0] : undefined);
  }

  #aggregate({ members }: Group, type: string): Value | undefined {
    const [, kind, least, element] = AGGREGATE.exec(type) ?? [];
    if (!kind) return undefined;
    const isSet = kind === 'SET';
    const fitting = members.flatMap((member) => this.#as(member, element) ?? []);
    if (fitting.length < Number(least)) return undefined;
    if (fitting.length < members.length) {
      if (!isSet || !this.#trim) return undefined;
      this.hasTrimmed = true;
    }
    return { members: fitting, isSet };
  }
}

const TRUTH_VALUES: Readonly<Record<string, readonly string[]>> = { BOOLEAN: ['T', 'F'], LOGICAL: ['T', 'F', 'U'] };

function numberAs(text: string, type: string): string | undefined {
  const value = Number(text);
  if (!Number.isFinite(value)) return undefined;
  if (type === 'INTEGER') return Number.isSafeInteger(value) ? `${value}` : undefined;
  if (type === 'NUMBER' && /^[-+]?\d+$/.test(text)) return text;
  return type === 'REAL' || type === 'NUMBER' ? formatReal(value) : undefined;
}
