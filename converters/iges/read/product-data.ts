import type { Instance, ProductData, Property } from '../../../src/model/model.js';
import { decodeName, GENERIC, PRODUCT_FIELDS, PROPERTY, VALUE_TYPE } from '../conventions.js';
import type { Entity } from '../syntax/entity.js';
import { propertiesOf } from './parameters.js';
import { type DeckReading, tolerating } from './reading.js';

/** Whether it is a property (406) that a part or an instance may have. */
export const isProductProperty = ({ type, form }: Entity): boolean =>
  type === 406 && (form === PROPERTY.designator || form === PROPERTY.partNumber || form === PROPERTY.generic);

type Decoder<Data> = (property: Entity) => Data | undefined;

/** What the properties of a subfigure or a group say of its part. */
export const productDataOf = (entity: Entity, reading: DeckReading): ProductData => gather(entity, reading, partField);

/** What the properties of an entity that places a part say of that instance. */
export const instanceDataOf = (entity: Entity, reading: DeckReading): Pick<Instance, 'id' | 'properties'> =>
  gather(entity, reading, (property) =>
    property.form === PROPERTY.designator ? { id: decodeName(property.text(2)) } : undefined,
  );

/** Whatever is neither a field nor a user's property stays among the unread, and is reported. */
function gather<Data>(entity: Entity, reading: DeckReading, fieldOf: Decoder<Data>): Data & ProductData {
  const [data, properties]: [object, Property[]] = [{}, []];
  for (const property of propertiesOf(entity)) {
    const field = tolerating(() => fieldOf(property));
    const own = field ? undefined : tolerating(() => userProperty(property));
    if (field || own) reading.unreadProperties.delete(property.number);
    if (own) properties.push(own);
    Object.assign(data, field);
  }
  return (properties.length > 0 ? { ...data, properties } : data) as Data & ProductData;
}

function partField(property: Entity): ProductData | undefined {
  if (property.form === PROPERTY.partNumber) {
    // The generic, military, vendor's and internal numbers. The model has room for one.
    const numbers = new Set([2, 3, 4, 5].flatMap((index) => decodeName(property.text(index)) ?? []));
    return numbers.size === 1 ? { number: [...numbers][0] } : undefined;
  }
  if (property.form !== PROPERTY.generic || property.real(3) !== 1) return undefined;
  const field = PRODUCT_FIELDS.find((name) => name.toUpperCase() === property.text(2));
  const value = firstValue(property);
  return field && typeof value === (field === 'density' ? 'number' : 'string') ? { [field]: value } : undefined;
}

/** Generic data of one value, or of a value and its unit. */
function userProperty(property: Entity): Property | undefined {
  if (property.form !== PROPERTY.generic) return undefined;
  const [name = '', count, value] = [decodeName(property.text(2)), property.real(3), firstValue(property)];
  const isPlain = count === 1 && !Object.values<string>(GENERIC).includes(name);
  const hasUnit = count === 2 && property.real(6) === VALUE_TYPE.text;
  if (value === undefined || !(isPlain || hasUnit)) return undefined;
  const unit = hasUnit ? decodeName(property.text(7)) : undefined;
  return unit ? { name, value, unit } : { name, value };
}

function firstValue(property: Entity): Property['value'] | undefined {
  switch (property.real(4)) {
    case VALUE_TYPE.integer:
    case VALUE_TYPE.real:
      return property.finite(5);
    case VALUE_TYPE.text:
      return decodeName(property.text(5)) ?? '';
    case VALUE_TYPE.logical:
      return property.real(5) !== 0;
    default:
      return undefined;
  }
}
