import { basename } from 'node:path';
import { type Report, renderReport } from '../report/report.js';
import { checkStatedProperties } from '../src/compare/stated.js';
import { badArgument } from '../src/error.js';
import { judgeFiles, noteFrom, readGeometry, shownAs } from './compare.js';
import { writeFile } from './files/write-file.js';
import { blaming } from './pipeline/failure.js';
import type { InputOptions, Outcome, Source } from './pipeline/job.js';
import { PolicyLog } from './policy/policy.js';

export interface ViewOptions extends InputOptions {
  /** The page's path, or `-` for standard output. */
  readonly output: string;
  /** The file that this one was made from. The page then maps the deviation, and shows the two side by side. */
  readonly against?: Source;
  /** How far apart, in millimetres, the two may be. It is marked on the legend. */
  readonly tolerance?: number;
}

export interface ViewResult extends Outcome {
  readonly output: string;
  readonly bytes: number;
  readonly against?: string;
  /** The largest distance from either file to the other, at samples, in millimetres. */
  readonly deviation?: number;
}

/**
 * Writes one HTML page that shows a file of any format, and needs no network.
 *
 * ```ts
 * await view('clean.step', { output: 'clean.html', against: 'original.step' });
 * ```
 */
export async function view(source: Source, options: ViewOptions): Promise<ViewResult> {
  const { output, against, tolerance } = options;
  if (!output) throw badArgument('no page is named', 'Add -o PAGE.html.');
  const file = await readGeometry(source, options);
  const original = against === undefined ? undefined : await readGeometry(against, options);
  const log = new PolicyLog(options, () => file.input.name);
  for (const { job, input, model } of original ? [original, file] : [file]) {
    job.checkOutput(output);
    checkStatedProperties(model, job.log, 'warning');
    if (original) noteFrom(input.name, job.log.diagnostics, log);
    else for (const diagnostic of job.log.diagnostics) log.note(diagnostic);
  }
  const comparison = original && (await judgeFiles(original, file, { tolerance }, log));
  await log.examine(file.model);
  const { ok, diagnostics } = log;
  file.job.begin('reporting');
  const bytes = await writeReport(output, {
    ...shownAs(file),
    original: original && shownAs(original),
    comparison,
    tolerance,
    diagnostics,
  });
  return {
    input: file.input.name,
    output,
    ok,
    bytes,
    against: original?.input.name,
    deviation: comparison?.deviation,
    diagnostics,
  };
}

/** Writes the page whole or not at all, and returns its size in bytes. */
export async function writeReport(path: string, report: Report): Promise<number> {
  // A page is made to be sent on, and where the files were kept is nobody else's business.
  const original = report.original && { ...report.original, name: basename(report.original.name) };
  const page = Buffer.from(
    await blaming(report.name, () => renderReport({ ...report, name: basename(report.name), original })),
  );
  await writeFile(path, (sink) => sink(page));
  return page.length;
}
