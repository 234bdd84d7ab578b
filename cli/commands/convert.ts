import type { Command } from 'commander';
import { convert } from '../../jobs/convert.js';
import type { JobResult } from '../../jobs/pipeline/deliver.js';
import { addExamples, addInputOptions, addOutputOptions, addRewriteOptions, toleranceOption } from '../options.js';
import { summarise } from '../print/summary.js';
import { runOnFiles } from '../run-files.js';

function describe(result: JobResult): string[] {
  const { before, after } = result.controlPoints;
  return summarise(result, before === after ? [['Control points', '']] : []);
}

export function define(command: Command): void {
  command
    .description("Converts a file. The output's extension picks its format; the input's is told by its content.")
    .addOption(toleranceOption("how far what has no exact form may move (default: the file's accuracy)"));
  addOutputOptions(command);
  addRewriteOptions(command);
  addInputOptions(command);
  runOnFiles(command, { run: convert, describe });
  addExamples(command, [
    'convert part.step -o part.igs --verify',
    'convert faces.igs -o solid.step --sew --unit in',
    'convert incoming/ --out-dir converted/ --to step --resume',
  ]);
}
