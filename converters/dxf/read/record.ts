import type { ErrorDetails } from '../../../src/error.js';
import { ORIGIN, type Vec3 } from '../../../src/math/vector.js';
import { malformed } from '../../shared/reading.js';
import { decodeText } from '../../shared/text/decode.js';

/** A number, or the bytes of a string, whose code page the header gives. */
export type Value = number | Uint8Array;

/** An entity, a table entry or a section's head: the groups from one of code 0 up to the next. */
export class DxfRecord {
  readonly type: string;
  readonly place: string;
  readonly codes: number[] = [];
  readonly values: Value[] = [];
  /** The vertices of a POLYLINE, the attributes of an INSERT, or the entities of a BLOCK. */
  readonly children: DxfRecord[] = [];

  constructor(type: string, place: string) {
    this.type = type;
    this.place = place;
  }

  get where(): ErrorDetails {
    return { place: this.place, entity: this.type };
  }

  has(code: number): boolean {
    return this.codes.includes(code);
  }

  numberAt(index: number): number {
    const value = this.values[index];
    if (typeof value === 'number' && Number.isFinite(value)) return value;
    throw malformed(
      index < this.codes.length
        ? `group ${this.codes[index]} is not a finite number`
        : 'a list is shorter than its count',
    );
  }

  number(code: number, otherwise = 0): number {
    return this.has(code) ? this.numberAt(this.codes.indexOf(code)) : otherwise;
  }

  /** Every group with this code, among the first `end`. */
  numbers(code: number, end: number = this.codes.length): number[] {
    return this.#indices(code, end).map((index) => this.numberAt(index));
  }

  /** A point's y and z have codes 10 and 20 above that of its x. */
  point(code: number, otherwise: Vec3 = ORIGIN): Vec3 {
    if (![code, code + 10, code + 20].some((each) => this.has(each))) return otherwise;
    return [this.number(code), this.number(code + 10), this.number(code + 20)];
  }

  /** Every point with this code, among the first `end` groups. */
  points(code: number, end?: number): Vec3[] {
    return this.#indices(code, end).map((index) => this.pointAt(index));
  }

  pointAt(index: number): Vec3 {
    const follows = (step: number): boolean => this.codes[index + step] === this.codes[index] + 10 * step;
    if (!follows(1)) throw malformed(`a point in group ${this.codes[index]} has no y`);
    return [this.numberAt(index), this.numberAt(index + 1), follows(2) ? this.numberAt(index + 2) : 0];
  }

  textAt(index: number, encoding?: string): string {
    const value = this.values[index];
    if (!(value instanceof Uint8Array)) return '';
    return decodeText(value, encoding)
      .trim()
      .replace(/\\U\+([\dA-F]{4})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  }

  text(code: number, encoding?: string): string {
    return this.textAt(this.codes.indexOf(code), encoding);
  }

  /** The index of the group with this code and text, or -1. */
  find(code: number, text: string): number {
    return this.codes.findIndex((each, i) => each === code && this.textAt(i).toUpperCase() === text.toUpperCase());
  }

  #indices(code: number, end = this.codes.length): number[] {
    const indices: number[] = [];
    for (let i = 0; i < end; i++) if (this.codes[i] === code) indices.push(i);
    return indices;
  }
}
