import type { Attributes, Instance, ProductData, Property } from '../../../src/model/model.js';
import { encodeName, GENERIC, PRODUCT_FIELDS, PROPERTY, type Role, VALUE_TYPE } from '../conventions.js';
import type { RecordText } from '../syntax/record-text.js';

/** A property entity (406). Equal ones are written once. */
export interface PropertyRecord {
  readonly form: number;
  /** Of generic data (form 27), whose values each follow a code for their type. */
  readonly name?: string;
  readonly values: readonly Property['value'][];
}

/** All that the directory has no field for, of a body, a face, an edge, a part or an instance. */
export function propertyRecords(
  thing: Attributes & ProductData & Pick<Instance, 'id'>,
  role: Role | undefined,
): PropertyRecord[] {
  const { name, transparency, id, number, properties = [] } = thing;
  const records: PropertyRecord[] = [];
  const generic = (key: string, value: Property['value'] | undefined): void => {
    if (value !== undefined) records.push({ form: PROPERTY.generic, name: key, values: [value] });
  };
  if (name) records.push({ form: PROPERTY.name, values: [name] });
  generic(GENERIC.transparency, transparency);
  generic(GENERIC.role, role);
  if (id) records.push({ form: PROPERTY.designator, values: [id] });
  if (number) records.push({ form: PROPERTY.partNumber, values: [number, '', '', ''] });
  for (const field of PRODUCT_FIELDS) if (thing[field] !== undefined) generic(field.toUpperCase(), thing[field]);
  // A user's property always has a second value, its unit, and so is never taken for one of those above.
  for (const own of properties)
    records.push({ form: PROPERTY.generic, name: own.name, values: [own.value, own.unit ?? ''] });
  return records;
}

export function writeProperty({ name, values }: PropertyRecord, to: RecordText): void {
  if (name === undefined) {
    to.integer(values.length);
    for (const value of values) to.text(encodeName(String(value)));
    return;
  }
  to.integer(2 + 2 * values.length)
    .text(encodeName(name))
    .integer(values.length);
  for (const value of values) {
    if (typeof value === 'string') to.integer(VALUE_TYPE.text).text(encodeName(value));
    else if (typeof value === 'number') to.integer(VALUE_TYPE.real).real(value);
    else to.integer(VALUE_TYPE.logical).integer(Number(value));
  }
}
