import type { Colour } from '../../src/model/model.js';
import type { XmlElement } from '../shared/text/xml.js';

// biome-ignore format: a table
const PROPERTIES = [
  'stroke', 'fill', 'display', 'visibility', 'clip-path', 'mask', 'marker', 'marker-start', 'marker-mid', 'marker-end',
  'transform', 'transform-origin', 'transform-box',
] as const;

/** The properties that bear on what is drawn, and in which colour. */
export type Style = Readonly<Partial<Record<(typeof PROPERTIES)[number], string>>>;

function declarations(text = ''): Style {
  const pairs = text.split(';').map((declaration) => {
    const [key, value = ''] = declaration.split(':');
    return [key.trim().toLowerCase(), value.replace(/!\s*important/i, '').trim()];
  });
  return Object.fromEntries(
    pairs.filter(([key, value]) => value && value !== 'inherit' && PROPERTIES.includes(key as keyof Style)),
  );
}

const sheetsIn = ({ name, text, children }: XmlElement): string =>
  /^style$/i.test(name) ? text : children.map(sheetsIn).join('');

/** Gives an element's own style. Of a style sheet it knows plain type, class and id selectors, which is what editors write. */
export function stylesOf(root: XmlElement): (element: XmlElement) => Style {
  const sheet = sheetsIn(root);
  const rules = new Map<string, Style>();
  for (const rule of sheet.replace(/\/\*.*?(\*\/|$)/gs, '').split('}')) {
    const [selectors, body] = rule.split('{');
    for (const selector of selectors.split(','))
      rules.set(selector.trim(), { ...rules.get(selector.trim()), ...declarations(body) });
  }
  return ({ name, attributes }) => {
    const selectors = [
      name,
      ...(attributes.get('class')?.split(/\s+/) ?? []).map((each) => `.${each}`),
      `#${attributes.get('id')}`,
    ];
    const presented = declarations(
      PROPERTIES.filter((key) => attributes.has(key))
        .map((key) => `${key}:${attributes.get(key)}`)
        .join(';'),
    );
    return Object.assign(
      presented,
      ...selectors.map((selector) => rules.get(selector)),
      declarations(attributes.get('style')),
    );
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
