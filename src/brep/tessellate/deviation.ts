import { clamp, type Interval, width } from '../../math/interval.js';
import { intervalOf, largest, smallest } from '../../math/series.js';
import { add, dot, lerp, normalize, subtract } from '../../math/vector.js';
import { splineIn } from '../../model/walk.js';
import type { Sampled } from '../../nurbs/approximate-function.js';
import { breakpoints } from '../../nurbs/basis.js';
import { searchRegion } from '../../shapes/descend-surface.js';
import type { Region, Surface } from '../../shapes/surface.js';
import { approximateSurface, surfaceToNurbs } from '../../shapes/to-nurbs.js';
import { boundHeight, type Cell, cellsOf, type Deviation } from './cells.js';
import type { Grid, MeshNode } from './grid.js';

/**
 * How far a side or a triangle is above or below its surface. A figure up to `enough` may be any bound; one beyond it
 * is close to the truth.
 */
export type Gauge = (corners: readonly MeshNode[], enough: number) => Deviation;

/** A bound is worked out to this fraction of the chord tolerance. */
const PRECISION = 1 / 12;

/** A spline may have a feature of any size anywhere, so it is bounded from its control points. Other surfaces have none. */
export function gaugeFor(surface: Surface, region: Region, { pointAt, fineness }: Grid): Gauge {
  if (surface.kind === 'plane') return (corners) => ({ size: widestOffset(corners), u: corners[0].u, v: corners[0].v });
  const limits = searchRegion(surface);
  const within = ([low, high]: Interval, range: Interval): Interval => [clamp(low, range), clamp(high, range)];
  const inside = { u: within(region.u, limits.u), v: within(region.v, limits.v) };
  if (!splineIn(surface) || !(width(inside.u) > 0 && width(inside.v) > 0))
    return (corners) => fromSags(corners, pointAt);
  const precision = PRECISION * fineness.chord;
  const isSmall = smallnessOn(surface, inside);
  let spline: Sampled<Cell> | undefined;
  return (corners, enough) => {
    if (isSmall(corners)) return fromSags(corners, pointAt);
    spline ??= cellsWithSameParameters(surface, inside, precision);
    const { result: cells, sampledError } = spline;
    const up = normalize(corners.reduce((sum, { normal }) => add(sum, normal), corners[0].normal));
    const polygon: number[] = [];
    for (const { u, v, position } of corners) polygon.push(u, v, dot(position, up));
    const { size, u, v } = boundHeight(cells, polygon, up, enough - sampledError, precision);
    return { size: size + sampledError, u, v };
  };
}

function cellsWithSameParameters(surface: Surface, region: Region, tolerance: number): Sampled<Cell> {
  if (surface.kind === 'nurbs') return { result: cellsOf(surface, region), sampledError: 0 };
  const { result, sampledError } = (surface.kind === 'extrusion' ? surfaceToNurbs : approximateSurface)(
    surface,
    region,
    tolerance,
  );
  return { result: cellsOf(result, region), sampledError };
}

/** A span cut into `steps` for each degree above 1 has no room for a feature in one step, unless its weights differ more. */
const FEATURELESS = { steps: 3, weights: 4 };

/** Tells whether corners lie in one knot span of a spline, and so close together that nothing can hide between them. */
function smallnessOn(surface: Surface, region: Region): (corners: readonly MeshNode[]) => boolean {
  if (surface.kind !== 'nurbs') return () => false;
  const { weights = [1] } = surface;
  if (largest(weights) > FEATURELESS.weights * smallest(weights)) return () => false;
  const [inU, inV] = (['u', 'v'] as const).map((way) => {
    const breaks = breakpoints(surface[way], region[way]);
    const steps = FEATURELESS.steps * (surface[way].degree - 1);
    return (a: number, b: number, c: number): boolean => {
      const [low, high] = [Math.min(a, b, c), Math.max(a, b, c)];
      const span = intervalOf(breaks, low);
      return high <= breaks[span + 1] && steps * (high - low) <= breaks[span + 1] - breaks[span];
    };
  });
  return ([a, b, c = b]) => inU(a.u, b.u, c.u) && inV(a.v, b.v, c.v);
}

const widestOffset = (corners: readonly MeshNode[]): number =>
  corners.reduce((widest, { offset }) => Math.max(widest, offset), 0);

/** Over one triangle, a surface without features is close to the quadratic that has the same sag at the middle of each side. */
function fromSags(corners: readonly MeshNode[], pointAt: Grid['pointAt']): Deviation {
  const sagOf = (a: MeshNode, b: MeshNode): number =>
    dot(
      subtract(pointAt((a.u + b.u) / 2, (a.v + b.v) / 2), lerp(a.point, b.point, 1 / 2)),
      normalize(add(a.normal, b.normal)),
    );
  const [a, b, c = b] = corners;
  const at = (sag: number, x: number, y: number, z: number): Deviation => ({
    size: Math.abs(sag) + widestOffset(corners),
    u: x * a.u + y * b.u + z * c.u,
    v: x * a.v + y * b.v + z * c.v,
  });
  const r = sagOf(a, b);
  if (corners.length === 2) return at(r, 1 / 2, 1 / 2, 0);
  const [p, q] = [sagOf(b, c), sagOf(c, a)];
  const most = Math.max(Math.abs(p), Math.abs(q), Math.abs(r));
  // The barycentric coordinates at which the quadratic is level, each times `total`.
  const [x, y, z] = [p * (q + r - p), q * (r + p - q), r * (p + q - r)];
  const total = x + y + z;
  const peak = x > 0 && y > 0 && z > 0 ? (4 * p * q * r) / total : 0;
  if (Math.abs(peak) > most) return at(peak, x / total, y / total, z / total);
  if (most === Math.abs(p)) return at(p, 0, 1 / 2, 1 / 2);
  return most === Math.abs(q) ? at(q, 1 / 2, 0, 1 / 2) : at(r, 1 / 2, 1 / 2, 0);
}
