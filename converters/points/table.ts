import { malformed, quoted, type Reading, truncated } from '../shared/reading.js';
import { type Dialect, fieldsOf, isComment, isErrorValue, numberIn, withoutRemark } from './dialect.js';
import { HASH_LABEL, layoutOf, type TableLayout } from './layout.js';
import { type PointFile, type PointRun, ROLES, type Role, RunBuilder } from './run.js';

export const BAD_ROW_REMEDY = 'Mend the line, or pass --skip-bad to go on without it.';

/** The label of a row that sums up those above it. */
const SUMMARY = /^"?(?:(?:grand |sub)?totals?|sum|mean|average)[":,;\s]/i;

/** In the airfoil files of ISES and MSES, a row of two of these parts the elements. */
const NEXT_ELEMENT = 999;

/** A row's values in the order of `ROLES`, or what is wrong with it. */
type Row = (number | undefined)[] | string;

/**
 * Reads rows of coordinates. Blank lines part the runs, a title or a count of points may stand above each, and notes
 * may follow the last.
 */
export function readTable(lines: readonly string[], dialect: Dialect, reading: Reading): PointFile {
  const layout = layoutOf(lines, dialect, reading);
  const readLine = lineReader(layout);
  const plainRow = plainRowOf(layout);
  const end = endOfRows(lines, layout, readLine);
  const runs: PointRun[] = [];
  let run = new RunBuilder();
  let promised: { readonly count: number; readonly place: string } | undefined;
  let badRows = 0;
  let hasPlotLimits = false;

  const endRun = (): void => {
    if (run.count === 0) return;
    if (promised && promised.count !== run.count + badRows) {
      const reason = `${promised.count} points are announced, but ${run.count + badRows} follow`;
      reading.damaged(truncated(reason, { place: promised.place }));
    }
    runs.push(run.build());
    [run, promised, badRows] = [new RunBuilder(), undefined, 0];
  };
  const passOver = (index: number, what: string): void => {
    const message = `${quoted(lines[index].trim())} was taken for ${what}`;
    reading.log.note({ level: 'info', code: 'title-line', message, entity: `line ${index + 1}` });
  };

  for (let index = 0; index < end; index++) {
    const plain = hasPlotLimits ? undefined : plainRow?.exec(lines[index]);
    if (plain) {
      run.addPoint(Number(plain[1]), Number(plain[2]), Number(plain[3] ?? 0), index + 1);
      continue;
    }
    const line = lines[index].trim();
    if (index === layout.header || isSkipped(line, layout)) continue;
    const { fields, row } = readLine(lines[index]);
    if (row === undefined || (hasPlotLimits && row[0] === NEXT_ELEMENT && row[1] === NEXT_ELEMENT)) endRun();
    else if (run.count > 0 && SUMMARY.test(line)) {
      const message = `${quoted(line)} was taken for a spreadsheet's summary, not for a point`;
      reading.log.note({ level: 'warning', code: 'summary-row', message, entity: `line ${index + 1}` });
    } else if (typeof row !== 'string') run.add(row, index + 1);
    else if (/^\d+$/.test(line) && (run.count === 0 || run.count + badRows === promised?.count)) {
      endRun();
      promised = { count: Number(line), place: `line ${index + 1}` };
    } else if (run.count === 0 && isText(fields, layout)) passOver(index, 'a title');
    else if (run.count + runs.length === 0 && arePlotLimits(fields, layout)) {
      passOver(index, 'the limits of a plot');
      hasPlotLimits = true;
    } else {
      reading.damaged(malformed(row, { place: `line ${index + 1}`, remedy: BAD_ROW_REMEDY }));
      badRows++;
    }
  }
  endRun();
  if (end < lines.length) passOver(end, 'the start of notes below the table');
  return { runs, unit: layout.unit };
}

/** Matches a row of nothing but x, y and any z, as nearly all of a scan's are. Its numbers cannot overflow. */
function plainRowOf({ columns, dialect: { separator, comma }, width }: TableLayout): RegExp | undefined {
  if (comma || width !== columns.length || !/^x,y(?:,z)?$/.test(columns.join())) return undefined;
  const number = String.raw`([-+]?\d{1,30}(?:\.\d*)?(?:e[-+]?\d\d?)?)`;
  const between = separator === ' ' ? '[ \t]+' : `${separator} *`;
  return new RegExp(`^ *${Array<string>(width).fill(number).join(between)} *$`, 'i');
}

