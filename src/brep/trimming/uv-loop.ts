import { type Box, boxOf, uniteBoxes } from '../../math/box.js';
import { divide } from '../../math/interval.js';
import { translation } from '../../math/transform.js';
import { packPoints, subtract, type Vec3 } from '../../math/vector.js';
import type { Edge } from '../../model/model.js';
import { breakpoints, findSpan } from '../../nurbs/basis.js';
import type { NurbsCurve } from '../../nurbs/nurbs.js';
import {
  type Curve,
  curvePoint,
  pointAlong,
  type Segment,
  sampleParameters,
  samplesPerPiece,
} from '../../shapes/curve.js';
import { transformCurve } from '../../shapes/transform.js';
import type { SurfaceTopology } from '../pcurves/surface-topology.js';

/** An edge, or a part of one, as it lies in a surface's parameter plane. `curve` has the edge's parameters. */
export interface UvCoedge extends Segment {
  readonly edge: Edge;
  readonly forward: boolean;
}

/** Legs end to end. It closes on the surface, but in the plane it may end whole periods from its start. */
export type UvLoop = readonly UvCoedge[];

export const firstParameter = ({ range, forward }: UvCoedge): number => range[forward ? 0 : 1];
export const lastParameter = ({ range, forward }: UvCoedge): number => range[forward ? 1 : 0];
export const legStart = (leg: UvCoedge): Vec3 => curvePoint(leg.curve, firstParameter(leg));
export const legEnd = (leg: UvCoedge): Vec3 => curvePoint(leg.curve, lastParameter(leg));

export const reversePath = (path: UvLoop): UvCoedge[] =>
  path.map((leg) => ({ ...leg, forward: !leg.forward })).reverse();

export function shiftLeg(leg: UvCoedge, by: Vec3): UvCoedge {
  return by[0] === 0 && by[1] === 0 ? leg : { ...leg, curve: transformCurve(leg.curve, translation(by)) };
}

/** The whole periods that bring `from` nearest to `to`. */
export function periodsBetween({ period }: SurfaceTopology, from: Vec3, to: Vec3): Vec3 {
  const [du, dv] = subtract(to, from);
  const whole = (gap: number, length: number): number => (length ? length * Math.round(gap / length) : 0);
  return [whole(du, period.u), whole(dv, period.v), 0];
}

/** The legs, each moved by whole periods to start where the last one ends. */
export function connect(legs: readonly UvCoedge[], layout: SurfaceTopology): UvCoedge[] {
  const path: UvCoedge[] = [];
  for (const leg of legs) {
    const previous = path.at(-1);
    path.push(previous ? shiftLeg(leg, periodsBetween(layout, legStart(leg), legEnd(previous))) : leg);
  }
  return path;
}

/** The whole periods by which the path's end is off its start: none for a loop that closes in the plane. */
export const winding = (path: UvLoop, layout: SurfaceTopology): Vec3 =>
  periodsBetween(layout, legStart(path[0]), legEnd(path[path.length - 1]));

/** With this many steps, a polygon keeps within 1% of a circle's radius. */
const OUTLINE_STEPS = 24;

/** The parameters of a polygon that stands in for the segment, ascending. */
export const outlineParameters = (segment: Segment): number[] =>
  sampleParameters(segment, 1, segment.curve.kind === 'line' ? 1 : OUTLINE_STEPS);

/** A polygon that stands in for the path. */
export function outline(path: readonly (Segment & { readonly forward: boolean })[]): Vec3[] {
  return path.flatMap((leg) => {
    const points = outlineParameters(leg).map((t) => curvePoint(leg.curve, t));
    return leg.forward ? points : points.reverse();
  });
}

/** How many times over the samples of a box see each bend. */
const BOX_DENSITY = 4;

/** The box of the segments, at samples. A span whose control points are in the box so far needs none. */
export function boxOfLegs(legs: readonly Segment[]): Box {
  let box = boxOf(packPoints(legs.flatMap((leg) => [pointAlong(leg, 0), pointAlong(leg, 1)])));
  const include = (curve: Curve, parameters: readonly number[]): void => {
    box = uniteBoxes(box, boxOf(packPoints(parameters.map((t) => curvePoint(curve, t)))));
  };
  for (const { curve, range } of legs) {
    if (curve.kind === 'line') continue;
    if (curve.kind !== 'nurbs') {
      include(curve, sampleParameters({ curve, range }, BOX_DENSITY));
      continue;
    }
    const breaks = breakpoints(curve, range);
    // The breaks first, since they bring the box close to its final size.
    const leaving = (i: number): boolean => i > 0 && spanLeaves(box, curve, breaks[i - 1]);
    include(
      curve,
      breaks.filter((_, i) => leaving(i)),
    );
    for (let i = 1; i < breaks.length; i++) {
      if (leaving(i)) include(curve, divide([breaks[i - 1], breaks[i]], BOX_DENSITY * samplesPerPiece(curve)));
    }
  }
  return box;
}

/** Whether a control point of the span that starts at `t` has its u or v outside the box. */
function spanLeaves({ min, max }: Box, curve: NurbsCurve, t: number): boolean {
  const points = curve.controlPoints;
  const last = 3 * findSpan(curve, t);
  for (let at = last - 3 * curve.degree; at <= last; at += 3) {
    if (points[at] < min[0] || points[at] > max[0] || points[at + 1] < min[1] || points[at + 1] > max[1]) return true;
  }
  return false;
}
