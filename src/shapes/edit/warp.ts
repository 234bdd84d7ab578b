import { width } from '../../math/interval.js';
import { addScaled, normalize, type Vec3 } from '../../math/vector.js';
import type { Nurbs } from '../../nurbs/nurbs.js';
import { type Extent, mapControlPoints, nodesWithin, refineWithin } from './influence.js';

export interface WarpOptions {
  /** Nothing outside it moves. */
  readonly extent: Extent;
  /** No point moves further than this. */
  readonly distance: number;
  /** Fixed, or given for each place by its parameters: the normal there, say. */
  readonly direction: Vec3 | ((...parameters: number[]) => Vec3);
  /**
   * The fraction of `distance`, from -1 to 1, at each place, whose coordinates run from 0 to 1 across the extent. A
   * smooth hump by default. One that is 1 inside an outline, or near a polyline, and 0 elsewhere, embosses it.
   */
  readonly shape?: (...shares: number[]) => number;
  /** How many spans, at least, the extent gets each way. More follow the shape more closely. */
  readonly spans?: number;
}

const hump = (...shares: number[]): number => shares.reduce((height, s) => height * Math.sin(Math.PI * s) ** 2, 1);

/** Raises or sinks part of a curve or surface, which stays as smooth as it was. The NURBS Book, §11.4.1. */
export function warp<Shape extends Nurbs>(nurbs: Shape, options: WarpOptions): Shape {
  const { extent, distance, direction, shape = hump, spans = 16 } = options;
  const refined = refineWithin(nurbs, extent, spans);
  const nodes = nodesWithin(refined, extent);
  return mapControlPoints(refined, (point, index) => {
    const node = nodes[index];
    if (!node) return point;
    const height = distance * shape(...node.map((t, i) => (t - extent[i][0]) / width(extent[i])));
    return addScaled(point, normalize(typeof direction === 'function' ? direction(...node) : direction), height);
  });
}
