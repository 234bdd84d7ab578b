import { basename } from 'node:path';
import type { Input } from '../../converters/index.js';
import type { Format } from '../../converters/shared/format.js';
import { type ErrorDetails, LoftsmanError } from '../../src/error.js';
import { spokenName } from '../files/read-file.js';
import { asText } from '../files/system.js';
import type { Job, Outcome } from './job.js';

/** A job that could not finish, as plain data: it crosses threads, and `--json` prints it. */
export interface Failure extends Outcome {
  readonly ok: false;
  readonly error: ErrorDetails & { readonly code: string; readonly message: string };
}

/** Whether one of a batch's results is of a job that could not finish. */
export const isFailure = (outcome: Outcome): outcome is Failure => 'error' in outcome;

/** What was thrown while `input` was being worked on. It is put down to that file unless it names another. */
export function failureOf(thrown: unknown, input?: string): Failure {
  const known = thrown instanceof LoftsmanError ? thrown : unforeseen(thrown);
  const named = input === undefined || known.details.file !== undefined ? known : blamed(known, input);
  const { code, message, reason, details } = named;
  return {
    input: input ?? details.file ?? '',
    ok: false,
    error: { code, message, ...details },
    diagnostics: [{ level: 'error', code, message: reason, count: 1, entity: details.entity, remedy: details.remedy }],
  };
}

/**
 * Runs `work` on `input`, and gives its errors a remedy and that file's path as the user wrote it. Readers know a file
 * only by its bare name, which two inputs may share. Geometry knows none: then `place` says what was being done.
 */
export async function blaming<Result>(input: string, work: () => Promise<Result>, place?: string): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof LoftsmanError ? blamed(error, input, place) : error;
  }
}

/** For work on points or a mesh, whose errors have their own remedies and lack only the input's name. */
export function withInputName(error: unknown, { options }: Input): unknown {
  return error instanceof LoftsmanError && error.code !== 'bad-argument' ? error.at({ file: options.name }) : error;
}

/** Geometry and writers know no file, so their errors are given the input's name here. */
export const onTheWay = <Result>(job: Job, { title }: Format, work: () => Promise<Result>): Promise<Result> =>
  blaming(job.outcome.input, work, `on its way to ${title}`);

/** Codes that are about the command line or an output, whichever file was being read. */
const NOT_THE_INPUTS = ['bad-argument', 'cannot-write', 'output-is-input', 'output-clash'];

function blamed(error: LoftsmanError, input: string, place?: string): LoftsmanError {
  const { code, reason, details } = error;
  if (NOT_THE_INPUTS.includes(code) || asText(details.file ?? basename(input)) !== asText(basename(input)))
    return error;
  const named = new LoftsmanError(code, reason, { ...details, file: spokenName(input) });
  if (details.file !== undefined) return named.at({ remedy: 'Export it again.' });
  return named.at({ place, remedy: 'Look for damage with `loftsman inspect`, or export it again.' });
}

function unforeseen(thrown: unknown): LoftsmanError {
  return new LoftsmanError('internal', `Loftsman failed in a way that it did not foresee (${thrown})`, {
    remedy: 'Please report it, with what LOFTSMAN_DEBUG=1 prints.',
  });
}
