import { diagonal } from '../math/box.js';
import { TURN } from '../math/interval.js';
import { transformPoint, transformVector } from '../math/transform.js';
import { addScaled, distance, normalize, type Vec3 } from '../math/vector.js';
import type { BoundedItem } from './bounds/bounds.js';
import {
  elementsOf,
  findNearest,
  followFrom,
  isNear,
  type PlacedElement,
  perElement,
  type ShapeFoot,
  type ShapeIndex,
  type ShapePoint,
  worldPoint,
} from './shape-index.js';

// Bounds say that a distance is no more than so much. Samples say that it is at least so much, and where:
// 1. Each item is sampled, unless its bound shows that it cannot hold the largest distance.
// 2. Where the other model ends, this one is sampled just past that rim, and further out while the distance grows. So a
//    slit, a hole or a gap is found however narrow it is.
// 3. From the highest samples, a search climbs to the peak.

/** A point of one shape, and its projection onto the other. */
export interface Sample {
  readonly from: ShapePoint;
  readonly to: ShapeFoot;
  /** The element of the other shape past whose rim it was taken. */
  readonly past?: PlacedElement;
}

/** Distances below this many millimetres are not told apart: no CAD kernel resolves less. */
export const RESOLUTION = 1e-7;
/** Samples see at least this fraction of a peak's height, so lower ones cannot hide a higher peak. */
const RIVAL = 0.5;
/** How many peaks are climbed to find the largest distance, and how many more to see if they pass the threshold. */
const CLIMBED_FOR_LARGEST = 8;
const CLIMBED_FOR_THRESHOLD = 100;
/** The first step past a rim, in millimetres. */
const FIRST_STEP = 1e-5;

/** The distances from points of one shape to `target`. Only those that could matter are measured exactly. */
export class Survey {
  /** Absent while nothing has been sampled. */
  worst: Sample | undefined;
  count = 0;
  /** The samples that are further off than the threshold. Their distances may be overstated: `climb` gives true ones. */
  readonly beyond: Sample[] = [];

  readonly #source: ShapeIndex;
  readonly #target: ShapeIndex;
  readonly #threshold: number;
  readonly #records: ElementRecord[] = [];
  readonly #recordOf = perElement((): ElementRecord => this.#records[this.#records.push({ bound: 0 }) - 1]);
  #last: ShapeFoot | undefined;

  /** `threshold` is in millimetres, and `items` are those of `source`. */
  constructor(source: ShapeIndex, target: ShapeIndex, items: readonly BoundedItem[], threshold: number) {
    this.#source = source;
    this.#target = target;
    this.#threshold = threshold;
    for (const { instance, element, bound } of items) {
      if (bound > RESOLUTION)
        for (const each of elementsOf(element)) this.#recordOf({ instance, element: each }).bound = bound;
    }
    // The loosest bounds come first, so that the distances found there rule out the rest.
    for (const item of items.toSorted((a, b) => b.bound - a.bound || 0)) {
      if (item.bound > Math.max(RESOLUTION, this.#largest)) this.#sweep(item);
    }
  }

  get #largest(): number {
    return this.worst?.to.distance ?? 0;
  }

  #sweep({ instance, element: item, counterpart, suspects = [] }: BoundedItem): void {
    const at = counterpart?.element.middle();
    let hint: ShapePoint | undefined = at && counterpart ? { ...counterpart, at } : this.#last;
    const sites = elementsOf(item).flatMap((element) => element.samples().map((at) => ({ instance, element, at })));
    for (const from of [...sites, ...suspects]) {
      this.#measure({ from }, this.#negligibleOn(from), hint);
      hint = this.#last;
    }
  }

