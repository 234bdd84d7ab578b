import { diagonal } from '../math/box.js';
import { inherit } from '../model/flatten.js';
import type { Attributes, Body } from '../model/model.js';
import { once } from '../model/rebuild.js';
import { facesOf } from '../model/walk.js';
import { counted, formatColour, formatPoint } from '../model/words.js';
import type { Pairing, Pairings } from './bounds/pairing.js';
import { type BodyInstance, feetNear, type ShapeIndex, type ShapePoint, worldPoint } from './shape-index.js';

// Two models may hold the same names, colours and layers, but on other faces.

/** At the 8 bits on which formats agree, and followed by the opacity if that is not full. */
export function colourLabel({ colour, transparency }: Attributes): string | undefined {
  return colour && formatColour(transparency ? [...colour, 1 - transparency] : colour);
}

export const inQuotes = (texts: readonly (string | undefined)[] = []): string[] =>
  texts.flatMap((text) => (text ? [`"${text}"`] : []));

/** The faces or curves of a body, or else the body itself. */
export const itemsIn = (body: Body): readonly Attributes[] =>
  'shells' in body ? facesOf(body) : 'edges' in body ? body.edges : [body];

type Labeller = (instance: BodyInstance, item: Attributes) => string[];

export type LabelKind = 'names' | 'colours' | 'layers' | 'visibility';

/** What an item bears of each kind. It bears the names of all that it is in. */
const LABELS: Record<LabelKind, Labeller> = {
  names: ({ occurrence, attributes }, item) => {
    const above = [occurrence.root, ...occurrence.path.flatMap((instance) => [instance, instance.part])];
    return inQuotes([...above, attributes, item].map(({ name }) => name));
  },
  colours: ({ attributes }, item) => [colourLabel(inherit(attributes, item)) ?? 'no colour'],
  layers: ({ attributes }, item) => inQuotes(inherit(attributes, item).layers),
  visibility: ({ attributes }, item) => [inherit(attributes, item).hidden ? 'hidden' : 'shown'],
};

/** In millimetres. Of two faces that touch, either may be the nearer after an export has moved them this far. */
const LEAST_REACH = 0.01;
/** What is further from an item than this fraction of its size does not stand for it. */
const MOST_REACH = 0.01;

/**
 * Says where the same geometry bears other labels in the second shape than in the first, if anywhere. A label is kept
 * if anything at that place has it, so it does not matter how faces are split, nor that parts touch.
 */
export function relabelling(
  kind: LabelKind,
  [a, b]: readonly ShapeIndex[],
  pairings: Pairings,
  deviation: number,
): string | false {
  const reach = Math.max(2 * deviation, LEAST_REACH);
  const lost = changesIn(a, b, pairings, kind, reach);
  const changes = lost.length > 0 ? lost : changesIn(b, a, pairings, kind, reach);
  if (changes.length === 0) return false;
  const [{ from, own, other }] = changes;
  const [before, after] = (lost.length > 0 ? [own, other] : [other, own]).map((each) => each.join(', ') || 'none');
  const where = `${changes.length > 1 ? 'as ' : ''}at ${formatPoint(worldPoint(from))}`;
  return `changed on ${counted(changes.length, 'item')}, ${where}: ${before} → ${after}`;
}

interface Change {
  readonly from: ShapePoint;
  /** The labels that only `from` has, and those that only the other shape has there. */
  readonly own: readonly string[];
  readonly other: readonly string[];
}

const without = (labels: readonly string[], others: readonly string[]): string[] =>
  [...new Set(labels)].filter((label) => !others.includes(label));

function changesIn(
  source: ShapeIndex,
  target: ShapeIndex,
  pairings: Pairings,
  kind: LabelKind,
  reach: number,
): Change[] {
  const labelsOf = LABELS[kind];
  const isKept = keptByPartner(kind);
  return source.instances.flatMap((instance) => {
    const pairing = pairings.get(instance) as Pairing;
    if (isKept(instance, pairing)) return [];
    return instance.index.items().flatMap((element): Change[] => {
      const labels = labelsOf(instance, element.owner);
      const twin = pairing.counterparts.get(element);
      const kept = twin ? labelsOf(pairing.repeat?.partner ?? twin.instance, twin.element.owner) : [];
      const at = without(labels, kept).length > 0 && element.middle();
      if (!at) return [];
      const from = { instance, element, at };
      const size = diagonal(element.box) * instance.scale;
      const near = feetNear(target, worldPoint(from), Math.min(reach, MOST_REACH * size || reach));
      const found = near.flatMap((foot) => labelsOf(foot.instance, foot.element.owner));
      const own = without(labels, found);
      // Where there is nothing at all, the distance says so.
      return near.length > 0 && own.length > 0 ? [{ from, own, other: without(found, labels) }] : [];
    });
  });
}

/** Says whether an identical or repeated instance has all its labels on its partner too, without any geometry. */
function keptByPartner(kind: LabelKind): (instance: BodyInstance, pairing: Pairing) => boolean {
  const labelsOf = LABELS[kind];
  const verdicts = once((_: Body) => once((_: Body) => new Map<string, boolean>()));
  return (instance, { identical, repeat, counterparts }) => {
    const partner = identical ?? repeat?.partner;
    if (!partner) return false;
    const [body, other] = [instance.index.body, partner.index.body];
    // Instances that inherit the same labels share a verdict. Names are inherited side by side, so only lost ones count.
    const inherited = [labelsOf(instance, {}), labelsOf(partner, {})];
    const key = JSON.stringify(kind === 'names' ? without(inherited[0], inherited[1]) : inherited);
    const known = verdicts(body)(other);
    if (!known.has(key)) {
      const twins = identical
        ? itemsIn(other)
        : instance.index.items().map((item) => counterparts.get(item)?.element.owner);
      const isKept = (item: Attributes, twin: Attributes | undefined): boolean =>
        without(labelsOf(instance, item), labelsOf(partner, twin ?? {})).length === 0 && twin !== undefined;
      known.set(
        key,
        itemsIn(body).every((item, i) => isKept(item, twins[i])),
      );
    }
    return known.get(key) as boolean;
  };
}
