import { DEGREE } from '../../../src/math/interval.js';
import { formatNumber } from '../../../src/model/words.js';
import type { Archive } from '../carry/archive.js';
import { ITEM_USAGE } from '../read/product/products.js';
import { nameOf, unlessDamaged } from '../read/styles.js';
import { unitName, unitSize } from '../read/units.js';
import type { Entity } from '../syntax/entity.js';
import { isGroup, isLink, type Value } from '../syntax/tree.js';

// Semantic PMI as the CAx-IF's recommended practice lays it out. A dimension, tolerance or datum applies to shape
// aspects, which may be made of others, and usage records lead from those to faces and edges.

/** What a dimension, a geometric tolerance or a datum says. */
export interface Meaning {
  readonly kind: 'dimension' | 'tolerance' | 'datum';
  /** Such as `diameter`, `linear distance`, `position` or `datum target`. */
  readonly type: string;
  /** The exporter's name for a tolerance, or a datum's letter. */
  readonly name?: string;
  /** All of it in words, in the units that the file states it in. */
  readonly text: string;
  /** The nominal size or the width of the zone, and the deviations from it: in millimetres, or in degrees. */
  readonly value?: number;
  readonly lower?: number;
  readonly upper?: number;
  readonly angular?: boolean;
  /** The datums that a tolerance refers to, in order. */
  readonly datums: readonly string[];
  readonly modifiers: readonly string[];
}

interface Measure {
  readonly name: string;
  /** As the file states it. */
  readonly stated: number;
  readonly unit: string;
  /** In millimetres or degrees. */
  readonly value: number;
  readonly angular: boolean;
}

const DIMENSION = /^((DIRECTED_)?DIMENSIONAL_(SIZE|LOCATION)|ANGULAR_(SIZE|LOCATION))/;
const TOLERANCE = /^(?!PLUS_MINUS|MODIFIED_)\w+_TOLERANCE$|^GEOMETRIC_TOLERANCE_WITH_/;
const DATUM = /^(DATUM|COMMON_DATUM|DATUM_TARGET|PLACED_DATUM_TARGET_FEATURE)$/;
const RELATIONSHIP = /^(SHAPE_ASPECT_(DERIVING_)?|FEATURE_FOR_DATUM_TARGET_)RELATIONSHIP$/;

/** Exporters convert between inches and millimetres, and leave noise beyond this many digits. */
const DIGITS = 7;

const words = (name: string): string => name.replace(/\./g, '').replace(/_/g, ' ').toLowerCase();
const figure = ({ stated }: Measure): string => formatNumber(stated, DIGITS);
const withUnit = (measure: Measure): string =>
  `${figure(measure)}${measure.unit === 'degree' ? '°' : ` ${measure.unit}`}`.trim();

/** Reads the dimensions, tolerances and datums of an archive. */
export class Semantics {
  /** By record, in the file's order. */
  readonly all: Map<number, Meaning> = new Map();
  readonly #archive: Archive;

  constructor(archive: Archive) {
    this.#archive = archive;
    const read = (type: RegExp, meaning: (at: Entity) => Meaning): void => {
      for (const record of archive.file.recordsOf(type)) {
        unlessDamaged(() => this.all.set(record, meaning(archive.file.peek(record))));
      }
    };
    read(DATUM, datum);
    read(DIMENSION, (at) => this.#dimension(at));
    read(TOLERANCE, (at) => this.#tolerance(at));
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
      const members = this.#referring(subject, RELATIONSHIP)
        .map((each) => links.of(each)[isDatum ? 0 : 1] ?? -1)
        .filter((each) => isSubject(each) && (isDatum || !file.isA(each, DATUM)));
      for (const next of [...links.of(subject), ...members].filter(isSubject)) subjects.add(next);
    }
    return [...subjects].flatMap((subject) => this.#referring(subject, ITEM_USAGE));
  }

  /** What a record means. A datum feature stands for its datum. */
  of(record: number): Meaning | undefined {
    const { file, links } = this.#archive;
    const datums = file.isA(record, /^DATUM_FEATURE$/)
      ? this.#referring(record, RELATIONSHIP).map((each) => links.of(each)[1])
      : [];
    return [record, ...datums].map((each) => this.all.get(each)).find(Boolean);
  }

  #referring(record: number, type: RegExp): number[] {
    return this.#archive.referrers.of(record).filter((each) => this.#archive.file.isA(each, type));
  }

  /** The values of one part of a record; for a simple record, all of them. */
  #values({ record }: Entity, part: string): readonly Value[] {
    const tree = this.#archive.tree(record) ?? [];
    return (tree.length === 1 ? tree[0] : tree.find(({ type }) => type === part))?.members ?? [];
  }

