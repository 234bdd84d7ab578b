import { DEFAULT_ACCURACY, MILLIMETRE, type Unit } from '../../../src/model/units.js';
import type { Reading } from '../../shared/reading.js';
import type { Entity } from '../syntax/entity.js';
import type { StepFile } from '../syntax/step-file.js';
import { SHAPE } from './product/products.js';
import { Scope } from './scope.js';
import { type ContextUnits, readContext } from './units.js';

/** In millimetres. No modeller works finer, though some exporters state the precision of their numbers instead. */
const FINEST_ACCURACY = 1e-7;

/** The units and accuracies of a file's representations, and the one unit that the model gets. */
export class Contexts {
  readonly unit: Unit;
  /** The context that the model's unit comes from. */
  readonly main: ContextUnits | undefined;
  readonly scopes: Map<string, Scope> = new Map();
  /** The coarsest of all that were read, in the model's unit. */
  accuracy = 0;
  readonly #reading: Reading;
  readonly #known = new Map<number, ContextUnits>();

  /** The model's unit is `unit` if that is given, else the one that most of the geometry is in. */
  constructor(file: StepFile, reading: Reading, unit?: Unit) {
    this.#reading = reading;
    const votes = new Map<number, { units: ContextUnits; weight: number }>();
    for (const record of file.recordsOf(SHAPE)) {
      const units = reading.attempt({}, () => this.#unitsOf(file.peek(record)));
      if (!units?.length) continue;
      const vote = votes.get(units.length.millimetres) ?? { units, weight: 0 };
      // A plain SHAPE_REPRESENTATION mostly holds placements alone.
      vote.weight += file.isA(record, /_SHAPE_/) ? file.count : 1;
      votes.set(units.length.millimetres, vote);
    }
    this.main = [...votes.values()].sort((a, b) => b.weight - a.weight)[0]?.units;
    this.unit = unit ?? reading.unit(this.main?.length);
  }

  /** The unit that the user said the file is in, if any. */
  get forced(): Unit | undefined {
    return this.#reading.options.unit;
  }

  /** The scope to read a representation's items in, made ready for them. */
  enter(representation?: Entity): Scope {
    const { millimetres } = this.unit;
    const { options, log } = this.#reading;
    const units = (representation && this.#unitsOf(representation)) ?? { angle: this.main?.angle ?? 1 };
    const own = options.unit ?? units.length ?? this.main?.length ?? MILLIMETRE;
    const key = `${own.millimetres} ${units.angle}`;
    let scope = this.scopes.get(key);
    if (!scope) {
      scope = new Scope(this.#reading, own.millimetres / millimetres, units.angle);
      this.scopes.set(key, scope);
      const message = `lengths in ${own.name} were converted to ${this.unit.name}, the unit of the rest`;
      if (scope.length !== 1) log.note({ level: 'info', code: 'mixed-units', message, entity: units.source });
    }
    const stated = units.uncertainty ?? 0;
    scope.accuracy =
      (stated > 0 && stated < Infinity ? Math.max(stated, FINEST_ACCURACY) : DEFAULT_ACCURACY) / millimetres;
    scope.tolerance = options.tolerance ? options.tolerance / millimetres : scope.accuracy;
    return scope;
  }

  #unitsOf(representation: Entity): ContextUnits | undefined {
    if (!representation.isReference(2)) return undefined;
    const record = representation.target(2);
    const units = this.#known.get(record) ?? readContext(representation.entity(2), this.#reading.options.unit);
    this.#known.set(record, units);
    return units;
  }
}
