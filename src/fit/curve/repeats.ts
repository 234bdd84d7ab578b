import { boxOf, diagonal } from '../../math/box.js';
import { sum } from '../../math/series.js';
import { norm } from '../../math/vector.js';
import { type Chain, cannotFit, chord, chordLengths, pointCount, subchain } from '../points.js';

/** A chain without the points that repeat their neighbour, and what became of each point given. */
export interface Distinct {
  readonly chain: Chain;
  /** For each point of the chain, its index among those given. */
  readonly kept: readonly number[];
  /** For each point given, the index in the chain of the one that stands for it, and how far off that is. */
  readonly standIns: Int32Array;
  readonly offsets: Float64Array;
  /** How many were left out, a closing point aside. */
  readonly repeats: number;
}

/**
 * Points are one if they are nearer than these fractions of the chain's size, of its mean gap and of the tolerance.
 * That takes in the rounding of single precision, whose tiny step in any direction would bend the curve.
 */
const SAME = { size: 1e-6, gap: 1e-4, tolerance: 0.01 };

/** Unless `close` says otherwise, a chain that comes back to its first point is closed. */
export function withoutRepeats(given: Chain, close: boolean | undefined, tolerance: number = Infinity): Distinct {
  const count = pointCount(given);
  const gap = sum(chordLengths(given)) / count;
  const near = Math.min(SAME.size * diagonal(boxOf(given.points)), SAME.gap * gap, SAME.tolerance * tolerance);
  const kept = [0];
  const standIns = new Int32Array(count);
  for (let i = 1; i < count; i++) {
    if (norm(chord(given, kept[kept.length - 1], i)) > near) kept.push(i);
    standIns[i] = kept.length - 1;
  }
  if (kept.length < 2) throw cannotFit('all the points are the same', 'Check which columns hold the coordinates.');
  const repeats = count - kept.length;
  const returns = norm(chord(given, 0, kept[kept.length - 1])) <= near;
  const closed = close ?? (returns && kept.length > 3);
  if (closed && returns) standIns.fill(0, kept.pop());
  if (closed && kept.length < 3)
    throw cannotFit('a closed curve needs at least 3 different points', 'Give more, or leave it open.');
  const offsets = new Float64Array(count).map((_, i) =>
    kept[standIns[i]] === i ? 0 : norm(chord(given, kept[standIns[i]], i)),
  );
  const chain = subchain(given, kept, closed);
  for (const [i, weight] of given.weights?.entries() ?? [])
    if (weight === Infinity) chain.weights?.fill(weight, standIns[i], standIns[i] + 1);
  return { chain, kept, standIns, offsets, repeats };
}
