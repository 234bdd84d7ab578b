import { groupBy } from '../../../../src/math/partition.js';
import { IDENTITY } from '../../../../src/math/transform.js';
import type { Body, Instance, Part } from '../../../../src/model/model.js';
import { checkLimit } from '../../../shared/limits.js';
import type { Entity } from '../../syntax/entity.js';
import { type ShapeContents, Shapes } from '../shapes.js';
import type { StepSource } from '../source.js';
import { attributesOf } from '../styles.js';
import { externalFiles, isStepName } from './external.js';
import { partIdentity } from './identity.js';
import { usageInstance } from './instances.js';
import { Overrides } from './overrides.js';
import { DEFINITION, SHAPE } from './products.js';
import { type Facts, mergeFacts, type Statement, statementsOf } from './properties.js';
import { Validation } from './validation.js';

/** Reads the parts of one file, each once. */
export class Assembly {
  readonly #source: StepSource;
  readonly #shapes: Shapes;
  readonly #overrides: Overrides;
  readonly #validation: Validation;
  readonly #statements: ReadonlyMap<number, readonly Statement[]>;
  readonly #externals: ReadonlyMap<number, Entity>;
  readonly #follow: (document: Entity) => readonly Part[];
  readonly #parts = new Map<number, Part>();
  /** The parts that a mapped item or a relationship places in another. */
  readonly #placed = new Set<Part>();
  readonly #open: number[] = [];

  /** `follow` gives the roots of the file that a document record names. */
  constructor(source: StepSource, follow: (document: Entity) => readonly Part[]) {
    this.#source = source;
    this.#follow = follow;
    this.#shapes = new Shapes(source, (shape) => this.#partShowing(shape));
    this.#overrides = new Overrides(source);
    this.#validation = new Validation(source);
    this.#statements = groupBy(statementsOf(source.file, source.reading.log), ({ subject }) => subject);
    this.#externals = externalFiles(source.file, source.reading.log);
  }

  /** The products that are in no other and have a shape; failing those, whatever shapes the file has. */
  roots(): Part[] {
    const { file, reading, products } = this.#source;
    const tops = products.definitions.filter((record) => products.usedBy.of(record).length === 0);
    // A product that no top-level one leads to is in a cycle of assemblies, or in a damaged one.
    const ofProducts = this.#outermost([...tops, ...products.definitions]);
    const shapes = file.recordsOf(SHAPE);
    const roots = ofProducts.length > 0 ? ofProducts : this.#outermost(shapes);
    this.#overrides.reportUnused(reading.log);
    return shapes.length > 0 || roots.length > 0 ? roots : [{ bodies: this.#shapes.loose(), instances: [] }];
  }

  /** Each mesh that was left out because it only shows an exact shape, by id. */
  get previews(): ReadonlyMap<number, readonly Body[]> {
    return this.#shapes.previews;
  }

  /** Every part that has been read from this file. */
  get parts(): Part[] {
    return [...this.#parts.values()];
  }

  /** The part of each record that has not been read yet, unless it is empty or placed in another. */
  #outermost(records: readonly number[]): Part[] {
    const isNew = (record: number): boolean => !this.#shapes.has(record) && !this.#parts.has(record);
    return records
      .flatMap((record) => (isNew(record) && this.#source.reading.attempt({}, () => this.#part(record))) || [])
      .filter((part) => !this.#placed.has(part) && part.bodies.length + part.instances.length > 0);
  }

  /** The part for a product definition, or for a representation that is no product's. */
  #part(record: number): Part {
    const known = this.#parts.get(record);
    if (known) return known;
    const { file, reading, products } = this.#source;
    const at = file.entity(record);
    if (this.#open.includes(record)) throw at.damage('circular-reference', 'this assembly holds itself');
    checkLimit('nesting', this.#open.length, reading.options.limits);
    this.#open.push(record);
    try {
      const read = file.isA(record, DEFINITION)
        ? this.#product(at)
        : { ...attributesOf(at, undefined, 'surface'), ...this.#shapes.contents(products.withLinked([record])) };
      const instances = read.instances.map((instance) => this.#overrides.apply(instance));
      const { carried } = this.#source;
      const part = { ...(carried && { carried }), ...read, instances };
      this.#parts.set(record, part);
      return part;
    } finally {
      this.#open.pop();
    }
  }

  #partShowing(shape: number): Part {
    const { file, products } = this.#source;
    const owners = [shape, ...products.linked.of(shape)].flatMap((each) => products.owners.of(each));
    const part = this.#part(
      owners.find((owner) => file.isA(owner, DEFINITION) && owner !== this.#open.at(-1)) ?? shape,
    );
    this.#placed.add(part);
    return part;
  }

  #product(definition: Entity): Part {
    const { products } = this.#source;
    const { record } = definition;
    const identity = partIdentity(definition);
    const shapes = products.withLinked(products.shapes.of(record));
    const own = this.#shapes.contents(shapes, products.aspects.of(record));
    const contents = { bodies: own.bodies, instances: this.#usages(record, shapes, own.instances) };
    const stated = this.#validation.of(record, contents);
    const document = [record, ...shapes].map((each) => this.#externals.get(each)).find(Boolean);
    const whole: Part = document ? this.#withExternal(contents, document) : contents;
    // A part from another file keeps its number in that file, by which that file's PMI is attached.
    const entity = whole.carried ? whole.entity : definition.id;
    return { ...whole, ...identity, ...this.#facts(record), ...(stated && { stated }), entity };
  }

  /** The material and properties of a product definition or a usage occurrence. Their records then count as read. */
  #facts(subject: number): Facts {
    const statements = this.#statements.get(subject) ?? [];
    for (const record of statements.flatMap(({ records }) => records)) this.#source.file.entity(record);
    return mergeFacts(statements);
  }

  #usages(definition: number, shapes: readonly number[], mapped: readonly Instance[]): Instance[] {
    const { file, reading, products } = this.#source;
    const unclaimed = [...mapped];
    const read = (usage: Entity): Instance => {
      if (!file.isA(usage.target(4), DEFINITION)) throw usage.damage('bad-value', 'it places no product');
      const instance = usageInstance(usage, this.#part(usage.target(4)), shapes, unclaimed, this.#source);
      return { ...instance, ...this.#facts(usage.record) };
    };
    const used = products.usages
      .of(definition)
      .flatMap((usage) => reading.attempt({}, () => read(file.entity(usage))) ?? []);
    return [...used, ...unclaimed];
  }

  /** Where a product has a shape here, its document is only something that describes it. Datum curves are no shape. */
  #withExternal({ bodies, instances }: ShapeContents, document: Entity): Part {
    const isStub = bodies.every(({ kind }) => isStepName(document.text(0)) && (kind === 'wire' || kind === 'points'));
    if (!isStub || instances.length > 0) return { bodies, instances };
    const roots = this.#follow(document);
    if (roots.length === 1) return { ...roots[0], bodies: [...bodies, ...roots[0].bodies] };
    return { bodies, instances: roots.map((part) => ({ part, placement: IDENTITY })) };
  }
}
