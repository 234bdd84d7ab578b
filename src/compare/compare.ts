import { LoftsmanError } from '../error.js';
import { best } from '../math/series.js';
import { transformPoint } from '../math/transform.js';
import type { Vec3 } from '../math/vector.js';
import type { Model } from '../model/model.js';
import { counted, formatBound, formatLength } from '../model/words.js';
import { type BoundedItem, boundItems, type ShapeBounds } from './bounds/bounds.js';
import { anyPoint, type Pairings, pairShapes } from './bounds/pairing.js';
import { RESOLUTION, Survey } from './deviation.js';
import { type Difference, listDifferences } from './differences.js';
import { itemsIn, relabelling } from './labels.js';
import { describeFlips, findFlips } from './orientation.js';
import { describePlace, type ItemName, namePath } from './place.js';
import { type ChangedRegion, findRegions, itemsOf, type SurveyedShape } from './regions.js';
import { indexShape, itemName, type ShapeIndex, worldPoint } from './shape-index.js';

// The distance between two models is bracketed. From above, items are proven to lie within the tolerance of the other
// model (bounds/). From below, samples find the furthest point (deviation.ts). Samples beyond the tolerance are joined
// into changed regions (regions.ts), and all that is not a distance is listed as differences (differences.ts).

export { describePlace };

/** The place on one model that is furthest from the other. Lengths and coordinates are in millimetres. */
export interface Furthest extends ItemName {
  readonly distance: number;
  readonly point: Vec3;
  /** The other model's nearest point. */
  readonly nearest: Vec3;
  /** How many faces, curves and meshes of this model were seen beyond the tolerance. */
  readonly beyond: number;
}

export interface Comparison {
  /** The largest distance that was found from either model to the other, in millimetres. */
  readonly deviation: number;
  /** `deviation` is the distance at one point, so the largest may be more: up to `bound`. */
  readonly sampled: boolean;
  readonly samples: number;
  /** No point of either model is further from the other. Absent unless all is proven within the tolerance. */
  readonly bound?: number;
  /** How many faces, curves and meshes of both models have no such proof, and were only sampled. */
  readonly unproven?: number;
  /** From the first model to the second. */
  readonly forward: Furthest;
  readonly backward: Furthest;
  readonly differences: readonly Difference[];
  /** Where the models are further apart than the tolerance, the largest distance first. A mesh needs a tolerance. */
  readonly regions?: readonly ChangedRegion[];
}

/** Finer than machining, and coarser than the accuracy of nearly every file. In millimetres. */
export const USUAL_TOLERANCE = 0.01;

/**
 * How far apart two models are, and what else differs. The distance is between the trimmed faces, free curves, meshes
 * and points as placed, so it does not matter how faces were split or ordered, nor which units are used. Without a
 * tolerance, bounds and changed regions are found as for 0.01 mm.
 */
export function compareModels(first: Model, second: Model, options: { readonly tolerance?: number } = {}): Comparison {
  const { tolerance = Infinity } = options;
  const limit = tolerance === Infinity ? USUAL_TOLERANCE : Math.max(tolerance, RESOLUTION);
  const { shapes, pairings, sides } = overlay(first, second, limit, () => true);
  // Only the user knows how far a mesh may sag.
  const isMeshed = shapes.some(({ instances }) => instances.some(({ index }) => index.body.kind === 'mesh'));
  const regions = isMeshed && tolerance === Infinity ? undefined : findRegions(sides[0], sides[1], limit);
  const [forward, backward] = sides.map(({ shape, survey }) => furthestOf(shape, survey, tolerance !== Infinity));
  const deviation = Math.max(forward.distance, backward.distance);

  const items = sides.flatMap((side) => side.items);
  const bound = items.reduce((most, item) => Math.max(most, item.bound), deviation) + sides[0].slip;
  const differences = listDifferences(first, second, {
    congruent: bound < COINCIDENT && items.every(hasLikeCounterpart),
    flips: flipsBetween(sides, limit),
    moved: (kind) => relabelling(kind, shapes, pairings, deviation),
  });
  return {
    deviation,
    sampled: true,
    samples: sides[0].survey.count + sides[1].survey.count,
    bound: bound < Infinity ? bound : undefined,
    unproven: items.filter((item) => item.bound === Infinity).length,
    forward,
    backward,
    differences,
    regions,
  };
}

