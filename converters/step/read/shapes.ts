import { groupBy } from '../../../src/math/partition.js';
import { compose, invert } from '../../../src/math/transform.js';
import type { Body, Instance, Part } from '../../../src/model/model.js';
import { facesOf } from '../../../src/model/walk.js';
import type { Entity } from '../syntax/entity.js';
import { Bodies } from './bodies.js';
import { transformOf } from './geometry/placement.js';
import { matchesExactShape, saysItIsPreview } from './previews.js';
import { placementAcross } from './product/instances.js';
import type { Scope } from './scope.js';
import type { StepSource } from './source.js';
import { attributesOf } from './styles.js';

export type ShapeContents = Pick<Part, 'bodies' | 'instances'>;

/** What is taken for a shape in a file without representations, outermost first, so that each hides what it is made of. */
const LOOSE_ITEMS = [
  /^(MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|FACETED_BREP)$|_BASED_\w+_MODEL$|^GEOMETRIC_\w*SET$/,
  /_SHELL$/,
  /^ADVANCED_FACE$/,
  /_SURFACE(_WITH_KNOTS)?$/,
  /^(COMPOSITE|TRIMMED)_CURVE$/,
  /^B_SPLINE_CURVE/,
];

/** Reads what shape representations hold, each once. */
export class Shapes {
  /** For the id of each mesh that only shows an exact shape: the exact bodies of its part. */
  readonly previews: Map<number, readonly Body[]> = new Map();
  readonly #source: StepSource;
  readonly #partShowing: (shape: number) => Part;
  readonly #known = new Map<number, ShapeContents>();

  /** `partShowing` gives the part for a representation that is placed in another. */
  constructor(source: StepSource, partShowing: (shape: number) => Part) {
    this.#source = source;
    this.#partShowing = partShowing;
  }

  has(shape: number): boolean {
    return this.#known.has(shape);
  }

  /** All that these hold. Aspects mostly point at faces and edges that the shapes have already: those are not repeated. */
  contents(shapes: readonly number[], aspects: readonly number[] = []): ShapeContents {
    const all = shapes.map((shape) => this.#shape(shape));
    const own = all.flatMap(({ bodies }) => bodies);
    const { file } = this.#source;
    const isNew = (item: number): boolean => !file.visited[item] && !file.isA(item, /^CARTESIAN_POINT$/);
    const extra = aspects.flatMap((aspect) => (this.has(aspect) ? [] : this.#shape(aspect, isNew).bodies));
    const faces = new Set(extra.length > 0 ? own.flatMap(facesOf).map(({ entity }) => entity) : []);
    const isRepeat = (body: Body): boolean =>
      'shells' in body && facesOf(body).every(({ entity }) => faces.has(entity));
    const bodies = this.#withoutPreviews([...own, ...extra.filter((body) => !isRepeat(body))]);
    return { bodies, instances: all.flatMap(({ instances }) => instances) };
  }

  /** The geometry of a file that has no representation at all. */
  loose(): Body[] {
    const { file } = this.#source;
    return this.#readBodies(this.#source.contexts.enter(), (bodies, scope) =>
      LOOSE_ITEMS.flatMap((type) =>
        file
          .recordsOf(type)
          .flatMap((record) => (!file.visited[record] && scope.attempt(() => bodies.of(file, record))) || []),
      ),
    );
  }

  #withoutPreviews(bodies: readonly Body[]): readonly Body[] {
    const { file, reading, contexts } = this.#source;
    const exact = bodies.filter((body) => 'shells' in body);
    const meshes = exact.length > 0 ? bodies.filter((body) => body.kind === 'mesh') : [];
    for (const [id = -1, pieces] of groupBy(meshes, ({ entity }) => entity)) {
      const at = file.peek(file.find(id));
      if (!reading.attempt({}, () => saysItIsPreview(at) || matchesExactShape(pieces, exact, contexts.unit))) continue;
      const message = 'a mesh was left out in favour of the exact shape that it shows';
      reading.log.note({ level: 'warning', code: 'tessellation-dropped', message, entity: `#${id}` });
      this.previews.set(id, exact);
    }
    return bodies.filter(({ kind, entity = -1 }) => kind !== 'mesh' || !meshes.length || !this.previews.has(entity));
  }

  #readBodies(scope: Scope, read: (bodies: Bodies, scope: Scope) => Body[]): Body[] {
    const { contexts, styles } = this.#source;
    const bodies = read(new Bodies(scope, styles), scope);
    if (bodies.length > 0) contexts.accuracy = Math.max(contexts.accuracy, scope.accuracy);
    return bodies;
  }

  #shape(record: number, wanted?: (item: number) => boolean): ShapeContents {
    const { file, reading, contexts, styles, products } = this.#source;
    const read = (): ShapeContents => {
      const at = file.entity(record);
      const bodies = this.#readBodies(contexts.enter(at), (each) => each.inList(at, 1, styles.of(record), wanted));
      const mapped = at.list(1).map((items, i) => reading.attempt({}, () => this.#mapped(at, items, i)));
      const inserted = products.inserted.of(record).map((link) => reading.attempt({}, () => this.#inserted(link)));
      return { bodies, instances: [...mapped, ...inserted].filter((instance) => instance !== undefined) };
    };
    const contents = this.#known.get(record) ?? reading.attempt({}, read) ?? { bodies: [], instances: [] };
    this.#known.set(record, contents);
    return contents;
  }

  #mapped(shape: Entity, items: Entity, i: number): Instance | undefined {
    if (!items.refersTo(i, /^MAPPED_ITEM$/)) return undefined;
    const { contexts, styles } = this.#source;
    const at = items.entity(i);
    const map = at.entity(1);
    const origin = transformOf(map, 0, contexts.enter(map.entity(1)));
    const placement = compose(transformOf(at, 2, contexts.enter(shape)), invert(origin));
    return { part: this.#partShowing(map.target(1)), placement, ...attributesOf(at, styles.of(at.record), 'surface') };
  }

  #inserted(record: number): Instance {
    const relationship = this.#source.file.entity(record);
    return { part: this.#partShowing(relationship.target(2)), placement: placementAcross(relationship, this.#source) };
  }
}
