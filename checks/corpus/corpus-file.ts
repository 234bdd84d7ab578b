import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { convert, type JobResult, Log, type Model, type OutputOptions, readModel } from 'loftsman';
import { type Facts, factsOf, occt } from '../support/occt.js';

/** The cleaning tolerance is the smaller of so many millimetres and this fraction of the part's size. */
const TOLERANCE = { millimetres: 0.01, fraction: 1e-4 };

/** One file of the corpus, with what its suites share: it is read once, and each output is written once. */
export class CorpusFile {
  readonly path: string;
  readonly name: string;
  /** The name of its folder, such as `step` or `dxf`. */
  readonly format: string;
  /** What reading the model reported. */
  readonly log: Log = new Log();
  readonly #folder: string;
  readonly #outputs = new Map<string, Promise<string>>();
  #model?: Promise<Model>;

  /** Outputs go into `folder`. */
  constructor(path: string, folder: string) {
    this.path = path;
    this.name = basename(path);
    this.format = basename(dirname(path));
    this.#folder = folder;
  }

  get extension(): string {
    return this.format === 'iges' ? 'igs' : this.format;
  }

  model(): Promise<Model> {
    this.#model ??= readModel(readFileSync(this.path), { name: this.name }, this.log);
    return this.#model;
  }

  facts(): Promise<Facts> {
    return factsOf(this.path);
  }

  /** The tolerance at which its shape is changed, in millimetres. */
  async tolerance(): Promise<number> {
    const { diagonal } = await occt('size', [this.path]);
    return Number(Math.min(TOLERANCE.millimetres, TOLERANCE.fraction * diagonal).toPrecision(1));
  }

  outputPath(name: string): string {
    return join(this.#folder, name);
  }

  /** Converts the file, or an output of it, and gives the path. The name tells one output from another. */
  converted(name: string, options: OutputOptions = {}, source: string = this.path): Promise<string> {
    const output = this.outputPath(name);
    const made =
      this.#outputs.get(name) ?? succeeded(convert(source, { ...options, output, jobs: 1 })).then(() => output);
    this.#outputs.set(name, made);
    return made;
  }
}

/** Throws where the command would exit with 1. */
export async function succeeded<Result extends JobResult>(job: Promise<Result>): Promise<Result> {
  const result = await job;
  const errors = result.diagnostics.filter(({ level }) => level === 'error');
  if (!result.ok) throw new Error(errors.map(({ code, message }) => `${code}: ${message}`).join('; '));
  return result;
}
