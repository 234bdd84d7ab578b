import type { Command } from 'commander';
import { programOf } from '../../cli/program.js';

function linesOf(command: Command, above = ''): string[] {
  const name = `${above}${command.name()}`;
  const operands = command.registeredArguments.map((each) => ` <${each.name()}${each.variadic ? '...' : ''}>`);
  const flags = command.options.map(
    ({ flags, argChoices, mandatory }) =>
      `\n    ${flags}${argChoices ? ` ${argChoices.join('|')}` : ''}${mandatory ? ' (required)' : ''}`,
  );
  const below = command.commands.flatMap((each) => linesOf(each, `${name} `));
  return [`${name}${operands.join('')}${flags.sort().join('')}`, ...below];
}

/** Each command with its operands, and its flags on indented lines below. */
export const grammar = async (): Promise<string[]> => linesOf(await programOf(() => true));
