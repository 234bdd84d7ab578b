import { parseReal } from '../../shared/text/real.js';
import { type Cards, textAt } from './cards.js';
import { LOWER_CASE, NINE, SPACE, ZERO } from './columns.js';

export interface Delimiters {
  readonly parameter: number;
  readonly record: number;
}

export const STANDARD_DELIMITERS: Delimiters = { parameter: 44, record: 59 };

/** Stands for a field that is empty, and so has its default. No number in a file reads as this. */
export const OMITTED: number = Infinity;

/** The fields of one free-format record. */
export interface Fields {
  /** NaN for a string, and for what is no finite number. */
  readonly values: number[];
  /** The strings, by their field. */
  readonly texts?: Map<number, string>;
  /** Whether the record delimiter was found. */
  readonly complete: boolean;
  /** Whether a string did not end where its count said. */
  readonly miscounted: boolean;
}

/** The first `width` columns of `count` cards. */
export interface Extent {
  readonly first: number;
  readonly count: number;
  readonly width: number;
  /** Set if cards among them are missing or repeated. */
  readonly damaged?: boolean;
}

const HOLLERITH = 104;
const FIRST_LETTER = 65;

let scratch = new Uint8Array(1 << 12);

/** The columns end to end, in a buffer that the next call reuses. */
function gather({ bytes, stride }: Cards, { first, count, width }: Extent): Uint8Array {
  if (scratch.length < count * width) scratch = new Uint8Array(2 * count * width);
  const data = scratch;
  for (let card = 0, to = 0; card < count; card++) {
    for (let at = (first + card) * stride, end = at + width; at < end; at++) data[to++] = bytes[at];
  }
  return data;
}

/** Splits a record at its delimiters. `onField` gets each field's columns, counted through the extent. */
export function splitFields(
  cards: Cards,
  extent: Extent,
  delimiters: Delimiters,
  onField?: (start: number, end: number) => void,
): Fields {
  const { parameter, record } = delimiters;
  const data = gather(cards, extent);
  const size = extent.count * extent.width;
  const values: number[] = [];
  let texts: Map<number, string> | undefined;
  let miscounted = false;
  for (let at = 0; at < size; at++) {
    while (at < size && data[at] <= SPACE) at++;
    const start = at;
    let whole = 0;
    while (at < size && data[at] >= ZERO && data[at] <= NINE) whole = 10 * whole + data[at++] - ZERO;
    const digitsEnd = at;
    const isText = at > start && at < size && (data[at] | LOWER_CASE) === HOLLERITH;
    if (isText) {
      const length = lengthOfText(data.subarray(at + 1, size), whole, delimiters);
      if (length < 0) break;
      miscounted ||= length !== whole;
      texts ??= new Map();
      texts.set(values.length, textAt(cards, placesOf(cards, extent, at + 1, length)));
      at += 1 + length;
    }
    const end = at;
    while (at < size && data[at] !== parameter && data[at] !== record) at++;
    if (at === size && at === start) break;
    if (at === start) values.push(OMITTED);
    else if (at === digitsEnd && whole <= Number.MAX_SAFE_INTEGER) values.push(whole);
    else values.push(isText ? Number.NaN : finite(parseReal(data, start, at)));
    onField?.(start, isText ? end : at);
    if (at < size && data[at] === record) return { values, texts, miscounted, complete: true };
  }
  return { values, texts, miscounted, complete: false };
}

/**
 * How long the string at the start of `data` is, or -1 if it has no end. A count that is not followed by a delimiter is
 * wrong, as it is once a name was edited or saved in another encoding. Then it ends at the first delimiter that no word
 * follows.
 */
function lengthOfText(data: Uint8Array, stated: number, { parameter, record }: Delimiters): number {
  const nextSign = (from: number): number => {
    let at = from;
    while (data[at] <= SPACE) at++;
    return data[at];
  };
  if (nextSign(stated) === parameter || nextSign(stated) === record) return stated;
  const end = data.findIndex(
    (byte, at) => byte === record || (byte === parameter && !(nextSign(at + 1) >= FIRST_LETTER)),
  );
  // The Global section may lack its closing delimiter.
  return end < 0 && stated <= data.length ? stated : end;
}

const finite = (value: number): number => (Number.isFinite(value) ? value : Number.NaN);

/** Where in `cards.bytes` some columns of the extent lie. */
export function placesOf({ stride }: Cards, { first, width }: Extent, start: number, length: number): number[] {
  const places: number[] = [];
  for (let at = start; at < start + length; at++) places.push((first + Math.floor(at / width)) * stride + (at % width));
  return places;
}
