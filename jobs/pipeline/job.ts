import { basename, dirname } from 'node:path';
import { type Input, openInput, readInput } from '../../converters/index.js';
import type { ReadOptions } from '../../converters/shared/format.js';
import type { ArrangeOptions } from '../../src/assembly/arrange.js';
import type { SelectOptions } from '../../src/assembly/select.js';
import type { Tightness } from '../../src/audit/audit.js';
import { LoftsmanError } from '../../src/error.js';
import type { Diagnostic } from '../../src/model/diagnostics.js';
import type { Model } from '../../src/model/model.js';
import { parseUnit } from '../../src/model/units.js';
import { bodiesOf } from '../../src/model/walk.js';
import { identityOf, readBytes, STANDARD, siblingPath, spokenName } from '../files/read-file.js';
import { asText } from '../files/system.js';
import { checkWritable } from '../files/write-file.js';
import { PolicyLog, type PolicyOptions } from '../policy/policy.js';
import { Budget } from './budget.js';
import { blaming } from './failure.js';

/** A path, `-` for standard input, or a file's bytes, with a name if one is known. */
export type Source = string | Uint8Array | { readonly name: string; readonly bytes: Uint8Array };

export type Stage = 'reading' | 'working' | 'writing' | 'verifying' | 'reporting';

export interface InputOptions extends Omit<ReadOptions, 'name' | 'unit' | 'openSibling'>, SelectOptions, PolicyOptions {
  /** The unit of the input's numbers, such as `in`, whatever the file says itself. */
  readonly inUnit?: string;
  /** Called as each stage of the job begins, and as each step of a long one does. */
  readonly onStage?: (stage: Stage, step?: string) => void;
}

/** What every job returns, and `--json` prints. */
export interface Outcome {
  readonly input: string;
  /** False if a check failed or geometry was left out: a diagnostic of level `error` says which. */
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** The files that the input names and that were read with it, by their paths from its folder. */
  readonly references?: readonly string[];
}

/** A file in memory, unpacked, with its format and the options for its reader. */
export interface JobInput extends Input {
  /** As the user gave it. */
  readonly name: string;
  /** The files that it names, as far as they have been read. */
  readonly siblings: ReadonlyMap<string, Uint8Array>;
  /** Whether the job's model is other than the file's: a selection of it, moved, or merged with others. */
  readonly arranged?: boolean;
}

const ARRANGING: Record<keyof SelectOptions | keyof ArrangeOptions, true> = {
  part: true,
  dropPart: true,
  layer: true,
  dropLayer: true,
  body: true,
  dropBody: true,
  visibility: true,
  transform: true,
  flatten: true,
  oneLevel: true,
  findInstances: true,
};

const arranges = (options: object): boolean => Object.keys(ARRANGING).some((key) => Reflect.get(options, key));

export function nameOf(source: Source): string {
  if (typeof source === 'string') return source;
  return source instanceof Uint8Array ? 'input' : source.name;
}

/** One run of one command: what it has read, and what it has to report. */
export class Job<Options extends InputOptions = InputOptions> {
  readonly options: Options;
  readonly log: PolicyLog;
  readonly budget: Budget;
  readonly inputs: JobInput[] = [];
  /** What the audit found of the bodies that changed. */
  tightness?: Tightness;
  readonly #identities = new Set<string | undefined>();
  readonly #writable = new Set<string>();

  constructor(options: Options) {
    this.log = new PolicyLog(options, () => this.inputs[0]?.name ?? '');
    this.budget = new Budget(options.tolerance, this.log);
    this.options = options;
  }

  begin(stage: Stage, step?: string): void {
    this.options.onStage?.(stage, step);
  }

  /** Takes a file into memory and tells its format. */
  async open(source: Source): Promise<JobInput> {
    this.begin('reading');
    const { inUnit } = this.options;
    const unit = inUnit === undefined ? undefined : parseUnit(inUnit);
    const name = nameOf(source);
    const bytes = typeof source === 'string' ? this.#read(source) : 'bytes' in source ? source.bytes : source;
    const siblings = new Map<string, Uint8Array>();
    const openSibling = (sibling: string): Uint8Array => {
      const found = siblings.get(sibling) ?? this.#read(siblingPath(dirname(name), sibling));
      siblings.set(sibling, found);
      return found;
    };
    const readOptions: ReadOptions = {
      ...this.options,
      name: asText(basename(spokenName(name))),
      unit,
      openSibling: typeof source === 'string' && source !== STANDARD ? openSibling : undefined,
    };
    const input = {
      ...(await blaming(name, () => openInput(bytes, readOptions, this.log))),
      name,
      siblings,
      arranged: arranges(this.options),
    };
    this.inputs.push(input);
    return input;
  }

  /** Reads a file of any format, and selects and moves what the options say. */
  async load(from: Source | JobInput): Promise<Model> {
    const input = typeof from === 'object' && 'format' in from ? from : await this.open(from);
    const model = await this.read(input);
    return blaming(input.name, () => this.arrange(model));
  }

  /** All of the file, as it is. */
  async read(input: JobInput): Promise<Model> {
    const model = await blaming(input.name, () => readInput(input, this.log));
    this.begin('working');
    return model;
  }

  async arrange(model: Model): Promise<Model> {
    if (!arranges(this.options)) return model;
    return (await import('../../src/assembly/arrange.js')).arrangeModel(model, this.options, this.log);
  }

  /** A job for one of several outputs. It starts from what this one has read and moved, and has its own diagnostics. */
  forPiece<Other extends InputOptions>(options: Other): Job<Other> {
    const piece = new Job(options);
    piece.inputs.push(...this.inputs.map((input) => ({ ...input, arranged: true })));
    piece.log.moved(this.log.bound, this.log.sampled ? 'sampled' : 'bound');
    return piece;
  }

  /** Throws unless the model holds some geometry. The message names what the file holds instead. */
  checkGeometry(model: Model, file: string = this.outcome.input): void {
    if (bodiesOf(model).length > 0) return;
    const lost = this.log.diagnostics.filter(({ level }) => level !== 'info').map(({ message }) => message);
    throw new LoftsmanError('no-geometry', `it holds no geometry${lost.length ? ` (${lost.join('; ')})` : ''}`, {
      file: spokenName(file),
      remedy: 'Export it again with its solids, surfaces or curves.',
    });
  }

  /** Whether `path` is, under any name, a file that this job has read. */
  hasRead(path: string): boolean {
    const identity = path === STANDARD ? undefined : identityOf(path);
    return identity !== undefined && this.#identities.has(identity);
  }

  /** Throws unless `path` can be written and is none of the files read so far. */
  checkOutput(path: string, remedy = 'Choose another name.'): void {
    if (this.hasRead(path)) throw new LoftsmanError('output-is-input', 'this is an input', { file: path, remedy });
    if (!this.#writable.has(path)) checkWritable(path);
    this.#writable.add(path);
  }

  get outcome(): Outcome {
    const [first] = this.inputs;
    const references = first?.siblings.size ? [...first.siblings.keys()] : undefined;
    return { input: first?.name ?? '', ok: this.log.ok, references, diagnostics: this.log.diagnostics };
  }

  #read(path: string): Uint8Array {
    this.#identities.add(identityOf(path));
    return readBytes(path, this.options.limits);
  }
}
