import { parse } from 'node:path';
import type { Format, WriteOptions } from '../converters/shared/format.js';
import { writeToMemory } from '../converters/write-to-memory.js';
import { type Comparison, describeExcess, USUAL_TOLERANCE } from '../src/compare/compare.js';
import { checkStatedProperties } from '../src/compare/stated.js';
import { LoftsmanError } from '../src/error.js';
import { Log } from '../src/model/diagnostics.js';
import type { Verification } from '../verify/verdict.js';
import { type CompareOptions, judgeFiles, noteFrom, type ReadFile, readGeometry, shownAs } from './compare.js';
import { stopsOf } from './files/destination.js';
import type { Outcome, Source } from './pipeline/job.js';
import { PolicyLog } from './policy/policy.js';

export interface RoundtripOptions extends Omit<CompareOptions, 'align'>, Pick<WriteOptions, 'igesMode' | 'stepSchema'> {
  /** The formats to pass through, in order, by name or extension. */
  readonly via: readonly string[];
  /** How far, in millimetres, any leg and the whole trip may move the shape. By default, 0.01. */
  readonly tolerance?: number;
  /** Has OpenCascade check each file on the way against the one before it. */
  readonly verify?: boolean;
  /** Seconds that OpenCascade may take over each file. */
  readonly verifyTimeout?: number;
}

/** One conversion of a round trip: the file that it wrote, read again, against the file before. */
export interface Leg extends Omit<Outcome, 'input'> {
  readonly from: string;
  readonly to: string;
  /** Absent if the file could not be written or read again. */
  readonly comparison?: Comparison;
  readonly verification?: Verification;
}

export interface RoundtripResult extends Outcome {
  readonly tolerance: number;
  readonly legs: readonly Leg[];
  /** From the input to the last file, in millimetres. Absent if a leg broke off the trip. */
  readonly deviation?: number;
  readonly comparison?: Comparison;
  readonly report?: string;
}

/**
 * Converts a file through each format in turn and back to its own, in memory, and measures what each leg changed.
 *
 * ```ts
 * const { ok, legs } = await roundtrip('part.step', { via: ['iges', 'x3d'], tolerance: 0.001 });
 * ```
 */
export async function roundtrip(source: Source, options: RoundtripOptions): Promise<RoundtripResult> {
  const { tolerance = USUAL_TOLERANCE, report } = options;
  const via = stopsOf(options.via);
  const start = await readGeometry(source, options);
  const { job, input } = start;
  if (report !== undefined) job.checkOutput(report);
  checkStatedProperties(start.model, job.log, options.strict ? 'error' : 'warning');
  const route = input.format.writer && via.at(-1) !== input.format ? [...via, input.format] : via;
  const legs: Leg[] = [];
  let end: ReadFile | undefined = start;
  for (const format of route) {
    if (!end) break;
    const log = new PolicyLog(options, () => input.name);
    const { leg, file } = await travel(end, format, { ...options, tolerance }, tolerance / (2 * route.length), log);
    noteFrom(`${leg.from} → ${leg.to}`, leg.diagnostics, job.log);
    legs.push(leg);
    end = file;
  }
  if (end) await job.log.examine(end.model);
  // The legs have named their own faults, so only what they add up to is left to judge.
  const comparison =
    end && (legs.length > 1 ? await judgeFiles(start, end, { tolerance }, new Log()) : legs[0].comparison);
  const excess =
    comparison && legs.every(({ ok }) => ok) && describeExcess(comparison, tolerance, ['the input', 'the result']);
  if (excess) job.log.note({ level: 'error', code: 'deviation-exceeded', message: excess });
  if (report !== undefined) {
    const { writeReport } = await import('./view.js');
    const after = end && { ...shownAs(end), name: `after ${route.map(({ name }) => name).join(' → ')}` };
    const shown = after ? { ...after, original: shownAs(start), comparison } : shownAs(start);
    await writeReport(report, { ...shown, tolerance, diagnostics: job.log.diagnostics });
  }
  const { diagnostics, ...outcome } = job.outcome;
  return { ...outcome, tolerance, deviation: comparison?.deviation, comparison, legs, report, diagnostics };
}

/** `allowance` is the leg's share of the tolerance, for a format that must approximate. */
async function travel(
  from: ReadFile,
  format: Format,
  options: RoundtripOptions,
  allowance: number,
  log: Log,
): Promise<{ leg: Leg; file?: ReadFile }> {
  const finish = (found: Pick<Leg, 'comparison' | 'verification'>): Leg => {
    return { from: from.input.format.name, to: format.name, ok: log.ok, ...found, diagnostics: log.diagnostics };
  };
  let file: ReadFile;
  try {
    file = await rewrite(from, format, { ...options, tolerance: allowance }, log);
  } catch (error) {
    if (!(error instanceof LoftsmanError)) throw error;
    log.note({ level: 'error', code: error.code, message: error.reason, remedy: error.details.remedy });
    return { leg: finish({}) };
  }
  const comparison = await judgeFiles(from, file, options, log);
  if (!options.verify) return { leg: finish({ comparison }), file };
  const { holdsNoSolids, verifySubject } = await import('../verify/verify.js');
  const { askOpenCascade } = await import('./threads/opencascade.js');
  const facesOnly = holdsNoSolids(format, options);
  const expected = { tolerance: options.tolerance ?? USUAL_TOLERANCE, facesOnly, timeout: options.verifyTimeout };
  const verification = await verifySubject(file, from, expected, log, askOpenCascade);
  return { leg: finish({ comparison, verification }), file };
}

async function rewrite(
  { input, model }: ReadFile,
  format: Format,
  options: RoundtripOptions,
  log: Log,
): Promise<ReadFile> {
  const { tolerance, igesMode, stepSchema, limits } = options;
  const name = `${parse(input.name).name}.${format.extensions[0]}`;
  const bytes = await writeToMemory(model, format.name, { name, tolerance, igesMode, stepSchema }, log);
  const file = await readGeometry({ name, bytes }, { limits });
  for (const diagnostic of file.job.log.diagnostics) log.note(diagnostic);
  return file;
}
