import { LoftsmanError } from '../../../src/error.js';
import type { Log } from '../../../src/model/diagnostics.js';
import type { Attributes, Colour } from '../../../src/model/model.js';
import type { Entity } from '../syntax/entity.js';
import { DECODED, type StepFile } from '../syntax/step-file.js';
import { type Decoders, decoderOf } from './scope.js';

/** How an item is shown. STEP gives its surfaces and its curves a colour each. */
export interface Style extends Pick<Attributes, 'transparency' | 'layers' | 'hidden'> {
  readonly surface?: Colour;
  readonly curve?: Colour;
}

/** `inner`, with what it leaves open taken from `outer`. */
export function inheritStyle(outer: Style | undefined, inner: Style | undefined): Style | undefined {
  if (!outer || !inner) return inner ?? outer;
  const layers = outer.layers && inner.layers && [...new Set([...outer.layers, ...inner.layers])];
  return { ...outer, ...inner, ...(layers && { layers }) };
}

/** A record's name, unless it is one of the exporters' ways to give none. */
export function nameOf(at: Entity, i = 0): string | undefined {
  const name = at.text(i);
  return name.trim() === '' || name === 'NONE' ? undefined : name;
}

/** What the model keeps of a record's name and style, for a thing that is drawn as surfaces or as curves. */
export function attributesOf(at: Entity, style: Style | undefined, drawn: 'surface' | 'curve'): Attributes {
  const name = nameOf(at);
  if (!style) return name === undefined ? { entity: at.id } : { name, entity: at.id };
  return { ...(name && { name }), ...shownAs(style, drawn), entity: at.id };
}

export function shownAs({ surface, curve, ...rest }: Style, drawn: 'surface' | 'curve'): Attributes {
  const colour = drawn === 'surface' ? surface : (curve ?? surface);
  return colour ? { colour, ...rest } : rest;
}

/** Runs `read`, which reads no geometry: damage there costs a warning, not the file. */
export function leniently(log: Log, read: () => void): void {
  try {
    read();
  } catch (error) {
    if (!(error instanceof LoftsmanError)) throw error;
    const entity = [error.details.place, error.details.entity].join(', ');
    const message = `a damaged style or property was left out: ${error.reason}`;
    log.note({ level: 'warning', code: 'damaged-attribute', message, entity, remedy: 'Export the file again.' });
  }
}

/** What `read` gives; or nothing, if it meets damage that is reported elsewhere. */
export function unlessDamaged<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof LoftsmanError) return undefined;
    throw error;
  }
}

const NAMED_COLOURS: ReadonlyMap<string, Colour> = new Map([
  ['black', [0, 0, 0]],
  ['red', [1, 0, 0]],
  ['green', [0, 1, 0]],
  ['blue', [0, 0, 1]],
  ['yellow', [1, 1, 0]],
  ['magenta', [1, 0, 1]],
  ['cyan', [0, 1, 1]],
  ['white', [1, 1, 1]],
]);

const toFraction = (value: number): number => Math.min(Math.max(value, 0), 1);

function coloured(key: 'surface' | 'curve', owner: Entity, i: number): Style {
  const at = owner.isReference(i) ? owner.entity(i) : undefined;
  if (!at?.is('COLOUR_RGB')) {
    const colour = at && NAMED_COLOURS.get(at.text(0).toLowerCase());
    return colour ? { [key]: colour } : {};
  }
  const channels = [at.real(1), at.real(2), at.real(3)];
  // Some exporters count to 255.
  const full = Math.max(...channels) >= 2 ? 255 : 1;
  return { [key]: channels.map((channel) => toFraction(channel / full)) };
}

type Below = (records: readonly number[]) => Style;

/** Where a style has several colours for one thing, these give way to the others. */
const isSecondary = (at: Entity): boolean =>
  at.is('POINT_STYLE') || at.type.startsWith('SURFACE_STYLE_RENDERING') || at.word(0) === '.NEGATIVE.';

