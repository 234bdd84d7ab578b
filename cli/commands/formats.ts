import type { Command } from 'commander';
import { FORMATS } from '../../converters/formats.js';
import { addExamples } from '../options.js';
import { type Row, table } from '../print/table.js';
import { printLines } from '../print/terminal.js';

const COMPRESSED: readonly Row[] = [
  ['reads', 'Any of the above in gzip or zip, whatever the file is called'],
  ['writes', 'Zip for .stpz and .zip; gzip for .gz, .svgz and .x3dz'],
];

export function define(command: Command): void {
  command
    .description("Lists the formats. A file's content tells its format on reading; its extension or --to, on writing.")
    .option('--json', 'print the list as one JSON object')
    .action(({ json }: { json?: boolean }) => {
      const formats = FORMATS.map(({ name, title, extensions, reader, writer, patcher }) => {
        return {
          name,
          title,
          extensions,
          reads: reader?.summary,
          writes: writer?.summary,
          patches: patcher !== undefined,
        };
      });
      const lines = formats.flatMap(({ name, title, extensions, reads = 'No', writes = 'No' }) => [
        `${title} (${name}): ${extensions.map((extension) => `.${extension}`).join(' ')}`,
        ...table([
          ['reads', reads],
          ['writes', writes],
        ]),
      ]);
      printLines(json ? [JSON.stringify({ formats })] : [...lines, 'Compressed: .stpz .gz .zip', ...table(COMPRESSED)]);
    });
  addExamples(command, ['formats', 'formats --json']);
}
