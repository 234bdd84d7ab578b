// Native OpenCascade, through ../shared/tools/occt-ref, as the outside reference of the checks.
import { execFile, execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

export interface Facts {
  readonly solids: number;
  readonly faces: number;
  readonly invalidFaces: number;
  readonly valid: boolean;
  readonly area: number;
  readonly volume: number;
  readonly freeLength: number;
  readonly box: readonly number[];
  readonly maxTolerance: number;
  readonly splineCurves: number;
  readonly splineSurfaces: number;
  readonly controlPoints: number;
  readonly maxDegree: number;
  readonly rational: number;
}

const program = execFileSync('../shared/tools/occt-ref', ['--path'], { encoding: 'utf8' }).trim();
/** The judge's own store, with its keys, so that no question about a corpus file is asked twice. */
const answers = join(homedir(), '.cache/occt-ref/answers');

/** OpenCascade's answer, remembered by the content of the files asked about. */
export async function occt<Answer>(verb: string, ...files: string[]): Promise<Answer> {
  const hash = createHash('sha256').update(program).update(verb);
  for (const file of files) hash.update(readFileSync(file));
  const stored = join(answers, hash.digest('hex'));
  if (!existsSync(stored)) {
    const { stdout } = await promisify(execFile)(program, [verb, ...files], { timeout: 180_000 });
    mkdirSync(answers, { recursive: true });
    writeFileSync(`${stored}.${process.pid}`, stdout.trim().split('\n').at(-1) ?? '');
    renameSync(`${stored}.${process.pid}`, stored);
  }
  return JSON.parse(readFileSync(stored, 'utf8'));
}

export const factsOf = (file: string): Promise<Facts> => occt('facts', file);
