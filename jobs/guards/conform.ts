import { badArgument } from '../../src/error.js';
import { Log } from '../../src/model/diagnostics.js';
import type { ObjectSchema, Schema, SchemaId, Slot, UnionSchema } from './schema.js';
import { describeSchema, describeValue, nearestName } from './wording.js';

type Fields = Readonly<Record<string, unknown>>;
type Callback = (...values: unknown[]) => unknown;

/** An option that the function does not have, and the one that was probably meant. */
export interface UnknownOption {
  readonly name: string;
  readonly meant?: string;
}

/** The errors that a caller's own callbacks threw. They are handed back as they are. */
export const callersErrors: WeakSet<object> = new WeakSet();

/**
 * Holds the arguments of one call against their schemas. It never changes an argument: where one needs mending, as a 2D
 * point does, it gives a copy.
 */
export class Conformer {
  readonly unknownOptions: UnknownOption[] = [];
  readonly #schemas: readonly Schema[];
  readonly #caller: string;
  /** The way to the value in hand, such as `options`, `tangents`, 3. */
  readonly #path: (string | number)[] = [];
  /** What became of each object, so that what was shared stays shared, and is checked once. */
  readonly #done = new Map<object, readonly [schema: ObjectSchema, result: object]>();
  #levelsLeft: number;

  /** Objects that lie more than `levels` objects deep are taken on trust. */
  constructor(schemas: readonly Schema[], caller: string, levels: number) {
    this.#schemas = schemas;
    this.#caller = caller;
    this.#levelsLeft = levels;
  }

  /** The value as the slot's type has it, or else a `bad-argument` error. `null` counts as left out. */
  slot(value: unknown, [name, id, optional]: Slot): unknown {
    return optional && (value === undefined || value === null) ? undefined : this.#at(name, value, id);
  }

