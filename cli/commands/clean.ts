import { type Command, Option } from 'commander';
import { type CleanResult, clean } from '../../jobs/clean.js';
import { formatLength } from '../../src/model/words.js';
import { DEFAULT_TURN_DEGREES } from '../../src/normalize/angle.js';
import {
  addExamples,
  addInputOptions,
  addOutputOptions,
  addRewriteOptions,
  countValue,
  numberValue,
  toleranceOption,
} from '../options.js';
import { summarise } from '../print/summary.js';
import { runOnFiles } from '../run-files.js';

export function define(command: Command): void {
  command
    .description('Makes splines as light as the tolerance allows, and proves how far they moved.')
    .addOption(
      toleranceOption("how far any point may move (default: the file's accuracy; 0 removes only what is redundant)"),
    )
    .option('--angle <degrees>', `how far a normal or tangent may turn (default: ${DEFAULT_TURN_DEGREES})`, numberValue)
    .option('--keep-degree', 'change no degree')
    .addOption(
      new Option('--raise-degree <n>', 'let degrees rise as far as this where it saves control points')
        .argParser(countValue)
        .conflicts('keepDegree'),
    );
  addOutputOptions(command);
  addRewriteOptions(command);
  addInputOptions(command);
  runOnFiles(command, { run: clean, describe });
  addExamples(command, [
    'clean part.step -o part.igs --tol 0.01 --verify',
    'clean part.step --tol 0.001in --dry-run',
    'clean incoming/ --out-dir light/ --tol 0.005',
  ]);
}

function describe(result: CleanResult): string[] {
  return summarise(result, [
    ['Tolerance', formatLength(result.tolerance)],
    ['Other records', result.patched ? 'left as they were' : ''],
  ]);
}
