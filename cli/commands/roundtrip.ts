import type { Command } from 'commander';
import { type Leg, type RoundtripOptions, type RoundtripResult, roundtrip } from '../../jobs/roundtrip.js';
import { type Comparison, describeEvidence } from '../../src/compare/compare.js';
import { isLoss } from '../../src/compare/differences.js';
import { formatLength } from '../../src/model/words.js';
import { addExamples, addInputOptions, choice, toleranceOption, verifyTimeoutOption } from '../options.js';
import { addCheckOptions, type JunitFlags, prepareJunit } from '../print/comparison.js';
import { type Row, table } from '../print/table.js';
import { verificationLines } from '../print/verification.js';
import { runOnFiles } from '../run-files.js';

const lossesOf = (comparison: Comparison | undefined): string[] =>
  comparison?.differences.filter(isLoss).map(({ kind }) => kind) ?? [];

function legRows(
  label: string,
  { ok, comparison, verification }: Pick<Leg, 'ok' | 'comparison' | 'verification'>,
): Row[] {
  const moved = comparison
    ? `moved ${formatLength(comparison.deviation)} (${describeEvidence(comparison)})`
    : 'broke off';
  const losses = lossesOf(comparison);
  const changed = losses.length > 0 ? `${ok ? ', but' : ', and'} differs in ${losses.join(', ')}` : '';
  return [
    [label, `${ok ? (changed ? '!' : '✓') : '✗'} ${moved}${changed}`],
    ...(comparison?.differences ?? []).map(({ kind, message }): Row => ['', `  ${kind}: ${message}`]),
    ...verificationLines(verification).map((line): Row => ['', `  ${line}`]),
  ];
}

function describe(result: RoundtripResult): string[] {
  const { input, ok, tolerance, legs, report } = result;
  const rows = legs.flatMap((leg) => legRows(`${leg.from} → ${leg.to}`, leg));
  if (legs.length > 1) rows.push(...legRows('Whole trip', result));
  if (report !== undefined) rows.push(['Report', report]);
  const caveat = ok && legs.some(({ comparison }) => lossesOf(comparison).length > 0) ? ', with losses' : '';
  return [`${input}: ${ok ? 'passed' : 'FAILED'} at ${formatLength(tolerance)}${caveat}`, ...table(rows)];
}

const formatList = (text: string, earlier: readonly string[] = []): string[] => [
  ...earlier,
  ...text.split(/[\s,]+/).filter(Boolean),
];

export function define(command: Command): void {
  command
    .description('Converts a file through each format and back to its own, and reports what each leg changed.')
    .requiredOption('--via <formats>', 'the formats to pass through, such as iges,x3d', formatList)
    .addOption(toleranceOption('how far a leg, and the whole trip, may move the shape (default: 0.01)'))
    .addOption(choice('--iges-mode <mode>', 'IGES as B-rep solids or as trimmed faces', ['solids', 'faces']))
    .addOption(choice('--step-schema <number>', 'the STEP application protocol', [203, 214, 242]))
    .option('--verify', 'have OpenCascade check each file on the way')
    .addOption(verifyTimeoutOption());
  addCheckOptions(command);
  addInputOptions(command);
  runOnFiles<RoundtripOptions & JunitFlags, RoundtripResult>(command, {
    run: roundtrip,
    describe,
    before: prepareJunit,
  });
  addExamples(command, [
    'roundtrip part.step --via iges,x3d --tol 0.001',
    'roundtrip models/ --via iges --strict --junit results.xml',
  ]);
}
