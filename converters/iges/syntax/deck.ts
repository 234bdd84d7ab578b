import { checkLimit, type Limits } from '../../shared/limits.js';
import type { Decode } from '../../shared/text/code-page.js';
import { type Cards, readCards } from './cards.js';
import { BODY, CARD, DATA, damagedLine, FIELD, integerAt, SPACE, ZERO } from './columns.js';
import { Entity } from './entity.js';
import { type Extent, type Fields, splitFields } from './fields.js';
import { type GlobalSection, readGlobal } from './global.js';

/** A normal file has each line decoded a few times. Decoding beyond this average counts against the limit `count`. */
const READINGS_A_LINE = 16;
/** That limit counts values, and a line holds about this many. */
const NUMBERS_A_LINE = 4;
export const DIRECTORY_LINES = 2;

/** An IGES file, indexed. An entity is known by the number of its first directory card: 1, 3, 5 and so on. */
export class Deck {
  readonly cards: Cards;
  readonly global: GlobalSection;
  /** The highest entity number, plus one. */
  readonly end: number;
  /** Whether a string that was read so far had the wrong length stated. */
  miscounted: boolean;
  /** Whether any line of parameters runs one column over, into the blank before its pointer. */
  readonly overrun: boolean = false;
  readonly #limits: Partial<Limits> | undefined;
  #linesRead = 0;
  #owned: Map<number, { first: number; count: number }> | undefined;

  constructor(bytes: Uint8Array, decode: Decode, limits?: Partial<Limits>) {
    this.#limits = limits;
    this.cards = readCards(bytes, decode);
    this.global = readGlobal(this.cards);
    this.miscounted = this.global.miscounted;
    this.end = this.cards.sections.D.count;
    const { first, count } = this.cards.sections.P;
    for (let card = first; card < first + count; card++) this.overrun ||= this.#overruns(card);
    this.#checkDirectory();
  }

  has(number: number): boolean {
    return number > 0 && number < this.end && number % 2 === 1;
  }

  /** Its parameters are decoded when first asked for, and live as long as it does. */
  entity(number: number): Entity {
    return new Entity(this, number);
  }

  *entities(): Generator<Entity> {
    for (let number = 1; number < this.end; number += 2) yield this.entity(number);
  }

  /** Where one of the twenty directory fields, counted from one, starts in `cards.bytes`. */
  fieldPlace(number: number, field: number): number {
    const { sections, stride } = this.cards;
    return (sections.D.first + number - 1 + (field > 10 ? 1 : 0)) * stride + 8 * ((field - 1) % 10);
  }

  field(number: number, field: number): number {
    return integerAt(this.cards.bytes, this.fieldPlace(number, field));
  }

  /** The entity's parameter cards, if the file has them. Where the directory and the cards disagree, the cards win. */
  extent(number: number): Extent | undefined {
    const { P } = this.cards.sections;
    const [first, count] = [P.first + this.field(number, FIELD.parameters) - 1, this.field(number, FIELD.lines)];
    const inside = first >= P.first && count > 0 && first + count <= P.first + P.count;
    const owns = (card: number): boolean => this.#ownerOf(card) === number;
    if (inside && owns(first) && owns(first + count - 1) && !owns(first + count))
      return { first, count, width: this.#width(first, count) };
    const run = this.#runs().get(number) ?? (inside ? { first, count } : undefined);
    if (!run) return undefined;
    // If the cards' sequence numbers agree with the directory's count, cards were lost or repeated in transfer.
    const numbered = this.#sequence(run.first + run.count - 1) - this.#sequence(run.first) + 1;
    return { ...run, width: this.#width(run.first, run.count), damaged: run.count !== count && numbered === count };
  }

  /** How many parameter cards the entity has. */
  lineCount(number: number): number {
    return this.extent(number)?.count ?? 0;
  }

  /** Decodes an entity's parameters. All work on a file passes through here, so this is where it is bounded. */
  parameters(extent: Extent): Fields {
    this.#linesRead += DIRECTORY_LINES + extent.count;
    this.checkLinesRead(this.#linesRead);
    const fields = splitFields(this.cards, extent, this.global.delimiters);
    this.miscounted ||= fields.miscounted;
    return fields;
  }

  /** Refuses a file whose pointers have so many lines read, each counted as often as it is reached. */
  checkLinesRead(lines: number): void {
    const unlisted = lines - READINGS_A_LINE * this.cards.sections.T.first;
    if (unlisted > 0) checkLimit('count', NUMBERS_A_LINE * unlisted, this.#limits);
  }

  #checkDirectory(): void {
    const { sections, lineOf } = this.cards;
    const { D, P } = sections;
    const line = lineOf(P.first - 1);
    if (P.count === 0 && D.count > 0) throw damagedLine(line, 'the file ends early', 'truncated-file');
    if (D.count % 2 === 1) throw damagedLine(line, 'the directory has an odd number of lines');
    if (P.count > 0 && this.#sequence(P.first - 1) > D.count && this.#ownerOf(P.first + P.count - 1) > D.count) {
      throw damagedLine(
        line,
        `the directory has ${D.count} lines, and its last is numbered ${this.#sequence(P.first - 1)}`,
      );
    }
  }

  #sequence(card: number): number {
    return integerAt(this.cards.bytes, card * this.cards.stride + BODY + 1, CARD - BODY - 1);
  }

  #ownerOf(card: number): number {
    return integerAt(this.cards.bytes, card * this.cards.stride + DATA + 1, BODY - DATA - 1);
  }

  /** Column 65 should be blank. A zero there may only pad the pointer that follows it. */
  #overruns(card: number): boolean {
    const { bytes, stride } = this.cards;
    const at = card * stride + DATA;
    return bytes[at] > SPACE && !(bytes[at] === ZERO && bytes[at + 1] > SPACE);
  }

  /** How many columns of data these parameter cards have. */
  #width(first: number, count: number): number {
    for (let card = first; this.overrun && card < first + count; card++) if (this.#overruns(card)) return DATA + 1;
    return DATA;
  }

  #runs(): Map<number, { first: number; count: number }> {
    if (this.#owned) return this.#owned;
    this.#owned = new Map();
    const { first, count } = this.cards.sections.P;
    for (let card = first; card < first + count; card++) {
      const run = this.#owned.get(this.#ownerOf(card));
      if (run) run.count = card + 1 - run.first;
      else this.#owned.set(this.#ownerOf(card), { first: card, count: 1 });
    }
    return this.#owned;
  }
}
