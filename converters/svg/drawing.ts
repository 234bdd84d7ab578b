import { compose, determinant, type Transform, translation } from '../../src/math/transform.js';
import type { Body, Colour } from '../../src/model/model.js';
import { transformSegment } from '../../src/shapes/transform.js';
import { malformed, quoted, type Reading } from '../shared/reading.js';
import type { XmlElement } from '../shared/text/xml.js';
import { lengthOf, type Size, transformOrigin } from './lengths.js';
import { outlinesOfShape } from './shapes.js';
import { parseColour, type Style, stylesOf } from './style.js';
import { about, parseTransform } from './transform.js';
import { referenceOf, targetFinder } from './uses.js';
import { viewBoxOf, viewportMap } from './viewport.js';

/** What an element takes from those round it. */
interface Context {
  readonly map: Transform;
  readonly size: Size;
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

function ownMap({ transform, 'transform-origin': origin }: Style, size: Size): Transform {
  const map = parseTransform(transform);
  return origin && isSet(transform) ? about(map, ...transformOrigin(origin, size)) : map;
}

/** Whether CSS turns or scales it about its own bounding box, which only a renderer knows. */
const turnsAboutItself = ({ transform = '', 'transform-box': box = 'view-box' }: Style): boolean =>
  box !== 'view-box' && /matrix|scale|rotate|skew/i.test(transform);

export class SvgReader {
  readonly bodies: Body[] = [];
  readonly #reading: Reading;
  readonly #targetOf: (use: XmlElement) => XmlElement | undefined;
  readonly #styleOf: (element: XmlElement) => Style;
  /** The targets of the <use> elements being drawn, each inside the one before. */
  readonly #using = new Set<XmlElement>();

  constructor(root: XmlElement, reading: Reading) {
    this.#reading = reading;
    this.#targetOf = targetFinder(root, reading.options.limits);
    this.#styleOf = stylesOf(root);
  }

  draw(element: XmlElement, outer: Context): void {
    this.#reading.attempt(element.where, () => {
      const name = element.name.toLowerCase();
      const style = this.#styleOf(element);
      const context = this.#enter(element, outer, style);
      const annotation = ANNOTATIONS.get(name);
      if (turnsAboutItself(style)) this.#reading.leaveOut('what is transformed about its own box', element.where.place);
      else if (determinant(context.map) === 0)
        this.#reading.ignore('what a transform shrinks to nothing', element.where.place);
      else if (annotation) this.#reading.ignore(annotation, element.where.place);
      else if (name === 'use') this.#use(element, context);
      else if (name === 'svg') this.#viewport(element, element, this.#shifted(element, context));
      else if (/^(g|a|switch)$/.test(name)) for (const child of element.children) this.draw(child, context);
      else this.#shape(element, context);
    });
  }

  #enter(element: XmlElement, outer: Context, style: Style = this.#styleOf(element)): Context {
    const { attributes, where } = element;
    if (isSet(style['clip-path']) || isSet(style.mask))
      this.#reading.ignore('a clip or a mask, but not what it hides,', where.place);
    if (MARKERS.some((key) => isSet(style[key]))) this.#reading.ignore('an arrowhead or another marker', where.place);
    const isLayer = attributes.get('inkscape:groupmode') === 'layer';
    return {
      map: compose(outer.map, ownMap(style, outer.size)),
      size: outer.size,
      style: { ...outer.style, ...style },
      layer: isLayer ? (attributes.get('inkscape:label') ?? attributes.get('id')) : outer.layer,
      hidden: outer.hidden || style.display === 'none',
    };
  }

  #shifted(element: XmlElement, context: Context): Context {
    const [x, y] = ['x', 'y'].map((key) => lengthOf(element, key, context.size));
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
      lengthOf(sizer, key, context.size, lengthOf(element, key, context.size, context.size[i])),
    );
    const [, , across = width, down = height] = viewBoxOf(element) ?? [];
    const map = compose(context.map, viewportMap(element, [width, height]));
    for (const child of element.children) this.draw(child, { ...context, map, size: [across, down] });
  }

  #shape(element: XmlElement, { map, size, style, layer, hidden }: Context): void {
    const outlines = outlinesOfShape(element, size);
    if (outlines.length === 0) return;
    const look = {
      name: element.children.find(({ name }) => /^title$/i.test(name))?.text.trim() ?? element.attributes.get('id'),
      colour: this.#colour(style),
      layers: layer ? [layer] : undefined,
      hidden: hidden || style.visibility === 'hidden' || undefined,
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
