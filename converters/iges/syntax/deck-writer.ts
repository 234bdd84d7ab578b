import type { Log } from '../../../src/model/diagnostics.js';
import type { Sink } from '../../shared/format.js';
import { CardWriter, putInteger } from './card-writer.js';
import { BODY, DATA, ZERO } from './columns.js';
import { checkNumbering, noteNumbering } from './numbering.js';
import { RecordText } from './record-text.js';

/** The directory fields that vary. */
export interface Entry {
  readonly type: number;
  readonly form: number;
  readonly level: number;
  readonly matrix: number;
  /** Its eight digits, as a number. */
  readonly status: number;
  readonly colour: number;
}

/** An entity's row holds its entry, then the line that its parameters end on. */
const ROW = 7;

/**
 * Collects entities and writes the file. The directory comes first and says where each entity's parameters lie, so
 * those are held until the end, as bytes outside the heap.
 */
export class DeckWriter {
  readonly #parameters = new RecordText(DATA);
  #rows = new Int32Array(ROW << 10);
  #count = 0;

  /** Adds an entity and gives its number. `write` gives its parameters, and must add no other entity. */
  add({ type, form, level, matrix, status, colour }: Entry, write: (parameters: RecordText) => void): number {
    const at = ROW * this.#count;
    if (at === this.#rows.length) {
      const larger = new Int32Array(2 * at);
      larger.set(this.#rows);
      this.#rows = larger;
    }
    write(this.#parameters.integer(type));
    this.#parameters.end();
    const rows = this.#rows;
    rows[at] = type;
    rows[at + 1] = form;
    rows[at + 2] = level;
    rows[at + 3] = matrix;
    rows[at + 4] = status;
    rows[at + 5] = colour;
    rows[at + 6] = this.#parameters.lines;
    checkNumbering(2 * ++this.#count, this.#parameters.lines);
    return 2 * this.#count - 1;
  }

  finish(sink: Sink, start: string, global: RecordText, log: Log): void {
    noteNumbering(this.#parameters.lines, log);
    const cards = new CardWriter(sink);
    cards.text('S', start);
    for (let line = 0; line < global.lines; line++) global.copyLine(line, cards.view, cards.open('G'));
    for (let entity = 0; entity < this.#count; entity++) this.#writeEntry(entity, cards);
    for (let entity = 0, line = 0; entity < this.#count; entity++) {
      for (const end = this.#rows[ROW * entity + ROW - 1]; line < end; line++) {
        const at = cards.open('P');
        this.#parameters.copyLine(line, cards.view, at);
        putInteger(cards.bytes, at + BODY, 2 * entity + 1);
      }
    }
    cards.finish();
  }

  #writeEntry(entity: number, cards: CardWriter): void {
    const rows = this.#rows;
    const row = ROW * entity;
    const { bytes } = cards;
    const firstLine = entity > 0 ? rows[row - 1] : 0;
    const put = (at: number, values: readonly number[]): void => {
      for (let field = 0; field < values.length; field++) putInteger(bytes, at + 8 * (field + 1), values[field]);
    };
    const first = cards.open('D');
    for (let at = first + DATA; at < first + BODY; at++) bytes[at] = ZERO;
    put(first, [rows[row], firstLine + 1, 0, 0, rows[row + 2], 0, rows[row + 3], 0, rows[row + 4]]);
    const second = cards.open('D');
    put(second, [rows[row], 0, rows[row + 5], rows[row + 6] - firstLine, rows[row + 1]]);
    bytes[second + BODY - 1] = ZERO;
  }
}
