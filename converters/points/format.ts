import type { Format } from '../shared/format.js';

/** A line that starts with two numbers, or with a label and two numbers. */
const ROW =
  /^[ \t]*(?:"?[a-z][\w-]{0,30}"?[,;\t] *)?"?[-+]?\.?\d[\d.ed+-]{0,40}(?:[cmu]?m|in|ft)?"?[ \t,;]{1,40}"?[-+]?\.?\d/i;
const JSON_POINTS = /^\s*(?:\[\s*(?:\[[\s[]*-?\d|\{[^{}]{0,200}"x"\s*:)|\{[^[\]]{0,2000}"(?:points|x)"\s*:\s*\[)/i;

function isTable(head: string): boolean {
  const lines = head.split(/[\r\n]+/, 200).filter((line) => /\S/.test(line) && !/^\s*(?:#|\/\/)/.test(line));
  const rows = lines.filter((line) => ROW.test(line)).length;
  return rows >= 2 && 2 * rows >= lines.length;
}

export const points: Format = {
  name: 'points',
  title: 'Point list',
  extensions: ['csv', 'tsv', 'xyz', 'pts', 'dat', 'txt', 'asc', 'json', 'sldcrv', 'xlsx'],
  zipEntry: 'xl/workbook.xml',
  recognise: (head) => JSON_POINTS.test(head) || isTable(head),
  reader: {
    summary:
      'tables of coordinates or offsets, Excel workbooks, SolidWorks curves, Selig and Lednicer airfoils, JSON arrays',
    load: async () => (await import('./read.js')).readPoints,
  },
};
