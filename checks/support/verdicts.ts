// How a check tells its result. .ci/run gathers the lines that start with "left out:" into its summary.

export function verdict(passed: boolean, line: string): void {
  console.log(`${passed ? 'ok' : 'FAIL'} ${line}`);
  if (!passed) process.exitCode = 1;
}

/** Whether something that `what` needs is at hand. If not, says that `what` is left out. */
export function available(need: unknown, name: string, what: string): boolean {
  if (!need) console.log(`left out: ${what}, for want of ${name}`);
  return Boolean(need);
}

/** Prints the faults of each case, two cases at a time, and fails if there is any fault or no case. */
export async function expectNoFaults<Case extends { readonly name: string }>(
  title: string,
  cases: readonly Case[],
  faultsOf: (each: Case) => Promise<string[]>,
): Promise<void> {
  const waiting = cases.values();
  let passed = 0;
  const work = async (): Promise<void> => {
    for (const each of waiting) {
      const faults = await faultsOf(each).catch((error: Error) => [error.message]);
      if (faults.length === 0) passed++;
      else console.log(`  ${each.name}: ${faults.join('; ')}`);
    }
  };
  await Promise.all([work(), work()]);
  verdict(cases.length > 0 && passed === cases.length, `${title}: ${passed} of ${cases.length}`);
}

export const faultIf = (wrong: boolean, fault: string): string[] => (wrong ? [fault] : []);

/** A fault if the figure has changed by more than `fraction` of what it was. */
export function drift(figure: string, was: number, now: number, fraction = 1e-3): string[] {
  return faultIf(!(Math.abs(now - was) <= fraction * Math.abs(was)), `${figure} ${was} became ${now}`);
}
