import { groupBy } from '../../../src/math/partition.js';
import { IDENTITY, transformCoordinates } from '../../../src/math/transform.js';
import { scale } from '../../../src/math/vector.js';
import { joinMeshes } from '../../../src/mesh/indexed.js';
import type { Model, Part } from '../../../src/model/model.js';
import { partsOf } from '../../../src/model/walk.js';
import { type Archive, archiveOf } from '../carry/archive.js';
import { fateOf } from '../carry/fingerprint.js';
import { nameOf, unlessDamaged } from '../read/styles.js';
import { Pen } from './drawn.js';
import type { Meaning } from './meaning.js';
import { Semantics } from './semantics.js';

// Product and manufacturing information (PMI) is carried as STEP records, not modelled. These two functions read it
// from there when it is asked for: what it means (semantics.ts), and how it is drawn (drawn.ts).

/** A dimension, a geometric tolerance or a datum of a part. */
export interface Pmi extends Meaning {
  readonly part: Part;
  /** The `entity` of each face, edge or body that it applies to. */
  readonly entities: readonly number[];
}

/** A drawn note, in its part's coordinates and the model's unit. */
export interface Annotation {
  readonly part: Part;
  readonly kind: Meaning['kind'] | 'note';
  /** What it means, in words, or else its name. */
  readonly text: string;
  /** x, y, z triples. */
  readonly polylines: readonly Float64Array[];
  /** Its filled letters and arrows: nine numbers a triangle. */
  readonly triangles: Float64Array;
  readonly entities: readonly number[];
}

/** The datums, dimensions and geometric tolerances that the model's parts bring from STEP. A scaled part has none. */
export const listPmi = (model: Model): Pmi[] =>
  sourcesOf(model).flatMap((source) =>
    [...source.semantics.all].flatMap(([record, meaning]) =>
      source.partsOf([record]).map((part) => ({ part, ...meaning, entities: source.entitiesOf([record]) })),
    ),
  );

/** The drawn notes that the model's parts bring from STEP. A scaled part has none. */
export const listAnnotations = (model: Model): Annotation[] =>
  sourcesOf(model).flatMap((source) => annotationsIn(source, model.unit.millimetres));

const sourcesOf = (model: Model): Source[] =>
  [...groupBy(partsOf(model), ({ carried }) => carried)].flatMap(([carried, parts]) =>
    carried && /DATUM|DIMENSIONAL_[SL]|ANGULAR_|_TOLERANCE|ANNOTATION/i.test(carried.records)
      ? [new Source(archiveOf(carried), parts)]
      : [],
  );

/** The PMI of one file, and the parts of the model that come from it. */
class Source {
  readonly archive: Archive;
  readonly semantics: Semantics;
  readonly #parts: readonly Part[];

  constructor(archive: Archive, parts: readonly Part[]) {
    this.archive = archive;
    this.semantics = new Semantics(archive);
    this.#parts = archive.isRelabelled ? [] : parts.filter((part) => fateOf(part) !== 'distorted');
  }

  /** The copies of the first part that these records lead to; failing any, of the file's last part. */
  partsOf(records: readonly number[]): Part[] {
    const { anchors, links, carried } = this.archive;
    const reached = [...this.archive.closure(records, links)].flatMap((record) => anchors.get(record)?.slice(-1) ?? []);
    const owner = ['shape', 'representation', 'bodies', 'context']
      .map((wanted) => reached.find(({ role }) => role === wanted))
      .find(Boolean);
    const { entity } = owner ?? carried.anchors.findLast(({ role }) => role === 'representation') ?? {};
    return this.#parts.filter((part) => part.entity === entity);
  }

  entitiesOf(records: readonly number[]): number[] {
    const { anchors, links } = this.archive;
    const items = records
      .flatMap((record) => this.semantics.usagesOf(record))
      .flatMap((usage) => links.of(usage))
      .flatMap((record) => anchors.get(record) ?? []);
    return [...new Set(items.flatMap(({ role, entity }) => (role === 'item' ? (entity ?? []) : [])))];
  }
}

const OCCURRENCE = /^(TESSELLATED_|DRAUGHTING_)?ANNOTATION_(CURVE_|FILL_AREA_)?OCCURRENCE$|^LEADER_CURVE$/;

/** A callout, or an occurrence that is in none, is one note. Associations tie it to what it shows. */
function annotationsIn(source: Source, millimetres: number): Annotation[] {
  const { archive, semantics } = source;
  const { file, links } = archive;
  const above = (records: readonly number[], type: RegExp): number[] =>
    records.flatMap((record) => archive.referring(record, type));
  const pen = new Pen(archive, millimetres);
  const notes = groupBy(file.recordsOf(OCCURRENCE), (record) => above([record], /_CALLOUT$/)[0] ?? record);
  return [...notes].flatMap(([note, occurrences]) => {
    const { polylines, triangles } = pen.draw(occurrences);
    if (polylines.length + triangles.length === 0) return [];
    const pieces = [note, ...occurrences];
    const shown = above(pieces, /^DRAUGHTING_MODEL_ITEM_ASSOCIATION/)
      .map((record) => links.of(record)[0])
      .filter((record) => record >= 0);
    const meanings = [...new Set(shown.flatMap((record) => semantics.of(record) ?? []))];
    const text =
      meanings.map((each) => each.text).join('; ') || (unlessDamaged(() => nameOf(file.peek(note))) ?? 'note');
    const models = above([...pieces, ...above(pieces, /^ANNOTATION_PLANE$/)], /^DRAUGHTING_MODEL$/);
    const filled = joinMeshes(triangles.map((positions) => ({ positions }))).positions;
    return source.partsOf(shown.length > 0 ? shown : models).map((part): Annotation => {
      const map = part.moved ? { ...part.moved, origin: scale(part.moved.origin, 1 / millimetres) } : IDENTITY;
      return {
        part,
        kind: meanings[0]?.kind ?? 'note',
        text,
        polylines: polylines.map((points) => transformCoordinates(map, points)),
        triangles: transformCoordinates(map, filled),
        entities: source.entitiesOf(shown),
      };
    });
  });
}
