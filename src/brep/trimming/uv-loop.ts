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

/** Coedges end to end. The loop closes on the surface, but in (u, v) it may end whole periods from its start. */
export type UvLoop = readonly UvCoedge[];

export const firstParameter = ({ range, forward }: UvCoedge): number => range[forward ? 0 : 1];
export const lastParameter = ({ range, forward }: UvCoedge): number => range[forward ? 1 : 0];
export const uvStart = (coedge: UvCoedge): Vec3 => curvePoint(coedge.curve, firstParameter(coedge));
export const uvEnd = (coedge: UvCoedge): Vec3 => curvePoint(coedge.curve, lastParameter(coedge));

export const reverseUvLoop = (uvLoop: UvLoop): UvCoedge[] =>
  uvLoop.map((coedge) => ({ ...coedge, forward: !coedge.forward })).reverse();

export function shiftCoedge(coedge: UvCoedge, by: Vec3): UvCoedge {
  return by[0] === 0 && by[1] === 0 ? coedge : { ...coedge, curve: transformCurve(coedge.curve, translation(by)) };
}

/** The whole periods that bring `from` nearest to `to`. */
export function periodsBetween({ period }: SurfaceTopology, from: Vec3, to: Vec3): Vec3 {
  const [du, dv] = subtract(to, from);
  const whole = (gap: number, length: number): number => (length ? length * Math.round(gap / length) : 0);
  return [whole(du, period.u), whole(dv, period.v), 0];
}

/** The coedges, each shifted by whole periods to start where the last one ends. */
export function connect(coedges: readonly UvCoedge[], topology: SurfaceTopology): UvCoedge[] {
  const uvLoop: UvCoedge[] = [];
  for (const coedge of coedges) {
    const previous = uvLoop.at(-1);
    uvLoop.push(previous ? shiftCoedge(coedge, periodsBetween(topology, uvStart(coedge), uvEnd(previous))) : coedge);
  }
  return uvLoop;
}

/** The whole periods from the loop's start to its end: zero for a loop that closes in (u, v). */
export const winding = (uvLoop: UvLoop, topology: SurfaceTopology): Vec3 =>
  periodsBetween(topology, uvStart(uvLoop[0]), uvEnd(uvLoop[uvLoop.length - 1]));

/** With this many steps, a polygon keeps within 1% of a circle's radius. */
const POLYGON_STEPS = 24;

/** The parameters of a polygon that approximates the segment, ascending. */
export const polygonParameters = (segment: Segment): number[] =>
  sampleParameters(segment, 1, segment.curve.kind === 'line' ? 1 : POLYGON_STEPS);

/** A polygon that approximates the loop. */
export function polygonOf(uvLoop: readonly (Segment & { readonly forward: boolean })[]): Vec3[] {
  return uvLoop.flatMap((coedge) => {
    const points = polygonParameters(coedge).map((t) => curvePoint(coedge.curve, t));
    return coedge.forward ? points : points.reverse();
  });
}

/** A box takes this many times the usual number of samples. */
const BOX_DENSITY = 4;

/** The box of the segments, at samples. A span whose control points are in the box so far needs none. */
export function boxOfPcurves(coedges: readonly Segment[]): Box {
  let box = boxOf(packPoints(coedges.flatMap((coedge) => [pointAlong(coedge, 0), pointAlong(coedge, 1)])));
  const include = (curve: Curve, parameters: readonly number[]): void => {
    box = uniteBoxes(box, boxOf(packPoints(parameters.map((t) => curvePoint(curve, t)))));
  };
  for (const { curve, range } of coedges) {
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
