import { compile, type Options } from 'css-select';
import { parse, type Selector } from 'css-what';
import type { Reading } from '../shared/reading.js';
import type { XmlElement } from '../shared/text/xml.js';

/** One selector of a rule, with the text between the rule's braces. */
export interface Rule {
  readonly matches: (element: XmlElement) => boolean;
  readonly specificity: number;
  readonly body: string;
}

const sheetsIn = ({ name, text, children }: XmlElement): string =>
  /^style$/i.test(name) ? text : children.map(sheetsIn).join('');

/** The rules of the drawing's style sheets, from the weakest to the strongest. What cannot be applied is noted. */
export function rulesOf(root: XmlElement, reading: Reading): Rule[] {
  const statements = statementsOf(sheetsIn(root));
  if (statements.length === 0) return [];
  const options = { adapter: adapterFor(root), lowerCaseTags: true, lowerCaseAttributeNames: true };
  const rulesIn = ({ prelude, body }: Statement): Rule[] => {
    if (/^@media\s+(only\s+)?(all|screen)$/i.test(prelude)) return statementsOf(body).flatMap(rulesIn);
    if (/^@(font-face|charset|namespace|page|(-\w+-)?keyframes|media\s+print$)/i.test(prelude)) return [];
    try {
      if (!prelude.startsWith('@')) {
        return parse(prelude).map((selector) => ({
          specificity: specificityOf(selector),
          matches: compile([selector], options),
          body,
        }));
      }
    } catch {
      // The packages throw plain errors for selectors that they do not know.
    }
    reading.ignore('a style rule that is imported, conditional or not understood', prelude.slice(0, 40));
    return [];
  };
  return statements.flatMap(rulesIn).sort((a, b) => a.specificity - b.specificity);
}

interface Statement {
  /** A list of selectors, or an at-rule with its condition. */
  readonly prelude: string;
  readonly body: string;
}

/** The outermost statements of a sheet. */
function statementsOf(sheet: string): Statement[] {
  const text = sheet.replace(/\/\*.*?(\*\/|$)|<!--|-->/gs, '');
  const statements: Statement[] = [];
  let [start, opened, depth] = [0, 0, 0];
  for (const { 0: sign, index } of text.matchAll(/"[^"\n]*"|'[^'\n]*'|[{};]/g)) {
    if (sign === '{' && depth++ === 0) opened = index;
    else if (sign === ';' && depth === 0) opened = index;
    if (!((sign === '}' && depth > 0 && --depth === 0) || (sign === ';' && depth === 0))) continue;
    const prelude = text.slice(start, opened).trim();
    if (prelude) statements.push({ prelude, body: text.slice(opened + 1, index) });
    start = index + 1;
  }
  return statements;
}

/** An id outweighs any number of classes, and a class any number of types, in sheets of sane size. */
const [ID, CLASS, TYPE] = [1e6, 1e3, 1];

/** Selectors Level 4, "Calculating a selector's specificity". */
function specificityOf(selector: readonly Selector[]): number {
  const weightOf = (part: Selector): number => {
    if (part.type === 'tag') return TYPE;
    // The parser gives `#a` as `[id=a]`, and marks the short form by how it treats case.
    if (part.type === 'attribute') return part.name === 'id' && part.ignoreCase === 'quirks' ? ID : CLASS;
    if (part.type !== 'pseudo' || part.name === 'where') return 0;
    return Array.isArray(part.data) ? Math.max(...part.data.map(specificityOf)) : CLASS;
  };
  return selector.reduce((sum, part) => sum + weightOf(part), 0);
}

function adapterFor(root: XmlElement): Options<XmlElement, XmlElement>['adapter'] {
  const parents = new Map<XmlElement, XmlElement>();
  const previous = new Map<XmlElement, XmlElement | undefined>();
  const index = (parent: XmlElement): void => {
    for (const [i, child] of parent.children.entries()) {
      parents.set(child, parent);
      previous.set(child, parent.children[i - 1]);
      index(child);
    }
  };
  index(root);
  return {
    isTag: (_): _ is XmlElement => true,
    getName: ({ name }) => name.toLowerCase(),
    getText: ({ text }) => text,
    getAttributeValue: ({ attributes }, name) => attributes.get(name),
    hasAttrib: ({ attributes }, name) => attributes.has(name),
    getParent: (element) => parents.get(element) ?? null,
    getChildren: ({ children }) => children as XmlElement[],
    getSiblings: (element) => (parents.get(element)?.children ?? [element]) as XmlElement[],
    prevElementSibling: (element) => previous.get(element) ?? null,
    removeSubsets: (elements) => elements,
  };
}
