import { indexRange } from '../../math/indices.js';
import { indexAt, sum, valueAt } from '../../math/series.js';
import {
  add,
  addScaled,
  angleBetween,
  distance,
  lerp,
  negate,
  norm,
  normalize,
  packPoints,
  pointAt,
  reject,
  scale,
  type Vec3,
} from '../../math/vector.js';
import { givenTangent } from '../parameters/tangents.js';
import { type Chain, chord, chordLengths, gapCount, isEnd, pointCount } from '../points.js';
import type { Bending } from './bending.js';

/**
 * What an approximation is fitted to: some of a chain's points, and guide points in the wide gaps between them. Without
 * the guides, the lightest curve near sparse points would wander as it liked between them.
 */
export interface Targets extends Chain {
  readonly weights: Float64Array;
  /** The index of each in the chain. A guide's is not whole. */
  readonly positions: Float64Array;
  /** How far the curve may pass from each. */
  readonly allowances: Float64Array;
  /** The targets that the curve must pass through, besides its ends. */
  readonly pins: readonly number[];
  /** Set where the curve has to be fair as well as near. */
  readonly bending?: Bending;
  /** The unit tangents that the ends must have, if any. */
  readonly ends: readonly [start: Vec3 | undefined, end: Vec3 | undefined];
}

const GUIDE_FRACTIONS = [0.25, 0.5, 0.75];
/** A gap is wide if it is this many tolerances long, and this fraction of the whole chain. */
const WIDE = { tolerances: 8, fraction: 1 / 2000 };
/** A guide stands between points that are each uncertain by the tolerance, and is less sure than they. */
const GUIDE_TOLERANCES = 1.5;
/** At a peak of curvature the true curve bulges beyond both arcs, by about this fraction of their height. */
const BEYOND_ARCS = 0.15;
/** The points should decide wherever there are any. */
const GUIDE_WEIGHT = 0.1;

/** The points at the ascending indices `chosen`, which hold the chain's ends. */
export function targetsOf(chain: Chain, chosen: ArrayLike<number>, tolerance: number): Targets {
  const lengths = chordLengths(chain);
  const wide = Math.max(WIDE.tolerances * tolerance, WIDE.fraction * sum(lengths));
  const rows: { point: Vec3; position: number; allowance: number; weight: number }[] = [];
  const pins: number[] = [];
  for (let i = 0; i < chosen.length; i++) {
    const index = chosen[i];
    const [point, given] = [pointAt(chain.points, index), chain.weights?.[index] ?? 1];
    const weight = given === Infinity ? 1 : given;
    if (given === Infinity && !isEnd(chain, index)) pins.push(rows.length);
    rows.push({ point, position: index, allowance: tolerance, weight });
    if (!(lengths[index] > wide) || (chosen[i + 1] ?? pointCount(chain)) !== index + 1) continue;
    const { height, doubt } = bulge(chain, index);
    for (const fraction of GUIDE_FRACTIONS) {
      const arch = 4 * fraction * (1 - fraction);
      rows.push({
        point: addScaled(addScaled(point, chord(chain, index), fraction), height, arch),
        position: index + fraction,
        allowance: GUIDE_TOLERANCES * tolerance + arch * doubt,
        weight: GUIDE_WEIGHT * weight,
      });
    }
  }
  const [start, end] = [0, gapCount(chain)].map((index) => (chain.closed ? undefined : givenTangent(chain, index)));
  return {
    points: packPoints(rows.map((row) => row.point)),
    closed: chain.closed,
    weights: Float64Array.from(rows, (row) => row.weight),
    positions: Float64Array.from(rows, (row) => row.position),
    allowances: Float64Array.from(rows, (row) => row.allowance),
    pins,
    ends: [start && normalize(start), end && normalize(end)],
  };
}

export const parametersOf = ({ positions }: Targets, ofChain: Float64Array): Float64Array =>
  positions.map((position) => valueAt(ofChain, position));

/**
 * Parameters for all of the chain, from the feet of its targets. Between those they are spaced as the `original` ones
 * are.
 */
export function feetOfChain(chain: Chain, targets: Targets, feet: Float64Array, original: Float64Array): Float64Array {
  const was = parametersOf(targets, original);
  const sites = original.map((t) => valueAt(feet, indexAt(was, t)));
  if (chain.closed) sites[gapCount(chain)] = sites[0] + 1;
  return sites;
}

/**
 * Where the curve should pass the middle of a gap, measured from its chord. Two arcs span the gap: one through a point
 * before it, and one through a point after. A curve whose curvature only rises or falls lies between them.
 */
function bulge(chain: Chain, gap: number): { height: Vec3; doubt: number } {
  const arcs = [arcHeight(chain, gap, -1), arcHeight(chain, gap + 1, 1)].filter((height) => height !== undefined);
  const [first = [0, 0, 0], second] = arcs;
  if (!second) return { height: first, doubt: norm(first) / 2 };
  const height = lerp(first, second, 1 / 2);
  return { height, doubt: distance(first, second) / 2 + BEYOND_ARCS * norm(height) };
}

/** The third point of an arc is at least this fraction of the gap away, or its noise would be magnified. */
const LEVER = 1 / 4;
/** An arc's angle to its chord is held to that of a half circle. */
const STEEPEST = Math.PI / 2;

/** For the gap that has the point `end` on its side `outward`: the height of the arc that carries on beyond it. */
function arcHeight(chain: Chain, end: number, outward: 1 | -1): Vec3 | undefined {
  const across = chord(chain, end, end - outward);
  const heightOf = (angle: number, side: Vec3): Vec3 =>
    scale(normalize(reject(side, normalize(across))), (norm(across) / 2) * Math.tan(Math.min(angle, STEEPEST) / 2));
  const tangent = givenTangent(chain, end % pointCount(chain));
  if (tangent) return heightOf(angleBetween(scale(tangent, -outward), across), scale(tangent, -outward));
  if (isEnd(chain, end)) return undefined;
  let third = end + outward;
  const canGoOn = (): boolean => !isEnd(chain, third) && Math.abs(third - end) < pointCount(chain) - 2;
  while (norm(chord(chain, end, third)) < LEVER * norm(across) && canGoOn()) third += outward;
  const inward = negate(chord(chain, end, third));
  return heightOf(angleBetween(inward, add(inward, across)), inward);
}

/** The ascending indices, and those of the points that the curve must pass through. */
export function withPins({ weights }: Chain, chosen: Int32Array): Int32Array {
  if (!weights?.includes(Infinity)) return chosen;
  const pins = indexRange(0, weights.length - 1).filter((index) => weights[index] === Infinity);
  return Int32Array.from(new Set([...chosen, ...pins])).sort();
}
