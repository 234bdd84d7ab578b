import { readFileSync } from 'node:fs';
import { type Command, CommanderError } from 'commander';
import { setDraftGuard } from '../jobs/files/drafts.js';
import { exists, pathOfBytes } from '../jobs/files/system.js';
import { onInterrupt } from './interrupt.js';
import { EXIT, printFailure } from './print/outcome.js';
import { programOf } from './program.js';

const COMMAND_LINE = '/proc/self/cmdline';

/** Node replaces the bytes of an argument that are not UTF-8, and the file can then not be found. Linux has them still. */
function withExactBytes(words: string[]): string[] {
  if (!words.some((word) => word.includes('\ufffd')) || !exists(COMMAND_LINE)) return words;
  return pathOfBytes(readFileSync(COMMAND_LINE))
    .split('\0')
    .slice(-words.length - 1, -1);
}

/** Runs one command line, and sets the exit code. It never throws. */
export async function main(given: string[]): Promise<void> {
  const words = withExactBytes(given);
  setDraftGuard(onInterrupt);
  let running: Command | undefined;
  try {
    const called = words[words[0] === 'help' ? 1 : 0];
    const program = await programOf((name) => name === called);
    program.hook('preAction', (_, command) => {
      running = command;
    });
    await program.parseAsync(words, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) printFailure(error, running?.args[0], running?.opts() ?? {});
    else if (error.exitCode !== 0) process.exitCode = EXIT.refused;
  }
}
