import { baker } from '../../src/brep/bake.js';
import { convertUnit } from '../../src/brep/transform.js';
import type { Log } from '../../src/model/diagnostics.js';
import { placedBodies } from '../../src/model/flatten.js';
import type { Body, Model } from '../../src/model/model.js';
import { parseUnit } from '../../src/model/units.js';
import { largestScales } from '../../src/model/walk.js';
import type { Sampled } from '../../src/nurbs/approximate-function.js';
import type { WriteOptions } from './format.js';

/** How far a writer may move geometry that its format cannot hold exactly, and how far it did. In the model's unit. */
export class Allowance {
  readonly tolerance: number;
  readonly #millimetres: number;
  readonly #log: Log;
  readonly #largest = { bound: 0, sampled: 0 };

  /** `otherwise` is the tolerance in millimetres if the options give none. By default, the model's accuracy. */
  constructor(model: Model, options: WriteOptions, log: Log, otherwise?: number) {
    this.#millimetres = model.unit.millimetres;
    this.#log = log;
    this.tolerance = (options.tolerance ?? otherwise ?? model.accuracy * this.#millimetres) / this.#millimetres;
  }

  /** For a writer that keeps instances, which enlarge a part's errors with the part. */
  static forInstances(model: Model, options: WriteOptions, log: Log): Allowance {
    const millimetres = [...largestScales(model).values()].reduce((a, b) => Math.max(a, b), model.unit.millimetres);
    return new Allowance({ ...model, unit: { ...model.unit, millimetres } }, options, log);
  }

  /** What the sampled approximations so far leave for a proven one that follows them. */
  get left(): number {
    return Math.max(this.tolerance / 2, this.tolerance - this.#largest.sampled);
  }

  /** Records an approximation whose error is proven. */
  bounded(bound: number, code: string, message: string): void {
    this.#largest.bound = Math.max(this.#largest.bound, bound);
    this.#log.note({ level: 'warning', code, message });
  }

  /** Records an approximation whose error was sampled, in a part that is then enlarged by `stretch`. */
  sampled<Result>({ result, sampledError }: Sampled<Result>, what: string, stretch = 1): Result {
    this.#largest.sampled = Math.max(this.#largest.sampled, stretch * sampledError);
    if (sampledError > 0)
      this.#log.note({ level: 'warning', code: 'approximated', message: `${what} was approximated` });
    return result;
  }

  /** Records a change that has been noted already. */
  moved(bound: number): void {
    this.#largest.bound = Math.max(this.#largest.bound, bound);
  }

  /** Call it at the end. One curve may have been through both kinds of approximation, so the two add up. */
  report(): void {
    for (const how of ['bound', 'sampled'] as const) this.#log.moved(this.#largest[how] * this.#millimetres, how);
  }
}

/** The model in the unit that a format without units is written in. */
export const inAgreedUnit = (model: Model, { unit = 'mm' }: WriteOptions): Model => convertUnit(model, parseUnit(unit));

/** Each body where the assembly shows it, and as it looks there. Only a model of meshes needs no `log`. */
export function* flatBodies(model: Model, log?: Log, { tolerance }: WriteOptions = {}): Generator<Body> {
  const bake = baker(model, tolerance, log);
  for (const { body, placement, attributes } of placedBodies(model)) {
    yield { ...bake(body, placement), ...attributes };
  }
}
