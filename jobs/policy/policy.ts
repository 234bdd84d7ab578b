// Which findings fail a job. Errors always do. `failOn`, `strict` and `requireSolid` add to them, and `allow` and a
// baseline take back some of what those added. The job's log applies the policy as its diagnostics are read, so the
// result, the exit code, a report and `inPlace` all see one verdict.
import type { Defect } from '../../src/brep/defects/defects.js';
import type { Difference } from '../../src/compare/differences.js';
import { badArgument } from '../../src/error.js';
import { type Diagnostic, Log } from '../../src/model/diagnostics.js';
import type { Model } from '../../src/model/model.js';
import { nearestName } from '../guards/wording.js';
import { type Baseline, keyOf, readBaseline, tally } from './baseline.js';
import { asContent, isLoss } from './losses.js';

/** What makes a job fail, beside its own errors. */
export interface PolicyOptions {
  /**
   * Codes of diagnostics or defects that make `ok` false. `warning` stands for every warning, `loss` for whatever was
   * left out, and `defect` for every defect of the result.
   */
  readonly failOn?: readonly string[];
  /** Codes, or kinds of difference, that are exempt from `failOn` and `strict`. */
  readonly allow?: readonly string[];
  /** Fails unless there is a solid, and every face of the result belongs to a closed one. */
  readonly requireSolid?: boolean;
  /** The path of a file from `writeBaseline`. The findings that it records for this input do not fail. */
  readonly baseline?: string;
  /** @internal Takes every finding for known, since the baseline is about to be written. */
  readonly updateBaseline?: boolean;
}

/** Every code that the manual explains. The build supplies it (scripts/codes.js). */
declare const DOCUMENTED_CODES: readonly string[] | undefined;

const GROUPS = ['warning', 'loss', 'defect'];

const DEFECTS: Record<Defect['code'], true> = {
  'open-edge': true,
  'non-manifold-edge': true,
  'flipped-face': true,
  'unbounded-face': true,
  'edge-gap': true,
  'vertex-gap': true,
  'tiny-edge': true,
  sliver: true,
  'duplicate-face': true,
  'duplicate-body': true,
  'crossing-faces': true,
  kink: true,
};

const KINDS: Record<Difference['kind'], true> = {
  solids: true,
  faces: true,
  area: true,
  volume: true,
  length: true,
  centroid: true,
  orientation: true,
  tree: true,
  names: true,
  colours: true,
  layers: true,
  visibility: true,
  'product-data': true,
  properties: true,
  pmi: true,
  unit: true,
};

/** The errors that only `strict` and `requireSolid` raise. */
const OPTIONAL_ERRORS = ['models-differ', 'validation-property-differs', 'not-solid'];

/** The difference that each loss causes in a round trip. Whoever allows the loss means to allow that too. */
const DIFFERENCES: Readonly<Record<string, readonly Difference['kind'][]>> = {
  'names-dropped': ['names'],
  renamed: ['names'],
  'colours-dropped': ['colours'],
  'colours-rounded': ['colours'],
  'transparency-dropped': ['colours'],
  'layers-dropped': ['layers'],
  'hidden-shown': ['visibility'],
  'assembly-flattened': ['tree'],
  'product-data-dropped': ['product-data'],
  'properties-dropped': ['properties'],
  'pmi-dropped': ['pmi'],
  'topology-dropped': ['solids', 'volume'],
};

const isDefect = (code: string): boolean => Object.hasOwn(DEFECTS, code);

/** Refuses a policy that could never fail as its author meant: a misspelt code would pass every file. */
export function checkPolicy(options: PolicyOptions & { readonly strict?: boolean }): void {
  const { failOn = [], allow = [], baseline, updateBaseline, strict, requireSolid } = options;
  const known =
    typeof DOCUMENTED_CODES === 'undefined' ? undefined : [...GROUPS, ...Object.keys(KINDS), ...DOCUMENTED_CODES];
  const unknown = known && [...failOn, ...allow].find((code) => !known.includes(code));
  if (known && unknown !== undefined) {
    const meant = nearestName(unknown, known);
    throw badArgument(`"${unknown}" is no code`, meant ? `Did you mean ${meant}?` : 'See docs/diagnostics.md.');
  }
  const difference = failOn.find((code) => code === 'models-differ' || Object.hasOwn(KINDS, code));
  if (difference && !strict)
    throw badArgument(`only --strict fails on ${difference}`, 'Use --strict, with --allow for the rest.');
  if (failOn.includes('not-solid') && !requireSolid)
    throw badArgument('nothing looks for not-solid', 'Use --require-solid.');
  if (updateBaseline && baseline === undefined) throw badArgument('no baseline is named', 'Add --baseline FILE.');
  if (baseline !== undefined && failOn.length === 0 && !strict && !requireSolid)
    throw badArgument('a baseline has nothing to exempt', 'Add --fail-on, --strict or --require-solid.');
}

