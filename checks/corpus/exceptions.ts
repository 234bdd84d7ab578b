// Every fault that the pass over the corpus lets through, with its reason.

export interface Exception {
  readonly files: readonly string[];
  readonly reason: string;
  /** By suite, the faults that the reason explains. Any other fault of these files still fails. */
  readonly faults: Readonly<Record<string, RegExp>>;
}

export const EXCEPTIONS: readonly Exception[] = [];
