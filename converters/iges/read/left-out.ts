import type { Note } from '../../../src/model/diagnostics.js';
import { GENERIC, PROPERTY } from '../conventions.js';
import { type Entity, USE } from '../syntax/entity.js';
import { isGroup, isHoledPlane } from './parameters.js';

/** Entities that the model has no place for, by what losing them means. */
interface Category extends Pick<Note, 'level' | 'code' | 'remedy'> {
  readonly names: Readonly<Record<number, string>>;
}

const ANNOTATION: Category = {
  level: 'warning',
  code: 'annotation-dropped',
  names: {
    106: 'centre line, hatching or witness line',
    125: 'flash',
    202: 'angular dimension',
    204: 'curve dimension',
    206: 'diameter dimension',
    208: 'flag note',
    210: 'label',
    212: 'note',
    213: 'note',
    214: 'leader',
    216: 'linear dimension',
    218: 'ordinate dimension',
    220: 'point dimension',
    222: 'radius dimension',
    228: 'symbol',
    230: 'sectioned area',
  },
};

const CATEGORIES: readonly Category[] = [
  ANNOTATION,
  { level: 'warning', code: 'drawing-dropped', names: { 404: 'drawing', 410: 'view' } },
  {
    level: 'error',
    code: 'csg-dropped',
    remedy: 'Export it again as B-rep solids or trimmed surfaces.',
    names: {
      150: 'CSG block',
      152: 'CSG wedge',
      154: 'CSG cylinder',
      156: 'CSG cone',
      158: 'CSG sphere',
      160: 'CSG torus',
      162: 'CSG solid of revolution',
      164: 'CSG extrusion',
      168: 'CSG ellipsoid',
      180: 'CSG Boolean tree',
      182: 'CSG selected component',
    },
  },
  {
    level: 'error',
    code: 'external-reference-dropped',
    remedy: 'Export the assembly again as one file.',
    names: { 416: 'reference to another file' },
  },
  {
    level: 'warning',
    code: 'entity-dropped',
    names: {
      132: 'connect point',
      134: 'finite element node',
      136: 'finite element',
      138: 'nodal displacement',
      146: 'nodal result',
      148: 'element result',
      302: 'associativity definition',
      304: 'line font',
      306: 'macro',
      310: 'text font',
      312: 'text template',
      316: 'units data',
      320: 'network subfigure',
      322: 'attribute table definition',
      402: 'associativity',
      406: 'property',
      418: 'nodal load',
      420: 'network subfigure instance',
      422: 'attribute table',
    },
  },
];

/** Null entities, directions, matrices, colours and vertex, edge and loop lists mean nothing on their own. */
const AUXILIARY = new Set([0, 123, 124, 314, 502, 504, 508]);

/** Forms of copious data (106) from 20 to 40 are drafting lines. */
const isDraftingLine = ({ type, form }: Entity): boolean => type === 106 && form >= 20 && form <= 40;

const CONVERTED = new Set([
  100, 102, 104, 106, 108, 110, 112, 114, 116, 118, 120, 122, 126, 128, 130, 140, 141, 142, 143, 144, 184, 186, 190,
  192, 194, 196, 198, 308, 408, 412, 414, 430, 510, 514,
]);

/** Whether the entity can become a body, a part or an instance. */
export function isConverted(entity: Entity): boolean {
  if (entity.type === 402) return isGroup(entity) || isHoledPlane(entity);
  return CONVERTED.has(entity.type) && !isDraftingLine(entity);
}

/** Whether the entity only serves others, and is read through them. */
export function isAuxiliary(entity: Entity): boolean {
  if (entity.type !== 406) return AUXILIARY.has(entity.type);
  if (entity.form === PROPERTY.generic)
    return entity.real(3) === 1 && Object.values<string | undefined>(GENERIC).includes(entity.text(2));
  return entity.form === PROPERTY.name || entity.form === PROPERTY.levels || entity.form === PROPERTY.levelName;
}

/** The diagnostic for an entity that is not carried over. */
export function leftOut(entity: Entity): Note {
  const { type, title } = entity;
  const category = CATEGORIES.find(({ names }) => type in names);
  const drafted = isConverted(entity) && entity.use === USE.annotation;
  const { level, code, remedy } = (drafted ? ANNOTATION : category) ?? { level: 'warning', code: 'entity-dropped' };
  const name = drafted ? 'geometry drawn as annotation' : (category?.names[type] ?? 'unknown entity');
  const form = type === 402 || type === 406 ? ` form ${entity.form}` : '';
  return { level, code, message: `${name} (type ${type}${form}) is not converted`, entity: title, remedy };
}
