import type { Reading } from '../../../shared/reading.js';
import type { Entity } from '../../syntax/entity.js';
import type { StepFile } from '../../syntax/step-file.js';

/** Lists by key. */
export class RecordLinks {
  readonly #lists = new Map<number, number[]>();

  add(from: number, to: number): void {
    this.#lists.get(from)?.push(to) ?? this.#lists.set(from, [to]);
  }

  of(from: number): readonly number[] {
    return this.#lists.get(from) ?? [];
  }
}

export const DEFINITION: RegExp = /^PRODUCT_DEFINITION(_WITH_ASSOCIATED_DOCUMENTS)?$/;
export const USAGE: RegExp = /^(NEXT_ASSEMBLY_USAGE_OCCURRENCE|(QUANTIFIED_)?ASSEMBLY_COMPONENT_USAGE)$/;
/** A record that names faces, edges or bodies, and the representation that they are in. */
export const ITEM_USAGE: RegExp = /^(GEOMETRIC_ITEM_SPECIFIC|ITEM_IDENTIFIED_REPRESENTATION)_USAGE$/;
export const SHAPE: RegExp = /(?<!CONTEXT_DEPENDENT_)SHAPE_REPRESENTATION(_WITH_ACCURACY_PARAMETERS)?$/;

/** STEP ties products to their shapes by records that point at both. This follows them the other way, by record number. */
export class Products {
  readonly definitions: readonly number[];
  /** From a product definition or a usage occurrence to its shape representations, and back. */
  readonly shapes: RecordLinks = new RecordLinks();
  readonly owners: RecordLinks = new RecordLinks();
  /** From a product definition to the representations of aspects of its shape. */
  readonly aspects: RecordLinks = new RecordLinks();
  /** From a shape aspect to its representations. */
  readonly ofAspect: RecordLinks = new RecordLinks();
  /** From a product definition to its usage occurrences, and to those that place it. */
  readonly usages: RecordLinks = new RecordLinks();
  readonly usedBy: RecordLinks = new RecordLinks();
  /** From a usage occurrence to the relationship that places it, and back. */
  readonly placements: RecordLinks = new RecordLinks();
  readonly placed: RecordLinks = new RecordLinks();
  /** From a representation to those that share its coordinates. */
  readonly linked: RecordLinks = new RecordLinks();
  /** From a representation to the relationships that place others in it, where no usage occurrence does. */
  readonly inserted: RecordLinks = new RecordLinks();

  constructor(file: StepFile, reading: Reading) {
    const each = (type: RegExp, link: (at: Entity) => void): void => {
      for (const record of file.recordsOf(type)) reading.attempt({}, () => link(file.entity(record)));
    };
    this.definitions = file.recordsOf(DEFINITION);
    each(USAGE, (at) => {
      if (at.is('SPECIFIED_HIGHER_USAGE_OCCURRENCE')) return;
      const [parent, child] = [at.target(3), at.target(4)];
      this.usages.add(parent, at.record);
      this.usedBy.add(child, at.record);
    });
    each(/^SHAPE_DEFINITION_REPRESENTATION$/, (at) => this.#linkShape(at));
    each(/^PROPERTY_DEFINITION_REPRESENTATION$/, (at) => at.refersTo(1, SHAPE) && this.#linkShape(at));
    each(/^CONTEXT_DEPENDENT_SHAPE_REPRESENTATION$/, (at) => {
      const usage = at.entity(1).target(2);
      this.placements.add(usage, at.target(0));
      this.placed.add(at.target(0), usage);
    });
    each(/^(SHAPE_)?REPRESENTATION_RELATIONSHIP(_WITH_TRANSFORMATION)?$/, (at) => {
      if (this.placed.of(at.record).length > 0 || !at.isReference(2) || !at.isReference(3)) return;
      const [first, second] = [at.target(2), at.target(3)];
      if (!file.isA(first, SHAPE) || !file.isA(second, SHAPE)) return;
      if (at.has(4)) return this.inserted.add(second, at.record);
      this.linked.add(first, second);
      this.linked.add(second, first);
    });
  }

  #linkShape(at: Entity): void {
    const { file } = at;
    if (!at.isReference(0) || !at.isReference(1) || !file.isA(at.target(1), SHAPE)) return;
    const property = at.entity(0);
    if (!property.isReference(2)) return;
    const subject = property.is('SHAPE_ASPECT') ? property.record : property.target(2);
    if (file.isA(subject, /^SHAPE_ASPECT$/)) {
      this.ofAspect.add(subject, at.target(1));
      const whole = file.entity(subject).entity(2);
      if (whole.isReference(2)) this.aspects.add(whole.target(2), at.target(1));
    } else if (file.isA(subject, DEFINITION) || file.isA(subject, /USAGE/)) {
      this.shapes.add(subject, at.target(1));
      this.owners.add(at.target(1), subject);
    }
  }

  /** These representations and all that share their coordinates, but for those that are another product's shape. */
  withLinked(representations: readonly number[]): number[] {
    const found = new Set(representations);
    for (const each of found) {
      for (const other of this.linked.of(each)) if (this.owners.of(other).length === 0) found.add(other);
    }
    return [...found];
  }
}