/** A log whose diagnostics have the levels that the policy gives them. */
export class PolicyLog extends Log {
  readonly #options: PolicyOptions;
  readonly #allowed: ReadonlySet<string>;
  readonly #baseline: Baseline | undefined;
  readonly #input: () => string;
  #writes = true;

  /** `input` gives the path under which the baseline knows the job's file. */
  constructor(options: PolicyOptions, input: () => string) {
    super();
    checkPolicy(options);
    const { allow = [], baseline, updateBaseline } = options;
    this.#options = options;
    this.#allowed = new Set(
      allow.flatMap((code) => [code, ...(Object.hasOwn(DIFFERENCES, code) ? DIFFERENCES[code] : [])]),
    );
    this.#baseline = baseline === undefined || updateBaseline ? undefined : readBaseline(baseline);
    this.#input = input;
  }

  /** Says that the job only looks at its input, so what the reader passes over is not lost. */
  writesNothing(): void {
    this.#writes = false;
  }

  /** Whether the policy asks anything of the resulting model. */
  get examines(): boolean {
    return Boolean(this.#options.requireSolid) || this.#wantsDefects;
  }

  get #wantsDefects(): boolean {
    return this.#options.failOn?.some((code) => code === 'defect' || isDefect(code)) ?? false;
  }

  /** Notes what the policy forbids in the job's resulting model. `defects` are the model's, if they are already known. */
  async examine(model: Model, defects?: readonly Defect[]): Promise<void> {
    if (!this.examines) return;
    const { defectNotes, notSolidNotes } = await import('./examine.js');
    const forbidden = this.#wantsDefects ? defectNotes(model, defects).filter((each) => this.#fails(each)) : [];
    for (const note of [...forbidden, ...(this.#options.requireSolid ? notSolidNotes(model) : [])]) this.note(note);
  }

  override get diagnostics(): Diagnostic[] {
    const marked = super.diagnostics.map((noted): Diagnostic => {
      const diagnostic = this.#writes ? noted : asContent(noted);
      if (this.#fails(diagnostic)) return { ...diagnostic, finding: 'new' };
      return isOptionalError(diagnostic) ? { ...diagnostic, level: 'warning' } : diagnostic;
    });
    const counts = tally(marked);
    const recorded = this.#baseline?.(this.#input());
    return marked.map((diagnostic) => {
      if (!diagnostic.finding) return diagnostic;
      const key = keyOf(diagnostic);
      const known = this.#options.updateBaseline || counts[key] <= (recorded?.[key] ?? 0);
      return { ...diagnostic, level: known ? 'warning' : 'error', finding: known ? 'known' : 'new' };
    });
  }

  /** Whether the diagnostic fails because the policy says so. One from another such log has been judged already. */
  #fails(diagnostic: Diagnostic): boolean {
    const { level, code, kind, finding } = diagnostic;
    if (finding) return true;
    if (level === 'error' && !isOptionalError(diagnostic)) return false;
    const names = [code, kind, isLoss(diagnostic) && 'loss', isDefect(code) ? 'defect' : level];
    if (names.some((name) => name && this.#allowed.has(name))) return false;
    return level === 'error' || names.some((name) => name && this.#options.failOn?.includes(name));
  }
}

const isOptionalError = ({ level, code }: Diagnostic): boolean => level === 'error' && OPTIONAL_ERRORS.includes(code);

/** Whether the diagnostic is an error only because `failOn` names it. */
export const failsByRequest = (diagnostic: Diagnostic): boolean =>
  diagnostic.finding === 'new' && !OPTIONAL_ERRORS.includes(diagnostic.code);
