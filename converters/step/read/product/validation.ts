import { scale } from '../../../../src/math/vector.js';
import type { Part } from '../../../../src/model/model.js';
import type { Entity } from '../../syntax/entity.js';
import type { StepFile } from '../../syntax/step-file.js';
import type { Contexts } from '../contexts.js';
import { pointOf } from '../geometry/placement.js';
import type { StepSource } from '../source.js';
import { leniently } from '../styles.js';
import { unitSize } from '../units.js';
import { DEFINITION, type Products } from './products.js';

type Stated = NonNullable<Part['stated']>;

/** The geometric validation properties that exporters state, so that a receiver can check what it read. */
export class Validation {
  readonly #file: StepFile;
  readonly #products: Products;
  /** By the record of a product definition, or of an aspect of its shape. */
  readonly #stated = new Map<number, Stated>();
  readonly #ofSolid = new Map<number, Stated | undefined>();

  constructor({ file, products, contexts, reading: { log } }: StepSource) {
    this.#file = file;
    this.#products = products;
    for (const record of file.recordsOf(/^PROPERTY_DEFINITION_REPRESENTATION$/)) {
      leniently(log, () => this.#read(file.peek(record), contexts));
    }
    for (const [aspect, stated] of this.#stated) leniently(log, () => this.#findSolid(aspect, stated));
  }

  /** In millimetres. What is stated of a part's only solid holds for the part. */
  of(definition: number, { bodies, instances }: Part): Stated | undefined {
    const solids = bodies.filter((body) => body.kind !== 'wire' && body.kind !== 'points');
    const only = solids.length === 1 && instances.length === 0 ? solids[0].entity : undefined;
    return this.#stated.get(definition) ?? this.#ofSolid.get(only ?? -1);
  }

  #read(link: Entity, contexts: Contexts): void {
    const file = this.#file;
    if (!link.refersTo(0, /^PROPERTY_DEFINITION$/)) return;
    const property = file.peek(link.target(0));
    if (!/^geometric.validation.property$/i.test(property.text(0))) return;
    const shape = file.peek(property.target(2));
    const subject = shape.is('PRODUCT_DEFINITION_SHAPE') ? shape.target(2) : shape.record;
    if (!file.isA(subject, DEFINITION) && !shape.is('SHAPE_ASPECT')) return;
    const representation = link.entity(1);
    const figures = representation.list(1).map((items, i) => figureOf(items, i, representation, contexts));
    const stated: Stated = Object.assign({}, ...figures);
    if (Object.keys(stated).length === 0) return;
    file.entity(property.record);
    this.#stated.set(subject, { ...this.#stated.get(subject), ...stated });
  }

  #findSolid(aspect: number, stated: Stated): void {
    const file = this.#file;
    const items = this.#products.ofAspect.of(aspect).flatMap((shape) => file.peek(shape).targets(1));
    const shapes = items.filter((item) => !file.isA(item, /^AXIS2_/));
    if (shapes.length === 1) this.#ofSolid.set(file.ids[shapes[0]], stated);
  }
}

/** Figures for free curves, points or meshes alone have other names, and are passed over. */
function figureOf(items: Entity, i: number, representation: Entity, contexts: Contexts): Stated {
  const item = items.entity(i);
  const name = item.text(0).toLowerCase();
  if (/independent|tessellated|wetted/.test(name)) return {};
  if (item.is('CARTESIAN_POINT')) {
    if (!/^cent(re|er)[ _]point$|^centroid$/.test(name || representation.text(0))) return {};
    return { centroid: scale(pointOf(items, i, contexts.enter(representation)), contexts.unit.millimetres) };
  }
  const kind = /^(VOLUME|AREA)_MEASURE\(/.exec(item.word(1))?.[1];
  if (!kind) return {};
  const [key, power] = kind === 'VOLUME' ? ['volume', 3] : ['area', 2];
  const unit = item.entity(2);
  // Some exporters give the unit of length itself.
  const size = contexts.forced
    ? contexts.forced.millimetres ** power
    : unitSize(unit) ** (unit.is('LENGTH_UNIT') ? power : 1);
  return { [key]: item.real(1) * size };
}
