import { malformed, quoted } from '../shared/reading.js';
import type { XmlElement } from '../shared/text/xml.js';

/** In millimetres, by CSS. */
export const PIXEL: number = 25.4 / 96;

/** In pixels, by the letters after a number. */
export const PIXELS: ReadonlyMap<string, number> = new Map([
  ['', 1],
  ['px', 1],
  ['in', 96],
  ['mm', 1 / PIXEL],
  ['cm', 10 / PIXEL],
  ['q', 0.25 / PIXEL],
  ['pt', 96 / 72],
  ['pc', 16],
]);

export type Size = readonly [width: number, height: number];

/** What relative lengths are measured by, in user units. */
export interface Metrics {
  /** Of the viewport. */
  readonly size: Size;
  readonly fontSize: number;
  readonly rootFontSize: number;
}

/** CSS's `medium`, in pixels. */
export const DEFAULT_FONT_SIZE = 16;

export const defaultMetrics = (size: Size): Metrics => ({
  size,
  fontSize: DEFAULT_FONT_SIZE,
  rootFontSize: DEFAULT_FONT_SIZE,
});

/** An attribute in user units. A percentage is of the viewport, along the axis that the attribute's name tells. */
export function lengthOf({ attributes }: XmlElement, key: string, metrics: Metrics, otherwise = 0): number {
  const text = attributes.get(key)?.trim().toLowerCase();
  if (!text || text === 'auto') return otherwise;
  const { size } = metrics;
  const whole = key === 'r' ? Math.hypot(...size) / Math.SQRT2 : size[/x|width/.test(key) ? 0 : 1];
  return parseLength(key, text, whole, metrics);
}

function lengthIn(text: string, whole: number, { fontSize, rootFontSize }: Metrics): number {
  const [, number, unit] = /^(.*?)([a-z%]*)$/s.exec(text.slice(0, 64)) as string[];
  // Where a font's x-height is not known, CSS takes half of its size.
  const relative = new Map([
    ['%', whole / 100],
    ['em', fontSize],
    ['ex', fontSize / 2],
    ['rem', rootFontSize],
  ]);
  return number === '' ? Number.NaN : Number(number) * (relative.get(unit) ?? PIXELS.get(unit) ?? Number.NaN);
}

function parseLength(key: string, text: string, whole: number, metrics: Metrics): number {
  const value = lengthIn(text, whole, metrics);
  if (Number.isFinite(value)) return value;
  throw malformed(`"${key}" is ${quoted(text)}, which is no length`);
}

// biome-ignore format: a table
const FONT_SIZES = new Map(Object.entries({
  'xx-small': '9', 'x-small': '10', small: '13', medium: '16', large: '18', 'x-large': '24', 'xx-large': '32',
  'xxx-large': '48', larger: '120%', smaller: `${100 / 1.2}%`,
}));

/** The size that a `font-size` gives inside `outer`. As in CSS, one that is not understood is passed over. */
export function fontSizeOf(text: string | undefined, outer: Metrics): number {
  const word = text?.toLowerCase() ?? '';
  const size = lengthIn(FONT_SIZES.get(word) ?? word, outer.fontSize, outer);
  return size >= 0 && size < Infinity ? size : outer.fontSize;
}

const SIDES: Readonly<Record<string, string>> = { left: '0', top: '0', center: '50%', right: '100%', bottom: '100%' };

/** The point of the viewport that a `transform-origin` names. */
export function transformOrigin(text: string, metrics: Metrics): [x: number, y: number] {
  const [first, second = 'center'] = text.toLowerCase().split(/[\s,]+/);
  const words = /top|bottom/.test(first) || /left|right/.test(second) ? [second, first] : [first, second];
  const [x, y] = words.map((word, axis) =>
    parseLength('transform-origin', Object.hasOwn(SIDES, word) ? SIDES[word] : word, metrics.size[axis], metrics),
  );
  return [x, y];
}
