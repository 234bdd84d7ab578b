import { type Command, InvalidArgumentError } from 'commander';
import { normalize } from '../../jobs/normalize.js';
import type { Interval } from '../../src/math/interval.js';
import {
  addExamples,
  addInputOptions,
  addOutputOptions,
  addRewriteOptions,
  countValue,
  toleranceOption,
} from '../options.js';
import { summarise } from '../print/summary.js';
import { runOnFiles } from '../run-files.js';

export function define(command: Command): void {
  command
    .description('Changes the form of splines and not their shape: their degrees, knots and parameters.')
    .option('--degree <n>', 'raise or lower every degree to this', countValue)
    .option('--bezier', 'give each knot full multiplicity, so that each span is a Bézier')
    .option('--split', 'cut faces, edges and curves at their knots, so that each is one Bézier')
    .option('--clamp', 'make each spline end at its end control points')
    .option('--unclamp', 'carry the knots on past both ends, so that closed splines are periodic')
    .option('--domain <a,b>', 'the range of every parameter, such as 0,1', intervalValue)
    .option('--uniform', 'space knots evenly')
    .option('--arc-length', 'make the parameter of each curve the length along it')
    .addOption(toleranceOption("how far what has no exact form may move (default: the file's accuracy)"));
  addOutputOptions(command);
  addRewriteOptions(command);
  addInputOptions(command);
  runOnFiles(command, { run: normalize, describe: (result) => summarise(result) });
  addExamples(command, [
    'normalize part.step -o cubic.step --degree 3 --tol 0.001',
    'normalize teapot.3dm -o patches.igs --split --domain 0,1',
    'normalize path.dxf -o path.json --arc-length --tol 0.001',
  ]);
}

function intervalValue(text: string): Interval {
  const [low, high, ...rest] = text.split(/[,:]/).map((part) => (part.trim() ? Number(part) : Number.NaN));
  if (rest.length === 0 && low < high && Number.isFinite(high - low)) return [low, high];
  throw new InvalidArgumentError('Give two rising numbers, as in 0,1.');
}
