import type { Measures } from '../brep/measure/measure.js';
import { diagonal } from '../math/box.js';
import { distance } from '../math/vector.js';
import { inherit, lookOf, placedBodies } from '../model/flatten.js';
import type { Attributes, Body, Model, Part } from '../model/model.js';
import { once } from '../model/rebuild.js';
import { occurrences, partsOf } from '../model/walk.js';
import { counted, formatCount, formatLength, formatNumber, formatPoint } from '../model/words.js';
import { colourLabel, inQuotes, itemsIn, type LabelKind } from './labels.js';
import { measureInMillimetres } from './measures.js';
import { identityChanges, LISTED, propertyChanges } from './product-data.js';

/** One way in which two models differ, other than by distance. */
export interface Difference {
  readonly kind:
    | 'solids'
    | 'faces'
    | 'area'
    | 'volume'
    | 'length'
    | 'centroid'
    | 'orientation'
    | 'tree'
    | 'names'
    | 'colours'
    | 'layers'
    | 'visibility'
    | 'product-data'
    | 'properties'
    | 'pmi'
    | 'unit';
  /** Such as `2 → 1`, from the first model to the second. */
  readonly message: string;
}

/** The same shape may be cut into other faces or stated in another unit. Every other difference is a loss. */
export const isLoss = ({ kind }: Difference): boolean => kind !== 'faces' && kind !== 'unit';

/** Quadrature over two descriptions of one shape agrees to this fraction. */
const SAME_MEASURE = 1e-5;

type Messages = { readonly [Kind in Difference['kind']]?: string | false };

/** What laying one model over the other has shown. */
export interface Overlay {
  /** Whether the faces pair off and coincide, so that there is no need to measure them. */
  readonly congruent: boolean;
  /** Which faces are turned over. */
  readonly flips: string | false;
  /** Where labels that both models have are on other geometry. */
  readonly moved: (kind: LabelKind) => string | false;
}

export function listDifferences(first: Model, second: Model, { congruent, flips, moved }: Overlay): Difference[] {
  const [a, b] = [factsOf(first), factsOf(second)];
  const count = (key: 'solids' | 'faces'): string | false =>
    a[key] !== b[key] && `${formatCount(a[key])} → ${formatCount(b[key])}`;
  const messages: Messages = {
    solids: count('solids'),
    faces: count('faces'),
    ...(congruent ? {} : measureChanges(measureInMillimetres(first), measureInMillimetres(second))),
    orientation: flips,
    tree: treeChange(first, second),
    names: setChange(namesOf(first), namesOf(second)) || moved('names'),
    colours: setChange(a.colours, b.colours) || moved('colours'),
    layers: setChange(a.layers, b.layers) || moved('layers'),
    visibility: moved('visibility'),
    'product-data': identityChanges(first, second),
    properties: propertyChanges(first, second),
    unit:
      first.unit.name !== second.unit.name &&
      `${first.unit.name} → ${second.unit.name}${congruent ? '' : unitSlip(first, second)}`,
  };
  return Object.entries(messages).flatMap(([kind, message]) =>
    message ? [{ kind: kind as Difference['kind'], message }] : [],
  );
}

function measureChanges(a: Measures, b: Measures): Messages {
  const shift = distance(a.centroid, b.centroid);
  // A centroid of volume and one of area differ even for one shape.
  const comparable = !a.volume === !b.volume && !a.area === !b.area;
  return {
    area: amountChange(a.area, b.area, 'mm²'),
    volume: amountChange(a.volume, b.volume, 'mm³'),
    length: amountChange(a.length, b.length, 'mm of free curves'),
    centroid:
      comparable &&
      shift > SAME_MEASURE * diagonal(a.box) &&
      `${formatPoint(a.centroid)} → ${formatPoint(b.centroid)}, ${formatLength(shift)} away`,
  };
}

/** Says so if the sizes differ just as the units do. */
function unitSlip(first: Model, second: Model): string {
  const [a, b] = [first, second].map((model) => diagonal(measureInMillimetres(model).box) / model.unit.millimetres);
  const relabelled = Math.abs(b / a - 1) < SAME_MEASURE;
  return relabelled ? ', with the same numbers: one of the two is mislabelled' : '';
}

interface Facts {
  readonly solids: number;
  readonly faces: number;
  readonly colours: ReadonlySet<string>;
  readonly layers: ReadonlySet<string>;
}

function factsOf(model: Model): Facts {
  const [colours, layers] = [new Set<string>(), new Set<string>()];
  let [solids, faces] = [0, 0];
  const seen = once((body: Body) => ({ shown: itemsIn(body), looks: new Set<string>() }));
  for (const { body, attributes } of placedBodies(model)) {
    const { shown, looks } = seen(body);
    solids += Number(body.kind === 'solid');
    faces += 'shells' in body ? shown.length : 0;
    if (looks.has(lookOf(attributes))) continue;
    looks.add(lookOf(attributes));
    for (const item of shown) {
      const look = inherit(attributes, item);
      const colour = colourLabel(look);
      if (colour) colours.add(colour);
      for (const layer of inQuotes(look.layers)) layers.add(layer);
    }
  }
  return { solids, faces, colours, layers };
}

function amountChange(a: number, b: number, unit: string): string | false {
  if (Math.abs(a - b) <= SAME_MEASURE * Math.max(Math.abs(a), Math.abs(b))) return false;
  const share = a && b ? ` (${b > a ? '+' : ''}${formatNumber((100 * (b - a)) / Math.abs(a), 2)}%)` : '';
  return `${formatNumber(a, 7)} → ${formatNumber(b, 7)} ${unit}${share}`;
}

function setChange(a: ReadonlySet<string>, b: ReadonlySet<string>): string | false {
  const only = (verb: string, among: ReadonlySet<string>, other: ReadonlySet<string>): string[] => {
    const items = [...among].filter((item) => !other.has(item));
    const more = items.length > LISTED ? ` and ${formatCount(items.length - LISTED)} more` : '';
    return items.length > 0 ? [`${verb} ${items.slice(0, LISTED).join(', ')}${more}`] : [];
  };
  return [...only('lost', a, b), ...only('gained', b, a)].join('; ') || false;
}

function namesOf(model: Model): Set<string> {
  const named = partsOf(model).flatMap((part): Attributes[] => [
    part,
    ...part.instances,
    ...part.bodies,
    ...part.bodies.flatMap(itemsIn),
  ]);
  return new Set(inQuotes(named.map(({ name }) => name)));
}

/** Compares which part holds which, whatever their order and names. */
function treeChange(first: Model, second: Model): string | false {
  const numbers = new Map<string, number>();
  const numberOf = (parts: readonly Part[]): number => {
    const outline = parts.map(branch).sort().join();
    if (!numbers.has(outline)) numbers.set(outline, numbers.size);
    return numbers.get(outline) as number;
  };
  const branch = once(
    (part: Part): string => `${part.bodies.length > 0}${numberOf(part.instances.map((instance) => instance.part))}`,
  );
  const [a, b] = [describeTree(first), describeTree(second)];
  if (a !== b) return `${a} → ${b}`;
  return numberOf(first.roots) !== numberOf(second.roots) && `${a}, arranged differently`;
}

function describeTree(model: Model): string {
  const parts = counted(partsOf(model).length, 'part');
  const instances = [...occurrences(model)].length - model.roots.length;
  return instances > 0 ? `${parts} in ${counted(instances, 'instance')}` : parts;
}
