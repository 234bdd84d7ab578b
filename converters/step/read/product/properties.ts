import type { Log } from '../../../../src/model/diagnostics.js';
import type { ProductData, Property } from '../../../../src/model/model.js';
import type { Entity } from '../../syntax/entity.js';
import type { StepFile } from '../../syntax/step-file.js';
import { leniently, nameOf } from '../styles.js';
import { readContext, unitName, unitSize } from '../units.js';
import { DEFINITION, USAGE } from './products.js';

// Materials and user-defined attributes, as the CAx-IF's recommended practices lay them out.

export type Facts = Pick<ProductData, 'material' | 'density' | 'properties'>;

/** What some records say of a product definition or a usage occurrence. All are given by their record numbers. */
export interface Statement extends Facts {
  /** The one that names the subject comes first. */
  readonly records: readonly number[];
  readonly subject: number;
}

/** Properties that are the exporter's bookkeeping, and no user's. */
const INTERNAL = /validation.property|^(supplemental geometry|styled model|semantic text|external definition)$/i;

export function statementsOf(file: StepFile, log: Log): Statement[] {
  const statements: Statement[] = [];
  const state = (records: readonly number[], about: number, facts: Facts): void => {
    const subject = file.isA(about, /^PRODUCT_DEFINITION_SHAPE$/) ? file.peek(about).target(2) : about;
    const applies = file.isA(subject, DEFINITION) || (file.isA(subject, USAGE) && facts.properties);
    if (applies && Object.values(facts).some(Boolean)) statements.push({ records, subject, ...facts });
  };
  const each = (type: RegExp, read: (at: Entity) => void): void => {
    for (const record of file.recordsOf(type)) leniently(log, () => read(file.peek(record)));
  };
  const general = new Map<number, number[]>();
  each(/^GENERAL_PROPERTY_ASSOCIATION$/, (at) => general.set(at.target(3), [at.record, at.target(2)]));
  each(/^(PROPERTY_DEFINITION|MATERIAL_PROPERTY)_REPRESENTATION$/, (link) => {
    if (!link.refersTo(0, /^(PROPERTY_DEFINITION|MATERIAL_PROPERTY)$/) || !link.refersTo(1, /^REPRESENTATION$/)) return;
    const property = file.peek(link.target(0));
    if (INTERNAL.test(property.text(0)) || !property.isReference(2)) return;
    state(
      [property.record, link.record, ...(general.get(property.record) ?? [])],
      property.target(2),
      factsOf(property, file.peek(link.target(1))),
    );
  });
  each(/^MATERIAL_DESIGNATION$/, (at) => {
    for (const about of at.targets(1)) state([at.record], about, { material: nameOf(at) });
  });
  each(/^MAKE_FROM_USAGE_OPTION$/, (at) => {
    const stock = file.peek(file.peek(file.peek(at.target(4)).target(2)).target(2));
    const { density } = mergeFacts(statements.filter(({ subject }) => subject === at.target(4)));
    state([at.record], at.target(3), { material: nameOf(stock, 1) ?? nameOf(stock, 0), density });
  });
  return statements;
}

/** All that these say together. The first material and density count. */
export function mergeFacts(all: readonly Facts[]): Facts {
  const material = all.find((facts) => facts.material)?.material;
  const density = all.find((facts) => facts.density)?.density;
  const properties = all.flatMap((facts) => facts.properties ?? []);
  return { ...(material && { material }), ...(density && { density }), ...(properties.length > 0 && { properties }) };
}

function factsOf(property: Entity, representation: Entity): Facts {
  const items = representation.targets(1).map((record) => property.file.peek(record));
  const topic = `${property.text(1)} ${representation.text(0)}`;
  if (/^material.property$/i.test(property.text(0)) && items.length === 1) {
    if (/material.name/i.test(topic)) return { material: nameOf(items[0], 0) ?? nameOf(items[0], 1) };
    if (/density/i.test(topic)) return { density: densityOf(items[0]) };
  }
  const isGeneric = /^(material.property|user.defined.attribute)$/i.test(property.text(0));
  const heading = nameOf(property, isGeneric ? 1 : 0) ?? nameOf(representation);
  const properties = items.flatMap((item): Property[] => {
    const own = nameOf(item);
    const name = items.length > 1 && own && own !== heading ? [heading, own].join(' ').trim() : (heading ?? own);
    const value = name === undefined ? undefined : propertyValue(item, representation);
    return value ? [{ name: name as string, ...value }] : [];
  });
  return properties.length > 0 ? { properties } : {};
}

function propertyValue(item: Entity, representation: Entity): Omit<Property, 'name'> | undefined {
  const { file } = item;
  if (item.is('MEASURE_REPRESENTATION_ITEM')) {
    const unit = unitName(file.peek(item.target(2)));
    return { value: item.real(1), ...(unit && { unit }) };
  }
  if (item.is('BOOLEAN_REPRESENTATION_ITEM')) return { value: item.flag(1) };
  if (item.is('DESCRIPTIVE_REPRESENTATION_ITEM') || item.word(1).startsWith('DESCRIPTIVE_MEASURE')) {
    const text = item.text(1);
    // AP214 has no Boolean item.
    return text.trim() ? { value: /^(TRUE|FALSE)$/.test(text) ? text === 'TRUE' : text } : undefined;
  }
  if (!file.isA(item.record, /^(VALUE|REAL|INTEGER)_REPRESENTATION_ITEM$/)) return undefined;
  const unit = item.word(1).includes('LENGTH') && readContext(file.peek(representation.target(2))).length?.name;
  return { value: item.real(1), ...(unit && { unit }) };
}

/** Grams per cubic millimetre, which `unitSize` gives, in kg/m³. */
const KG_PER_CUBIC_METRE = 1e6;

/** Nothing unless the unit is a mass per volume: one exporter gives it wrong powers, and the value then means anything. */
function densityOf(item: Entity): number | undefined {
  if (!item.is('MEASURE_REPRESENTATION_ITEM') || !item.refersTo(2, /^DERIVED_UNIT$/)) return undefined;
  const unit = item.file.peek(item.target(2));
  const powerOf = (type: RegExp): number =>
    unit.entities(0).reduce((sum, element) => sum + (element.refersTo(0, type) ? element.real(1) : 0), 0);
  if (powerOf(/^MASS_UNIT$/) !== 1 || powerOf(/^LENGTH_UNIT$/) !== -3) return undefined;
  const density = Number((item.real(1) * unitSize(unit) * KG_PER_CUBIC_METRE).toPrecision(12));
  return density > 0 && density < Infinity ? density : undefined;
}
