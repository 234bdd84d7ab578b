import type { Unit } from '../../src/model/units.js';
import { malformed, quoted, type Reading, unitInComment } from '../shared/reading.js';
import { type Columns, guessColumns, namedColumns, parseColumns } from './columns.js';
import { type Dialect, dialectOf, fieldsOf, isComment, numberIn, uncommented, withoutRemark } from './dialect.js';

/** What has to be known of a table before its rows can be read. */
export interface TableLayout {
  readonly dialect: Dialect;
  readonly columns: Columns;
  /** How many fields most rows have. */
  readonly width: number;
  /** The index of the line that names the columns. */
  readonly header?: number;
  readonly unit?: Unit;
  /** Whether a line that starts as `#12` does is a row with a label, and no comment. */
  readonly hashLabels: boolean;
}

/** The layout is told from this many rows. */
const SAMPLE = 200;
/** Two numbers side by side. */
const LIKE_A_ROW = /[\d.](?: ?[a-zµμ]{1,2})?"?[\s,;]{1,80}"?[-+−]?[.,]?\d/i;

export const HASH_LABEL: RegExp = /^#\d+[\s,;]/;

/** The indices of the first lines that look like rows. Beside rows that start with a number, `#1,2,3` is a comment. */
function sampleOf(lines: readonly string[]): number[] {
  const [plain, hashed]: number[][] = [[], []];
  for (let i = 0; i < lines.length && plain.length < SAMPLE; i++) {
    const line = lines[i].trim();
    if (HASH_LABEL.test(line) && hashed.length < SAMPLE && LIKE_A_ROW.test(line)) hashed.push(i);
    else if (!isComment(line) && LIKE_A_ROW.test(line)) plain.push(i);
  }
  return plain.some((i) => /^\s*"?[-+−.\d]/.test(lines[i])) ? plain : [...plain, ...hashed].sort((a, b) => a - b);
}

/** The dialect of the table. `separator` is given where it is known. */
export function dialectIn(lines: readonly string[], reading: Reading, separator?: Dialect['separator']): Dialect {
  const dialect = dialectOf(
    sampleOf(lines).map((index) => withoutRemark(lines[index].trim())),
    separator,
  );
  if (dialect.doubtful) {
    const message = `the comma in ${dialect.doubtful} may mark decimals or thousands, and the number was read as ${numberIn(dialect.doubtful, dialect)}`;
    const remedy = 'If that is wrong, export it with decimal points and without separators of thousands.';
    reading.log.note({ level: 'warning', code: 'comma-ambiguous', message, remedy });
  }
  return dialect;
}

export function layoutOf(lines: readonly string[], dialect: Dialect, reading: Reading): TableLayout {
  const chosen = reading.options.columns;
  const sample = sampleOf(lines);
  const hashLabels = sample.some((index) => HASH_LABEL.test(lines[index].trim()));
  const textOf = (index: number): string => uncommented(lines[index]).trimEnd();
  const candidates = sample
    .map((index) => ({ index, fields: fieldsOf(withoutRemark(lines[index]), dialect.separator) }))
    .filter(({ fields }) => fields.filter((field) => !Number.isNaN(numberIn(field, dialect))).length >= 2);
  if (candidates.length === 0) {
    throw malformed('no line holds two or three coordinates', { remedy: 'Write one point on each line, as x, y, z.' });
  }
  const width = commonest(candidates.map(({ fields }) => fields.length));
  const rows = candidates.filter(({ fields }) => fields.length === width);
  const above = lines.slice(0, rows[0].index);
  const stated = above.map(unitInComment).find(Boolean);
  const headingsOn = (index: number): string[] => headingsOf(textOf(index), dialect);
  const header = above.findLastIndex((_, i) => (chosen ? false : isHeader(headingsOn(i), width)));
  const named = header < 0 ? undefined : namedColumns(headingsOn(header));
  const columns = chosen
    ? parseColumns(chosen)
    : (named?.columns ??
      guessColumns(
        rows.map((row) => row.fields),
        dialect,
      ));

  const last = above.findLastIndex((line) => /\S/.test(line));
  if (!chosen && !named && last >= 0 && dialect.separator !== ' ' && headingsOn(last).length === width) {
    const message = `the header ${quoted(textOf(last))} names no x and y, so the first columns were taken for them`;
    reading.log.note({
      level: 'warning',
      code: 'columns-assumed',
      message,
      remedy: 'If that is wrong, pass --columns.',
    });
  }
  if (!chosen && columns.filter(Boolean).length < width) {
    reading.log.note({
      level: 'info',
      code: 'columns-ignored',
      message: `the columns were read as ${Array.from({ length: width }, (_, k) => columns[k] ?? '-').join()}`,
      remedy: 'If that is wrong, pass --columns.',
    });
  }
  return {
    dialect,
    columns,
    width,
    header: header < 0 ? undefined : header,
    unit: dialect.unit ?? named?.unit ?? stated,
    hashLabels,
  };
}

/** Whether any line looks like a row of coordinates. */
export const holdsRows = (lines: readonly string[]): boolean => sampleOf(lines).length > 0;

function headingsOf(text: string, { separator }: Dialect): string[] {
  const own = [separator, ',' as const, ';' as const].find((each) => each !== ' ' && text.includes(each));
  // Between blanks, a unit in brackets belongs to the name before it.
  return own ? fieldsOf(text, own) : fieldsOf(text.replace(/\s([([])/g, '$1'), ' ');
}

/** A sentence that happens to mention x and y has more words than the rows have fields. */
const isHeader = (headings: readonly string[], width: number): boolean =>
  headings.length <=
    width + EMPTY_COLUMNS * Number(!headings.some((heading) => /^(?:and|of|in|the|are)$/i.test(heading))) &&
  namedColumns(headings) !== undefined;

/** Rows may leave out this many last columns: a tangent and a weight. */
const EMPTY_COLUMNS = 4;

function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] >= best[1] ? entry : best))[0];
}