  #at(step: string | number, value: unknown, id: SchemaId): unknown {
    this.#path.push(step);
    const result = this.#conform(value, this.#schemas[id]);
    this.#path.pop();
    return result;
  }

  #conform(value: unknown, schema: Schema): unknown {
    if (schema.is === 'union') return this.#conform(value, this.#memberFor(value, schema));
    if (schema.is === 'instance' && schema.of === 'Float64Array' && Array.isArray(value) && value.every(isNumber))
      return Float64Array.from(value);
    if (!resembles(value, schema)) this.#refuse(value, schema);
    switch (schema.is) {
      case 'point':
        return this.#point(value as ArrayLike<unknown>, schema);
      case 'list':
        return mapItems(value as ArrayLike<unknown>, (item, i) => this.#at(i, item, schema.of));
      case 'tuple': {
        const items = value as ArrayLike<unknown>;
        if (items.length > schema.items.length || schema.items[items.length]?.[2] === false)
          this.#refuse(value, schema);
        return mapItems(items, (item, i) => this.#at(i, item, schema.items[i][1]));
      }
      case 'record':
        for (const [key, item] of Object.entries(value as Fields)) this.#at(key, item, schema.of);
        return value;
      case 'object':
        return this.#object(value as Fields, schema);
      case 'function':
        return watched(value as Callback);
      default:
        return value;
    }
  }

  #point(value: ArrayLike<unknown>, schema: Schema): unknown {
    const { length, 0: x, 1: y, 2: z } = value;
    if (!isNumber(x) || !isNumber(y) || !(length === 2 || (length === 3 && isNumber(z)))) this.#refuse(value, schema);
    return length === 3 && Array.isArray(value) ? value : [x, y, z ?? 0];
  }

  #object(value: Fields, schema: ObjectSchema): object {
    const [checkedAs, earlier] = this.#done.get(value) ?? [];
    if (earlier && checkedAs === schema) return earlier;
    if (this.#levelsLeft === 0) return value;
    if (schema.closed) this.#findUnknown(value, schema);
    let result = value;
    this.#levelsLeft--;
    for (const field of schema.fields) {
      const conformed = this.slot(value[field[0]], field);
      if (conformed !== value[field[0]]) result = { ...result, [field[0]]: conformed };
    }
    this.#levelsLeft++;
    this.#done.set(value, [schema, result]);
    return result;
  }

  #findUnknown(value: Fields, { fields }: ObjectSchema): void {
    const known = fields.map(([name]) => name);
    const prefix = this.#path.slice(1).map((step) => `${step}.`);
    for (const key of Object.keys(value)) {
      if (known.includes(key) || value[key] === undefined) continue;
      const meant = nearestName(key, known);
      this.unknownOptions.push({ name: [...prefix, key].join(''), meant: meant && [...prefix, meant].join('') });
    }
  }

  /** The union's members differ in their outer form, in their `kind` or in the fields that they must have. */
  #memberFor(value: unknown, union: UnionSchema): Schema {
    const alike = union.of.map((id) => this.#schemas[id]).filter((member) => resembles(value, member));
    const fits = (member: Schema): boolean => {
      if (member.is === 'list' && ArrayBuffer.isView(value)) return this.#schemas[member.of].is === 'number';
      if (member.is !== 'object') return true;
      return member.fields.every(([name, id, optional]) => {
        const [field, schema] = [(value as Fields)[name], this.#schemas[id]];
        return optional || (schema.is === 'literal' ? field === schema.value : field !== undefined);
      });
    };
    const ofItsKind = (member: Schema): boolean =>
      member.is === 'object' &&
      member.fields.some(([name, id]) => name === 'kind' && resembles((value as Fields).kind, this.#schemas[id]));
    return alike.find(fits) ?? alike.find(ofItsKind) ?? (alike.length === 1 ? alike[0] : this.#refuse(value, union));
  }

  #refuse(value: unknown, schema: Schema): never {
    const where = this.#path.map((step, i) => (typeof step === 'number' ? `[${step}]` : i ? `.${step}` : step));
    const remedy = `Give ${describeSchema(schema, this.#schemas)}.`;
    throw badArgument(`${this.#caller}: ${where.join('')} is ${describeValue(value)}`, remedy);
  }
}

/** Infinity is a number: it ends a line's range, and lifts a limit. */
const isNumber = (value: unknown): value is number => typeof value === 'number' && !Number.isNaN(value);

const isList = (value: unknown): boolean => Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

/** Unlike `instanceof`, this holds for values from another realm, such as a test runner's sandbox. */
const classOf = (value: unknown): string => Object.prototype.toString.call(value).slice('[object '.length, -1);

/** Whether the value has the schema's outer form. */
function resembles(value: unknown, schema: Schema): boolean {
  switch (schema.is) {
    case 'anything':
    case 'union':
      return true;
    case 'number':
      return isNumber(value);
    case 'string':
    case 'boolean':
    case 'function':
      return typeof value === schema.is;
    case 'literal':
      return value === schema.value;
    case 'instance':
      return schema.of === 'Log' ? value instanceof Log : classOf(value) === schema.of;
    case 'point':
    case 'list':
    case 'tuple':
      return isList(value);
    case 'object':
    case 'record':
      return classOf(value) === 'Object';
  }
}

/** The list as an array, and itself if it is one and no item changes. A hole counts as an undefined item. */
function mapItems(list: ArrayLike<unknown>, change: (item: unknown, index: number) => unknown): unknown {
  let copy = Array.isArray(list) ? undefined : Array.from(list);
  for (let i = 0; i < list.length; i++) {
    const item = change(list[i], i);
    if (item === list[i]) continue;
    copy ??= Array.from(list);
    copy[i] = item;
  }
  return copy ?? list;
}

function watched(callback: Callback): Callback {
  return (...values) => {
    try {
      return callback(...values);
    } catch (error) {
      if (error instanceof Error) callersErrors.add(error);
      throw error;
    }
  };
}