  /** Samples this shape past the rims of those of the other's `items` that have no counterpart. */
  lookPastRims(items: readonly BoundedItem[]): void {
    if (this.#records.length === 0) return;
    let hint: ShapeFoot | undefined;
    for (const { instance, element: item, counterpart } of items) {
      for (const element of counterpart ? [] : elementsOf(item)) {
        for (const { point, outward } of element.rim?.() ?? []) {
          const [start, direction] = [
            transformPoint(instance.toWorld, point),
            transformVector(instance.toWorld, outward),
          ];
          const followed = hint && followFrom(hint, start);
          if (!(followed && followed.distance <= this.#threshold) && !isNear(this.#source, start, this.#threshold))
            continue;
          hint = findNearest(this.#source, start, FIRST_STEP, followed ?? hint);
          if (hint) this.#walkOut(start, normalize(direction), hint, { instance, element });
        }
      }
    }
  }

  /** In doubling steps, which see two thirds of the distance in the middle of a slit. */
  #walkOut(start: Vec3, outward: Vec3, foot: ShapeFoot, past: PlacedElement): void {
    let from: ShapeFoot | undefined = foot;
    for (let step = Math.max(FIRST_STEP, foot.distance); from; step *= 2) {
      from = findNearest(this.#source, addScaled(start, outward, step), step / 4, from);
      if (!from || !(this.#measure({ from, past }, RIVAL * step, this.#last) > RIVAL * step)) break;
    }
  }

  /** A distance up to this can neither be the largest, nor decide whether its element is beyond the threshold. */
  #negligibleOn(element: PlacedElement): number {
    const { peak, bound } = this.#recordOf(element);
    const own = peak?.to.distance ?? 0;
    const isUndecided = bound > this.#threshold && own <= this.#threshold;
    return Math.max(RESOLUTION, own, RIVAL * (isUndecided ? Math.min(this.#largest, this.#threshold) : this.#largest));
  }

  /** Gives the distance, or some figure up to `enough` if it is no more than that. */
  #measure({ from, past }: Omit<Sample, 'to'>, enough: number, hint: ShapePoint | undefined): number {
    const to = this.#recordOf(from).bound > 0 ? this.#project(from, enough, hint) : undefined;
    if (!to) return 0;
    this.#last = to;
    const [sample, isExact, threshold] = [{ from, to, past }, to.distance > enough, this.#threshold];
    if (isExact) this.#record(sample);
    if (to.distance > threshold && (isExact || !isNear(this.#target, worldPoint(from), threshold)))
      this.beyond.push(sample);
    return to.distance;
  }

  #project(from: ShapePoint, enough: number, hint: ShapePoint | undefined): ShapeFoot | undefined {
    this.count++;
    const point = worldPoint(from);
    let foot = findNearest(this.#target, point, enough, hint);
    // On a sliver that folds over itself a search can miss, but the other face often has the same parameters.
    const isDoubtful = foot && foot.distance > this.#threshold && hint?.element.kind === from.element.kind;
    const alike = isDoubtful && hint.element.kind === 'face' ? followFrom({ ...hint, at: from.at }, point) : undefined;
    if (alike && foot && alike.distance < foot.distance) foot = alike;
    // A projection that contradicts a proof has missed.
    const { bound } = this.#recordOf(from);
    return foot && foot.distance <= Math.max(bound, this.#threshold) ? foot : undefined;
  }

  #record(sample: Sample): void {
    const record = this.#recordOf(sample.from);
    if (sample.to.distance > (record.peak?.to.distance ?? -1)) record.peak = sample;
    if (!this.worst || sample.to.distance > this.#largest) this.worst = sample;
  }

  /** Climbs the peaks that may be the highest, and those that may pass the threshold. */
  finish(): void {
    const peaks = this.#records
      .flatMap(({ peak, bound }) =>
        peak && peak.to.distance > RESOLUTION ? [{ peak, bound, height: peak.to.distance }] : [],
      )
      .sort((a, b) => b.height - a.height);
    const [largest, threshold] = [this.#largest, this.#threshold];
    const rivals = peaks.filter(({ height, bound }) => height > RIVAL * largest && bound > largest);
    const undecided = peaks.filter(
      ({ height, bound }) => height > RIVAL * threshold && height <= threshold && bound > threshold,
    );
    for (const { peak, height } of new Set([
      ...rivals.slice(0, CLIMBED_FOR_LARGEST),
      ...undecided.slice(0, CLIMBED_FOR_THRESHOLD),
    ])) {
      const summit = this.climb(peak);
      if (summit.to.distance > Math.max(threshold, height)) this.beyond.push(summit);
    }
  }

  /** The same sample with its exact distance. */
  confirm(sample: Sample): Sample {
    return { ...sample, to: this.#project(sample.from, RESOLUTION, sample.to) ?? sample.to };
  }

  /** A compass search. It needs no slopes, which the distance lacks just where it peaks: midway between two feet. */
  climb(start: Sample): Sample {
    let peak = this.confirm(start);
    const longest = spacingAt(start.from);
    // Past a rim, the peak is no wider than it is high, though it may be the start of a long ridge.
    const spacing = start.past ? peak.to.distance / start.from.instance.scale : longest;
    for (let radius = spacing / 2, step = 0; step < MAX_CLIMB; step++) {
      const before = peak;
      let lowest = peak.to.distance;
      for (const from of pointsRound(peak.from, radius, step)) {
        const to = this.#project(from, peak.to.distance, peak.to);
        if (to && to.distance > peak.to.distance) peak = { ...peak, from, to };
        lowest = Math.min(lowest, to?.distance ?? lowest);
      }
      const isLevel = peak.to.distance - lowest <= SUMMIT * peak.to.distance;
      if (peak === before && isLevel && radius < SUMMIT * spacing) break;
      radius = peak === before ? radius / 2 : Math.min(2 * radius, Math.max(radius, longest / 2));
    }
    this.#record(peak);
    return peak;
  }
}

interface ElementRecord {
  /** That of its item. Zero if it coincides with the other shape. */
  bound: number;
  peak?: Sample;
}

/** About how far apart the samples near a point are, in its body's unit. */
export function spacingAt({ element, at }: ShapePoint): number {
  if (element.kind === 'mesh') {
    const [a, b, c] = element.triangle(at.u);
    return Math.max(distance(a, b), distance(b, c), distance(c, a)) / 2;
  }
  const dimensions = element.kind === 'face' || element.kind === 'points' ? 2 : 1;
  return diagonal(element.box) / Math.max(1, element.samples().length) ** (1 / dimensions);
}

/** A climb ends when its stride is this fraction of the samples' spacing, and the ground this level all round. */
const SUMMIT = 1e-3;
const MAX_CLIMB = 60;
const BEARINGS = 6;
/** Turning the bearings by the golden angle at each step, they never repeat, and so find the way along a ridge. */
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

function pointsRound({ instance, element, at }: ShapePoint, radius: number, step: number): ShapePoint[] {
  const [x, y] = element.tangents(at);
  const bearings = y ? BEARINGS : x ? 2 : 0;
  return Array.from({ length: bearings }, (_, i) => {
    const angle = (i * TURN) / bearings + (y ? step * GOLDEN_ANGLE : 0);
    const ahead = addScaled(at.point, x, radius * Math.cos(angle));
    return element.follow(y ? addScaled(ahead, y, radius * Math.sin(angle)) : ahead, at);
  }).flatMap((found) => (found ? [{ instance, element, at: found }] : []));
}
