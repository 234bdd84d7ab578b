import { clamp, type Interval, TURN, width } from '../math/interval.js';
import { withAccuracy } from '../model/accuracy.js';
import { Log } from '../model/diagnostics.js';
import type { Body, Edge, Face, Model } from '../model/model.js';
import { mapBodies, mapEdges, mapFaces } from '../model/rebuild.js';
import { isCollapsed } from '../model/topology.js';
import { facesOf, largestScales } from '../model/walk.js';
import { formatLength } from '../model/words.js';
import type { Sampled } from '../nurbs/approximate-function.js';
import type { Direction } from '../nurbs/nurbs.js';
import type { Curve } from '../shapes/curve.js';
import { isAngularAlong, type Region, type Surface, surfaceDomain } from '../shapes/surface.js';
import { curveToNurbs, surfaceToNurbs } from '../shapes/to-nurbs.js';
import { SEAM_OVERSHOOT, topologyOf } from './pcurves/surface-topology.js';
import { unwind } from './trimming/unwind.js';
import { closeUvLoops, type UvFace } from './trimming/uv-face.js';

/** The model with every curve and surface a spline: exactly, but for offsets, which keep within `tolerance` millimetres as placed. */
export function modelToNurbs(model: Model, options: { readonly tolerance?: number } = {}, log: Log = new Log()): Model {
  const scales = largestScales(model);
  let [worst, millimetres, isWithin] = [0, 0, true];
  const converted = mapBodies(model, (body) => {
    const scale = scales.get(body) as number;
    const tolerance = (options.tolerance ?? 0) / scale || model.accuracy;
    const { result, sampledError } = bodyToNurbs(body, tolerance);
    if (facesOf(result).length > facesOf(body).length)
      log.note({ level: 'info', code: 'face-unwound', message: 'faces that wind round more than once were split' });
    worst = Math.max(worst, sampledError);
    millimetres = Math.max(millimetres, scale * sampledError);
    isWithin &&= sampledError <= tolerance;
    return result;
  });
  if (worst === 0) return converted;
  log.moved(millimetres, 'sampled');
  log.note({
    level: isWithin ? 'warning' : 'error',
    code: 'offset-approximated',
    message: `offsets have no exact NURBS form, and were followed to ${formatLength(millimetres)} (sampled)`,
    remedy: isWithin ? undefined : 'Pass a larger --tol.',
  });
  return withAccuracy(converted, 2 * worst, log);
}

/**
 * The body with splines for all the curves and surfaces that `keep` does not spare. A face that winds round more than once is
 * split, unless it may stay `wound`.
 */
export function bodyToNurbs(
  body: Body,
  tolerance: number,
  keep: (geometry: Curve | Surface) => boolean = ({ kind }) => kind === 'nurbs',
  wound?: 'wound',
): Sampled<Body> {
  let sampledError = 0;
  const noting = <Result>(sampled: Sampled<Result>): Result => {
    sampledError = Math.max(sampledError, sampled.sampledError);
    return sampled.result;
  };
  const splineEdges = (of: Body): Body =>
    mapEdges(
      of,
      (edge): Edge =>
        keep(edge.curve) || isCollapsed(edge) ? edge : { ...edge, curve: noting(curveToNurbs(edge, tolerance)) },
    );
  if (facesOf(body).every(({ surface }) => keep(surface))) return { result: splineEdges(body), sampledError };

  const splineFace = (face: Face): Face => {
    if (keep(face.surface)) return face;
    return { ...face, surface: noting(surfaceToNurbs(face.surface, regionAround(face as UvFace), tolerance)) };
  };
  const traced = withUvFaces(body, tolerance);
  const simple = wound ? traced : unwind(traced, tolerance, ({ surface }) => !keep(surface));
  // Between knots a spline's parameters differ from angles, so the first p-curves only guide the search for the second.
  const result = withUvFaces(splineEdges(mapFaces(simple, splineFace)), tolerance);
  return { result, sampledError };
}

/** The body with its faces' loops closed in (u, v). */
function withUvFaces(body: Body, tolerance: number): Body {
  const uvFaces = closeUvLoops(facesOf(body), tolerance);
  let next = 0;
  return mapFaces(body, () => uvFaces[next++]);
}

/**
 * The surface extends past the face by this fraction of it, since edges bulge between samples and may be off their
 * surfaces.
 */
const MARGIN = 0.02;

/** The parameters that a bounded surface needs to carry the face. */
export const regionAround = (face: UvFace): Region => ({ u: withMargin(face, 'u'), v: withMargin(face, 'v') });

function withMargin({ surface, region }: UvFace, direction: Direction): Interval {
  const [low, high] = region[direction];
  const angular = isAngularAlong(surface, direction);
  if (angular && Math.abs(width(region[direction]) / TURN - 1) < SEAM_OVERSHOOT) return [low, low + TURN];
  const room = angular && high - low < TURN ? (TURN - (high - low)) / 4 : Infinity;
  const margin = Math.min(room, MARGIN * (high - low || 1));
  // A margin stops at a pole, which the face may end at but cannot cross.
  const poles = topologyOf(surface).poles.flatMap(({ fixed, value }) => (fixed === direction ? [value] : []));
  const limits = [...poles, ...(angular ? [] : surfaceDomain(surface)[direction])];
  const middle = (low + high) / 2;
  const within: Interval = [
    Math.max(...limits.filter((each) => each < middle)),
    Math.min(...limits.filter((each) => each > middle)),
  ];
  return [clamp(low - margin, within), clamp(high + margin, within)];
}
