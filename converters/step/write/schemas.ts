import { baseNameOf } from '../../shared/file/paths.js';
import { timestamp } from '../../shared/text/timestamp.js';
import { quote } from '../syntax/strings.js';
import { list, type Records, type Reference } from './records.js';

/** The words in which the three application protocols differ. */
export interface Schema {
  readonly names: readonly string[];
  readonly application: string;
  readonly protocol: string;
  readonly year: number;
  readonly productContext: string;
  readonly definitionContext: string;
  readonly meshes: boolean;
}

const LATER = {
  productContext: "PRODUCT_CONTEXT(''",
  definitionContext: "PRODUCT_DEFINITION_CONTEXT('part definition'",
};

export const SCHEMAS: Readonly<Record<203 | 214 | 242, Schema>> = {
  203: {
    // The second schema is the usual extension of AP203 by colours and layers.
    names: ['CONFIG_CONTROL_DESIGN', 'SHAPE_APPEARANCE_LAYER_MIM'],
    application: 'configuration controlled 3d designs of mechanical parts and assemblies',
    protocol: 'config_control_design',
    year: 1994,
    productContext: "MECHANICAL_CONTEXT(''",
    definitionContext: "DESIGN_CONTEXT(''",
    meshes: false,
  },
  214: {
    names: ['AUTOMOTIVE_DESIGN { 1 0 10303 214 3 1 1 }'],
    application: 'core data for automotive mechanical design processes',
    protocol: 'automotive_design',
    year: 2009,
    ...LATER,
    meshes: false,
  },
  242: {
    names: ['AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 1 1 4 }'],
    application: 'managed model based 3d engineering',
    protocol: 'ap242_managed_model_based_3d_engineering',
    year: 2014,
    ...LATER,
    meshes: true,
  },
};

export function header({ names }: Schema, name: string | undefined, date: Date): string {
  return `ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME(${quote(baseNameOf(name ?? ''))},'${timestamp(date)}Z',(''),(''),'Loftsman','Loftsman','');
FILE_SCHEMA((${names.map((each) => quote(each)).join(',')}));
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

/** AP203 wants an owner, a creator, a date, an approval and a security class for everything. They are left blank. */
export function writeConfigurationControl(records: Records, productRecords: ProductRecords, date: Date): void {
  const { products, formations, definitions, usages } = productRecords;
  const add = (value: string): Reference => records.add(value);
  const who = add(`PERSON_AND_ORGANIZATION(${add("PERSON('','','',$,$,$)")},${add("ORGANIZATION($,'','')")})`);
  const day = add(`CALENDAR_DATE(${date.getUTCFullYear()},${date.getUTCDate()},${date.getUTCMonth() + 1})`);
  const zone = add('COORDINATED_UNIVERSAL_TIME_OFFSET(0,$,.AHEAD.)');
  const when = add(
    `DATE_AND_TIME(${day},${add(`LOCAL_TIME(${date.getUTCHours()},${date.getUTCMinutes()},0.,${zone})`)})`,
  );
  const security = add(`SECURITY_CLASSIFICATION('','',${add("SECURITY_CLASSIFICATION_LEVEL('unclassified')")})`);
  add(`CC_DESIGN_SECURITY_CLASSIFICATION(${security},${list([...formations, ...usages])})`);
  const people = {
    design_owner: products,
    design_supplier: formations,
    creator: [...formations, ...definitions],
    classification_officer: [security],
  };
  for (const [role, items] of Object.entries(people)) {
    add(
      `CC_DESIGN_PERSON_AND_ORGANIZATION_ASSIGNMENT(${who},${add(`PERSON_AND_ORGANIZATION_ROLE('${role}')`)},${list(items)})`,
    );
  }
  for (const [role, items] of Object.entries({ creation_date: definitions, classification_date: [security] })) {
    add(`CC_DESIGN_DATE_AND_TIME_ASSIGNMENT(${when},${add(`DATE_TIME_ROLE('${role}')`)},${list(items)})`);
  }
  const approval = add(`APPROVAL(${add("APPROVAL_STATUS('not_yet_approved')")},'')`);
  add(`APPROVAL_PERSON_ORGANIZATION(${who},${approval},${add("APPROVAL_ROLE('approver')")})`);
  add(`APPROVAL_DATE_TIME(${when},${approval})`);
  add(`CC_DESIGN_APPROVAL(${approval},${list([...formations, ...definitions, security])})`);
}
