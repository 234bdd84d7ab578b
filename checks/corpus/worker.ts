// A process that takes one file at a time through the suites that it is given.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { scratch } from '../support/scratch.js';
import { CorpusFile } from './corpus-file.js';
import { SUITES } from './suites/index.js';

export interface Task {
  readonly path: string;
  readonly suites: readonly string[];
}

/** What one suite found of one file. */
export interface Finding {
  readonly file: string;
  readonly suite: string;
  readonly faults: readonly string[];
  readonly totals: Readonly<Record<string, number>>;
  /** Of processor time, which tells what a suite costs however busy the machine is. */
  readonly seconds: number;
}

const TICKS_PER_SECOND = 100;

/** The user and system time of this process and of those that it has waited for, as Linux counts them. */
function processorSeconds(): number {
  const times = readFileSync('/proc/self/stat', 'utf8').split(') ')[1].split(' ').slice(11, 15);
  return times.reduce((sum, ticks) => sum + Number(ticks), 0) / TICKS_PER_SECOND;
}

async function examine({ path, suites }: Task): Promise<Finding[]> {
  const folder = mkdtempSync(join(scratch, `${basename(path)}-`));
  const file = new CorpusFile(path, folder);
  const findings: Finding[] = [];
  for (const suite of suites) {
    const { takes, faultsOf } = SUITES[suite];
    const [start, totals] = [processorSeconds(), {} as Record<string, number>];
    // The suite `reference` runs before any that asks OpenCascade, and tells of a failure to read the file.
    const facts = takes && (await file.facts().catch(() => undefined));
    if (takes && !(facts && takes(facts, file))) continue;
    const faults = await faultsOf(file, (total, amount) => {
      totals[total] = amount;
    }).catch((error: Error) => [error.message.replaceAll(`${folder}/`, '')]);
    if (faults) findings.push({ file: file.name, suite, faults, totals, seconds: processorSeconds() - start });
  }
  if (!process.env.KEEP) rmSync(folder, { recursive: true });
  return findings;
}

process.on('message', async (task: Task) => process.send?.(await examine(task)));
process.on('disconnect', () => process.exit());
