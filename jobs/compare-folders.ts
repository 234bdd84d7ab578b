import { extname } from 'node:path';
import { packingOf } from '../converters/shared/file/names.js';
import { badArgument, LoftsmanError } from '../src/error.js';
import { groupBy } from '../src/math/partition.js';
import { type BatchOptions, mapConcurrently } from './batch/batch.js';
import { FilePool } from './batch/file-pool.js';
import { type FoundFile, findFiles } from './batch/find-files.js';
import type { CompareOptions, CompareResult } from './compare.js';
import { statOf } from './files/read-file.js';
import { type Failure, failureOf } from './pipeline/failure.js';
import { checkPolicy } from './policy/policy.js';
import { defaultJobs } from './threads/worker-pool.js';

export interface CompareFoldersOptions
  extends Omit<CompareOptions, 'report' | 'onStage'>,
    Pick<BatchOptions, 'jobs' | 'timeout' | 'onPlan' | 'onResult'> {}

/**
 * Compares each file below one folder with that of the same name below another, in worker threads. The extensions may
 * differ. A file without a partner is a failure, whichever folder it is in.
 *
 * ```ts
 * const results = await compareFolders('approved', 'exported', { tolerance: 0.01 });
 * ```
 */
export async function compareFolders(
  first: string,
  second: string,
  options: CompareFoldersOptions = {},
): Promise<(CompareResult | Failure)[]> {
  const { jobs = defaultJobs(), timeout, onPlan, onResult, ...ofJob } = options;
  if ('report' in options)
    throw badArgument('--report shows one pair, but these are folders', 'Compare that pair alone.');
  const file = [first, second].find((path) => !statOf(path)?.isDirectory());
  if (file !== undefined) throw badArgument(`${file} is no folder`, 'Name two files, or two folders.');
  checkPolicy(options);
  const [ours, theirs] = [
    [first, second],
    [second, first],
  ].map(([own, other]) => findFiles([own], (format) => format !== 'points', other));
  const pairs = pairFiles(ours.files, theirs.files);
  if (pairs.length === 0) {
    const details = { file: `${first}, ${second}`, remedy: 'See `loftsman formats`.' };
    throw new LoftsmanError('no-input', 'no file there has the extension of a format that Loftsman reads', details);
  }
  onPlan?.(
    pairs.map(({ file }) => file),
    [...ours.passedOver, ...theirs.passedOver],
  );
  const threads = Math.max(1, Math.min(jobs, pairs.length));
  const pool = new FilePool(threads);
  const attempt = async ({ file, partner }: FilePair): Promise<CompareResult> => {
    if (partner) {
      const task = { job: 'compare', input: file.input, options: { ...ofJob, against: partner.input } } as const;
      return pool.run(task, timeout) as Promise<CompareResult>;
    }
    const reason = `${ours.files.includes(file) ? second : first} has no file of this name to compare it with`;
    throw new LoftsmanError('file-unpaired', reason, {
      file: file.input,
      remedy: 'Add the missing file, or remove this one.',
    });
  };
  const finish = async (pair: FilePair): Promise<CompareResult | Failure> => {
    const result = await attempt(pair).catch((error) => failureOf(error, pair.file.input));
    onResult?.(result, pair.file);
    return result;
  };
  return mapConcurrently(pairs, 2 * threads, finish).finally(() => pool.close());
}

interface FilePair {
  readonly file: FoundFile;
  readonly partner?: FoundFile;
}

function stemOf({ relative }: FoundFile): string {
  const { inside } = packingOf(relative.normalize());
  return inside.slice(0, inside.length - extname(inside).length);
}

/** Files of the very same name go together. Each other one goes with those that differ from it only in extension. */
function pairFiles(firsts: readonly FoundFile[], seconds: readonly FoundFile[]): FilePair[] {
  const [ours, theirs] = [groupBy(firsts, stemOf), groupBy(seconds, stemOf)];
  return [...new Set([...ours.keys(), ...theirs.keys()])].flatMap((stem): FilePair[] => {
    const [own = [], others = []] = [ours.get(stem), theirs.get(stem)];
    if (own.length === 0 || others.length === 0) return [...own, ...others].map((file) => ({ file }));
    const hasTwin = ({ relative }: FoundFile, among: readonly FoundFile[]): boolean =>
      among.some((each) => each.relative === relative);
    return own.flatMap((file) =>
      others
        .filter((partner) => partner.relative === file.relative || !hasTwin(file, others) || !hasTwin(partner, own))
        .map((partner) => ({ file, partner })),
    );
  });
}
