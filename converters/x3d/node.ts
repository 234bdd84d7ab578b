import type { Vec3 } from '../../src/math/vector.js';
import { checkLimit, type Limits } from '../shared/limits.js';
import { malformed, quoted } from '../shared/reading.js';
import { triples } from '../shared/splines/nets.js';
import { numbersIn, type XmlElement } from '../shared/text/xml.js';

/** A scene's element, with each USE standing for its DEF. */
export interface X3dNode extends XmlElement {
  readonly children: readonly X3dNode[];
  /** What a Collision holds only for viewers to bump into. It is never drawn, and is not among the children. */
  readonly proxy?: X3dNode;
  /** Set on a USE that no finished DEF comes before. */
  readonly dangling?: string;
  /** Whether it is a shape or a surface, or holds one. */
  readonly shows?: boolean;
  /** How many levels of nodes it holds. Uses can make that more than the file's own nesting. */
  readonly levels?: number;
}

/** A DEF counts once its element has ended, so nothing can use itself. */
export function resolveUses(root: XmlElement, limits?: Partial<Limits>): X3dNode {
  const defined = new Map<string, X3dNode>();
  const resolve = (element: XmlElement): X3dNode => {
    const [use, name] = [element.attributes.get('use'), element.attributes.get('def')];
    if (use) return defined.get(use) ?? { ...element, dangling: use };
    const all = element.children.map(resolve);
    // The field is named where a node is used, which need not be where it is defined.
    const isProxy = (i: number): boolean => element.children[i].attributes.get('containerfield') === 'proxy';
    const [children, proxy] = [all.filter((_, i) => !isProxy(i)), all.find((_, i) => isProxy(i))];
    const shows = /^(Shape|Nurbs\w+Surface)$/i.test(element.name) || children.some((child) => child.shows);
    const levels = children.reduce((most, child) => Math.max(most, 1 + (child.levels ?? 0)), 0);
    checkLimit('nesting', levels, limits);
    const node = { ...element, children, proxy, shows, levels };
    if (name) defined.set(name, node);
    return node;
  };
  return resolve(root);
}

export function sound(node: X3dNode): X3dNode {
  if (node.dangling)
    throw malformed(`no node outside and before this one is defined as ${quoted(node.dangling)}`, node.where);
  return node;
}

export function childOf(node: X3dNode | undefined, name: RegExp): X3dNode | undefined {
  const child = node?.children.find((each) => name.test(each.name));
  return child && sound(child);
}

export const numbersOf = (node: X3dNode | undefined, field: string): number[] =>
  numbersIn(node?.attributes.get(field.toLowerCase()));

export const numberOf = (node: X3dNode | undefined, field: string, otherwise: number): number =>
  numbersOf(node, field)[0] ?? otherwise;

export function vectorOf(node: X3dNode | undefined, field: string): Vec3 | undefined {
  const values = numbersOf(node, field);
  if (values.length === 0) return undefined;
  if (values.length < 3) throw malformed(`"${field}" has fewer than three numbers`);
  return [values[0], values[1], values[2]];
}

export const flagOf = (node: X3dNode, field: string): boolean | undefined => {
  const value = node.attributes.get(field.toLowerCase());
  return value === undefined ? undefined : value.trim().toLowerCase() === 'true';
};

/** Many shapes may use one Coordinate, which is then parsed once. */
const parsed = new WeakMap<X3dNode, Float64Array>();

/** The x, y, z triples of the node's Coordinate. */
export function positionsOf(node: X3dNode): Float64Array {
  const coordinate = childOf(node, /^Coordinate(Double)?$/i) ?? node;
  const positions = parsed.get(coordinate) ?? triples(numbersOf(coordinate, 'point'), 3);
  parsed.set(coordinate, positions);
  return positions;
}

/** A DEF cannot hold every name, so the writer puts names in metadata, and those come first. */
export function nameOf(node: X3dNode): string | undefined {
  const stated = node.children.find(
    (child) => /^MetadataString$/i.test(child.name) && child.attributes.get('name')?.toLowerCase() === 'name',
  );
  const value = stated?.attributes.get('value')?.replace(/^"|"$/g, '').replace(/\\(.)/gs, '$1');
  return (value ?? node.attributes.get('def')) || undefined;
}
