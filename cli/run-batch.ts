import { type BatchResult, batch } from '../jobs/batch/batch.js';
import { FILE_JOBS, type FileJobName } from '../jobs/batch/file-jobs.js';
import type { PlannedFile } from '../jobs/batch/plan.js';
import { isFailure } from '../jobs/pipeline/failure.js';
import type { Outcome } from '../jobs/pipeline/job.js';
import { counted, formatCount } from '../src/model/words.js';
import type { PrintFlags } from './options.js';
import { EXIT, printDiagnostics, raiseExitCode } from './print/outcome.js';
import { bar, formatTime, Progress } from './print/progress.js';
import { printLines, STDERR } from './print/terminal.js';
import type { FileFlags } from './run-files.js';

/** Runs a batch, and prints each file's result as it comes and a tally at the end. */
export async function runBatch<Result extends Outcome>(
  job: FileJobName,
  inputs: readonly string[],
  { json, quiet, ...options }: FileFlags,
  describe: (result: Result) => readonly string[],
): Promise<BatchResult[]> {
  const start = performance.now();
  const [all, done] = [0, 1].map(() => ({ files: 0, bytes: 0 }));
  const progress = new Progress((seconds) => {
    const share = done.bytes / (all.bytes || 1);
    const left = share > 0 ? `, about ${formatTime((seconds * (1 - share)) / share)} left` : '';
    return `${bar(share)} ${formatCount(done.files)} of ${counted(all.files, 'file')}${left}`;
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
    // What was written needs only its headline; what was found out is all that there is to show.
    printResult(result, { json, quiet }, () =>
      describe(result as Result).slice(0, FILE_JOBS[job].writes ? 1 : undefined),
    );
  };
  const results = await batch(job, inputs, { ...options, onPlan, onResult }).finally(() => progress.stop());
  if (!quiet) printLines([tally(results, (performance.now() - start) / 1000)], STDERR);
  raiseExitCode(results.every(({ ok }) => ok) ? EXIT.done : EXIT.failed);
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
      result.diagnostics.filter(({ level }) => level !== 'info'),
      flags,
      result.input,
    );
  }
}

function tally(results: readonly BatchResult[], seconds: number): string {
  const kindOf = (result: BatchResult): string =>
    isFailure(result) ? 'failed' : result.resumed ? 'up to date' : result.ok ? 'done' : 'done with errors';
  const counts = ['done', 'up to date', 'done with errors', 'failed'].flatMap((kind) => {
    const { length } = results.filter((result) => kindOf(result) === kind);
    return length ? [`${formatCount(length)} ${kind}`] : [];
  });
  return `${counted(results.length, 'file')} in ${formatTime(seconds)}: ${counts.join(', ') || 'none fell to this shard'}.`;
}
