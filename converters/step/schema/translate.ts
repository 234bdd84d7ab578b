import type { Typed, Value } from '../syntax/tree.js';
import type { Protocol, Schema } from './schema.js';

/** AP203's names, and those that the later protocols have for the same things. */
const LATER_NAMES: ReadonlyMap<string, string> = new Map([
  ['CC_DESIGN_APPROVAL', 'APPLIED_APPROVAL_ASSIGNMENT'],
  ['CC_DESIGN_CERTIFICATION', 'APPLIED_CERTIFICATION_ASSIGNMENT'],
  ['CC_DESIGN_CONTRACT', 'APPLIED_CONTRACT_ASSIGNMENT'],
  ['CC_DESIGN_DATE_AND_TIME_ASSIGNMENT', 'APPLIED_DATE_AND_TIME_ASSIGNMENT'],
  ['CC_DESIGN_PERSON_AND_ORGANIZATION_ASSIGNMENT', 'APPLIED_PERSON_AND_ORGANIZATION_ASSIGNMENT'],
  ['CC_DESIGN_SECURITY_CLASSIFICATION', 'APPLIED_SECURITY_CLASSIFICATION_ASSIGNMENT'],
  ['CC_DESIGN_SPECIFICATION_REFERENCE', 'APPLIED_DOCUMENT_REFERENCE'],
  ['DESIGN_CONTEXT', 'PRODUCT_DEFINITION_CONTEXT'],
  ['MECHANICAL_CONTEXT', 'PRODUCT_CONTEXT'],
]);

const EARLIER_NAMES: ReadonlyMap<string, string> = new Map(
  [...LATER_NAMES].map(([earlier, later]) => [later, earlier]),
);

/** What the schema calls an entity type. */
export const nameIn = ({ protocol }: Schema, name: string): string =>
  (protocol === 203 ? EARLIER_NAMES : LATER_NAMES).get(name) ?? name;

/** Whether a product category with this name is one of those of which the protocol gives each product exactly one. */
export const isMainCategory = (name: Value, protocol: Protocol): boolean =>
  (protocol === 203
    ? /^'(detail|assembly|inseparable_assembly|customer_furnished_equipment)'$/
    : /^'(part|raw material|tool|document)'$/
  ).test(`${name}`);

/** A part of a record under the schema's name for it, with the schema's word for a part, and with a product's id. */
export function translate({ type: given, members }: Typed, schema: Schema): Typed {
  const type = nameIn(schema, given);
  const named = (name: string): Typed => ({ type, members: [name, ...members.slice(1)] });
  if (given === 'DESIGN_CONTEXT' && type !== given) return named("'part definition'");
  // Strict receivers refuse a product whose id is empty.
  if (given === 'PRODUCT' && members[0] === "''") return named("'unnamed'");
  const isPart = given === 'PRODUCT_RELATED_PRODUCT_CATEGORY' && members[0] === "'part'";
  return isPart && schema.protocol === 203 ? named("'detail'") : { type, members };
}
