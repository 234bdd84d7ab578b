import { distance, type Vec3 } from '../../math/vector.js';
import { possibleKinks, trim } from '../../nurbs/exact-edits.js';
import { lineSegment, pointAlong, wholeCurve } from '../../shapes/curve.js';
import { jointAt } from '../sections/joints.js';
import { cutAt } from '../sections/match-parameters.js';
import { tipsOf, withGapsShut, withoutSpecks } from './chaining.js';
import type { Outline } from './panels.js';

/** With its splines cut at their corners, and straight splines as lines, so that each segment makes one smooth face. */
export function inSmoothPieces(outline: Outline, accuracy: number): Outline {
  const pieces = outline.flatMap((segment) => {
    if (segment.curve.kind !== 'nurbs') return [segment];
    const whole = trim(segment.curve, segment.range);
    const corners = possibleKinks(whole).filter((t) => whole.degree === 1 || jointAt(whole, t)?.corner);
    return cutAt(whole, corners)
      .map(wholeCurve)
      .map((piece) => (whole.degree === 1 ? lineSegment(pointAlong(piece, 0), pointAlong(piece, 1)) : piece));
  });
  const { outlines } = withoutSpecks(
    pieces.map((piece) => [piece]),
    accuracy,
  );
  return withGapsShut(outlines.flat(), accuracy);
}

/** The outline, closed if it is open by lines through `via`. */
export function closedThrough(outline: Outline, via: readonly Vec3[], accuracy: number): Outline {
  const [start, end] = tipsOf(outline);
  if (distance(start, end) <= accuracy) return outline;
  const stops = [end, ...via, start].filter((stop, i, all) => i === 0 || distance(stop, all[i - 1]) > accuracy);
  return [...outline, ...stops.slice(1).map((stop, i) => lineSegment(stops[i], stop))];
}
