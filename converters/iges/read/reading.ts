import { LoftsmanError } from '../../../src/error.js';
import type { Transform } from '../../../src/math/transform.js';
import type { Log } from '../../../src/model/diagnostics.js';
import type { Sampled } from '../../../src/nurbs/approximate-function.js';
import type { Nurbs } from '../../../src/nurbs/nurbs.js';
import type { Surface } from '../../../src/shapes/surface.js';
import type { ReadOptions } from '../../shared/format.js';
import { checkLimit } from '../../shared/limits.js';
import type { Deck } from '../syntax/deck.js';
import type { Entity } from '../syntax/entity.js';
import { type Header, readHeader } from './header.js';

/** Is told how each spline record is used, so that they can be replaced. */
export interface SplineWatcher {
  readonly placed: (entity: Entity, spline: Nurbs, placement: Transform) => void;
  /** The curves that `read` places lie on `surface`. */
  readonly lyingOn: <Result>(surface: Surface, read: () => Result) => Result;
  /** `parameters` takes the coordinates that the curve's parent sees to the surface's. */
  readonly trims: (curve: Entity, surface: Surface, parameters: Transform | undefined) => void;
}

interface Outcome {
  readonly placement: Transform;
  readonly value?: unknown;
  readonly error?: unknown;
}

/** The state of one pass through a file. */
export class DeckReading {
  readonly deck: Deck;
  readonly options: ReadOptions;
  readonly log: Log;
  readonly header: Header;
  readonly accuracy: number;
  /** How far an approximation may deviate, in the file's unit. */
  readonly tolerance: number;
  readonly watcher?: SplineWatcher;
  readonly levelNames: Map<number, string> = new Map();
  /** The numbers of the property entities that no part or instance has taken so far. */
  readonly unreadProperties: Set<number> = new Set();
  readonly #open: number[] = [];
  readonly #known = new Map<object, Map<number, Outcome>>();
  #moved = 0;
  #made = 0;

  constructor(deck: Deck, options: ReadOptions, log: Log, watcher?: SplineWatcher) {
    this.deck = deck;
    this.options = options;
    this.log = log;
    this.watcher = watcher;
    this.header = readHeader(deck.global, options, log);
    this.accuracy = this.header.accuracy;
    this.tolerance = options.tolerance ? options.tolerance / this.header.unit.millimetres : this.accuracy;
  }

  /** Does `work` that descends into an entity, which is refused if it turns out to hold itself. */
  within<Result>(entity: Entity, work: () => Result): Result {
    // It may be open once as a definition and once as what it is.
    if (this.#open.indexOf(entity.number) !== this.#open.lastIndexOf(entity.number)) {
      throw entity.error('it refers to itself', 'circular-reference');
    }
    this.#open.push(entity.number);
    try {
      checkLimit('nesting', this.#open.length, this.options.limits);
      return work();
    } catch (error) {
      throw entity.blame(error);
    } finally {
      this.#open.pop();
    }
  }

  /** `read` of the entity, shared by all who ask with the same placement. So is its failure. */
  shared<Result>(
    read: (entity: Entity, reading: DeckReading, placement: Transform) => Result,
    entity: Entity,
    placement: Transform,
  ): Result {
    const known = this.#known.get(read) ?? new Map<number, Outcome>();
    this.#known.set(read, known);
    const earlier = known.get(entity.number);
    if (earlier?.placement === placement) {
      if (earlier.error) throw earlier.error;
      return earlier.value as Result;
    }
    try {
      const value = this.within(entity, () => read(entity, this, placement));
      known.set(entity.number, { placement, value });
      return value;
    } catch (error) {
      known.set(entity.number, { placement, error });
      throw error;
    }
  }

  /** Counts items that the file implies without listing them, such as the copies of an array. */
  willMake(count: number): void {
    this.#made += count;
    checkLimit('count', this.#made, this.options.limits);
  }

  /** With `skipBad`, a damaged entity is reported and gives nothing. */
  attempt<Result>(work: () => Result): Result | undefined {
    if (!this.options.skipBad) return work();
    try {
      return work();
    } catch (error) {
      if (!(error instanceof LoftsmanError) || error.code === 'limit-exceeded') throw error;
      const { place, entity } = error.details;
      const message = `left out what depends on ${place} (${entity}): ${error.reason}`;
      this.log.note({ level: 'error', code: 'damaged-entity', message, entity: entity?.split(',')[0] });
      return undefined;
    }
  }

  /** Takes an approximation of `what`, and keeps account of its error. */
  approximate<Result>(entity: Entity, what: string, { result, sampledError }: Sampled<Result>): Result {
    this.#moved = Math.max(this.#moved, sampledError);
    if (sampledError === 0) return result;
    const missed = sampledError > this.tolerance;
    this.log.note({
      level: missed ? 'warning' : 'info',
      code: 'approximated',
      message: `${what}${missed ? ', by more than the tolerance' : ''}`,
      entity: entity.title,
    });
    return result;
  }

  repaired(entity: Entity, code: string, message: string): void {
    this.log.note({ level: 'info', code, message, entity: entity.title });
  }

  warn(entity: Entity, code: string, message: string, count?: number): void {
    this.log.note({ level: 'warning', code, message, count, entity: entity.title });
  }

  /** The largest error of any approximation, in the file's unit. */
  get moved(): number {
    return this.#moved;
  }
}

/** Damage is reported when the entity is read, if it ever is. */
export function tolerating<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof LoftsmanError) return undefined;
    throw error;
  }
}
