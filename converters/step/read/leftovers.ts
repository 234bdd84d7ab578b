import { groupBy } from '../../../src/math/partition.js';
import type { Diagnostic, Level, Log } from '../../../src/model/diagnostics.js';
import { mainTypeOf } from '../syntax/entity.js';
import type { StepFile } from '../syntax/step-file.js';
import { orphansOf } from './orphans.js';
import { UNSUPPORTED } from './scope.js';

/** Records of one subject that the model has no place for. */
interface Family {
  /** Pieces of their names, in which `^` is the start and `$` the end. Regular expressions take longer to compile. */
  readonly types: readonly string[];
  /** Absent for records that only serve others, which are either read or reported. */
  readonly loss?: readonly [level: Level, code: string, subject: string];
}

const words = (text: string): string[] => text.split(/\s+/);

const UNUSED: Family = {
  types: words(`^MANIFOLD_SOLID_BREP$ ^BREP_WITH_VOIDS$ ^FACETED_BREP$ ^TESSELLATED_SOLID$ ^TESSELLATED_SHELL$
    _BASED_SURFACE_MODEL$ _BASED_WIREFRAME_MODEL$ ^GEOMETRICALLY_BOUNDED_ ^TESSELLATED_SHAPE_`),
  loss: ['warning', 'unused-geometry', 'shapes that belong to no product'],
};

/** The first that matches counts. */
const FAMILIES: readonly Family[] = [
  {
    types: words(`^CSG_SOLID$ ^BOOLEAN_RESULT$ ^BLOCK$ ^SPHERE$ ^TORUS$ ^ELLIPSOID$ ^RECTANGULAR_PYRAMID$
      ^SOLID_REPLICA$ ^RIGHT_ANGULAR_ ^RIGHT_CIRCULAR_ _AREA_SOLID$ _FACE_SOLID$ _DISK_SOLID$ HALF_SPACE`),
    loss: ['error', 'csg-dropped', 'CSG and swept solids, which have no faces to convert'],
  },
  UNUSED,
  {
    types: ['^CONSTRUCTIVE_GEOMETRY_REPRESENTATION$'],
    loss: ['warning', 'construction-dropped', 'construction geometry'],
  },
  {
    types: words(`_UNIT$ _UNIT_ELEMENT$ ^DIMENSIONAL_EXPONENTS$ _CONTEXT$ ^APPLICATION_ STYLE COLOUR _FONT PRE_DEFINED_
      ^MECHANICAL_DESIGN_ ^PRESENTATION_LAYER_ ^INVISIBILITY$ CATEGORY ^PRODUCT_TYPE$`),
  },
  {
    types: words(`TOLERANCE DATUM DIMENSION ANNOTATION CALLOUT ^ANGULAR_SIZE$ ^ANGULAR_LOCATION$ ^LIMITS_AND_FITS$
      ^TEXT_LITERAL ^APLL_ _ZONE_DEFINITION$`),
    loss: ['warning', 'pmi-dropped', 'dimensions, tolerances and annotations (PMI)'],
  },
  {
    types: words(`^DRAWING_ ^DRAUGHTING_ ^CAMERA_ ^PRESENTATION_VIEW ^PRESENTATION_AREA ^PRESENTATION_SIZE
      ^PRESENTATION_SET ^VIEW_VOLUME$ _GEOMETRIC_VIEW$`),
    loss: ['warning', 'drawing-dropped', 'drawings and saved views'],
  },
  {
    types: words(`PROPERTY_DEFINITION$ ^GENERAL_PROPERTY MATERIAL ^MAKE_FROM_ ^NAME_ATTRIBUTE$ ^ID_ATTRIBUTE$
      ^DESCRIPTION_ATTRIBUTE$ ^SHAPE_ASPECT$ ^GROUP$`),
    loss: ['warning', 'properties-dropped', 'properties and materials'],
  },
  {
    types: words(`PERSON ORGANIZATION APPROVAL DATE _TIME SECURITY ^CC_DESIGN_ DOCUMENT ROLE ^EXTERNAL_SOURCE$
      _IDENTIFICATION_ CONTRACT CERTIFICATION ADDRESS`),
    loss: ['info', 'product-data-dropped', 'people, dates, approvals and documents'],
  },
  {
    types: words(`REPRESENTATION _MEASURE_ ^MEASURE_ POINT CURVE SURFACE ^AXIS ^DIRECTION$ ^VECTOR$ ^LINE$ ^PLANE$
      ^POLYLINE$ ^CIRCLE$ ^ELLIPSE$ ^PARABOLA$ ^HYPERBOLA$ EDGE FACE _LOOP$ _SHELL$ TESSELLATED_ ^COORDINATES_LIST$
      ^GEOMETRIC_ ^PRODUCT$ ^PRODUCT_DEFINITION SHAPE_ASPECT _SYMMETRY$ _USAGE$ TRANSFORMATION ^MAPPED_ITEM$
      SYMBOL ^PLANAR_ _TEXT QUALIFIER`),
  },
  { types: ['^'], loss: ['warning', 'entity-dropped', 'other records'] },
];

