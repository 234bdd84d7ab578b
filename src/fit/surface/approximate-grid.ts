import { sum } from '../../math/series.js';
import { basisSize } from '../../nurbs/basis.js';
import { basisTable } from '../../nurbs/basis-table.js';
import { applyChange } from '../../nurbs/change-basis.js';
import { across, type Direction, type NurbsSurface } from '../../nurbs/nurbs.js';
import { type Spline, splineSurface, surfaceSpline, transposeGrid } from '../../nurbs/spline.js';
import { gapsBetween } from '../errors.js';
import { interpolationSpace } from '../knots.js';
import { fairing, type Penalty, SPANS_PER_WAVE, solveLeastSquares } from '../least-squares.js';
import { chordLengths } from '../points.js';
import { clampedOver, evenSpace, type SplineSpace, spaceOf } from '../space.js';
import { type Both, both, type Grid, lineOf } from './grid.js';
import type { NetProblem, NetTrial } from './lightest-surface.js';

/**
 * The least-squares surface in these spaces, fitted one direction after the other. It passes through the grid's
 * corners, and each edge depends on that edge's points alone. The NURBS Book, §9.4.3.
 */
export function approximateGrid(
  grid: Grid,
  parameters: Both<Float64Array>,
  spaces: Both<SplineSpace>,
  penalties?: Both<Penalty>,
): NurbsSurface {
  const fitAlong = (direction: Direction, values: Float64Array): Spline => {
    const sites = parameters[direction].subarray(0, grid.count[direction]);
    const weights = sites.map((t) => (!grid.closed[direction] && (t === 0 || t === 1) ? Infinity : 1));
    return clampedOver(
      spaces[direction],
      solveLeastSquares(spaces[direction], [{ sites, values, weights }], penalties?.[direction]),
    );
  };
  const rows = fitAlong('u', grid.points);
  return splineSurface(fitAlong('v', transposeGrid(rows.coefficients, basisSize(rows), 3)), 'v', rows);
}

/** The surface near the grid without its ripples shorter than `wavelength`. */
export function fairedGrid(
  grid: Grid,
  parameters: Both<Float64Array>,
  degree: number,
  wavelength: number,
): NurbsSurface {
  const waves = both((direction) => {
    const length = sum(chordLengths(lineOf(grid, direction, grid.count[across(direction)] >> 1)));
    return Math.min(1, Math.max(wavelength / length, 1 / grid.count[direction]));
  });
  const spans = (way: Direction): number => Math.min(Math.ceil(SPANS_PER_WAVE / waves[way]), grid.count[way]);
  return approximateGrid(
    grid,
    parameters,
    both((way) => evenSpace(degree, spans(way), grid.closed[way])),
    both((way) => fairing(Math.min(degree, grid.count[way] - 1), waves[way], grid.count[way])),
  );
}

/** The grid as a search for knots. They are chosen from those of interpolation, so the search can always succeed. */
export function gridProblem(grid: Grid, parameters: Both<Float64Array>, degree: number): NetProblem {
  const { count, closed } = grid;
  const degrees = both((way) => (closed[way] ? degree : Math.min(degree, count[way] - 1)));
  const full = both((way) =>
    interpolationSpace(parameters[way].subarray(0, count[way]), degrees[way], closed[way], 'natural'),
  );
  const candidates = both((way) => full[way].knots.filter((knot) => knot > 0 && knot < 1));
  // A closed space of even degree has no knot at 0 when it interpolates, and one knot too many with it.
  const spaceWith = (way: Direction, knots: Float64Array): SplineSpace =>
    knots.length + 1 >= count[way] && closed[way] ? full[way] : spaceOf(degrees[way], knots, closed[way]);
  return {
    points: grid.points,
    closed,
    parameterOf: (index, direction) =>
      parameters[direction][direction === 'u' ? Math.floor(index / count.v) : index % count.v],
    candidates,
    mostControlPoints: Infinity,
    fit: (knots) =>
      gridTrial(
        grid,
        parameters,
        approximateGrid(
          grid,
          parameters,
          both((way) => spaceWith(way, knots[way])),
        ),
      ),
  };
}

/** The surface is evaluated one direction after the other, which is far quicker than point by point. */
export function gridTrial({ points, count }: Grid, parameters: Both<Float64Array>, surface: NurbsSurface): NetTrial {
  const valuesAt = (spline: Spline, direction: Direction): Float64Array => {
    const { order, first, rows } = basisTable(spline, parameters[direction].subarray(0, count[direction]));
    const factors = new Float64Array(order * first.length).map((_, at) => rows[at + order * Math.floor(at / order)]);
    return applyChange({ width: order, first, factors }, spline.coefficients, spline.stride);
  };
  const columns = transposeGrid(valuesAt(surfaceSpline(surface, 'v'), 'v'), count.v, 3);
  const found = valuesAt({ ...surface.u, stride: 3 * count.v, coefficients: columns }, 'u');
  return { surface, gaps: gapsBetween(points, found) };
}
