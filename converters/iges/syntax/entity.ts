import { type ErrorDetails, LoftsmanError } from '../../../src/error.js';
import type { Vec3 } from '../../../src/math/vector.js';
import { HUGE } from '../../shared/text/real.js';
import { textAt } from './cards.js';
import { FIELD, SPACE, ZERO } from './columns.js';
import type { Deck } from './deck.js';
import { type Fields, OMITTED } from './fields.js';

/** What the status field says an entity is for. */
export const USE = { geometry: 0, annotation: 1, definition: 2, other: 3, parametric: 5 } as const;

const REMEDY = 'Export it again, or pass --skip-bad to convert the rest.';

/** One directory entry and its parameters, which are numbered from one as the standard numbers them. */
export class Entity {
  readonly deck: Deck;
  readonly number: number;
  readonly type: number;
  #fields: Fields | undefined;

  constructor(deck: Deck, number: number) {
    this.deck = deck;
    this.number = number;
    this.type = deck.field(number, FIELD.type);
  }

  directory(field: keyof typeof FIELD): number {
    return this.deck.field(this.number, FIELD[field]);
  }

  get form(): number {
    return this.directory('form');
  }

  get label(): string {
    const at = this.deck.fieldPlace(this.number, FIELD.label);
    const { bytes } = this.deck.cards;
    let column = 0;
    while (column < 8 && bytes[at + column] <= SPACE) column++;
    if (column === 8) return '';
    const places = Array.from({ length: 8 - column }, (_, i) => at + column + i);
    return textAt(this.deck.cards, places).replaceAll('\0', '').trim();
  }

  /** One of the status field's four pairs of digits. */
  #status(pair: number): number {
    const at = this.deck.fieldPlace(this.number, FIELD.status) + 2 * pair + 1;
    return Math.max(0, this.deck.cards.bytes[at] - ZERO);
  }

  get blanked(): boolean {
    return this.#status(0) === 1;
  }

  /** Whether it claims to exist only as a part of another entity. */
  get dependent(): boolean {
    return this.#status(1) % 2 === 1;
  }

  get use(): number {
    return this.#status(2);
  }

  /** As diagnostics name it. */
  get title(): string {
    return `entity ${this.number}`;
  }

  get whereabouts(): ErrorDetails {
    const { cards } = this.deck;
    const card = this.deck.extent(this.number)?.first ?? cards.sections.D.first + this.number - 1;
    return { place: `line ${cards.lineOf(card)}`, entity: `${this.title}, type ${this.type}`, remedy: REMEDY };
  }

  error(reason: string, code = 'bad-value'): LoftsmanError {
    return new LoftsmanError(code, reason, this.whereabouts);
  }

  /** The error, with this entity's place if it has none yet. */
  blame(thrown: unknown): unknown {
    return thrown instanceof LoftsmanError && !thrown.details.entity ? thrown.at(this.whereabouts) : thrown;
  }

  get fields(): Fields {
    if (this.#fields) return this.#fields;
    const extent = this.deck.extent(this.number);
    if (!extent) throw this.error('its parameters are missing, as in a file that was cut short', 'truncated-file');
    if (extent.damaged) throw this.error('some of its lines are missing or repeated', 'bad-syntax');
    const fields = this.deck.parameters(extent);
    if (!fields.complete) throw this.error('its parameters stop before their closing delimiter', 'truncated-file');
    if (fields.values[0] !== this.type) throw this.error(`its parameters are those of type ${fields.values[0]}`);
    this.#fields = fields;
    return fields;
  }

  /** How many parameters it has. */
  get size(): number {
    return this.fields.values.length - 1;
  }

  /** Any finite number: for what is only carried, or is checked later. */
  finite(index: number, fallback = 0): number {
    const { values } = this.fields;
    const value = index < values.length ? values[index] : OMITTED;
    if (Number.isNaN(value)) throw this.error(`parameter ${index} is not a finite number`);
    return value === OMITTED ? fallback : value;
  }

  /** A number small enough to compute with. */
  real(index: number, fallback = 0): number {
    const value = this.finite(index, fallback);
    if (Math.abs(value) < HUGE) return value;
    throw this.error(`parameter ${index} is ${value}, which is too large`);
  }

  point(index: number): Vec3 {
    return [this.real(index), this.real(index + 1), this.real(index + 2)];
  }

  reals(index: number, count: number): Float64Array {
    this.need(index + count - 1);
    const reals = new Float64Array(count);
    const { values } = this.fields;
    for (let i = 0; i < count; i++)
      reals[i] = Number.isFinite(values[index + i]) ? values[index + i] : this.real(index + i);
    return reals;
  }

  /** A whole number from zero up. */
  natural(index: number): number {
    const value = this.real(index);
    if (Number.isSafeInteger(value) && value >= 0) return value;
    throw this.error(`parameter ${index} is ${value}, where a count is needed`);
  }

  /** Refuses counts that promise more parameters than there are. */
  need(size: number): void {
    if (size > this.size) throw this.error(`${this.size} parameters where its counts need ${size}`, 'wrong-count');
  }

  /** Where each item of a list starts, given where its count stands, and how many parameters an item takes. */
  items(countAt: number, each = 1, first: number = countAt + 1): number[] {
    const count = this.natural(countAt);
    this.need(count === 0 ? 0 : first + count * each - 1);
    const starts: number[] = [];
    for (let i = 0; i < count; i++) starts.push(first + i * each);
    return starts;
  }

  text(index: number): string | undefined {
    return this.fields.texts?.get(index);
  }

  /** The entity that a parameter points to. */
  child(index: number): Entity {
    return this.follow(this.real(index), `parameter ${index}`);
  }

  /** The entities of a list of pointers, given where its count stands. */
  children(countAt: number, first?: number): Entity[] {
    return this.items(countAt, 1, first).map((index) => this.child(index));
  }

  optionalChild(index: number): Entity | undefined {
    return this.real(index) === 0 ? undefined : this.child(index);
  }

  follow(pointer: number, from: string): Entity {
    if (this.deck.has(pointer)) return this.deck.entity(pointer);
    throw this.error(`${from} points to entity ${pointer}, which does not exist`, 'dangling-reference');
  }

  /** Refuses an entity of any other type. */
  expect(type: number, what: string): this {
    if (this.type === type) return this;
    throw this.error(`it is used as ${what} (type ${type})`);
  }
}