const isSkipped = (line: string, { hashLabels }: TableLayout): boolean =>
  isComment(line) && !(hashLabels && HASH_LABEL.test(line));

/** Gives a line's fields, and its row unless it is blank. */
type LineReader = (line: string) => { readonly fields: string[]; readonly row?: Row };

function lineReader(layout: TableLayout): LineReader {
  const { dialect, width } = layout;
  const readRow = rowReader(layout);
  return (line) => {
    const text = withoutRemark(line);
    const fields = fieldsOf(text, dialect.separator);
    const row = fields.some(Boolean) ? readRow(fields) : undefined;
    if (typeof row !== 'string' || dialect.separator !== '\t') return { fields, row };
    // A table that was edited by hand has blanks in place of some tabs.
    const words = fieldsOf(text, ' ');
    return { fields: words, row: words.length === width ? readRow(words) : row };
  };
}

function rowReader({ columns, dialect, width }: TableLayout): (fields: readonly string[]) => Row {
  const places = ROLES.map((role) => columns.indexOf(role));
  const widest = Math.max(width, columns.length);
  return (fields) => {
    if (fields.length > widest) return `the row has ${fields.length} columns where the others have ${width}`;
    const values: (number | undefined)[] = [];
    for (let k = 0; k < places.length; k++) {
      const field = places[k] < 0 ? undefined : fields[places[k]];
      if (!field && k < 3 && places[k] >= 0) return `the row has no ${ROLES[k]}`;
      const value = field ? valueIn(field, ROLES[k], dialect) : undefined;
      if (typeof value === 'string') return value;
      values.push(value);
    }
    return values;
  };
}

/** The field's value, or what is wrong with it. */
function valueIn(field: string, role: Role, dialect: Dialect): number | string {
  if (role === 'corner') {
    if (/^(?:1|y|yes|true|x|corner)$/i.test(field)) return 1;
    return /^(?:0|n|no|false|-)$/i.test(field) ? 0 : `corner is ${quoted(field)}, which is neither 1 nor 0`;
  }
  if (role === 'weight' && /^\+?(?:inf|infinity|∞)$/i.test(field)) return Infinity;
  const value = numberIn(field, dialect);
  if (!Number.isFinite(value)) return `${role} is ${quoted(field)}, which is not a finite number`;
  return role === 'weight' && value < 0 ? `the weight is ${field}, but must not be negative` : value;
}

/** The index of the line at which notes begin, or else the number of lines. A damaged last row begins none. */
function endOfRows(lines: readonly string[], layout: TableLayout, readLine: LineReader): number {
  let end = lines.length;
  for (let index = lines.length - 1; index >= 0; index--) {
    const { fields, row } = readLine(lines[index]);
    if (row === undefined || isSkipped(lines[index].trim(), layout)) continue;
    if (typeof row !== 'string' || coordinatesIn(fields, layout).length > 1) break;
    if (isText(fields, layout)) end = index;
  }
  return end;
}

/** The fields that are numbers, and stand where the rows have values. */
function coordinatesIn(fields: readonly string[], { columns, dialect }: TableLayout): string[] {
  return fields.filter((field, k) => columns[k] && !Number.isNaN(numberIn(field, dialect)));
}

/** A title or a note may hold `2412`, `63-412` or `8.5%`, but nothing that looks like a pair of coordinates. */
function isText(fields: readonly string[], layout: TableLayout): boolean {
  const isNumber = (field: string): boolean => !Number.isNaN(numberIn(field, layout.dialect));
  const isMissing = (field: string): boolean => /^[-+]?(?:nan|inf(?:inity)?|null)$/i.test(field) || isErrorValue(field);
  if (fields.some(isMissing)) return false;
  if (!fields.some(isNumber) && fields.filter((field) => /^[-+.,]*\d/.test(field)).length < 2) return true;
  const worded = fields.some((field) => /^\p{L}|\p{L}{3}/u.test(field));
  const startsAsRow = isNumber(fields[0]) && !/^\d+$/.test(fields[0]) && fields.length <= layout.width;
  return worded && coordinatesIn(fields, layout).length < 2 && !startsAsRow;
}

/** ISES and MSES put the least and greatest x and y of their grid above an airfoil. */
function arePlotLimits(fields: readonly string[], { width, dialect }: TableLayout): boolean {
  const [left, right, bottom, top, ...more] = fields.map((field) => numberIn(field, dialect));
  return width === 2 && more.length <= 1 && left < 0 && right > 0 && bottom < 0 && top > 0;
}
