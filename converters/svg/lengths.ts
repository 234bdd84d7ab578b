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
  ['em', 16],
  ['ex', 8],
]);

export type Size = readonly [width: number, height: number];

/** An attribute in user units. A percentage is of `size`, along the axis that the attribute's name tells. */
export function lengthOf({ attributes }: XmlElement, key: string, size: Size, otherwise = 0): number {
  const text = attributes.get(key)?.trim().toLowerCase();
  if (!text || text === 'auto') return otherwise;
  return parseLength(key, text, key === 'r' ? Math.hypot(...size) / Math.SQRT2 : size[/x|width/.test(key) ? 0 : 1]);
}

function parseLength(key: string, text: string, whole: number): number {
  const [, number, unit] = /^(.*?)([a-z%]*)$/s.exec(text.slice(0, 64)) as string[];
  const value = Number(number) * (unit === '%' ? whole / 100 : (PIXELS.get(unit) ?? Number.NaN));
  if (Number.isFinite(value)) return value;
  throw malformed(`"${key}" is ${quoted(text)}, which is no length`);
}

const SIDES: Readonly<Record<string, string>> = { left: '0', top: '0', center: '50%', right: '100%', bottom: '100%' };

/** The point of a viewport of this size that a `transform-origin` names. */
export function transformOrigin(text: string, size: Size): [x: number, y: number] {
  const [first, second = 'center'] = text.toLowerCase().split(/[\s,]+/);
  const words = /top|bottom/.test(first) || /left|right/.test(second) ? [second, first] : [first, second];
  const [x, y] = words.map((word, axis) =>
    parseLength('transform-origin', Object.hasOwn(SIDES, word) ? SIDES[word] : word, size[axis]),
  );
  return [x, y];
}
