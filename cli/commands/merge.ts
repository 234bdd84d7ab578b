import type { Command } from 'commander';
import { type MergeOptions, type MergeResult, merge } from '../../jobs/merge.js';
import { counted } from '../../src/model/words.js';
import { addArrangeOptions } from '../arrange-options.js';
import {
  addExamples,
  addInputOptions,
  addOutputOptions,
  countValue,
  type PrintFlags,
  toleranceOption,
} from '../options.js';
import { printOutcome } from '../print/outcome.js';
import { summarise } from '../print/summary.js';

const describe = (result: MergeResult): string[] =>
  summarise({ ...result, input: counted(result.inputs.length, 'file') }, [['Control points', '']]);

export function define(command: Command): void {
  command
    .description(
      'Makes one assembly of several files, of any formats and units. Each stays where its coordinates put it.',
    )
    .argument('<input...>', 'files, and folders of them')
    .option('--name <name>', "the assembly's name (default: the output's)")
    .addOption(toleranceOption("how far what has no exact form may move (default: the files' accuracy)"))
    .option('--dry-run', 'do the work and report it, but write no output')
    .option('-j, --jobs <n>', 'how many threads to use (default: one for each core)', countValue)
    .action(async (inputs: string[], flags: MergeOptions & PrintFlags) =>
      printOutcome(await merge(inputs, flags), flags, describe),
    );
  addOutputOptions(command);
  addArrangeOptions(command);
  addInputOptions(command);
  addExamples(command, ['merge housing.step lid.igs knob.stl -o box.step', 'merge parts/ -o all.glb']);
}
