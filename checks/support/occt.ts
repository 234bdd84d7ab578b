// Native OpenCascade, the outside reference of the checks. occt-ref/main.cpp says what each question means.
import { execFile, execFileSync } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export interface Facts {
  readonly solids: number;
  readonly faces: number;
  readonly invalidFaces: number;
  readonly valid: boolean;
  readonly area: number;
  readonly volume: number;
  /** Of the edges that belong to no face. */
  readonly freeLength: number;
  readonly splineCurves: number;
  readonly splineSurfaces: number;
  readonly controlPoints: number;
  readonly maxDegree: number;
  readonly rational: number;
}

export type Callout = readonly [kind: number, value: number, attachedArea: number];

export interface Answers {
  readonly facts: Facts;
  readonly size: { readonly diagonal: number; readonly maxTolerance: number };
  readonly gaps: { readonly edges: number; readonly looseEdges: number; readonly widestGap: number };
  readonly labels: { readonly names: string[]; readonly colours: Record<string, number> };
  readonly pmi: Record<'dimensions' | 'tolerances', Callout[]> & Record<'datums' | 'drawn', number>;
  readonly deviation: { readonly deviation: number };
  readonly points: { readonly deviation: number };
  readonly knots: { readonly controlPoints: number };
}

/** Debian's 7.6, or conda-forge's 8.0. */
export type OcctVersion = 7 | 8;

const BUILD = fileURLToPath(new URL('../occt-ref/build', import.meta.url));
const programs: Partial<Record<OcctVersion, string>> = {};

/** The path of occt-ref, which is empty if that version of OpenCascade is not installed. */
export function occtProgram(version: OcctVersion = 7): string {
  programs[version] ??= execFileSync(BUILD, [String(version)], { encoding: 'utf8' }).trim();
  return programs[version];
}

/** Only a guard against hangs. */
const TIMEOUT_MILLISECONDS = 600_000;

export async function runOcct(words: readonly string[], version: OcctVersion = 7): Promise<string> {
  try {
    return (await promisify(execFile)(occtProgram(version), words, { timeout: TIMEOUT_MILLISECONDS })).stdout;
  } catch (error) {
    const { stderr, signal, message } = error as Error & { stderr?: string; signal?: string };
    throw new Error(`OpenCascade: ${stderr?.trim() || signal || message}`);
  }
}

/** OpenCascade's answer about some files and numbers. It is cached by the program and the files' content. */
export async function occt<Question extends keyof Answers>(
  question: Question,
  about: readonly (string | number)[],
  version: OcctVersion = 7,
): Promise<Answers[Question]> {
  const program = occtProgram(version);
  const hash = createHash('sha256').update(`${basename(program)} ${question}`);
  for (const each of about) hash.update(typeof each === 'number' ? String(each) : readFileSync(each));
  const cached = join(dirname(program), 'answers', hash.digest('hex'));
  if (!existsSync(cached)) {
    const printed = await runOcct([question, ...about.map(String)], version);
    const draft = `${cached}.${randomUUID()}`;
    mkdirSync(dirname(cached), { recursive: true });
    // The readers print some of their complaints before the answer.
    writeFileSync(draft, printed.slice(printed.indexOf('{"')));
    renameSync(draft, cached);
  }
  return JSON.parse(readFileSync(cached, 'utf8'));
}

export const factsOf = (path: string): Promise<Facts> => occt('facts', [path]);
