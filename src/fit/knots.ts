import { badArgument } from '../error.js';
import { valueAt } from '../math/series.js';
import { cannotFit } from './points.js';
import { periodicSpace, repeated, type SplineSpace, spaceOf } from './space.js';

/**
 * `natural` puts the knots at the parameters, or for an even degree midway between them. `averaged` takes running
 * means of them. `uniform` ignores them, and so may leave no solution. Lockyer, §2.4; The NURBS Book, equation 9.8.
 */
export type KnotMethod = 'natural' | 'averaged' | 'uniform';

/** The space with one B-spline for each of the ascending `sites`. A site with a derivative is listed twice. */
export function interpolationSpace(
  sites: Float64Array,
  degree: number,
  closed: boolean,
  method: KnotMethod,
): SplineSpace {
  const window = method === 'averaged' ? degree : 2 - (degree % 2);
  const meanFrom = (first: number): number => {
    let total = 0;
    for (let k = 0; k < window; k++) total += closed ? repeated(sites, first + k) : sites[first + k];
    return total / window;
  };
  if (closed) {
    const even = (i: number): number => (i + (1 - (degree % 2)) / 2) / sites.length;
    const period = sites.map((_, i) => (method === 'uniform' ? even(i) : meanFrom(i - ((window - 1) >> 1))));
    return periodicSpace(degree, period, degree);
  }
  const spans = sites.length - degree;
  const knot = (i: number): number =>
    method === 'uniform' ? (i + 1) / spans : meanFrom(i + 1 + (degree - window) / 2);
  return spaceOf(
    degree,
    new Float64Array(spans - 1).map((_, i) => knot(i)),
    false,
  );
}

/**
 * The space of `size` B-splines whose spans hold equal fractions of the `parameters`, which run from 0 to 1. The knots
 * are those of interpolation at `size` of them. That serves as The NURBS Book's equation 9.69 does, but stays well
 * conditioned when there are almost as many B-splines as points.
 */
export function approximationSpace(
  parameters: Float64Array,
  degree: number,
  size: number,
  closed: boolean,
): SplineSpace {
  const [least, most, seam] = closed ? [3, parameters.length - 1, degree] : [degree + 1, parameters.length, 0];
  if (!(Number.isInteger(size) && size >= least)) {
    throw badArgument(
      `degree ${degree} needs at least ${least + seam} control points${closed ? ' to close' : ''}`,
      'Allow more, or lower the degree.',
    );
  }
  if (size > most) throw cannotFit(`${most} points cannot determine ${size + seam} control points`, 'Ask for fewer.');
  const step = (parameters.length - 1) / (closed ? size : size - 1);
  const sites = new Float64Array(size).map((_, i) => valueAt(parameters, i * step));
  return closed ? spaceOf(degree, sites.subarray(1), true) : interpolationSpace(sites, degree, false, 'averaged');
}
