/** A label and its text. A row without a label continues the one above. */
export type Row = readonly [label: string, text: string];

/** The rows, indented, with their texts in one column. */
export function table(rows: readonly Row[]): string[] {
  const width = rows.reduce((widest, [label]) => Math.max(widest, label.length), 0);
  return rows.map(([label, text]) => `  ${label.padEnd(width)}  ${text}`);
}

/** The texts as rows under one label. */
export const section = (label: string, texts: readonly string[]): Row[] =>
  texts.map((text, i) => [i === 0 ? label : '', text]);
