import { cyclic, indexRange } from '../../math/indices.js';
import { DEGREE } from '../../math/interval.js';
import { indexOfLargest, sum } from '../../math/series.js';
import { angleBetween, cross, dot, norm, normalize } from '../../math/vector.js';
import { type Chain, chord, gapCount, isEnd, pointCount, subchain, turnAt } from '../points.js';

/**
 * `auto` finds turns that stand out from their neighbours. A number makes a corner of every turn over so many degrees.
 */
export type CornerRule = 'auto' | 'none' | number;

/** Less than this is never a corner. */
const LEAST_TURN = 20 * DEGREE;
/** More than this always is: no sampling of a smooth curve is so coarse. */
const SURE_TURN = 135 * DEGREE;
/**
 * A corner turns this many times as far as its neighbours. The nose of a coarsely tabulated airfoil reaches about 4.
 */
const CONTRAST = 6;

/**
 * The indices of the points at which the chain has a corner, ascending. Turns are measured between points at least
 * `reach` apart, so that noise well below that makes none.
 */
export function findCorners(chain: Chain, rule: CornerRule, reach = 0): number[] {
  if (rule === 'none') return [];
  const count = pointCount(chain);
  const [behind, ahead] = [neighbours(chain, reach, -1), neighbours(chain, reach, 1)];
  const turns = new Float64Array(count).map((_, i) => {
    const [from, to] = [chord(chain, behind[i], i), chord(chain, i, ahead[i])];
    return isEnd(chain, i) || Math.min(norm(from), norm(to)) < reach ? 0 : angleBetween(from, to);
  });
  if (rule === 'auto' && isRough(turns) && isRough(turns.map((_, i) => turnAt(chain, i)))) return [];
  const turn = (index: number): number => turns[cyclic(index, count)];
  const standsOut = (i: number): boolean => {
    const [before, after] = [cyclic(behind[i], count), cyclic(ahead[i], count)];
    const over = (own: number, left: number, right: number): boolean =>
      own > CONTRAST * Math.max(turn(left), turn(right));
    // Two corners side by side, as at a blunt trailing edge, are compared with what lies beyond the pair.
    const paired = (other: number, left: number, right: number): boolean =>
      over(Math.min(turns[i], turns[other]), left, right);
    return (
      over(turns[i], before, after) || paired(after, before, ahead[after]) || paired(before, behind[before], after)
    );
  };
  const isPeak = (i: number): boolean =>
    indexRange(behind[i] + 1, ahead[i] - 1).every((k) => (k < i ? turn(k) < turns[i] : turn(k) <= turns[i]));
  const isSharp = (i: number): boolean =>
    rule === 'auto' ? turns[i] > SURE_TURN || (turns[i] > LEAST_TURN && standsOut(i)) : turns[i] > rule * DEGREE;
  const bends = Array.from(indexRange(0, count - 1).filter((i) => isSharp(i) && isPeak(i)));
  const corners = bends.flatMap((i) => vertexOf(chain, indexRange(behind[i] + 1, ahead[i] - 1), i, turns[i]));
  const found = [...new Set(corners.map((index) => cyclic(index, count)))].sort((a, b) => a - b);
  return rule === 'auto' ? found.filter((index) => !isRoundNose(chain, index)) : found;
}

/**
 * Beside the tip of a parabola, a table turns by about 0.3 of the angle between its sides. Beside a wedge, by next to
 * nothing.
 */
const ROUND_NOSE = 0.08;

/**
 * Whether a sharp turn is the tip of a round nose that the table has too few points to show. A seam is a tail, and no
 * nose.
 */
function isRoundNose(chain: Chain, index: number): boolean {
  const turn = turnAt(chain, index);
  if (index === 0 || turn < Math.PI / 3) return false;
  const axis = normalize(cross(chord(chain, index - 1), chord(chain, index)));
  const turnBy = (at: number): number =>
    isEnd(chain, at) ? 0 : Math.sign(dot(cross(chord(chain, at - 1), chord(chain, at)), axis)) * turnAt(chain, at);
  const curvatureAt = (at: number): number => turnBy(at) / (norm(chord(chain, at - 1)) + norm(chord(chain, at)));
  const sides = [turnBy(index - 1), turnBy(index + 1)];
  // The arcs of a pointed arch turn too, but no less further on.
  const flattens = [-1, 1].every((step) => curvatureAt(index + step) > FLATTENING * curvatureAt(index + 3 * step));
  return (
    flattens && sides.every((side) => side > 0 && side < turn / 2) && sum(sides) > 2 * ROUND_NOSE * (Math.PI - turn)
  );
}

/** Two points further from a round nose, the curvature has fallen by this factor at least. */
const FLATTENING = 1.5;

/** The two sharpest of some turns have less than this fraction of a rounded bend. */
const ROUNDED_FRACTION = 0.9;
/** Noise makes the turns add up to more than so many times the bend's own. Without it they add up to twice at most. */
const NOISY = 2;

/**
 * The corner of a bend that turns by `whole` about `peak`, seen from afar. Point by point, it may be a clean curve that
 * has none: a small fillet, or an airfoil's nose.
 */
function vertexOf(chain: Chain, bend: Int32Array, peak: number, whole: number): number[] {
  const turns = Float64Array.from(bend, (index) => turnAt(chain, index));
  if (sum(turns) > NOISY * whole) return [peak];
  const [first, second = 0] = turns.toSorted().reverse();
  return first + second < ROUNDED_FRACTION * whole ? [] : [bend[indexOfLargest(turns)]];
}

/** So many turns, of which such a fraction are well past a right angle, come from noise or from points in no order. */
const ROUGH = { turns: 30, fraction: 0.2, angle: 100 * DEGREE };

export const isRough = (turns: Float64Array): boolean =>
  turns.length >= ROUGH.turns && turns.filter((turn) => turn > ROUGH.angle).length > ROUGH.fraction * turns.length;

/** For each point, a near one in the direction of `step` that is at least `reach` away, or else the last there is. */
function neighbours(chain: Chain, reach: number, step: 1 | -1): Int32Array {
  const count = pointCount(chain);
  const found = new Int32Array(count);
  for (let n = 0, apart = 1; n < count; n++) {
    const i = step === 1 ? n : count - 1 - n;
    const room = chain.closed ? count >> 1 : count - 1 - n;
    apart = Math.min(Math.max(apart - 1, 1), room);
    while (reach > 0 && apart < room && norm(chord(chain, i, i + step * apart)) < reach) apart++;
    found[i] = i + step * apart;
  }
  return found;
}

/** A smooth stretch of a chain. */
export interface SmoothPiece {
  readonly chain: Chain;
  /** The index of its first point in the whole. */
  readonly first: number;
}

/** The chain cut at its corners. A closed one then starts at the first of them. A corner has no one tangent. */
export function splitAtCorners(chain: Chain, corners: readonly number[]): SmoothPiece[] {
  if (corners.length === 0) return [{ chain, first: 0 }];
  const tangents = chain.tangents?.slice();
  for (const corner of corners) tangents?.fill(0, 3 * corner, 3 * corner + 3);
  const cuts = chain.closed ? [...corners, corners[0] + pointCount(chain)] : [0, ...corners, gapCount(chain)];
  return cuts.slice(1).map((last, i) => ({
    chain: subchain({ ...chain, tangents }, indexRange(cuts[i], last), false),
    first: cuts[i],
  }));
}
