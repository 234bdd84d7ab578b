import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { OpenCascadeInstance } from 'opencascade.js/dist/opencascade.full.js';

export type Kernel = OpenCascadeInstance;

/** The classes that we call, by the start of their names. The rest are left without methods. */
const USED_CLASSES = new RegExp(
  `^(${[
    'gp_(Pnt|Vec|Trsf)|TopoDS|TopExp|TopLoc_Location|TopTools_IndexedMapOfShape|NCollection_BaseMap|Bnd_Box',
    'TCol(Std|gp)_Array[12]Of(Real|Integer|Pnt)|Message_ProgressRange|(XS|STEP|IGES)Control_Reader|GProp_GProps',
    'BRep(GProp|BndLib|_Tool|Check_Analyzer|TopAdaptor_FClass2d|Class_F(ace)?Classifier)|ShapeAnalysis_ShapeTolerance',
    '(Adaptor3d|BRepAdaptor|Geom)_(Curve|Surface)|Geom_BSpline',
  ].join('|')})`,
);

/** Longer than any start of a name in `USED_CLASSES`. */
const NAME_BYTES = 48;

type Import = (...words: number[]) => void;

/**
 * Starts opencascade.js. It sets globals, takes hundreds of megabytes and can hang, so call this only in a worker.
 * Binding all of its methods to JavaScript is most of its start-up time; we bind only those of the classes that we use,
 * and of `others`.
 */
export async function startKernel(others?: RegExp): Promise<Kernel> {
  const wasm = createRequire(import.meta.url).resolve('opencascade.js/dist/opencascade.full.wasm');
  const [entry, compiled] = await Promise.all([
    import('opencascade.js/dist/node.js'),
    readFile(wasm).then((bytes) => WebAssembly.compile(bytes)),
  ]);
  const instantiateWasm = (imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): object => {
    const memory = (): WebAssembly.Memory =>
      Object.values(instance.exports).find((each) => each instanceof WebAssembly.Memory) as WebAssembly.Memory;
    const nameAt = (address: number): string => Buffer.from(memory().buffer, address, NAME_BYTES).toString('latin1');
    const isUsed = (address: number): boolean => [USED_CLASSES, others].some((names) => names?.test(nameAt(address)));
    for (const table of Object.values(imports)) bindUsedClassesOnly(table as Record<string, Import>, isUsed);
    const instance = new WebAssembly.Instance(compiled, imports);
    receive(instance);
    return instance.exports;
  };
  // The package's types describe a CommonJS module, which it is not.
  const start = entry.default as unknown as (settings: object) => Promise<Kernel>;
  return start({ module: { instantiateWasm, print: () => {}, printErr: () => {} } });
}

/** Wraps Embind's registering functions. Were they ever renamed, nothing would be wrapped, and all would be bound. */
function bindUsedClassesOnly(table: Record<string, Import>, isUsed: (nameAddress: number) => boolean): void {
  const unused = new Set<number>();
  for (const [key, register] of Object.entries(table)) {
    if (register.name === '__embind_register_class') {
      table[key] = (...words) => {
        if (!isUsed(words[10])) unused.add(words[0]);
        register(...words);
      };
    } else if (register.name?.startsWith('__embind_register_class_')) {
      table[key] = (...words) => {
        if (!unused.has(words[0])) register(...words);
      };
    }
  }
}

/** The kernel, and the C++ objects made for one piece of work, which no garbage collector will free. */
export class Session {
  readonly kernel: Kernel;
  readonly #owned: { delete(): void }[] = [];

  constructor(kernel: Kernel) {
    this.kernel = kernel;
  }

  own<Owned extends { delete(): void }>(object: Owned): Owned {
    this.#owned.push(object);
    return object;
  }

  end(): void {
    while (this.#owned.length > 0) this.#owned.pop()?.delete();
  }
}
