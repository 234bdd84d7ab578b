import { malformed, quoted, type Reading, truncated } from '../shared/reading.js';
import { fieldsOf, isComment, numberIn, uncommented } from './dialect.js';
import { layoutOf, type TableLayout } from './layout.js';
import { type PointFile, type PointRun, ROLES, RunBuilder } from './run.js';

const BAD_ROW_REMEDY = 'Mend the line, or pass --skip-bad to go on without it.';

/** The label of a row that sums up those above it. */
const SUMMARY = /^"?(?:(?:grand |sub)?totals?|sum|mean|average)[":,;\s]/i;

/** Reads rows of coordinates. Blank lines part the runs, and a title or a count of points may stand above each. */
export function readTable(text: string, reading: Reading, columns?: string): PointFile {
  const lines = text.split(/\r{0,2}\n|\r/);
  const layout = layoutOf(lines, reading, columns);
  const readRow = rowReader(layout);
  const lastLine = lines.findLastIndex((line) => /\S/.test(line));
  const runs: PointRun[] = [];
  let run = new RunBuilder();
  let promised: { readonly count: number; readonly place: string } | undefined;
  let badRows = 0;
  const endRun = (): void => {
    if (run.count === 0) return;
    if (promised && promised.count !== run.count + badRows) {
      reading.damaged(
        truncated(`${promised.count} points are announced, but ${run.count + badRows} follow`, {
          place: promised.place,
        }),
      );
    }
    runs.push(run.build());
    [run, promised, badRows] = [new RunBuilder(), undefined, 0];
  };

  for (let index = 0; index <= lastLine; index++) {
    const line = lines[index].trim();
    if (index === layout.header || isComment(line)) continue;
    const fields = fieldsOf(uncommented(lines[index]), layout.dialect.separator);
    const row = fields.some(Boolean) ? readRow(fields) : undefined;
    if (row === undefined) endRun();
    else if (run.count > 0 && SUMMARY.test(line)) {
      const message = `${quoted(line)} was taken for a spreadsheet's summary, not for a point`;
      reading.log.note({ level: 'warning', code: 'summary-row', message, entity: `line ${index + 1}` });
    } else if (typeof row !== 'string') run.add(row, index + 1);
    else if (/^\d+$/.test(line) && (run.count === 0 || run.count + badRows === promised?.count)) {
      endRun();
      promised = { count: Number(line), place: `line ${index + 1}` };
    } else if ((run.count === 0 || index === lastLine) && isTitle(fields, layout)) {
      const message = `${quoted(line)} was taken for a title`;
      reading.log.note({ level: 'info', code: 'title-line', message, entity: `line ${index + 1}` });
    } else {
      reading.damaged(malformed(row, { place: `line ${index + 1}`, remedy: BAD_ROW_REMEDY }));
      badRows++;
    }
  }
  endRun();
  return { runs, unit: layout.unit };
}

/** Gives a row's values in the order of `ROLES`, or what is wrong with it. */
function rowReader({
  columns,
  dialect,
  width,
}: TableLayout): (fields: readonly string[]) => (number | undefined)[] | string {
  const places = ROLES.map((role) => columns.indexOf(role));
  const widest = Math.max(width, columns.length);
  return (fields) => {
    if (fields.length > widest) return `the row has ${fields.length} columns where the others have ${width}`;
    const values: (number | undefined)[] = [];
    for (let k = 0; k < places.length; k++) {
      const field = places[k] < 0 ? undefined : fields[places[k]];
      if (!field && k < 3 && places[k] >= 0) return `the row has no ${ROLES[k]}`;
      const value = field ? numberIn(field, dialect) : undefined;
      if (field && !Number.isFinite(value)) return `${ROLES[k]} is ${quoted(field)}, which is not a finite number`;
      if (ROLES[k] === 'weight' && value !== undefined && value <= 0)
        return `the weight is ${field}, but must be positive`;
      values.push(value);
    }
    return values;
  };
}

/** A title may hold a name such as `2412` or `63-412`, but nothing that looks like a pair of coordinates. */
function isTitle(fields: readonly string[], { columns, dialect }: TableLayout): boolean {
  const isNumber = (field: string): boolean => !Number.isNaN(numberIn(field, dialect));
  if (fields.some((field) => /^[-+]?(?:nan|inf(?:inity)?|null)$/i.test(field))) return false;
  if (!fields.some(isNumber)) return fields.filter((field) => /^[-+.,]*\d/.test(field)).length < 2;
  const coordinates = fields.filter((field, k) => columns[k] && isNumber(field));
  const worded = fields.some((field) => /^\p{L}/u.test(field));
  return worded && coordinates.length < 2 && (!isNumber(fields[0]) || /^\d+$/.test(fields[0]));
}
