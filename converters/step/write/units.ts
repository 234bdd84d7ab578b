import type { Model } from '../../../src/model/model.js';
import { type Unit, unitOfLength } from '../../../src/model/units.js';
import { formatReal } from '../../shared/text/real.js';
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

function writeLengthUnit(records: Records, { millimetres }: Unit): Reference {
  // A model may call its unit anything.
  const { name } = unitOfLength(millimetres);
  if (name in PREFIXES) return records.add(metres(PREFIXES[name]));
  const base = records.add(metres(PREFIXES.mm));
  const factor = records.add(`LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(${formatReal(millimetres)}),${base})`);
  const dimensions = records.add('DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)');
  return records.add(
    `(CONVERSION_BASED_UNIT(${quote(NAMES[name] ?? name)},${factor})LENGTH_UNIT()NAMED_UNIT(${dimensions}))`,
  );
}

export interface Units {
  readonly length: Reference;
  /** The value of a geometric context in these units. Each part needs a record of its own. */
  readonly context: string;
}

export function writeUnits(records: Records, { unit, accuracy }: Model): Units {
  const length = writeLengthUnit(records, unit);
  const angle = records.add('(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))');
  const solidAngle = records.add('(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())');
  const uncertainty = records.add(
    `UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(${formatReal(accuracy)}),${length},'distance_accuracy_value','')`,
  );
  const context = `(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((${uncertainty}))
GLOBAL_UNIT_ASSIGNED_CONTEXT((${length},${angle},${solidAngle}))REPRESENTATION_CONTEXT('','3D'))`;
  return { length, context };
}
