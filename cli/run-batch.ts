import { type BatchOptions, type BatchResult, batch } from '../jobs/batch/batch.js';
import { FILE_JOBS, type FileJobName } from '../jobs/batch/file-jobs.js';
import type { PlannedFile } from '../jobs/batch/plan.js';
import { isFailure } from '../jobs/pipeline/failure.js';
import type { Outcome } from '../jobs/pipeline/job.js';
import { counted, formatCount } from '../src/model/words.js';
import type { PrintFlags } from './options.js';
import { countOutcome, printDiagnostics } from './print/outcome.js';
import { bar, formatTime, Progress } from './print/progress.js';
import { closingLines } from './print/tally.js';
import { printLines, STDERR } from './print/terminal.js';
import type { FileFlags } from './run-files.js';

export function runBatch<Result extends Outcome>(
  job: FileJobName,
  inputs: readonly string[],
  { json, quiet, verbose, ...options }: FileFlags,
  describe: (result: Result) => readonly string[],
): Promise<BatchResult[]> {
  // A job that writes a file gets one line. For one that only looks, the description is the whole result.
  const lines = (result: Result): readonly string[] => describe(result).slice(0, FILE_JOBS[job].writes ? 1 : undefined);
  return printBatch((callbacks) => batch(job, inputs, { ...options, ...callbacks }), { json, quiet, verbose }, lines);
}

/** Runs work on many files, and prints each file's result as it comes and a tally at the end. */
export async function printBatch<Result extends Outcome, Each extends BatchResult>(
  run: (callbacks: Pick<BatchOptions, 'onPlan' | 'onResult'>) => Promise<Each[]>,
  { json, quiet, verbose }: PrintFlags,
  describe: (result: Result) => readonly string[],
): Promise<Each[]> {
  const start = performance.now();
  const [all, done] = [0, 1].map(() => ({ files: 0, bytes: 0 }));
  const progress = new Progress((seconds) => {
    const fraction = done.bytes / (all.bytes || 1);
    const left = fraction > 0 ? `, about ${formatTime((seconds * (1 - fraction)) / fraction)} left` : '';
    return `${bar(fraction)} ${formatCount(done.files)} of ${counted(all.files, 'file')}${left}`;
  }, !quiet);
  const onPlan = (files: readonly PlannedFile[], passedOver: readonly string[]): void => {
    all.files = files.length;
    all.bytes = files.reduce((sum, { size }) => sum + size, 0);
    if (passedOver.length === 0 || quiet) return;
    const others = counted(passedOver.length, 'file');
    printLines([`note: passed over ${others} with other extensions, such as ${passedOver[0]}.`], STDERR);
  };
  const onResult = (result: BatchResult, { size }: PlannedFile): void => {
    done.files++;
    if (result.resumed) all.bytes -= size;
    else done.bytes += size;
    progress.erase();
    countOutcome(result);
    printResult(result, { json, quiet, verbose }, () => describe(result as Result));
  };
  const results = await run({ onPlan, onResult }).finally(() => progress.stop());
  if (!quiet) printLines(closingLines(results, (performance.now() - start) / 1000, verbose), STDERR);
  return results;
}

function printResult(result: BatchResult, flags: PrintFlags, lines: () => readonly string[]): void {
  if (flags.json) printLines([JSON.stringify(result)]);
  if (isFailure(result)) {
    const { file, message } = result.error;
    printLines([`error: ${file === result.input ? '' : `${result.input}: `}${message}`], STDERR);
  } else if (!result.resumed) {
    if (!flags.json && !flags.quiet) printLines(lines());
    printDiagnostics(
      result.diagnostics.filter(({ level }) => level !== 'info' || flags.verbose),
      flags,
      result.input,
    );
  }
}
