import { type Box, boxOf, growBox } from '../math/box.js';
import { boxTreeOf, searchNear } from '../math/box-tree.js';
import { groupBy, Partition } from '../math/partition.js';
import { best } from '../math/series.js';
import { distance, packPoints, subtract, type Vec3 } from '../math/vector.js';
import { counted, formatLength, formatNumber, formatPoint } from '../model/words.js';
import { type Sample, type Survey, spacingAt } from './deviation.js';
import type { ItemName } from './place.js';
import {
  elementsOf,
  feetNear,
  itemName,
  type PlacedElement,
  perElement,
  type ShapeIndex,
  worldPoint,
} from './shape-index.js';

// Samples beyond the tolerance are joined into regions. A face, edge or curve that is mostly beyond it has changed as a
// whole, and joins all that it touches. On any other face, such as a plate with three new holes, samples join only
// their neighbours and the rim that they lie past.

/** A connected part of two models in which they are further apart than the tolerance. Lengths are in millimetres. */
export interface ChangedRegion {
  /** From the first model to the second. `moved` also stands for resized and reshaped. */
  readonly change: 'added' | 'removed' | 'moved';
  /** The largest distance found in it, and where. */
  readonly distance: number;
  readonly point: Vec3;
  /** Round the samples that are beyond the tolerance. */
  readonly box: Box;
  /** The faces, curves and meshes of the first model that it touches. */
  readonly before: readonly ItemName[];
  /** Those of the second model. */
  readonly after: readonly ItemName[];
}

/** One model, and its distances to the other. */
export interface SurveyedShape {
  readonly shape: ShapeIndex;
  readonly survey: Survey;
}

interface FarSample extends Sample {
  readonly side: SurveyedShape;
}

/** The peaks of so many regions are climbed to. The others keep their highest sample. */
const CLIMBED_REGIONS = 50;

/** The regions in which two models are more than `threshold` millimetres apart, the largest distance first. */
export function findRegions(first: SurveyedShape, second: SurveyedShape, threshold: number): ChangedRegion[] {
  const samples = [first, second].flatMap((side) =>
    side.survey.beyond.map((sample): FarSample => ({ ...sample, side })),
  );
  const nodeOf = perElement((placed) => placed);
  const byElement = groupBy(samples, ({ from }) => nodeOf(from));
  const isWhole = perElement((placed) => {
    const own = byElement.get(nodeOf(placed))?.filter(({ past }) => !past) ?? [];
    return own.length > 0 && (placed.element.kind === 'boundary' || 2 * own.length >= placed.element.samples().length);
  });
  const regions = new Partition<FarSample | PlacedElement>();
  for (const [node, [{ side }]] of byElement) {
    if (isWhole(node)) for (const other of touching(node, side.shape, threshold)) regions.join(node, nodeOf(other));
  }
  for (const sample of samples) {
    const { from, to, past } = sample;
    if (isWhole(from)) regions.join(nodeOf(from), sample);
    if (isWhole(to)) regions.join(nodeOf(to), sample);
    if (past && past.element.kind !== 'mesh') regions.join(nodeOf(past), sample);
  }
  joinNeighbours(
    samples.filter(({ from }) => !isWhole(from)),
    regions,
  );
  const heightOf = ({ to }: Sample): number => to.distance;
  return regions
    .groups(samples)
    .map((group) => ({ members: group as FarSample[], highest: best(group as FarSample[], heightOf) }))
    .sort((a, b) => heightOf(b.highest) - heightOf(a.highest))
    .map(({ members, highest }, rank): ChangedRegion => {
      const { survey } = highest.side;
      const peak = rank < CLIMBED_REGIONS ? survey.climb(highest) : survey.confirm(highest);
      const [before, after] = [first, second].map((side) => members.filter((each) => each.side === side));
      const wholes = [before, after].map((own) =>
        own.some(({ from }) => from.element.kind !== 'boundary' && isWhole(from)),
      );
      const [lost, gained] = wholes.includes(true) ? wholes : [before.length > 0, after.length > 0];
      return {
        change: lost && gained ? 'moved' : lost ? 'removed' : 'added',
        distance: heightOf(peak),
        point: worldPoint(peak.from),
        box: boxOf(packPoints([peak, ...members].map(({ from }) => worldPoint(from)))),
        before: itemsOf(before).map(itemName),
        after: itemsOf(after).map(itemName),
      };
    })
    .sort((a, b) => b.distance - a.distance);
}

