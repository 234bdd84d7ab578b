import type { Log } from '../../src/model/diagnostics.js';
import { isSurface, type Nurbs } from '../../src/nurbs/nurbs.js';
import type { Sink } from '../shared/format.js';
import { splineSize } from './read/parameters.js';
import { CardWriter, putInteger } from './syntax/card-writer.js';
import type { Cards } from './syntax/cards.js';
import { BODY, CARD, DATA, FIELD, type Section, SPACE, ZERO } from './syntax/columns.js';
import type { Deck } from './syntax/deck.js';
import { type Extent, OMITTED, placesOf, splitFields } from './syntax/fields.js';
import { GLOBAL, globalExtent } from './syntax/global.js';
import { checkNumbering, noteNumbering } from './syntax/numbering.js';
import { RecordText } from './syntax/record-text.js';
import { writeSplineData } from './write/splines.js';

/** The file again, with these entities' splines replaced and its resolution no finer than `resolution`. */
export function rewriteDeck(
  deck: Deck,
  splines: ReadonlyMap<number, Nurbs>,
  resolution: number | undefined,
  sink: Sink,
  log: Log,
): void {
  const { cards } = deck;
  const text = new RecordText(DATA, deck.global.delimiters);
  const replaced = new Map<number, { first: number; count: number }>();
  for (const [number, spline] of splines) {
    const first = text.lines;
    rewriteSpline(deck, number, spline, text);
    replaced.set(number, { first, count: text.lines - first });
  }
  const linesOf = (number: number): number => replaced.get(number)?.count ?? deck.lineCount(number);

  let parameterLines = 0;
  for (let number = 1; number < deck.end; number += 2) parameterLines += linesOf(number);
  checkNumbering(deck.end, parameterLines);
  noteNumbering(parameterLines, log);

  const out = new CardWriter(sink, cards.stride === CARD + 2 ? '\r\n' : '\n', cards.bytes[BODY + 1] === ZERO);
  copyCards(cards, 'S', cards.sections.S, out);
  rewriteGlobal(deck, resolution, out);
  rewriteDirectory(deck, linesOf, out);
  for (let number = 1; number < deck.end; number += 2) {
    const lines = replaced.get(number);
    if (!lines) copyCards(cards, 'P', deck.extent(number) ?? { first: 0, count: 0 }, out);
    for (let line = 0; lines && line < lines.count; line++) {
      const at = out.open('P');
      text.copyLine(lines.first + line, out.view, at);
      putInteger(out.bytes, at + BODY, number);
    }
  }
  out.finish();
}

/** Copies all but the numbering, and says where the last card went. */
function copyCards(cards: Cards, section: Section, { first, count }: Omit<Extent, 'width'>, out: CardWriter): number {
  let at = 0;
  for (let card = first; card < first + count; card++) {
    at = out.open(section);
    out.bytes.set(cards.bytes.subarray(card * cards.stride, card * cards.stride + BODY), at);
  }
  return at;
}

/** Only where each entity's parameters start, and how many lines they take, can have changed. */
function rewriteDirectory(deck: Deck, linesOf: (number: number) => number, out: CardWriter): void {
  const { cards } = deck;
  const copyWith = (number: number, field: number, value: number): void => {
    const place = deck.fieldPlace(number, field);
    const at =
      copyCards(cards, 'D', { first: Math.floor(place / cards.stride), count: 1 }, out) + (place % cards.stride);
    if (value !== deck.field(number, field)) putInteger(out.bytes.fill(SPACE, at, at + 8), at + 8, value);
  };
  for (let number = 1, line = 1; number < deck.end; line += linesOf(number), number += 2) {
    copyWith(number, FIELD.parameters, line);
    copyWith(number, FIELD.lines, linesOf(number));
  }
}

/** A record's fields as they stand in the file, one byte a letter. */
function rawFields(deck: Deck, extent: Extent, from = 0): string[] {
  const spans: [start: number, end: number][] = [];
  const { texts } = splitFields(deck.cards, extent, deck.global.delimiters, (start, end) => spans.push([start, end]));
  return spans.slice(from).map(([start, end], i) => {
    const letters = placesOf(deck.cards, extent, start, end - start).map((at) =>
      String.fromCharCode(deck.cards.bytes[at]),
    );
    return texts?.has(from + i) ? letters.join('') : letters.join('').trim();
  });
}

/** It is no longer flagged periodic. All that follows the control points stays: the range, the normal and pointers. */
function rewriteSpline(deck: Deck, number: number, spline: Nurbs, to: RecordText): void {
  const entity = deck.entity(number);
  const flags = isSurface(spline) ? [...entity.reals(5, 3), 0, 0] : [...entity.reals(3, 3), 0];
  writeSplineData(spline, flags, to.integer(entity.type));
  for (const field of rawFields(deck, deck.extent(number) as Extent, splineSize(entity) + 1)) to.field(field);
  to.end();
}

function rewriteGlobal(deck: Deck, resolution: number | undefined, out: CardWriter): void {
  const { cards, global } = deck;
  const stated = global.values[GLOBAL.resolution];
  if (!resolution || (stated !== OMITTED && stated >= resolution)) {
    copyCards(cards, 'G', cards.sections.G, out);
    return;
  }
  const fields = rawFields(deck, globalExtent(cards));
  const to = new RecordText(BODY, global.delimiters);
  for (let i = 0; i < Math.max(fields.length, GLOBAL.resolution + 1); i++) {
    if (i === GLOBAL.resolution) to.real(resolution);
    else to.field(fields[i] ?? '');
  }
  to.end();
  for (let line = 0; line < to.lines; line++) to.copyLine(line, out.view, out.open('G'));
}
