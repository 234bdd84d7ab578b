import { LoftsmanError } from '../../../src/error.js';
import { splineIn } from '../../../src/model/walk.js';
import type { Sampled } from '../../../src/nurbs/approximate-function.js';
import type { Nurbs } from '../../../src/nurbs/nurbs.js';
import type { Curve, Segment } from '../../../src/shapes/curve.js';
import type { Surface } from '../../../src/shapes/surface.js';
import { checkLimit } from '../../shared/limits.js';
import type { Reading } from '../../shared/reading.js';
import type { Entity } from '../syntax/entity.js';
import type { StepFile } from '../syntax/step-file.js';
import type { StatedSurface } from './geometry/surfaces.js';

/** From entity type to the function that reads it. */
export type Decoders<Result, Within = Scope> = Readonly<Record<string, (at: Entity, within: Within) => Result>>;

/** The same decoder for each of several entity types. */
export const rows = <Row>(names: readonly string[], row: Row): Record<string, Row> =>
  Object.fromEntries(names.map((name) => [name, row]));

export function decoderOf<Row>(table: Readonly<Record<string, Row>>, names: readonly string[]): Row | undefined {
  if (names.length === 1) return table[names[0]];
  // A table lists a subtype before its supertype.
  return table[Object.keys(table).find((name) => names.includes(name)) ?? ''];
}

/** Sound geometry that the model has no form for. */
export const UNSUPPORTED: RegExp =
  /CLOTHOID|INVOLUTE|CYCLIDE|LOCALLY_REFINED|SWEPT_SURFACE|COMPOSITE_SURFACE|OFFSET_CURVE_ON|^SUB(EDGE|FACE)$/;

export const unsupported = (at: Entity): LoftsmanError => at.damage('unsupported-geometry', `a ${at.type}`);

/** No sound file reads its records more often than this, on average. */
const USES_PER_RECORD = 4;

/** Unit factors, tolerances and caches for reading the geometry of all the contexts that have the same units. */
export class Scope {
  readonly reading: Reading;
  /** What a length in the file is multiplied by to give one in the model's unit. */
  readonly length: number;
  /** The same for an angle, to give radians. */
  readonly angle: number;
  readonly inUv: boolean;
  /** In the model's unit: that of the context being read. */
  accuracy = 0;
  /** In the model's unit: how far an approximation may deviate, and the largest deviation that was sampled. */
  tolerance = 0;
  sampledError = 0;
  /** By record, so that what the file shares stays shared. */
  readonly splines: Map<number, Nurbs> = new Map();
  readonly surfaces: Map<number, StatedSurface> = new Map();
  /** For cleaning: the spline that each reversed or unrolled one is a copy of, and those that other geometry was made from. */
  readonly originals: Map<Nurbs, Nurbs> = new Map();
  readonly consumed: Set<Nurbs> = new Set();
  /** The records that are being decoded, outermost first. */
  readonly #open: number[];
  #uv: Scope | undefined;
  #spent = 0;

  /** `space` is given for the scope of p-curves. */
  constructor(reading: Reading, length: number, angle: number, space?: Scope) {
    this.inUv = space !== undefined;
    this.#open = space ? space.#open : [];
    this.reading = reading;
    this.length = length;
    this.angle = angle;
  }

  /** The scope for p-curves, whose coordinates are not lengths. */
  get uv(): Scope {
    this.#uv ??= new Scope(this.reading, 1, this.angle, this);
    return this.#uv;
  }

  /** What the table makes of the record. `what` says what it should be, for the message if it is not. */
  decode<Result, Within>(table: Decoders<Result, Within>, at: Entity, what: string, within: Within): Result {
    const decoder = decoderOf(table, at.names);
    if (!decoder) {
      if (UNSUPPORTED.test(at.type)) throw unsupported(at);
      throw at.damage('bad-value', `it stands where ${what} is needed`);
    }
    const open = this.#open;
    // An item is open once as a shape, and once more as the curve, surface or face that it is.
    if (open.indexOf(at.record) !== open.lastIndexOf(at.record))
      throw at.damage('circular-reference', 'it is defined through itself');
    this.spend(at.file, 1);
    open.push(at.record);
    try {
      checkLimit('nesting', open.length, this.reading.options.limits);
      return decoder(at, within);
    } catch (error) {
      throw error instanceof LoftsmanError && !error.details.place ? error.at(at.damage('', '').details) : error;
    } finally {
      open.pop();
    }
  }

  /** Counts decoded objects. A file that lists the same records so often that it yields far more is refused. */
  spend({ count }: StepFile, things: number): void {
    this.#spent += things;
    const beyond = this.#spent - USES_PER_RECORD * count;
    if (beyond > 0) checkLimit('count', beyond, this.reading.options.limits);
  }

  /** What `read` gives; or nothing, with a diagnostic, if that is unsupported, or damaged and may be skipped. */
  attempt<Result>(read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof LoftsmanError)) throw error;
      if (error.code !== 'unsupported-geometry') this.reading.damaged(error);
      else this.reading.leaveOut(error.reason, error.details.entity, 'Export the shape as B-splines in a B-rep.');
      return undefined;
    }
  }

  /** Returns `copy`, which holds all or some of the points of `source`. */
  copied<Copy extends Segment>(source: Curve, copy: Copy): Copy {
    const [from, to] = [splineIn(source), splineIn(copy.curve)];
    if (from && to && from !== to) this.originals.set(to, this.originals.get(from) ?? from);
    return copy;
  }

  /** Notes that the model will hold only what was computed from `source`. */
  consume(source: Curve | Surface): void {
    const spline = splineIn(source);
    if (spline) this.consumed.add(this.originals.get(spline) ?? spline);
  }

  /** The result of an approximation, with its error put on record. */
  accept<Result>({ result, sampledError }: Sampled<Result>, at: Entity): Result {
    if (sampledError > 0) {
      this.sampledError = Math.max(this.sampledError, sampledError);
      const message = 'a curve that the file gives only on a surface, or as an offset, was approximated in space';
      this.warn('curve-approximated', message, at);
    }
    return result;
  }

  warn(code: string, message: string, at: Entity, count?: number): void {
    this.reading.log.note({ level: 'warning', code, message, entity: `#${at.id}`, count });
  }

  repaired(code: string, message: string, at: Entity): void {
    this.reading.log.note({ level: 'info', code, message, entity: `#${at.id}` });
  }
}
