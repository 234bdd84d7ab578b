// Writes a double as `formatReal` does, straight into bytes: making the strings is the largest cost of writing a file.
// The double is scaled to 15 digits before the point, in wide arithmetic. A decimal reads back as that double if it is
// within half a unit in the last place of it, so 15, 16 and 17 digits are tried in turn. A close call goes the slow way.
import { MAX_EXPONENT, scaledRoughly, scalingError } from './powers-of-ten.js';
import { formatReal } from './real.js';

/** No real takes more bytes. */
export const LONGEST_REAL = 25;

const [MINUS, POINT, ZERO, LETTER_E] = [45, 46, 48, 69];

/** Below this power of ten a number is written with an exponent. */
const LEAST_PLAIN_EXPONENT = -6;
/** In units of the fifteenth digit, the scaled value is far more accurate than this. */
const DOUBT = 1e-9;

const bits = new DataView(new ArrayBuffer(8));
/** The digits are found two at a time, so the first of the 17 is the second of its pair. */
const pairs: Uint16Array = new Uint16Array(9);
const digits: Uint8Array = new Uint8Array(pairs.buffer, 1);

/** The two bytes that spell each number below 100. */
const SPELLINGS: Uint16Array = new Uint16Array(
  Uint8Array.from({ length: 200 }, (_, i) => ZERO + (i % 2 ? (i >> 1) % 10 : Math.floor(i / 20))).buffer,
);

/** Returns the place after the number. */
export function putReal(bytes: Uint8Array, start: number, value: number): number {
  const exponent = findDigits(Math.abs(value));
  let at = start;
  if (Number.isNaN(exponent)) {
    const text = formatReal(value);
    for (let i = 0; i < text.length; i++) bytes[at++] = text.charCodeAt(i);
    return at;
  }
  let count = digits.length;
  while (digits[count - 1] === ZERO) count--;
  if (value < 0) bytes[at++] = MINUS;
  const plain = exponent >= LEAST_PLAIN_EXPONENT;
  const whole = plain ? Math.max(exponent + 1, 0) : 1;
  if (whole === 0) bytes[at++] = ZERO;
  for (let i = 0; i < whole; i++) bytes[at++] = digits[i];
  bytes[at++] = POINT;
  if (plain) for (let zeros = -1 - exponent; zeros > 0; zeros--) bytes[at++] = ZERO;
  for (let i = whole; i < count; i++) bytes[at++] = digits[i];
  if (plain) return at;
  bytes[at++] = LETTER_E;
  bytes[at++] = MINUS;
  for (const digit of String(-exponent)) bytes[at++] = ZERO + Number(digit);
  return at;
}

/** Fills `digits` with the shortest decimal that reads back as `size`. Returns its first digit's power of ten, or NaN. */
function findDigits(size: number): number {
  bits.setFloat64(0, size);
  const binaryExponent = (bits.getUint32(0) >>> 20) - 1023;
  const isPowerOfTwo = bits.getUint32(0) << 12 === 0 && bits.getUint32(4) === 0;
  let exponent = Math.floor((binaryExponent + 1) * Math.LOG10E * Math.LN2);
  if (!(exponent <= 14 && 15 - exponent <= MAX_EXPONENT)) return Number.NaN;
  let scaled = scaledRoughly(size, 14 - exponent);
  if (scaled < 1e14) scaled = scaledRoughly(size, 14 - --exponent);
  let head = Math.round(scaled);
  const rest = scaled - head + scalingError(size, 0, 14 - exponent, scaled);

  bits.setUint32(0, (binaryExponent + 1023 - 53) << 20);
  bits.setUint32(4, 0);
  const halfUlp = bits.getFloat64(0);
  const reach = scaled * (halfUlp / size);
  // The doubles below a power of two are twice as close as those above.
  const surely = (isPowerOfTwo ? reach / 2 : reach) - DOUBT;
  let tail = 0;
  for (let unit = 100; !(Math.abs(rest - tail / 100) < surely); ) {
    if (unit === 1 || Math.abs(rest - tail / 100) < reach + DOUBT) return Number.NaN;
    unit /= 10;
    const steps = (100 * rest) / unit;
    if (Math.abs(steps - Math.round(steps)) > 0.5 - DOUBT) return Number.NaN;
    tail = unit * Math.round(steps);
  }
  if (tail < 0) {
    head--;
    tail += 100;
  }
  if (head < 1e14 || head >= 1e15) return Number.NaN;
  const upper = Math.floor(head / 1e6) | 0;
  const lower = (100 * (head - 1e6 * upper) + tail) | 0;
  const first = (upper / 1e8) | 0;
  pairs[0] = SPELLINGS[first];
  putEight(1, upper - 1e8 * first);
  putEight(5, lower);
  return exponent;
}

function putEight(pair: number, value: number): void {
  const high = (value / 1e4) | 0;
  const low = (value - 1e4 * high) | 0;
  pairs[pair] = SPELLINGS[(high / 100) | 0];
  pairs[pair + 1] = SPELLINGS[high % 100];
  pairs[pair + 2] = SPELLINGS[(low / 100) | 0];
  pairs[pair + 3] = SPELLINGS[low % 100];
}
