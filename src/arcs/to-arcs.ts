import { divide, width } from '../math/interval.js';
import { angleBetween, distance, ORIGIN } from '../math/vector.js';
import { bezierPieces } from '../nurbs/exact-edits.js';
import type { Bounded, NurbsCurve } from '../nurbs/nurbs.js';
import { curvePoint, type Segment } from '../shapes/curve.js';
import { exactCurve } from '../shapes/to-nurbs.js';
import { type Arc, arcFrom, deviation, endHeading, headingOf, SAME_HEADING, turnBetween } from './arc.js';
import { biarcsAlong } from './biarcs.js';
import { endPoint, samePoint, startPoint } from './ends.js';
import { flattenBezier, type TangentPolyline } from './polyline.js';

// Splines as tangent arcs and lines, for cutting machines. Each spline is flattened to a polyline whose distance from it
// is bounded by its control points (polyline.ts). Biarcs are fitted to that polyline, each as long as the tolerance allows
// (biarcs.ts), and measured against it exactly (arc.ts). The two distances add up to a proven bound.

/** The fraction of the tolerance that goes to the polyline standing in for a spline. It costs 2% more arcs. */
const POLYLINE_FRACTION = 1 / 20;

/** A line, or an arc that lies in the xy plane, as it is. No piece turns more than half way round. */
export function exactArcs(segment: Segment): Arc[] | undefined {
  const { curve, range } = segment;
  if (curve.kind === 'line') return [{ from: startPoint(segment), to: endPoint(segment), turn: 0 }];
  if (curve.kind !== 'circle' || !samePoint([0, 0, Math.sign(curve.frame.z[2])], curve.frame.z)) return undefined;
  const count = Math.ceil(width(range) / Math.PI - SAME_HEADING) || 1;
  const points = divide(range, count).map((t) => curvePoint(curve, t));
  return points
    .slice(1)
    .map((to, i) => ({ from: points[i], to, turn: (Math.sign(curve.frame.z[2]) * width(range)) / count }));
}

/**
 * Segments that follow each other in the xy plane, as lines and arcs that are within `tolerance` of them both ways, and
 * tangent wherever they are. What is a line or an arc already stays one, even if it is a span of a spline.
 */
export function toArcs(segments: readonly Segment[], tolerance: number): Bounded<Arc[]> {
  const flatness = POLYLINE_FRACTION * tolerance;
  const arcs: Arc[] = [];
  let bound = 0;
  let smooth: TangentPolyline[] = [];
  const finishSmooth = (): void => {
    if (smooth.length === 0) return;
    const fitted = fitSmooth(smooth, tolerance - flatness, flatness);
    for (const arc of fitted.result) arcs.push(arc);
    bound = Math.max(bound, fitted.bound + flatness);
    smooth = [];
  };
  for (const segment of segments) {
    const exact = exactArcs(segment);
    if (exact) finishSmooth();
    arcs.push(...(exact ?? []));
    for (const bezier of exact ? [] : bezierPieces(exactCurve(segment) as NurbsCurve)) {
      const polyline = flattenBezier(bezier, flatness);
      if (polyline.points.length < 2) continue;
      if (smooth.length > 0 && !joinsSmoothly(smooth[smooth.length - 1], polyline)) finishSmooth();
      smooth.push(polyline);
    }
  }
  finishSmooth();
  return { result: arcs, bound };
}

const joinsSmoothly = ({ points, tangents }: TangentPolyline, next: TangentPolyline): boolean =>
  samePoint(points[points.length - 1], next.points[0], distance(points[0], ORIGIN)) &&
  angleBetween(tangents[tangents.length - 1], next.tangents[0]) < SAME_HEADING;

function joined(polylines: readonly TangentPolyline[]): TangentPolyline {
  if (polylines.length === 1) return polylines[0];
  const all = (key: keyof TangentPolyline): TangentPolyline[keyof TangentPolyline] =>
    polylines.flatMap((polyline, i) => polyline[key].slice(i > 0 ? 1 : 0));
  return { points: all('points'), tangents: all('tangents') };
}

/** The polyline as one arc, if it is no further from that than from its own curve. */
function singleArc({ points, tangents }: TangentPolyline, flatness: number): Bounded<Arc[]> | undefined {
  const last = points.length - 1;
  const arc = arcFrom(points[0], headingOf(ORIGIN, tangents[0]), points[last]);
  if (Math.abs(turnBetween(endHeading(arc), headingOf(ORIGIN, tangents[last]))) > SAME_HEADING) return undefined;
  const result = [arc];
  const bound = deviation(result, points, 0, last, 2 * flatness);
  return bound < Infinity ? { result, bound } : undefined;
}

/** Fits the spans as one, and again with those kept that are lines and arcs. The fewer arcs win, and the second on a tie. */
function fitSmooth(spans: readonly TangentPolyline[], tolerance: number, flatness: number): Bounded<Arc[]> {
  const whole = biarcsAlong(joined(spans), tolerance);
  const runs: { spans: TangentPolyline[]; arc?: Bounded<Arc[]> }[] = [];
  for (const span of spans) {
    const [last, arc] = [runs.at(-1), singleArc(span, flatness)];
    const longer = arc && last?.arc && singleArc(joined([...last.spans, span]), flatness);
    if (last && (longer || (!arc && !last.arc))) {
      last.spans.push(span);
      last.arc = longer;
    } else runs.push({ spans: [span], arc });
  }
  if (runs.every(({ arc }) => !arc)) return whole;
  const fits = runs.map((run) => run.arc ?? biarcsAlong(joined(run.spans), tolerance));
  const result = fits.flatMap((fit) => fit.result);
  return result.length > whole.result.length
    ? whole
    : { result, bound: fits.reduce((most, fit) => Math.max(most, fit.bound), 0) };
}
