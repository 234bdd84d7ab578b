import { groupBy } from '../../../src/math/partition.js';
import type { Anchor, Carried } from '../../../src/model/carried.js';
import { once } from '../../../src/model/rebuild.js';
import { decodeText } from '../../shared/text/decode.js';
import { RecordLinks } from '../read/product/products.js';
import { unlessDamaged } from '../read/styles.js';
import { type ContextUnits, readContext } from '../read/units.js';
import { forEachReference } from '../syntax/scan.js';
import { StepFile } from '../syntax/step-file.js';
import { parseTree, type Tree } from '../syntax/tree.js';
import { isStatement } from './types.js';

/** The type of the record that stands in for an anchor whose text was not kept. */
const STUB = 'ANCHOR';

/** The sizes of the units that a record's bare numbers are in: in millimetres, and in radians. */
export interface BareUnits {
  readonly length: number;
  readonly angle: number;
}

/** Carried records, opened as a file of their own, with the references between them. */
export class Archive {
  readonly carried: Carried;
  readonly file: StepFile;
  /** By record. Coordinate systems are not among them, since they are copied. */
  readonly anchors: ReadonlyMap<number, readonly Anchor[]>;
  /** The records that say something of their own. */
  readonly statements: readonly number[];
  /** From each record but an anchor to those that it refers to, and back. */
  readonly links: RecordLinks = new RecordLinks();
  readonly referrers: RecordLinks = new RecordLinks();
  readonly tree: (record: number) => Tree | undefined = once((record) => parseTree(this.file, record));
  #contexts: Map<number, number> | undefined;

  constructor(carried: Carried) {
    this.carried = carried;
    const anchors = carried.anchors.filter(({ role }) => role !== 'axes');
    const file = open(carried.records, anchors);
    this.file = file;
    this.anchors = groupBy(anchors, ({ id }) => file.find(id));
    const own = Array.from({ length: file.count }, (_, record) => record).filter((record) => !this.anchors.has(record));
    const says = file.kinds.map(({ names }) => isStatement(names));
    this.statements = own.filter((record) => says[file.kindNumbers[record]]);
    for (const record of own) {
      forEachReference(file.bytes, file.opens[record], (id) => {
        this.links.add(record, file.find(id));
        this.referrers.add(file.find(id), record);
      });
    }
  }

  /** A record's type names; or nothing, for one that is not in the text. */
  typesOf(record: number): readonly string[] | undefined {
    const names = record < 0 ? undefined : this.file.kindOf(record).names;
    return names?.[0] === STUB ? undefined : names;
  }

  /** The records of a type that refer to this one. */
  referring(record: number, type: RegExp): number[] {
    return this.referrers.of(record).filter((each) => this.file.isA(each, type));
  }

  /** These records, and all that `links` lead to from them through records that are `wanted`. */
  closure(records: Iterable<number>, links: RecordLinks, wanted?: (record: number) => boolean): Set<number> {
    const found = new Set(records);
    for (const record of found) {
      for (const next of links.of(record)) if (next >= 0 && (wanted?.(next) ?? true)) found.add(next);
    }
    return found;
  }

  /** The units of the space that a record is in; or nothing, if it is on a drawing sheet or in a surface's parameters. */
  unitsOf(record: number): BareUnits | undefined {
    this.#contexts ??= this.#findContexts();
    return this.#unitsOfContext(this.#contexts.get(record) ?? -1);
  }

  /** Whether the record is a context of three dimensions. */
  isSpace(record: number): boolean {
    const geometric = this.tree(record)?.find(({ type }) => type === 'GEOMETRIC_REPRESENTATION_CONTEXT');
    return geometric?.members.at(-1) === '3';
  }

  /** Whether the user overruled the file's unit, so that the dimensions it states are not those of the shape. */
  get isRelabelled(): boolean {
    const { unit } = this.carried;
    return unit !== undefined && unit.millimetres !== (this.#main?.length?.millimetres ?? unit.millimetres);
  }

  get #main(): ContextUnits | undefined {
    return this.#stated(this.file.find(this.carried.context ?? -1));
  }

  readonly #stated = once((context: number): ContextUnits | undefined =>
    context < 0 ? undefined : unlessDamaged(() => readContext(this.file.peek(context))),
  );

  readonly #unitsOfContext = once((context: number): BareUnits | undefined => {
    const isOtherSpace =
      context >= 0 && !this.isSpace(context) && this.file.isA(context, /^(GEOMETRIC|PARAMETRIC|GLOBAL_UNIT)_/);
    if (isOtherSpace) return undefined;
    const own = this.#stated(context);
    const { length, angle = 1 } = (own?.length ? own : this.#main) ?? {};
    return { length: (this.carried.unit ?? length)?.millimetres ?? 1, angle };
  });

  /** The context of each record that is in a representation. */
  #findContexts(): Map<number, number> {
    const contexts = new Map<number, number>();
    const isContext = (record: number): boolean => this.file.isA(record, /REPRESENTATION_CONTEXT$/);
    for (let record = 0; record < this.file.count; record++) {
      const context = isContext(record) ? record : this.links.of(record).find(isContext);
      if (context !== undefined) contexts.set(record, context);
    }
    for (const [record, context] of contexts) {
      for (const next of this.links.of(record)) if (!contexts.has(next)) contexts.set(next, context);
    }
    return contexts;
  }
}

function open(records: string, anchors: readonly Anchor[]): StepFile {
  const parse = (text: string): StepFile => {
    const bytes = new TextEncoder().encode(`ISO-10303-21;\nDATA;\n${text}\nENDSEC;\nEND-ISO-10303-21;\n`);
    return new StepFile(bytes, decodeText, (error) => {
      throw error.at({ entity: 'the carried STEP records' });
    });
  };
  const kept = parse(records);
  const stubs = new Set(anchors.filter(({ id }) => kept.find(id) < 0).map(({ id }) => `#${id}=${STUB}();`));
  return parse([records, ...stubs].join('\n'));
}

const opened = new WeakMap<Carried, Archive>();

export function archiveOf(carried: Carried): Archive {
  const archive = opened.get(carried) ?? new Archive(carried);
  opened.set(carried, archive);
  return archive;
}
