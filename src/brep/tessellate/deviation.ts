import { clamp, type Interval, width } from '../../math/interval.js';
import { add, dot, lerp, normalize, subtract } from '../../math/vector.js';
import { splineIn } from '../../model/walk.js';
import type { Sampled } from '../../nurbs/approximate-function.js';
import type { NurbsSurface } from '../../nurbs/nurbs.js';
import { searchRegion } from '../../shapes/descend-surface.js';
import type { Region, Surface } from '../../shapes/surface.js';
import { approximateSurface, surfaceToNurbs } from '../../shapes/to-nurbs.js';
import { boundHeight, cellsOf, type Deviation } from './cells.js';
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
  const { result, sampledError } = splineWithSameParameters(surface, inside, precision);
  const cells = cellsOf(result, inside);
  return (corners, enough) => {
    const up = normalize(corners.reduce((sum, { normal }) => add(sum, normal), corners[0].normal));
    const polygon: number[] = [];
    for (const { u, v, position } of corners) polygon.push(u, v, dot(position, up));
    const { size, u, v } = boundHeight(cells, polygon, up, enough - sampledError, precision);
    return { size: size + sampledError, u, v };
  };
}

function splineWithSameParameters(surface: Surface, region: Region, tolerance: number): Sampled<NurbsSurface> {
  if (surface.kind === 'nurbs') return { result: surface, sampledError: 0 };
  return (surface.kind === 'extrusion' ? surfaceToNurbs : approximateSurface)(surface, region, tolerance);
}

const widestOffset = (corners: readonly MeshNode[]): number =>
  corners.reduce((widest, { offset }) => Math.max(widest, offset), 0);

/** Over one triangle a quadric or a torus is close to the quadratic that has the same sag at the middle of each side. */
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
