import { type Command, CommanderError } from 'commander';
import { setDraftGuard } from '../jobs/files/drafts.js';
import { onInterrupt } from './interrupt.js';
import { EXIT, printFailure } from './print/outcome.js';
import { programOf } from './program.js';

/** Runs one command line, and sets the exit code. It never throws. */
export async function main(words: string[]): Promise<void> {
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
