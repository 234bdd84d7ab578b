import type { Model, Part } from '../../../src/model/model.js';
import { partsOf } from '../../../src/model/walk.js';
import { baseNameOf } from '../../shared/file/paths.js';
import type { WriteOptions } from '../../shared/format.js';
import { timestamp } from '../../shared/text/timestamp.js';
import type { Protocol } from '../schema/schema.js';
import { quote } from '../syntax/strings.js';
import { list, type Records, type Reference } from './records.js';

/** The words in which the three application protocols differ. */
export interface Wording {
  readonly names: readonly string[];
  readonly application: string;
  readonly name: string;
  readonly year: number;
  readonly productContext: string;
  readonly definitionContext: string;
  readonly holdsProperties: boolean;
}

const LATER = {
  productContext: "PRODUCT_CONTEXT(''",
  definitionContext: "PRODUCT_DEFINITION_CONTEXT('part definition'",
  holdsProperties: true,
};

const WORDINGS: Readonly<Record<Protocol, Wording>> = {
  203: {
    // The second schema is the usual extension of AP203 by colours and layers.
    names: ['CONFIG_CONTROL_DESIGN', 'SHAPE_APPEARANCE_LAYER_MIM'],
    application: 'configuration controlled 3d designs of mechanical parts and assemblies',
    name: 'config_control_design',
    year: 1994,
    productContext: "MECHANICAL_CONTEXT(''",
    definitionContext: "DESIGN_CONTEXT(''",
    holdsProperties: false,
  },
  214: {
    names: ['AUTOMOTIVE_DESIGN { 1 0 10303 214 3 1 1 }'],
    application: 'core data for automotive mechanical design processes',
    name: 'automotive_design',
    year: 2009,
    ...LATER,
  },
  242: {
    names: ['AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 1 1 4 }'],
    application: 'managed model based 3d engineering',
    name: 'ap242_managed_model_based_3d_engineering',
    year: 2014,
    ...LATER,
  },
};

/** The first edition of AP203 has no measures for validation properties. */
const AP203_SECOND_EDITION: Wording = {
  ...WORDINGS[203],
  names: ['AP203_CONFIGURATION_CONTROLLED_3D_DESIGN_OF_MECHANICAL_PARTS_AND_ASSEMBLIES_MIM_LF { 1 0 10303 403 2 1 2 }'],
  name: 'ap203_configuration_controlled_3d_design_of_mechanical_parts_and_assemblies_mim_lf',
  year: 2011,
  holdsProperties: true,
};

/** By the version in a schema's object identifier: the year of each later edition of AP242. */
const AP242_YEARS: Readonly<Record<number, number>> = { 3: 2020, 4: 2022 };

/** Unless the user chose the protocol, records of a later edition of AP242 are kept, and the header then names it. */
export function wordingOf(
  protocol: Protocol,
  model: Model,
  { stepSchema, validationProperties }: WriteOptions,
): Wording {
  if (protocol === 203 && validationProperties) return AP203_SECOND_EDITION;
  const wording = WORDINGS[protocol];
  if (protocol !== 242 || stepSchema) return wording;
  const versionOf = ({ carried }: Part): number => Number(/10303\s+442\s+(\d+)/.exec(carried?.schema ?? '')?.[1] ?? 1);
  const version = partsOf(model).reduce((latest, part) => Math.max(latest, versionOf(part)), 1);
  const names = wording.names.map((name) => name.replace('442 1', `442 ${version}`));
  return { ...wording, names, year: AP242_YEARS[Math.min(version, 4)] ?? wording.year };
}

