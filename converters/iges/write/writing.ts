import type { UvFace } from '../../../src/brep/trimming/uv-face.js';
import type { Log } from '../../../src/model/diagnostics.js';
import type { Attributes, Body, Colour, Model } from '../../../src/model/model.js';
import type { Precomputed } from '../../../src/model/thread-task.js';
import { bodiesOf, edgesOf, facesOf, partsOf } from '../../../src/model/walk.js';
import type { Sampled } from '../../../src/nurbs/approximate-function.js';
import type { WriteOptions } from '../../shared/format.js';
import { Allowance } from '../../shared/writing.js';
import { encodeName, hasAttributes, PALETTE, PROPERTY, type Role } from '../conventions.js';
import { DeckWriter } from '../syntax/deck-writer.js';
import type { RecordText } from '../syntax/record-text.js';
import { type PropertyRecord, propertyRecords, writeProperty } from './properties.js';

/** Status numbers (IGES 5.3, §2.2.4.4.9), by how an entity depends on others. */
export const STATUS = {
  free: 0,
  /** Logically dependent: a member of a group, which also exists without it. */
  member: 20000,
  /** Physically dependent: it exists only as a part of another entity. */
  part: 10000,
  /** Both: a member of a group within a subfigure. */
  partAndMember: 30000,
  parametric: 10500,
  definition: 200,
  property: 10300,
} as const;

const BLANKED = 1_000_000;
const GLOBAL_DEFER = 1;

/** What an entity's directory entry and properties say of it. */
export interface EntityContext {
  readonly status: number;
  readonly attributes?: Attributes;
  readonly matrix?: number;
  readonly role?: Role;
  /** Whether the entities that it is made of keep their own colour, level and blanking. */
  readonly defers?: boolean;
}

export const PART: EntityContext = { status: STATUS.part };

export const partWith = (attributes: Attributes): EntityContext => ({ status: STATUS.part, attributes });

const isProduct = (thing: Attributes): boolean => 'bodies' in thing || 'part' in thing;

/** A reader that evaluates curves in its own way may find a gap wider by this fraction. */
const GAP_ROUNDING = 1e-6;

/** The level numbers that a directory field holds. */
const LEVEL_NUMBER = /^[1-9]\d{0,7}$/;

/** The state of writing one file. */
export class Writing {
  readonly deck: DeckWriter = new DeckWriter();
  readonly allowance: Allowance;
  readonly accuracy: number;
  readonly options: WriteOptions;
  readonly log: Log;
  /** The faces whose p-curves other threads have computed. */
  uvFaces: Precomputed<Body, Sampled<UvFace[]>> | undefined;
  readonly #model: Model;
  readonly #definitions = new Map<string, number>();
  #numberedLayers: Set<string> | undefined;
  #lastColour: { readonly colour: Colour; readonly number: number } | undefined;
  #lastLevel = 0;
  #widestGap = 0;

  constructor(model: Model, options: WriteOptions, log: Log) {
    this.#model = model;
    this.allowance = Allowance.forInstances(model, options, log);
    this.accuracy = model.accuracy;
    this.options = options;
    this.log = log;
  }

  /** Records a gap between things that the file will say meet, so that its resolution can cover it. */
  coverGap(gap: number): void {
    if (gap > this.#widestGap) this.#widestGap = gap;
  }

  get widestGap(): number {
    return this.#widestGap * (1 + GAP_ROUNDING);
  }

  /** Adds an entity and gives its number. `write` gives its own parameters, and must add no other entity. */
  add(type: number, form: number, context: EntityContext, write: (parameters: RecordText) => void): number {
    const { attributes, matrix = 0, role } = context;
    const status = context.status + (context.defers ? GLOBAL_DEFER : 0);
    if (!attributes || !(role || isProduct(attributes) || hasAttributes(attributes)))
      return this.deck.add({ type, form, level: 0, matrix, status, colour: 0 }, write);
    const properties = propertyRecords(attributes, role).map((record) => this.#property(record));
    const colour = attributes.colour ? this.#colour(attributes.colour) : 0;
    const level = this.#levels(attributes.layers ?? []);
    return this.deck.add(
      { type, form, level, matrix, status: status + (attributes.hidden ? BLANKED : 0), colour },
      (to) => {
        write(to);
        if (properties.length > 0) to.integer(0).list(properties);
      },
    );
  }

  #property(record: PropertyRecord): number {
    return this.#defined(JSON.stringify(record), () =>
      this.add(406, record.form, { status: STATUS.property }, (to) => writeProperty(record, to)),
    );
  }

  #defined(key: string, define: () => number): number {
    const number = this.#definitions.get(key) ?? define();
    this.#definitions.set(key, number);
    return number;
  }

  #colour(colour: Colour): number {
    // A part's faces mostly share one colour, and spelling it takes longer than writing a face.
    if (colour !== this.#lastColour?.colour) this.#lastColour = { colour, number: this.#colourNumber(colour) };
    return this.#lastColour.number;
  }

  #colourNumber(colour: Colour): number {
    return this.#defined(`colour ${colour}`, () => {
      const number = PALETTE.findIndex((standard) => standard.every((channel, i) => channel === colour[i])) + 1;
      const percentages = colour.map((channel) => Number((100 * channel).toPrecision(15)));
      return number || -this.add(314, 0, { status: STATUS.definition }, (to) => to.reals(percentages).text(''));
    });
  }

  #levels(layers: readonly string[]): number {
    const levels = layers.map((layer) => this.#level(layer));
    if (levels.length <= 1) return levels[0] ?? 0;
    return -this.#defined(`levels ${levels}`, () =>
      this.add(406, PROPERTY.levels, { status: STATUS.free }, (to) => to.list(levels)),
    );
  }

  /** A layer that is named by a number is that level. Any other gets the next free one, and a name for it. */
  #level(layer: string): number {
    if (LEVEL_NUMBER.test(layer)) return Number(layer);
    return this.#defined(`layer ${layer}`, () => {
      this.#numberedLayers ??= layersOf(this.#model);
      while (this.#numberedLayers.has(String(++this.#lastLevel)));
      const level = this.#lastLevel;
      const entry = { type: 406, form: PROPERTY.levelName, level, matrix: 0, status: STATUS.free, colour: 0 };
      this.deck.add(entry, (to) => to.integer(2).integer(level).text(encodeName(layer)));
      return level;
    });
  }
}

function layersOf(model: Model): Set<string> {
  const layers = new Set<string>();
  const collect = (things: readonly Attributes[]): void => {
    for (const thing of things) for (const layer of thing.layers ?? []) layers.add(layer);
  };
  for (const part of partsOf(model)) collect([part, ...part.instances]);
  for (const body of bodiesOf(model)) for (const things of [[body], facesOf(body), edgesOf(body)]) collect(things);
  return layers;
}
