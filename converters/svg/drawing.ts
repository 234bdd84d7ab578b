import { compose, determinant, type Transform, translation } from '../../src/math/transform.js';
import type { Body, Colour } from '../../src/model/model.js';
import { transformSegment } from '../../src/shapes/transform.js';
import { malformed, quoted, type Reading } from '../shared/reading.js';
import type { XmlElement } from '../shared/text/xml.js';
import { defaultMetrics, fontSizeOf, lengthOf, type Metrics, transformOrigin } from './lengths.js';
import { outlinesOfShape } from './shapes.js';
import { GEOMETRY, type OwnStyle, parseColour, type Style, stylesOf } from './style.js';
import { about, parseTransform } from './transform.js';
import { referenceOf, targetFinder } from './uses.js';
import { viewBoxOf, viewportMap } from './viewport.js';

/** What an element takes from those round it. */
interface Context extends Metrics {
  readonly map: Transform;
  readonly style: Style;
  readonly layer?: string;
  readonly hidden?: boolean;
}

const ANNOTATIONS = new Map([
  ['text', 'text'],
  ['flowroot', 'text'],
  ['image', 'a picture'],
  ['foreignobject', 'embedded content'],
]);

const MARKERS = ['marker', 'marker-start', 'marker-mid', 'marker-end'] as const;

const isSet = (value = 'none'): boolean => value !== 'none';

function ownMap({ transform, 'transform-origin': origin }: Style, metrics: Metrics): Transform {
  const map = parseTransform(transform, metrics.fontSize);
  return origin && isSet(transform) ? about(map, ...transformOrigin(origin, metrics)) : map;
}

/** Whether CSS turns or scales it about its own bounding box, which only a renderer knows. */
const turnsAboutItself = ({ transform = '', 'transform-box': box = 'view-box' }: Style): boolean =>
  box !== 'view-box' && /matrix|scale|rotate|skew/i.test(transform);

