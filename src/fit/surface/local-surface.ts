import { cyclic } from '../../math/indices.js';
import { differences, sum } from '../../math/series.js';
import { lerp, pointAt, scale, subtract, type Vec3 } from '../../math/vector.js';
import { across, type Direction, type NurbsSurface } from '../../nurbs/nurbs.js';
import { collocateGrid } from '../collocate.js';
import { estimateTangents, type TangentMethod } from '../parameters/tangents.js';
import { chordLengths } from '../points.js';
import { type Both, both, type Grid, gridIndex, lineOf } from './grid.js';
import { collocationRows, hermiteValues } from './interpolate-surface.js';

/**
 * The C¹ surface with one bicubic patch for each cell of the grid, which depends on the nearest points only. Flat
 * stretches stay flat. The NURBS Book, §9.3.5, but with the two estimates of each twist counting the same.
 */
export function localSurface(grid: Grid, parameters: Both<Float64Array>, method: TangentMethod): NurbsSurface {
  const derivatives = both((direction) => derivativesAlong(grid, direction, method));
  const intervals = both((direction) => differences(parameters[direction]));
  const rateOf = (along: Direction, step: number, line: number): Vec3 => {
    const field = (index: number): Vec3 =>
      pointAt(derivatives[across(along)], gridIndex(grid, along, cyclic(index, grid.count[along]), line));
    return besselRate(field, intervals[along], grid.closed[along], step);
  };
  const collocations = both((direction) => collocationRows(parameters[direction], grid.closed[direction], () => true));
  const values = hermiteValues(collocations, (i, j, alongU, alongV) => {
    if (alongU && alongV) return lerp(rateOf('u', i, j), rateOf('v', j, i), 1 / 2);
    return pointAt(alongU ? derivatives.u : alongV ? derivatives.v : grid.points, gridIndex(grid, 'u', i, j));
  });
  // Natural knots at doubled sites are double knots, which is what keeps each patch to itself.
  const cubic = { degree: 3, knots: 'natural' } as const;
  return collocateGrid({ ...collocations.u, ...cubic }, { ...collocations.v, ...cubic }, values);
}

/** At each point, the tangent of its line times that line's length. Equation 9.58. */
function derivativesAlong(grid: Grid, along: Direction, method: TangentMethod): Float64Array {
  const derivatives = new Float64Array(grid.points.length);
  for (let line = 0; line < grid.count[across(along)]; line++) {
    const chain = lineOf(grid, along, line);
    const [tangents, length] = [estimateTangents(chain, method), sum(chordLengths(chain))];
    for (let step = 0; step < grid.count[along]; step++) {
      derivatives.set(scale(pointAt(tangents, step), length), 3 * gridIndex(grid, along, step, line));
    }
  }
  return derivatives;
}

/** The slope at `index` of the parabola through three values of `field`. Equations 9.28, 9.30 and 9.32. */
function besselRate(field: (index: number) => Vec3, intervals: Float64Array, closed: boolean, index: number): Vec3 {
  const width = (gap: number): number => intervals[cyclic(gap, intervals.length)];
  const slope = (gap: number): Vec3 => scale(subtract(field(gap + 1), field(gap)), 1 / width(gap));
  if (intervals.length === 1) return slope(0);
  const middle = closed ? index : Math.max(1, Math.min(index, intervals.length - 1));
  const [before, after] = [width(middle - 1), width(middle)];
  const beyond = index < middle ? -before : index > middle ? before + 2 * after : before;
  return lerp(slope(middle - 1), slope(middle), beyond / (before + after));
}
