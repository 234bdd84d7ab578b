import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readModel } from '../../../converters/index.js';
import { LoftsmanError } from '../../../src/error.js';
import { Log } from '../../../src/model/diagnostics.js';
import { splinesOf } from '../../../src/model/walk.js';

const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

function cell(value, column, row) {
  const at = `r="${'ABCDEF'[column]}${row + 1}"`;
  if (value === null) return '';
  if (typeof value === 'number') return `<c ${at}><f>1*${value}</f><v>${value}</v></c>`;
  return value[0] === '#'
    ? `<c ${at} t="e"><v>${value}</v></c>`
    : `<c ${at} t="inlineStr"><is><t>${value}</t></is></c>`;
}

function workbook(sheets, edit = (xml) => xml) {
  const each = (write) => Object.keys(sheets).map(write).join('');
  const rowOf = (row, i) =>
    row.length ? `<row r="${i + 1}">${row.map((value, k) => cell(value, k, i)).join('')}</row>` : '';
  const files = {
    'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets>${each((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, i) => `<Relationship Id="r${i}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${i}.xml"/>`)}</Relationships>`,
  };
  for (const [i, rows] of Object.values(sheets).entries()) {
    files[`xl/worksheets/sheet${i}.xml`] =
      `<worksheet xmlns="${MAIN}"><sheetData>${rows.map(rowOf).join('')}</sheetData></worksheet>`;
  }
  return zipSync(Object.fromEntries(Object.entries(files).map(([path, xml]) => [path, strToU8(edit(xml))])));
}

test('each sheet gives its runs, wherever its table stands', async () => {
  const log = new Log();
  const root = [
    ['Root section'],
    [],
    [null, 'y (in)', 'x (in)'],
    [null, 1, 0.1],
    [null, 2, 1e-7],
    [],
    [null, 3, 4],
    [null, 5, 6],
  ];
  const bytes = workbook({
    Notes: [['Measured on the jig']],
    Root: root,
    Tip: [
      [1, 2, 3],
      [4, 5, 6],
    ],
  });
  const { roots, unit } = await readModel(bytes, { name: 'wing.xlsx' }, log);
  expect(roots[0].bodies.map(({ positions }) => [...positions])).toEqual([
    [0.1, 1, 0, 1e-7, 2, 0],
    [4, 3, 0, 6, 5, 0],
    [1, 2, 3, 4, 5, 6],
  ]);
  expect(unit.name).toBe('in');
  expect(log.diagnostics.map(({ code }) => code)).toContain('sheet-ignored');
});

test('a row of failed formulas is refused by its sheet and row', async () => {
  const bytes = workbook({ Cam: [[], [0, 0], [1, 1], ['#N/A', '#N/A'], [2, 2], [3, 3]] });
  await expect(readModel(bytes)).rejects.toThrow(/line 4.*sheet "Cam".*x is "#N\/A"/);
});

test('a damaged workbook is refused', async () => {
  await expect(readModel(zipSync({ 'xl/workbook.xml': strToU8('<workbook') }))).rejects.toThrow(
    'the workbook cannot be read',
  );
});

const CASES = Number(process.env.FUZZ_CASES ?? 2000) / 10;

test('a damaged workbook is refused in plain words, or gives finite numbers', { timeout: 100 * CASES }, async () => {
  const edits = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom(...'<>"/ 9Z', '', '99999999', 'XFD', '1e999', 't="s" '));
  let read = 0;
  const property = fc.asyncProperty(fc.noBias(edits), fc.noBias(fc.nat(2)), async ([at, cut, put], part) => {
    let parts = 0;
    const edit = (xml) =>
      parts++ === part ? xml.slice(0, at % xml.length) + put + xml.slice((at % xml.length) + cut) : xml;
    try {
      const model = await readModel(
        workbook(
          {
            Tip: [
              ['x', 'y'],
              [1, 2],
              [4, 5],
            ],
          },
          edit,
        ),
        { name: 'tip.xlsx' },
      );
      const numbers = model.roots.flatMap(({ bodies }) => bodies.flatMap(({ positions = [] }) => [...positions]));
      expect(
        [...numbers, ...splinesOf(model).flatMap(({ controlPoints }) => [...controlPoints])].every(Number.isFinite),
      ).toBe(true);
      read++;
    } catch (error) {
      if (!(error instanceof LoftsmanError)) throw error;
    }
  });
  await fc.assert(property, { numRuns: CASES, endOnFailure: true });
  expect(read).toBeGreaterThan(0);
});
