import { WORLD } from '../../../src/math/frame.js';
import { transformFrame } from '../../../src/math/transform.js';
import { inherit } from '../../../src/model/flatten.js';
import type { Attributes, Instance, Part } from '../../../src/model/model.js';
import { quote } from '../syntax/strings.js';
import { type BodyWriters, writeBodies } from './bodies.js';
import { hasStyle } from './presentation.js';
import { list, type Records, type Reference } from './records.js';
import type { ProductRecords, Schema } from './schemas.js';
import type { Units } from './units.js';

/** The records by which others refer to a part. */
export interface WrittenPart {
  readonly definition: Reference;
  /** Its PRODUCT_DEFINITION_SHAPE, to which properties are tied. */
  readonly shape: Reference;
  readonly representation: Reference;
  readonly origin: Reference;
  readonly context: Reference;
}

/** A STEP product has no style of its own, so its bodies and instances inherit the part's. */
function within<Thing extends Attributes>(part: Part, thing: Thing, coloured = Boolean(thing.colour)): Thing {
  if (!hasStyle(part)) return thing;
  return { ...thing, ...inherit(part, thing), name: thing.name, colour: coloured ? thing.colour : part.colour };
}

/** Writes each part as a product with its shape, and each instance as a usage occurrence. */
export class Parts {
  readonly productRecords: ProductRecords = { products: [], formations: [], definitions: [], usages: [] };
  readonly #writers: BodyWriters;
  readonly #records: Records;
  readonly #units: Units;
  readonly #productContext: Reference;
  readonly #definitionContext: Reference;
  readonly #written = new Map<Part, WrittenPart>();
  /** How often each name has been a product's id, which must be unique. */
  readonly #ids = new Map<string, number>();

  constructor(writers: BodyWriters, schema: Schema, units: Units) {
    const { records } = writers.geometry;
    this.#writers = writers;
    this.#records = records;
    this.#units = units;
    const application = records.add(`APPLICATION_CONTEXT('${schema.application}')`);
    records.add(
      `APPLICATION_PROTOCOL_DEFINITION('international standard','${schema.protocol}',${schema.year},${application})`,
    );
    this.#productContext = records.add(`${schema.productContext},${application},'mechanical')`);
    this.#definitionContext = records.add(`${schema.definitionContext},${application},'design')`);
  }

  /** The parts that it holds must have been written. */
  write(part: Part): WrittenPart {
    const records = this.#records;
    const { geometry, presentation } = this.#writers;
    const definition = this.#product(part.name);
    const shape = records.add(`PRODUCT_DEFINITION_SHAPE('','',${definition})`);
    const context = records.add(this.#units.context);
    const origin = geometry.frame(WORLD);
    const represent = (type: string, items: readonly Reference[]): Reference =>
      records.add(
        `${type}(${quote(part.name)},${list([...(type.startsWith('TESS') ? [] : [origin]), ...items])},${context})`,
      );

    const bodies = [
      ...writeBodies(
        part.bodies.map((body) => within(part, body)),
        this.#writers,
      ),
    ];
    const shapes = bodies.map(([type, items]) => represent(type, items));
    const places = part.instances.map(({ placement }) => geometry.frame(transformFrame(placement, WORLD)));
    const isPlain = shapes.length === 1 && places.length === 0 && part.bodies.every((body) => body.kind !== 'mesh');
    const representation = isPlain ? shapes[0] : represent('SHAPE_REPRESENTATION', places);
    records.add(`SHAPE_DEFINITION_REPRESENTATION(${shape},${representation})`);
    for (const other of isPlain ? [] : shapes)
      records.add(`SHAPE_REPRESENTATION_RELATIONSHIP('','',${representation},${other})`);

    const written = { definition, shape, representation, origin, context };
    for (const [i, instance] of part.instances.entries()) {
      this.#place(within(part, instance, Boolean(instance.colour ?? instance.part.colour)), places[i], written);
    }
    presentation.endContext(context);
    this.#written.set(part, written);
    return written;
  }

  #product(name = ''): Reference {
    const records = this.#records;
    const { products, formations, definitions } = this.productRecords;
    const earlier = this.#ids.get(name) ?? 0;
    this.#ids.set(name, earlier + 1);
    const id = earlier > 0 ? `${name || 'part'} (${earlier + 1})` : name;
    const product = records.add(`PRODUCT(${quote(id)},${quote(name)},'',(${this.#productContext}))`);
    const formation = records.add(`PRODUCT_DEFINITION_FORMATION_WITH_SPECIFIED_SOURCE('','',${product},.NOT_KNOWN.)`);
    const definition = records.add(`PRODUCT_DEFINITION('design','',${formation},${this.#definitionContext})`);
    products.push(product);
    formations.push(formation);
    definitions.push(definition);
    return definition;
  }

  #place(instance: Instance, place: Reference, parent: WrittenPart): void {
    const records = this.#records;
    const child = this.#written.get(instance.part) as WrittenPart;
    const { usages } = this.productRecords;
    const usage = records.add(
      `NEXT_ASSEMBLY_USAGE_OCCURRENCE('${usages.length + 1}',${quote(instance.name)},'',${parent.definition},${child.definition},$)`,
    );
    usages.push(usage);
    const shape = records.add(`PRODUCT_DEFINITION_SHAPE('','',${usage})`);
    const transformation = records.add(`ITEM_DEFINED_TRANSFORMATION('','',${child.origin},${place})`);
    const relationship =
      records.add(`(REPRESENTATION_RELATIONSHIP('','',${child.representation},${parent.representation})
REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(${transformation})SHAPE_REPRESENTATION_RELATIONSHIP())`);
    records.add(`CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(${relationship},${shape})`);
    if (!hasStyle(instance)) return;
    const own = records.add(`SHAPE_REPRESENTATION('',(${place}),${parent.context})`);
    records.add(`SHAPE_DEFINITION_REPRESENTATION(${shape},${own})`);
    this.#writers.presentation.show(place, instance, 'surface', own);
  }
}
