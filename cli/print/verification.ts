import type { Verification } from '../../verify/verdict.js';
import { type Row, section } from './table.js';

/** When these pass, the other rows have said as much. */
const UNREMARKABLE = ['verify-count', 'verify-edges'];

/** One row a check, each a sentence about OpenCascade. */
export function verificationRows({ checks }: Verification): Row[] {
  return section(
    'OpenCascade',
    checks
      .filter(({ ok, code }) => !(ok && UNREMARKABLE.includes(code)))
      .map(({ ok, message }) => `${ok ? '✓' : '✗'} ${message}`),
  );
}
