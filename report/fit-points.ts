// The points of a fit on the page. Both the converter and the page's script use this.
import { add, pointAt, scale } from '../src/math/vector.js';
import { formatBound, formatCount, formatPoint } from '../src/model/words.js';
import { NOISE } from './figures.js';
import type { Finding, FitPoints } from './page-data.js';

/** The points of a fit, in the model's unit, and their distances from it in millimetres. */
export interface FittedPoints {
  readonly positions: Float64Array;
  readonly residuals: Float64Array;
  /** For each point, its line in the file. */
  readonly lines?: ArrayLike<number>;
}

/** `unit` is the model's, in millimetres. */
export function packFit({ positions, residuals, lines }: FittedPoints, unit: number): FitPoints {
  const origin = scale(pointAt(positions, 0), unit);
  return {
    origin,
    positions: Float32Array.from(positions, (value, i) => value * unit - origin[i % 3]),
    residuals,
    lines: lines && Uint32Array.from(lines),
  };
}

/** One of the points, by its index. */
export function fitFinding({ origin, positions, residuals, lines }: FitPoints, index: number): Finding {
  const [point, distance] = [add(origin, pointAt(positions, index)), residuals[index]];
  const number = `point ${formatCount(index + 1)}`;
  return {
    label: `${formatBound(distance < NOISE ? 0 : distance)}, ${lines?.[index] ? `line ${formatCount(lines[index])}` : number}`,
    note: `${number}, at ${formatPoint(point)}`,
    scene: 0,
    point,
    reach: distance,
  };
}
