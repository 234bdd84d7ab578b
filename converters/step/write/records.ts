import type { Sink } from '../../shared/format.js';
import { formatReal } from '../../shared/text/real.js';
import { TextWriter } from '../../shared/text/text-writer.js';

/** A record's id as others refer to it, such as `#57`. */
export type Reference = string;

/** Equal records are mostly near one another, so no more than this many are remembered. */
const MOST_SHARED: number = 1 << 16;

/** Numbers records and streams them out. */
export class Records {
  readonly text: TextWriter;
  readonly #shared = new Map<string, Reference>();
  #lastId = 0;

  constructor(sink: Sink) {
    this.text = new TextWriter(sink);
  }

  add(value: string): Reference {
    return this.define(this.reserve(), value);
  }

  /** For a record that is nothing but its values, such as a direction: an equal one that was written, or a new one. */
  shared(value: string): Reference {
    let reference = this.#shared.get(value);
    if (reference) return reference;
    if (this.#shared.size === MOST_SHARED) this.#shared.clear();
    reference = this.add(value);
    this.#shared.set(value, reference);
    return reference;
  }

  /** An id for a record that is referred to before it is defined. */
  reserve(): Reference {
    return `#${++this.#lastId}`;
  }

  define(reference: Reference, value: string): Reference {
    this.text.write(`${reference}=${value};\n`);
    return reference;
  }
}

/** Older readers hold a line in a buffer of a few hundred letters. */
const LINE_LETTERS = 100;

/** The values in brackets, on as many lines as they need. */
export function list(values: readonly (string | number)[]): string {
  let text = '(';
  for (let i = 0, lineStart = 0; i < values.length; i++) {
    if (i > 0) text += ',';
    if (text.length - lineStart > LINE_LETTERS) {
      text += '\n';
      lineStart = text.length;
    }
    text += values[i];
  }
  return `${text})`;
}

export const reals = (values: ArrayLike<number>): string => {
  const texts: string[] = [];
  for (let i = 0; i < values.length; i++) texts.push(formatReal(values[i]));
  return list(texts);
};

/** Three numbers from `offset` on, in brackets. */
export const triple = (values: ArrayLike<number>, offset = 0): string =>
  `(${formatReal(values[offset])},${formatReal(values[offset + 1])},${formatReal(values[offset + 2])})`;

export const flag = (value: boolean): string => (value ? '.T.' : '.F.');

/** `items` in rows of `size`. */
export const inRows = <Item>(items: ArrayLike<Item>, size: number): Item[][] =>
  Array.from({ length: items.length / size }, (_, row) =>
    Array.from({ length: size }, (_, i) => items[row * size + i]),
  );
