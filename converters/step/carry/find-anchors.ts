import { scale } from '../../../src/math/vector.js';
import type { Anchor } from '../../../src/model/carried.js';
import type { Attributes, Body, Part } from '../../../src/model/model.js';
import { once } from '../../../src/model/rebuild.js';
import { edgesOf, facesOf } from '../../../src/model/walk.js';
import { isCsg } from '../read/leftovers.js';
import { Tessellations } from '../read/meshes.js';
import { faceFinder } from '../read/previews.js';
import { DEFINITION, USAGE } from '../read/product/products.js';
import type { StepSource } from '../read/source.js';
import { leniently } from '../read/styles.js';
import { mainTypeOf } from '../syntax/entity.js';
import { DECODED, type StepFile } from '../syntax/step-file.js';
import { isStyledItem, type Role } from './types.js';

const ITEM =
  /^(ADVANCED_FACE|FACE_SURFACE|FACE|EDGE_CURVE|MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|FACETED_BREP)$|_BASED_\w+_MODEL$/;
const TESSELLATED = /^TESSELLATED_(SOLID|SHELL)$|TRIANGULATED_/;

type Owners = ReadonlyMap<number | undefined, number | undefined>;

/** Finds the records of a file that the model holds, and what each is to it. */
export class AnchorFinder {
  readonly #source: StepSource;
  readonly #file: StepFile;
  readonly #parts: readonly Part[];
  readonly #previews: ReadonlyMap<number, readonly Body[]>;
  readonly #bodies: Owners;
  readonly #anchors = new Map<number, Anchor[]>();
  readonly #faceFinder = once(faceFinder);
  readonly #isCsg = once((names: readonly string[]) => isCsg(mainTypeOf(names)));
  /** From the entity of each of the things that `within` gives of a body to that of its part. */
  readonly #owners = once(
    (within: (body: Body) => readonly Attributes[]): Owners =>
      new Map(
        this.#parts.flatMap((part) => part.bodies.flatMap(within).map(({ entity }) => [entity, part.entity] as const)),
      ),
  );
  #tessellations: Tessellations | undefined;
  #endsOfEdges: Map<number, Pick<Anchor, 'entity' | 'point'>> | undefined;
  /** The placements among the items of each part's representations, with that part's entity. */
  readonly axes: Map<number, number> = new Map();

  /** `parts` are those of this file that are in the model. */
  constructor(source: StepSource, parts: readonly Part[], previews: ReadonlyMap<number, readonly Body[]>) {
    const { file, products, reading } = source;
    this.#source = source;
    this.#file = file;
    this.#parts = parts;
    this.#previews = previews;
    this.#bodies = this.#owners((body) => [body, ...(body.kind === 'mesh' ? (body.faces ?? []) : [])]);
    for (const part of parts) leniently(reading.log, () => this.#addPart(part));
    for (const usage of [...this.#anchors.keys()].filter((record) => file.isA(record, USAGE))) {
      const child = file.peek(usage).target(4);
      if (!this.#anchors.has(child)) this.#addProduct(child, 'elsewhere');
    }
    for (const record of file.recordsOf(/^PRODUCT_DEFINITION_SHAPE$/))
      leniently(reading.log, () => this.#addShape(record));
    for (const record of file.recordsOf(/^APPLICATION_CONTEXT$/)) this.#add(record, 'application');
    for (const [record, [{ role }]] of [...this.#anchors]) {
      if (role === 'usage' || role === 'elsewhere')
        for (const shape of products.shapes.of(record)) this.#add(shape, 'omitted');
    }
  }

  /** Each anchor that has been found, by record. */
  get found(): ReadonlyMap<number, readonly Anchor[]> {
    return this.#anchors;
  }

  /** Whether the model holds the record. Bodies, faces and edges are too many to list, so they are found on demand. */
  holds(record: number): boolean {
    if (!this.#anchors.has(record)) leniently(this.#source.reading.log, () => this.#addItem(record));
    return this.#anchors.has(record);
  }

  /** Whether the record is a body, face or edge of the model, under its own id. */
  isItem(record: number): boolean {
    const file = this.#file;
    return this.#bodies.has(file.ids[record]) || (file.visited[record] === DECODED && file.isA(record, ITEM));
  }

  #add(record: number, role: Role, entity?: number, rest?: Partial<Anchor>): void {
    const anchors = this.#anchors.get(record) ?? [];
    anchors.push({ id: this.#file.ids[record], role, ...(entity !== undefined && { entity }), ...rest });
    this.#anchors.set(record, anchors);
  }

  #addPart({ entity = -1, instances }: Part): void {
    const { file, products } = this.#source;
    const record = file.find(entity);
    if (record < 0 || this.#anchors.has(record)) return;
    const isProduct = file.isA(record, DEFINITION);
    if (isProduct) this.#addProduct(record, undefined, entity);
    const own = isProduct ? products.shapes.of(record) : [record];
    for (const shape of products.withLinked(own)) {
      const at = file.peek(shape);
      this.#add(shape, own.includes(shape) ? 'representation' : 'bodies', entity);
      if (at.isReference(2)) this.#add(at.target(2), 'context', entity);
      for (const item of at.references()) if (file.isA(item, /^AXIS2_PLACEMENT_3D$/)) this.axes.set(item, entity);
    }
    for (const { entity: id = -1 } of instances) {
      const usage = file.find(id);
      if (usage < 0) continue;
      this.#add(usage, file.isA(usage, USAGE) ? 'usage' : 'placement', id);
      for (const relationship of products.placements.of(usage)) this.#add(relationship, 'relationship', id);
    }
  }

  #addProduct(definition: number, role: Role | undefined, entity?: number): void {
    const formation = this.#file.peek(definition).target(2);
    this.#add(definition, role ?? 'definition', entity);
    this.#add(formation, role ?? 'formation', entity);
    this.#add(this.#file.peek(formation).target(2), role ?? 'product', entity);
  }

  #addShape(record: number): void {
    const at = this.#file.peek(record);
    const [owner] = (at.isReference(2) && this.#anchors.get(at.target(2))) || [];
    const role = ({ definition: 'shape', usage: 'usage shape', elsewhere: 'elsewhere' } as const)[owner?.role];
    if (role) this.#add(record, role, owner.entity);
  }

  #addItem(record: number): void {
    const file = this.#file;
    const { names } = file.kindOf(record);
    const wasRead = (each: number): boolean => file.visited[each] === DECODED;
    if (this.#isCsg(names)) this.#add(record, 'omitted');
    else if (this.isItem(record)) this.#add(record, 'item', file.ids[record], this.#ownerOf(file.ids[record]));
    else if (!wasRead(record)) return;
    else if (isStyledItem(names)) {
      const at = file.peek(record);
      if (at.isReference(2) && wasRead(at.target(2))) this.#add(record, 'style', file.ids[at.target(2)]);
    } else if (names.includes('VERTEX_POINT')) this.#add(record, 'vertex', undefined, this.#vertexAt(record));
    else if (file.isA(record, /^(OPEN|CLOSED)_SHELL$/))
      this.#add(record, 'shell', file.ids[file.peek(record).targets(1)[0]]);
    else if (file.isA(record, TESSELLATED)) this.#add(record, 'item', this.#exactCounterpart(record));
    else if (file.isA(record, /GEOMETRIC_(CURVE_)?SET$/)) {
      for (const member of file.peek(record).targets(1))
        if (this.isItem(member)) this.#add(record, 'item', file.ids[member]);
    }
  }

  /** The part that a body, face or edge is in. */
  #ownerOf(entity: number): Pick<Anchor, 'part'> | undefined {
    const part = this.#bodies.get(entity) ?? this.#owners(facesOf).get(entity) ?? this.#owners(edgesOf).get(entity);
    return part === undefined ? undefined : { part };
  }

  /** An edge that ends at the vertex, and where. */
  #vertexAt(record: number): Pick<Anchor, 'entity' | 'point'> | undefined {
    const { file, contexts } = this.#source;
    if (!this.#endsOfEdges) {
      this.#endsOfEdges = new Map();
      for (const { entity = -1, start, end } of this.#parts.flatMap(({ bodies }) => bodies.flatMap(edgesOf))) {
        const edge = file.find(entity);
        if (edge < 0 || !file.isA(edge, /^EDGE_CURVE$/)) continue;
        const at = file.peek(edge);
        for (const [i, { point }] of (at.flag(4) ? [start, end] : [end, start]).entries()) {
          this.#endsOfEdges.set(at.target(1 + i), { entity, point: scale(point, contexts.unit.millimetres) });
        }
      }
    }
    return this.#endsOfEdges.get(record);
  }

  /** The entity of the body or face that a mesh only shows, if that can be told. */
  #exactCounterpart(record: number): number | undefined {
    const { file, contexts } = this.#source;
    const at = file.peek(record);
    const link = at.type.endsWith('_FACE') ? 4 : 2;
    if (at.isReference(link) && this.isItem(at.target(link))) return file.ids[at.target(link)];
    const holds = (id: number): boolean => id === at.id || file.peek(file.find(id)).references().includes(record);
    const [, exact] = [...this.#previews].find(([id]) => holds(id)) ?? [];
    if (!exact) return undefined;
    if (!at.type.endsWith('_FACE')) return exact.length === 1 ? exact[0].entity : undefined;
    this.#tessellations ??= new Tessellations(contexts.enter());
    return this.#faceFinder(exact)(this.#tessellations.mesh(at))?.entity;
  }
}
