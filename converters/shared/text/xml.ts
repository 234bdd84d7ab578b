import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { type ErrorDetails, LoftsmanError } from '../../../src/error.js';
import { checkLimit } from '../limits.js';
import { malformed, quoted, type Reading } from '../reading.js';
import { nameDecoder } from './code-page.js';
import { decodeText } from './decode.js';

export interface XmlElement {
  /** Without its namespace prefix. */
  readonly name: string;
  /** By their names in lower case, as pages that embed X3D or SVG spell them either way. */
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly XmlElement[];
  readonly text: string;
  readonly where: ErrorDetails;
}

/** As the parser gives a node: its content under its name, its attributes under `:@`, and its place under a symbol. */
type Parsed = Record<string | symbol, unknown>;

const DOCTYPE = /<!DOCTYPE[^[>]*(\[[\s\S]*?\]\s*)?>/i;
/** The parser recurses, and the stack must hold this many levels whatever limit is asked for. */
const MAX_DEPTH = 2000;
const remedy = 'Export it again.';

/** The document's root. Its DOCTYPE is never looked into, so nothing is fetched and no entity of its own is expanded. */
export function parseXml(bytes: Uint8Array, reading: Reading): XmlElement {
  const whole = decodeXml(bytes, reading).replace(/\r\n?/g, '\n');
  // A mail or a licence may stand above the document.
  const first = Math.max(0, whole.search(/<(\?xml|!|[\w:]+[\s>])/));
  const doctype = DOCTYPE.exec(whole.slice(first, first + (1 << 16)))?.[0];
  if (doctype?.includes('<!ENTITY')) reading.ignore('what the entities in the DOCTYPE stand for');
  const text = doctype ? whole.slice(first).replace(doctype, doctype.replace(/[^\n]/g, '')) : whole.slice(first);
  let [line, counted] = [whole.slice(0, first).split('\n').length, 0];
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) {
    const open = verdict.err.msg.startsWith("Invalid '[") || verdict.err.msg.startsWith('Unclosed');
    const reason = open
      ? 'the file ends before its elements are closed'
      : `the XML is broken: ${verdict.err.msg.slice(0, 120).replace(/\.$/, '')}`;
    throw malformed(reason, { place: open ? undefined : `line ${line - 1 + verdict.err.line}`, remedy });
  }
  const elements = (nodes: readonly Parsed[], depth: number): XmlElement[] =>
    nodes.flatMap((node) => {
      const tag = Object.keys(node).find((key) => key !== ':@') ?? '#';
      if (/^[#?!]/.test(tag)) return [];
      checkLimit('nesting', depth, reading.options.limits);
      const { startIndex = 0 } = (node[XMLParser.getMetaDataSymbol() as symbol] ?? {}) as { startIndex?: number };
      for (; counted < startIndex; counted++) if (text[counted] === '\n') line++;
      const [name, content] = [tag.replace(/^.*:/, ''), node[tag] as Parsed[]];
      return {
        name,
        where: { place: `line ${line}`, entity: name },
        attributes: new Map(
          Object.entries(node[':@'] ?? {}).map(([key, value]) => [key.slice(1).toLowerCase(), unescapeXml(value)]),
        ),
        text: unescapeXml(content.map((child) => child['#text'] ?? '').join(' ')),
        children: elements(content, depth + 1),
      };
    });
  const [root] = elements(parse(text), 1);
  if (!root) throw malformed('the XML has no element', { remedy });
  return root;
}

function parse(text: string): Parsed[] {
  const asWritten = { parseTagValue: false, processEntities: false, trimValues: false, ignoreAttributes: false };
  const parser = new XMLParser({
    ...asWritten,
    preserveOrder: true,
    attributeNamePrefix: '@',
    captureMetaData: true,
    maxNestedTags: MAX_DEPTH,
  });
  try {
    return parser.parse(text);
  } catch (error) {
    if (/nested tags/.test((error as Error).message))
      throw new LoftsmanError('limit-exceeded', `XML cannot be read more than ${MAX_DEPTH} levels deep`, { remedy });
    throw malformed(`the XML is broken: ${(error as Error).message.slice(0, 120).replace(/\.$/, '')}`, { remedy });
  }
}

/** A code page that the user names beats the one that the file declares. */
function decodeXml(bytes: Uint8Array, { options, log }: Reading): string {
  return nameDecoder({ codePage: options.codePage ?? declaredEncoding(bytes) }, log)(bytes);
}

function declaredEncoding(bytes: Uint8Array): string | undefined {
  const name = /encoding\s*=\s*["']([\w-]+)/.exec(decodeText(bytes.subarray(0, 100)))?.[1] ?? '';
  return /^(windows-125[0-8]|iso-8859-([1-8]|15)|koi8-r|shift_jis|euc-(jp|kr)|gbk|gb2312|big5)$/i.test(name)
    ? name
    : undefined;
}

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const unescapeXml = (text: string): string =>
  text.replace(
    /&(amp|lt|gt|quot|apos|#\d{1,6}|#x0*(?:10|[\da-fA-F])?[\da-fA-F]{1,4});/g,
    (_, name) => ENTITIES[name] ?? String.fromCodePoint(Number(`0${name.slice(1)}`)),
  );

/** The numbers in `text`, separated by blanks or commas. */
export function numbersIn(text = ''): number[] {
  return (text.match(/[^\s,]+/g) ?? []).map((word) => {
    if (Number.isFinite(Number(word))) return Number(word);
    throw malformed(`${quoted(word)} stands where a finite number is needed`);
  });
}