const STYLES: Decoders<Style, Below> = {
  PRESENTATION_STYLE_BY_CONTEXT: (at, below) => below(at.targets(0)),
  PRESENTATION_STYLE_ASSIGNMENT: (at, below) => below(at.targets(0)),
  SURFACE_STYLE_USAGE: (at, below) => below([at.target(1)]),
  SURFACE_SIDE_STYLE: (at, below) => below(at.targets(1)),
  SURFACE_STYLE_FILL_AREA: (at, below) => below([at.target(0)]),
  FILL_AREA_STYLE: (at, below) => below(at.targets(1)),
  FILL_AREA_STYLE_COLOUR: (at) => coloured('surface', at, 1),
  SURFACE_STYLE_RENDERING_WITH_PROPERTIES: (at, below) => ({ ...coloured('surface', at, 1), ...below(at.targets(2)) }),
  SURFACE_STYLE_RENDERING: (at) => coloured('surface', at, 1),
  SURFACE_STYLE_TRANSPARENT: (at) => (at.real(0) > 0 ? { transparency: toFraction(at.real(0)) } : {}),
  CURVE_STYLE: (at) => coloured('curve', at, 3),
  POINT_STYLE: (at) => coloured('curve', at, 3),
};

const isCalled = (at: Entity, i: number, name: string): boolean =>
  !at.has(i) || (at.isReference(i) ? at.entity(i).text(0) : at.word(i)).toLowerCase().includes(name);

/** In millimetres: the width of a line, and the size of a marker, that nobody chose. */
export const USUAL_WIDTH = 0.1;

/** Most exporters write the same number whatever the file's unit. */
function isUsualWidth(style: Entity, millimetres: number): boolean {
  const width = Number(/\((.*)\)$/.exec(style.word(2))?.[1]);
  return [width, width * millimetres].some((each) => Math.abs(each / USUAL_WIDTH - 1) < 1e-6);
}

/** What such a record says beyond its colour. A plain line or dot of the usual size says nothing. */
const UNKEPT: Readonly<Record<string, (at: Entity, millimetres: number) => (string | false)[]>> = {
  CURVE_STYLE: (at, millimetres) => [
    !isCalled(at, 1, 'continuous') && 'curve fonts',
    at.has(2) && !isUsualWidth(at, millimetres) && 'line widths',
  ],
  POINT_STYLE: (at) => [!isCalled(at, 1, 'dot') && 'point markers'],
  SURFACE_STYLE_USAGE: (at) => [at.word(0) === '.NEGATIVE.' && 'separate styles for the backs of faces'],
  SURFACE_STYLE_RENDERING_WITH_PROPERTIES: (at) => [
    at.entities(2).some((each) => each.type.includes('REFLECTANCE')) && 'lighting',
  ],
  FILL_AREA_STYLE_HATCHING: () => ['hatching'],
};

/** Items that are drawn as surfaces. */
const SHADED = /BREP|SHELL$|SOLID$|FACE$|FACE_(WITH_KNOTS|MODEL|SET)$/;

/** Styles nest six deep. */
const DEEPEST_STYLE = 12;

/** A style that holds only in one place of the assembly. */
export interface StyleInContext {
  readonly style: Style;
  readonly styled: Entity;
  /** The records that name the place: usage occurrences, their placements, or their shapes. */
  readonly context: readonly number[];
}

/** A style that says more than the model can hold. */
export interface RichStyle {
  readonly assignments: readonly number[];
  /** What it says beyond a colour and a transparency, in words. */
  readonly subjects: readonly string[];
  /** What the model keeps of it. */
  readonly shown: Attributes;
}

/** The colours, layers and visibility of a file's items, by record. */
export class Styles {
  readonly inContext: StyleInContext[] = [];
  /** By the record of the item. Whoever carries one takes it out; the rest are `losses`. */
  readonly rich: Map<number, RichStyle> = new Map();
  readonly #file: StepFile;
  readonly #millimetres: number;
  readonly #ofItem = new Map<number, Style>();
  readonly #taken = new Set<number>();
  readonly #decoded = new Map<number, Style>();
  /** For each style record, what it and those below it say beyond colours. */
  readonly #unkept = new Map<number, readonly string[]>();

