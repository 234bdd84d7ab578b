import { diagonal } from '../math/box.js';
import { inherit } from '../model/flatten.js';
import type { Attributes } from '../model/model.js';
import { counted, formatColour, formatPoint } from '../model/words.js';
import type { Peak } from './deviation.js';
import { type PlacedPiece, piecesNear, type ShapeIndex, worldPoint } from './shape-index.js';

// Two models may hold the same names, colours and layers, but on other faces.

/** At the 8 bits on which formats agree, and followed by the opacity if that is not full. */
export function colourLabel({ colour, transparency }: Attributes): string | undefined {
  return colour && formatColour(transparency ? [...colour, 1 - transparency] : colour);
}

export const inQuotes = (texts: readonly (string | undefined)[] = []): string[] =>
  texts.flatMap((text) => (text ? [`"${text}"`] : []));

const shownAs = ({ placed, piece }: PlacedPiece): Attributes => inherit(placed.attributes, piece.owner);

/** What a piece bears of each kind. It bears the names of all that it is in. */
const LABELS = {
  names: ({ placed: { occurrence, attributes }, piece }: PlacedPiece): string[] => {
    const above = [occurrence.root, ...occurrence.path.flatMap((instance) => [instance, instance.part])];
    return inQuotes([...above, attributes, piece.owner].map(({ name }) => name));
  },
  colours: (item: PlacedPiece): string[] => [colourLabel(shownAs(item)) ?? 'no colour'],
  layers: (item: PlacedPiece): string[] => inQuotes(shownAs(item).layers),
  visibility: (item: PlacedPiece): string[] => [shownAs(item).hidden ? 'hidden' : 'shown'],
};

export type LabelKind = keyof typeof LABELS;

/** One direction of a comparison. */
export interface Pairing {
  /** The middle of each face, curve and mesh of one shape, with a place near it on `target`. */
  readonly matches: readonly Peak[];
  readonly target: ShapeIndex;
}

/** In millimetres. Of two faces that touch, either may be the nearer after an export has moved them this far. */
const LEAST_REACH = 0.01;
/** What is further from a piece than this share of its size does not stand for it. */
const MOST_REACH = 0.01;

/**
 * Says where the same geometry bears other labels in the second shape than in the first, if anywhere. A label is kept
 * if anything at that place has it, so it does not matter how faces are split, nor that parts touch.
 */
export function relabelling(kind: LabelKind, [there, back]: readonly Pairing[], deviation: number): string | false {
  const reach = Math.max(2 * deviation, LEAST_REACH);
  const lost = changesIn(there, LABELS[kind], reach);
  const changes = lost.length > 0 ? lost : changesIn(back, LABELS[kind], reach);
  if (changes.length === 0) return false;
  const [{ from, own, other }] = changes;
  const [before, after] = (lost.length > 0 ? [own, other] : [other, own]).map((each) => each.join(', ') || 'none');
  const where = `${changes.length > 1 ? 'as ' : ''}at ${formatPoint(worldPoint(from))}`;
  return `changed on ${counted(changes.length, 'item')}, ${where}: ${before} → ${after}`;
}

interface Change {
  readonly from: Peak['from'];
  /** The labels that only `from` has, and those that only the other shape has there. */
  readonly own: readonly string[];
  readonly other: readonly string[];
}

function changesIn({ matches, target }: Pairing, labelsOf: (item: PlacedPiece) => string[], reach: number): Change[] {
  const without = (labels: readonly string[], others: readonly string[]): string[] =>
    [...new Set(labels)].filter((label) => !others.includes(label));
  return matches.flatMap(({ from, to }) => {
    const labels = labelsOf(from);
    if (without(labels, labelsOf(to)).length === 0) return [];
    const size = diagonal(from.piece.box) * from.placed.scale;
    const near = piecesNear(target, worldPoint(from), Math.min(reach, MOST_REACH * size || reach));
    const found = near.flatMap(labelsOf);
    const own = without(labels, found);
    // Where there is nothing at all, the distance says so.
    return near.length > 0 && own.length > 0 ? [{ from, own, other: without(found, labels) }] : [];
  });
}
