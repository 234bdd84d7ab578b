import { pointOn, topologyOf } from '../../../src/brep/pcurves/surface-topology.js';
import type { UvFace, UvFaceCoedge } from '../../../src/brep/trimming/uv-face.js';
import { boxOf } from '../../../src/math/box.js';
import { divide, width } from '../../../src/math/interval.js';
import { largest } from '../../../src/math/series.js';
import { distance, pointAt, unpackPoints } from '../../../src/math/vector.js';
import { isCollapsed } from '../../../src/model/topology.js';
import { clampedBasis } from '../../../src/nurbs/basis.js';
import { controlPointCount, type NurbsCurve, nurbsCurve } from '../../../src/nurbs/nurbs.js';
import { curvePoint } from '../../../src/shapes/curve.js';
import { type Region, surfaceDomain } from '../../../src/shapes/surface.js';
import { curveToNurbs } from '../../../src/shapes/to-nurbs.js';
import { reverseSegment } from '../../../src/shapes/transform.js';

export interface LoopCurve {
  readonly coedge: UvFaceCoedge;
  /** In (u, v, 0), with the face on its left whichever way the face looks. */
  readonly curve: NurbsCurve;
  /** Whether it runs against its edge. */
  readonly reversed: boolean;
  /** How far its image on the surface is from its edge, at samples. */
  readonly deviation: number;
}

/** A p-curve is isoparametric if its u or its v varies by less than this fraction of the domain. The figure is openNURBS's. */
export const ISO_FRACTION: number = 8 * Math.sqrt(Number.EPSILON);
/** A seam or a pole that is this near to a side is meant to be on it. */
const SIDE_FRACTION = 1e-3;
/** Odd, so as to miss the knots of a curve that was refined by halving. */
const SAMPLES = 13;

/** The face's loops for formats that trim by p-curves alone: these meet exactly, and seams and poles lie on the border. */
export function loopCurves(face: UvFace, tolerance: number): LoopCurve[][] {
  const domain = surfaceDomain(face.surface);
  const edges = face.loops.flatMap(({ coedges }) => coedges.map(({ edge }) => edge));
  return face.loops.map(({ coedges }) => {
    const drafts = (face.sameSense ? coedges : coedges.toReversed()).map((coedge) => {
      const reversed = coedge.forward !== face.sameSense;
      const { result } = curveToNurbs(reversed ? reverseSegment(coedge.pcurve) : coedge.pcurve, tolerance);
      const onSide = isCollapsed(coedge.edge) || edges.indexOf(coedge.edge) !== edges.lastIndexOf(coedge.edge);
      const line = parameterLine(result, domain, onSide ? SIDE_FRACTION : 2 * ISO_FRACTION);
      const ends = [0, controlPointCount(result) - 1].map((i) => pointAt(result.controlPoints, i));
      const curve = line ? nurbsCurve({ ...clampedBasis(1, [0, 1]), controlPoints: ends }) : result;
      const points = curve.controlPoints.map((value, at) => (at % 3 === line?.axis ? line.value : value));
      return { coedge, curve, reversed, points, fixed: line?.axis };
    });
    for (const [i, next] of drafts.entries()) {
      const last = drafts[(i || drafts.length) - 1];
      for (const axis of [0, 1]) {
        const end = last.points.length - 3 + axis;
        next.points[axis] = last.fixed === axis ? last.points[end] : next.points[axis];
        last.points[end] = next.points[axis];
      }
    }
    return drafts.map(({ coedge, curve, reversed, points }) => ({
      coedge,
      reversed,
      curve: { ...curve, controlPoints: points },
      deviation: deviationOf(face, coedge, curve.controlPoints, points),
    }));
  });
}

/** The side of the domain that the curve is within `fraction` of, or else the parameter line that it follows, if any. */
function parameterLine(
  { controlPoints }: NurbsCurve,
  { u, v }: Region,
  fraction: number,
): { axis: number; value: number } | undefined {
  const { min, max } = boxOf(controlPoints);
  const spread = [u, v].map((range, axis) => (max[axis] - min[axis]) / width(range));
  const axis = spread[0] <= spread[1] ? 0 : 1;
  const range = [u, v][axis];
  const side = range.find((end) => Math.max(max[axis] - end, end - min[axis]) <= fraction * width(range));
  return side !== undefined || spread[axis] <= 2 * ISO_FRACTION
    ? { axis, value: side ?? controlPoints[axis] }
    : undefined;
}

/** The p-curve's distance from the edge, and on top of that how far its control points were moved. */
function deviationOf(
  { surface }: UvFace,
  { edge, pcurve }: UvFaceCoedge,
  before: Float64Array,
  after: Float64Array,
): number {
  const topology = topologyOf(surface);
  const gaps = divide(edge.range, SAMPLES).map((t) =>
    distance(curvePoint(edge.curve, t), pointOn(topology, curvePoint(pcurve.curve, t))),
  );
  const moves = unpackPoints(before).map((from, i) => {
    const to = pointAt(after, i);
    return distance(from, to) > 0 ? distance(pointOn(topology, from), pointOn(topology, to)) : 0;
  });
  return largest(gaps) + largest(moves);
}
