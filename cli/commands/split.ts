import { basename } from 'node:path';
import type { Command } from 'commander';
import { type SplitResult, splitAssembly } from '../../jobs/split.js';
import { counted, formatCount } from '../../src/model/words.js';
import { addArrangeOptions } from '../arrange-options.js';
import { addExamples, addInputOptions, addOutputOptions, toleranceOption } from '../options.js';
import { describeBound, describeContents } from '../print/summary.js';
import { type Row, table } from '../print/table.js';
import { runOnFiles } from '../run-files.js';

function describe(result: SplitResult): string[] {
  const { input, outDir, files } = result;
  const rows = files.map(({ id, output, quantity, contents, ok }): Row => {
    const what = contents ? describeContents(contents) : 'not written';
    return [output ? basename(output) : id, `${formatCount(quantity)} × ${what}${ok ? '' : ' ✗'}`];
  });
  const written = counted(files.filter(({ output }) => output).length, 'file');
  return [
    `${input} → ${outDir || 'nothing written'} (${written})`,
    ...table([...rows, ['Moved', describeBound(result)]]),
  ];
}

export function define(command: Command): void {
  command
    .description("Writes each part of an assembly to a file of its own, named after the part's number or name.")
    .option('--placed', "a file for each instance, in the assembly's coordinates")
    .option('--by-body', 'a file for each body of each part')
    .option('--dry-run', 'do the work and report it, but write no output')
    .addOption(toleranceOption("how far what has no exact form may move (default: the file's accuracy)"));
  addOutputOptions(command, { single: false });
  addArrangeOptions(command);
  addInputOptions(command);
  runOnFiles(command, { run: splitAssembly, describe });
  addExamples(command, ['split gearbox.step --out-dir parts', 'split gearbox.step --out-dir print --to stl --placed']);
}
