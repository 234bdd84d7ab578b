import { LoftsmanError } from '../../../src/error.js';
import { LONGEST_REAL, putReal } from '../../shared/text/put-real.js';
import { putInteger } from './card-writer.js';
import { POINT, SPACE, ZERO } from './columns.js';
import { type Delimiters, STANDARD_DELIMITERS } from './fields.js';

/** Lines are kept in blocks of this many, so that none is ever copied to make room. */
const BLOCK_LINES = 1 << 12;

/** Near the end of a line a real is spelt here first, since its length decides its line. */
const spelling: Uint8Array = new Uint8Array(LONGEST_REAL);

const outOfRange = (): LoftsmanError =>
  new LoftsmanError('bad-value', 'a coordinate is too large or too small to compute with', {
    remedy: 'Look for a damaged number in the input.',
  });

/** Free-format records, laid out in lines of one width. Only a string is ever broken across lines. */
export class RecordText {
  readonly #width: number;
  readonly #delimiters: Delimiters;
  readonly #blocks: DataView[] = [];
  #block: Uint8Array = new Uint8Array();
  #at = 0;
  #lineEnd = 0;
  #lines = 0;

  constructor(width: number, delimiters: Delimiters = STANDARD_DELIMITERS) {
    this.#width = width;
    this.#delimiters = delimiters;
  }

  get lines(): number {
    return this.#lines;
  }

  /** Also a pointer, a flag or a count. */
  integer(value: number): this {
    let digits = value < 0 ? 2 : 1;
    for (let power = 10; power <= Math.abs(value); power *= 10) digits++;
    if (this.#at + digits >= this.#lineEnd) this.#newLine();
    this.#at += digits;
    putInteger(this.#block, this.#at, value);
    this.#block[this.#at++] = this.#delimiters.parameter;
    return this;
  }

  integers(values: readonly number[]): this {
    for (let i = 0; i < values.length; i++) this.integer(values[i]);
    return this;
  }

  /** The count of the items, then the items. */
  list(values: readonly number[]): this {
    return this.integer(values.length).integers(values);
  }

  real(value: number): this {
    if (!Number.isFinite(value)) throw outOfRange();
    // Most weights, knots and directions are one digit.
    if (!(value >= 0 && value < 10 && Number.isInteger(value)) || Object.is(value, -0)) return this.#longReal(value);
    if (this.#at + 2 >= this.#lineEnd) this.#newLine();
    this.#block[this.#at++] = ZERO + value;
    this.#block[this.#at++] = POINT;
    this.#block[this.#at++] = this.#delimiters.parameter;
    return this;
  }

  #longReal(value: number): this {
    if (this.#at + LONGEST_REAL < this.#lineEnd) {
      this.#at = putReal(this.#block, this.#at, value);
      this.#block[this.#at++] = this.#delimiters.parameter;
      return this;
    }
    const length = putReal(spelling, 0, value);
    if (this.#at + length >= this.#lineEnd) this.#newLine();
    const block = this.#block;
    const at = this.#at;
    for (let i = 0; i < length; i++) block[at + i] = spelling[i];
    block[at + length] = this.#delimiters.parameter;
    this.#at += length + 1;
    return this;
  }

  reals(values: ArrayLike<number>): this {
    for (let i = 0; i < values.length; i++) this.real(values[i]);
    return this;
  }

  /** A Hollerith string of printable ASCII. An empty one is an empty field. */
  text(text: string): this {
    return this.field(text && `${text.length}H${text}`);
  }

  /** A field as it is to stand in the file, one byte a letter. */
  field(text: string): this {
    if (this.#at + text.length >= this.#lineEnd) this.#newLine();
    let from = 0;
    for (; text.length - from >= this.#width; from += this.#width) {
      this.#put(text, from, from + this.#width);
      this.#newLine();
    }
    this.#put(text, from, text.length);
    this.#block[this.#at++] = this.#delimiters.parameter;
    return this;
  }

  #put(text: string, from: number, to: number): void {
    const block = this.#block;
    let at = this.#at;
    for (let i = from; i < to; i++) block[at++] = text.charCodeAt(i);
    this.#at = at;
  }

  /** Closes the record. The next starts on a new line. */
  end(): void {
    this.#block[this.#at - 1] = this.#delimiters.record;
    this.#at = this.#lineEnd;
  }

  /** Four bytes at a time, which the widths of IGES allow: a subarray for each line would cost more. */
  copyLine(line: number, to: DataView, at: number): void {
    const block = this.#blocks[Math.floor(line / BLOCK_LINES)];
    const start = (line % BLOCK_LINES) * this.#width;
    for (let i = 0; i < this.#width; i += 4) to.setUint32(at + i, block.getUint32(start + i, true), true);
  }

  #newLine(): void {
    if (this.#lines++ % BLOCK_LINES === 0) {
      this.#block = new Uint8Array(BLOCK_LINES * this.#width).fill(SPACE);
      this.#blocks.push(new DataView(this.#block.buffer));
      this.#lineEnd = 0;
    }
    this.#at = this.#lineEnd;
    this.#lineEnd += this.#width;
  }
}
