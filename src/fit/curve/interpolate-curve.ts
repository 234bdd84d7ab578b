import type { NurbsCurve } from '../../nurbs/nurbs.js';
import { chooseParameters } from '../parameters/choose-parameters.js';
import { chainOf, type PointList } from '../points.js';
import { type InterpolationOptions, interpolateChain } from './interpolate-chain.js';

export type { InterpolationOptions };

/**
 * The curve over 0 to 1 that passes through the points, and along any tangents given. It is as smooth as its degree
 * allows, at the seam of a closed curve too. Time and memory are linear in the points. The NURBS Book, §9.2.1 to §9.2.4.
 */
export function interpolateCurve(points: PointList, options: InterpolationOptions = {}): NurbsCurve {
  const chain = chainOf(points, options);
  return interpolateChain(chain, chooseParameters(chain, options), options);
}
