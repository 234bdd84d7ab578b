import { divide } from '../../../../src/math/interval.js';
import { largest } from '../../../../src/math/series.js';
import { addScaled, distance, ORIGIN, type Vec3 } from '../../../../src/math/vector.js';
import { nurbsCurvePoint, nurbsSurfacePoint } from '../../../../src/nurbs/evaluate.js';
import type { NurbsCurve, NurbsSurface } from '../../../../src/nurbs/nurbs.js';
import { curveFromPowerBasis, surfaceFromPowerBasis } from '../../../../src/shapes/edit/power-basis.js';
import type { Entity } from '../../syntax/entity.js';
import type { DeckReading } from '../reading.js';

// Types 112 and 114 hold cubic pieces in powers of their parameters. Each is a spline, exactly, but for the rounding
// that keeps printed pieces from meeting.

const JOINED = 'the pieces of a parametric spline did not meet exactly, and were joined';
const POWERS = [0, 1, 2, 3];

function readBreaks(at: Entity, first: number, spans: number): number[] {
  const breaks = Array.from(at.reals(first, spans + 1));
  if (spans > 0 && breaks.every((value, i) => i === 0 || value > breaks[i - 1])) return breaks;
  throw at.error('its breakpoints do not rise', 'invalid-spline');
}

/** The x, y and z of one coefficient, which stand `step` parameters apart. */
const coefficient = (at: Entity, index: number, step: number): Vec3 => [
  at.real(index),
  at.real(index + step),
  at.real(index + 2 * step),
];

const horner = (powers: readonly Vec3[], t: number): Vec3 =>
  powers.reduceRight((sum, term) => addScaled(term, sum, t), ORIGIN);

export function readPiecewiseCurve(at: Entity, reading: DeckReading): NurbsCurve {
  const spans = at.natural(4);
  at.need(5 + 13 * spans);
  const breaks = readBreaks(at, 5, spans);
  const pieces = breaks.slice(1).map((_, span) => POWERS.map((k) => coefficient(at, 6 + spans + 12 * span + k, 4)));
  const result = curveFromPowerBasis({ breaks, pieces });
  const gaps = pieces.map(([start], span) => distance(start, nurbsCurvePoint(result, breaks[span])));
  return reading.approximate(at, JOINED, { result, sampledError: largest(gaps) });
}

/** Each row of patches is followed by one that is only padding. */
export function readPiecewiseSurface(at: Entity, reading: DeckReading): NurbsSurface {
  const [rows, columns] = [at.natural(3), at.natural(4)];
  const patchAt = (row: number, column: number): number => 7 + rows + columns + 48 * (row * (columns + 1) + column);
  at.need(patchAt(rows - 1, columns) - 1);
  const [uBreaks, vBreaks] = [readBreaks(at, 5, rows), readBreaks(at, 6 + rows, columns)];
  const patch = (row: number, column: number): Vec3[][] =>
    POWERS.map((k) => POWERS.map((l) => coefficient(at, patchAt(row, column) + 4 * l + k, 16)));
  const patches = uBreaks.slice(1).map((_, row) => vBreaks.slice(1).map((_, column) => patch(row, column)));
  const result = surfaceFromPowerBasis({ uBreaks, vBreaks, patches });
  let sampledError = 0;
  for (const [row, strip] of patches.entries()) {
    for (const [column, powers] of strip.entries()) {
      for (const v of divide([vBreaks[column], vBreaks[column + 1]], POWERS.length)) {
        const alongU = powers.map((alongV) => horner(alongV, v - vBreaks[column]));
        for (const u of divide([uBreaks[row], uBreaks[row + 1]], POWERS.length)) {
          const gap = distance(horner(alongU, u - uBreaks[row]), nurbsSurfacePoint(result, u, v));
          sampledError = Math.max(sampledError, gap);
        }
      }
    }
  }
  return reading.approximate(at, JOINED, { result, sampledError });
}
