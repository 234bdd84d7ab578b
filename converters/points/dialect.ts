import Papa from 'papaparse';
import { findUnit, type Unit } from '../../src/model/units.js';

/** How a table writes its rows. */
export interface Dialect {
  /** A space stands for any run of blanks. */
  readonly separator: ',' | ';' | '\t' | ' ';
  /** What a comma inside a number means. */
  readonly comma?: 'decimal' | 'thousands';
  /** A number of the table, if its comma could mean either. */
  readonly doubtful?: string;
  /** Set if the numbers carry units, as in `1.5mm`. All are converted to this one. */
  readonly unit?: Unit;
}

/** What a spreadsheet shows for a failed formula, in any language: `#N/A`, `#DIV/0!`, `#WERT!`. */
const ERROR_VALUE = /^"?#(?:N\/?[ADBV]|[\p{Lu}¡¿][\p{Lu}/\d]+[!?])"?(?:$|[\s,;])/u;
/** A cell that was too narrow for its number, among other cells. Hashes alone, or before words, are a comment. */
const OVERFLOW = /^"?#{3,}"?(?:[,;\t][-+.,;#"\s\d]+|(?: +#{3,})* +[-+.\d][-+.,#\s\d]*)$/;

/** Whether the text starts with a cell whose value the spreadsheet could not show. */
export const isErrorValue = (text: string): boolean => ERROR_VALUE.test(text) || OVERFLOW.test(text);

const COMMENT = /^(?:#|\/\/|%|!|;(?![-+\d]))/;

export const isComment = (line: string): boolean => COMMENT.test(line) && !isErrorValue(line);

/** The line without a comment at its end. */
export function withoutRemark(line: string): string {
  const remark = /\s(?:#|\/\/|!)/.exec(line);
  return remark && !isErrorValue(line.slice(remark.index + 1)) ? line.slice(0, remark.index) : line;
}

/** The same, and without the mark that starts a comment line. */
export const uncommented = (line: string): string => withoutRemark(line.replace(/^ *[#/%!;]+\s*/, ''));

const WITH_COMMA = /^[-+]?\d*,\d+(?:[ed][-+]?\d+)?$/i;
const GROUPED = /^[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$/;

function splitUnit(field: string): { readonly digits: string; readonly unit?: Unit } {
  const [, digits, name] = /^([-+−.,\d][-+.,\de]*?) ?([a-zµμ]+)$/i.exec(field) ?? [];
  const unit = name ? findUnit(name) : undefined;
  return unit ? { digits, unit } : { digits: field };
}

/** The dialect of most of these lines, which should be rows of data. */
export function dialectOf(rows: readonly string[], separator: Dialect['separator'] = separatorOf(rows)): Dialect {
  const cells = rows.map((row) => fieldsOf(row, separator).map(splitUnit));
  const units = cells.flatMap((row) => row.findLast(({ unit }) => unit)?.unit ?? []);
  const numbers = cells.flat().map(({ digits }) => digits);
  return { separator, ...commaIn(numbers), unit: 2 * units.length > rows.length ? units[0] : undefined };
}

function separatorOf(lines: readonly string[]): Dialect['separator'] {
  const rows = lines.map((line) => line.replace(/(?<=[\d.]) ?[a-zµμ]{1,2}\b/gi, ''));
  const most = (test: (row: string) => boolean): boolean => 2 * rows.filter(test).length > rows.length;
  if (most((row) => row.includes(';'))) return ';';
  if (most((row) => /\S\t\S/.test(row) && !/\d +[-+.\d]|,\t/.test(row))) return '\t';
  // Blanks between two numbers, with no comma beside them, mean that any commas are inside numbers.
  const blanks = most((row) => /[\d.]\s+[-+.\d]/.test(row) && !/,\s|\s,|,(?!\d{3}\.)\d*\.|\.\d*,/.test(row));
  return blanks || !most((row) => row.includes(',')) ? ' ' : ',';
}

/** A comma that always stands before three digits may group thousands. The other numbers then have to tell. */
function commaIn(fields: readonly string[]): Pick<Dialect, 'comma' | 'doubtful'> {
  const matching = (pattern: RegExp): string[] => fields.filter((field) => pattern.test(field));
  const [commas, grouped, points] = [WITH_COMMA, GROUPED, /^[-+]?[\d,]*\.\d/].map(matching);
  if (grouped.length === 0 || commas.some((field) => !GROUPED.test(field))) {
    return { comma: commas.length > points.length ? 'decimal' : undefined };
  }
  if (points.length > 0 || grouped.length > commas.length) return { comma: 'thousands' };
  // A program that wrote 1,000 for one would not write 998 without decimals.
  const groups = grouped.some((field) => field.endsWith('0')) && matching(/^[-+]?[1-9]\d{2}$/).length > 0;
  return { comma: groups ? 'thousands' : 'decimal', doubtful: grouped[0] };
}

export function fieldsOf(line: string, separator: Dialect['separator']): string[] {
  if (separator === ' ') return line.replaceAll('"', '').trim().split(/\s+/);
  const fields = line.includes('"')
    ? (Papa.parse<string[]>(line, { delimiter: separator }).data[0] ?? [])
    : line.split(separator);
  for (let i = 0; i < fields.length; i++) fields[i] = fields[i].trim();
  while (fields.at(-1) === '') fields.pop();
  return fields;
}

const NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

/** The field's value, or NaN. Fortran's `1.5D+02` and the typographic minus are understood. */
export function numberIn(field: string, { comma, unit: wanted }: Dialect): number {
  // Beside decimal commas, a point might group thousands.
  if (comma === 'decimal' && field.includes('.')) return Number.NaN;
  if (NUMBER.test(field)) return Number(field);
  const { digits, unit } = wanted ? splitUnit(field) : { digits: field, unit: undefined };
  let plain = digits.replace(/d/i, 'e').replaceAll('−', '-');
  if (comma === 'decimal') plain = plain.replace(',', '.');
  else if (comma === 'thousands' && GROUPED.test(plain)) plain = plain.replaceAll(',', '');
  return NUMBER.test(plain) ? Number(plain) * (unit && wanted ? unit.millimetres / wanted.millimetres : 1) : Number.NaN;
}
