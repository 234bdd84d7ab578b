import { badArgument, LoftsmanError } from '../../src/error.js';
import { findUnit, type Unit } from '../../src/model/units.js';
import { type Dialect, numberIn } from './dialect.js';
import { ROLES, type Role } from './run.js';

/** What each column of a table means; nothing, for one that is not geometry. */
export type Columns = readonly (Role | undefined)[];

const NAMES: Record<Role, RegExp> = {
  x: /^(?:(?:pos|position|point|coord|p)?x(?:c|coord|coordinate|pos)?|points0|east|easting)$/,
  y: /^(?:(?:pos|position|point|coord|p)?y(?:c|coord|coordinate|pos)?|points1|north|northing)$/,
  z: /^(?:(?:pos|position|point|coord|p)?z(?:c|coord|coordinate|pos)?|points2|elev|elevation|height|altitude)$/,
  tx: /^(?:t|d|tan|tangent)x$/,
  ty: /^(?:t|d|tan|tangent)y$/,
  tz: /^(?:t|d|tan|tangent)z$/,
  weight: /^(?:w|weights?)$/,
  corner: /^(?:corners?|knuckle)$/,
};

/** A unit after a name: `x (mm)`, `x[in]`, `x_mm`. */
const UNIT_SUFFIX = /(?:[([]\s*([^()[\]\s]+)\s*[)\]]|[_/ ]([a-zµ]+))$/i;

/** A heading in lower case without its punctuation, and any unit after it. */
export function splitName(heading: string): { name: string; unit?: Unit } {
  const [suffix, bracketed, bare] = UNIT_SUFFIX.exec(heading) ?? [];
  const unit = suffix ? findUnit(bracketed ?? bare) : undefined;
  const name = suffix && (unit || bracketed) ? heading.slice(0, -suffix.length) : heading;
  return { name: name.toLowerCase().replace(/[^a-z\d]/g, ''), unit };
}

export function roleOf(heading: string): Role | undefined {
  const { name } = splitName(heading);
  return ROLES.find((role) => NAMES[role].test(name));
}

const isAxis = (role: Role | undefined): boolean => role === 'x' || role === 'y' || role === 'z';

export const ambiguous = (reason: string, remedy: string): LoftsmanError =>
  new LoftsmanError('ambiguous-file', reason, { remedy });

/** The columns and unit that a header names, if it names two coordinates or three. */
export function namedColumns(headings: readonly string[]): { columns: Columns; unit?: Unit } | undefined {
  const columns = headings.map(roleOf);
  if (new Set(columns.filter(isAxis)).size < 2) return undefined;
  const twice = columns.find((role, i) => role && columns.indexOf(role) < i);
  if (twice) throw ambiguous(`two columns are named ${twice}`, 'Choose among them, as with --columns x,y,-,-.');
  const units = headings.flatMap((heading, i) => (isAxis(columns[i]) ? (splitName(heading).unit ?? []) : []));
  const other = units.find(({ name }) => name !== units[0].name);
  if (other)
    throw ambiguous(`the coordinates are in ${units[0].name} and in ${other.name}`, 'Export them in one unit.');
  return { columns, unit: units[0] };
}

/** Columns as a user lists them: `-,x,y,z`. */
export function parseColumns(list: string): Columns {
  const words = list.split(',').map((word) => word.trim());
  const columns = words.map(roleOf);
  const known = words.every((word, i) => (columns[i] ? columns.indexOf(columns[i]) === i : /^[-_]?$/.test(word)));
  if (known && columns.filter(isAxis).length >= 2) return columns;
  throw badArgument(
    `"${list}" is not a list of columns`,
    `Name each once from ${ROLES.join(', ')}, with - for one to pass over, as in -,x,y,z.`,
  );
}

/** Fewer rows than this may look like anything by chance. */
const TELLING_ROWS = 3;

/** Without a header, the first columns of numbers are x, y and z, unless the rows suggest that they may not be. */
export function guessColumns(rows: readonly (readonly string[])[], dialect: Dialect): Columns {
  const width = rows[0].length;
  const isNumeric = (k: number): boolean =>
    2 * rows.filter((row) => !Number.isNaN(numberIn(row[k], dialect))).length >= rows.length;
  const numeric = [...rows[0].keys()].filter(isNumeric);
  if (rows.length >= TELLING_ROWS && numeric.length > 3) {
    const [first] = numeric;
    if (rows.every((row, i) => /^\d+$/.test(row[first]) && Number(row[first]) === Number(rows[0][first]) + i)) {
      const remedy = 'Say which, with --columns -,x,y,z or --columns x,y,z.';
      throw ambiguous('the first column counts up by one, so it may number the points or be x', remedy);
    }
    const inPairs = rows.every((row) => /^[-+]?\d+,\d+(?:,[-+]?\d+,\d+){1,2}$/.test(row.join()));
    if (dialect.separator === ',' && !dialect.comma && inPairs) {
      const remedy =
        'If they are decimal marks, export it with semicolons between columns; if not, pass --columns x,y,z.';
      throw ambiguous(`each row has ${width} whole numbers, so some commas may be decimal marks`, remedy);
    }
  }
  return rows[0].map((_, k) => (['x', 'y', 'z'] as const)[numeric.indexOf(k)]);
}
