import { LoftsmanError } from '../../../src/error.js';
import { CLOSE, OPEN, SEMICOLON, seek, skipBlanks, splitList, wordAt } from './scan.js';

/** The type of a record. All the records of one type share one of these. */
export interface Kind {
  /** One name; or, for a complex instance, those of its parts as the file lists them. */
  readonly names: readonly string[];
  readonly complex: boolean;
}

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_!';
/** Symbol 0 is no letter: in the trie, it starts each part of a complex instance. */
const SYMBOLS: number = LETTERS.length + 1;
const SYMBOL_OF: Uint8Array = Uint8Array.from({ length: 256 }, (_, byte) =>
  byte < 128 ? LETTERS.indexOf(String.fromCharCode(byte).toUpperCase()) + 1 : 0,
);

/** Several times the letters in all the type names of AP242. */
const MAX_NODES: number = 1 << 18;

/** Far more than AP242 has, and few enough to be numbered in 16 bits. */
const MAX_KINDS = 60_000;

const tooManyTypes = (): LoftsmanError =>
  new LoftsmanError('bad-syntax', 'it holds more type names than STEP has', { remedy: 'Export it again.' });

/** Numbers the types of a file's records. A trie over the keywords' bytes finds each without making a string. */
export class Kinds {
  readonly all: Kind[] = [];
  /** The place of the first bracket of the record that was last looked at. */
  open = 0;
  #children = new Int32Array(SYMBOLS << 10);
  #nodes = 1;
  readonly #kindOfNode: number[] = [];
  /** The last record's type, unless it was complex, and where its keyword starts. */
  readonly #last = { kind: -1, start: 0 };

  /** The number of the type of the record whose value starts at `start`, or -1 if that is no record. */
  numberAt(bytes: Uint8Array, start: number): number {
    // Records come in runs of one type, and comparing bytes is quicker than following them through the trie.
    if (this.#repeatsLast(bytes, start)) return this.#last.kind;
    const complex = bytes[start] === OPEN;
    const node = complex ? this.#followParts(bytes, start) : this.#follow(0, bytes, start);
    this.#last.kind = -1;
    if (node <= 0) return -1;
    if (this.#kindOfNode[node] === undefined) {
      if (this.all.length === MAX_KINDS) throw tooManyTypes();
      const names = (complex ? partsAt(bytes, start) : [start]).map((at) => wordAt(bytes, at, seek(bytes, at, OPEN)));
      this.#kindOfNode[node] = this.all.push({ names: names.map(interned), complex }) - 1;
    }
    this.#last.kind = complex ? -1 : this.#kindOfNode[node];
    this.#last.start = start;
    return this.#kindOfNode[node];
  }

  #repeatsLast(bytes: Uint8Array, start: number): boolean {
    const last = this.#last;
    const length = this.open - last.start;
    if (last.kind < 0 || bytes[start + length] !== OPEN) return false;
    for (let i = 0, from = last.start; i < length; i++) if (bytes[start + i] !== bytes[from + i]) return false;
    last.start = start;
    this.open = start + length;
    return true;
  }

  #followParts(bytes: Uint8Array, open: number): number {
    let node = 0;
    for (const part of partsAt(bytes, open)) if (node >= 0) node = this.#follow(this.#child(node, 0), bytes, part);
    this.open = open;
    return node;
  }

  /** The node that the keyword at `start` leads to from `from`, or -1 if no list follows the keyword. */
  #follow(from: number, bytes: Uint8Array, start: number): number {
    let node = from;
    for (let at = start; ; ) {
      const symbol = SYMBOL_OF[bytes[at]];
      if (symbol > 0) {
        node = this.#children[node * SYMBOLS + symbol] || this.#child(node, symbol);
        at++;
      } else {
        this.open = at;
        if (bytes[at] === OPEN) return node;
        const next = skipBlanks(bytes, at);
        if (next === at) return -1;
        at = next;
      }
    }
  }

  #child(node: number, symbol: number): number {
    const slot = node * SYMBOLS + symbol;
    if (this.#children[slot] === 0) {
      if (this.#nodes === MAX_NODES) throw tooManyTypes();
      if (this.#nodes * SYMBOLS === this.#children.length) this.#children = doubled(this.#children);
      this.#children[slot] = this.#nodes++;
    }
    return this.#children[slot];
  }
}

/** The engine keeps one copy of each property name, and compares two such by address. */
const interned = (name: string): string => Object.keys({ [name]: true })[0];

/** Where each part of the complex instance that opens at `open` starts; none if it is malformed. */
export function partsAt(bytes: Uint8Array, open: number): number[] {
  const parts: number[] = [];
  for (let at = skipBlanks(bytes, open + 1); bytes[at] !== CLOSE; ) {
    const list = seek(bytes, at, OPEN);
    const end = bytes[list] === SEMICOLON ? -1 : splitList(bytes, list);
    if (end < 0) return [];
    parts.push(at);
    at = skipBlanks(bytes, end);
  }
  return parts;
}

/** A copy with twice the room. */
export function doubled<Numbers extends Uint16Array | Int32Array | Uint32Array | Float64Array>(
  numbers: Numbers,
): Numbers {
  const larger = new (numbers.constructor as new (length: number) => Numbers)(2 * numbers.length);
  larger.set(numbers);
  return larger;
}
