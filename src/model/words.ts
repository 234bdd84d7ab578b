// Figures as people read them.

/** `12,345`. Written out because loading `Intl` costs more than converting a small file. */
export const formatCount = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

/** `1 face`, `1,204 faces`. */
export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

/** To `digits` significant digits, with an exponent only where the number is tiny. */
export function formatNumber(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  if (rounded !== 0 && Math.abs(rounded) < 1e-4) return rounded.toExponential();
  return String(rounded).replace(/\d+/, (whole) => formatCount(Number(whole)));
}

/** `a`, `a and b`, `a, b and c`. */
export const listed = (items: readonly string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');

export const formatLength = (millimetres: number): string => `${formatNumber(millimetres)} mm`;

/** As `formatLength`, but never rounded down: a bound must stay true. */
export function formatBound(millimetres: number): string {
  const nearest = Number(millimetres.toPrecision(3));
  return formatLength(nearest >= millimetres ? nearest : nearest + 10 ** (Math.floor(Math.log10(nearest)) - 2));
}

export const formatPoint = (point: readonly number[]): string =>
  `(${point.map((coordinate) => Number(coordinate.toFixed(3))).join(', ')})`;

export function formatBytes(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${formatNumber(bytes / 1000 ** power)} ${['bytes', 'kB', 'MB', 'GB'][power]}`;
}

/** `#ff8000`. */
export function formatColour(colour: readonly number[]): string {
  const bytes = colour.map((channel) => Math.round(255 * channel).toString(16));
  return `#${bytes.map((byte) => byte.padStart(2, '0')).join('')}`;
}
