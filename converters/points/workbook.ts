import { strFromU8, strToU8, zipSync } from 'fflate';
import readExcelFile from 'read-excel-file/universal';
import { openZip } from '../shared/file/unpack.js';
import type { ReadOptions } from '../shared/format.js';
import { malformed } from '../shared/reading.js';

/** One sheet of a workbook, with a line for each row and tabs between its cells. */
export interface Worksheet {
  readonly name: string;
  readonly lines: readonly string[];
}

/** The sheets of an `.xlsx` file. Formulas give the values that they had when it was saved. */
export async function readWorkbook(bytes: Uint8Array, { limits }: ReadOptions): Promise<Worksheet[]> {
  // Our own unpacking keeps to the limits and checks the checksums, which the package does not.
  const archive = openZip(bytes, limits);
  const parts = archive.paths.filter((path) => /^xl\/.*\.(?:xml|rels)$/.test(path));
  const plain = zipSync(Object.fromEntries(parts.map((path) => [path, withErrorsAsText(archive.open(path))])), {
    level: 0,
  });
  const sheets = await readExcelFile(plain.slice().buffer).catch((error: Error) => {
    throw malformed(`the workbook cannot be read (${error.message})`, { remedy: 'Save it again, or as CSV.' });
  });
  return sheets.map(({ sheet, data }) => {
    const margin = data.reduce((least, row) => Math.min(least, firstFilled(row)), Infinity);
    return { name: sheet, lines: data.map((row) => row.slice(margin).map(textOf).join('\t')) };
  });
}

/** The package reads `#N/A` as an empty cell, and a row of them would pass for the blank line between two runs. */
const withErrorsAsText = (xml: Uint8Array): Uint8Array =>
  strToU8(strFromU8(xml).replace(/(<(?:\w+:)?c\s[^<>]*?\bt=["'])e(["'])/g, '$1str$2'));

function firstFilled(row: readonly unknown[]): number {
  const index = row.findIndex((cell) => cell !== null);
  return index < 0 ? Infinity : index;
}

const textOf = (cell: unknown): string =>
  cell instanceof Date ? cell.toJSON() : String(cell ?? '').replace(/[\s"]+/g, ' ');
