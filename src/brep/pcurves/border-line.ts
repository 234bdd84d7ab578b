import { type Interval, width } from '../../math/interval.js';
import { distance, type Vec3 } from '../../math/vector.js';
import { type Basis, basisSize, domain, isClamped } from '../../nurbs/basis.js';
import type { NurbsCurve, NurbsSurface } from '../../nurbs/nurbs.js';
import { type Line, lineThrough, pointAlong, type Segment } from '../../shapes/curve.js';
import type { Surface } from '../../shapes/surface.js';
import { pointOn, type SurfaceTopology } from './surface-topology.js';

// The edges of an untrimmed patch are the sides of its domain. Projecting them would be slow, and would fail where the
// patch is pinched.

/** The sides of a spline's domain that lead from the segment's start to its end, with its parameters. */
export function bordersBetween(segment: Segment, topology: SurfaceTopology, tolerance: number): Line[] {
  if (topology.surface.kind !== 'nurbs') return [];
  const corners = topology.domain.u.flatMap((u) => topology.domain.v.map((v): Vec3 => [u, v, 0]));
  const cornersAt = (point: Vec3): Vec3[] =>
    corners.filter((at) => distance(pointOn(topology, at), point) <= tolerance);
  const starts = cornersAt(pointAlong(segment, 0));
  const ends = starts.length > 0 ? cornersAt(pointAlong(segment, 1)) : [];
  const adjacent = (a: Vec3, b: Vec3): boolean => (a[0] === b[0]) !== (a[1] === b[1]);
  return starts.flatMap((start) =>
    ends.filter((end) => adjacent(start, end)).map((end) => lineThrough(start, end, segment.range)),
  );
}

/** Parameters and weights with this relative difference are equal but for rounding. */
const KNOT_ROUNDING = 1e-13;

/**
 * A bound on how far the edge is from the side of a spline that `pcurve` runs along, at equal parameters. Infinite unless
 * the edge has that side's knots and weights, as it has where an exporter copied it from there.
 */
export function gapToBorder(edge: Segment, pcurve: Segment, surface: Surface): number {
  const { curve, range } = edge;
  if (surface.kind !== 'nurbs' || curve.kind !== 'nurbs' || pcurve.curve.kind !== 'line') return Infinity;
  if (endOf(curve, range[0]) !== 0 || endOf(curve, range[1]) !== 1) return Infinity;
  const from = pointAlong(pcurve, 0);
  const to = pointAlong(pcurve, 1);
  const firstRow = endOf(surface.u, from[0]);
  const firstColumn = endOf(surface.v, from[1]);
  const down = endOf(surface.u, to[0]) - firstRow;
  const across = endOf(surface.v, to[1]) - firstColumn;
  if (Math.abs(down) + Math.abs(across) !== 1 || !isClamped(down ? surface.v : surface.u)) return Infinity;
  if (!hasKnotsOf(curve, down ? surface.u : surface.v, down + across < 0)) return Infinity;
  const rowLength = basisSize(surface.v);
  const first = firstRow * (basisSize(surface.u) - 1) * rowLength + firstColumn * (rowLength - 1);
  return gapToRow(curve, surface, first, down * rowLength + across);
}

/** 0 at the low end of the basis's domain, 1 at the high end, and NaN elsewhere. */
function endOf(basis: Basis, t: number): number {
  const fraction = fractionOf(domain(basis), t);
  return Math.abs(fraction) <= KNOT_ROUNDING ? 0 : Math.abs(fraction - 1) <= KNOT_ROUNDING ? 1 : Number.NaN;
}

const fractionOf = (range: Interval, t: number): number => (t - range[0]) / width(range);

function hasKnotsOf(curve: Basis, side: Basis, backwards: boolean): boolean {
  const count = curve.knots.length;
  if (curve.degree !== side.degree || count !== side.knots.length) return false;
  const own = domain(curve);
  const other = domain(side);
  const factor = ((backwards ? -1 : 1) * width(other)) / width(own);
  const start = other[backwards ? 1 : 0];
  const slack = KNOT_ROUNDING * width(other);
  for (let i = 0; i < count; i++) {
    const expected = start + factor * (curve.knots[i] - own[0]);
    if (Math.abs(side.knots[backwards ? count - 1 - i : i] - expected) > slack) return false;
  }
  return true;
}

/** The furthest that the curve's control points are from those of the surface from number `first` on, `step` apart. */
function gapToRow(curve: NurbsCurve, surface: NurbsSurface, first: number, step: number): number {
  const own = curve.controlPoints;
  const net = surface.controlPoints;
  const factor = (surface.weights?.[first] ?? 1) / (curve.weights?.[0] ?? 1);
  let square = 0;
  for (let i = 0, at = first; 3 * i < own.length; i++, at += step) {
    const ratio = (factor * (curve.weights?.[i] ?? 1)) / (surface.weights?.[at] ?? 1);
    if (Math.abs(ratio - 1) > KNOT_ROUNDING) return Infinity;
    let apart = 0;
    for (let axis = 0; axis < 3; axis++) apart += (own[3 * i + axis] - net[3 * at + axis]) ** 2;
    if (apart > square) square = apart;
  }
  return Math.sqrt(square);
}
