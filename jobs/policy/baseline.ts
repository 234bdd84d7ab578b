// A baseline is a JSON file of the findings that are known for each input, and how often each occurs:
//   { "version": 1, "files": { "models/wing.step": { "open-edge": 4, "models-differ/names": 1 } } }
// Paths start from the baseline's own folder, so that it holds in any checkout.
import { dirname, relative, resolve, sep } from 'node:path';
import { LoftsmanError } from '../../src/error.js';
import type { Diagnostic } from '../../src/model/diagnostics.js';
import { readBytes, statOf } from '../files/read-file.js';
import { checkWritable, writeFile } from '../files/write-file.js';
import type { Outcome } from '../pipeline/job.js';

type Counts = Record<string, number>;

/** Gives the findings that are known for an input. */
export type Baseline = (input: string) => Readonly<Counts> | undefined;

const VERSION = 1;

export const keyOf = ({ code, kind }: Diagnostic): string => (kind ? `${code}/${kind}` : code);

export function tally(diagnostics: readonly Diagnostic[]): Counts {
  const counts: Counts = {};
  for (const each of diagnostics) if (each.finding) counts[keyOf(each)] = (counts[keyOf(each)] ?? 0) + each.count;
  return counts;
}

const entryFor = (input: string, path: string): string =>
  relative(dirname(resolve(path)), resolve(input)).replaceAll(sep, '/');

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function entriesIn(path: string): Map<string, Counts> {
  const refusal = (reason: string, remedy: string): LoftsmanError =>
    new LoftsmanError('bad-argument', reason, { file: path, remedy });
  if (!statOf(path)) throw refusal('there is no such baseline', 'Make it with --update-baseline.');
  const text = new TextDecoder().decode(readBytes(path));
  let stored: unknown;
  try {
    stored = JSON.parse(text);
  } catch {
    // It is refused below, as any other file that is no baseline.
  }
  const files = isRecord(stored) && stored.version === VERSION ? stored.files : undefined;
  const isCounts = (counts: unknown): boolean => isRecord(counts) && Object.values(counts).every(Number.isInteger);
  if (isRecord(files) && Object.values(files).every(isCounts))
    return new Map(Object.entries(files as Record<string, Counts>));
  throw refusal('this is not a baseline', 'Name another file, or delete it and pass --update-baseline.');
}

export function readBaseline(path: string): Baseline {
  const entries = entriesIn(path);
  return (input) => entries.get(entryFor(input, path));
}

/** Throws now what `writeBaseline` would throw after all the work. */
export function checkBaseline(path: string): void {
  if (statOf(path)) entriesIn(path);
  checkWritable(path);
}

/**
 * Records as known what `failOn`, `strict` and `requireSolid` found in these results. With the option `baseline`, only
 * further findings then fail. What the file says of other inputs stays, and of those that could not be read.
 *
 * ```ts
 * await writeBaseline('known.json', await batch('inspect', ['models'], { failOn: ['defect'] }));
 * ```
 */
export async function writeBaseline(path: string, results: readonly Outcome[]): Promise<void> {
  const entries = statOf(path) ? entriesIn(path) : new Map<string, Counts>();
  for (const result of results)
    if (!('error' in result)) entries.set(entryFor(result.input, path), tally(result.diagnostics));
  const sorted = <Value>(pairs: [string, Value][]): Record<string, Value> =>
    Object.fromEntries(pairs.sort(([a], [b]) => (a < b ? -1 : 1)));
  const found = [...entries].filter(([, counts]) => Object.keys(counts).length > 0);
  const files = sorted(found.map(([input, counts]) => [input, sorted(Object.entries(counts))]));
  await writeFile(path, (sink) => sink(Buffer.from(`${JSON.stringify({ version: VERSION, files }, undefined, 2)}\n`)));
}
