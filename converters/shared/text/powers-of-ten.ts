// Products with powers of ten to twice a double's precision, which reading and writing decimals both need.

/** Keeps every step far from overflow and from subnormal numbers. */
export const MAX_EXPONENT = 200;

/** Each power of ten as two doubles whose sum has 106 right bits, worked out when it is first needed. */
const widePowers: Float64Array = new Float64Array(2 * MAX_EXPONENT + 2);

/** `value · 10 ** exponent`, to a unit or two in the last place. */
export function scaledRoughly(value: number, exponent: number): number {
  const size = Math.abs(exponent);
  if (widePowers[2 * size] === 0) {
    const exact = 10n ** BigInt(size);
    widePowers.set([Number(exact), Number(exact - BigInt(Number(exact)))], 2 * size);
  }
  return exponent < 0 ? value / widePowers[2 * size] : value * widePowers[2 * size];
}

/** What `rough`, from `scaledRoughly(high, exponent)`, lacks of `(high + low) · 10 ** exponent`, to 2⁻⁹⁸ of that. */
export function scalingError(high: number, low: number, exponent: number, rough: number): number {
  const power = widePowers[2 * Math.abs(exponent)];
  const powerLow = widePowers[2 * Math.abs(exponent) + 1];
  return exponent < 0
    ? (high - rough * power - productError(rough, power, rough * power) + low - rough * powerLow) / power
    : productError(high, power, rough) + low * power + high * powerLow;
}

/** Splits a double into halves whose products are exact (Veltkamp). */
const SPLITTER: number = 2 ** 27 + 1;

/** The exact rounding error of `product`, which is `a · b` as computed (Dekker). */
export function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}
