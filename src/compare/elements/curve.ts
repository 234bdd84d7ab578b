import type { UvFace, UvFaceCoedge } from '../../brep/trimming/uv-face.js';
import { type Box, boxOf, growBox } from '../../math/box.js';
import { along, clamp, subdivide, width } from '../../math/interval.js';
import { best } from '../../math/series.js';
import { cross, distance, dot, normalize, scale, subtract, type Vec3 } from '../../math/vector.js';
import type { Edge } from '../../model/model.js';
import {
  curveBreaks,
  curveDerivatives,
  curvePoint,
  endsMeet,
  type Segment,
  samplesPerPiece,
} from '../../shapes/curve.js';
import { descendSurface } from '../../shapes/descend-surface.js';
import { surfaceNormal } from '../../shapes/evaluate-surface.js';
import { descendCurve, projectToCurve } from '../../shapes/project-curve.js';
import {
  type BoundaryElement,
  boxOfSamples,
  type CurveElement,
  type ElementFoot,
  type ElementPoint,
  lazy,
  type RimPoint,
  stepsPerSpan,
} from './element.js';

export function curveElement(edge: Edge): CurveElement {
  const rim = (): RimPoint[] =>
    edge.range.map((t, end) => {
      const [point, tangent] = curveDerivatives(edge.curve, t, 1);
      return { point, outward: scale(normalize(tangent), end ? 1 : -1) };
    });
  const queries = queriesAlong(edge, (t) => curvePoint(edge.curve, t));
  return { kind: 'curve', owner: edge, box: edgeBox(edge), rim, ...queries };
}

/**
 * Where a face ends: at the projection of its edge onto its surface. In real files the two are up to a millimetre
 * apart. The p-curve only starts the projection, so distances do not depend on how closely it was fitted.
 */
export function boundaryElement(face: UvFace, { edge, forward, pcurve }: UvFaceCoedge): BoundaryElement {
  const onSurface = (t: number): Vec3 => {
    const [u, v] = curvePoint(pcurve.curve, t);
    return descendSurface(face.surface, curvePoint(edge.curve, t), u, v).point;
  };
  // The gap is known at samples only, and may be wider between them.
  const box = growBox(edgeBox(edge), 2 * face.gap);
  const queries = queriesAlong(edge, onSurface);
  const rim = (): RimPoint[] =>
    queries.samples().map((at) => {
      const [u, v] = curvePoint(pcurve.curve, at.u);
      const right = cross(queries.tangents(at)[0], surfaceNormal(face.surface, u, v));
      return { point: at.point, outward: scale(normalize(right), forward === face.sameSense ? 1 : -1) };
    });
  return { kind: 'boundary', owner: face, edge, forward, pcurve, box, rim, ...queries };
}

function sampleParametersOf(segment: Segment): number[] {
  const breaks = curveBreaks(segment);
  return subdivide(breaks, stepsPerSpan(breaks.length - 1, 2 * samplesPerPiece(segment.curve) + 2));
}

function edgeBox(edge: Edge): Box {
  const { curve, range } = edge;
  if (curve.kind === 'line') return boxOf(range.flatMap((t) => curvePoint(curve, t)));
  return boxOfSamples(sampleParametersOf(edge).map((t) => curvePoint(curve, t)));
}

/** Where a boundary is this much nearer to its edge than to the point, both have the same foot, to the square of that ratio. */
const SMALL_GAP = 1e-3;
const NEWTON_STEPS = 4;
/** The step of a difference quotient, as a fraction of the range. */
const DIFFERENCE_STEP = 1e-6;

/** The queries of a curve `pointAt` that runs close beside `edge`, with the same parameters. */
function queriesAlong(edge: Segment, pointAt: (t: number) => Vec3): Omit<CurveElement, 'kind' | 'owner' | 'box'> {
  const { curve, range } = edge;
  const sampleAt = (u: number): ElementPoint => ({ u, v: 0, point: pointAt(u) });
  const samples = lazy(() => sampleParametersOf(edge).map(sampleAt));
  const footAt = (target: Vec3, u: number): ElementFoot => {
    const point = pointAt(u);
    return { u, v: 0, point, distance: distance(point, target) };
  };
  const isSettled = (foot: ElementFoot, onEdge: Vec3): boolean =>
    distance(foot.point, onEdge) <= SMALL_GAP * foot.distance;
  const refine = (target: Vec3, onEdge: { readonly t: number; readonly point: Vec3 }): ElementFoot => {
    let foot = footAt(target, onEdge.t);
    for (let step = 0; step < NEWTON_STEPS && !isSettled(foot, onEdge.point); step++) {
      const inwards = DIFFERENCE_STEP * width(range) * (2 * foot.u < range[0] + range[1] ? 1 : -1);
      const chord = subtract(pointAt(foot.u + inwards), foot.point);
      const ahead = (inwards * dot(subtract(target, foot.point), chord)) / dot(chord, chord);
      const next = footAt(target, clamp(foot.u + (ahead || 0), range));
      if (!(next.distance < foot.distance)) break;
      foot = next;
    }
    return foot;
  };
  const nearest = (target: Vec3): ElementFoot => {
    const onEdge = projectToCurve(curve, target, range);
    const foot = refine(target, onEdge);
    if (isSettled(foot, onEdge.point)) return foot;
    // Where an edge runs off its surface its projection stalls or jumps, so the edge's foot may be a poor start.
    const { u } = best(samples(), ({ point }) => -distance(point, target));
    const other = refine(target, { t: u, point: curvePoint(curve, u) });
    return other.distance < foot.distance ? other : foot;
  };
  const isClosed = lazy(() => endsMeet(edge));
  const follow = (target: Vec3, from: ElementPoint): ElementFoot => {
    const foot = descendCurve(curve, target, from.u, range);
    // A closed curve goes on past its seam.
    const end = range.indexOf(foot.t);
    const onward = end >= 0 && isClosed() ? descendCurve(curve, target, range[1 - end], range) : foot;
    return refine(target, onward.distance < foot.distance ? onward : foot);
  };
  return {
    samples,
    middle: () => sampleAt(along(range, 1 / 2)),
    follow,
    nearest,
    tangents: ({ u }) => [normalize(curveDerivatives(curve, u, 1)[1])],
  };
}
