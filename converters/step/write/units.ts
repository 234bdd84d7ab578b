import type { Model } from '../../../src/model/model.js';
import { unitOfLength } from '../../../src/model/units.js';
import { formatReal } from '../../shared/text/real.js';
import type { Protocol } from '../schema/schema.js';
import { quote } from '../syntax/strings.js';
import type { Records, Reference } from './records.js';

const PREFIXES: Readonly<Record<string, string>> = {
  km: '.KILO.',
  m: '$',
  dm: '.DECI.',
  cm: '.CENTI.',
  mm: '.MILLI.',
  um: '.MICRO.',
  nm: '.NANO.',
};

const NAMES: Readonly<Record<string, string>> = {
  in: 'INCH',
  ft: 'FOOT',
  yd: 'YARD',
  mi: 'MILE',
  mil: 'MIL',
  uin: 'MICROINCH',
};

const metres = (prefix: string): string => `(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(${prefix},.METRE.))`;

function writeLengthUnit(records: Records, millimetres: number, protocol: Protocol): Reference {
  // A model may call its unit anything.
  const { name } = unitOfLength(millimetres);
  if (name in PREFIXES) return records.shared(metres(PREFIXES[name]));
  const base = records.shared(metres(PREFIXES.mm));
  const factor = records.shared(`LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(${formatReal(millimetres)}),${base})`);
  // AP214 derives a converted unit's dimensions.
  const dimensions = protocol === 214 ? '*' : records.shared('DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)');
  return records.shared(
    `(CONVERSION_BASED_UNIT(${quote(NAMES[name] ?? name)},${factor})LENGTH_UNIT()NAMED_UNIT(${dimensions}))`,
  );
}

export interface Units {
  readonly length: Reference;
  /** Writes another unit of length, of this size. */
  readonly lengthUnit: (millimetres: number) => Reference;
  /** The value of a geometric context in these units. Each part needs a record of its own. */
  readonly context: string;
}

export function writeUnits(records: Records, { unit, accuracy }: Model, protocol: Protocol): Units {
  const lengthUnit = (millimetres: number): Reference => writeLengthUnit(records, millimetres, protocol);
  const length = lengthUnit(unit.millimetres);
  const angle = records.shared('(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))');
  const solidAngle = records.shared('(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())');
  const uncertainty = records.shared(
    `UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(${formatReal(accuracy)}),${length},'distance_accuracy_value','')`,
  );
  const context = `(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((${uncertainty}))
GLOBAL_UNIT_ASSIGNED_CONTEXT((${length},${angle},${solidAngle}))REPRESENTATION_CONTEXT('','3D'))`;
  return { length, lengthUnit, context };
}
