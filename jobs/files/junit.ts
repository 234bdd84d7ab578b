import { XMLBuilder } from 'fast-xml-parser';
import { type Comparison, describeEvidence } from '../../src/compare/compare.js';
import { describeRegion } from '../../src/compare/regions.js';
import type { Diagnostic } from '../../src/model/diagnostics.js';
import { formatLength } from '../../src/model/words.js';
import type { CompareResult } from '../compare.js';
import { type Failure, isFailure } from '../pipeline/failure.js';
import type { RoundtripResult } from '../roundtrip.js';
import { writeFile } from './write-file.js';

type Result = RoundtripResult | CompareResult | Failure;

/** A case's output lists so many changed regions. */
const MOST_REGIONS = 50;

interface Case {
  readonly name: string;
  readonly diagnostics: readonly Diagnostic[];
  readonly comparison?: Comparison;
  /** Set where the check could not be made at all. */
  readonly broken?: boolean;
}

/** Writes results as JUnit XML, which CI systems display: a suite for each file, and a case for each leg. */
export function writeJunit(path: string, results: readonly Result[]): Promise<void> {
  const suites = results.map((result) => ({ name: printable(result.input), cases: casesOf(result) }));
  const testsuites = {
    $name: 'loftsman',
    ...countsOf(suites.flatMap(({ cases }) => cases)),
    testsuite: suites.map(({ name, cases }) => ({
      $name: name,
      ...countsOf(cases),
      testcase: cases.map((each) => ({ $classname: name, ...elementOf(each) })),
    })),
  };
  const builder = new XMLBuilder({
    ignoreAttributes: false,
    attributeNamePrefix: '$',
    format: true,
    suppressBooleanAttributes: false,
  });
  const text = `<?xml version="1.0" encoding="UTF-8"?>\n${builder.build({ testsuites })}`;
  return writeFile(path, (sink) => sink(Buffer.from(text)));
}

function casesOf(result: Result): Case[] {
  const { diagnostics } = result;
  if (isFailure(result)) return [{ name: 'read', diagnostics, broken: true }];
  if (!('legs' in result)) return [{ name: `against ${result.against}`, diagnostics, comparison: result }];
  const legs = result.legs.map((leg) => ({ ...leg, name: `${leg.from} → ${leg.to}` }));
  return [...legs, { name: 'whole trip', diagnostics, comparison: result.comparison }];
}

const errorsOf = ({ diagnostics }: Case): Diagnostic[] => diagnostics.filter(({ level }) => level === 'error');

function countsOf(cases: readonly Case[]): Record<string, number> {
  const failed = cases.filter((each) => errorsOf(each).length > 0);
  const broken = failed.filter((each) => each.broken).length;
  return { $tests: cases.length, $failures: failed.length - broken, $errors: broken };
}

function elementOf(each: Case): Record<string, unknown> {
  const { name, comparison, diagnostics, broken } = each;
  const errors = errorsOf(each);
  const lines = (some: readonly Diagnostic[]): string[] =>
    some.map(({ level, message, code }) => `${level}: ${message} [${code}]`);
  const output = [
    ...(comparison ? [`deviation: ${formatLength(comparison.deviation)} (${describeEvidence(comparison)})`] : []),
    ...(comparison?.regions ?? []).slice(0, MOST_REGIONS).map(describeRegion),
    ...(comparison?.differences ?? []).map(({ kind, message }) => `${kind}: ${message}`),
    ...lines(diagnostics),
  ];
  const fault = errors[0] && {
    $type: errors[0].code,
    $message: printable(errors[0].message),
    '#text': lines(errors).map(printable).join('\n'),
  };
  return {
    $name: printable(name),
    [broken ? 'error' : 'failure']: fault,
    'system-out': output.map(printable).join('\n'),
  };
}

/** XML 1.0 has no way to hold control characters, lone surrogates or the two non-characters. */
const printable = (text: string): string => text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd');
