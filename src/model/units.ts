import { badArgument } from '../error.js';

export interface Unit {
  readonly name: string;
  /** Its length in millimetres. */
  readonly millimetres: number;
}

export const MILLIMETRE: Unit = { name: 'mm', millimetres: 1 };

/** The accuracy of a model whose source states none, in millimetres. */
export const DEFAULT_ACCURACY = 1e-6;

const UNITS: readonly (readonly [name: string, millimetres: number, ...aliases: string[]])[] = [
  ['mm', 1, 'millimetre', 'millimeter'],
  ['cm', 10, 'centimetre', 'centimeter'],
  ['dm', 100, 'decimetre', 'decimeter'],
  ['m', 1000, 'metre', 'meter'],
  ['km', 1e6, 'kilometre', 'kilometer'],
  ['um', 1e-3, 'µm', 'μm', 'micron', 'micrometre', 'micrometer'],
  ['nm', 1e-6, 'nanometre', 'nanometer'],
  ['in', 25.4, 'inch', 'inches', '"'],
  ['ft', 304.8, 'foot', 'feet'],
  ['yd', 914.4, 'yard'],
  ['mi', 1609344, 'mile'],
  ['mil', 0.0254, 'thou'],
  ['uin', 2.54e-5, 'microinch', 'microinches'],
];

/** Files print a conversion factor to as few as seven digits. */
const PRINTED_FACTOR = 1e-7;

/** The unit with this symbol or name, in any case, singular or plural. */
export function findUnit(text: string): Unit | undefined {
  const word = text.trim().toLowerCase();
  const row = UNITS.find(([name, , ...aliases]) => [name, ...aliases].some((as) => word === as || word === `${as}s`));
  return row && { name: row[0], millimetres: row[1] };
}

/** The unit with this symbol or name, such as `in` or `metres`. Throws if there is none. */
export function parseUnit(text: string): Unit {
  const unit = findUnit(text);
  if (unit) return unit;
  const remedy = `Use one of ${UNITS.map(([name]) => name).join(', ')}.`;
  throw badArgument(`"${text}" is not a unit of length`, remedy);
}

/** The unit of this length: a named one if there is one. */
export function unitOfLength(millimetres: number): Unit {
  const row = UNITS.find(([, length]) => Math.abs(length / millimetres - 1) < PRINTED_FACTOR);
  return row ? { name: row[0], millimetres: row[1] } : { name: `${millimetres} mm`, millimetres };
}

/** `0.01` or `0.001in`, in millimetres. */
export function parseLength(text: string): number {
  const [, number, unit] = /^\s*((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*([^\d.,]*)$/i.exec(text) ?? [];
  if (Number.isFinite(Number(number))) return Number(number) * (unit ? parseUnit(unit).millimetres : 1);
  throw badArgument(`"${text}" is not a length`, 'Write it as 0.01, or as 0.001in.');
}
