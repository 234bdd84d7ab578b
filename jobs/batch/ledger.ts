import { basename, dirname, join, relative } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { removeFile } from '../files/drafts.js';
import { writing } from '../files/file-errors.js';
import { identityOf, readBytes, statOf } from '../files/read-file.js';
import { makeFolder } from '../files/system.js';
import { writeFile } from '../files/write-file.js';
import type { Outcome } from '../pipeline/job.js';

/** `files` is for a job whose output is a folder. */
type Written = Outcome & { readonly files?: readonly { readonly output?: string }[] };

interface Entry {
  readonly settings: string;
  /** The sizes and times of the input and of the files that it names, and the output's size. */
  readonly stamps: readonly string[];
  readonly outcome: Outcome;
}

/**
 * Remembers what each output was made from, and how, in `.loftsman` below the output folder. Each output has a record
 * of its own, so shards that share the folder never write to one file, and a kill loses nothing that was finished.
 */
export class Ledger {
  readonly #outDir: string;
  readonly #settings: string;

  constructor(outDir: string, job: string, options: { readonly baseline?: string; readonly updateBaseline?: boolean }) {
    const sorted = Object.entries(options).sort(([a], [b]) => (a < b ? -1 : 1));
    this.#outDir = outDir;
    const settings = [manifest.version, job, Object.fromEntries(sorted), process.env.SOURCE_DATE_EPOCH];
    const { baseline, updateBaseline } = options;
    this.#settings = JSON.stringify(baseline && !updateBaseline ? [...settings, stampOf(baseline)] : settings);
  }

  /** The earlier outcome, if doing the file again would give what is there. */
  recall(input: string, output: string): Outcome | undefined {
    try {
      const { settings, stamps, outcome }: Entry = JSON.parse(new TextDecoder().decode(readBytes(this.#path(output))));
      const fresh = settings === this.#settings && `${stamps}` === `${stampsOf(input, output, outcome)}`;
      return fresh ? { ...outcome, ...{ input, output } } : undefined;
    } catch {
      // A damaged record is as good as none.
      return undefined;
    }
  }

  /** Runs the job that makes `output`, and remembers its outcome. */
  async record(input: string, output: string, run: () => Promise<Outcome>): Promise<Outcome> {
    const path = this.#path(output);
    writing(output, () => removeFile(path));
    const before = stampOf(input);
    const result = await run();
    // A missing part file may turn up, and a check that timed out may finish: such results are worth another try.
    if (!result.ok) return result;
    // An input that was saved again meanwhile is not the one that the output was made from.
    if (stampOf(input) !== before && identityOf(input) !== identityOf(output)) return result;
    const outcome = { ...result, input: '', output: '' };
    const entry: Entry = { settings: this.#settings, stamps: stampsOf(input, output, result), outcome };
    writing(path, () => makeFolder(dirname(path)));
    await writeFile(path, (sink) => sink(Buffer.from(JSON.stringify(entry))));
    return result;
  }

  #path(output: string): string {
    return join(this.#outDir, '.loftsman', `${relative(this.#outDir, output)}.json`);
  }
}

function stampOf(path: string): string {
  const stats = statOf(path);
  return `${stats?.size} ${stats?.mtimeMs}`;
}

function stampsOf(input: string, output: string, { references = [], files }: Written): string[] {
  const sources = [input, ...references.map((name) => join(dirname(input), name.replaceAll('\\', '/')))];
  const outputs = files?.map((file) => join(output, basename(file.output ?? ''))) ?? [output];
  return [...sources.map(stampOf), ...outputs.map((path) => `${statOf(path)?.size}`)];
}
