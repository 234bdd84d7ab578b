import type { Sink } from '../../shared/format.js';
import { BODY, CARD, CR, LF, MINUS, SEQUENCE_LIMIT, type Section, SPACE, ZERO } from './columns.js';

const CARDS_A_CHUNK = 1024;

/** Writes a whole number so that it ends just before `end`. */
export function putInteger(bytes: Uint8Array, end: number, value: number): void {
  let at = end;
  let rest = Math.abs(value) | 0;
  do {
    const tens = (rest / 10) | 0;
    bytes[--at] = ZERO + rest - 10 * tens;
    rest = tens;
  } while (rest > 0);
  if (value < 0) bytes[at - 1] = MINUS;
}

/** Streams cards to a sink, numbering them. Section follows section. */
export class CardWriter {
  /** Where the caller fills each card in. */
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly #sink: Sink;
  readonly #leadingZeros: boolean;
  readonly #stride: number;
  /** By the code of each section's letter. */
  readonly #counts = new Int32Array(128);
  #at = 0;

  constructor(sink: Sink, lineEnd: '\n' | '\r\n' = '\n', leadingZeros = false) {
    this.#leadingZeros = leadingZeros;
    this.#sink = sink;
    this.#stride = CARD + lineEnd.length;
    this.bytes = new Uint8Array(CARDS_A_CHUNK * this.#stride).fill(SPACE);
    this.view = new DataView(this.bytes.buffer);
  }

  /** Adds a blank card, and says where it starts in `bytes`. Numbers past seven digits start again from zero. */
  open(section: Section): number {
    if (this.#at === this.bytes.length) this.#flush();
    const { bytes } = this;
    const at = this.#at;
    const letter = section.charCodeAt(0);
    bytes[at + BODY] = letter;
    if (this.#leadingZeros) bytes.fill(ZERO, at + BODY + 1, at + CARD);
    putInteger(bytes, at + CARD, ++this.#counts[letter] % SEQUENCE_LIMIT);
    this.#at += this.#stride;
    bytes[at + CARD] = CR;
    bytes[this.#at - 1] = LF;
    return at;
  }

  /** Adds a card of text, one byte a letter, and says where it starts. */
  text(section: Section, text: string): number {
    const at = this.open(section);
    for (let i = 0; i < text.length; i++) this.bytes[at + i] = text.charCodeAt(i);
    return at;
  }

  /** Adds the Terminate card. */
  finish(): void {
    const count = (section: Section): string =>
      section + String(this.#counts[section.charCodeAt(0)] % SEQUENCE_LIMIT).padStart(7);
    this.text('T', count('S') + count('G') + count('D') + count('P'));
    this.#flush();
  }

  #flush(): void {
    this.#sink(this.bytes.subarray(0, this.#at));
    this.bytes.fill(SPACE);
    this.#at = 0;
  }
}
