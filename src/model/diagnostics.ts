import { badArgument } from '../error.js';

/**
 * `info` is a repair or an exact change of form. `warning` is an approximation, or the loss of something other than
 * geometry. `error` is geometry left out or a check that failed: the command then exits with 1.
 */
export type Level = 'info' | 'warning' | 'error';

export interface Diagnostic {
  readonly level: Level;
  /** Stable, for programs to test. */
  readonly code: string;
  /** Without a count or a full stop, so that it reads well for one case and for many. */
  readonly message: string;
  readonly count: number;
  /** The first entity that it happened to. */
  readonly entity?: string;
  /** What the user can do about it, as a whole sentence. */
  readonly remedy?: string;
  /** For `models-differ`: the kind of difference, such as `names`. */
  readonly kind?: string;
  /** Set if it is what `failOn`, `strict` or `requireSolid` look for. One that the baseline knows is only a warning. */
  readonly finding?: 'new' | 'known';
}

export type Note = Omit<Diagnostic, 'count'> & { readonly count?: number };

/** Collects all that a job repaired, approximated or lost. */
export class Log {
  readonly #notes = new Map<string, Diagnostic>();
  #bound = 0;
  #sampled = false;

  /** Notes with the same code and message are counted as one diagnostic. */
  note(note: Note): void {
    if (typeof note?.code !== 'string') throw badArgument('a note has no code', 'Give { level, code, message }.');
    const key = `${note.code} ${note.message}`;
    const earlier = this.#notes.get(key);
    this.#notes.set(key, { ...(earlier ?? note), count: (earlier?.count ?? 0) + (note.count ?? 1) });
  }

  /**
   * Records how far one stage of the job moved any geometry, in millimetres. Stages add up, so call it once a stage,
   * with that stage's largest figure.
   */
  moved(millimetres: number, how: 'bound' | 'sampled' = 'bound'): void {
    if (typeof millimetres !== 'number') throw badArgument('moved takes a distance', 'Give a number of millimetres.');
    this.#bound += millimetres;
    this.#sampled ||= how === 'sampled' && millimetres > 0;
  }

  get diagnostics(): Diagnostic[] {
    return [...this.#notes.values()];
  }

  /** No curve or surface moved further than this, in millimetres. */
  get bound(): number {
    return this.#bound;
  }

  /** Whether part of `bound` comes from samples, and so is no proof. */
  get sampled(): boolean {
    return this.#sampled;
  }

  get ok(): boolean {
    return this.diagnostics.every(({ level }) => level !== 'error');
  }
}
