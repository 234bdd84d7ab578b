import type { Property } from '../../../src/model/model.js';
import { findUnit } from '../../../src/model/units.js';
import { formatReal } from '../../shared/text/real.js';
import type { Facts } from '../read/product/properties.js';
import { quote } from '../syntax/strings.js';
import type { Records, Reference } from './records.js';
import type { Units } from './units.js';

// Materials and user-defined attributes, as the CAx-IF's recommended practices lay them out.

/** Receivers expect a density in g/cm³, and the model has it in kg/m³. */
const GRAMS_PER_CUBIC_CENTIMETRE = 1000;

const grams = (prefix: string): string => `(MASS_UNIT()NAMED_UNIT(*)SI_UNIT(${prefix},.GRAM.))`;

const MASS_UNITS: ReadonlyMap<string, string> = new Map([
  ['g', grams('$')],
  ['kg', grams('.KILO.')],
]);

/** The facts of `all` that are not among those `said`. */
export function unsaid(all: Facts, said: Facts = {}): Facts {
  const keys = new Set(said.properties?.map((property) => JSON.stringify(property)));
  const properties = all.properties?.filter((property) => !keys.has(JSON.stringify(property))) ?? [];
  return {
    ...(all.material && all.material !== said.material && { material: all.material }),
    ...(all.density && all.density !== said.density && { density: all.density }),
    ...(properties.length > 0 && { properties }),
  };
}

/** States facts of `subject`, which is a product definition or a usage occurrence. */
export function writeFacts(records: Records, units: Units, facts: Facts, subject: Reference, context: Reference): void {
  const { material, density, properties = [] } = facts;
  const state = (name: string, topic: string, item: string): Reference => {
    const property = records.add(`PROPERTY_DEFINITION(${quote(name)},'${topic}',${subject})`);
    const representation = records.add(`REPRESENTATION('${topic}',(${records.add(item)}),${context})`);
    records.add(`PROPERTY_DEFINITION_REPRESENTATION(${property},${representation})`);
    return property;
  };
  if (material) state('material property', 'material name', `DESCRIPTIVE_REPRESENTATION_ITEM(${quote(material)},'')`);
  if (density) {
    const mass = records.shared(`DERIVED_UNIT_ELEMENT(${records.shared(grams('$'))},1.)`);
    const volume = records.shared(`DERIVED_UNIT_ELEMENT(${units.lengthUnit(10)},-3.)`);
    const measure = `NUMERIC_MEASURE(${formatReal(density / GRAMS_PER_CUBIC_CENTIMETRE)})`;
    const unit = records.shared(`DERIVED_UNIT((${mass},${volume}))`);
    state('material property', 'density', `MEASURE_REPRESENTATION_ITEM('density',${measure},${unit})`);
  }
  for (const property of properties) {
    const definition = state(property.name, 'user defined attribute', itemOf(property, records, units));
    const general = records.shared(`GENERAL_PROPERTY('',${quote(property.name)},$)`);
    records.add(`GENERAL_PROPERTY_ASSOCIATION('',$,${general},${definition})`);
  }
}

function itemOf({ name, value, unit }: Property, records: Records, units: Units): string {
  if (typeof value !== 'number') {
    const text = typeof value === 'string' ? value : `${value}`.toUpperCase();
    return `DESCRIPTIVE_REPRESENTATION_ITEM(${quote(name)},${quote(text)})`;
  }
  if (!unit) return `VALUE_REPRESENTATION_ITEM(${quote(name)},NUMERIC_MEASURE(${formatReal(value)}))`;
  const measure = (type: string, of: Reference): string =>
    `MEASURE_REPRESENTATION_ITEM(${quote(name)},${type}_MEASURE(${formatReal(value)}),${of})`;
  const [length, mass] = [findUnit(unit), MASS_UNITS.get(unit)];
  if (length) return measure('LENGTH', units.lengthUnit(length.millimetres));
  if (mass) return measure('MASS', records.shared(mass));
  const none = records.shared('DIMENSIONAL_EXPONENTS(0.,0.,0.,0.,0.,0.,0.)');
  return measure('CONTEXT_DEPENDENT', records.shared(`CONTEXT_DEPENDENT_UNIT(${none},${quote(unit)})`));
}
