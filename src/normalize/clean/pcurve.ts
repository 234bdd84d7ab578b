import { inDomain, type SurfaceTopology, topologyOf } from '../../brep/pcurves/surface-topology.js';
import { type Box, boxOf, centreOf, diagonal, growBox } from '../../math/box.js';
import { boxTreeOf, searchNear } from '../../math/box-tree.js';
import { clamp, divide } from '../../math/interval.js';
import { best, largest } from '../../math/series.js';
import { scaling, type Transform, transformPoint, transformVector } from '../../math/transform.js';
import {
  addScaled,
  cross,
  distance,
  dot,
  norm,
  normalize,
  ORIGIN,
  packPoints,
  scale,
  subtract,
  type Vec3,
  X_AXIS,
  Y_AXIS,
} from '../../math/vector.js';
import { once } from '../../model/rebuild.js';
import type { Sampled } from '../../nurbs/approximate-function.js';
import { basisSize, domain } from '../../nurbs/basis.js';
import { nurbsCurvePoint } from '../../nurbs/evaluate.js';
import type { NurbsCurve } from '../../nurbs/nurbs.js';
import { curveDerivatives, curvePoint, type Segment, sampleParameters, wholeCurve } from '../../shapes/curve.js';
import { surfaceDerivatives, surfacePoint } from '../../shapes/evaluate-surface.js';
import { type CurveFoot, descendCurve, projectToCurve } from '../../shapes/project-curve.js';
import type { Surface } from '../../shapes/surface.js';
import { transformNurbs } from '../../shapes/transform.js';
import { FEWEST_SAMPLES, SAMPLED_FRACTION } from './contact.js';
import type { Constraint, Region, Track } from './spline/constraints.js';
import { NEGLIGIBLE } from './spline/exact.js';
import { type Allowance, lighten } from './spline/lighten.js';

/** The surface that a p-curve lies in, before and after cleaning, and the map from the curve to its (u, v, 0). */
export interface Trimmed {
  readonly before: Surface;
  readonly after: Surface;
  readonly parameters: Transform;
  /** The cleaned edges on that surface that it may belong to. A file's p-curve need not match one edge of the model. */
  readonly edges: readonly Segment[];
}

type Place = [u: number, v: number];

function placeOf(
  curve: NurbsCurve,
  t: number,
  { before, parameters }: Omit<Trimmed, 'edges'>,
  topology = topologyOf(before),
): Place {
  const [u, v] = transformPoint(parameters, nurbsCurvePoint(curve, t));
  return [inDomain(topology, 'u', u), inDomain(topology, 'v', v)];
}

/** This many steps outline a curve well enough to tell which others it may run along. */
const OUTLINE_STEPS = 8;

/** Picks the `edges` that come near a p-curve's image. */
export function edgeFinder(
  edges: readonly Segment[],
): (curve: NurbsCurve, on: Omit<Trimmed, 'edges'>, reach: number) => Segment[] {
  const boxAround = (points: readonly Vec3[]): Box => {
    const box = boxOf(packPoints(points));
    return growBox(box, diagonal(box) / OUTLINE_STEPS);
  };
  const tree = boxTreeOf(
    edges.map(({ curve, range }) => boxAround(divide(range, OUTLINE_STEPS).map((t) => curvePoint(curve, t)))),
  );
  return (curve, on, reach) => {
    const box = boxAround(
      divide(domain(curve), OUTLINE_STEPS).map((t) => surfacePoint(on.before, ...placeOf(curve, t, on))),
    );
    const [found, radius]: [Segment[], number] = [[], diagonal(box) / 2 + reach];
    searchNear(tree, centreOf(box), radius, (edge) => {
      found.push(edges[edge]);
      return radius;
    });
    return found;
  };
}

/** A foot on one of several edges. */
type EdgeFoot = CurveFoot & { readonly edge: Segment };

function footFrom({ edge, t }: EdgeFoot, point: Vec3): EdgeFoot {
  const { curve, range } = edge;
  return {
    ...(curve.kind === 'nurbs' ? descendCurve(curve, point, t, range) : projectToCurve(curve, point, range)),
    edge,
  };
}

/** Each foot is found from the last, until that leads further off than is `trusted`. */
function feetOn(edges: readonly Segment[], points: readonly Vec3[], trusted: number): EdgeFoot[] {
  let [last, reach]: [EdgeFoot | undefined, number] = [undefined, trusted];
  return points.map((point) => {
    last = last && footFrom(last, point);
    if (last && last.distance <= reach) return last;
    last = best(
      edges.map((edge) => ({ ...projectToCurve(edge.curve, point, edge.range), edge })),
      (foot) => -foot.distance,
    );
    reach = Math.max(reach, 2 * last.distance);
    return last;
  });
}

/** Sites for each bend of a p-curve. Its disagreement with its edge has the waves of three fits. */
const DENSITY = 2;

/**
 * The lightest p-curve whose image on the cleaned surface is within the gap of its edge, unless it was further, and within
 * the tolerance of the original's image on the original surface, at equal parameters.
 */
