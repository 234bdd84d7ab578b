import { once } from '../../../src/model/rebuild.js';
import { DICTIONARY } from './dictionary.js';

// What each application protocol can hold, so that carried records can be checked against the one that is written
// (conform.ts), and their lengths be found. Each line of the dictionary names the protocols that it holds for, then:
//   NAME ENTITY supertypes;types of its own attributes;SUPERTYPE.0=the type that it gives to an inherited one
//   NAME SELECT choices      NAME ENUMERATION items      NAME TYPE what it stands for
// `?` makes a type optional, `SET1:` or `LIST1:` an aggregate of at least one, and `*` is a derived attribute.

export type Protocol = 203 | 214 | 242;

interface EntityDefinition {
  readonly kind: 'ENTITY';
  readonly supertypes: readonly string[];
  readonly attributes: readonly string[];
  readonly redeclared: readonly (readonly string[])[];
}

export type Definition =
  | EntityDefinition
  | { readonly kind: 'SELECT' | 'ENUMERATION'; readonly members: readonly string[] }
  | { readonly kind: 'TYPE'; readonly underlying: string };

/** The place of one value in a record. */
export interface Slot {
  readonly type: string;
  readonly isOptional: boolean;
  readonly isDerived: boolean;
  /** The types that subtypes narrow it to. */
  readonly narrowed: readonly string[];
}

const split = (text = ''): string[] => (text ? text.split(',') : []);

function parseDefinition(line: string): Definition {
  const [kind, body = ''] = line.split(' ');
  if (kind === 'TYPE') return { kind, underlying: body };
  if (kind === 'SELECT' || kind === 'ENUMERATION') return { kind, members: split(body) };
  const [supertypes, attributes = [], redeclared = []] = body.split(';').map(split);
  return { kind: 'ENTITY', supertypes, attributes, redeclared: redeclared.map((each) => each.split('=')) };
}

/** The entities and types of one protocol. Each is parsed when it is first asked for. */
export class Schema {
  readonly protocol: Protocol;
  readonly #lines = new Map<string, string>();

  constructor(protocol: Protocol) {
    this.protocol = protocol;
    for (const [, protocols, name, line] of DICTIONARY.matchAll(/^(\S+) (\S+) (.*)$/gm)) {
      if (protocols.includes(`${protocol}`)) this.#lines.set(name, line);
    }
  }

  readonly definition: (name: string) => Definition | undefined = once((name) => {
    const line = this.#lines.get(name);
    return line === undefined ? undefined : parseDefinition(line);
  });

  entity(name: string): EntityDefinition | undefined {
    const definition = this.definition(name);
    return definition?.kind === 'ENTITY' ? definition : undefined;
  }

  /** The entity and its supertypes, in the order in which a record lists their attributes. */
  readonly lineage: (name: string) => readonly string[] = once((name) => [
    ...new Set([...(this.entity(name)?.supertypes ?? []).flatMap(this.lineage), name]),
  ]);

  /** The entities and types that a select allows, with nested selects opened; for any other type, itself. */
  readonly choices: (type: string) => ReadonlySet<string> = once((type) => {
    const definition = this.definition(this.resolved(type));
    return new Set(
      definition?.kind === 'SELECT' ? definition.members.flatMap((each) => [...this.choices(each)]) : [type],
    );
  });

  /** The type that a defined type comes down to. */
  resolved(type: string): string {
    const definition = this.definition(type);
    return definition?.kind === 'TYPE' ? this.resolved(definition.underlying) : type;
  }

  /** For each part of a record with these type names, its slots; or nothing, if the protocol lacks one of the types. */
  slots(names: readonly string[]): readonly (readonly Slot[])[] | undefined {
    return this.#slots(names.join());
  }

  readonly #slots = once((key: string): Slot[][] | undefined => {
    const names = key.split(',');
    if (!names.every((name) => this.entity(name))) return undefined;
    const redeclared = names.flatMap(this.lineage).flatMap((name) => this.entity(name)?.redeclared ?? []);
    const slotsOf = (owner: string): Slot[] =>
      (this.entity(owner)?.attributes ?? []).map((declared, i) => {
        const later = redeclared.filter(([slot]) => slot === `${owner}.${i}`).map(([, type]) => type);
        const [type, ...narrowed] = [declared, ...later].map((each) => each.replace('?', ''));
        const isOptional = [declared, ...later].every((each) => each.startsWith('?'));
        return { type, narrowed, isOptional, isDerived: later.includes('*') };
      });
    return names.length === 1 ? [this.lineage(names[0]).flatMap(slotsOf)] : names.map(slotsOf);
  });
}

export const schemaOf: (protocol: Protocol) => Schema = once((protocol) => new Schema(protocol));
