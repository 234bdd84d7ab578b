import type { ErrorDetails } from '../../../src/error.js';
import { malformed, quoted } from '../reading.js';
import type { Decode } from './code-page.js';
import { decodeText } from './decode.js';
import { parseReal } from './real.js';

const [LINE_FEED, RETURN, SPACE, BACKSLASH] = [10, 13, 32, 92];

/** Reads lines of blank-separated words straight from a file's bytes, which may be more than a string can hold. */
export class Words {
  readonly #bytes: Uint8Array;
  /** Starts a comment that runs to the end of the line. */
  readonly #comment: number;
  #line = 1;
  /** The next byte to read. */
  at = 0;

  constructor(bytes: Uint8Array, comment?: string) {
    this.#bytes = bytes;
    this.#comment = comment?.charCodeAt(0) ?? -1;
  }

  get where(): ErrorDetails {
    return { place: `line ${this.#line}` };
  }

  /** Whether this line has another word. A backslash at its end joins the next line to it. */
  more(): boolean {
    const bytes = this.#bytes;
    for (; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      if (this.#atLineEnd() || byte === this.#comment) return false;
      if (byte === BACKSLASH && bytes[this.at + 1] <= SPACE) {
        this.nextLine();
        this.at--;
      } else if (byte > SPACE) return true;
    }
    return false;
  }

  /** Moves on to the next word on any line, and says whether there is one. */
  seek(): boolean {
    while (!this.more()) {
      if (this.at >= this.#bytes.length) return false;
      this.nextLine();
    }
    return true;
  }

  nextLine(): void {
    while (!this.#atLineEnd()) this.at++;
    this.at += this.#bytes[this.at] === RETURN && this.#bytes[this.at + 1] === LINE_FEED ? 2 : 1;
    this.#line++;
  }

  /** The line's next word in lower case, or '' at its end. */
  word(): string {
    let text = '';
    for (let at = this.#pass(); at < this.at && text.length < 256; at++) text += String.fromCharCode(this.#bytes[at]);
    return text.toLowerCase();
  }

  /** The line's next word, which must be a finite number up to its end, or up to the byte `stop`. */
  number(stop = -1): number {
    const start = this.#pass();
    let end = stop < 0 ? this.at : start;
    while (end < this.at && this.#bytes[end] !== stop) end++;
    const value = parseReal(this.#bytes, start, end);
    if (Number.isFinite(value)) return value;
    const found =
      start === this.at ? 'the line ends' : `${quoted(decodeText(this.#bytes.subarray(start, this.at)))} stands`;
    throw malformed(`${found} where a finite number is needed`, this.where);
  }

  /** The rest of the line as numbers. */
  numbers(stop?: number): number[] {
    const values: number[] = [];
    while (this.more()) values.push(this.number(stop));
    return values;
  }

  /** The rest of the line as it is written. */
  rest(decode: Decode = decodeText): string {
    const start = this.at;
    while (!this.#atLineEnd()) this.at++;
    return decode(this.#bytes.subarray(start, this.at)).trim();
  }

  #atLineEnd(): boolean {
    return this.at >= this.#bytes.length || this.#bytes[this.at] === LINE_FEED || this.#bytes[this.at] === RETURN;
  }

  /** Passes the line's next word, and gives its start. */
  #pass(): number {
    if (!this.more()) return this.at;
    const start = this.at;
    while (this.#bytes[this.at] > SPACE) this.at++;
    return start;
  }
}