export function lightenPcurve(
  curve: NurbsCurve,
  trimmed: Trimmed,
  allowance: Allowance & { readonly gap: number },
): Sampled<NurbsCurve> {
  if (basisSize(curve) === 2) return { result: curve, sampledError: 0 };
  const { before, after, parameters, edges } = trimmed;
  const { tolerance, gap } = allowance;
  const topology = topologyOf(before);
  const sites = sampleParameters(wholeCurve(curve), curve.degree === 1 ? 1 : DENSITY, FEWEST_SAMPLES);
  const placesOf = (of: NurbsCurve): Place[] => sites.map((t) => placeOf(of, t, trimmed, topology));
  const imagesOf = (places: readonly Place[], surface: Surface): Vec3[] =>
    places.map(([u, v]) => surfacePoint(surface, u, v));
  const places = placesOf(curve);
  const origins = imagesOf(places, before);
  const images = after === before ? origins : imagesOf(places, after);
  const strayOf = (points: readonly Vec3[]): number => largest(points.map((point, i) => distance(point, origins[i])));

  // Each coordinate is scaled to about its length in space, by a power of two so that scaling back is exact.
  const [x, y] = speedsOver(after, parameters, places).map((speed) => 2 ** Math.round(Math.log2(speed || 1)));
  const unscaled = (scaled: NurbsCurve): NurbsCurve => transformNurbs(scaled, scaling(1 / x, 1 / y, 1));
  const scaled = transformNurbs(curve, scaling(x, y, 1));
  const allowed = SAMPLED_FRACTION * tolerance;
  const agreement = once(() => {
    const feet = edges.length > 0 ? feetOn(edges, images, gap) : [];
    return {
      feet,
      limit: feet.reduce((most, foot) => Math.max(most, foot.distance + NEGLIGIBLE * gap), SAMPLED_FRACTION * gap),
    };
  });
  const steps = [scale(transformVector(parameters, X_AXIS), 1 / x), scale(transformVector(parameters, Y_AXIS), 1 / y)];
  const { result } = lighten(scaled, allowance, {
    tracks(): Track[] {
      const { feet, limit } = agreement(undefined);
      const near = sites.map((u, i): Constraint => {
        const radius = Math.max(allowed - distance(images[i], origins[i]), LEAST_ROOM * tolerance);
        return { kind: 'ball', offset: ORIGIN, axis: X_AXIS, radius, u, v: 0 };
      });
      return [near, feet.map((foot, i) => ({ ...alongEdge(after, places[i], steps, foot, limit), u: sites[i], v: 0 }))];
    },
    excess(_, now) {
      const moved = placesOf(unscaled(now(0) as NurbsCurve));
      const points = imagesOf(moved, after);
      const stray = strayOf(points) / allowed;
      if (!(stray <= 1)) return stray || Infinity;
      if (overshootOf(topology, moved) > overshootOf(topology, places) + NEGLIGIBLE * tolerance) return Infinity;
      const { feet, limit } = agreement(undefined);
      const apart = (foot: EdgeFoot, point: Vec3): number =>
        distance(foot.point, point) <= limit ? 0 : footFrom(foot, point).distance;
      return feet.reduce((most, foot, i) => Math.max(most, apart(foot, points[i]) / limit), 0);
    },
  });
  if (result === scaled) return { result: curve, sampledError: 0 };
  return { result: unscaled(result), sampledError: strayOf(imagesOf(placesOf(unscaled(result)), after)) };
}

/** Where there is no room left, a fit aims for this fraction of what is allowed: it may still move the right way. */
const LEAST_ROOM = 0.1;

/** The band of parameters whose images are within `limit` of the edge. `steps` are the (u, v) of a unit of each coordinate. */
function alongEdge(surface: Surface, [u, v]: Place, steps: readonly Vec3[], foot: EdgeFoot, limit: number): Region {
  const [[point, byV], [byU]] = surfaceDerivatives(surface, u, v, 1);
  const normal = normalize(cross(byU, byV));
  const aside = normalize(cross(normal, curveDerivatives(foot.edge.curve, foot.t, 1)[1]));
  const toEdge = subtract(foot.point, point);
  const [dx, dy] = steps.map(([du, dv]) => du * dot(byU, aside) + dv * dot(byV, aside));
  const speed = Math.hypot(dx, dy);
  if (!(speed > 0)) return { kind: 'slab', offset: ORIGIN, axis: X_AXIS, radius: limit };
  const axis: Vec3 = [dx / speed, dy / speed, 0];
  const room = Math.sqrt(Math.max(limit ** 2 - dot(toEdge, normal) ** 2, (LEAST_ROOM * limit) ** 2));
  return { kind: 'slab', offset: scale(axis, dot(toEdge, aside) / speed), axis, radius: room / speed };
}

/** How far, in space, any of `places` lies beyond the surface's borders. */
function overshootOf({ surface, domain, period }: SurfaceTopology, places: readonly Place[]): number {
  return places.reduce((most, [u, v]) => {
    const [s, t] = [period.u ? u : clamp(u, domain.u), period.v ? v : clamp(v, domain.v)];
    return s === u && t === v
      ? most
      : Math.max(most, distance(surfacePoint(surface, u, v), surfacePoint(surface, s, t)));
  }, 0);
}

/** For each of the curve's two coordinates, the most that a unit of it moves a point at any of `places`. */
function speedsOver(surface: Surface, parameters: Transform, places: readonly Place[]): number[] {
  const steps = [X_AXIS, Y_AXIS].map((axis) => transformVector(parameters, axis));
  const speeds = [0, 0];
  for (const [u, v] of places) {
    const [[, byV], [byU]] = surfaceDerivatives(surface, u, v, 1);
    for (const [axis, [du, dv]] of steps.entries()) {
      speeds[axis] = Math.max(speeds[axis], norm(addScaled(scale(byU, du), byV, dv)));
    }
  }
  return speeds;
}
