import { WORLD } from '../../../src/math/frame.js';
import { transformFrame } from '../../../src/math/transform.js';
import { inherit } from '../../../src/model/flatten.js';
import type { Attributes, Instance, Part } from '../../../src/model/model.js';
import type { Attachments } from '../carry/bindings.js';
import { quote } from '../syntax/strings.js';
import { type BodyWriters, byRepresentation, writeBodies } from './bodies.js';
import { hasStyle } from './presentation.js';
import type { Products } from './products.js';
import { list, type Records, type Reference } from './records.js';
import type { Units } from './units.js';

/** The records by which others refer to a part. */
export interface WrittenPart {
  readonly definition: Reference;
  /** Its PRODUCT_DEFINITION_SHAPE, to which properties are tied. */
  readonly shape: Reference;
  readonly representation: Reference;
  readonly origin: Reference;
  readonly context: Reference;
  /** The usage occurrence of each of its instances. */
  readonly usages: readonly Reference[];
}

/** A STEP product has no style of its own, so its bodies and instances inherit the part's. */
function within<Thing extends Attributes>(part: Part, thing: Thing, coloured = Boolean(thing.colour)): Thing {
  if (!hasStyle(part)) return thing;
  return { ...thing, ...inherit(part, thing), name: thing.name, colour: coloured ? thing.colour : part.colour };
}

/** Writes each part as a product with its shape, and each instance as a usage occurrence. */
export class Parts {
  readonly #writers: Omit<BodyWriters, 'attachments'>;
  readonly #records: Records;
  readonly #products: Products;
  readonly #units: Units;
  readonly #written = new Map<Part, WrittenPart>();

  constructor(writers: Omit<BodyWriters, 'attachments'>, products: Products, units: Units) {
    this.#writers = writers;
    this.#records = writers.geometry.records;
    this.#products = products;
    this.#units = units;
  }

  /** The parts that it holds must have been written. */
  write(part: Part, attachments: Attachments): WrittenPart {
    const records = this.#records;
    const writers = { ...this.#writers, attachments };
    const { geometry, presentation } = writers;
    const { definition, shape } = this.#products.part(part, attachments);
    const context = records.add(this.#units.context);
    const origin = geometry.placement(WORLD);
    const places = part.instances.map(({ placement }) => geometry.placement(transformFrame(placement, WORLD)));
    const axes = attachments.axes();
    const represent = (type: string, items: readonly Reference[]): Reference =>
      records.add(`${type}(${quote(part.name)},${list(items)},${context})`);

    const groups = byRepresentation(
      part.bodies.map((body) => within(part, body)),
      writers,
    );
    const isPlain = groups.size === 1 && places.length === 0 && ![...groups.keys()][0].startsWith('TESSELLATED');
    const shapes = [...groups].flatMap(([type, bodies]) => {
      const items = writeBodies(bodies, writers);
      if (items.length === 0) return [];
      const reference = represent(
        type,
        type.startsWith('TESSELLATED') ? items : [origin, ...items, ...(isPlain ? axes : [])],
      );
      attachments.endRepresentation(reference);
      return [reference];
    });
    const representation = (isPlain && shapes[0]) || represent('SHAPE_REPRESENTATION', [origin, ...places, ...axes]);
    records.add(`SHAPE_DEFINITION_REPRESENTATION(${shape},${representation})`);
    for (const other of isPlain ? [] : shapes) {
      records.add(`SHAPE_REPRESENTATION_RELATIONSHIP('','',${representation},${other})`);
    }
    attachments.bind('context', part, context);
    attachments.bind('representation', part, representation);
    attachments.bind('bodies', part, shapes[0] ?? representation);

    const parent = { definition, shape, representation, origin, context };
    const usages = part.instances.map((instance, i) =>
      this.#place(
        within(part, instance, Boolean(instance.colour ?? instance.part.colour)),
        places[i],
        parent,
        attachments,
      ),
    );
    presentation.endContext(context);
    const written = { ...parent, usages };
    this.#written.set(part, written);
    return written;
  }

  /** Returns the usage occurrence. */
  #place(
    instance: Instance,
    place: Reference,
    parent: Omit<WrittenPart, 'usages'>,
    attachments: Attachments,
  ): Reference {
    const records = this.#records;
    const child = this.#written.get(instance.part) as WrittenPart;
    const { usage, shape } = this.#products.usage(instance, parent.definition, child.definition, attachments);
    const transformation = records.add(`ITEM_DEFINED_TRANSFORMATION('','',${child.origin},${place})`);
    const relationship =
      records.add(`(REPRESENTATION_RELATIONSHIP('','',${child.representation},${parent.representation})
REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(${transformation})SHAPE_REPRESENTATION_RELATIONSHIP())`);
    records.add(`CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(${relationship},${shape})`);
    attachments.bind('relationship', instance, relationship);
    attachments.bind('placement', instance, place);
    if (hasStyle(instance)) {
      const own = records.add(`SHAPE_REPRESENTATION('',(${place}),${parent.context})`);
      records.add(`SHAPE_DEFINITION_REPRESENTATION(${shape},${own})`);
      this.#writers.presentation.show(place, instance, 'surface', attachments, own);
    }
    return usage;
  }
}
