import { type Alignment, alignModel, findAlignment } from '../src/compare/align/align.js';
import { type Comparison, compareModels, describeExcess, USUAL_TOLERANCE } from '../src/compare/compare.js';
import { type Difference, isLoss } from '../src/compare/differences.js';
import { checkStatedProperties } from '../src/compare/stated.js';
import type { Diagnostic, Log } from '../src/model/diagnostics.js';
import type { Model } from '../src/model/model.js';
import { partsOf } from '../src/model/walk.js';
import { type InputOptions, Job, type JobInput, type Outcome, type Source } from './pipeline/job.js';
import { PolicyLog } from './policy/policy.js';

export interface CompareOptions extends InputOptions {
  /** How far apart, in millimetres, the two may be. Without it, no distance fails. */
  readonly tolerance?: number;
  /** Also fail where anything but the faces' number or the unit differs, or a file's validation properties are not met. */
  readonly strict?: boolean;
  /** First undoes any shift and turn of the second file as a whole. */
  readonly align?: boolean;
  /** The path of an HTML page that shows the second file against the first. */
  readonly report?: string;
}

export interface CompareResult extends Outcome, Comparison {
  /** The second file. `input` is the first. */
  readonly against: string;
  readonly tolerance?: number;
  /** With `align`: how the second file lies to the first. All places are then in the first one's coordinates. */
  readonly alignment?: Alignment;
  readonly report?: string;
}

/**
 * Measures the distance both ways between two files of any formats, and lists what else differs.
 *
 * ```ts
 * const { ok, deviation, differences } = await compare('part.step', 'part.igs', { tolerance: 0.01 });
 * ```
 */
export async function compare(first: Source, second: Source, options: CompareOptions = {}): Promise<CompareResult> {
  const { tolerance, report } = options;
  const files = [await readGeometry(first, options), await readGeometry(second, options)] as const;
  if (report !== undefined) for (const { job } of files) job.checkOutput(report);
  const log = new PolicyLog(options, () => files[0].input.name);
  for (const file of files) {
    checkStatedProperties(file.model, file.job.log, options.strict ? 'error' : 'warning');
    noteFrom(file.input.name, file.job.log.diagnostics, log);
  }
  const alignment = options.align ? findAlignment(files[0].model, files[1].model) : undefined;
  const moved = alignment ? { ...files[1], model: alignModel(files[1].model, alignment) } : files[1];
  const comparison = await judgeFiles(files[0], moved, options, log);
  if (!alignment && seemsMoved(comparison)) {
    const remedy = 'Add --align to compare them apart from their positions.';
    log.note({
      level: 'warning',
      code: 'position-differs',
      message: 'the two measure the same, so one may only have moved',
      remedy,
    });
  }
  await log.examine(files[1].model);
  const { ok, diagnostics } = log;
  if (report !== undefined) {
    const { writeReport } = await import('./view.js');
    await writeReport(report, {
      ...shownAs(moved),
      original: shownAs(files[0]),
      comparison,
      tolerance,
      diagnostics,
    });
  }
  return {
    input: files[0].input.name,
    against: files[1].input.name,
    ok,
    tolerance,
    alignment,
    ...comparison,
    report,
    diagnostics,
  };
}

/** Whether the shape is elsewhere, though it measures the same. */
function seemsMoved({ differences, deviation }: Comparison): boolean {
  const differs = (kind: Difference['kind']): boolean => differences.some((each) => each.kind === kind);
  return (
    deviation > USUAL_TOLERANCE && differs('centroid') && !(differs('area') || differs('volume') || differs('length'))
  );
}

/** A file and its model. The job's log holds what the reader had to say. */
export interface ReadFile {
  readonly job: Job;
  readonly input: JobInput;
  readonly model: Model;
}

/** Reads a file that must hold some geometry. The tolerance is withheld: a reader that spent it would hide a fault. */
export async function readGeometry(source: Source, options: InputOptions): Promise<ReadFile> {
  const job = new Job(options);
  const opened = await job.open(source);
  const input = { ...opened, options: { ...opened.options, tolerance: undefined } };
  const model = await job.load(input);
  job.checkGeometry(model);
  return { job, input, model };
}

export const shownAs = ({ input, model }: ReadFile): { name: string; model: Model } => ({
  name: input.options.name ?? input.name,
  model,
});

export function noteFrom(origin: string, diagnostics: readonly Diagnostic[], log: Log): void {
  for (const diagnostic of diagnostics) log.note({ ...diagnostic, message: `${origin}: ${diagnostic.message}` });
}

/** Compares two files, and notes as errors what the options do not allow. */
export async function judgeFiles(
  first: ReadFile,
  second: ReadFile,
  { tolerance, strict }: CompareOptions,
  log: Log,
): Promise<Comparison> {
  const comparison = await withPmi(compareModels(first.model, second.model, { tolerance }), first.model, second.model);
  const excess = describeExcess(comparison, tolerance ?? Infinity, [first.input.name, second.input.name]);
  if (excess) log.note({ level: 'error', code: 'deviation-exceeded', message: excess });
  for (const { kind, message } of strict ? comparison.differences.filter(isLoss) : []) {
    log.note({ level: 'error', code: 'models-differ', kind, message: `a difference in ${kind}: ${message}` });
  }
  return comparison;
}

/** PMI is held as STEP records, of which `compareModels` knows nothing. */
async function withPmi(comparison: Comparison, first: Model, second: Model): Promise<Comparison> {
  if (![first, second].some((model) => partsOf(model).some(({ carried }) => carried))) return comparison;
  const { pmiChanges } = await import('./compare-pmi.js');
  // What has only followed its faces has not moved.
  const message = pmiChanges(first, second, comparison.deviation + USUAL_TOLERANCE);
  return message ? { ...comparison, differences: [...comparison.differences, { kind: 'pmi', message }] } : comparison;
}

/** `compare` as a worker calls a job. */
export const compareAgainst = (
  input: string,
  options: CompareOptions & { readonly against: string },
): Promise<CompareResult> => compare(input, options.against, options);
