import { LoftsmanError } from '../error.js';
import type { Vec3 } from '../math/vector.js';
import type { Model } from '../model/model.js';
import { formatLength } from '../model/words.js';
import { measureStrays, RESOLUTION, type Stray } from './deviation.js';
import { type Difference, listDifferences } from './differences.js';
import { relabelling } from './labels.js';
import { describePlace, namePath } from './place.js';
import type { ChangedRegion } from './regions.js';
import { indexShape, type ShapeIndex, worldPoint } from './shape-index.js';

export { describePlace };

/** The place on one model that is furthest from the other. Lengths and coordinates are in millimetres. */
export interface Furthest {
  readonly distance: number;
  readonly point: Vec3;
  /** The other model's nearest point. */
  readonly nearest: Vec3;
  /** What the point lies on. */
  readonly kind: 'face' | 'curve' | 'mesh' | 'points';
  readonly name?: string;
  /** The number of its record in the file. */
  readonly entity?: number;
  /** The names from the root down to its part. */
  readonly path: readonly string[];
  /** How many faces, curves and meshes of this model were seen beyond the tolerance. */
  readonly beyond: number;
}

export interface Comparison {
  /** The largest distance from either model to the other, in millimetres. */
  readonly deviation: number;
  /** The distances were measured at samples and refined around the largest, so they are no guaranteed bounds. */
  readonly sampled: boolean;
  readonly samples: number;
  /** From the first model to the second. */
  readonly forward: Furthest;
  readonly backward: Furthest;
  readonly differences: readonly Difference[];
  /** Where the models are further apart than the tolerance, the largest distance first. */
  readonly regions?: readonly ChangedRegion[];
}

/**
 * How far apart two models are, and what else differs. The distance is between the trimmed faces, free curves, meshes
 * and points as placed, so it does not matter how faces were split or ordered, nor which units are used.
 */
export function compareModels(first: Model, second: Model, options: { readonly tolerance?: number } = {}): Comparison {
  const [a, b] = [indexGeometry(first), indexGeometry(second)];
  const [there, back] = measureStrays(a, b, options.tolerance ?? Infinity);
  const [forward, backward] = [furthestOf(there), furthestOf(back)];
  const deviation = Math.max(forward.distance, backward.distance);
  // Integrating is a third of the work, and of no use where the faces pair off and coincide.
  const congruent = there.paired && back.paired && deviation < COINCIDENT;
  const pairings = [
    { matches: there.matches, target: b },
    { matches: back.matches, target: a },
  ];
  return {
    deviation,
    sampled: true,
    samples: there.samples + back.samples,
    forward,
    backward,
    differences: listDifferences(first, second, congruent, (kind) => relabelling(kind, pairings, deviation)),
  };
}

/** In millimetres. A shift this small changes no area or volume in the digits that are compared. */
const COINCIDENT = 1e-6;

function indexGeometry(model: Model): ShapeIndex {
  const shape = indexShape(model);
  if (shape.bodies.length > 0) return shape;
  throw new LoftsmanError('no-geometry', 'a model holds no geometry to compare');
}

function furthestOf({ worst: { from, to }, beyond }: Stray): Furthest {
  const { kind, owner } = from.piece;
  return {
    distance: to.distance,
    point: worldPoint(from),
    nearest: worldPoint(to),
    kind: kind === 'boundary' ? 'face' : kind,
    name: owner.name || undefined,
    entity: owner.entity,
    path: namePath(from.placed.occurrence),
    beyond,
  };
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
