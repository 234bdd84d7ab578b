import { distance } from '../../src/math/vector.js';
import type { Colour } from '../../src/model/model.js';

export const BY_BLOCK = 0;
export const BY_LAYER = 256;
/** Black on white and white on black: no colour at all. */
export const FOREGROUND = 7;

export const unpackColour = (rgb: number): Colour => [
  ((rgb >> 16) & 255) / 255,
  ((rgb >> 8) & 255) / 255,
  (rgb & 255) / 255,
];
export const packColour = (colour: Colour): number =>
  colour.reduce((rgb, channel) => 256 * rgb + Math.round(255 * channel), 0);

const NAMED = [0xff0000, 0xffff00, 0x00ff00, 0x00ffff, 0x0000ff, 0xff00ff, 0xffffff, 0x808080, 0xc0c0c0];
const GREYS = [0x333333, 0x5b5b5b, 0x848484, 0xadadad, 0xd6d6d6, 0xffffff];
const BRIGHTNESS = [255, 165, 127, 76, 38];

/** AutoCAD's colour index. From 10 to 249 it runs through 24 hues, each in five brightnesses, full and then pale. */
export function indexedColour(index: number): Colour | undefined {
  if (!Number.isInteger(index) || index < 1 || index > 255 || index === FOREGROUND) return undefined;
  if (index < 10 || index >= 250) return unpackColour(NAMED[index - 1] ?? GREYS[index - 250]);
  const hue = Math.floor(index / 10) - 1;
  const channel = (peak: number): number => {
    const away = Math.min((hue + 24 - peak) % 24, (peak + 24 - hue) % 24);
    const full = Math.min(1, Math.max(0, 2 - away / 4));
    return Math.floor(BRIGHTNESS[(index % 10) >> 1] * (index % 2 ? (1 + full) / 2 : full)) / 255;
  };
  return [channel(0), channel(8), channel(16)];
}

const PALETTE = Array.from({ length: 256 }, (_, index) => indexedColour(index));

export function nearestIndex(colour: Colour): number {
  // Black has no number of its own, and is what the foreground prints as.
  const gaps = PALETTE.map((each, index) =>
    each || index === FOREGROUND ? distance(each ?? [0, 0, 0], colour) : Infinity,
  );
  return gaps.indexOf(Math.min(...gaps));
}
