import Papa from 'papaparse';
import type { BomRow } from '../../src/assembly/bom.js';
import type { Property } from '../../src/model/model.js';

type Cell = string | number | boolean | undefined;

const COLUMNS: readonly (readonly [title: string, key: Exclude<keyof BomRow, 'properties'>])[] = [
  ['Level', 'level'],
  ['Part number', 'id'],
  ['Name', 'name'],
  ['Quantity', 'quantity'],
  ['Total quantity', 'totalQuantity'],
  ['Revision', 'revision'],
  ['Description', 'description'],
  ['Material', 'material'],
  ['Density (kg/m³)', 'density'],
  ['Volume (mm³)', 'volume'],
  ['Mass (kg)', 'mass'],
  ['Total volume (mm³)', 'totalVolume'],
  ['Total mass (kg)', 'totalMass'],
];

/** Integration gives no more digits than this. */
const DIGITS = 7;
const MEASURED = /volume|mass/i;

/** A spreadsheet would run this as a formula. Some skip leading blanks, and take the full-width signs too. */
const FORMULA = /^[\s\p{C}]*[=+\-@＝＋－＠]|^[\t\r\n]/u;
/** It would turn this into a number, a date or a truth value: `007`, `1E5`, `3-4`, `1.10`, `MAR1`, `true`. */
const VALUE =
  /^\s*([\d.,:/ %-]*\d[\d.,:/ %-]*(e[+-]?\d+)?|true|false|(\d+[- ]?)?(jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec)([- ]?\d+)?)\s*$/i;
/** A whole number of up to 11 digits is shown as it is written. */
const PLAIN = /^(0|[1-9]\d{0,10})$/;
/** Longer text is no value, and is not worth the search. */
const LONGEST_VALUE = 40;

function asText(text: string): string {
  const changes = FORMULA.test(text) || (text.length <= LONGEST_VALUE && VALUE.test(text) && !PLAIN.test(text));
  return changes ? `'${text}` : text;
}

const titleOf = ({ name, unit }: Property): string => (unit ? `${name} (${unit})` : name);

/**
 * The rows as CSV (RFC 4180), with a column for each property. The byte-order mark tells Excel that it is UTF-8. Text that
 * a spreadsheet would run or change gets an apostrophe before it.
 */
export function bomCsv(rows: readonly BomRow[]): string {
  const indented = rows.some(({ level }) => level !== undefined);
  const columns = COLUMNS.filter(([, key]) => indented || (key !== 'level' && key !== 'totalQuantity'));
  const properties = [...new Set(rows.flatMap((row) => row.properties?.map(titleOf) ?? []))];
  const cellsOf = (row: BomRow): Cell[] => {
    const values = new Map(row.properties?.map((property) => [titleOf(property), property.value]));
    const rounded = (cell: Cell): Cell => (typeof cell === 'number' ? Number(cell.toPrecision(DIGITS)) : cell);
    return [
      ...columns.map(([, key]) => (MEASURED.test(key) ? rounded(row[key]) : row[key])),
      ...properties.map((title) => values.get(title)),
    ];
  };
  const table = [[...columns.map(([title]) => title), ...properties], ...rows.map(cellsOf)];
  const safe = table.map((cells) => cells.map((cell) => (typeof cell === 'string' ? asText(cell) : cell)));
  // Where the list separator is a semicolon, an unquoted one would begin a cell of its own.
  return `\ufeff${Papa.unparse(safe, { quotes: (cell) => typeof cell === 'string' && /[;\t]/.test(cell) })}\r\n`;
}
