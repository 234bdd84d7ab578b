import { type Command, InvalidArgumentError } from 'commander';
import { type HealResult, heal } from '../../jobs/heal.js';
import { HEALING_STEPS } from '../../src/heal/steps.js';
import { formatCount, formatLength, formatPoint } from '../../src/model/words.js';
import {
  addExamples,
  addInputOptions,
  addOutputOptions,
  addRewriteOptions,
  lengthValue,
  toleranceOption,
} from '../options.js';
import { summarise } from '../print/summary.js';
import { table } from '../print/table.js';
import { runOnFiles } from '../run-files.js';

export function define(command: Command): void {
  command
    .description('Makes sound solids of loose or faulty faces, and lists each repair.')
    .addOption(toleranceOption("how far any point may move (default: 1/2,000 of a part's size, and at least 0.01)"))
    .option('--fill-holes', 'close openings with new faces')
    .option('--sliver <length>', 'remove faces narrower than this, and edges shorter (default: 0.01 mm)', lengthValue)
    .option('--skip <repairs>', `leave out some of ${HEALING_STEPS.join(',')}`, stepsValue);
  addOutputOptions(command);
  addRewriteOptions(command);
  addInputOptions(command);
  runOnFiles(command, { run: heal, describe });
  addExamples(command, [
    'heal supplier.igs -o solid.step --tol 0.05',
    'heal wing.igs -o wing.step --fill-holes --require-solid',
    'heal part.step --tol 0.01 --skip merge --dry-run',
  ]);
}

function stepsValue(text: string, earlier: readonly string[] = []): string[] {
  const steps = text.split(',');
  if (steps.every((step) => HEALING_STEPS.some((known) => known === step))) return [...earlier, ...steps];
  throw new InvalidArgumentError(`Use some of ${HEALING_STEPS.join(', ')}, with commas between.`);
}

/** Below this many millimetres, a size is the rounding of the file's numbers. */
const NEGLIGIBLE = 1e-7;

function describe(result: HealResult): string[] {
  const repairs = result.repairs.map(({ code, count, size, place }): [string, string] => [
    code,
    `${formatCount(count)}${size < NEGLIGIBLE ? '' : `, up to ${formatLength(size)}`} at ${formatPoint(place)}`,
  ]);
  const { before, after } = result.defects;
  const defects = [...new Set([...before, ...after].map(({ code }) => code))].map((code): [string, string] => [
    code,
    [before, after].map((all) => formatCount(all.find((defect) => defect.code === code)?.count ?? 0)).join(' → '),
  ]);
  return [
    ...summarise(result),
    ...(repairs.length > 0 ? ['Repairs', ...table(repairs)] : ['Nothing was repaired.']),
    ...(defects.length > 0 ? ['Defects, before → after', ...table(defects)] : []),
  ];
}
