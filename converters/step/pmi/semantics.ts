import type { Archive } from '../carry/archive.js';
import { ITEM_USAGE } from '../read/product/products.js';
import { unlessDamaged } from '../read/styles.js';
import { type Entity, mainTypeOf } from '../syntax/entity.js';
import { dimension } from './dimensions.js';
import { type Meaning, words } from './meaning.js';
import { tolerance } from './tolerances.js';

// Semantic PMI as the CAx-IF's recommended practice lays it out. A dimension, tolerance or datum applies to shape
// aspects, which may be made of others, and usage records lead from those to faces and edges.

const DIMENSION = /^((DIRECTED_)?DIMENSIONAL_(SIZE|LOCATION)|ANGULAR_(SIZE|LOCATION))/;
const TOLERANCE = /^(?!PLUS_MINUS|MODIFIED_)\w+_TOLERANCE$|^GEOMETRIC_TOLERANCE_WITH_/;
const DATUM = /^(DATUM|COMMON_DATUM|DATUM_TARGET|PLACED_DATUM_TARGET_FEATURE)$/;
const RELATIONSHIP = /^(SHAPE_ASPECT_(DERIVING_)?|FEATURE_FOR_DATUM_TARGET_)RELATIONSHIP$/;

/** Reads the dimensions, tolerances and datums of an archive. */
export class Semantics {
  /** By record: datums, then dimensions, then tolerances. */
  readonly all: Map<number, Meaning> = new Map();
  readonly #archive: Archive;

  constructor(archive: Archive) {
    this.#archive = archive;
    const { file } = archive;
    const read = (kind: Meaning['kind'], types: RegExp, meaning: (at: Entity, archive: Archive) => Meaning): void => {
      for (const record of file.recordsOf(types)) {
        const type = words(mainTypeOf(file.kindOf(record).names));
        const damaged = { kind, type, text: `${type}, damaged`, datums: [], modifiers: [] };
        this.all.set(record, unlessDamaged(() => meaning(file.peek(record), archive)) ?? damaged);
      }
    };
    read('datum', DATUM, datum);
    read('dimension', DIMENSION, dimension);
    read('tolerance', TOLERANCE, tolerance);
  }

  /** The usage records that lead from a dimension, tolerance, datum or shape aspect to faces and edges. */
  usagesOf(record: number): number[] {
    const { file, links } = this.#archive;
    const isSubject = (each: number): boolean =>
      each >= 0 && !this.#archive.anchors.has(each) && !file.isA(each, /MEASURE|^DATUM_(SYSTEM|REFERENCE\w*)$/);
    const subjects = new Set([record]);
    for (const subject of subjects) {
      // A datum or a target is related to by its features, and any other aspect relates to its members.
      const isDatum = file.isA(subject, DATUM);
      const members = this.#archive
        .referring(subject, RELATIONSHIP)
        .map((each) => links.of(each)[isDatum ? 0 : 1] ?? -1)
        .filter((each) => isSubject(each) && (isDatum || !file.isA(each, DATUM)));
      for (const next of [...links.of(subject), ...members].filter(isSubject)) subjects.add(next);
    }
    return [...subjects].flatMap((subject) => this.#archive.referring(subject, ITEM_USAGE));
  }

  /** What a record means. A datum feature stands for its datum. */
  of(record: number): Meaning | undefined {
    const { file, links } = this.#archive;
    const datums = file.isA(record, /^DATUM_FEATURE$/)
      ? this.#archive.referring(record, RELATIONSHIP).map((each) => links.of(each)[1])
      : [];
    return [record, ...datums].map((each) => this.all.get(each)).find(Boolean);
  }
}

function datum(at: Entity): Meaning {
  const type = at.names.some((name) => name.includes('TARGET')) ? 'datum target' : 'datum';
  const name = at.text(4);
  return { kind: 'datum', type, name, text: `${type} ${name}`.trim(), datums: [], modifiers: [] };
}
