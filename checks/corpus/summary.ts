import { basename } from 'node:path';
import { verdict } from '../support/verdicts.js';
import { EXCEPTIONS } from './exceptions.js';
import { SUITES } from './suites/index.js';
import type { Finding } from './worker.js';

const exceptionsFor = ({ file, suite }: Finding): RegExp[] =>
  EXCEPTIONS.flatMap(({ files, faults }) => (files.includes(file) && faults[suite]) || []);

const unexplained = (finding: Finding): string[] =>
  finding.faults.filter((fault) => !exceptionsFor(finding).some((pattern) => pattern.test(fault)));

/** Prints the faults that no exception covers, and the exceptions that cover no fault. */
export function printFaults(findings: readonly Finding[]): void {
  for (const finding of findings) {
    const place = `  ${finding.file}, ${finding.suite}`;
    for (const fault of unexplained(finding)) console.log(`${place}: ${fault}`);
    if (finding.faults.length === 0 && exceptionsFor(finding).length > 0)
      console.log(`${place}: passes, so its exception can go`);
  }
}

export function printTimes(path: string, findings: readonly Finding[]): void {
  console.log(
    `  ${basename(path)} took ${findings.map(({ suite, seconds }) => `${suite} ${seconds.toFixed(1)}`).join(', ')}`,
  );
}

interface Extent {
  /** No file was passed over by name, so each suite must have found some. */
  readonly whole: boolean;
  /** Nor by size, so the ceilings apply. */
  readonly all: boolean;
}

/** A line for each suite. */
export function printSummary(suites: readonly string[], findings: readonly Finding[], { whole, all }: Extent): void {
  if (findings.length === 0) verdict(false, 'no file was taken');
  for (const name of new Set([...suites, ...findings.map(({ suite }) => suite)])) {
    const { holds, peer, ceilings = {} } = SUITES[name];
    const own = findings.filter(({ suite }) => suite === name);
    if (own.length === 0 && !whole) continue;
    const sum = (amountOf: (finding: Finding) => number): number =>
      own.reduce((total, each) => total + amountOf(each), 0);
    const failed = own.filter((finding) => unexplained(finding).length > 0);
    const excepted = own.filter((finding) => finding.faults.length > 0 && !failed.includes(finding));
    const passed = own.length - failed.length - excepted.length;
    verdict(
      own.length > 0 && (peer || failed.length === 0),
      `${name}: ${passed} of ${own.length} files in ${sum(({ seconds }) => seconds).toFixed(0)} s: ${holds}`,
    );
    if (excepted.length > 0)
      console.log(
        `     excepted: ${excepted
          .map(({ file }) => file)
          .sort()
          .join(', ')}`,
      );
    for (const total of new Set([...own.flatMap(({ totals }) => Object.keys(totals)), ...Object.keys(ceilings)])) {
      const amount = sum(({ totals }) => totals[total] ?? 0);
      if (all && total in ceilings)
        verdict(amount > 0 && amount <= ceilings[total], `${name}: ${amount} ${total}, at most ${ceilings[total]}`);
      else console.log(`     ${amount} ${total}`);
    }
  }
}