  constructor(file: StepFile, millimetres: number, log: Log) {
    this.#file = file;
    this.#millimetres = millimetres;
    const each = (type: RegExp, read: (at: Entity) => void, but?: RegExp): void => {
      for (const record of file.recordsOf(type)) {
        if (!but || !file.isA(record, but)) leniently(log, () => read(file.entity(record)));
      }
    };
    each(/^INVISIBILITY$/, (at) => this.#hide(at));
    each(/^PRESENTATION_LAYER_ASSIGNMENT$/, (at) => this.#layer(at));
    // An annotation is a styled item too. It stays unvisited, to be reported with its like.
    each(/^STYLED_ITEM$/, (at) => this.#style(at), /OVER_RIDING|ANNOTATION/);
    each(/OVER_RIDING_STYLED_ITEM$/, (at) => this.#style(at));
  }

  /** The style of an item, for the model to keep. */
  of(record: number): Style | undefined {
    const style = this.#ofItem.get(record);
    if (style) this.#taken.add(record);
    return style;
  }

  /** Once the shapes are read: what the model does not keep of the styles, each with a record that has it. */
  *losses(): Generator<[subject: string, record: number]> {
    const file = this.#file;
    for (const [record, { subjects }] of this.rich) {
      if (file.visited[record] === DECODED) for (const subject of subjects) yield [subject, record];
    }
    for (const record of this.#ofItem.keys()) {
      if (this.#taken.has(record) || file.visited[record] !== DECODED) continue;
      yield ['the colours or layers of vertices, curves or links within a shape', record];
    }
  }

  add(record: number, style: Style): void {
    this.#ofItem.set(record, inheritStyle(this.#ofItem.get(record), style) ?? style);
  }

  #hide(at: Entity): void {
    for (const record of at.targets(0)) this.add(record, { hidden: true });
  }

  #style(at: Entity): void {
    if (!at.isReference(2)) return;
    const assignments = at.entities(1);
    // What hides a styled item, or puts it on a layer, does so to the item that it shows.
    const style = { ...this.#merged(at.targets(1), 0), ...this.of(at.record) };
    const context = at.is('CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM')
      ? at.targets(4)
      : assignments.filter((each) => each.is('PRESENTATION_STYLE_BY_CONTEXT')).map((each) => each.target(1));
    if (context.length > 0) this.inContext.push({ style, styled: at, context });
    else this.add(at.target(2), style);
    this.#noteRich(at, style, context.length > 0 ? at.record : at.target(2));
  }

  #noteRich(styled: Entity, style: Style, item: number): void {
    const assignments = styled.targets(1);
    const subjects = assignments.flatMap((record) => this.#unkept.get(record) ?? []);
    if (subjects.length === 0 && !style.curve) return void this.rich.delete(item);
    const isShaded = this.#file.isA(item, SHADED);
    if (isShaded && style.curve && `${style.curve}` !== `${style.surface}`) {
      subjects.push('the colour that a body or face gives to its edges');
    }
    if (subjects.length === 0) this.rich.delete(item);
    else this.rich.set(item, { assignments, subjects, shown: shownAs(style, isShaded ? 'surface' : 'curve') });
  }

  #layer(at: Entity): void {
    const style = { ...this.of(at.record), layers: [at.text(0) || at.text(1)] };
    for (const record of at.targets(2)) this.add(record, style);
  }

  #merged(records: readonly number[], depth: number): Style {
    if (records.length === 1) return this.#decode(records[0], depth);
    const order = records.map((record) => ({ record, late: Number(!isSecondary(this.#file.entity(record))) }));
    order.sort((a, b) => a.late - b.late);
    return order.reduce((style, { record }) => Object.assign(style, this.#decode(record, depth)), {});
  }

  #decode(record: number, depth: number): Style {
    const known = this.#decoded.get(record);
    if (known) return known;
    const at = this.#file.entity(record);
    if (depth > DEEPEST_STYLE) throw at.damage('circular-reference', 'this style is defined through itself');
    const subjects = decoderOf(UNKEPT, at.names)?.(at, this.#millimetres).filter((each) => each !== false) ?? [];
    const below: Below = (records) => {
      const merged = this.#merged(records, depth + 1);
      for (const each of records) subjects.push(...(this.#unkept.get(each) ?? []));
      return merged;
    };
    const style = decoderOf(STYLES, at.names)?.(at, below) ?? {};
    if (subjects.length > 0) this.#unkept.set(record, [...new Set(subjects)]);
    this.#decoded.set(record, style);
    return style;
  }
}
