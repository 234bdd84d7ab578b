import type { Subject } from '../verify/subject.js';
import type { Verification } from '../verify/verdict.js';
import { verifySubject } from '../verify/verify.js';
import { type InputOptions, Job, type Outcome, type Source } from './pipeline/job.js';
import { askOpenCascade, startOpenCascade } from './threads/opencascade.js';

export interface VerifyOptions extends InputOptions {
  /** The file that this one was made from. */
  readonly against?: Source;
  /** How far, in millimetres, the file may be from the original. By default, the original's accuracy. */
  readonly tolerance?: number;
  /** Seconds that OpenCascade may take before the verdict is "could not check". By default it grows with the files. */
  readonly verifyTimeout?: number;
}

export interface VerifyResult extends Outcome {
  readonly against?: string;
  readonly verification: Verification;
}

/**
 * Has OpenCascade read a file, and compares its reading with ours and with its reading of the original. The first call
 * takes seconds to start OpenCascade in a worker thread; later ones reuse it.
 *
 * ```ts
 * const { ok, verification } = await verify('part.igs', { against: 'part.step', tolerance: 0.01 });
 * ```
 */
export async function verify(source: Source, options: VerifyOptions = {}): Promise<VerifyResult> {
  // The tolerance is the verdict's: a reader that spent it would hide what is to be measured.
  const job = new Job({ ...options, tolerance: undefined });
  const read = async (from: Source): Promise<Subject> => {
    const input = await job.open(from);
    if (from === source) startOpenCascade(input, options.verifyTimeout);
    return { input, model: await job.load(input) };
  };
  const file = await read(source);
  const original = options.against === undefined ? undefined : await read(options.against);
  job.begin('verifying');
  const { model } = original ?? file;
  const tolerance = options.tolerance ?? model.accuracy * model.unit.millimetres;
  const verification = await verifySubject(
    file,
    original,
    { tolerance, timeout: options.verifyTimeout, onStep: (step) => job.begin('verifying', step) },
    job.log,
    askOpenCascade,
  );
  job.log.writesNothing();
  await job.log.examine(file.model);
  // What a conversion would drop or repair is no part of this verdict.
  const diagnostics = job.log.diagnostics.filter(
    ({ level, code, finding }) => level === 'error' || finding || code.startsWith('verify-'),
  );
  return { ...job.outcome, against: original?.input.name, verification, diagnostics };
}
