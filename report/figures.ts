import { formatNumber } from '../src/model/words.js';

/** Below this, in millimetres, degrees or their powers, a measured figure is the rounding of the arithmetic. */
export const NOISE = 1e-7;

/** A measured figure with its unit. Rounding noise reads as zero. */
export function formatMeasured(value: number, unit: string, digits = 3): string {
  const noise = unit === '1/mm²' ? NOISE ** 2 : NOISE;
  return `${formatNumber(Math.abs(value) < noise ? 0 : value, digits)}${unit === '°' ? '' : ' '}${unit}`;
}
