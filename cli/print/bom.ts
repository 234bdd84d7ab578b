import type { BomRow } from '../../src/assembly/bom.js';
import { sum } from '../../src/math/series.js';
import { counted, formatCount, formatNumber } from '../../src/model/words.js';

type Column = readonly [title: string, cell: (row: BomRow) => string | undefined, align?: 'right'];

const figure = (value: number | undefined): string | undefined =>
  value === undefined ? undefined : formatNumber(value, 5);

const COLUMNS: readonly Column[] = [
  ['Quantity', ({ quantity }) => formatCount(quantity), 'right'],
  ['Total', ({ totalQuantity }) => (totalQuantity === undefined ? undefined : formatCount(totalQuantity)), 'right'],
  ['Part', ({ id, level = 0 }) => `${'  '.repeat(level)}${id || '(unnamed)'}`],
  ['Name', ({ id, name }) => (name === id ? undefined : name)],
  ['Revision', ({ revision }) => revision],
  ['Material', ({ material }) => material],
  ['mm³ each', ({ volume }) => figure(volume), 'right'],
  ['kg each', ({ mass }) => figure(mass), 'right'],
];

/** The bill of materials as a table without its empty columns, and a line of totals. */
export function bomLines(rows: readonly BomRow[]): string[] {
  const columns = COLUMNS.flatMap(([title, cell, align]) => {
    const cells = [title, ...rows.map((row) => cell(row) ?? '')];
    const width = cells.reduce((widest, text) => Math.max(widest, text.length), 0);
    return cells.slice(1).some(Boolean)
      ? [cells.map((text) => (align ? text.padStart(width) : text.padEnd(width)))]
      : [];
  });
  const lines = (columns[0] ?? []).map((_, i) => `  ${columns.map((cells) => cells[i]).join('  ')}`.trimEnd());
  return [...lines, `  In all: ${totalsOf(rows).join(', ')}`];
}

function totalsOf(rows: readonly BomRow[]): string[] {
  const summed = rows.filter(({ level = 0 }) => level === 0);
  const total = (key: 'quantity' | 'totalVolume' | 'totalMass'): number => sum(summed.map((row) => row[key] ?? 0));
  const unweighed = summed.filter(({ volume, mass }) => volume && !mass).length;
  const lacking = unweighed > 0 ? ` without ${counted(unweighed, 'part')} of no stated density` : '';
  return [
    rows[0]?.level === undefined
      ? `${counted(total('quantity'), 'piece')} of ${counted(rows.length, 'part')}`
      : counted(rows.length, 'line'),
    total('totalVolume') ? `${figure(total('totalVolume'))} mm³` : '',
    total('totalMass') ? `${figure(total('totalMass'))} kg${lacking}` : '',
  ].filter(Boolean);
}
