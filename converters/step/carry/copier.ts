import type { Transform } from '../../../src/math/transform.js';
import { ITEM_USAGE } from '../read/product/products.js';
import { isGroup, isLink, type Tree, type Typed, type Value } from '../syntax/tree.js';
import { list, type Records, type Reference } from '../write/records.js';
import type { Archive, BareUnits } from './archive.js';
import { holdsLocal, moved, rescaled } from './geometry.js';

/** The file that records are copied into. */
export interface Destination {
  readonly records: Records;
  /** The size of its unit of length. Its angles are in radians. */
  readonly millimetres: number;
  /** The text of a context in its units. */
  readonly context: string;
}

/** How the records are to come out. */
export interface CopyRules {
  readonly tree: (record: number) => Tree | undefined;
  /** Whether a member of a set is still wanted. */
  readonly isLeft: (record: number) => boolean;
  /** The new records for an anchor: several, for a face that was split. */
  readonly counterparts: (anchor: number) => readonly Reference[];
  /** The representation that holds a new face, edge or body. */
  readonly representationOf: (item: Reference) => Reference | undefined;
  /** What became of the parts, in the destination's unit. */
  readonly map?: Transform;
}

/** Records that are nothing but their values, so that equal ones can be one. */
const SHAREABLE =
  /^(DIRECTION|DIMENSIONAL_EXPONENTS|UNCERTAINTY_MEASURE_WITH_UNIT|(\w+_)?(?<!_WITH_)UNIT(_ELEMENT)?|\w*COLOUR(_RGB)?|PRESENTATION_STYLE_ASSIGNMENT|(CURVE|POINT|FILL_AREA|SURFACE_SIDE)_STYLE|SURFACE_STYLE_\w+|\w*PRE_DEFINED_\w+)$/;

/** Styles nest six deep. What lies deeper, as in a cycle, is copied as it stands. */
const DEEPEST_SHARED = 12;

/** A line is broken before a part of a complex instance once it is this long. */
const SHORT_PART = 60;

/** Writes an archive's records under new ids, each once. */
export class Copier {
  readonly #archive: Archive;
  readonly #destination: Destination;
  readonly #rules: CopyRules;
  /** By twice the record's number, and one more for a copy that is in the frame of a note. */
  readonly #copies = new Map<number, Reference>();
  readonly #pending: [key: number, reference: Reference][] = [];
  #depth = 0;

  constructor(archive: Archive, destination: Destination, rules: CopyRules) {
    this.#archive = archive;
    this.#destination = destination;
    this.#rules = rules;
  }

  /** Writes the record with all that it refers to. Ids are given out first, since records may refer to one another. */
  copy(record: number): Reference {
    const { records } = this.#destination;
    const reference = this.#reference(2 * record);
    for (const [key, reserved] of this.#pending) {
      const [text, ...others] = this.#texts(key);
      records.define(reserved, text);
      for (const other of others) records.add(other);
    }
    this.#pending.length = 0;
    return reference;
  }

  /** The factors that take the record's bare numbers into the destination's units, unless both are 1. */
  factorsOf(record: number): BareUnits | undefined {
    const units = this.#archive.unitsOf(record);
    const length = (units?.length ?? 1) / this.#destination.millimetres;
    return units && (length !== 1 || units.angle !== 1) ? { length, angle: units.angle } : undefined;
  }

  #reference(key: number): Reference {
    let reference = this.#copies.get(key);
    if (reference) return reference;
    const { records } = this.#destination;
    if (this.#depth < DEEPEST_SHARED && this.#archive.file.isA(key >> 1, SHAREABLE)) {
      this.#depth++;
      reference = records.shared(this.#texts(key)[0]);
      this.#depth--;
    } else {
      reference = records.reserve();
      this.#pending.push([key, reference]);
    }
    this.#copies.set(key, reference);
    return reference;
  }

  /** One text; or one for each piece, if the record names a single face or edge that was split. */
  #texts(key: number): string[] {
    const archive = this.#archive;
    const { tree: treeOf, map, counterparts, representationOf } = this.#rules;
    const [record, isLocal] = [key >> 1, key % 2 === 1];
    const factors = this.factorsOf(record);
    if (factors && archive.isSpace(record)) return [this.#destination.context];
    let tree = treeOf(record) as Tree;
    if (factors) tree = rescaled(tree, archive, factors);
    if (map && archive.unitsOf(record)) tree = moved(tree, record, archive, map, isLocal);
    if (!ITEM_USAGE.test(tree[0].type) || tree[0].members.length !== 5) return [this.#text(tree, isLocal)];

    const { type, members } = tree[0];
    const [used, named] = members.slice(3);
    const anchors = archive.links
      .of(record)
      .slice(2)
      .filter((each) => archive.anchors.has(each));
    const pieces = anchors.flatMap(counterparts);
    const usage = (item: Value, piece: Reference): string => {
      const holder = isLink(used) && archive.anchors.has(used.record) ? representationOf(piece) : undefined;
      return this.#text([{ type, members: [...members.slice(0, 3), holder ?? used, item] }], false);
    };
    return isLink(named) && pieces.length > 0 ? pieces.map((piece) => usage(piece, piece)) : [usage(named, pieces[0])];
  }

  #text(tree: Tree, isLocal: boolean): string {
    const text = (part: Typed): string => {
      const inFrame = isLocal || (this.#rules.map !== undefined && holdsLocal(part, tree));
      return `${part.type}(${part.members.map((value) => this.#value(value, inFrame))})`;
    };
    if (tree.length === 1) return text(tree[0]);
    return `(${tree.map(text).reduce((all, part) => all + (all.length - all.lastIndexOf('\n') > SHORT_PART ? '\n' : '') + part)})`;
  }

  #value(value: Value, isLocal: boolean): string {
    if (typeof value === 'string') return value;
    if (isLink(value)) return this.#all(value, isLocal).at(-1) as Reference;
    if (!isGroup(value)) return this.#destination.records.shared(value.inline);
    if (!value.isSet) return (value.type ?? '') + list(value.members.map((member) => this.#value(member, isLocal)));
    const left = value.members.filter((member) => !isLink(member) || this.#rules.isLeft(member.record));
    return list([...new Set(left.flatMap((member) => this.#all(member, isLocal)))]);
  }

  #all(value: Value, isLocal: boolean): readonly string[] {
    if (!isLink(value)) return [this.#value(value, isLocal)];
    const { record } = value;
    return this.#archive.anchors.has(record)
      ? this.#rules.counterparts(record)
      : [this.#reference(2 * record + Number(isLocal))];
  }
}