export interface Nearness {
  /** Whether no point of either model is further from the other than was asked. */
  readonly isProven: boolean;
  /** The furthest sample of what could not be proven. */
  readonly furthest?: Furthest;
  /** Which faces are turned over. */
  readonly flips: string | false;
}

/** Whether two models are within `limit` millimetres. It is quicker than `compareModels`, since it measures no more. */
export function proveNear(first: Model, second: Model, limit: number): Nearness {
  const isUnproven = ({ bound }: BoundedItem): boolean => bound === Infinity;
  const { sides } = overlay(first, second, Math.max(limit, RESOLUTION), isUnproven);
  const isProven = !sides.some(({ items }) => items.some(isUnproven));
  const furthest = best(
    sides.map(({ shape, survey }) => furthestOf(shape, survey, true)),
    ({ distance }) => distance,
  );
  return { isProven, furthest: isProven ? undefined : furthest, flips: flipsBetween(sides, limit) };
}

/** One of the two models, with all that is known of its distance to the other. */
interface Side extends SurveyedShape, ShapeBounds {}

function overlay(
  first: Model,
  second: Model,
  limit: number,
  isSampled: (item: BoundedItem) => boolean,
): { shapes: ShapeIndex[]; pairings: Pairings; sides: Side[] } {
  const shapes = [indexGeometry(first), indexGeometry(second)];
  const pairings = pairShapes(shapes[0], shapes[1], limit);
  const sides = shapes.map((shape, i): Side => {
    const { items, slip } = boundItems(shape, shapes[1 - i], pairings, limit);
    return { shape, items, slip, survey: new Survey(shape, shapes[1 - i], items.filter(isSampled), limit) };
  });
  for (const [i, { survey }] of sides.entries()) {
    survey.lookPastRims(sides[1 - i].items);
    survey.finish();
  }
  return { shapes, pairings, sides };
}

const flipsBetween = ([a, b]: readonly Side[], limit: number): string | false =>
  describeFlips(findFlips(b.items, a.shape, limit)) || describeFlips(findFlips(a.items, b.shape, limit));

/** In millimetres. A shift this small changes no area or volume in the digits that are compared. */
const COINCIDENT = 1e-6;

const hasLikeCounterpart = ({ instance, counterpart }: BoundedItem): boolean =>
  counterpart?.instance.index.body.kind === instance.index.body.kind && !counterpart.flipped && !counterpart.grouped;

function indexGeometry(model: Model): ShapeIndex {
  const shape = indexShape(model);
  if (shape.instances.length > 0) return shape;
  throw new LoftsmanError('no-geometry', 'a model holds no geometry to compare');
}

const ITEM_KINDS = { solid: 'face', sheet: 'face', wire: 'curve', mesh: 'mesh', points: 'points' } as const;

function furthestOf({ instances }: ShapeIndex, { worst, beyond }: Survey, hasTolerance: boolean): Furthest {
  if (worst) {
    const { from, to } = worst;
    const place = { distance: to.distance, point: worldPoint(from), nearest: worldPoint(to), ...itemName(from) };
    return { ...place, beyond: hasTolerance ? itemsOf(beyond).length : 0 };
  }
  // Nothing needed a sample, so any point is as far as any other.
  const [{ index, toWorld, occurrence }] = instances;
  const [{ name, entity }] = itemsIn(index.body);
  const point = transformPoint(toWorld, anyPoint(index.body));
  const item = { kind: ITEM_KINDS[index.body.kind], name: name || undefined, entity, path: namePath(occurrence) };
  return { distance: 0, point, nearest: point, ...item, beyond: 0 };
}

/** Why the comparison fails `tolerance`, in the words of a diagnostic, or nothing if it does not. */
export function describeExcess(
  { forward, backward }: Comparison,
  tolerance: number,
  names: readonly [string, string],
): string | undefined {
  const [worst, from, to] =
    forward.distance >= backward.distance ? [forward, ...names] : [backward, names[1], names[0]];
  if (worst.distance <= Math.max(tolerance, RESOLUTION)) return undefined;
  const gap = `${formatLength(worst.distance)} from ${to}, beyond the tolerance of ${formatLength(tolerance)}`;
  return `${from} is ${gap}: ${describePlace(worst)}`;
}

/** What stands behind the deviation, such as `sampled; at most 0.004 mm is proven`. */
export function describeEvidence({ bound, samples }: Comparison): string {
  if (bound === undefined) return `sampled at ${counted(samples, 'point')}`;
  if (bound <= RESOLUTION) return 'proven';
  return `sampled; at most ${formatBound(bound)} is proven`;
}
