import { badArgument } from '../../src/error.js';
import type { Log } from '../../src/model/diagnostics.js';
import { formatBound, formatLength } from '../../src/model/words.js';

/** A stage gets this fraction of the tolerance even when earlier ones have used it up, so that it can still finish. */
const LEAST_FRACTION = 1e-3;
/** `--tol 0` cannot forbid the rounding of doubles: this many millimetres cover it for a model of 100 m. */
const DOUBLE_ROUNDING = 1e-9;

/** A job's one tolerance. Its stages and its writer draw on it in turn, and the log keeps the sum of what they took. */
export class Budget {
  #tolerance: number | undefined;
  readonly #log: Log;

  constructor(tolerance: number | undefined, log: Log) {
    if (tolerance !== undefined && !(tolerance >= 0 && tolerance < Infinity))
      throw badArgument(`the tolerance is ${tolerance}`, 'Give a length in mm.');
    this.#tolerance = tolerance;
    this.#log = log;
  }

  /** In millimetres as placed. Absent if the job was given no tolerance: each stage then takes its own default. */
  get left(): number | undefined {
    const tolerance = this.#tolerance;
    return tolerance && Math.max(tolerance - this.#log.bound, LEAST_FRACTION * tolerance);
  }

  /** Sets aside what a job has spent on making its geometry, which is no movement of anything that it read. */
  reserve(spent: number): void {
    if (this.#tolerance) this.#tolerance = Math.max(this.#tolerance - spent, LEAST_FRACTION * this.#tolerance);
  }

  /** The promise behind every tolerance: all the stages together stayed within it, or the job fails and says so. */
  check(): void {
    const [tolerance = Infinity, bound] = [this.#tolerance, this.#log.bound];
    if (bound <= tolerance + DOUBLE_ROUNDING) return;
    this.#log.note({
      level: 'error',
      code: 'tolerance-exceeded',
      message: `geometry moved by up to ${formatBound(bound)}, more than the tolerance of ${formatLength(tolerance)}`,
      remedy: 'Allow a larger one, or ask for fewer changes.',
    });
  }
}

/**
 * Takes over a stage's log. `shared` is what has been drawn already for other geometry than this stage moved, which need
 * not be drawn again. The accuracy that a stage asks for is not the last word, so its note on that is dropped.
 */
export function absorb(into: Log, from: Log, shared: number): void {
  for (const diagnostic of from.diagnostics) if (diagnostic.code !== 'accuracy-raised') into.note(diagnostic);
  // However little it adds, a sampled figure makes the whole one sampled.
  into.moved(Math.max(from.sampled ? Number.MIN_VALUE : 0, from.bound - shared), from.sampled ? 'sampled' : 'bound');
}