function familyOf(name: string): Family | undefined {
  const marked = `^${name}$`;
  return FAMILIES.find(({ types }) => types.some((piece) => marked.includes(piece)));
}

/** Whether records of this type are solids that the model cannot hold, and whose loss is an error. */
export const isCsg = (name: string): boolean => familyOf(name) === FAMILIES[0];

/** Whether an item of this type is a shape, and one that no family reports as what it is. */
export function isGeometry(name: string): boolean {
  const family = familyOf(name);
  const isShape = UNSUPPORTED.test(name) || /POINT|CURVE|WIRE|EDGE|FACE|SHELL|SOLID|TESSELLATED/.test(name);
  return isShape && (!family?.loss || family === FAMILIES.at(-1));
}

/** A message names this many types, the commonest first. */
const NAMED_TYPES = 6;

/** Some records of one type. */
interface Leftover {
  readonly name: string;
  readonly count: number;
  /** The number of the first. */
  readonly first: number;
  readonly family?: Family;
}

/** A draughting model may also be a tessellated shape representation, whose name is longer. */
const typeOf = (names: readonly string[]): string =>
  names.includes('DRAUGHTING_MODEL') ? 'DRAUGHTING_MODEL' : mainTypeOf(names);

function byType(file: StepFile, isLeft: (record: number) => boolean): Leftover[] {
  const counts = new Uint32Array(file.kinds.length);
  const firsts = new Uint32Array(file.kinds.length);
  for (let record = 0; record < file.count; record++) {
    const kind = file.kindNumbers[record];
    if (isLeft(record) && counts[kind]++ === 0) firsts[kind] = record;
  }
  return file.kinds
    .map(({ names }, kind) => ({ name: typeOf(names), count: counts[kind], first: firsts[kind] }))
    .filter(({ name, count }) => name && count > 0)
    .map((type) => ({ ...type, family: familyOf(type.name) }));
}

function bySubject(file: StepFile, left: Leftover[]): Diagnostic[] {
  left.sort((a, b) => b.count - a.count);
  return FAMILIES.flatMap((family) => {
    const types = left.filter((type) => type.family === family);
    if (!family.loss || types.length === 0) return [];
    const [level, code, subject] = family.loss;
    const names = [...new Set(types.map(({ name }) => name))];
    const more = names.length > NAMED_TYPES ? ` and ${names.length - NAMED_TYPES} more types` : '';
    return {
      level,
      code,
      message: `left out ${subject}: ${names.slice(0, NAMED_TYPES).join(', ')}${more}`,
      count: types.reduce((sum, { count }) => sum + count, 0),
      entity: `#${file.ids[types[0].first]}`,
      ...(level === 'error' && { remedy: 'Export them as B-rep solids.' }),
    };
  });
}

/** The loss of some records in words, one diagnostic a subject. */
export const lossesOf = (file: StepFile, isLost: (record: number) => boolean): Diagnostic[] =>
  bySubject(file, byType(file, isLost));

/** Counts and names, by subject, the records that are neither read nor carried. */
export function reportLeftovers(file: StepFile, log: Log): void {
  if (file.hasSequel) {
    const message = 'left out all after END-ISO-10303-21, where more records follow';
    log.note({ level: 'warning', code: 'unused-geometry', message, remedy: 'If two files were joined, part them.' });
  }
  const orphans = [...groupBy(orphansOf(file), (record) => mainTypeOf(file.kindOf(record).names))]
    .filter(([name]) => !familyOf(name)?.loss)
    .map(([name, records]) => ({ name, count: records.length, first: records[0], family: UNUSED }));
  const unread = byType(file, (record) => !file.visited[record]);
  for (const loss of bySubject(file, [...unread, ...orphans])) log.note(loss);
}
