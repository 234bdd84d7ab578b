import { badArgument } from '../../error.js';
import { intersectCurves } from '../../intersect/curves.js';
import { asLine, fitAcross, type Headed } from '../../intersect/fit-branch.js';
import { gridLines, roughBox } from '../../intersect/patch.js';
import { intersectSurfaces, piecesWhere, type SurfaceIntersection } from '../../intersect/surfaces.js';
import { centreOf, diagonal } from '../../math/box.js';
import type { Interval } from '../../math/interval.js';
import { cross, distance, lerp, norm, normalize, ORIGIN, subtract, type Vec3 } from '../../math/vector.js';
import type { Face } from '../../model/model.js';
import { isCollapsed } from '../../model/topology.js';
import { edgesOfFaces } from '../../model/walk.js';
import type { Sampled } from '../../nurbs/approximate-function.js';
import {
  curveBreaks,
  curvePoint,
  pointAlong,
  roughLength,
  type Segment,
  sampleParameters,
} from '../../shapes/curve.js';
import { surfaceNormal } from '../../shapes/evaluate-surface.js';
import { projectToSurface } from '../../shapes/project-surface.js';
import type { Extrusion } from '../../shapes/surface.js';
import type { UvFace } from '../trimming/uv-face.js';
import { faceInParameters, footInFace, isOnFace } from './queries.js';

/** A fitted curve is within the tolerance of its surface, and the face's edges are within their gap of it. */
export const reachOn = ({ gap }: UvFace, tolerance: number): number => 2 * (tolerance + gap);

/** The pieces of a curve on the face's surface that are within the face. */
function withinFace(segment: Segment, face: Face, tolerance: number): Segment[] {
  const uvFace = faceInParameters(face, tolerance);
  const reach = reachOn(uvFace, tolerance);
  const cuts = edgesOfFaces([uvFace])
    .filter((edge) => !isCollapsed(edge))
    .map((edge) => intersectCurves(segment, edge, reach))
    .flatMap(({ points, overlaps }) => [...points.map(({ t }) => t), ...overlaps.flat()]);
  const isWithin = (range: Interval): boolean => isOnFace(face, pointAlong({ ...segment, range }, 1 / 2), reach);
  return piecesWhere(segment, cuts, isWithin, tolerance);
}

/** Where two trimmed faces meet, as `intersectSurfaces` has it. `coincident` speaks of their regions, holes included. */
export function intersectFaces(a: Face, b: Face, tolerance: number): SurfaceIntersection {
  const found = intersectSurfaces(faceInParameters(a, tolerance), faceInParameters(b, tolerance), tolerance);
  const trimmed = (curves: readonly Segment[]): Segment[] =>
    curves.flatMap((curve) => withinFace(curve, a, tolerance)).flatMap((curve) => withinFace(curve, b, tolerance));
  return {
    ...found,
    curves: trimmed(found.curves),
    tangentCurves: trimmed(found.tangentCurves),
    touches: found.touches.filter((point) => isOnFace(a, point, tolerance) && isOnFace(b, point, tolerance)),
  };
}

/**
 * The curve's image on the face, in as many pieces as the face's boundary leaves. Each point goes to the nearest point
 * of the surface; or, given a `direction`, to every point at which the line through it meets the face.
 */
export function projectOntoFace(segment: Segment, face: Face, tolerance: number, direction?: Vec3): Sampled<Segment[]> {
  const uvFace = faceInParameters(face, tolerance);
  if (!direction) return alongNormals(segment, uvFace, tolerance);
  if (!(norm(direction) > 0)) throw badArgument('the direction has no length', 'Give a vector such as [0, 0, 1].');
  const box = roughBox(uvFace);
  const depth = diagonal(box) + roughLength(segment) + distance(pointAlong(segment, 0), centreOf(box));
  const surface: Extrusion = { kind: 'extrusion', profile: segment.curve, direction: normalize(direction) };
  const curtain = { surface, region: { u: segment.range, v: [-depth, depth] as const } };
  const { curves, sampledError } = intersectSurfaces(curtain, uvFace, tolerance);
  return { result: curves.flatMap((curve) => withinFace(curve, face, tolerance)), sampledError };
}

/** A curve is tried against a face at no fewer points than this. */
const LEAST_STEPS = 32;
/** The end of a piece is sought to this fraction of the tolerance. */
const END_FRACTION = 0.01;
/** A foot that strays from between its neighbours by this fraction of their distance has jumped to another sheet. */
const JUMP_FRACTION = 1 / 4;

interface Projected {
  readonly t: number;
  readonly point: Vec3;
  /** Absent where no normal of the face passes through the point. */
  readonly foot?: Vec3;
}

function alongNormals(segment: Segment, face: UvFace, tolerance: number): Sampled<Segment[]> {
  const { surface } = face;
  const project = (t: number): Projected => {
    const point = curvePoint(segment.curve, t);
    const foot = footInFace(face, projectToSurface(surface, point));
    const isSquare =
      foot && norm(cross(subtract(point, foot.point), surfaceNormal(surface, foot.u, foot.v))) <= tolerance;
    return { t, point, foot: isSquare ? foot.point : undefined };
  };
  const ranges: Interval[] = [];
  const search = (from: Projected, to: Projected): void => {
    const middle = project((from.t + to.t) / 2);
    const [a, b, c] = [from.foot, middle.foot, to.foot];
    if (a && b && c && distance(b, lerp(a, c, 1 / 2)) <= JUMP_FRACTION * distance(a, c) + END_FRACTION * tolerance) {
      ranges.push([ranges.at(-1)?.[1] === from.t ? (ranges.pop() as Interval)[0] : from.t, to.t]);
    } else if (
      (a || b || c) &&
      distance(from.point, to.point) > END_FRACTION * tolerance &&
      from.t < middle.t &&
      middle.t < to.t
    ) {
      search(from, middle);
      search(middle, to);
    }
  };
  const steps = Math.max(LEAST_STEPS, gridLines(face, 'u').length + gridLines(face, 'v').length);
  const samples = sampleParameters(segment, 1, steps).map(project);
  for (let i = 1; i < samples.length; i++) search(samples[i - 1], samples[i]);

  // A miss counts in full, since the image's own heading is not known.
  const image = (t: number): Headed => ({
    point: projectToSurface(surface, curvePoint(segment.curve, t)).point,
    heading: ORIGIN,
  });
  const pieces = ranges
    .map((range) => fitAcross(image, curveBreaks({ ...segment, range }), tolerance))
    .filter(({ result }) => roughLength(result) > tolerance)
    .map((fitted) => asLine(fitted, pointAlong(fitted.result, 0), pointAlong(fitted.result, 1), tolerance) ?? fitted);
  return {
    result: pieces.map(({ result }) => result),
    sampledError: Math.max(0, ...pieces.map(({ sampledError }) => sampledError)),
  };
}
