import { badArgument } from '../../error.js';
import { addScaled, dot, subtract, type Vec3 } from '../../math/vector.js';
import type { Nurbs } from '../../nurbs/nurbs.js';
import { type Extent, mapControlPoints, nodesWithin, refineWithin } from './influence.js';
import type { PlaneThrough } from './projective.js';

export interface FlattenOptions {
  /** Nothing outside it moves. Within it, the outermost `degree` spans lead over to the flat part. */
  readonly extent: Extent;
  /** A curve in a plane across this one becomes straight. */
  readonly onto: PlaneThrough;
  /** Along which points move. The plane's normal by default. */
  readonly direction?: Vec3;
  /** Chooses among the control points in the extent, by where each is and where it would land. All by default. */
  readonly where?: (point: Vec3, landing: Vec3) => boolean;
  /** How many spans, at least, the extent gets each way. More make the way over to the flat part shorter. */
  readonly spans?: number;
}

/** Presses part of a curve or surface onto a plane. It stays as smooth as it was. The NURBS Book, §11.4.2. */
export function flatten<Shape extends Nurbs>(nurbs: Shape, options: FlattenOptions): Shape {
  const { extent, onto, direction = onto.normal, where = () => true, spans = 16 } = options;
  const rate = dot(direction, onto.normal);
  if (rate === 0) throw badArgument('the direction of flattening runs along the plane');
  const refined = refineWithin(nurbs, extent, spans);
  const nodes = nodesWithin(refined, extent);
  return mapControlPoints(refined, (point, index) => {
    const landing = addScaled(point, direction, dot(subtract(onto.point, point), onto.normal) / rate);
    return nodes[index] && where(point, landing) ? landing : point;
  });
}
