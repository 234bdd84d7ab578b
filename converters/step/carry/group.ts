import { determinant, transformPoint } from '../../../src/math/transform.js';
import { distance, scale } from '../../../src/math/vector.js';
import type { Anchor } from '../../../src/model/carried.js';
import type { Part } from '../../../src/model/model.js';
import { once } from '../../../src/model/rebuild.js';
import type { Tree } from '../syntax/tree.js';
import type { Reference } from '../write/records.js';
import type { Archive } from './archive.js';
import type { Binding, Bindings } from './bindings.js';
import { Copier, type Destination } from './copier.js';
import type { Edition } from './edition.js';
import type { Fate } from './fingerprint.js';
import { HANDED } from './geometry.js';

/** What a part is on paper. Records that name only these hold whatever becomes of its shape. */
const PAPER_ROLES: readonly string[] = ['product', 'formation', 'definition', 'usage', 'application'];

/** Records that are true only of the shape as it was read. */
const SHAPE_BOUND = /POINT$|^COORDINATES_LIST$|SHAPE_ASPECT|^DATUM|^DIMENSIONAL_(SIZE|LOCATION)|_TOLERANCE/;

/** What all the groups of one archive share. */
export interface Shared {
  readonly archive: Archive;
  readonly edition: Edition;
  readonly bindings: Bindings;
  readonly destination: Destination;
  readonly application: Reference;
}

/** Parts of one file that had the same fate, and of which none is a copy of another. Their records are written together. */
export class PartGroup {
  /** By their `entity`. */
  readonly parts: Map<number | undefined, Part> = new Map();
  readonly fate: Fate;
  readonly copier: Copier;
  /** The coordinate systems that were written with the parts. */
  readonly axes: number[] = [];
  /** Set once it is known. Until then, only records that stand alone are copied. */
  survivors: ReadonlySet<number> | undefined;
  readonly #shared: Shared;

  constructor(shared: Shared, fate: Fate) {
    const { archive, destination, bindings } = shared;
    this.#shared = shared;
    this.fate = fate;
    this.copier = new Copier(archive, destination, {
      tree: this.tree,
      isLeft: (record) => this.survivors?.has(record) ?? true,
      counterparts: this.counterparts,
      representationOf: bindings.representationOf,
      map: typeof fate === 'string' ? undefined : { ...fate, origin: scale(fate.origin, 1 / destination.millimetres) },
    });
  }

  /** The record as it is to be written; or nothing, if the protocol lacks it or it cannot follow the parts. */
  readonly tree = (record: number): Tree | undefined =>
    this.cannotFollow(record) ? undefined : this.#shared.edition.tree(record);

  cannotFollow(record: number): boolean {
    const { file } = this.#shared.archive;
    if (this.fate === 'distorted') return file.isA(record, SHAPE_BOUND);
    if (this.fate !== 'unmoved' && determinant(this.fate) < 0 && file.isA(record, HANDED)) return true;
    // The parameters of a plane or a cylinder are lengths and angles.
    return file.kindOf(record).names.includes('PCURVE') && this.copier.factorsOf(record) !== undefined;
  }

  /** Writes a record that needs nothing of the parts, if all of it can be written. */
  readonly copyAlone: (record: number) => Reference | undefined = once((record) => {
    const { archive } = this.#shared;
    const isSound = (each: number): boolean =>
      archive.anchors.has(each)
        ? this.#anchors(each)[0].role === 'application'
        : each >= 0 && !archive.links.of(each).includes(-1) && this.tree(each) !== undefined;
    return [...archive.closure([record], archive.links)].every(isSound) ? this.copier.copy(record) : undefined;
  });

  readonly isBound = (record: number): boolean => this.counterparts(record).length > 0;

  /** The new records for an anchor. An assembly's PMI may name the faces of parts in another group. */
  readonly counterparts: (record: number) => readonly Reference[] = once((record) => {
    const references = this.#anchors(record).flatMap((anchor) => {
      if (anchor.role === 'application') return [this.#shared.application];
      const all = this.#shared.bindings.of(anchor);
      const other = PAPER_ROLES.includes(anchor.role)
        ? undefined
        : all.find(({ part }) => !this.parts.has(part.entity));
      const bindings = all.some(this.#isOwn) ? all.filter(this.#isOwn) : all.filter(({ part }) => part === other?.part);
      return this.#nearest(anchor, bindings).map(({ reference }) => reference);
    });
    const isContext = this.#anchors(record)[0]?.role === 'context';
    return references.length === 0 && isContext ? this.#anyContext() : [...new Set(references)];
  });

  /** A dimension's value may be stated in the context of a part that is gone. All the new ones have the same units. */
  #anyContext(): Reference[] {
    const contexts = [...this.parts.keys()].flatMap((entity) => this.#shared.bindings.of({ role: 'context', entity }));
    return contexts
      .filter(this.#isOwn)
      .slice(-1)
      .map(({ reference }) => reference);
  }

  #anchors(record: number): readonly Anchor[] {
    return this.#shared.archive.anchors.get(record) ?? [];
  }

  readonly #isOwn = ({ part }: Binding): boolean => this.parts.get(part.entity) === part;

  /** A vertex is bound to both ends of all the pieces of its edge. */
  #nearest({ point }: Anchor, bindings: readonly Binding[]): readonly Binding[] {
    if (!point) return bindings;
    const place = typeof this.fate === 'string' ? point : transformPoint(this.fate, point);
    const gap = ({ point: end = place }: Binding): number =>
      distance(scale(end, this.#shared.destination.millimetres), place);
    return bindings.toSorted((a, b) => gap(a) - gap(b)).slice(0, 1);
  }
}
