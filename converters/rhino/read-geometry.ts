import { assembleBodies } from '../../src/brep/sew/shells.js';
import { frame, toLocal } from '../../src/math/frame.js';
import { along, subdivide } from '../../src/math/interval.js';
import { distance, norm, subtract, unpackPoints } from '../../src/math/vector.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Body, Edge, Face, Loop, Vertex } from '../../src/model/model.js';
import { flipFace } from '../../src/model/topology.js';
import {
  type BasisInput,
  type ControlNet,
  type NurbsSurface,
  nurbsCurve,
  nurbsSurface,
} from '../../src/nurbs/nurbs.js';
import { curveBreaks, curvePoint, lineSegment, type Segment, wholeCurve } from '../../src/shapes/curve.js';
import { surfaceNormal, surfacePoint } from '../../src/shapes/evaluate-surface.js';
import { type Surface, surfaceDomain } from '../../src/shapes/surface.js';
import { linesThrough } from '../shared/polyline.js';
import { malformed } from '../shared/reading.js';
import { dividedByWeights } from '../shared/splines/nets.js';
import { withoutTinyEdges } from '../shared/tiny-edges.js';
import { type Handle, itemsOf } from './library.js';

/** Rhino leaves out the first and the last knot, which have no effect. */
function basisOf(order: number, listed: Handle): BasisInput {
  const knots: number[] = listed.toList();
  return { degree: order - 1, knots: [knots[0], ...knots, knots[knots.length - 1]] };
}

/** Each point ends in its weight, and is multiplied by it. */
const netOf = (points: readonly number[][]): ControlNet =>
  dividedByWeights(
    Float64Array.from(points.flatMap((point) => point.slice(0, 3))),
    points.map((point) => point[3]),
  );

function splineOf(curve: Handle): Segment {
  const spline = curve?.toNurbsCurve();
  if (!spline) throw malformed('a curve has no NURBS form');
  return wholeCurve(nurbsCurve({ ...basisOf(spline.order, spline.knots()), ...netOf(itemsOf(spline.points())) }));
}

/** The package's own tests for arcs and planes pass shapes that are neither, so they are held to this fraction of their size. */
const EXACT_SHAPE_FRACTION = 1e-10;

/** A line or an arc if the curve is one to within rounding, or else its spline. */
function simplestOf(curve: Handle): Segment {
  if (curve.degree === 1 && curve.spanCount === 1) return lineSegment(curve.pointAtStart, curve.pointAtEnd);
  const [spline, arc] = [splineOf(curve), curve.degree === 2 && curve.tryGetArc()];
  if (!arc) return spline;
  const placed = frame(arc.center, arc.plane.zAxis, subtract(arc.startPoint, arc.center));
  const onCircle = (t: number): boolean => {
    const [x, y, z] = toLocal(placed, curvePoint(spline.curve, t));
    return (
      Math.hypot(Math.hypot(x, y) - arc.radius, z) <= EXACT_SHAPE_FRACTION * distance(arc.startPoint, arc.midPoint)
    );
  };
  if (!subdivide(curveBreaks(spline), 4).every(onCircle)) return spline;
  return { curve: { kind: 'circle', frame: placed, radius: arc.radius }, range: [0, arc.endAngle - arc.startAngle] };
}

export function segmentsOf(rhino: Handle, curve: Handle): Segment[] {
  if (curve instanceof rhino.PolylineCurve)
    return linesThrough(Array.from({ length: curve.pointCount }, (_, i) => curve.point(i)));
  if (curve instanceof rhino.LineCurve || curve instanceof rhino.ArcCurve) return [simplestOf(curve)];
  if (!(curve instanceof rhino.PolyCurve)) return [splineOf(curve)];
  return Array.from({ length: curve.segmentCount }, (_, i) => segmentsOf(rhino, curve.segmentCurve(i))).flat();
}

export function splineSurfaceOf(surface: Handle): NurbsSurface {
  const spline = surface?.toNurbsSurface();
  if (!spline) throw malformed('a surface has no NURBS form');
  const grid = spline.points();
  const [rows, columns] = [grid.countU, grid.countV];
  const points = Array.from({ length: rows * columns }, (_, at) => grid.get(Math.floor(at / columns), at % columns));
  return nurbsSurface({
    u: basisOf(spline.orderU, spline.knotsU()),
    v: basisOf(spline.orderV, spline.knotsV()),
    ...netOf(points),
  });
}

/** The package does not tell Rhino's kinds of surface apart, but a flat patch of four points is a plane. */
function surfaceOf(handle: Handle): Surface {
  const spline = splineSurfaceOf(handle);
  if (spline.controlPoints.length > 3 * 4) return spline;
  const domain = surfaceDomain(spline);
  const [u, v] = [along(domain.u, 1 / 2), along(domain.v, 1 / 2)];
  const middle = surfacePoint(spline, u, v);
  const plane = frame(middle, surfaceNormal(spline, u, v), subtract(surfacePoint(spline, domain.u[1], v), middle));
  const flat = unpackPoints(spline.controlPoints).every(
    (point) => Math.abs(toLocal(plane, point)[2]) <= EXACT_SHAPE_FRACTION * distance(point, middle),
  );
  return flat && norm(plane.z) > 0 ? { kind: 'plane', frame: plane } : spline;
}

/** The package gives no p-curves, so faces are bounded by their edges alone. */
export function bodiesOfBrep(rhino: Handle, brep: Handle, accuracy: number, log: Log): Body[] {
  const vertices = itemsOf(brep.vertices()).map(({ location }): Vertex => ({ point: location }));
  const curves = itemsOf(brep.edges());
  const edges = new Map<number, Edge>();
  const coedgesOf = (loop: Handle): Loop['coedges'] =>
    // A trim without an edge is a pole.
    itemsOf(loop.trims)
      .filter(({ edgeIndex }) => edgeIndex >= 0)
      .map(({ edgeIndex, isReversed, startVertexIndex, endVertexIndex }) => {
        const [from, to] = [vertices[startVertexIndex], vertices[endVertexIndex]];
        if (!from || !to || !curves[edgeIndex]) throw malformed('a trim names an edge or a vertex that is not there');
        const edge = edges.get(edgeIndex) ?? {
          ...simplestOf(curves[edgeIndex]),
          start: isReversed ? to : from,
          end: isReversed ? from : to,
        };
        edges.set(edgeIndex, edge);
        return { edge, forward: !isReversed };
      });
  const faces = itemsOf(brep.faces()).map((handle): Face => {
    const { Outer, Inner } = rhino.BrepLoopType;
    const loops = itemsOf(handle.loops)
      .filter(({ loopType }) => loopType === Outer || loopType === Inner)
      .map((loop) => ({ coedges: coedgesOf(loop), outer: loop.loopType === Outer }));
    const face = {
      surface: surfaceOf(handle.underlyingSurface()),
      sameSense: true,
      loops: loops.filter(({ coedges }) => coedges.length > 0),
    };
    return handle.orientationIsReversed ? flipFace(face) : face;
  });
  return assembleBodies(withoutTinyEdges(faces, accuracy, log).result, accuracy);
}
