import { STANDARD } from '../../jobs/files/read-file.js';
import { type Failure, failureOf } from '../../jobs/pipeline/failure.js';
import type { Outcome } from '../../jobs/pipeline/job.js';
import type { Diagnostic } from '../../src/model/diagnostics.js';
import type { PrintFlags } from '../options.js';
import { briefLines, detailedLines } from './diagnostics.js';
import { printLines, STDERR, STDOUT, type Stream } from './terminal.js';

export const EXIT = { done: 0, failed: 1, refused: 2 } as const;

/** The worst exit code so far stands. */
export function raiseExitCode(code: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? EXIT.done), code);
}

const listeners: ((outcome: Outcome) => void)[] = [];

/** Has `listener` called with the result of each file. */
export function onOutcome(listener: (outcome: Outcome) => void): void {
  listeners.push(listener);
}

/** Lets one file's result count towards the exit code. */
export function countOutcome(outcome: Outcome): void {
  raiseExitCode(outcome.ok ? EXIT.done : EXIT.failed);
  for (const listener of listeners) listener(outcome);
}

/** The flags that name a file to write. */
interface Targets {
  readonly output?: unknown;
  readonly report?: string;
  readonly junit?: string;
  readonly csv?: string;
}

/** Standard output, unless a file is being written there. */
const streamFor = ({ output, report, junit, csv }: Targets): Stream =>
  [output, report, junit, csv].includes(STANDARD) ? STDERR : STDOUT;

export type Finish<Result> = (outcomes: readonly (Result | Failure)[]) => Promise<void>;

/** Waits for one job and prints its result. `finish` is called even if it failed. */
export async function printSingle<Result extends Outcome>(
  input: string,
  job: Promise<Result>,
  flags: PrintFlags & Targets,
  describe: (result: Result) => readonly string[],
  finish?: Finish<Result>,
): Promise<void> {
  const result = await job.catch(async (error) => {
    await finish?.([failureOf(error, input)]);
    throw error;
  });
  await finish?.([result]);
  printOutcome(result, flags, describe);
}

/** Prints a job's result, as JSON or as the lines of `describe`, then its diagnostics, and sets the exit code. */
export function printOutcome<Result extends Outcome>(
  result: Result,
  flags: PrintFlags & Targets,
  describe: (result: Result) => readonly string[],
): void {
  const stream = streamFor(flags);
  if (flags.json) printLines([JSON.stringify(result)], stream);
  else if (!flags.quiet) printLines(describe(result), stream);
  printDiagnostics(result.diagnostics, flags);
  countOutcome(result);
}

/** Errors are printed even beside JSON, so that exit 1 is never silent. In a batch, `file` begins each line. */
export function printDiagnostics(diagnostics: readonly Diagnostic[], flags: PrintFlags, file?: string): void {
  const onlyErrors = flags.json || flags.quiet;
  const shown = diagnostics.filter(({ level }) => level === 'error' || !onlyErrors);
  const { lines, shortened } = flags.verbose ? { lines: detailedLines(shown), shortened: false } : briefLines(shown);
  if (file)
    printLines(
      lines.map((line) => `${file}: ${line}`),
      STDERR,
    );
  else printLines(shortened && !onlyErrors ? [...lines, '(--verbose gives the details.)'] : lines, STDERR);
}

/** One plain message for whatever stopped the command. It never throws. */
export function printFailure(error: unknown, input: string | undefined, flags: PrintFlags & Targets): void {
  const failure = failureOf(error, input);
  raiseExitCode(EXIT.refused);
  try {
    if (flags.json && failure.error.code !== 'closed-pipe') printLines([JSON.stringify(failure)], streamFor(flags));
  } catch {
    // Standard output cannot be written, which is most likely the very failure.
  }
  printLines([`error: ${failure.error.message}`], STDERR);
  if (process.env.LOFTSMAN_DEBUG) console.error(error);
}
