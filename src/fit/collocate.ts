import { bandIndex, solveBanded } from '../math/banded.js';
import { basisSize, findSpan } from '../nurbs/basis.js';
import { basisValues } from '../nurbs/basis-values.js';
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
 * The spline that takes the rows of `values` at the sites. The degree falls if they are too few for it. This is
 * `interpolateIn` with derivatives and seams. The NURBS Book, §9.2.1 to §9.2.4.
 */
export function collocate({ sites, orders, closed, knots, degree: wanted }: Collocation, values: Float64Array): Spline {
  const count = sites.length;
  const degree = closed ? wanted : Math.min(wanted, count - 1);
  const stride = values.length / count;
  const space = interpolationSpace(sites, degree, closed, knots);
  const matrix = matrixOver(space);
  const solution = new Float64Array(values.length);
  const shares = new Float64Array(3 * (degree + 1));
  // In a closed space, the B-spline that peaks at a site is this many further on.
  const lead = closed ? degree + ((degree - 1) >> 1) : 0;
  for (let i = 0; i < count; i++) {
    const order = orders ? orders[i] : 0;
    const span = findSpan(space, sites[i]);
    if (i + lead > span || i + lead < span - degree) throw unsuited();
    basisValues(space, span, sites[i], shares, order);
    const slot = slotOf(space, i + lead);
    for (let k = 0; k <= degree; k++) {
      matrix.entries[bandIndex(matrix, slot, slotOf(space, span - degree + k))] += shares[order * (degree + 1) + k];
    }
    for (let k = 0; k < stride; k++) solution[slot * stride + k] = values[i * stride + k];
  }
  if (!solveBanded(matrix, solution, stride)) throw unsuited();
  return clampedOver(space, solution);
}

/** The surface that takes a grid of `values`, v running fastest, at the sites of both directions. §9.2.5. */
export function collocateGrid(u: Collocation, v: Collocation, values: Float64Array): NurbsSurface {
  const rows = collocate(u, values);
  return splineSurface(collocate(v, transposeGrid(rows.coefficients, basisSize(rows), 3)), 'v', rows);
}

const unsuited = (): Error =>
  cannotFit('no spline with these knots passes through the points', 'Use natural or averaged knots.');
