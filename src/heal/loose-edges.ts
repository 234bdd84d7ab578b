import { type EdgeUse, edgeUses } from '../brep/edge-uses.js';
import { best } from '../math/series.js';
import { distance, type Vec3 } from '../math/vector.js';
import type { Edge, Face } from '../model/model.js';
import { type Curve, curvePoint, pointAlong, type Segment, sampleParameters } from '../shapes/curve.js';
import { descendSurface, type SurfaceFoot } from '../shapes/descend-surface.js';
import { projectToSurface, surfaceFootWithin } from '../shapes/project-surface.js';
import type { Surface } from '../shapes/surface.js';

/** A point of an edge, and the nearest point of a surface. */
export interface Foot extends SurfaceFoot {
  readonly from: Vec3;
}

/** Lines and conics on planes and quadrics stray in one arc at most. Splines may ripple. */
const LEAST_STEPS = { analytic: 8, spline: 48 };

/** The feet of points along the segment. One that is further than `doubt` is checked against all of the surface. */
export function feetOn(surface: Surface, segment: Segment, doubt: number, leastSteps = 0): Foot[] {
  const simple = 'frame' in surface;
  const steps = simple && segment.curve.kind !== 'nurbs' ? LEAST_STEPS.analytic : LEAST_STEPS.spline;
  let last: SurfaceFoot | undefined;
  let trusted = doubt;
  return sampleParameters(segment, 1, Math.max(steps, leastSteps)).map((t) => {
    const from = curvePoint(segment.curve, t);
    let foot = last && !simple ? descendSurface(surface, from, last.u, last.v) : projectToSurface(surface, from);
    if (last && !simple && foot.distance > trusted)
      foot = surfaceFootWithin(surface, from, 0.9 * foot.distance) ?? foot;
    // Along a true gap, a search for every point would find nothing nearer.
    trusted = Math.max(doubt, 1.2 * foot.distance);
    last = foot;
    return { u: foot.u, v: foot.v, point: foot.point, distance: foot.distance, from };
  });
}

/** Repairs rebuild edges and faces, but keep most curves and surfaces, and each asks again. */
const known = new WeakMap<Curve, { surface: Surface; range: Segment['range']; foot: Foot }[]>();

/** Where the segment is furthest from the surface, at samples. */
export function widestFoot(surface: Surface, segment: Segment, doubt: number): Foot {
  const { curve, range } = segment;
  const all = known.get(curve) ?? [];
  const earlier = all.find((each) => each.surface === surface && each.range === range);
  if (earlier) return earlier.foot;
  const foot = best(feetOn(surface, segment, doubt), (each) => each.distance);
  known.set(curve, [...all, { surface, range, foot }]);
  return foot;
}

export const vertexGapOf = (edge: Edge): number =>
  Math.max(distance(edge.start.point, pointAlong(edge, 0)), distance(edge.end.point, pointAlong(edge, 1)));

export interface LooseEdge {
  readonly edge: Edge;
  readonly uses: readonly EdgeUse[];
  /** From the further of its faces or vertices. */
  readonly gap: number;
  readonly place: Vec3;
}

/** The edges that lie further than `limit` from one of their faces, or end that far from a vertex. */
export function looseEdges(faces: readonly Face[], limit: number): LooseEdge[] {
  return [...edgeUses(faces)].flatMap(([edge, uses]) => {
    const feet = uses.map(({ face }) => widestFoot(face.surface, edge, limit));
    const widest = best(feet, (foot) => foot.distance);
    const gap = Math.max(widest.distance, vertexGapOf(edge));
    return gap > limit ? [{ edge, uses, gap, place: widest.from }] : [];
  });
}
