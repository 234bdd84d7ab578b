import type { Vec3 } from '../math/vector.js';
import type { Model } from '../model/model.js';
import { RESOLUTION } from './deviation.js';
import { findNearest, indexShape, type ShapeFoot } from './shape-index.js';

/**
 * Gives the distance from a point to the model, both in millimetres. It stops at the first point within `enough`, so a
 * result below that is only an upper bound. It is quickest when each point is close to the one before.
 */
export function locatorOf(model: Model): (point: Vec3, enough?: number) => number {
  const shape = indexShape(model);
  let last: ShapeFoot | undefined;
  return (point, enough = RESOLUTION) => {
    last = findNearest(shape, point, enough, last);
    return last?.distance ?? Infinity;
  };
}
