import { type Command, Option } from 'commander';
import { type SectionFigures, type SectionResult, section } from '../../jobs/section.js';
import { counted, formatLength, formatNumber } from '../../src/model/words.js';
import { addExamples, addInputOptions, addOutputOptions, choice, storedAs, toleranceOption } from '../options.js';
import { summarise } from '../print/summary.js';
import type { Row } from '../print/table.js';
import { runOnFiles } from '../run-files.js';

/** A longer series shows only its first planes. `--json` has them all. */
const MOST_ROWS = 24;

function rowOf({ plane, closed, open, points, length, area }: SectionFigures): Row {
  const counts = Object.entries({ 'closed outline': closed, 'open outline': open, point: points });
  const words = [
    ...counts.flatMap(([noun, count]) => (count ? counted(count, noun) : [])),
    ...(length ? [`length ${formatLength(length)}`] : []),
    ...(area ? [`area ${formatNumber(area)} mm²`] : []),
  ];
  return [plane, words.join(', ') || 'nothing'];
}

function describe(result: SectionResult): string[] {
  const { sections } = result;
  const more: Row[] = sections.length > MOST_ROWS ? [['…', counted(sections.length - MOST_ROWS, 'more plane')]] : [];
  return summarise(result, [['Control points', ''], ...sections.slice(0, MOST_ROWS).map(rowOf), ...more]);
}

export function define(command: Command): void {
  const planes = new Option(
    '--plane <where>',
    'z=10, z=0,5,20, z=FROM:TO:STEP, z/COUNT, or a normal as in 1,1,0=5; may be repeated',
  )
    .argParser((text: string, earlier: string[] = []) => [...earlier, text])
    .makeOptionMandatory();
  command
    .description('Cuts a model by planes, and writes the outlines, each plane on a layer of its own.')
    .addOption(storedAs('planes', planes))
    .addOption(choice('--flat [layout]', 'lay the sections in the xy plane', ['apart', 'overlaid']).preset('apart'))
    .addOption(toleranceOption('how far an outline may be from the faces (default: 0.001)'));
  addOutputOptions(command);
  addInputOptions(command);
  runOnFiles(command, { run: section, describe });
  addExamples(command, [
    'section part.step --plane z=10 -o outline.dxf',
    'section hull.igs --plane z=0:2m:250 -o waterlines.igs',
    'section wing.step --plane y/12 -o ribs.dxf --arcs --tol 0.02 --flat',
  ]);
}
