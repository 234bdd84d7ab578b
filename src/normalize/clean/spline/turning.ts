import { basisTable, sampleSpline, tabulatedValues } from '../../../nurbs/basis-table.js';
import { basesOf, isSurface, type Nurbs, type NurbsCurve, type NurbsSurface } from '../../../nurbs/nurbs.js';
import { curveSpline, pointSize, surfaceSpline } from '../../../nurbs/spline.js';
import { cartesianSamples, SLOW } from './error-metric.js';
import { sitesOf } from './sampled-sections.js';

/** A curve's unit tangents or a surface's unit normals on a grid, row by row. Zero where it is too slow to have one. */
interface DirectionField {
  readonly columns: number;
  readonly directions: Float64Array;
}

/** Sites for each control point: a surface has them in both directions. */
const DENSITY = { curve: 5, surface: 3 };

/**
 * A measure for splines that replace the clamped `original`. It gives the sampled turn of their tangents or normals as
 * a fraction of `angle`, or what they add to the total turning along any line of the grid as a fraction of twice that,
 * whichever is more. A wiggle turns away and back, so it adds to the total.
 */
export function turnMeasure(original: Nurbs, angle: number): (candidate: Nurbs) => number {
  const grid = basesOf(original).map((basis) => sitesOf(basis, DENSITY[isSurface(original) ? 'surface' : 'curve']));
  const before = fieldOf(original, grid, SLOW);
  const turning = totalTurning(before, before);
  return (candidate) => {
    const after = fieldOf(candidate, grid, 0);
    let turn = 0;
    for (let at = 0; at < before.directions.length; at += 3) {
      if (isSet(before, at)) turn = Math.max(turn, apart(before.directions, at, after.directions, at));
    }
    const added = totalTurning(after, before).reduce((most, total, line) => Math.max(most, total - turning[line]), 0);
    return Math.max(turn, added / 2) / angle;
  };
}

const isSet = ({ directions }: DirectionField, at: number): boolean =>
  directions[at] !== 0 || directions[at + 1] !== 0 || directions[at + 2] !== 0;

/** The angle between two unit vectors, by the first terms of 2·asin(chord / 2). */
function apart(a: Float64Array, i: number, b: Float64Array, j: number): number {
  const squared = (a[i] - b[j]) ** 2 + (a[i + 1] - b[j + 1]) ** 2 + (a[i + 2] - b[j + 2]) ** 2;
  return Math.sqrt(squared) * (1 + squared * (1 / 24 + (3 / 640) * squared));
}

/** For each row and then each column, the sum of the turns between neighbours that are both set in `mask`. */
function totalTurning({ columns, directions }: DirectionField, mask: DirectionField): Float64Array {
  const rows = directions.length / (3 * columns);
  const totals = new Float64Array(rows + columns);
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, at += 3) {
      if (!isSet(mask, at)) continue;
      if (column > 0 && isSet(mask, at - 3)) totals[row] += apart(directions, at, directions, at - 3);
      const above = at - 3 * columns;
      if (row > 0 && isSet(mask, above)) totals[rows + column] += apart(directions, at, directions, above);
    }
  }
  return totals;
}

/** Directions whose length, before scaling, is under the fraction `slow` of the mean are left at zero. */
function fieldOf(nurbs: Nurbs, grid: readonly Float64Array[], slow: number): DirectionField {
  const directions = isSurface(nurbs) ? normalsOf(nurbs, grid[0], grid[1]) : tangentsOf(nurbs, grid[0]);
  const lengthAt = (at: number): number =>
    Math.sqrt(directions[at] ** 2 + directions[at + 1] ** 2 + directions[at + 2] ** 2);
  let sum = 0;
  for (let at = 0; slow > 0 && at < directions.length; at += 3) sum += lengthAt(at);
  const least = (3 * slow * sum) / directions.length;
  for (let at = 0; at < directions.length; at += 3) {
    const length = lengthAt(at);
    const factor = length > least ? 1 / length : 0;
    for (let k = 0; k < 3; k++) directions[at + k] *= factor;
  }
  return { columns: grid[grid.length - 1].length, directions };
}

function tangentsOf(curve: NurbsCurve, sites: Float64Array): Float64Array {
  const points = cartesianSamples(sampleSpline(curveSpline(curve), sites), pointSize(curve), 1);
  const tangents = new Float64Array(3 * sites.length);
  for (let at = 0; at < tangents.length; at++) tangents[at] = points[2 * at + 3 - (at % 3)];
  return tangents;
}

function normalsOf(surface: NurbsSurface, us: Float64Array, vs: Float64Array): Float64Array {
  const size = pointSize(surface);
  const alongU = surfaceSpline(surface, 'u');
  const rows = sampleSpline(alongU, us);
  const table = basisTable(surface.v, vs);
  const [line, slopes] = [0, 1].map(() => new Float64Array(2 * size * vs.length));
  const normals = new Float64Array(3 * us.length * vs.length);
  const rowAt = (row: number): { stride: number; coefficients: Float64Array } => ({
    stride: size,
    coefficients: rows.subarray(row * alongU.stride, (row + 1) * alongU.stride),
  });
  for (let i = 0, to = 0; i < us.length; i++) {
    tabulatedValues(table, rowAt(2 * i), line);
    tabulatedValues(table, rowAt(2 * i + 1), slopes);
    for (let at = 0; at < line.length; at += 2 * size, to += 3) {
      const byV = at + size;
      for (let k = 0; size === 4 && k < 3; k++) {
        const [weight, coordinate] = [line[at + 3], line[at + k] / line[at + 3]];
        slopes[at + k] = (slopes[at + k] - coordinate * slopes[at + 3]) / weight;
        line[byV + k] = (line[byV + k] - coordinate * line[byV + 3]) / weight;
      }
      normals[to] = slopes[at + 1] * line[byV + 2] - slopes[at + 2] * line[byV + 1];
      normals[to + 1] = slopes[at + 2] * line[byV] - slopes[at] * line[byV + 2];
      normals[to + 2] = slopes[at] * line[byV + 1] - slopes[at + 1] * line[byV];
    }
  }
  return normals;
}
