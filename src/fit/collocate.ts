import { basisSize } from '../nurbs/basis.js';
import { solveCollocation } from '../nurbs/interpolate.js';
import type { NurbsSurface } from '../nurbs/nurbs.js';
import { type Spline, splineSurface, transposeGrid } from '../nurbs/spline.js';
import { interpolationSpace, type KnotMethod } from './knots.js';
import { cannotFit } from './points.js';
import { clampedOver, matrixOver, slotOf } from './space.js';

export interface Collocation {
  /** Ascending from 0. A site that has a derivative besides its value is listed twice. */
  readonly sites: Float64Array;
  /** Which derivative each row is. The value comes first, but at the site 1 last: then no pivot is zero. */
  readonly orders?: Uint8Array;
  readonly degree: number;
  readonly closed: boolean;
  readonly knots: KnotMethod;
}

/**
 * The spline that takes the rows of `values` at the sites. The degree falls if they are too few for it. Its knots
 * follow from the sites.
 */
export function collocate({ sites, orders, closed, knots, degree: wanted }: Collocation, values: Float64Array): Spline {
  const degree = closed ? wanted : Math.min(wanted, sites.length - 1);
  const space = interpolationSpace(sites, degree, closed, knots);
  const solution = solveCollocation(space, sites, values, {
    matrix: matrixOver(space),
    orders,
    slotOf: (index) => slotOf(space, index),
    // In a closed space, the B-spline that peaks at a site is this many further on.
    lead: closed ? degree + ((degree - 1) >> 1) : 0,
  });
  if (!solution) throw unsuited();
  return clampedOver(space, solution);
}

/** The surface that takes a grid of `values`, v running fastest, at the sites of both directions. §9.2.5. */
export function collocateGrid(u: Collocation, v: Collocation, values: Float64Array): NurbsSurface {
  const rows = collocate(u, values);
  return splineSurface(collocate(v, transposeGrid(rows.coefficients, basisSize(rows), 3)), 'v', rows);
}

const unsuited = (): Error =>
  cannotFit('no spline with these knots passes through the points', 'Use natural or averaged knots.');
