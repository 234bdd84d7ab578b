import type { Command } from 'commander';
import { type CompareOptions, type CompareResult, compare } from '../../jobs/compare.js';
import type { CompareFoldersOptions } from '../../jobs/compare-folders.js';
import { statOf } from '../../jobs/files/read-file.js';
import { describeAlignment } from '../../src/compare/align/align.js';
import { describeEvidence, describePlace, type Furthest } from '../../src/compare/compare.js';
import { RESOLUTION } from '../../src/compare/deviation.js';
import { describeRegion } from '../../src/compare/regions.js';
import { formatCount, formatLength } from '../../src/model/words.js';
import { addExamples, addInputOptions, countValue, numberValue, type PrintFlags, toleranceOption } from '../options.js';
import { addCheckOptions, differenceRows, type JunitFlags, prepareJunit } from '../print/comparison.js';
import { printSingle } from '../print/outcome.js';
import { type Row, section, table } from '../print/table.js';

type Flags = CompareOptions & CompareFoldersOptions & PrintFlags & JunitFlags;

/** More changed regions than this are listed only under `--verbose`. */
const MOST_REGIONS = 12;

function describeWay(furthest: Furthest): string {
  if (furthest.distance <= RESOLUTION) return `under ${formatLength(RESOLUTION)}`;
  const others = furthest.beyond > 1 ? `; ${formatCount(furthest.beyond - 1)} more beyond the tolerance` : '';
  return `${formatLength(furthest.distance)}: ${describePlace(furthest)}${others}`;
}

function regionRows({ regions = [] }: CompareResult, all = false): Row[] {
  const listed = all ? regions : regions.slice(0, MOST_REGIONS);
  const more =
    regions.length > listed.length
      ? [`and ${formatCount(regions.length - listed.length)} more (--verbose lists them)`]
      : [];
  return section('Changes', [...listed.map(describeRegion), ...more]);
}

function describe(result: CompareResult, { verbose }: Flags): string[] {
  const { input, against, alignment, deviation, tolerance, forward, backward, differences, report } = result;
  const within = deviation <= Math.max(tolerance ?? 0, RESOLUTION) ? 'within' : 'BEYOND';
  const verdict = tolerance === undefined ? '' : `, ${within} ${formatLength(tolerance)}`;
  const rows: Row[] = [
    ['Aligned', alignment ? `B is A, ${describeAlignment(alignment)}; the rest is measured with that undone` : ''],
    ['Deviation', `${formatLength(deviation)}${verdict} (${describeEvidence(result)})`],
    ['A to B', describeWay(forward)],
    ['B to A', describeWay(backward)],
    ...regionRows(result, verbose),
    ...differenceRows(differences),
    [
      'Structure',
      differences.length > 0 ? '' : 'the same solids, faces, measures, tree, names, colours and product data',
    ],
    ['Report', report ?? ''],
  ];
  return [`${input} (A) against ${against} (B)`, ...table(rows.filter(([, text]) => text))];
}

async function run(a: string, b: string, flags: Flags): Promise<void> {
  const finish = prepareJunit([a, b], flags);
  const lines = (result: CompareResult): string[] => describe(result, flags);
  if (![a, b].some((path) => statOf(path)?.isDirectory()))
    return printSingle<CompareResult>(a, compare(a, b, flags), flags, lines, finish);
  const [{ compareFolders }, { printBatch }] = await Promise.all([
    import('../../jobs/compare-folders.js'),
    import('../run-batch.js'),
  ]);
  const results = await printBatch((callbacks) => compareFolders(a, b, { ...flags, ...callbacks }), flags, lines);
  await finish?.(results);
}

export function define(command: Command): void {
  command
    .description('Measures the distance both ways between two files of any formats, and lists what changed.')
    .argument('<a>', 'the original, or a folder of them')
    .argument('<b>', 'the file to hold against it, or a folder of files with the same names')
    .addOption(toleranceOption('exit with 1 if they are further apart'))
    .option('--align', 'first undo any shift and turn of B as a whole')
    .action(run);
  addCheckOptions(command)
    .optionsGroup('Folders:')
    .option('-j, --jobs <n>', 'how many threads to use (default: one for each core)', countValue)
    .option('--timeout <seconds>', 'how long one pair may take', numberValue)
    .optionsGroup('Options:');
  addInputOptions(command);
  addExamples(command, [
    'compare sent.step returned.igs --tol 0.01',
    'compare rev-a.step rev-b.step --align --report changes.html',
    'compare approved/ exported/ --tol 0.01 --junit results.xml',
  ]);
}
