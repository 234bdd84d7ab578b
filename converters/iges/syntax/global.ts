import { type Cards, textAt } from './cards.js';
import { BODY, damagedLine } from './columns.js';
import { type Delimiters, type Extent, type Fields, placesOf, STANDARD_DELIMITERS, splitFields } from './fields.js';

/** Where the Global section holds what, counted from zero. IGES 5.3, §2.2.4.3. */
export const GLOBAL = {
  product: 2,
  system: 4,
  preprocessor: 5,
  scale: 12,
  unitFlag: 13,
  unitName: 14,
  resolution: 18,
  author: 20,
  organisation: 21,
  version: 22,
} as const;

export interface GlobalSection extends Fields {
  readonly delimiters: Delimiters;
}

export const globalExtent = ({ sections }: Cards): Extent => ({ ...sections.G, width: BODY });

export function readGlobal(cards: Cards): GlobalSection {
  const extent = globalExtent(cards);
  if (extent.count === 0) throw damagedLine(cards.lineOf(extent.first), 'the Global section is missing');
  // The first two fields name the delimiters, and are already set apart by the first of them.
  const opening = textAt(cards, placesOf(cards, extent, 0, BODY));
  const [, parameter, record] = /^ *(?:1H(.) *\1|,) *(?:1H(.))?/i.exec(opening) ?? [];
  const delimiters = {
    parameter: parameter?.charCodeAt(0) ?? STANDARD_DELIMITERS.parameter,
    record: record?.charCodeAt(0) ?? STANDARD_DELIMITERS.record,
  };
  return { ...splitFields(cards, extent, delimiters), delimiters };
}
