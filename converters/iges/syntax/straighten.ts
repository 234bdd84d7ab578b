import { decodeText } from '../../shared/text/decode.js';
import {
  BODY,
  CARD,
  CR,
  DATA,
  damagedLine,
  endsLine,
  fitsAByte,
  LF,
  LOWER_CASE,
  SECTIONS,
  type Section,
  SPACE,
} from './columns.js';

/** Cards of 80 bytes, end to end. */
interface Straightened {
  readonly bytes: Uint8Array;
  /** The line of the file that each card came from. */
  readonly lines: readonly number[];
  readonly wideLetters: ReadonlyMap<number, string>;
  /** Where in the file the line after the last card starts. */
  readonly end: number;
}

/** A column holds a byte, or a letter that took several. */
type Columns = Uint8Array | (number | string)[];

const [STAND_IN, TERMINATE] = ['?', 'T'].map((letter) => letter.charCodeAt(0));

/** Cards from lines that were padded, cut short, spaced out, put in lower case or saved in another encoding. */
export function straighten(file: Uint8Array, firstLine: number): Straightened {
  let bytes = new Uint8Array(file.length + 2 * CARD);
  const lines: number[] = [];
  const wideLetters = new Map<number, string>();
  for (const [line, columns, end] of cardsOf(file, firstLine)) {
    const card = fitted(columns, line);
    const at = lines.length * CARD;
    if (at + 2 * CARD > bytes.length) bytes = doubled(bytes);
    for (let column = 0; column < CARD; column++) {
      const letter = card[column] ?? SPACE;
      bytes[at + column] = typeof letter === 'number' ? letter : fitsAByte(letter) ? letter.charCodeAt(0) : STAND_IN;
      if (typeof letter === 'string') wideLetters.set(at + column, letter);
    }
    bytes[at + BODY] &= ~LOWER_CASE;
    lines.push(line);
    if (bytes[at + BODY] === TERMINATE) return { bytes, lines, wideLetters, end };
  }
  // Some exporters leave the last card out. If more is missing, the entities that needed it say so.
  bytes.fill(SPACE, lines.length * CARD)[lines.length * CARD + BODY] = TERMINATE;
  return { bytes, lines, wideLetters, end: file.length };
}

function doubled(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const larger = new Uint8Array(2 * bytes.length);
  larger.set(bytes);
  return larger;
}

/** Each card with its line, and where that ends. A last line that is cut short is dropped. */
function* cardsOf(file: Uint8Array, firstLine: number): Generator<[line: number, columns: Columns, end: number]> {
  let last = file.length;
  while (last > 0 && file[last - 1] <= SPACE) last--;
  for (let start = 0, line = firstLine; start < last; line++) {
    let end = start;
    while (end < last && !endsLine(file[end])) end++;
    const next = end + (file[end] === CR && file[end + 1] === LF ? 2 : 1);
    const isLast = end === last;
    while (end > start && file[end - 1] <= SPACE) end--;
    const columns = columnsOf(file.subarray(start, end));
    const step = columns.length >= 2 * CARD ? CARD : columns.length;
    for (let at = 0; at < columns.length; at += step) {
      const card = columns.slice(at, at + step);
      if (!(isLast && at + step >= columns.length && card.length < CARD)) yield [line, card, next];
    }
    start = next;
  }
}

function columnsOf(line: Uint8Array): Columns {
  if (line.length % CARD === 0 || line.every((byte) => byte < 0x80)) return line;
  return Array.from(decodeText(line), (letter) => (letter < '\x80' ? letter.charCodeAt(0) : letter));
}

const sectionAt = (card: Columns, column: number): Section | undefined =>
  SECTIONS.find((section) => (section.charCodeAt(0) | LOWER_CASE) === (Number(card[column]) | LOWER_CASE));

/** In a line that has lost or gained columns, text may put a letter in column 73. A section's is followed by a number. */
const isNumbered = (card: Columns, column: number): boolean =>
  /^ *\d* *$/.test(String.fromCharCode(...Array.from(card.slice(column + 1, column + CARD - BODY), Number)));

/** The card with its section's letter in column 73. */
function fitted(card: Columns, line: number): Columns {
  const letterAt = card.length - (CARD - BODY);
  const section = sectionAt(card, letterAt);
  if (sectionAt(card, BODY) && (letterAt === BODY || !section || isNumbered(card, BODY))) return card;
  const columns = [...card];
  // Parameters may run into the blank column before their pointer, which then has seven.
  const pointer = BODY - DATA - Number(letterAt > BODY && columns[DATA] !== SPACE && columns[DATA + 1] === SPACE);
  const [room, cut] = section === 'P' ? [BODY - pointer, Math.max(0, letterAt - pointer)] : [BODY, letterAt];
  const overflows = section !== 'S' && columns.slice(room, cut).some((column) => column !== SPACE);
  if (section === 'P' && overflows) throw damagedLine(line, 'its parameters run past column 64');
  // The directory's fields stand in fixed columns, so only free text can be padded or trimmed again.
  if (!section || section === 'D' || overflows) {
    throw damagedLine(line, 'column 73 does not hold the letter of a section');
  }
  return [
    ...columns.slice(0, Math.min(room, cut)),
    ...Array(Math.max(0, room - cut)).fill(SPACE),
    ...columns.slice(cut),
  ];
}
