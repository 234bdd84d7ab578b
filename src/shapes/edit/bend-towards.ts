import { badArgument } from '../../error.js';
import { type Frame, frame, pointIn, toLocal } from '../../math/frame.js';
import { type Interval, subdivide } from '../../math/interval.js';
import { principalFrame } from '../../math/principal-axes.js';
import { findRoot } from '../../math/roots.js';
import { rotation, transformVector } from '../../math/transform.js';
import { add, cross, dot, subtract, unpackPoints, type Vec3, Z_AXIS } from '../../math/vector.js';
import { type Basis, basisSize, domain, grevilleAbscissae } from '../../nurbs/basis.js';
import { type Direction, isSurface, type Nurbs } from '../../nurbs/nurbs.js';
import { curveBreaks, curvePoint, type Segment, samplesPerPiece } from '../curve.js';
import { mapControlPoints, refineAlong } from './influence.js';

export interface BendOptions {
  /** The parameters of the part to bend. */
  readonly range: Interval;
  /** For a surface, the direction that `range` is in. `u` by default. */
  readonly direction?: Direction;
  /** The plane curve to bend towards. For a surface it stands for its extrusion at right angles to that plane. */
  readonly guide: Segment;
  /** In the guide's plane. Points move along the rays from here, each of which must meet the guide. */
  readonly centre: Vec3;
  /** The cross ratio: 1, the default, puts the part on the guide, and a large one leaves it where it is. */
  readonly ratio?: number;
  /** The part is first cut into this many spans. 16 by default. */
  readonly spans?: number;
}

/**
 * Pulls part of a curve or surface towards a guide, along rays from a centre. What lies beyond the part on either side
 * follows it rigidly. The added knots stay. The NURBS Book, §11.4.3.
 */
export function bendTowards<Shape extends Nurbs>(nurbs: Shape, options: BendOptions): Shape {
  const { range, direction = 'u', guide, centre, ratio = 1, spans = 16 } = options;
  const basisOf = (shape: Nurbs): Basis => (isSurface(shape) ? shape[direction] : shape);
  const [low, high] = domain(basisOf(nurbs));
  if (!(low <= range[0] && range[0] < range[1] && range[1] <= high && spans >= 2 && ratio > 0))
    throw badArgument('a bend needs a range within the spline, two spans or more, and a ratio above zero');
  const refined = refineAlong(nurbs, range, spans, isSurface(nurbs) ? direction : 'u');
  const nodes = grevilleAbscissae(basisOf(refined));
  const [first, last] = [nodes.findIndex((t) => t >= range[0]), nodes.findLastIndex((t) => t <= range[1])];
  if (last <= first) throw badArgument('the range holds too few control points to bend', 'Ask for more spans.');

  const sites = subdivide(curveBreaks(guide), 2 * samplesPerPiece(guide.curve));
  const view = frame(centre, principalFrame([centre, ...sites.map((t) => curvePoint(guide.curve, t))]).z);
  const points = unpackPoints(refined.controlPoints).map((point) => toLocal(view, point));
  const pulled = ([x, y, z]: Vec3): Vec3 => {
    const s = reachOf(guide, sites, view, [x, y, 0]);
    // Equation 11.58.
    const t = (ratio * s) / (1 + (ratio - 1) * s);
    if (t > 0 && t < Infinity) return [t * x, t * y, z];
    throw badArgument('a ray from the centre through the part misses the guide, or the ratio is too small for it');
  };
  const stride = isSurface(refined) && direction === 'u' ? basisSize(refined.v) : 1;
  return mapControlPoints(refined, (_, index) => {
    const step = Math.floor(index / stride) % nodes.length;
    if (first <= step && step <= last) return pointIn(view, ...pulled(points[index]));
    const [end, inner] = (step < first ? [first, first + 1] : [last, last - 1]).map(
      (at) => points[index + (at - step) * stride],
    );
    const [was, now] = [subtract(end, inner), subtract(pulled(end), pulled(inner))];
    const turn = rotation(Z_AXIS, Math.atan2(cross(was, now)[2], was[0] * now[0] + was[1] * now[1]));
    return pointIn(view, ...add(pulled(end), transformVector(turn, subtract(points[index], end))));
  });
}

/** The multiple of `ray` that lies on the guide, the nearest to 1 if there are several. NaN if there is none. */
function reachOf({ curve }: Segment, sites: readonly number[], view: Frame, ray: Vec3): number {
  const at = (t: number): Vec3 => toLocal(view, curvePoint(curve, t));
  const aside = (t: number): number => cross(ray, at(t))[2];
  const reaches = sites.slice(1).flatMap((end, i) => {
    if (aside(sites[i]) * aside(end) > 0) return [];
    const reach = dot(at(findRoot(aside, [sites[i], end])), ray) / dot(ray, ray);
    return reach > 0 ? [reach] : [];
  });
  return reaches.sort((a, b) => Math.abs(a - 1) - Math.abs(b - 1))[0] ?? Number.NaN;
}
