import { setImmediate } from 'node:timers/promises';
import type { Format, WriteOptions } from '../converters/shared/format.js';
import { LoftsmanError } from '../src/error.js';
import type { Log } from '../src/model/diagnostics.js';
import { mapParts } from '../src/model/rebuild.js';
import type { Examination, Examiner, ExchangeFile, Question, Step } from './opencascade/readings.js';
import { overlayOf, ownChecks } from './own-checks.js';
import { exchangeFile, hasExactGeometry, readingOf, type Subject, standIn, USE_COMPARE } from './subject.js';
import { agreement, type Check, checksOf, type Expectations, type Verification } from './verdict.js';

export interface Terms extends Expectations {
  /** Seconds that OpenCascade may take for one question. */
  readonly timeout?: number;
  readonly onStep?: (step: Step) => void;
}

/** Whether a file that was written so is not expected to keep the original's solids. */
export const holdsNoSolids = ({ name }: Format, { igesMode }: Pick<WriteOptions, 'igesMode'>): boolean =>
  name === 'iges' ? igesMode === 'faces' : name !== 'step';

/** The default time limit: far above what sound files take, even on a slow and busy machine. */
const BASE_SECONDS = 300;
const SECONDS_PER_BYTE = 60e-6;

export const timeLimit = (files: readonly (ExchangeFile | undefined)[]): number =>
  files.reduce((seconds, file) => seconds + SECONDS_PER_BYTE * (file?.bytes.length ?? 0), BASE_SECONDS);

type Ask = (question: Omit<Question, 'tolerance'>) => Promise<Examination>;

/** The verdict on a file. Whatever is not a pass goes into `log` as an error. */
export async function verifySubject(
  subject: Subject,
  original: Subject | undefined,
  terms: Terms,
  log: Log,
  examiner: Examiner,
): Promise<Verification> {
  if (!hasExactGeometry(subject)) return unchecked('the file holds no faces or curves', log, USE_COMPARE);
  if (original && !hasExactGeometry(original))
    return unchecked('the original holds no faces or curves', log, USE_COMPARE);
  const ask: Ask = ({ model, ...question }) => {
    // Only the shapes need cross to OpenCascade's thread.
    const shapes = mapParts(model, ({ bodies, instances }) => ({ bodies, instances }));
    const timeout = terms.timeout ?? timeLimit([question.file, question.original]);
    return examiner({ ...question, model: shapes, tolerance: terms.tolerance }, timeout, terms.onStep);
  };
  try {
    const verification = await inquire(subject, original, terms, log, ask);
    for (const { code, ok, message, by = 'OpenCascade' } of verification.checks)
      if (!ok) log.note({ level: 'error', code, message: `${by} ${message}` });
    return verification;
  } catch (error) {
    if (!(error instanceof LoftsmanError)) return unchecked(error instanceof Error ? error.message : `${error}`, log);
    return unchecked(error.reason, log, error.code === 'timeout' ? 'Allow more with --verify-timeout.' : undefined);
  }
}

export function unchecked(reason: string, log: Log, remedy?: string): Verification {
  const [code, message] = ['verify-unchecked', `could not check: ${reason}`];
  log.note({ level: 'error', code, message: `OpenCascade ${message}`, remedy });
  return { verdict: 'unchecked', checks: [{ code, ok: false, message }] };
}

const passes = (checks: readonly Check[]): boolean => checks.every(({ ok }) => ok);

const mayBeIntegration = ({ ok, code }: Check): boolean =>
  !ok && ['verify-area', 'verify-volume', 'verify-readers-differ'].includes(code);

/** Most files pass a quick integration. One that does not gets a thorough one, and only that can fail it. */
async function inquire(
  subject: Subject,
  original: Subject | undefined,
  expected: Expectations,
  log: Log,
  ask: Ask,
): Promise<Verification> {
  let about = { file: await exchangeFile(subject, log), model: subject.model };
  let before: ExchangeFile | undefined = original && (await exchangeFile(original, log));
  // We measure on this thread while OpenCascade does on its own.
  const measured = setImmediate().then(() => ({
    ours: readingOf(subject),
    overlay: original && overlayOf(subject.model, original.model, expected.tolerance),
  }));
  let [examination, { ours, overlay }] = await Promise.all([ask({ ...about, original: before }), measured]);
  if (original && before && !examination.original && !(await ask({ file: before, model: original.model })).findings) {
    if (!examination.findings) about = { ...about, file: await standIn(subject, 'finds nothing in the file', log) };
    before = await standIn(original, 'finds nothing in the original', log);
    examination = await ask({ ...about, original: before });
    if (!examination.original) throw new Error('it finds nothing in the original');
  }
  if (checksOf(examination, ours, expected).some(mayBeIntegration))
    examination = await ask({ ...about, original: before, thorough: true });
  let checks = checksOf(examination, ours, expected);
  if (overlay) checks.push(...ownChecks(overlay, examination, expected.tolerance, checks));
  if (!passes(checks) && original && before) {
    // Whether the file is at fault, or the two readers already differ on the original, is the user's next question.
    const [question, reading] = [{ file: before, model: original.model }, readingOf(original)];
    let check = agreement(await ask(question), reading, 'the original');
    if (!check.ok) check = agreement(await ask({ ...question, thorough: true }), reading, 'the original');
    if (!check.ok) checks = withOriginalDiffering(checks, check, log);
  }
  const { size: _, ...figures } = examination;
  return { verdict: passes(checks) ? 'passed' : 'failed', checks, ...figures, ours };
}

/** If each reader finds the file the same as the original, the job has done no harm, whichever of them is right. */
function withOriginalDiffering(checks: readonly Check[], differing: Check, log: Log): Check[] {
  if (checks.some(({ ok, code }) => !ok && code !== 'verify-readers-differ')) return [...checks, differing];
  const remedy = 'Each finds the file unchanged. Look at that place in the system that will receive it.';
  log.note({ level: 'warning', code: differing.code, message: `OpenCascade ${differing.message}`, remedy });
  const message = 'reads the file otherwise than Loftsman, but no more so than the original';
  return checks.map((check) => (check.ok ? check : { ...check, ok: true, message }));
}
