import { LoftsmanError } from '../../../src/error.js';
import type { Decode } from '../../shared/text/code-page.js';
import { BODY, CARD, CR, damagedLine, endsLine, FIRST_CARD, LF, SECTIONS, type Section } from './columns.js';
import { straighten } from './straighten.js';

/** Card `i` is the 80 bytes from `i · stride` on. */
export interface Cards {
  readonly bytes: Uint8Array;
  readonly stride: number;
  /** The first card of each section, and how many it has. */
  readonly sections: Readonly<Record<Section, { readonly first: number; readonly count: number }>>;
  /** Where one letter took one column but several bytes: that letter, by its place in `bytes`. */
  readonly wideLetters: ReadonlyMap<number, string>;
  /** Decodes the bytes of a name. */
  readonly decode: Decode;
  /** The line of the file that a card came from. */
  readonly lineOf: (card: number) => number;
}

/** Room for a mail or a licence above the first card. */
const HEAD_BYTES = 1 << 16;

const headOf = (bytes: Uint8Array): string => new TextDecoder('latin1').decode(bytes.subarray(0, HEAD_BYTES));

/** A well-formed file is used where it lies. Any other is copied card by card. */
export function readCards(file: Uint8Array, decode: Decode): Cards {
  const head = headOf(file);
  refuseOtherForms(head);
  const start = head.search(FIRST_CARD);
  if (start < 0) {
    throw new LoftsmanError('bad-syntax', 'no line has the S or G in column 73 that starts an IGES file', {
      remedy: 'If a mail program or an editor rewrapped the lines, get the original file.',
    });
  }
  const firstLine = head.slice(0, start).split(/\r\n?|\n/).length;
  const bytes = file.subarray(start);
  const stride = CARD + (bytes[CARD] === CR && bytes[CARD + 1] === LF ? 2 : endsLine(bytes[CARD]) ? 1 : 0);
  const sections = findSections(bytes, stride);
  if (typeof sections === 'number') return straightCards(bytes, firstLine, decode);
  refuseSecondFile(bytes.subarray((sections.T.first + 1) * stride), firstLine + sections.T.first);
  return { bytes, stride, sections, wideLetters: new Map(), decode, lineOf: (card) => firstLine + card };
}

function straightCards(file: Uint8Array, firstLine: number, decode: Decode): Cards {
  const { bytes, lines, wideLetters, end } = straighten(file, firstLine);
  const lineOf = (card: number): number => lines[Math.min(card, lines.length - 1)] ?? firstLine;
  const sections = findSections(bytes, CARD);
  if (typeof sections === 'number')
    throw damagedLine(lineOf(sections), 'the sections are not in the order S, G, D, P, T');
  refuseSecondFile(file.subarray(end), lineOf(sections.T.first));
  return { bytes, stride: CARD, sections, wideLetters, decode, lineOf };
}

/** A signature or padding may follow the last card, but more geometry would be lost. */
function refuseSecondFile(rest: Uint8Array, line: number): void {
  if (rest.length < CARD || !FIRST_CARD.test(headOf(rest))) return;
  throw new LoftsmanError('bad-syntax', 'a second IGES file follows the last line of the first', {
    place: `line ${line}`,
    remedy: 'Split them after that line.',
  });
}

function refuseOtherForms(head: string): void {
  const form = { B: 'binary', C: 'compressed' }[/^.{72}([BC])[ 0]{6}1/.exec(head)?.[1] ?? ''];
  if (!form) return;
  throw new LoftsmanError('unsupported-form', `this is IGES in its ${form} form`, {
    remedy: 'Export it again in the plain ASCII form.',
  });
}

/** The sections up to the Terminate card, or else the first card that is out of place. */
function findSections(bytes: Uint8Array, stride: number): Cards['sections'] | number {
  let card = 0;
  const [S, G, D, P, T] = SECTIONS.map((section) => {
    const [first, letter] = [card, section.charCodeAt(0)];
    for (let at = card * stride; bytes[at + BODY] === letter && at + CARD <= bytes.length; at += stride) {
      if (stride > CARD && section !== 'T' && !endsLine(bytes[at + CARD])) break;
      card++;
    }
    return { first, count: card - first };
  });
  return T.count > 0 ? { S, G, D, P, T } : card;
}

/** The text in some columns of `cards.bytes`, given by their places. */
export function textAt({ bytes, wideLetters, decode }: Cards, places: readonly number[]): string {
  if (wideLetters.size > 0 && places.some((at) => wideLetters.has(at))) {
    return places.map((at) => wideLetters.get(at) ?? String.fromCharCode(bytes[at])).join('');
  }
  return decode(new Uint8Array(places.map((at) => bytes[at])));
}
