import type { Command } from 'commander';
import { type CompareOptions, type CompareResult, compare } from '../../jobs/compare.js';
import { describePlace, type Furthest } from '../../src/compare/compare.js';
import { RESOLUTION } from '../../src/compare/deviation.js';
import { formatCount, formatLength } from '../../src/model/words.js';
import { addExamples, addInputOptions, type PrintFlags, toleranceOption } from '../options.js';
import { addCheckOptions, differenceRows, type JunitFlags, prepareJunit } from '../print/comparison.js';
import { printSingle } from '../print/outcome.js';
import { type Row, table } from '../print/table.js';

function describeWay(furthest: Furthest): string {
  if (furthest.distance <= RESOLUTION) return `under ${formatLength(RESOLUTION)}`;
  const others = furthest.beyond > 1 ? `; ${formatCount(furthest.beyond - 1)} more beyond the tolerance` : '';
  return `${formatLength(furthest.distance)}: ${describePlace(furthest)}${others}`;
}

function describe({
  input,
  against,
  deviation,
  tolerance,
  samples,
  forward,
  backward,
  differences,
  report,
}: CompareResult): string[] {
  const within = deviation <= Math.max(tolerance ?? 0, RESOLUTION) ? 'within' : 'BEYOND';
  const verdict = tolerance === undefined ? '' : `, ${within} ${formatLength(tolerance)}`;
  const rows: Row[] = [
    ['Deviation', `${formatLength(deviation)}${verdict} (sampled at ${formatCount(samples)} points)`],
    ['A to B', describeWay(forward)],
    ['B to A', describeWay(backward)],
    ...differenceRows(differences),
    ['Structure', differences.length > 0 ? '' : 'the same solids, faces, measures, tree, names and colours'],
    ['Report', report ?? ''],
  ];
  return [`${input} (A) against ${against} (B)`, ...table(rows.filter(([, text]) => text))];
}

export function define(command: Command): void {
  command
    .description('Measures the distance both ways between two files of any formats, and lists what else differs.')
    .argument('<a>', 'the original')
    .argument('<b>', 'the file to hold against it')
    .addOption(toleranceOption('exit with 1 if they are further apart'))
    .action((a: string, b: string, flags: CompareOptions & PrintFlags & JunitFlags) => {
      const finish = prepareJunit([a, b], flags);
      return printSingle<CompareResult>(a, compare(a, b, flags), flags, describe, finish);
    });
  addCheckOptions(command);
  addInputOptions(command);
  addExamples(command, [
    'compare sent.step returned.igs --tol 0.01',
    'compare part.step print.stl --report deviation.html',
  ]);
}