export function header({ names }: Wording, model: Model, name: string | undefined, date: Date): string {
  const quoteAll = (texts: readonly string[]): string => list(texts.map((text) => quote(text)));
  const description = [...new Set(model.roots.flatMap(({ carried }) => carried?.description ?? []))];
  const people = `(${quote(model.author)}),(${quote(model.organisation)})`;
  return `ISO-10303-21;
HEADER;
FILE_DESCRIPTION(${quoteAll(description.length > 0 ? description : [''])},'2;1');
FILE_NAME(${quote(baseNameOf(name ?? ''))},'${timestamp(date)}Z',${people},'Loftsman','Loftsman','');
FILE_SCHEMA(${quoteAll(names)});
ENDSEC;
DATA;
`;
}

export const FOOTER = 'ENDSEC;\nEND-ISO-10303-21;\n';

/** The records of a file's products, by type. */
export interface ProductRecords {
  readonly products: Reference[];
  readonly formations: Reference[];
  readonly definitions: Reference[];
  readonly usages: Reference[];
}

/**
 * Gives each product a category. AP203's first edition also wants an owner, a creator, a date, an approval and a security class for
 * everything. Those that are not already `assigned` by carried records are left blank.
 */
export function writeAssignments(
  records: Records,
  protocol: Protocol,
  wording: Wording,
  { products, formations, definitions, usages }: ProductRecords,
  assigned: ReadonlySet<string>,
  date: Date,
): void {
  const add = (value: string): Reference => records.shared(value);
  const assign = (type: string, role: string, items: readonly Reference[], values: () => string): void => {
    const lacking = items.filter((item) => !assigned.has(`${type} ${role} ${item}`));
    if (lacking.length > 0) records.add(`${type}(${values()},${list(lacking)})`);
  };
  assign('PRODUCT_RELATED_PRODUCT_CATEGORY', 'main', products, () => `'${protocol === 203 ? 'detail' : 'part'}',$`);
  if (wording !== WORDINGS[203]) return;

  const who = (): Reference =>
    add(`PERSON_AND_ORGANIZATION(${add("PERSON('','','',$,$,$)")},${add("ORGANIZATION($,'','')")})`);
  const when = (): Reference => {
    const day = add(`CALENDAR_DATE(${date.getUTCFullYear()},${date.getUTCDate()},${date.getUTCMonth() + 1})`);
    const zone = add('COORDINATED_UNIVERSAL_TIME_OFFSET(0,$,.AHEAD.)');
    return add(`DATE_AND_TIME(${day},${add(`LOCAL_TIME(${date.getUTCHours()},${date.getUTCMinutes()},0.,${zone})`)})`);
  };
  const security: Reference[] = [];
  assign('CC_DESIGN_SECURITY_CLASSIFICATION', '', [...formations, ...usages], () => {
    security.push(
      records.add(`SECURITY_CLASSIFICATION('','',${add("SECURITY_CLASSIFICATION_LEVEL('unclassified')")})`),
    );
    return security[0];
  });
  const people = {
    design_owner: products,
    design_supplier: formations,
    creator: [...formations, ...definitions],
    classification_officer: security,
  };
  for (const [role, items] of Object.entries(people)) {
    assign(
      'CC_DESIGN_PERSON_AND_ORGANIZATION_ASSIGNMENT',
      role,
      items,
      () => `${who()},${add(`PERSON_AND_ORGANIZATION_ROLE('${role}')`)}`,
    );
  }
  for (const [role, items] of Object.entries({ creation_date: definitions, classification_date: security })) {
    assign('CC_DESIGN_DATE_AND_TIME_ASSIGNMENT', role, items, () => `${when()},${add(`DATE_TIME_ROLE('${role}')`)}`);
  }
  assign('CC_DESIGN_APPROVAL', '', [...formations, ...definitions, ...security], () => {
    const approval = records.add(`APPROVAL(${add("APPROVAL_STATUS('not_yet_approved')")},'')`);
    records.add(`APPROVAL_PERSON_ORGANIZATION(${who()},${approval},${add("APPROVAL_ROLE('approver')")})`);
    records.add(`APPROVAL_DATE_TIME(${when()},${approval})`);
    return approval;
  });
}
