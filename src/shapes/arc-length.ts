import { clamp, subdivide } from '../math/interval.js';
import { integrate } from '../math/quadrature.js';
import { findRoot } from '../math/roots.js';
import { intervalOf } from '../math/series.js';
import { norm } from '../math/vector.js';
import { curveBreaks, curveDerivatives, type Segment, samplesPerPiece } from './curve.js';

/** A curve's parameters against the length along it. */
export interface ArcLength {
  readonly total: number;
  /** From the start to parameter `t`. */
  lengthAt(t: number): number;
  parameterAt(length: number): number;
}

/** On stretches as short as `samplesPerPiece` makes them, this many nodes leave only rounding for a regular curve. */
const GAUSS_NODES = 8;

/** The segment's length, by Gauss quadrature, and the way from a parameter to a length and back. */
export function arcLength(segment: Segment): ArcLength {
  const speed = (t: number): number => norm(curveDerivatives(segment.curve, t, 1)[1]);
  const marks = subdivide(curveBreaks(segment), samplesPerPiece(segment.curve));
  const lengths = [0];
  const from = (i: number, t: number): number => lengths[i] + integrate(speed, [marks[i], t], GAUSS_NODES);
  for (let i = 1; i < marks.length; i++) lengths.push(from(i - 1, marks[i]));
  const total = lengths[lengths.length - 1];
  return {
    total,
    lengthAt: (t) => from(intervalOf(marks, t), t),
    parameterAt(length) {
      const wanted = clamp(length, [0, total]);
      const i = intervalOf(lengths, wanted);
      return findRoot((t) => from(i, t) - wanted, [marks[i], marks[i + 1]]);
    },
  };
}
