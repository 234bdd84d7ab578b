import { sum } from '../../math/series.js';
import { basisSize } from '../../nurbs/basis.js';
import { basisTable } from '../../nurbs/basis-table.js';
import { applyChange } from '../../nurbs/change-basis.js';
import { across, type Direction, type NurbsSurface } from '../../nurbs/nurbs.js';
import { type Spline, splineSurface, surfaceSpline, transposeGrid } from '../../nurbs/spline.js';
import { collocate } from '../collocate.js';
import { gapsBetween } from '../errors.js';
import { interpolationSpace, type KnotMethod } from '../knots.js';
import { fairing, type Penalty, SPANS_PER_WAVE, solveLeastSquares } from '../least-squares.js';
import { chordLengths } from '../points.js';
import { clampedOver, evenSpace, type SplineSpace, spaceOf } from '../space.js';
import { type Creased, fitByStretches, type Stretch } from './creases.js';
import { type Both, both, type Grid, lineOf } from './grid.js';
import type { NetProblem, NetTrial } from './lightest-surface.js';

/** The surface whose spline in each direction is fitted to the rows of the last, stretch by stretch. */
function tensorFit(
  grid: Creased,
  parameters: Both<Float64Array>,
  fit: (direction: Direction, stretch: Stretch) => Spline,
): NurbsSurface {
  const fitAlong = (way: Direction, values: Float64Array): Spline =>
    fitByStretches(grid.cuts[way], parameters[way].subarray(0, grid.count[way]), values, (stretch) =>
      fit(way, stretch),
    );
  const rows = fitAlong('u', grid.points);
  return splineSurface(fitAlong('v', transposeGrid(rows.coefficients, basisSize(rows), 3)), 'v', rows);
}

/** The surface through the grid. The NURBS Book, §9.2.5. */
export const throughGrid = (
  grid: Creased,
  parameters: Both<Float64Array>,
  degrees: Both<number>,
  knots: KnotMethod,
): NurbsSurface =>
  tensorFit(grid, parameters, (way, { sites, values }) =>
    collocate({ sites, degree: degrees[way], closed: grid.closed[way], knots }, values),
  );

/**
 * The least-squares surface in the spaces that `choose` gives. It passes through the grid's corners, and each edge and
 * crease depends on its own points alone. The NURBS Book, §9.4.3.
 */
export function approximateGrid(
  grid: Creased,
  parameters: Both<Float64Array>,
  choose: (direction: Direction, stretch: Stretch) => { readonly space: SplineSpace; readonly penalty?: Penalty },
): NurbsSurface {
  return tensorFit(grid, parameters, (direction, stretch) => {
    const [{ sites, values }, { space, penalty }] = [stretch, choose(direction, stretch)];
    const weights = sites.map((t) => (!grid.closed[direction] && (t === 0 || t === 1) ? Infinity : 1));
    return clampedOver(space, solveLeastSquares(space, [{ sites, values, weights }], penalty));
  });
}

/** The surface near the grid without its ripples shorter than `wavelength`. */
export function fairedGrid(
  grid: Creased,
  parameters: Both<Float64Array>,
  degrees: Both<number>,
  wavelength: number,
): NurbsSurface {
  return approximateGrid(grid, parameters, (way, { sites: { length: count }, width }) => {
    const length = width * sum(chordLengths(lineOf(grid, way, grid.count[across(way)] >> 1)));
    const wave = Math.min(1, Math.max(wavelength / length, 1 / count));
    return {
      space: evenSpace(degrees[way], Math.min(Math.ceil(SPANS_PER_WAVE / wave), count), grid.closed[way]),
      penalty: fairing(Math.min(degrees[way], count - 1), wave, count),
    };
  });
}

/** The grid as a search for knots. They are chosen from those of interpolation, so the search can always succeed. */
export function gridProblem(grid: Creased, parameters: Both<Float64Array>, degrees: Both<number>): NetProblem {
  const { count, closed, cuts } = grid;
  const degreeOf = (way: Direction, { length }: Float64Array): number =>
    closed[way] ? degrees[way] : Math.min(degrees[way], length - 1);
  const fullSpace = (way: Direction, sites: Float64Array): SplineSpace =>
    interpolationSpace(sites, degreeOf(way, sites), closed[way], 'natural');
  const isInside = (knot: number): boolean => knot > 0 && knot < 1;
  const candidates = both((way) => {
    const stretches = cuts[way].slice(1).map((last, k) => parameters[way].subarray(cuts[way][k], last + 1));
    return Float64Array.from(stretches.flatMap((sites) => [...fullSpace(way, sites).knots.filter(isInside)]));
  });
  const spaceWith = (way: Direction, all: Float64Array, { sites, from, width }: Stretch): SplineSpace => {
    const knots = all.map((knot) => (knot - from) / width).filter(isInside);
    // A closed space of even degree has no knot at 0 when it interpolates, and one knot too many with it.
    const isFull = closed[way] && knots.length + 1 >= count[way];
    return isFull ? fullSpace(way, sites) : spaceOf(degreeOf(way, sites), knots, closed[way]);
  };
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
        approximateGrid(grid, parameters, (way, stretch) => ({ space: spaceWith(way, knots[way], stretch) })),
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