/** The boundaries and curves of its own model that an element shares an edge or an end with. */
function touching({ instance, element }: PlacedElement, shape: ShapeIndex, reach: number): PlacedElement[] {
  if ('triangle' in element) return [];
  const edges = element.kind === 'face' ? elementsOf(element).slice(1) : [element];
  return edges.flatMap((edge) => {
    const sites = edge.kind === 'curve' ? [edge.samples()[0], edge.samples().at(-1)] : [edge.middle()];
    const feet = sites.flatMap((at) => (at ? feetNear(shape, worldPoint({ instance, element: edge, at }), reach) : []));
    return [{ instance, element: edge }, ...feet.filter((foot) => foot.element.kind === edge.kind)];
  });
}

function joinNeighbours(samples: readonly FarSample[], regions: Partition<FarSample | PlacedElement>): void {
  const points = samples.map(({ from }) => worldPoint(from));
  const radii = samples.map(({ from, to, past }) => {
    const spacing = spacingAt(from) * from.instance.scale;
    // Over an opening, the distance says how far the change reaches. In a dent it does not.
    return past || to.element.kind === 'boundary' || to.element.kind !== from.element.kind
      ? Math.min(spacing, to.distance)
      : spacing;
  });
  const tree = boxTreeOf(points.map((point, i) => growBox({ min: point, max: point }, radii[i])));
  for (const [i, point] of points.entries()) {
    searchNear(tree, point, radii[i], (j) => {
      if (j < i && distance(point, points[j]) <= radii[i] + radii[j]) regions.join(samples[j], samples[i]);
      return radii[i];
    });
  }
}

/** One element of each face, curve and mesh that the samples lie on. */
export function itemsOf(samples: readonly Sample[]): PlacedElement[] {
  return [...groupBy(samples, ({ from }) => from.instance).values()].flatMap((own) =>
    [...groupBy(own, ({ from }) => from.element.owner).values()].map(([{ from }]) => from),
  );
}

/** Such as `moved, up to 0.8 mm at (1, 2, 3), over 10 × 10 × 5 mm: face #12 in A; face #14 in B`. */
export function describeRegion({ change, distance, point, box, before, after }: ChangedRegion): string {
  const size = subtract(box.max, box.min).map((side) => formatNumber(Number(side.toFixed(3))));
  const [old, now] = [before, after].map(describeItems);
  const items = [old && `${old} in A`, now && `${now} in B`].filter(Boolean).join('; ');
  return `${change}, up to ${formatLength(distance)} at ${formatPoint(point)}, over ${size.join(' × ')} mm: ${items}`;
}

/** A message names so many of a region's items. */
const NAMED_ITEMS = 4;

/** Such as `faces #12, #14 of wing / rib`, or `3 faces` if they have neither numbers nor names. */
export function describeItems(items: readonly ItemName[]): string {
  if (items.length === 0) return '';
  const [{ kind, path }] = items;
  const noun = kind === 'points' || items.some((each) => each.kind !== kind) ? 'item' : kind;
  const plural = noun === 'mesh' ? 'meshes' : `${noun}s`;
  const labels = items.flatMap(({ entity, name }) =>
    entity === undefined ? ((name && `"${name}"`) ?? []) : `#${entity}`,
  );
  const isNamed = labels.length === items.length && labels.length <= NAMED_ITEMS;
  const what = isNamed
    ? `${items.length > 1 ? plural : noun} ${labels.join(', ')}`
    : counted(items.length, noun, plural);
  const isOnePart = path.length > 1 && items.every((each) => `${each.path}` === `${path}`);
  return isOnePart ? `${what} of ${path.join(' / ')}` : what;
}
