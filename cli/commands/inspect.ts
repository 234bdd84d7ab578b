import type { Command } from 'commander';
import { type InspectResult, inspect } from '../../jobs/inspect.js';
import { addExamples, addInputOptions } from '../options.js';
import { describeInspection } from '../print/inspection.js';
import { runOnFiles } from '../run-files.js';

export function define(command: Command): void {
  command
    .description('Says what is inside a file: format, exporter, unit, tree, size, heaviest splines and defects.')
    .option('--continuity', 'also measure the gap, angle and curvature jump along each shared edge')
    .option('--measure', 'find area, volume and defects even in a huge model')
    .option('--no-measure', 'leave them out, which is much quicker')
    .option('--all', 'list every part, instance, property and shared edge, however many')
    .option('--defects', 'list every defect, with its place')
    .option('--mark-defects <file>', 'write them as curves and points, to open in CAD')
    .option('--pmi', 'list the dimensions, tolerances, datums and notes')
    .option('--bom', 'list the parts, with quantities, volumes and masses')
    .option('--indented', 'list them as a tree')
    .option('--csv <file>', 'write that list for a spreadsheet; - is standard output');
  addInputOptions(command);
  runOnFiles(command, {
    run: inspect,
    describe: (result: InspectResult) => describeInspection(result, command.opts().all),
  });
  addExamples(command, [
    'inspect part.step',
    'inspect hull.igs --defects --mark-defects marks.step',
    'inspect gearbox.step --bom --csv parts.csv',
    'inspect incoming/ --no-measure --json',
  ]);
}
