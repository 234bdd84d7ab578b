import type { LoftsmanError } from '../../../src/error.js';
import { HUGE, parseReal } from '../../shared/text/real.js';
import { partsAt } from './kinds.js';
import {
  DOLLAR,
  forEachReference,
  HASH,
  OPEN,
  POINT,
  parseId,
  QUOTE,
  SEMICOLON,
  STAR,
  seek,
  skipBlanks,
  skipString,
  splitList,
  wordAt,
} from './scan.js';
import type { StepFile } from './step-file.js';
import { decodeString } from './strings.js';

/**
 * Supertypes that have attributes, each before its subtypes. The parts of a complex instance are put in this order,
 * and the others after them, so that its values have the same numbers as in a simple record.
 */
const INHERITANCE = [
  'REPRESENTATION_ITEM',
  'REPRESENTATION',
  'REPRESENTATION_RELATIONSHIP',
  'NAMED_UNIT',
  'MEASURE_WITH_UNIT',
  'PRODUCT_DEFINITION',
  'PRODUCT_DEFINITION_RELATIONSHIP',
  'SHAPE_ASPECT',
  'STYLED_ITEM',
  'OVER_RIDING_STYLED_ITEM',
  'B_SPLINE_CURVE',
  'B_SPLINE_SURFACE',
  'TESSELLATED_GEOMETRIC_SET',
  'COMPOSITE_CURVE',
  'SURFACE_CURVE',
  'MANIFOLD_SOLID_BREP',
  'CONNECTED_FACE_SET',
  'FACE',
  'EDGE',
];

const rank = (name: string): number => (INHERITANCE.includes(name) ? INHERITANCE.indexOf(name) : INHERITANCE.length);

/** The bit that makes a letter lower case, and the letters t, f and u. */
const [LOWER_CASE, TRUE, FALSE, UNKNOWN] = [32, 116, 102, 117];

/** A record's values, or those of a list inside it. Each is parsed when it is asked for, as the type that is asked for. */
export class Entity {
  readonly file: StepFile;
  /** Its number in the file, or -1 in the header. */
  readonly record: number;
  /** Its type; or the parts of a complex instance, as the file lists them. */
  readonly names: readonly string[];
  /** The start and the end of each value. */
  readonly bounds: readonly number[];

  private constructor(file: StepFile, record: number, names: readonly string[], bounds: readonly number[]) {
    this.file = file;
    this.record = record;
    this.names = names;
    this.bounds = bounds;
  }

  static ofRecord(file: StepFile, record: number): Entity {
    const { bytes } = file;
    const { names, complex } = file.kindOf(record);
    const bounds: number[] = [];
    const entity = new Entity(file, record, names, bounds);
    const open = file.opens[record];
    if (complex) {
      const parts = partsAt(bytes, open).map((start, i) => ({ start, rank: rank(names[i]) }));
      for (const { start } of parts.sort((a, b) => a.rank - b.rank)) splitList(bytes, seek(bytes, start, OPEN), bounds);
      return entity;
    }
    const end = splitList(bytes, open, bounds);
    if (end >= 0 && bytes[skipBlanks(bytes, end)] === SEMICOLON) return entity;
    throw entity.damage('bad-syntax', 'its brackets or quotes do not match, or its semicolon is missing');
  }

  static ofHeader(file: StepFile, name: string, open: number): Entity {
    const bounds: number[] = [];
    splitList(file.bytes, open, bounds);
    return new Entity(file, -1, [name], bounds);
  }

  get id(): number {
    return this.file.ids[this.record];
  }

  get length(): number {
    return this.bounds.length / 2;
  }

  is(name: string): boolean {
    return this.names.includes(name);
  }

  /** Whether value `i` is given: not absent, `$` or `*`. */
  has(i: number): boolean {
    const byte = this.#lead(i);
    return byte !== DOLLAR && byte !== STAR && this.bounds[2 * i] < this.bounds[2 * i + 1];
  }

  isReference(i: number): boolean {
    return this.#lead(i) === HASH;
  }

  isList(i: number): boolean {
    return this.#lead(i) === OPEN;
  }

  /** Whether value `i` refers to a record that exists and has a type whose name matches. */
  refersTo(i: number, type: RegExp): boolean {
    const record = this.isReference(i) ? this.file.find(parseId(this.file.bytes, this.bounds[2 * i])) : -1;
    return this.file.isA(record, type);
  }

  /** The number of the record that value `i` refers to. */
  target(i: number): number {
    if (!this.isReference(i)) throw this.#expected('a reference', i);
    const id = parseId(this.file.bytes, this.bounds[2 * i]);
    const record = this.file.find(id);
    if (record >= 0) return record;
    throw Number.isNaN(id)
      ? this.#expected('a reference', i)
      : this.damage('dangling-reference', `it refers to #${id}, which is not in the file`);
  }

