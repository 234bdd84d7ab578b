import type { BatchResult } from '../../jobs/batch/batch.js';
import { isFailure } from '../../jobs/pipeline/failure.js';
import { counted, formatCount } from '../../src/model/words.js';
import { formatTime } from './progress.js';

/** More failed files than this are named only under `--verbose`. */
const MOST_NAMED = 20;

/** The last lines of a batch: the counts, and each file that failed with its codes. */
export function closingLines(results: readonly BatchResult[], seconds: number, all = false): string[] {
  const failed = results.filter(({ ok }) => !ok).sort((a, b) => (a.input < b.input ? -1 : 1));
  const named = all ? failed : failed.slice(0, MOST_NAMED);
  const more = failed.length - named.length;
  const resumed = results.filter(({ ok, resumed }) => ok && resumed).length;
  const counts = { done: results.length - failed.length - resumed, 'up to date': resumed, failed: failed.length };
  const tally = Object.entries(counts).flatMap(([kind, count]) => (count ? [`${formatCount(count)} ${kind}`] : []));
  const summary = `${counted(results.length, 'file')} in ${formatTime(seconds)}: ${tally.join(', ') || 'none fell to this shard'}`;
  if (failed.length === 0) return [`${summary}.`];
  return [
    `${summary}:`,
    ...named.map(describeFailure),
    ...(more > 0 ? [`  and ${formatCount(more)} more (--verbose lists them)`] : []),
  ];
}

function describeFailure(result: BatchResult): string {
  const codes = new Set(result.diagnostics.filter(({ level }) => level === 'error').map(({ code }) => code));
  const written = !isFailure(result) && 'output' in result && result.output !== undefined;
  return `  ${result.input}: ${[...codes].join(', ')}${written ? ' (its output was written)' : ''}`;
}
