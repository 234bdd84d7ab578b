import { LoftsmanError } from '../../../src/error.js';

// An IGES file is a deck of 80-column cards. Column 73 names a card's section, and the last seven number it.

export const CARD = 80;
/** Columns before the section's letter. */
export const BODY = 72;
/** Columns of parameter data. The next eight point back to the directory entry. */
export const DATA = 64;
/** The first number that seven columns cannot hold. */
export const SEQUENCE_LIMIT = 10_000_000;

/** The first line of the Start or Global section. Letters of several bytes push its number to the right. */
export const FIRST_CARD: RegExp = /^(?:.{72,288}?[SG]|.{72}[sg])[ 0]{6}1/m;

export const SECTIONS = ['S', 'G', 'D', 'P', 'T'] as const;
export type Section = (typeof SECTIONS)[number];

/** The directory's fields, numbered as in IGES 5.3, §2.2.4.4. */
export const FIELD = {
  type: 1,
  parameters: 2,
  lineFont: 4,
  level: 5,
  matrix: 7,
  status: 9,
  lineWeight: 12,
  colour: 13,
  lines: 14,
  form: 15,
  label: 18,
  subscript: 19,
} as const;

export const LF = 10;
export const CR = 13;
export const SPACE = 32;
export const PLUS = 43;
export const MINUS = 45;
export const POINT = 46;
export const ZERO = 48;
export const NINE = 57;
/** The bit that a lower-case letter has, and its capital lacks. */
export const LOWER_CASE = 32;

export const endsLine = (byte: number): boolean => byte === LF || byte === CR;

export const fitsAByte = (letter: string): boolean => letter <= '\xff';

export const damagedLine = (line: number, reason: string, code = 'bad-syntax'): LoftsmanError =>
  new LoftsmanError(code, reason, { place: `line ${line}`, remedy: 'Export it again.' });

/** The whole number in the columns from `at` on: zero if they are blank, NaN if they hold anything else. */
export function integerAt(bytes: Uint8Array, at: number, columns = 8): number {
  let value = 0;
  let sign = 1;
  for (let column = at; column < at + columns; column++) {
    const byte = bytes[column];
    if (byte >= ZERO && byte <= NINE) value = 10 * value + byte - ZERO;
    else if (byte === MINUS) sign = -1;
    else if (byte > SPACE && byte !== PLUS) return Number.NaN;
  }
  return sign * value;
}
