import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { CompareResult } from '../../jobs/compare.js';
import { identityOf, STANDARD } from '../../jobs/files/read-file.js';
import { checkWritable } from '../../jobs/files/write-file.js';
import type { RoundtripResult } from '../../jobs/roundtrip.js';
import type { Difference } from '../../src/compare/differences.js';
import { LoftsmanError } from '../../src/error.js';
import type { Finish } from './outcome.js';
import type { Row } from './table.js';

// What `compare` and `roundtrip` have in common.

export interface JunitFlags {
  readonly junit?: string;
}

export function addCheckOptions(command: Command): Command {
  return command
    .option('--strict', 'also fail on a difference in solids, measures, orientation, tree, labels or product data')
    .option('--junit <file>', 'write the results as JUnit XML, for a CI system to display')
    .option('--report <page.html>', 'write a page that shows where the shapes differ');
}

/** Checks that `--junit` can be written, and gives the function that writes it. Nothing without that flag. */
export function prepareJunit(
  inputs: readonly string[],
  { junit, report }: JunitFlags & { readonly report?: string },
): Finish<RoundtripResult | CompareResult> | undefined {
  if (junit === undefined) return undefined;
  const details = { file: junit, remedy: 'Choose another name.' };
  const checkAgainst = (files: readonly string[]): void => {
    const target = junit === STANDARD ? undefined : identityOf(junit);
    if (target !== undefined && files.some((file) => identityOf(file) === target))
      throw new LoftsmanError('output-is-input', 'this is an input', details);
  };
  checkAgainst(inputs);
  if (report !== undefined && resolve(report) === resolve(junit))
    throw new LoftsmanError('output-clash', 'the results and the report would both be written here', details);
  checkWritable(junit);
  return async (results) => {
    // Only now are the files in the folders known.
    checkAgainst(results.flatMap((result) => ('against' in result ? [result.input, result.against] : result.input)));
    await (await import('../../jobs/files/junit.js')).writeJunit(junit, results);
  };
}

export const differenceRows = (differences: readonly Difference[]): Row[] =>
  differences.map(({ kind, message }) => [
    kind === 'pmi' ? 'PMI' : kind[0].toUpperCase() + kind.slice(1).replace('-', ' '),
    message,
  ]);
