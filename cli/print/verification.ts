import { groupBy } from '../../src/math/partition.js';
import type { Check, Verification } from '../../verify/verdict.js';
import { type Row, section } from './table.js';

/** When these pass, the other rows have said as much. */
const UNREMARKABLE = ['verify-count', 'verify-edges'];

const remarkable = ({ checks }: Verification): Check[] =>
  checks.filter(({ ok, code }) => !(ok && UNREMARKABLE.includes(code)));

const marked = ({ ok, message }: Check): string => `${ok ? '✓' : '✗'} ${message}`;

export const verificationLines = (verification: Verification | undefined): string[] =>
  verification ? remarkable(verification).map((check) => `${check.by ?? 'OpenCascade'} ${marked(check)}`) : [];

/** One row a check, each a sentence about who made it. */
export function verificationRows(verification: Verification): Row[] {
  const byJudge = groupBy(remarkable(verification), ({ by }) => by ?? 'OpenCascade');
  return [...byJudge].flatMap(([by, checks]) => section(by, checks.map(marked)));
}