/** The shape with the geometry that its style gives it in place of its attributes. */
function withGeometry(shape: XmlElement, style: Style): XmlElement {
  const styled = GEOMETRY.flatMap((key): [string, string][] =>
    style[key] ? [[key, style[key].replace(/^path\(\s*["'](.*)["']\s*\)$|^none$/is, '$1')]] : [],
  );
  return styled.length > 0 ? { ...shape, attributes: new Map([...shape.attributes, ...styled]) } : shape;
}

export class SvgReader {
  readonly bodies: Body[] = [];
  readonly #root: XmlElement;
  readonly #reading: Reading;
  readonly #targetOf: (use: XmlElement) => XmlElement | undefined;
  readonly #styleOf: (element: XmlElement) => OwnStyle;
  /** The targets of the <use> elements being drawn, each inside the one before. */
  readonly #using = new Set<XmlElement>();

  constructor(root: XmlElement, reading: Reading) {
    this.#reading = reading;
    this.#targetOf = targetFinder(root, reading.options.limits);
    this.#styleOf = stylesOf(root, reading);
    this.#root = root;
  }

  /** The font size of the root, by which the page's own size may be given. */
  rootFontSize(): number {
    return fontSizeOf(this.#styleOf(this.#root).style['font-size'], defaultMetrics([0, 0]));
  }

  draw(element: XmlElement, outer: Context): void {
    this.#reading.attempt(element.where, () => {
      const name = element.name.toLowerCase();
      const { style, removedBySheet } = this.#styleOf(element);
      if (removedBySheet) return this.#reading.ignore('what a style sheet hides', element.where.place);
      const context = this.#enter(element, outer, style);
      const annotation = ANNOTATIONS.get(name);
      if (turnsAboutItself(style)) this.#reading.leaveOut('what is transformed about its own box', element.where.place);
      else if (determinant(context.map) === 0)
        this.#reading.ignore('what a transform shrinks to nothing', element.where.place);
      else if (annotation) this.#reading.ignore(annotation, element.where.place);
      else if (name === 'use') this.#use(element, context);
      else if (name === 'svg' && element !== this.#root)
        this.#viewport(element, element, this.#shifted(element, context));
      else if (element === this.#root || /^(g|a|switch)$/.test(name))
        for (const child of element.children) this.draw(child, context);
      else this.#shape(withGeometry(element, style), context);
    });
  }

  #enter(element: XmlElement, outer: Context, style: Style = this.#styleOf(element).style): Context {
    const { attributes, where } = element;
    if (isSet(style['clip-path']) || isSet(style.mask))
      this.#reading.ignore('a clip or a mask, but not what it hides,', where.place);
    if (MARKERS.some((key) => isSet(style[key]))) this.#reading.ignore('an arrowhead or another marker', where.place);
    const isLayer = attributes.get('inkscape:groupmode') === 'layer';
    const fontSize = fontSizeOf(style['font-size'], outer);
    const metrics = {
      size: outer.size,
      fontSize,
      rootFontSize: element === this.#root ? fontSize : outer.rootFontSize,
    };
    return {
      ...metrics,
      map: compose(outer.map, ownMap(style, metrics)),
      style: { ...outer.style, ...style },
      layer: isLayer ? (attributes.get('inkscape:label') ?? attributes.get('id')) : outer.layer,
      hidden: outer.hidden || style.display === 'none',
    };
  }

  #shifted(element: XmlElement, context: Context): Context {
    const [x, y] = ['x', 'y'].map((key) => lengthOf(element, key, context));
    return { ...context, map: compose(context.map, translation([x, y, 0])) };
  }

  #use(use: XmlElement, context: Context): void {
    const target = this.#targetOf(use);
    if (!target) throw malformed(`it uses ${quoted(referenceOf(use))}, which is not in this file`);
    if (this.#using.has(target)) throw malformed('it uses itself');
    const shifted = this.#shifted(use, context);
    this.#using.add(target);
    this.#reading.attempt(target.where, () =>
      /^(symbol|svg)$/i.test(target.name)
        ? this.#viewport(target, use, this.#shifted(target, this.#enter(target, shifted)))
        : this.draw(target, shifted),
    );
    this.#using.delete(target);
  }

  #viewport(element: XmlElement, sizer: XmlElement, context: Context): void {
    const [width, height] = ['width', 'height'].map((key, i) =>
      lengthOf(sizer, key, context, lengthOf(element, key, context, context.size[i])),
    );
    const [, , across = width, down = height] = viewBoxOf(element) ?? [];
    const map = compose(context.map, viewportMap(element, [width, height]));
    for (const child of element.children) this.draw(child, { ...context, map, size: [across, down] });
  }

  #shape(element: XmlElement, context: Context): void {
    const { map, style, layer, hidden } = context;
    const outlines = outlinesOfShape(element, context);
    if (outlines.length === 0) return;
    if (isSet(style.stroke) && /[1-9]/.test(style['stroke-dasharray'] ?? ''))
      this.#reading.ignore("a curve's pattern of dashes", element.where.place);
    const look = {
      name: element.children.find(({ name }) => /^title$/i.test(name))?.text.trim() ?? element.attributes.get('id'),
      colour: this.#colour(style),
      layers: layer ? [layer] : undefined,
      hidden: hidden || /^(hidden|collapse)$/.test(style.visibility ?? '') || undefined,
    };
    for (const segments of outlines) {
      for (const wire of this.#reading.wire(segments.map((segment) => transformSegment(segment, map))))
        this.bodies.push({ ...wire, ...look });
    }
  }

  /** That of the stroke, or else of the fill. Black is SVG's default, and so no colour. */
  #colour({ stroke, fill }: Style): Colour | undefined {
    const paint = [stroke, fill].find((each) => each && each !== 'none');
    const colour = paint ? parseColour(paint) : undefined;
    if (paint && !colour) this.#reading.ignore('a gradient, a pattern or an uncommon name of a colour', quoted(paint));
    return colour?.some(Boolean) ? colour : undefined;
  }
}
