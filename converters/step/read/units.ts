import { DEGREE } from '../../../src/math/interval.js';
import { findUnit, type Unit, unitOfLength } from '../../../src/model/units.js';
import type { Entity } from '../syntax/entity.js';

/** What a representation context says of the numbers in it. */
export interface ContextUnits {
  readonly length?: Unit;
  /** The record that states the unit of length. */
  readonly source?: string;
  /** The id of the context itself. */
  readonly context?: number;
  /** The unit of angles, in radians. */
  readonly angle: number;
  /** In millimetres. */
  readonly uncertainty?: number;
}

const SI_PREFIXES: Readonly<Record<string, number>> = {
  '.MEGA.': 1e6,
  '.KILO.': 1e3,
  '.HECTO.': 100,
  '.DECA.': 10,
  $: 1,
  '.DECI.': 0.1,
  '.CENTI.': 0.01,
  '.MILLI.': 1e-3,
  '.MICRO.': 1e-6,
  '.NANO.': 1e-9,
  '.PICO.': 1e-12,
};

/** No real unit is defined through more others than this. */
const MOST_UNITS = 64;

/** The size of a unit: in millimetres, grams, radians, or powers of those. `met` counts the units on the way. */
export function unitSize(unit: Entity, met = { count: 0 }): number {
  if (++met.count > MOST_UNITS) throw unit.damage('circular-reference', 'this unit is defined through itself');
  if (unit.names.some((name) => /^(DERIVED|AREA|VOLUME)_UNIT$/.test(name)) && unit.isList(0)) {
    const powers = unit.entities(0).map((element) => unitSize(element.entity(0), met) ** element.real(1));
    return powers.reduce((product, power) => product * power, 1);
  }
  let size: number | undefined;
  if (unit.is('SI_UNIT')) {
    const prefix = SI_PREFIXES[unit.word(unit.length - 2).replace('.UNSET.', '$')];
    size = unit.word(unit.length - 1) === '.METRE.' ? unitOfLength(1000 * prefix).millimetres : prefix;
  } else if (unit.is('CONVERSION_BASED_UNIT')) {
    // A degree is a degree, however few digits of it were printed.
    if (/^deg/i.test(unit.text(unit.length - 2))) return DEGREE;
    size = measureSize(unit.entity(unit.length - 1), met);
  } else size = findUnit(unit.text(unit.length - 1))?.millimetres;
  if (size !== undefined && size > 0 && size < Infinity) return size;
  throw unit.damage('bad-value', 'this unit has no size').at({ remedy: 'Export it again, or pass --in-unit.' });
}

const SYMBOLS: Readonly<Record<string, string>> = {
  KILO: 'k',
  MEGA: 'M',
  GIGA: 'G',
  DECI: 'd',
  CENTI: 'c',
  MILLI: 'm',
  MICRO: 'u',
  NANO: 'n',
  METRE: 'm',
  GRAM: 'g',
  SECOND: 's',
  RADIAN: 'rad',
  NEWTON: 'N',
  PASCAL: 'Pa',
  KELVIN: 'K',
  DEGREE_CELSIUS: '°C',
};

/** A unit as people write it, such as `mm`, `pound` or `kg*m^-3`; empty for a pure number. */
export function unitName(unit: Entity, depth = 0): string {
  if (unit.is('SI_UNIT')) {
    const words = [2, 1].map((back) => unit.word(unit.length - back).replace(/[.$]/g, ''));
    return words.map((word) => SYMBOLS[word] ?? word.toLowerCase()).join('');
  }
  if (unit.is('CONTEXT_DEPENDENT_UNIT')) return unit.text(unit.length - 1);
  if (unit.is('CONVERSION_BASED_UNIT')) {
    const name = unit.text(unit.length - 2);
    return findUnit(name)?.name ?? name.toLowerCase();
  }
  if (depth > 0 || !unit.isList(0)) return '';
  const factor = (element: Entity): string =>
    unitName(element.entity(0), 1) + (element.real(1) === 1 ? '' : `^${element.real(1)}`);
  return unit.entities(0).map(factor).join('*');
}

/** A MEASURE_WITH_UNIT, in millimetres or radians. */
export const measureSize = (measure: Entity, met = { count: 0 }): number =>
  measure.real(0) * unitSize(measure.entity(1), met);

/** With a `forced` unit of length, the context's own is not even looked at. */
export function readContext(context: Entity, forced?: Unit): ContextUnits {
  const members = context.flatMap((_, i) => (context.isList(i) ? context.entities(i) : []));
  const lengthUnit = members.find((unit) => unit.is('LENGTH_UNIT') || unit.word(unit.length - 1) === '.METRE.');
  const angleUnit = members.find((unit) => unit.is('PLANE_ANGLE_UNIT'));
  const stated = members.find(
    (member) => member.is('UNCERTAINTY_MEASURE_WITH_UNIT') && member.has(0) && !member.refersTo(1, /ANGLE_UNIT$/),
  );
  const length = forced ?? (lengthUnit && unitOfLength(unitSize(lengthUnit)));
  const inOwnUnit = stated && (forced || !stated.isReference(1));
  return {
    length,
    source: lengthUnit && `#${lengthUnit.id}`,
    context: context.id,
    angle: angleUnit ? unitSize(angleUnit) : 1,
    uncertainty: inOwnUnit ? stated.real(0) * (length?.millimetres ?? 1) : stated && measureSize(stated),
  };
}
