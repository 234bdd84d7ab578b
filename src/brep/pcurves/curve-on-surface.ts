import { boxOf } from '../../math/box.js';
import { clamp, type Interval, width } from '../../math/interval.js';
import { packPoints, type Vec3 } from '../../math/vector.js';
import { collapsedEdge } from '../../model/topology.js';
import { approximateFunction, type Sampled } from '../../nurbs/approximate-function.js';
import { across, type Direction } from '../../nurbs/nurbs.js';
import { curveDomain, curvePoint, isAngular, pointAlong, type Segment, sampleParameters } from '../../shapes/curve.js';
import { isocurve } from '../../shapes/isocurve.js';
import type { Surface } from '../../shapes/surface.js';
import { curveStart } from '../../shapes/to-nurbs.js';
import { reverseSegment, transformSegment } from '../../shapes/transform.js';
import {
  AXIS,
  DIRECTIONS,
  inDomain,
  pointOn,
  reachOf,
  type SurfaceTopology,
  topologyOf,
  unrollSurface,
  uvOf,
} from './surface-topology.js';

/**
 * A p-curve whose one parameter varies by less than this fraction of the other is an isoline, printed with rounding.
 */
const ISOLINE_ROUNDING = 1e-9;
/** No curve is approximated more closely than this fraction of its size: that would only add knots. */
const FINEST_FRACTION = 1e-8;
/** Nor more loosely than this, whatever accuracy a file states: small faces would lose their shape. */
const COARSEST_FRACTION = 1e-5;

/** The tolerance for approximating a curve of this size, given the one that was asked for. */
export const followingTolerance = (tolerance: number, size: number): number =>
  clamp(tolerance, [FINEST_FRACTION * size, COARSEST_FRACTION * size]);

/**
 * The 3D curve of `pcurve` on `surface`, running the same way. It is exact on planes and along isocurves, collapsed at
 * a pole, and otherwise a cubic within `tolerance`.
 */
export function curveOnSurface(surface: Surface, pcurve: Segment, tolerance: number): Sampled<Segment> {
  if (surface.kind === 'plane') return { result: transformSegment(pcurve, surface.frame), sampledError: 0 };
  const topology = topologyOf(surface);
  const uvs = sampleParameters(pcurve, 1, 4).map((t) => curvePoint(pcurve.curve, t));
  const points = uvs.map((uv) => pointOn(topology, uv));
  const size = reachOf(points);
  const { min, max } = boxOf(packPoints(uvs));
  const extent = (direction: Direction): number => max[AXIS[direction]] - min[AXIS[direction]];
  const fixed = DIRECTIONS.find((direction) => extent(direction) <= ISOLINE_ROUNDING * extent(across(direction)));
  if (size === 0 || (fixed && isPole(topology, fixed, min[AXIS[fixed]]))) {
    const { curve, range } = collapsedEdge({ point: points[0] });
    return { result: { curve, range }, sampledError: size };
  }
  const exact = fixed && alongIsocurve(topology, fixed, pointAlong(pcurve, 0), pointAlong(pcurve, 1));
  if (exact) return { result: exact, sampledError: 0 };
  const { result, sampledError } = approximateFunction(
    (t) => pointOn(topology, curvePoint(pcurve.curve, t)),
    curveStart(pcurve),
    followingTolerance(tolerance, size),
  );
  return { result: { curve: result, range: pcurve.range }, sampledError };
}

/** Files print a pole's parameter, such as π/2, to as few as six digits. */
const PRINTED_PARAMETER = 2e-6;

function isPole({ poles, domain }: SurfaceTopology, fixed: Direction, value: number): boolean {
  const scale = Number.isFinite(width(domain[fixed])) ? width(domain[fixed]) : 1 + Math.abs(value);
  return poles.some((pole) => pole.fixed === fixed && Math.abs(pole.value - value) <= PRINTED_PARAMETER * scale);
}

function alongIsocurve(topology: SurfaceTopology, fixed: Direction, from: Vec3, to: Vec3): Segment | undefined {
  const [first, last] = [from[AXIS[across(fixed)]], to[AXIS[across(fixed)]]];
  const run: Interval = [Math.min(first, last), Math.max(first, last)];
  const [low, high] = [uvOf(fixed, 0, run[0]), uvOf(fixed, 0, run[1])];
  const surface = unrollSurface(topology, { u: [low[0], high[0]], v: [low[1], high[1]] });
  const curve = isocurve(surface, fixed, inDomain(topology, fixed, from[AXIS[fixed]]));
  if (!curve) return undefined;
  const range: Interval = isAngular(curve)
    ? run
    : [clamp(run[0], curveDomain(curve)), clamp(run[1], curveDomain(curve))];
  if (!(width(range) > 0)) return undefined;
  return first < last ? { curve, range } : reverseSegment({ curve, range });
}
