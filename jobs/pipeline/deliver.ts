import { basename, extname } from 'node:path';
import { findFormat, writeModel, writePacked } from '../../converters/index.js';
import { packingOf } from '../../converters/shared/file/names.js';
import type { Format, Sink, WriteOptions } from '../../converters/shared/format.js';
import type { FittedPoints } from '../../report/fit-points.js';
import type { Tightness } from '../../src/audit/audit.js';
import { badArgument } from '../../src/error.js';
import type { Model } from '../../src/model/model.js';
import { countControlPoints } from '../../src/model/walk.js';
import type { Verification } from '../../verify/verdict.js';
import { type Destination, type DestinationOptions, destinationOf } from '../files/destination.js';
import { asText } from '../files/system.js';
import { type Draft, openDraft } from '../files/write-file.js';
import { withThreads } from '../threads/spread.js';
import { type Contents, contentsOf } from './contents.js';
import { onTheWay } from './failure.js';
import type { Job, Outcome } from './job.js';
import type { ReshapeOptions } from './stages.js';

/** The options of every job that writes geometry. */
export interface OutputOptions extends DestinationOptions, ReshapeOptions, Omit<WriteOptions, 'name'> {
  /** Has OpenCascade read the output, and compares what it finds. */
  readonly verify?: boolean;
  /** Seconds that OpenCascade may take before the verdict is "could not check". By default it grows with the files. */
  readonly verifyTimeout?: number;
  /** How many threads a large file may use. By default, one for each core. The output is the same for any number. */
  readonly jobs?: number;
}

/** What a job that writes geometry returns, and `--json` prints. */
export interface JobResult extends Outcome {
  /** Absent if no file was written. */
  readonly output?: string;
  /** The output's format. */
  readonly format: string;
  readonly bytes: number;
  readonly contents: Contents;
  /** Each 3D spline counts once. */
  readonly controlPoints: { readonly before: number; readonly after: number };
  /** In millimetres: no 3D curve or surface moved further. */
  readonly bound: number;
  /** Whether part of `bound` comes from samples, and so is no proof. */
  readonly sampled: boolean;
  /** The gaps and tangency of the bodies whose shape was changed, before and after. Absent if there are none. */
  readonly tightness?: Tightness;
  readonly verification?: Verification;
  readonly report?: string;
}

/** Where a model came from. Both are absent for new geometry, such as a fit or a loft. */
export interface Origin {
  /** The job's first input as it was read, if the output should have the same shape. Checks compare the two. */
  readonly original?: Model;
  /** The count of control points to report as `before`, if not that of `original`. */
  readonly before?: number;
  /** What the report shows beside the result: rows for its summary, and a fit's points in its unit, with their distances in mm. */
  readonly shown?: {
    readonly summary?: readonly (readonly [label: string, value: string])[];
    readonly points?: FittedPoints;
    /** Colours the result for the page alone. */
    readonly paint?: (model: Model) => Model;
  };
}

/** Writes the model, and runs the checks that the options ask for. */
export function deliverModel(job: Job<OutputOptions>, model: Model, origin: Origin = {}): Promise<JobResult> {
  const { format, path } = destinationOf(job);
  const options: WriteOptions = {
    ...job.options,
    name: path && packingOf(asText(basename(path))).inside,
    date: dateOf(job.options),
    tolerance: job.budget.left,
  };
  const write: Write = (sink) =>
    withThreads(job.options.jobs, (spread) => writeModel(model, format.name, sink, { ...options, spread }, job.log));
  const { original, shown, before = original ? countControlPoints(original) : 0 } = origin;
  const controlPoints = { before, after: countControlPoints(model) };
  return deliverBytes(job, write, { model, original, shown, controlPoints });
}

export interface Delivery extends Pick<JobResult, 'controlPoints'>, Omit<Origin, 'before'> {
  /** A model with the output's parts, bodies and faces, to count them. */
  readonly model: Model;
}

type Write = (sink: Sink) => void | Promise<void>;

/** Sends what `write` makes to the job's destination, and runs the checks that the options ask for. */
export async function deliverBytes(job: Job<OutputOptions>, write: Write, delivery: Delivery): Promise<JobResult> {
  const destination = destinationOf(job);
  const { format, target, replacing } = destination;
  const { bytes, verification } = await onTheWay(job, format, () => writeAndCheck(job, destination, write, delivery));
  const spared = replacing && target !== undefined && !job.log.ok;
  if (spared) {
    const remedy = 'Use -o to see the result.';
    job.log.note({ level: 'error', code: 'input-kept', message: 'the input was left as it was', remedy });
  }
  const { input, ok, ...notes } = job.outcome;
  return {
    input,
    output: typeof target === 'string' && !spared ? target : undefined,
    ok,
    format: format.name,
    bytes,
    contents: contentsOf(delivery.model),
    controlPoints: delivery.controlPoints,
    bound: job.log.bound,
    sampled: job.log.sampled,
    tightness: job.tightness,
    verification,
    report: job.options.report,
    ...notes,
  };
}

async function writeAndCheck(
  job: Job<OutputOptions>,
  { format, target, path, replacing }: Destination,
  write: Write,
  delivery: Delivery,
): Promise<Pick<JobResult, 'bytes' | 'verification'>> {
  const { verify, report, to = '' } = job.options;
  const checks = verify || report || job.log.examines;
  const kept: Uint8Array[] = [];
  let bytes = 0;
  let verification: Verification | undefined;
  job.begin('writing');
  const draft = typeof target === 'string' ? openDraft(target) : sinkDraft(target);
  const sink: Sink = (chunk) => {
    bytes += chunk.length;
    draft.write(chunk);
    if (checks) kept.push(new Uint8Array(chunk));
  };
  try {
    const packed = { name: path && nameInArchive(path, format), date: dateOf(job.options) };
    await writePacked(packingOf(to).packing ? to : (path ?? ''), sink, write, packed);
    job.budget.check();
    if (checks) {
      const written = { name: path ?? `output.${format.extensions[0]}`, bytes: Buffer.concat(kept.splice(0)), format };
      verification = await (await import('./check-output.js')).checkOutput(job, written, delivery);
    }
    // A report that cannot be written refuses the job, which then leaves no output. The input may be the only copy, so
    // it is replaced only by what has passed.
    if (!replacing || job.log.ok) await draft.commit(replacing);
  } finally {
    draft.discard();
  }
  return { bytes, verification };
}

const sinkDraft = (write: Sink = () => {}): Draft => ({ write, commit: () => {}, discard: () => {} });

/** `part.step` for `part.step.zip`, and for `part.zip` too. */
function nameInArchive(path: string, format: Format): string {
  const { inside } = packingOf(asText(basename(path)));
  return findFormat(extname(inside)) ? inside : `${inside}.${format.extensions[0]}`;
}

/** The date given, or else the one that reproducible builds fix: https://reproducible-builds.org/specs/source-date-epoch/ */
export function dateOf({ date }: Pick<WriteOptions, 'date'>): Date | undefined {
  const seconds = process.env.SOURCE_DATE_EPOCH;
  if (date || !seconds) return date;
  if (/^\d{1,11}$/.test(seconds)) return new Date(1000 * Number(seconds));
  throw badArgument(`SOURCE_DATE_EPOCH is "${seconds}"`, 'Set it to whole seconds since 1970, or unset it.');
}
