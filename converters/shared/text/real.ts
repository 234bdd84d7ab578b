import { MAX_EXPONENT, productError, scaledRoughly, scalingError } from './powers-of-ten.js';

/** Powers of ten that a double holds exactly. */
const POWERS: Float64Array = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** From here on a number counts as overflow: a product of three is nearly one. OpenCascade's "infinity", 2e100, is below. */
export const HUGE = 1e101;

const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const SPACE = 32;

/** A whole number below this takes one more digit and is still exact. */
const ROOM_FOR_A_DIGIT = 9e14;
/** With a head of 15 digits or more, a tail of this many is exact too. */
const MAX_TAIL_DIGITS = 15;

/**
 * The double nearest to the decimal number in `bytes[start..end)`, or NaN if it is none. The exponent may be marked by
 * E or D in either case. Blanks and line ends are skipped wherever they stand.
 */
export function parseReal(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] <= SPACE) at++;
  const negative = bytes[at] === MINUS;
  if (negative || bytes[at] === PLUS) at++;
  const first = at;
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  let point = -1;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) {
      if (bytes[at] !== POINT || point >= 0) break;
      point = at;
    } else if (head < ROOM_FOR_A_DIGIT) head = 10 * head + digit;
    else {
      tail = 10 * tail + digit;
      tailDigits++;
    }
  }
  const exponent = (at < end ? parseExponent(bytes, at, end) : 0) - (point < 0 ? 0 : at - point - 1);
  const hasDigits = at - first > (point < 0 ? 0 : 1);
  const size = hasDigits ? toDouble(head, tail, tailDigits, exponent) : Number.NaN;
  if (Number.isNaN(size)) return parseSlowly(bytes, start, end);
  return negative ? -size : size;
}

/** What follows the digits: an exponent, or blanks. NaN for anything else. */
function parseExponent(bytes: Uint8Array, start: number, end: number): number {
  let last = end;
  while (last > start && bytes[last - 1] <= SPACE) last--;
  if (last === start) return 0;
  const letter = bytes[start] | SPACE;
  const negative = bytes[start + 1] === MINUS;
  let at = start + (negative || bytes[start + 1] === PLUS ? 2 : 1);
  if ((letter !== 100 && letter !== 101) || at >= last) return Number.NaN;
  let exponent = 0;
  for (; at < last; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return Number.NaN;
    exponent = 10 * exponent + digit;
  }
  return negative ? -exponent : exponent;
}

/** The digits of `head` and then of `tail`, times ten to the `exponent`; NaN where that cannot be rounded cheaply. */
function toDouble(head: number, tail: number, tailDigits: number, exponent: number): number {
  if (tailDigits > MAX_TAIL_DIGITS || !(Math.abs(exponent) <= MAX_EXPONENT)) return Number.NaN;
  const rest = exponent + tailDigits;
  // Clinger's case: both operands are exact, so the one operation rounds correctly.
  if (tail === 0 && Math.abs(rest) < POWERS.length) return rest < 0 ? head / POWERS[-rest] : head * POWERS[rest];
  const shifted = head * POWERS[tailDigits];
  const small = productError(head, POWERS[tailDigits], shifted) + tail;
  const high = shifted + small;
  return scaleExactly(high, small - (high - shifted), exponent);
}

/** The sums below are right to about 2⁻⁹⁸ of their size; a result is trusted if 2⁻⁹⁰ either way rounds the same. */
const DOUBT: number = 2 ** -90;

/** `(high + low) · 10 ** exponent`, rounded once, or NaN if it lies too near the middle between two doubles. */
function scaleExactly(high: number, low: number, exponent: number): number {
  const rough = scaledRoughly(high, exponent);
  const correction = scalingError(high, low, exponent, rough);
  const above = rough + (correction + rough * DOUBT);
  return above === rough + (correction - rough * DOUBT) ? above : Number.NaN;
}

function parseSlowly(bytes: Uint8Array, start: number, end: number): number {
  let text = '';
  for (let at = start; at < end; at++) if (bytes[at] > SPACE) text += String.fromCharCode(bytes[at]);
  return /^[-+]?(\d+(\.\d*)?|\.\d+)([de][-+]?\d+)?$/i.test(text) ? Number(text.replace(/d/i, 'e')) : Number.NaN;
}

/** The shortest text that reads back as `value`, as STEP and IGES want it: with a point, and a capital E. */
export function formatReal(value: number): string {
  if (!Number.isFinite(value)) throw new RangeError(`${value} was about to be written as a number`);
  if (Object.is(value, -0)) return '-0.';
  const text = String(value);
  const exponent = text.indexOf('e');
  if (exponent < 0) return Number.isInteger(value) ? `${text}.` : text;
  const mantissa = text.slice(0, exponent);
  return `${mantissa}${mantissa.includes('.') ? '' : '.'}E${text.slice(exponent + 1)}`;
}