  entity(i: number): Entity {
    return this.file.entity(this.target(i));
  }

  /** A list; or the content of a typed value, such as `LENGTH_MEASURE(1.)`. */
  list(i: number): Entity {
    const { bytes } = this.file;
    const open = this.has(i) ? seek(bytes, this.bounds[2 * i], OPEN) : Infinity;
    if (!(open < this.bounds[2 * i + 1])) throw this.#expected('a list', i);
    const bounds: number[] = [];
    splitList(bytes, open, bounds);
    return new Entity(this.file, this.record, this.names, bounds);
  }

  map<Item>(item: (list: Entity, i: number) => Item): Item[] {
    const items: Item[] = [];
    for (let i = 0; i < this.length; i++) items.push(item(this, i));
    return items;
  }

  flatMap<Item>(items: (list: Entity, i: number) => Item[]): Item[] {
    const lists = this.map(items);
    return lists.flat();
  }

  /** The records of the list at `i`, which must hold nothing else. */
  members(i: number): Entity[] {
    return this.has(i) ? this.list(i).map((list, k) => list.entity(k)) : [];
  }

  /** The records that the list at `i` refers to. Its other values are passed over. */
  entities(i: number): Entity[] {
    return this.targets(i).map((record) => this.file.entity(record));
  }

  targets(i: number): number[] {
    if (!this.has(i)) return [];
    const list = this.list(i);
    const records: number[] = [];
    for (let k = 0; k < list.length; k++) if (list.isReference(k)) records.push(list.target(k));
    return records;
  }

  /** The numbers of all the records that this one refers to and that exist. */
  references(): number[] {
    const { file } = this;
    const records: number[] = [];
    forEachReference(file.bytes, file.opens[this.record], (id) => records.push(file.find(id)));
    return records.filter((record) => record >= 0);
  }

  /** A finite number, plain or typed. */
  real(i: number): number {
    const plain = this.has(i) ? parseReal(this.file.bytes, this.bounds[2 * i], this.bounds[2 * i + 1]) : Number.NaN;
    if (Math.abs(plain) < HUGE) return plain;
    const word = new TextEncoder().encode(/^(?:[A-Z_]+\()?(.*?)\)?$/.exec(this.word(i))?.[1]);
    const value = parseReal(word, 0, word.length);
    if (Math.abs(value) < HUGE) return value;
    throw this.#expected('a finite number', i);
  }

  reals(i: number): Float64Array {
    const list = this.list(i);
    const values = new Float64Array(list.length);
    for (let k = 0; k < values.length; k++) values[k] = list.real(k);
    return values;
  }

  /** False for `.F.`; true for `.T.` and for `.U.`, which is unknown. */
  flag(i: number): boolean {
    const { bytes } = this.file;
    const letter = this.#lead(i) === POINT ? bytes[skipBlanks(bytes, this.bounds[2 * i] + 1)] | LOWER_CASE : 0;
    if (letter === TRUE || letter === FALSE || letter === UNKNOWN) return letter !== FALSE;
    throw this.#expected('.T. or .F.', i);
  }

  /** The value as it is written, in capitals: an enumeration has its points. */
  word(i: number): string {
    return i < this.length ? wordAt(this.file.bytes, this.bounds[2 * i], this.bounds[2 * i + 1]) : '';
  }

  /** A string, plain or typed. Any other value reads as empty. */
  text(i: number): string {
    if (!this.has(i)) return '';
    const { bytes } = this.file;
    const start = seek(bytes, this.bounds[2 * i], QUOTE);
    const end = start < this.bounds[2 * i + 1] ? skipString(bytes, start) : start;
    return end - start > 2 ? decodeString(bytes.subarray(start + 1, end - 1), this.file.decode) : '';
  }

  /** As messages name it. */
  get label(): string {
    return this.record < 0 ? this.names[0] : `#${this.id}, ${this.type}`;
  }

  /** Its entity type. For a complex instance, the part with the longest name, which is nearly always the most specific. */
  get type(): string {
    return mainTypeOf(this.names);
  }

  damage(code: string, reason: string): LoftsmanError {
    return this.file.damage(code, reason, this.file.starts[this.record] ?? this.bounds[0] ?? 0, this.label);
  }

  #lead(i: number): number {
    return 2 * i < this.bounds.length ? this.file.bytes[this.bounds[2 * i]] : DOLLAR;
  }

  #expected(what: string, i: number): LoftsmanError {
    const found = this.word(i)
      .replace(/[^ -~]/g, '?')
      .slice(0, 40);
    return this.damage('bad-value', `it has ${found || 'nothing'} where ${what} is needed`);
  }
}

export function mainTypeOf(names: readonly string[]): string {
  const own = names.filter((name) => !name.endsWith('REPRESENTATION_ITEM'));
  return own.reduce((best, name) => (name.length > best.length ? name : best), own[0] ?? names[0]);
}
