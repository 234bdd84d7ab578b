import type { Vec3 } from '../../../src/math/vector.js';
import type { Anchor } from '../../../src/model/carried.js';
import type { Attributes, Part } from '../../../src/model/model.js';
import type { Entity } from '../syntax/entity.js';
import type { Reference } from '../write/records.js';
import type { Role } from './types.js';

/** What the writer tells the carried records while it writes one part, and what it asks of them. */
export interface Attachments {
  /** Notes the new record for the part, or for an instance, body, face or edge of it. `point` is a vertex's. */
  bind(role: Role, thing: Attributes, reference: Reference, point?: Vec3): void;
  /** The bodies, faces and edges since the last call are in this representation. */
  endRepresentation(reference: Reference): void;
  /** The record that the source had in this role. */
  original(role: Role, thing: Attributes): Entity | undefined;
  /** Writes a record that the original refers to, if it can stand alone. */
  copy(record: number): Reference | undefined;
  /** Writes the part's coordinate systems. */
  axes(): Reference[];
  /** Writes the thing's style assignments, if the source has richer ones that still give its colour. */
  styles(thing: Attributes): Reference[] | undefined;
}

export const NOTHING_ATTACHED: Attachments = {
  bind: () => {},
  endRepresentation: () => {},
  original: () => undefined,
  copy: () => undefined,
  axes: () => [],
  styles: () => undefined,
};

/** A new record, and the part that it was written for. */
export interface Binding {
  readonly part: Part;
  readonly reference: Reference;
  readonly point?: Vec3;
}

export const keyOf = (role: string, entity: number | undefined): string => `${role} ${entity}`;

/** The new records for an archive's anchors. */
export class Bindings {
  readonly #entities: ReadonlySet<number | undefined>;
  readonly #byKey: ReadonlyMap<string, Binding[]>;
  readonly #representations = new Map<Reference, Reference>();
  #recent: Reference[] = [];

  constructor(anchors: readonly Anchor[]) {
    this.#entities = new Set(anchors.map(({ entity }) => entity));
    this.#byKey = new Map(anchors.map(({ role, entity }) => [keyOf(role, entity), []]));
  }

  add(role: Role, { entity, absorbed = [] }: Attributes, binding: Binding): void {
    for (const each of [entity, ...absorbed]) {
      if (each === undefined || !this.#entities.has(each)) continue;
      this.#byKey.get(keyOf(role, each))?.push(binding);
      this.#recent.push(binding.reference);
    }
  }

  of({ role, entity }: Pick<Anchor, 'role' | 'entity'>): readonly Binding[] {
    return this.#byKey.get(keyOf(role, entity)) ?? [];
  }

  endRepresentation(representation: Reference): void {
    for (const item of this.#recent) this.#representations.set(item, representation);
    this.#recent = [];
  }

  readonly representationOf = (item: Reference): Reference | undefined => this.#representations.get(item);
}
