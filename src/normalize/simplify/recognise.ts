import { segmentBetween } from '../../brep/edge.js';
import { topologyOf } from '../../brep/pcurves/surface-topology.js';
import { guessCurves, type Simple } from '../../fit/analytic/guess-curve.js';
import { guessSurfaces, isSensible } from '../../fit/analytic/guess-surface.js';
import { type Analytic, signedDistance } from '../../fit/analytic/refine.js';
import { frame } from '../../math/frame.js';
import { along, clamp, divide, width } from '../../math/interval.js';
import { largest } from '../../math/series.js';
import { angleBetween, cross, distance, dot, negate, subtract, type Vec3 } from '../../math/vector.js';
import { basisSize, domain } from '../../nurbs/basis.js';
import { type Bounded, type Nurbs, type NurbsCurve, type NurbsSurface, sizeOf } from '../../nurbs/nurbs.js';
import { curveDerivatives, type Segment } from '../../shapes/curve.js';
import { surfaceNormal, surfacePoint } from '../../shapes/evaluate-surface.js';
import { projectToCurve } from '../../shapes/project-curve.js';
import { projectToSurface } from '../../shapes/project-surface.js';
import { surfaceDomain } from '../../shapes/surface.js';
import { boundToShape } from './bound.js';
import { overrun } from './overrun.js';

export interface Closeness {
  readonly tolerance: number;
  /** The most that a tangent or a normal may turn, in radians, at samples. */
  readonly angle: number;
}

/** A shape that fits to this share of the tolerance is what the spline was made from, and beats a simpler, looser one. */
const EXACT_FIT = 1e-3;

/** The first of the guesses that fits exactly, or else the first that fits at all, with its proof. */
function choose<Shape extends Analytic | Simple>(
  nurbs: Nurbs,
  guesses: Iterable<Shape>,
  gapAtSamples: (shape: Shape) => number,
  tolerance: number,
): Bounded<Shape> | undefined {
  const size = sizeOf(nurbs);
  const fitting: { shape: Shape; gap: number }[] = [];
  for (const shape of guesses) {
    const gap = isSensible(shape, size) ? gapAtSamples(shape) : Infinity;
    if (gap <= EXACT_FIT * tolerance) {
      fitting.unshift({ shape, gap });
      break;
    }
    if (gap <= tolerance) fitting.push({ shape, gap });
  }
  for (const { shape, gap } of fitting) {
    const bound = boundToShape(nurbs, shape, Math.min(tolerance, 2 * gap + EXACT_FIT * tolerance));
    if (bound <= tolerance) return { result: shape, bound };
  }
  return undefined;
}

/** Enough samples to fix any of the shapes and to see the spline's wiggles; the proof does not rest on them. */
const sampleCount = (controlPoints: number, most: number): number => clamp(2 * controlPoints, [8, most]);

/** The line, circle or ellipse that the spline is, running its way. No point of the spline is further than `bound` from it. */
export function recogniseCurve(curve: NurbsCurve, { tolerance, angle }: Closeness): Bounded<Segment> | undefined {
  const samples = divide(domain(curve), 2 * sampleCount(basisSize(curve), 100)).map((t) =>
    curveDerivatives(curve, t, 1),
  );
  const points = samples.map(([point]) => point);
  const gap = (shape: Simple): number => {
    const feet = points.map((point) => projectToCurve(shape, point));
    const turn = largest(feet.map(({ t }, i) => angleBetween(curveDerivatives(shape, t, 1)[1], samples[i][1])));
    return turn <= angle ? largest(feet.map((foot) => foot.distance)) : Infinity;
  };
  const found = choose(curve, guessCurves(points), gap, tolerance);
  if (!found) return undefined;
  const [first, last] = [points[0], points[points.length - 1]];
  const closed =
    found.result.kind !== 'line' && distance(first, last) < Math.min(tolerance, distance(first, points[1]));
  const segment = segmentBetween(found.result, first, closed ? first : last, 0);
  // A spline that doubles back or goes round twice lies on its line or circle, but is no segment of it.
  const bound = found.bound + overrun(curve, found.result, segment.range, EXACT_FIT * tolerance);
  return width(segment.range) > 0 && bound <= tolerance ? { result: segment, bound } : undefined;
}

export interface RecognisedSurface extends Bounded<Analytic> {
  /** Whether its normal points the way the spline's does. */
  readonly sameSense: boolean;
}

/** The plane, cylinder, cone, sphere or torus that the spline lies on. No point of it is further than `bound` from that. */
export function recogniseSurface(
  surface: NurbsSurface,
  { tolerance, angle }: Closeness,
): RecognisedSurface | undefined {
  // The middles of a grid's cells, which keep off poles.
  const [us, vs] = [surface.u, surface.v].map((basis) =>
    divide(domain(basis), 2 * sampleCount(basisSize(basis), 16)).filter((_, i) => i % 2),
  );
  const points = us.flatMap((u) => vs.map((v) => surfacePoint(surface, u, v)));
  const normals = us.flatMap((u) => vs.map((v) => surfaceNormal(surface, u, v)));
  const normalAt = (shape: Analytic, point: Vec3): Vec3 => {
    const { u, v } = projectToSurface(shape, point);
    return surfaceNormal(shape, u, v);
  };
  const agrees = (shape: Analytic): boolean => dot(normalAt(shape, points[0]), normals[0]) > 0;
  const gap = (shape: Analytic): number => {
    const furthest = largest(points.map((point) => Math.abs(signedDistance(shape, point))));
    if (!(furthest <= tolerance)) return Infinity;
    const facing = agrees(shape) ? normals : normals.map(negate);
    return points.every((point, i) => angleBetween(normalAt(shape, point), facing[i]) <= angle) ? furthest : Infinity;
  };
  const found = choose(surface, guessSurfaces({ points, normals }), gap, tolerance);
  return found && { result: aligned(found.result, surface), bound: found.bound, sameSense: agrees(found.result) };
}

/** Turns the shape about itself, so that its seam and poles are the spline's, or else as far from the spline as can be. */
function aligned(shape: Analytic, spline: NurbsSurface): Analytic {
  if (shape.kind === 'plane') return shape;
  const { period, poles } = topologyOf(spline);
  const { u, v } = surfaceDomain(spline);
  const arm = (s: number, t: number): Vec3 =>
    subtract(surfacePoint(spline, along(u, s), along(v, t)), shape.frame.origin);
  const away = negate(arm(1 / 2, 1 / 2));
  let axis = shape.frame.z;
  if (shape.kind === 'sphere') {
    const ring = (share: number): Vec3 => (period.v ? arm(1 / 2, share) : arm(share, 1 / 2));
    const closed = period.u > 0 || period.v > 0;
    axis = closed ? cross(subtract(ring(1 / 3), ring(0)), subtract(ring(2 / 3), ring(0))) : cross(away, ring(3 / 4));
    if (poles.length === 2) axis = subtract(poles[0].point, poles[1].point);
  }
  return { ...shape, frame: frame(shape.frame.origin, axis, away) };
}
