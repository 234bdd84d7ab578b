import { AssertionError } from 'node:assert';
import { type CompareOptions, type CompareResult, compare } from './compare.js';
import type { Outcome, Source } from './pipeline/job.js';
import { type RoundtripOptions, type RoundtripResult, roundtrip } from './roundtrip.js';

/**
 * Fails a test unless the file comes back through each format within the tolerance. The message names the leg, the
 * face and the place. It works in any test runner.
 *
 * ```ts
 * test('the wing survives IGES', () => assertRoundtrip('wing.step', { via: ['iges'], tolerance: 0.001 }));
 * ```
 */
export async function assertRoundtrip(source: Source, options: RoundtripOptions): Promise<RoundtripResult> {
  const result = await roundtrip(source, options);
  return passed(result, `${result.input} does not survive ${options.via.join(', ')}`);
}

/** Fails a test unless the two files, of any formats, are within the tolerance of each other. */
export async function assertSameShape(
  actual: Source,
  expected: Source,
  options: CompareOptions & { readonly tolerance: number },
): Promise<CompareResult> {
  const result = await compare(expected, actual, { ...options, tolerance: options.tolerance ?? 0 });
  return passed(result, `${result.against} is not the same as ${result.input}`);
}

function passed<Result extends Outcome>(result: Result, heading: string): Result {
  if (result.ok) return result;
  const faults = result.diagnostics.filter(({ level }) => level === 'error').map(({ message }) => `\n  ${message}`);
  throw new AssertionError({ message: `${heading}:${faults.join('')}` });
}
