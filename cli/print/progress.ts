import { onInterrupt } from '../interrupt.js';
import { emit, isWatched, STDERR, safe } from './terminal.js';

const REDRAW_MILLISECONDS = 200;
const ERASE_LINE = '\r\u001b[K';
const BAR_WIDTH = 24;

/** One line on standard error that redraws itself while a person is watching, and leaves no trace. */
export class Progress {
  readonly #timer: NodeJS.Timeout | undefined;
  readonly #release: (() => void) | undefined;
  #shown = false;

  constructor(text: (seconds: number) => string, wanted: boolean) {
    if (!wanted || !isWatched()) return;
    this.#release = onInterrupt(() => this.erase());
    const start = performance.now();
    this.#timer = setInterval(() => {
      const line = safe(text((performance.now() - start) / 1000));
      emit(STDERR, ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
      this.#shown = true;
    }, REDRAW_MILLISECONDS).unref();
  }

  /** Makes way for other output, until the next redraw. */
  erase(): void {
    if (this.#shown) emit(STDERR, ERASE_LINE);
    this.#shown = false;
  }

  stop(): void {
    clearInterval(this.#timer);
    this.erase();
    this.#release?.();
  }
}

export const bar = (fraction: number): string => '█'.repeat(Math.floor(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');

export function formatTime(seconds: number): string {
  if (seconds < 10) return `${seconds.toFixed(1)} s`;
  return seconds < 120 ? `${Math.round(seconds)} s` : `${Math.round(seconds / 60)} min`;
}
