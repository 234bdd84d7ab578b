import type { UvFace } from '../../brep/trimming/uv-face.js';
import { along, TURN, width } from '../../math/interval.js';
import { largest } from '../../math/series.js';
import { IDENTITY, invert, type Transform, transformPoint } from '../../math/transform.js';
import { distance, norm, type Vec3 } from '../../math/vector.js';
import { boundToShape } from '../../normalize/simplify/bound.js';
import { domain } from '../../nurbs/basis.js';
import { distanceBound } from '../../nurbs/bound.js';
import { rescaleKnots, reverse, swapDirections, trim } from '../../nurbs/exact-edits.js';
import type { Bounded, Direction, NurbsSurface } from '../../nurbs/nurbs.js';
import { surfacePoint } from '../../shapes/evaluate-surface.js';
import { projectToSurface } from '../../shapes/project-surface.js';
import { isAngularAlong, type Region, type Surface, surfaceDomain } from '../../shapes/surface.js';
import { surfaceToNurbs } from '../../shapes/to-nurbs.js';
import { transformNurbs, transformSurface } from '../../shapes/transform.js';
import { SLACK } from './curve-bound.js';
import { sameGeometry } from './same-data.js';

/**
 * A distance that the surface of `a`, over the face's whole rectangle of parameters, keeps to that of `b`. `map` takes
 * `b` into the coordinates of `a`. It is infinite unless `b` is analytic or the two are parameterised alike.
 */
export function boundToSurface(a: UvFace, b: UvFace, map: Transform, limit: number): number {
  if (map === IDENTITY && sameGeometry(a.surface, b.surface)) return 0;
  if (![a, b].every(({ region }) => width(region.u) > 0 && width(region.v) > 0)) return Infinity;
  if (b.surface.kind === 'plane') return boundToAnalytic(a, b.surface, map, limit);
  const inStep = boundParametrically(a, b, map, limit);
  if (inStep <= SLACK * limit || !('frame' in b.surface)) return inStep;
  return Math.min(inStep, boundToAnalytic(a, b.surface, map, limit));
}

/** The same from either face to the other's surface. For faces with one outline, each implies the other. */
export function boundSurfaces(a: UvFace, b: UvFace, map: Transform, limit: number): number {
  if ('frame' in b.surface || !('frame' in a.surface)) return boundToSurface(a, b, map, limit);
  const factor = norm(map.x);
  return factor * boundToSurface(b, a, invert(map), limit / factor);
}

const pointIn = (surface: Surface, { u, v }: Region, s: number, t: number): Vec3 =>
  surfacePoint(surface, along(u, s), along(v, t));

function splineOver(surface: Surface, region: Region, limit: number): Bounded<NurbsSurface> {
  const { result, sampledError } = surfaceToNurbs(surface, region, SLACK * limit);
  return { result, bound: sampledError };
}

/** Fractions of a range at which a bound that must fail is seen to, before any subdivision is spent on it. */
const TRIAL_FRACTIONS = [0, 0.3, 0.6, 1];

/** From the face's rectangle to the image of a plane, quadric or torus, by the latter's implicit equation. */
function boundToAnalytic({ surface, region }: UvFace, target: Surface, map: Transform, limit: number): number {
  const shape = map === IDENTITY ? target : transformSurface(target, map).surface;
  if (!('frame' in shape)) return Infinity;
  const isFlat = surface.kind === 'plane' && shape.kind === 'plane';
  const fractions = isFlat ? [0, 1] : TRIAL_FRACTIONS;
  const sampled = largest(
    fractions.flatMap((s) => fractions.map((t) => projectToSurface(shape, pointIn(surface, region, s, t)).distance)),
  );
  if (isFlat) return sampled;
  if (sampled > limit) return Infinity;
  const { result, bound } = splineOver(surface, region, limit);
  return boundToShape(result, shape, Math.min(limit, 2 * sampled + 4 * SLACK * limit)) + bound;
}

/** Whether u and v are exchanged, and then whether each is reversed. */
const SYMMETRIES = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => ({ swap: bits & 4, flipU: bits & 2, flipV: bits & 1 }));

/** Fractions of u and v that no symmetry of the square maps to each other. */
const PROBES = [
  [0, 0],
  [0.3, 0.9],
  [0.8, 0.45],
];

/** By the difference of two splines at equal parameters, once one rectangle of parameters is mapped onto the other. */
function boundParametrically(a: UvFace, b: UvFace, map: Transform, limit: number): number {
  let least = Infinity;
  for (const [own, other] of rectanglesToTry(a, b)) {
    const first = splineOver(a.surface, own, limit);
    const second = splineOver(b.surface, other, limit / norm(map.x));
    const probes = PROBES.map(([s, t]) => pointIn(first.result, own, s, t));
    const symmetry = SYMMETRIES.find(({ swap, flipU, flipV }) =>
      PROBES.every(([s, t], i) => {
        const [u, v] = [flipU ? 1 - s : s, flipV ? 1 - t : t];
        const point = pointIn(second.result, other, swap ? v : u, swap ? u : v);
        return distance(probes[i], transformPoint(map, point)) <= limit;
      }),
    );
    if (!symmetry) continue;
    let image = transformNurbs(symmetry.swap ? swapDirections(second.result) : second.result, map);
    if (symmetry.flipU) image = reverse(image, 'u');
    if (symmetry.flipV) image = reverse(image, 'v');
    image = rescaleKnots(rescaleKnots(image, domain(first.result.u), 'u'), domain(first.result.v), 'v');
    // Only a spline's own parameters are sure to be those of the face's region.
    const part = a.surface.kind === 'nurbs' ? trim(trim(first.result, a.region.u, 'u'), a.region.v, 'v') : first.result;
    least = Math.min(least, distanceBound(part, image, SLACK * limit) + first.bound + norm(map.x) * second.bound);
    if (least <= limit) break;
  }
  return least;
}

/** Two splines may span the same ground; one that was made from another surface has its parameters; or the faces do. */
function rectanglesToTry(a: UvFace, b: UvFace): (readonly [Region, Region])[] {
  const [own, other] = [a.surface.kind === 'nurbs' ? surfaceDomain(a.surface) : a.region, surfaceDomain(b.surface)];
  const pairs: (readonly [Region, Region])[] = [];
  if (a.surface.kind === 'nurbs' && b.surface.kind === 'nurbs') pairs.push([own, other]);
  if (isDefinedOn(b.surface, own)) pairs.push([own, own]);
  if (a.surface.kind !== 'nurbs' && b.surface.kind === 'nurbs' && holds(other, a)) pairs.push([other, other]);
  return [...pairs, [a.region, b.region]];
}

/** A face's region is found at samples, and may pass a rectangle made for it by this fraction. */
const REGION_NOISE = 1e-6;

const DIRECTIONS: readonly Direction[] = ['u', 'v'];

function isDefinedOn(surface: Surface, rectangle: Region): boolean {
  return DIRECTIONS.every((direction) => {
    const [[low, high], limits] = [rectangle[direction], surfaceDomain(surface)[direction]];
    return isAngularAlong(surface, direction) ? high - low <= 2 * TURN : limits[0] <= low && high <= limits[1];
  });
}

/** Whether the rectangle holds the face, and the face's surface is defined on it. */
function holds(rectangle: Region, { surface, region }: UvFace): boolean {
  return (
    isDefinedOn(surface, rectangle) &&
    DIRECTIONS.every((direction) => {
      const [[low, high], [from, to]] = [rectangle[direction], region[direction]];
      return Math.max(low - from, to - high) <= REGION_NOISE * (high - low);
    })
  );
}
