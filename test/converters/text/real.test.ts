import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeUnicodeRun, escapeToAscii, UNICODE_RUN } from '../../../converters/shared/text/escapes.js';
import { LONGEST_REAL, putReal } from '../../../converters/shared/text/put-real.js';
import { formatReal, parseReal } from '../../../converters/shared/text/real.js';

const parse = (text) => parseReal(new TextEncoder().encode(`7${text}7`), 1, text.length + 1);
const digits = (most) => fc.string({ unit: fc.constantFrom(...'0123456789'), maxLength: most, size: 'max' });
const many = { numRuns: 20_000 };

test('any decimal is rounded as the language rounds it', () => {
  const decimal = fc
    .tuple(fc.constantFrom('', '-', '+'), digits(12), digits(24), fc.option(fc.integer({ min: -330, max: 310 })))
    .map(([sign, whole, part, exponent]) => `${sign}${whole || 0}.${part}${exponent === null ? '' : `E${exponent}`}`);
  fc.assert(
    fc.property(decimal, (text) => Object.is(parse(text), Number(text))),
    many,
  );
});

test('a whole number on or beside the middle between two doubles is rounded rightly', () => {
  const odd = fc.bigInt(2n ** 52n, 2n ** 53n - 1n).map((mantissa) => 2n * mantissa + 1n);
  fc.assert(
    fc.property(odd, fc.bigInt(0n, 40n), fc.bigInt(-1n, 1n), (middle, shift, step) => {
      const text = String((middle << shift) + step);
      return parse(text) === Number(text) && parse(`${text}0.E-1`) === Number(text);
    }),
    { numRuns: 3000 },
  );
});

test('every double is written legally and read back bit for bit', () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
      const text = formatReal(value);
      return /^-?\d+\.\d*(E[-+]?\d+)?$/.test(text) && Object.is(parse(text), value);
    }),
    many,
  );
});

test("a real is put into bytes with the engine's own shortest digits", () => {
  const bytes = new Uint8Array(LONGEST_REAL);
  const put = (value) => String.fromCharCode(...bytes.subarray(0, putReal(bytes, 0, value)));
  const decimals = fc
    .tuple(fc.bigInt(-(10n ** 17n), 10n ** 17n), fc.integer({ min: 1, max: 18 }), fc.integer({ min: -40, max: 5 }))
    .map(([digits, length, exponent]) => Number(`${String(digits).slice(0, length + 1)}e${exponent}`));
  const nearPowers = fc
    .tuple(fc.constantFrom(2, 10), fc.integer({ min: -70, max: 70 }), fc.integer({ min: -3, max: 3 }))
    .map(([base, exponent, ulps]) => base ** exponent * (1 + (ulps * Number.EPSILON) / 2));
  fc.assert(
    fc.property(
      fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), decimals, nearPowers),
      (value) => put(value) === formatReal(value),
    ),
    many,
  );
});

test.each([
  ['1.5D2', 150],
  ['1.5d-2', 0.015],
  [' .5 ', 0.5],
  ['12.\r\n34E\n1', 123.4],
  ['1E999', Infinity],
  ...['', '.', '-', 'E5', '1E', '1E+', '1.2.3', '1,2', 'NaN', '0x10'].map((text) => [text, Number.NaN]),
])('%j reads as %d', (text, value) => expect(parse(text)).toBe(value));

test('any script survives being put into ASCII', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (text) => {
      const ascii = escapeToAscii(text);
      expect(ascii).toMatch(/^[ -~]*$/);
      expect(ascii.replace(UNICODE_RUN, decodeUnicodeRun)).toBe(text);
    }),
  );
});

test.each([Number.NaN, Infinity, -Infinity])('%d is never printed', (value) => {
  expect(() => formatReal(value)).toThrow(RangeError);
});
