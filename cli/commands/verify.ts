import type { Command } from 'commander';
import { type VerifyResult, verify } from '../../jobs/verify.js';
import { addExamples, addInputOptions, toleranceOption, verifyTimeoutOption } from '../options.js';
import { table } from '../print/table.js';
import { verificationRows } from '../print/verification.js';
import { runOnFiles } from '../run-files.js';

const VERDICTS = { passed: 'passed', failed: 'FAILED', unchecked: 'could not check' };

function describe({ input, against, verification }: VerifyResult): string[] {
  const subject = against === undefined ? input : `${input} against ${against}`;
  return [`${subject}: ${VERDICTS[verification.verdict]}`, ...table(verificationRows(verification))];
}

export function define(command: Command): void {
  command
    .description("Has OpenCascade read a file, and compares its reading with Loftsman's and with the original.")
    .option('--against <original>', 'the file that this one was made from')
    .addOption(toleranceOption("how far it may be from the original (default: the original's accuracy)"))
    .addOption(verifyTimeoutOption());
  addInputOptions(command);
  runOnFiles(command, { run: verify, describe });
  addExamples(command, ['verify part.step', 'verify part.igs --against part.step --tol 0.01']);
}
