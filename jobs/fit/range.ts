import { LoftsmanError } from '../../src/error.js';

/** In any unit. In millimetres it spans the known universe, and the products of several such lengths still fit a double. */
export const FURTHEST = 1e30;

/** Throws at coordinates that are too large to compute with, once they are multiplied by `scale`. */
export function checkRange(coordinates: Float64Array, scale = 1): void {
  const beyond = coordinates.find((coordinate) => !(Math.abs(scale * coordinate) <= FURTHEST));
  if (beyond === undefined) return;
  const reason = `the coordinate ${beyond}${scale === 1 ? '' : ` times ${scale}`} is too large to compute with`;
  throw new LoftsmanError('out-of-range', reason, { remedy: 'Check the file, its unit and any --scale.' });
}
