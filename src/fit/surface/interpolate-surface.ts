import { badArgument } from '../../error.js';
import { indexRange } from '../../math/indices.js';
import { sum } from '../../math/series.js';
import { normalize, pointAt, scale, type Vec3 } from '../../math/vector.js';
import { across, type Direction, type NurbsSurface } from '../../nurbs/nurbs.js';
import { type Collocation, collocateGrid } from '../collocate.js';
import { checkedDegree } from '../goal.js';
import type { KnotMethod } from '../knots.js';
import { chordLengths, coordinatesOf, type PointList } from '../points.js';
import {
  type Both,
  both,
  type Closure,
  type Grid,
  type GridParameterOptions,
  gridOf,
  gridParameters,
  lineOf,
} from './grid.js';
import { estimateTwists, type TwistMethod, type Twists } from './twists.js';

export interface SurfaceInterpolationOptions extends GridParameterOptions {
  /** By default, where the last row or column repeats the first. */
  readonly closed?: Closure;
  /** `natural` by default. */
  readonly knots?: KnotMethod;
  /** `u` holds the tangents along u at each point of the first row and of the last; `v` those of the columns. */
  readonly tangents?: Partial<Both<readonly [start: PointList, end: PointList]>>;
  /** `chord`, the default, gives each tangent the length of its line. `given` takes the tangents as derivatives. */
  readonly speeds?: 'chord' | 'given';
  /** Needed where there are tangents in both directions. `improved` by default. */
  readonly twists?: TwistMethod | Twists;
}

/**
 * The surface over the unit square that passes through rows of points, and leaves its edges along any tangents given.
 * u runs from row to row. Time and memory are linear in the points. The NURBS Book, §9.2.5; Lockyer, §2.1.4.
 */
export function interpolateSurface(
  rows: readonly PointList[],
  options: SurfaceInterpolationOptions = {},
): NurbsSurface {
  const grid = gridOf(rows, options.closed);
  return interpolateGrid(
    grid,
    both((direction) => gridParameters(grid, direction, options).parameters),
    options,
  );
}

export function interpolateGrid(
  grid: Grid,
  parameters: Both<Float64Array>,
  options: Omit<SurfaceInterpolationOptions, 'closed'>,
): NurbsSurface {
  const { knots = 'natural', twists = 'improved' } = options;
  const degree = checkedDegree(options.degree);
  const edges = both((direction) => edgeDerivatives(grid, direction, options));
  const collocations = both((direction) => {
    const last = grid.count[direction] - 1;
    return collocationRows(
      parameters[direction],
      grid.closed[direction],
      (index) => !!edges[direction] && index % last === 0,
    );
  });
  const [u, v] = [collocations.u, collocations.v].map((collocation) => ({ ...collocation, degree, knots }));
  if (!edges.u && !edges.v) return collocateGrid(u, v, grid.points);

  const surfaceWith = (corners: Twists): NurbsSurface =>
    collocateGrid(
      u,
      v,
      hermiteValues(collocations, (i, j, alongU, alongV) => {
        if (alongU && alongV) return corners[2 * Math.sign(i) + Math.sign(j)];
        if (alongU && edges.u) return edges.u[Math.sign(i)][j];
        return alongV && edges.v ? edges.v[Math.sign(j)][i] : pointAt(grid.points, i * grid.count.v + j);
      }),
    );
  if (!edges.u || !edges.v) return surfaceWith([]);
  if (typeof twists === 'object' && twists.length !== 4) throw badArgument(`${twists.length} twists for 4 corners`);
  const unconstrained = (): NurbsSurface => interpolateGrid(grid, parameters, { degree, knots });
  return surfaceWith(
    typeof twists === 'object' ? twists : estimateTwists({ parameters, surfaceWith, unconstrained }, twists),
  );
}

function edgeDerivatives(
  grid: Grid,
  along: Direction,
  { tangents, speeds, degree }: Omit<SurfaceInterpolationOptions, 'closed'>,
): Vec3[][] | undefined {
  const count = grid.count[across(along)];
  return tangents?.[along]?.map((list) => {
    const vectors = coordinatesOf(list);
    if (grid.closed[along] || degree === 1)
      throw badArgument(`a surface that is closed or of degree 1 in ${along} takes no tangents there`);
    if (vectors.length !== 3 * count)
      throw badArgument(`${vectors.length / 3} tangents for an edge of ${count} points`);
    return Array.from({ length: count }, (_, line) => {
      const vector = pointAt(vectors, line);
      return speeds === 'given' ? vector : scale(normalize(vector), sum(chordLengths(lineOf(grid, along, line))));
    });
  });
}

/** The rows of a collocation in one direction, with the point that each belongs to. */
export interface CollocationRows extends Required<Pick<Collocation, 'sites' | 'orders' | 'closed'>> {
  readonly indices: readonly number[];
}

export function collocationRows(
  parameters: Float64Array,
  closed: boolean,
  hasDerivative: (index: number) => boolean,
): CollocationRows {
  const rows = Array.from(indexRange(0, parameters.length - (closed ? 2 : 1))).flatMap((index) => {
    const orders = hasDerivative(index) ? (parameters[index] === 1 ? [1, 0] : [0, 1]) : [0];
    return orders.map((order) => ({ index, order }));
  });
  return {
    sites: Float64Array.from(rows, ({ index }) => parameters[index]),
    orders: Uint8Array.from(rows, ({ order }) => order),
    indices: rows.map(({ index }) => index),
    closed,
  };
}

/** The points, derivatives and twists that the layouts call for, as one grid. Lockyer, equation 2.13. */
export function hermiteValues(
  { u, v }: Both<CollocationRows>,
  entry: (i: number, j: number, alongU: number, alongV: number) => Vec3,
): Float64Array {
  const values = new Float64Array(3 * u.indices.length * v.indices.length);
  for (let a = 0, at = 0; a < u.indices.length; a++) {
    for (let b = 0; b < v.indices.length; b++, at += 3) {
      [values[at], values[at + 1], values[at + 2]] = entry(u.indices[a], v.indices[b], u.orders[a], v.orders[b]);
    }
  }
  return values;
}
