import type { Command } from 'commander';
import { type ViewOptions, type ViewResult, view } from '../../jobs/view.js';
import { formatBytes, formatLength } from '../../src/model/words.js';
import { addExamples, addInputOptions, type PrintFlags, toleranceOption } from '../options.js';
import { printOutcome } from '../print/outcome.js';
import { table } from '../print/table.js';

function describe({ input, output, bytes, against, deviation }: ViewResult): string[] {
  const rows =
    deviation === undefined ? [] : table([['Deviation', `${formatLength(deviation)} from ${against} (sampled)`]]);
  return [`${input} → ${output} (${formatBytes(bytes)})`, ...rows];
}

export function define(command: Command): void {
  command
    .description('Writes one HTML page that shows a file in 3D, and needs no network.')
    .argument('<input>', 'a file, or - for standard input')
    .requiredOption('-o, --output <page.html>', 'where to write; - is standard output')
    .option('--against <original>', 'map the deviation from this file, and show the two side by side')
    .addOption(toleranceOption('with --against, exit with 1 if the two are further apart'))
    .action(async (input: string, flags: ViewOptions & PrintFlags) =>
      printOutcome(await view(input, flags), flags, describe),
    );
  addInputOptions(command);
  addExamples(command, [
    'view part.step -o part.html',
    'view light.step -o change.html --against heavy.step --tol 0.01',
  ]);
}
