// The built command is one file, the pack: an index, and then each chunk of the code with its bytecode. Reading only the
// chunks that a run needs, ready compiled, takes a fraction of the time that Node would take over them as modules.
import { openSync, readSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/** The pack's first line. */
export interface Index {
  /** Another version of Node rejects the bytecode and compiles the source. Another kind of machine might not. */
  readonly machine: string;
  /** Where each chunk starts after the index, and the lengths of its source and of the bytecode that follows. */
  readonly chunks: Record<string, readonly [start: number, source: number, bytecode: number]>;
}

export const MACHINE: string = `${process.platform}-${process.arch}`;
export const INDEX_BYTES = 8192;

type Exports = Record<string, unknown>;
/** What scripts/link-chunk.js makes of a module. */
type Chunk = (load: (name: string) => Exports, require: NodeJS.Require, meta: Pick<ImportMeta, 'url'>) => Exports;

export interface Pack {
  readonly main: typeof import('./main.js').main;
  /** The chunks that have been loaded. */
  readonly scripts: ReadonlyMap<string, Script>;
}

/** `require` finds the packages that the pack does not hold. */
export function openPack(path: string, require: NodeJS.Require): Pack {
  // Most runs end before optimising pays, so Node 20 is told to wait longer. Bytecode holds only under the same flags.
  if (process.versions.v8.startsWith('11.')) setFlagsFromString('--interrupt-budget=300000');
  const read = readerOf(path);
  const { machine, chunks }: Index = JSON.parse(read(0, INDEX_BYTES).toString('latin1'));
  const meta = {
    // Few runs ask, and the first URL is slow to make.
    get url(): string {
      return pathToFileURL(path).href;
    },
  };
  const scripts = new Map<string, Script>();
  const loaded = new Map<string, Exports>();
  const run = (name: string): Exports => {
    const [start, source, bytecode] = chunks[name];
    const bytes = read(INDEX_BYTES + start, source + bytecode);
    const cachedData = bytecode > 0 && machine === MACHINE ? bytes.subarray(source) : undefined;
    const script = new Script(bytes.toString('latin1', 0, source), { filename: name, cachedData });
    scripts.set(name, script);
    return (script.runInThisContext() as Chunk)(load, require, meta);
  };
  const load = (name: string): Exports => {
    const exports = loaded.get(name) ?? (name in chunks ? run(name) : withDefault(require(name)));
    loaded.set(name, exports);
    return exports;
  };
  return { main: load('main').main as Pack['main'], scripts };
}

/** Each read replaces the last, since fresh memory costs more than the reading does. */
function readerOf(path: string): (start: number, length: number) => Buffer {
  const descriptor = openSync(path, 'r');
  const room = Buffer.allocUnsafeSlow(1 << 20);
  return (start, length) => {
    const into = length > room.length ? Buffer.allocUnsafeSlow(length) : room;
    return into.subarray(0, readSync(descriptor, into, 0, length, start));
  };
}

/** A CommonJS package as `import` shows it. */
const withDefault = (exports: Exports): Exports => Object.create(exports, { default: { value: exports } });
