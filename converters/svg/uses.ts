import { checkLimit, type Limits } from '../shared/limits.js';
import type { XmlElement } from '../shared/text/xml.js';

/** About what one segment takes in a path's `d`. */
const LETTERS_PER_SEGMENT = 32;

export const referenceOf = ({ attributes }: XmlElement): string =>
  attributes.get('href') ?? attributes.get('xlink:href') ?? '';

/** Finds what a <use> draws. A drawing whose uses would draw too much, or nest too deep, is refused first. */
export function targetFinder(root: XmlElement, limits?: Partial<Limits>): (use: XmlElement) => XmlElement | undefined {
  const byId = new Map<string, XmlElement>();
  let listed = 0;
  const index = (element: XmlElement): void => {
    if (element.attributes.has('id')) byId.set(`#${element.attributes.get('id')}`, element);
    listed += ownSize(element);
    element.children.forEach(index);
  };
  index(root);
  const targetOf = (use: XmlElement): XmlElement | undefined => byId.get(referenceOf(use));
  const known = new Map<XmlElement, { size: number; levels: number }>();
  const expand = (element: XmlElement, depth: number): { size: number; levels: number } => {
    const total = known.get(element) ?? { size: ownSize(element), levels: 0 };
    checkLimit('nesting', depth + total.levels, limits);
    if (known.has(element)) return total;
    // A use of itself counts once here. Drawing it tells the place.
    known.set(element, { ...total });
    for (const child of /^use$/i.test(element.name) ? [targetOf(element) ?? []].flat() : element.children) {
      const below = expand(child, depth + 1);
      total.size += below.size;
      total.levels = Math.max(total.levels, below.levels + 1);
    }
    known.set(element, total);
    return total;
  };
  checkLimit('count', expand(root, 0).size - listed, limits);
  return targetOf;
}

const ownSize = ({ attributes }: XmlElement): number =>
  1 + Math.floor((attributes.get('d') ?? attributes.get('points') ?? '').length / LETTERS_PER_SEGMENT);
