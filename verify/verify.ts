import { setImmediate } from 'node:timers/promises';
import type { Format, WriteOptions } from '../converters/shared/format.js';
import { LoftsmanError } from '../src/error.js';
import type { Log } from '../src/model/diagnostics.js';
import type { Examination, Examiner, ExchangeFile, Question } from './opencascade/readings.js';
import { exchangeFile, hasExactGeometry, readingOf, type Subject, standIn, USE_COMPARE } from './subject.js';
import { agreement, type Check, checksOf, type Expectations, type Verification } from './verdict.js';

export interface Terms extends Expectations {
  /** Seconds that OpenCascade may take for one question. */
  readonly timeout?: number;
}

/** Whether a file that was written so is not expected to keep the original's solids. */
export const holdsNoSolids = ({ name }: Format, { igesMode }: Pick<WriteOptions, 'igesMode'>): boolean =>
  name === 'iges' ? igesMode === 'faces' : name !== 'step';

/** The default time limit: far above what sound files take, even on a slow and busy machine. */
const BASE_SECONDS = 300;
const SECONDS_PER_BYTE = 60e-6;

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
  const ask = (question: Question): Promise<Examination> => {
    const bytes = question.file.bytes.length + (question.original?.bytes.length ?? 0);
    return examiner(question, terms.timeout ?? BASE_SECONDS + SECONDS_PER_BYTE * bytes);
  };
  try {
    const verification = await inquire(subject, original, terms, log, ask);
    for (const { code, ok, message } of verification.checks)
      if (!ok) log.note({ level: 'error', code, message: `OpenCascade ${message}` });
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

/** Most files pass a quick look. One that does not gets a thorough one, and only that can fail it. */
async function inquire(
  subject: Subject,
  original: Subject | undefined,
  expected: Expectations,
  log: Log,
  ask: (question: Question) => Promise<Examination>,
): Promise<Verification> {
  const about = { file: await exchangeFile(subject, log), model: subject.model };
  let before: ExchangeFile | undefined = original && (await exchangeFile(original, log));
  // We measure on this thread while OpenCascade does on its own.
  const measured = setImmediate().then(() => readingOf(subject));
  let [examination, ours] = await Promise.all([ask({ ...about, original: before }), measured]);
  const unread = original && examination.findings && !examination.original;
  if (unread) before = await standIn(original, 'finds nothing in the original', log);
  if (unread || !passes(checksOf(examination, ours, expected)))
    examination = await ask({ ...about, original: before, thorough: true });
  if (original && examination.findings && !examination.original) throw new Error('it finds nothing in the original');
  const checks = checksOf(examination, ours, expected);
  if (!passes(checks) && original && before) {
    // Whether the file is at fault, or the two readers already differ on the original, is the user's next question.
    const alone = await ask({ file: before, model: original.model, thorough: true });
    const check = agreement(alone, readingOf(original), 'the original');
    if (!check.ok) checks.push(check);
  }
  const { size: _, ...figures } = examination;
  return { verdict: passes(checks) ? 'passed' : 'failed', checks, ...figures, ours };
}
