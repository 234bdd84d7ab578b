import type { Sink } from '../format.js';

/** Large enough that a write to disk is cheap, small enough to stay in cache. */
const CHUNK_LETTERS = 1 << 16;

/** Streams text to a sink as UTF-8. */
export class TextWriter {
  readonly #sink: Sink;
  readonly #encoder = new TextEncoder();
  #pending = '';

  constructor(sink: Sink) {
    this.#sink = sink;
  }

  write(text: string): void {
    this.#pending += text;
    if (this.#pending.length >= CHUNK_LETTERS) this.flush();
  }

  /** Call it at the end. */
  flush(): void {
    this.#sink(this.#encoder.encode(this.#pending));
    this.#pending = '';
  }
}