  #dimension(at: Entity): Meaning {
    const { file, links } = this.#archive;
    const isSize = at.names.some((name) => name.includes('_SIZE'));
    const type = at.text(isSize ? (at.is('DIMENSIONAL_SIZE_WITH_DATUM_FEATURE') ? 5 : 1) : 0).trim() || words(at.type);
    const items = this.#referring(at.record, /^DIMENSIONAL_CHARACTERISTIC_REPRESENTATION$/).flatMap((link) =>
      file.peek(link).entity(1).entities(1),
    );
    const measures = items.filter(isMeasure).map(measureOf);
    const [least, most] = ['lower', 'upper'].map((end) => measures.find(({ name }) => name.startsWith(end)));
    const nominal = measures.find((each) => each !== least && each !== most);
    const ranges = this.#referring(at.record, /^PLUS_MINUS_TOLERANCE$/).map((each) => file.peek(each).entity(0));
    const [lower, upper] = ranges
      .filter((range) => range.is('TOLERANCE_VALUE'))
      .flatMap((range) => [range.entity(0), range.entity(1)].map(measureOf))
      .sort((a, b) => a.value - b.value);
    const notes = items
      .flatMap((item) => (item.is('COMPOUND_REPRESENTATION_ITEM') ? links.of(item.record) : [item.record]))
      .filter((each) => file.isA(each, /^DESCRIPTIVE_/))
      .map((each) => file.peek(each).text(1));
    const fits = ranges.filter((range) => range.is('LIMITS_AND_FITS')).map((fit) => fit.text(0) + fit.text(2));
    const modifiers = [...fits, ...notes].filter(Boolean);
    const sizes = [
      nominal && withUnit(nominal),
      lower && deviations(lower, upper),
      least && most && `from ${figure(least)} to ${withUnit(most)}`,
    ];
    const value = nominal?.value ?? (least && most && (least.value + most.value) / 2);
    const [below, above] = [
      lower?.value ?? (least && least.value - (value ?? 0)),
      upper?.value ?? (most && most.value - (value ?? 0)),
    ];
    return {
      kind: 'dimension',
      type,
      text: [[type, ...sizes].filter(Boolean).join(' '), ...modifiers].join(', '),
      ...(value !== undefined && { value }),
      ...(below !== undefined && above !== undefined && { lower: below, upper: above }),
      ...(measures.some(({ angular }) => angular) && { angular: true }),
      datums: [],
      modifiers,
    };
  }

  #tolerance(at: Entity): Meaning {
    const { file } = this.#archive;
    const own = at.names.find((name) => /^(?!GEOMETRIC_|MODIFIED_|UNEQUALLY_)\w+_TOLERANCE$/.test(name));
    const type = own ? words(own).replace(' tolerance', '') : 'geometric';
    const magnitude = this.#values(at, 'GEOMETRIC_TOLERANCE')[2];
    const width = isLink(magnitude) && magnitude.record >= 0 ? measureOf(file.peek(magnitude.record)) : undefined;
    const references = linksIn(this.#values(at, 'GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE').filter(isGroup));
    const datums = references
      .map((record) => file.peek(record))
      .sort((a, b) => (a.is('DATUM_REFERENCE') ? a.real(0) - b.real(0) : 0))
      .flatMap((each) => (each.is('DATUM_SYSTEM') ? each.entities(4) : [each]))
      .map((each) => this.#datumReference(each));
    const zones = this.#referring(at.record, /^TOLERANCE_ZONE$/).map((zone) => file.peek(zone));
    const forms = zones.map((zone) => zone.entity(5).text(0)).filter((form) => /cylind|spher/i.test(form));
    const projections = zones
      .flatMap(({ record }) => this.#referring(record, /^PROJECTED_ZONE_DEFINITION$/))
      .map((each) => `projected ${withUnit(measureOf(file.peek(each).entity(3)))}`);
    const extras = Object.entries({
      UNEQUALLY_DISPOSED_GEOMETRIC_TOLERANCE: 'displaced by',
      GEOMETRIC_TOLERANCE_WITH_DEFINED_UNIT: 'per',
      GEOMETRIC_TOLERANCE_WITH_MAXIMUM_TOLERANCE: 'at most',
    })
      .filter(([part]) => at.is(part))
      .flatMap(([part, word]) =>
        linksIn(this.#values(at, part).slice(-1)).map((each) => `${word} ${withUnit(measureOf(file.peek(each)))}`),
      );
    const flags = (this.#archive.tree(at.record) ?? [])
      .filter((part) => /MODIFIE/.test(part.type))
      .flatMap(enumerationsIn);
    const modifiers = [...new Set([...forms, ...flags, ...projections, ...extras])];
    const head = [type, 'tolerance', width && withUnit(width), datums.length > 0 && `to ${datums.join(' | ')}`];
    const name = nameOf(at);
    return {
      kind: 'tolerance',
      type,
      ...(name && { name }),
      text: [head.filter(Boolean).join(' '), ...modifiers].join(', '),
      ...(width && { value: width.value }),
      datums,
      modifiers,
    };
  }

  /** A compartment of a feature control frame, such as `B (maximum material requirement)` or `A-B`. */
  #datumReference(at: Entity, isInner = false): string {
    if (!/^DATUM_REFERENCE_|^GENERAL_/.test(at.type)) return at.entity(1).text(4);
    const letters = at.isReference(4)
      ? [at.entity(4).text(4)]
      : isInner
        ? []
        : linksIn([this.#values(at, '')[4]]).map((each) => this.#datumReference(at.file.peek(each), true));
    const modifiers = this.#values(at, '').slice(5).flatMap(enumerationsIn);
    return letters.join('-') + (modifiers.length > 0 ? ` (${modifiers.join(', ')})` : '');
  }
}

function datum(at: Entity): Meaning {
  const type = at.names.some((name) => name.includes('TARGET')) ? 'datum target' : 'datum';
  const name = at.text(at.names.length === 1 ? 4 : at.bounds.length / 2 - 5);
  return { kind: 'datum', type, name, text: `${type} ${name}`.trim(), datums: [], modifiers: [] };
}

const linksIn = (values: readonly Value[]): number[] =>
  values.flatMap((value) =>
    isGroup(value) ? linksIn(value.members) : isLink(value) && value.record >= 0 ? [value.record] : [],
  );

const enumerationsIn = (value: Value): string[] =>
  isGroup(value)
    ? value.members.flatMap(enumerationsIn)
    : typeof value === 'string' && /^\.\w\w+\.$/.test(value)
      ? [words(value)]
      : [];

const isMeasure = (at: Entity): boolean =>
  at.names.some((name) => /MEASURE_(WITH_UNIT|REPRESENTATION_ITEM)$/.test(name));

/** A measure that is also a representation item has its name first. */
function measureOf(at: Entity): Measure {
  const first = at.names.some((name) => name.endsWith('REPRESENTATION_ITEM')) ? 1 : 0;
  const [stated, unit] = [at.real(first), at.entity(first + 1)];
  const angular = unit.is('PLANE_ANGLE_UNIT');
  const name = unitName(unit).replace(/^deg.*/, 'degree');
  const value = name === 'degree' ? stated : (stated * unitSize(unit)) / (angular ? DEGREE : 1);
  return {
    name: first ? at.text(0).toLowerCase() : '',
    value,
    angular,
    ...(angular ? { stated: value, unit: 'degree' } : { stated, unit: name }),
  };
}

function deviations(lower: Measure, upper: Measure): string {
  const signed = (measure: Measure): string => (measure.stated < 0 ? '' : '+') + figure(measure);
  return lower.stated === -upper.stated ? `±${figure(upper)}` : `${signed(upper)}/${signed(lower)}`;
}
