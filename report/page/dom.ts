import type { Row } from '../page-data.js';

type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | number>>;

/** Strings among the children become text nodes, which is why no name from a file can run. */
function fill<Made extends Element>(element: Made, attributes: Attributes, children: readonly Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) if (child) element.append(child);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function button(label: string, title: string, press: () => void): HTMLButtonElement {
  const element = html('button', { type: 'button', title }, label);
  element.addEventListener('click', press);
  return element;
}

export const rowList = (rows: readonly Row[]): HTMLElement =>
  html('dl', {}, ...rows.flatMap(([label, value]) => [html('dt', {}, label), html('dd', {}, value)]));
