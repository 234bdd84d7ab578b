import type { Format } from '../../converters/shared/format.js';
import { LoftsmanError } from '../../src/error.js';
import { invert } from '../../src/math/transform.js';
import type { Model } from '../../src/model/model.js';
import { formatBound, formatCount } from '../../src/model/words.js';
import type { Subject } from '../../verify/subject.js';
import type { Verification } from '../../verify/verdict.js';
import { holdsNoSolids, unchecked, verifySubject } from '../../verify/verify.js';
import { askOpenCascade } from '../threads/opencascade.js';
import type { Delivery, OutputOptions } from './deliver.js';
import { Job } from './job.js';

interface Written {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly format: Format;
}

/** Does what `verify`, `report` and the policy ask for. All look at the bytes that were written, not at what was meant. */
export async function checkOutput(
  job: Job<OutputOptions>,
  written: Written,
  delivery: Delivery,
): Promise<Verification | undefined> {
  const { verify, report } = job.options;
  if (verify || report !== undefined) job.begin(verify ? 'verifying' : 'reporting');
  const output = await readBack(job, written);
  await job.log.examine(typeof output === 'string' ? delivery.model : output.model);
  const verification = verify ? await verifyOutput(job, output, delivery) : undefined;
  if (report !== undefined) {
    // A fit's points are in its model's coordinates, which a drawing format does not keep.
    const model = typeof output === 'string' || delivery.shown?.points ? delivery.model : output.model;
    await reportOutput(job, report, { name: written.name, model }, delivery, verification);
  }
  return verification;
}

/** The output as a reader finds it, or why it cannot be read. */
async function readBack({ options }: Job<OutputOptions>, written: Written): Promise<Subject | string> {
  if (!written.format.reader) return `${written.format.title} cannot be read back`;
  const reading = new Job({ limits: options.limits, skipBad: options.skipBad });
  try {
    const input = await reading.open(written);
    const model = await reading.load(input);
    if (options.up !== 'y') return { input, model };
    const { transformModel, Y_UP } = await import('../../src/assembly/transform.js');
    return { input: { ...input, arranged: true }, model: transformModel(model, invert(Y_UP)) };
  } catch (error) {
    if (error instanceof LoftsmanError) return `the output cannot be read back (${error.reason})`;
    throw error;
  }
}

/** A sampled figure can fall short of the truth, so other samples may find this many times as much. */
const SAMPLING_MARGIN = 2;

/** The output is held to the bound that the job states, which may be far less than its tolerance. */
async function verifyOutput(
  job: Job<OutputOptions>,
  output: Subject | string,
  delivery: Delivery,
): Promise<Verification> {
  const { log, options } = job;
  if (typeof output === 'string') return unchecked(output, log);
  const expected = {
    tolerance: log.sampled ? SAMPLING_MARGIN * log.bound : log.bound,
    facesOnly: holdsNoSolids(output.input.format, options),
    timeout: options.verifyTimeout,
    onStep: (step: string) => job.begin('verifying', step),
  };
  const [first, ...merged] = job.inputs;
  const input = merged.length > 0 ? { ...first, arranged: true } : first;
  const original = delivery.original && { input, model: delivery.original };
  return verifySubject(output, original, expected, log, askOpenCascade);
}

async function reportOutput(
  job: Job<OutputOptions>,
  path: string,
  output: { readonly name: string; readonly model: Model },
  { original, shown, controlPoints: { before, after } }: Delivery,
  verification: Verification | undefined,
): Promise<void> {
  job.begin('reporting');
  const { bound, sampled, diagnostics } = job.log;
  const summary: (readonly [string, string])[] = [...(shown?.summary ?? [])];
  if (before && before !== after) summary.push(['Control points', `${formatCount(before)} → ${formatCount(after)}`]);
  if (bound) summary.push([sampled ? 'Moved (sampled)' : 'Guaranteed bound', formatBound(bound)]);
  if (verification) summary.push(['OpenCascade', verification.verdict]);
  await (await import('../view.js')).writeReport(path, {
    name: output.name,
    model: shown?.paint?.(output.model) ?? output.model,
    original: original && { name: job.inputs[0].name, model: original },
    tolerance: job.options.tolerance,
    points: shown?.points,
    summary,
    diagnostics,
  });
}
