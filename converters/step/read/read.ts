import { badArgument, LoftsmanError } from '../../../src/error.js';

import type { Carried } from '../../../src/model/carried.js';
import type { Log } from '../../../src/model/diagnostics.js';
import type { Model, Part } from '../../../src/model/model.js';
import { DEFAULT_ACCURACY, type Unit } from '../../../src/model/units.js';
import { plainBytes } from '../../shared/file/encoding.js';
import { stemOf } from '../../shared/file/paths.js';
import type { ReadOptions } from '../../shared/format.js';
import { checkLimit } from '../../shared/limits.js';
import { quoted, Reading } from '../../shared/reading.js';
import { collect } from '../carry/collect.js';
import type { Entity } from '../syntax/entity.js';
import { reportDetails } from './details.js';
import { provenanceOf } from './header.js';
import { reportLeftovers } from './leftovers.js';
import { Assembly } from './product/assembly.js';
import { pathFrom } from './product/external.js';
import { authorship } from './product/identity.js';
import { withPartColours } from './product/overrides.js';
import { openSource, type StepSource } from './source.js';

// A file is indexed first (syntax/), and a record is decoded only when it is reached: from the products at the top,
// through their usage occurrences and shape representations, down to faces, edges and geometry. Each entity type has a
// row in a table of decoders. Whatever was never reached is then carried (carry/), or else reported.

export interface ReadFile extends StepSource {
  readonly roots: readonly Part[];
}

/** Reads a file, and those that it names for its parts. */
export class StepReader {
  readonly #reading: Reading;
  readonly #converting: boolean;
  readonly #others = new Map<string, readonly Part[] | 'open'>();
  /** The largest in any of the files, in the model's unit. */
  #accuracy = 0;
  #sampledError = 0;

  /** Unless it is `converting`, the file will be copied, so what the model lacks is neither carried nor reported. */
  constructor(reading: Reading, converting = false) {
    this.#converting = converting;
    this.#reading = reading;
  }

  /** `path` is from the main file's folder; `unit` is the model's, once the main file has settled it. */
  read(bytes: Uint8Array, path = '', unit?: Unit, depth = 0): ReadFile {
    const reading = this.#reading;
    const carried = this.#converting ? ({} as Carried) : undefined;
    const source = openSource(bytes, reading, unit, carried);
    const { contexts } = source;
    const follow = (document: Entity): readonly Part[] => this.#follow(document, path, contexts.unit, depth + 1);
    const assembly = new Assembly(source, follow);
    const roots = assembly.roots();
    if (carried) {
      Object.assign(carried, collect(source, roots, assembly.previews));
      reportLeftovers(source.file, reading.log);
      reportDetails(source, [...assembly.parts, ...roots]);
    }
    this.#accuracy = Math.max(this.#accuracy, contexts.accuracy);
    for (const scope of contexts.scopes.values()) this.#sampledError = Math.max(this.#sampledError, scope.sampledError);
    return { ...source, roots };
  }

  /** The model of the main file, once that is read. */
  model({ file, contexts: { unit, main }, roots }: ReadFile): Model {
    const { log, options } = this.#reading;
    log.moved(this.#sampledError * unit.millimetres, 'sampled');
    const fileName = options.name && stemOf(options.name);
    return {
      roots: roots.map((root) => (root.name === undefined && fileName ? { ...root, name: fileName } : root)),
      unit,
      accuracy: Math.max(this.#accuracy || DEFAULT_ACCURACY / unit.millimetres, this.#sampledError),
      provenance: { ...provenanceOf(file), unitSource: main?.source },
      ...authorship(file),
    };
  }

  #follow(document: Entity, from: string, unit: Unit, depth: number): readonly Part[] {
    const { options, log } = this.#reading;
    const path = pathFrom(from, document.text(0));
    const known = this.#others.get(path);
    if (known === 'open') throw document.damage('circular-reference', `the file ${quoted(path)} holds itself`);
    if (known) return known;
    checkLimit('nesting', depth, options.limits);
    let roots: readonly Part[] = [];
    let bytes: Uint8Array | undefined;
    this.#others.set(path, 'open');
    try {
      if (!options.openSibling) throw badArgument('no other file can be opened from here');
      bytes = options.openSibling(path);
      checkLimit('size', bytes.length, options.limits);
      roots = this.read(plainBytes(bytes, log), path, unit, depth).roots;
    } catch (error) {
      if (!(error instanceof LoftsmanError)) throw error;
      if (bytes && error.code !== 'not-step') throw error.at({ file: path });
      log.note({
        level: 'error',
        code: 'external-file-missing',
        message: `the part in ${JSON.stringify(path)} was left out: ${error.reason}`,
        entity: `#${document.id}`,
        remedy: 'Put that part, as STEP, in the folder of the main file.',
      });
    } finally {
      this.#others.set(path, roots);
    }
    return roots;
  }
}

export function readStep(bytes: Uint8Array, options: ReadOptions, log: Log): Model {
  const reading = new Reading(options, log);
  const reader = new StepReader(reading, true);
  const main = reader.read(bytes);
  return reading.checked(withPartColours(reader.model(main)), main.contexts.main?.length);
}
