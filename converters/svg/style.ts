import type { Colour } from '../../src/model/model.js';
import type { Reading } from '../shared/reading.js';
import type { XmlElement } from '../shared/text/xml.js';
import { rulesOf } from './style-sheet.js';

// biome-ignore format: a table
const PROPERTIES = [
  'stroke', 'stroke-dasharray', 'fill', 'display', 'visibility', 'clip-path', 'mask', 'marker', 'marker-start',
  'marker-mid', 'marker-end', 'transform', 'transform-origin', 'transform-box', 'font-size',
] as const;

/** The attributes of shapes that SVG 2 lets CSS set too. */
export const GEOMETRY = ['x', 'y', 'width', 'height', 'cx', 'cy', 'r', 'rx', 'ry', 'd'] as const;

/** The properties that bear on what is drawn, and in which colour. */
export type Style = Readonly<Partial<Record<(typeof PROPERTIES | typeof GEOMETRY)[number], string>>>;

const KNOWN: ReadonlySet<string> = new Set([...PROPERTIES, ...GEOMETRY]);
const IMPORTANT = /!\s*important/i;
/** The size among the words of the shorthand `font`. */
const FONT_SIZE = /(?:^|\s)([\d.]+(?:[a-z]+|%))(?=[\s/])/i;

function declarations(text = ''): { normal: Style; important: Style } {
  const [normal, important]: Record<string, string>[] = [{}, {}];
  for (const declaration of text.split(';')) {
    const [name, given = ''] = declaration.split(':');
    const [key, value] = [name.trim().toLowerCase(), given.replace(IMPORTANT, '').trim()];
    const into = IMPORTANT.test(given) ? important : normal;
    const size = key === 'font' && FONT_SIZE.exec(value)?.[1];
    if (size) into['font-size'] = size;
    else if (value && value !== 'inherit' && KNOWN.has(key)) into[key] = value;
  }
  return { normal, important };
}

export interface OwnStyle {
  readonly style: Style;
  /** Whether it is a style sheet that takes it out of the drawing, and not the element itself. */
  readonly removedBySheet: boolean;
}

/** Gives an element's own style by CSS's cascade: its attributes, then the style sheets, then its `style`. */
export function stylesOf(root: XmlElement, reading: Reading): (element: XmlElement) => OwnStyle {
  const rules = rulesOf(root, reading).map(({ matches, body }) => ({ matches, ...declarations(body) }));
  return (element) => {
    const { attributes } = element;
    const presented = PROPERTIES.filter((key) => attributes.has(key)).map((key) => `${key}:${attributes.get(key)}`);
    const [weakest, inline] = [declarations(presented.join(';')), declarations(attributes.get('style'))];
    const sources = [weakest, ...rules.filter(({ matches }) => matches(element)), inline];
    const style: Style = Object.assign(
      {},
      ...sources.map(({ normal }) => normal),
      ...sources.map(({ important }) => important),
    );
    const hidesItself = [weakest.normal, inline.normal, inline.important].some(({ display }) => display === 'none');
    return { style, removedBySheet: style.display === 'none' && !hidesItself };
  };
}

// biome-ignore format: a table
const NAMED = new Map(Object.entries({
  black: '#000', silver: '#c0c0c0', gray: '#808080', grey: '#808080', white: '#fff', maroon: '#800000', red: '#f00',
  purple: '#800080', fuchsia: '#f0f', magenta: '#f0f', green: '#008000', lime: '#0f0', olive: '#808000', yellow: '#ff0',
  navy: '#000080', blue: '#00f', teal: '#008080', aqua: '#0ff', cyan: '#0ff', orange: '#ffa500', currentcolor: '#000',
}));

/** A colour in hexadecimal, as rgb(), or by one of the basic names. */
export function parseColour(paint: string): Colour | undefined {
  const text = NAMED.get(paint.toLowerCase()) ?? paint;
  const hex = /^#([\da-f]{3}|[\da-f]{6})$/i.exec(text)?.[1];
  const parts = hex ? hex.match(hex.length === 3 ? /./g : /../g) : /^rgb/i.test(text) && text.match(/\d*\.?\d+%?/g);
  if (!parts || parts.length < 3) return undefined;
  const [red, green, blue] = parts.map((part) =>
    hex
      ? Number.parseInt(part.padEnd(2, part), 16) / 255
      : Math.min(1, Number.parseFloat(part) / (part.endsWith('%') ? 100 : 255)),
  );
  return [red, green, blue];
}
