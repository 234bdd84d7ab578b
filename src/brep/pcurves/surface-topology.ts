import { divide, type Interval, TURN, width, wrap } from '../../math/interval.js';
import { findRoot } from '../../math/roots.js';
import { distance, dot, norm, reject, subtract, type Vec3 } from '../../math/vector.js';
import { unrollSpline } from '../../nurbs/join.js';
import { across, type Direction, type NurbsSurface } from '../../nurbs/nurbs.js';
import { alongSurface } from '../../nurbs/spline.js';
import { curveDerivatives, curveDomain, curvePoint, sampleParameters } from '../../shapes/curve.js';
import { surfacePoint } from '../../shapes/evaluate-surface.js';
import {
  isAngularAlong,
  profileAlong,
  type Region,
  type Revolution,
  type Surface,
  surfaceDomain,
} from '../../shapes/surface.js';
import { acrossSeam } from '../edge.js';

/** A line of parameters that is one point in space. */
export interface Pole {
  readonly fixed: Direction;
  readonly value: number;
  readonly point: Vec3;
}

/** Where a surface closes on itself, and where it collapses to a point. */
export interface SurfaceTopology {
  readonly surface: Surface;
  readonly domain: Region;
  /** Zero in a direction in which the surface does not close. */
  readonly period: Readonly<Record<Direction, number>>;
  readonly poles: readonly Pole[];
}

export const DIRECTIONS: readonly Direction[] = ['u', 'v'];

/** The index of each parameter in (u, v, 0). */
export const AXIS: Readonly<Record<Direction, 0 | 1>> = { u: 0, v: 1 };

/** The (u, v, 0) with `value` along `direction` and `other` across it. */
export const uvOf = (direction: Direction, value: number, other: number): Vec3 =>
  direction === 'u' ? [value, other, 0] : [other, value, 0];

// Exporters close seams and poles far less well than the accuracy that they state, so both are judged by proportion.
/** Opposite borders are one seam if their gap is below this fraction of the distance to the middle isocurve. */
const SEAM_GAP = 1e-4;
/** A border is a pole if its length is below this fraction of the distance to the middle isocurve. */
const POLE_SIZE = 1e-5;

const topologies = new WeakMap<Surface, SurfaceTopology>();

export function topologyOf(surface: Surface): SurfaceTopology {
  const known = topologies.get(surface);
  if (known) return known;
  const domain = surfaceDomain(surface);
  const lines = { u: sampleIsocurves(surface, domain, 'u'), v: sampleIsocurves(surface, domain, 'v') };
  const periodAlong = (direction: Direction): number =>
    isAngularAlong(surface, direction) ? TURN : bordersMeet(lines[direction]) ? width(domain[direction]) : 0;
  const period = { u: periodAlong('u'), v: periodAlong('v') };
  const poles =
    surface.kind === 'nurbs'
      ? DIRECTIONS.flatMap((fixed) => collapsedBorders(lines[fixed], fixed, domain[fixed]))
      : findPoles(surface, domain);
  const topology = { surface, domain, period, poles };
  if (surface.kind !== 'plane' && surface.kind !== 'cylinder') topologies.set(surface, topology);
  return topology;
}

/** Points of the first, the middle and the last line on which one parameter is fixed. */
type Lines = readonly (readonly Vec3[])[];

/** None along an angle, or along an endless direction. */
function sampleIsocurves(surface: Surface, domain: Region, fixed: Direction): Lines {
  if (isAngularAlong(surface, fixed) || !Number.isFinite(width(domain[fixed]))) return [];
  return divide(domain[fixed], 2).map((value) => linePoints(surface, domain, fixed, value));
}

/** Points of the line of parameters on which `fixed` has `value`. */
function linePoints(surface: Surface, domain: Region, fixed: Direction, value: number): Vec3[] {
  const range = domain[across(fixed)];
  return divide(Number.isFinite(width(range)) ? range : [0, 1], 5).map((other) => {
    const [u, v] = uvOf(fixed, value, other);
    return surfacePoint(surface, u, v);
  });
}

const widestGap = (a: readonly Vec3[], b: readonly Vec3[]): number =>
  a.reduce((widest, point, i) => Math.max(widest, distance(point, b[i])), 0);

/** How far the points reach from the first of them. */
export const reachOf = (points: readonly Vec3[]): number =>
  points.reduce((furthest, point) => Math.max(furthest, distance(point, points[0])), 0);

const bordersMeet = (lines: Lines): boolean =>
  lines.length > 0 && widestGap(lines[0], lines[2]) < SEAM_GAP * widestGap(lines[0], lines[1]);

function collapsedBorders([first, middle, last]: Lines, fixed: Direction, range: Interval): Pole[] {
  return [first, last].flatMap((border, end) => {
    const length = reachOf(border);
    const isPoint = length < POLE_SIZE * widestGap(border, middle) && length < Math.sqrt(POLE_SIZE) * reachOf(middle);
    return isPoint ? [{ fixed, value: range[end], point: border[0] }] : [];
  });
}

function findPoles(surface: Exclude<Surface, NurbsSurface>, domain: Region): Pole[] {
  const pole = (fixed: Direction, value: number): Pole => ({
    fixed,
    value,
    point: linePoints(surface, domain, fixed, value)[0],
  });
  switch (surface.kind) {
    case 'plane':
    case 'cylinder':
    case 'extrusion':
      return [];
    case 'cone':
    case 'sphere':
    case 'torus':
      return isAngularAlong(surface, 'v') ? [] : domain.v.filter(Number.isFinite).map((value) => pole('v', value));
    case 'revolution':
      return onAxis(surface).map((value) => pole('v', value));
    case 'offset':
      return topologyOf(surface.base)
        .poles.map(({ fixed, value }) => pole(fixed, value))
        .filter(({ point }) => point.every(Number.isFinite));
  }
}

/** The parameters at which the profile meets the axis. */
function onAxis({ profile, origin, axis }: Revolution): number[] {
  const arm = (t: number): Vec3 => reject(subtract(curvePoint(profile, t), origin), axis);
  const outward = (t: number): number => dot(arm(t), curveDerivatives(profile, t, 1)[1]);
  if (profile.kind === 'line') {
    const drift = reject(profile.direction, axis);
    if (norm(drift) < POLE_SIZE * norm(profile.direction)) return [];
    const closest = -outward(0) / dot(drift, drift);
    return norm(arm(closest)) < POLE_SIZE * Math.max(norm(arm(0)), norm(arm(1))) ? [closest] : [];
  }
  const whole = curveDomain(profile);
  const samples = sampleParameters({ curve: profile, range: Number.isFinite(width(whole)) ? whole : [-1, 1] }, 2);
  const reach = samples.reduce((widest, t) => Math.max(widest, norm(arm(t))), 0);
  const touches = (t: number): boolean => norm(arm(t)) < POLE_SIZE * reach;
  return samples.flatMap((t, i) => {
    if (touches(t)) return [t];
    const next = samples[i + 1];
    if (next === undefined || touches(next) || !(outward(t) < 0 && outward(next) > 0)) return [];
    return [findRoot(outward, [t, next])].filter(touches);
  });
}

/** The parameter, brought into the domain by whole periods where a closed spline needs that. */
export function inDomain({ surface, domain, period }: SurfaceTopology, direction: Direction, value: number): number {
  const [low, high] = domain[direction];
  const inside = (low <= value && value <= high) || !period[direction] || isAngularAlong(surface, direction);
  return inside ? value : wrap(value, low, period[direction]);
}

/** The point at (u, v, 0), in whichever period that lies. */
export function pointOn(topology: SurfaceTopology, [u, v]: Vec3): Vec3 {
  return surfacePoint(topology.surface, inDomain(topology, 'u', u), inDomain(topology, 'v', v));
}

/** Edges on a seam stray past it by about the gap that the seam itself may have. */
export const SEAM_OVERSHOOT: number = SEAM_GAP;

/** The same surface, with a closed spline's seam moved where `region` runs across it. */
export function unrollSurface({ surface, domain, period }: SurfaceTopology, region: Region): Surface {
  return DIRECTIONS.reduce((unrolled, direction) => {
    const excess = Math.max(domain[direction][0] - region[direction][0], region[direction][1] - domain[direction][1]);
    const crosses = period[direction] > 0 && excess > SEAM_OVERSHOOT * period[direction];
    return crosses && width(region[direction]) > 0 ? unrollAlong(unrolled, direction, region[direction]) : unrolled;
  }, surface);
}

function unrollAlong(surface: Surface, direction: Direction, range: Interval): Surface {
  if (surface.kind === 'offset') return { ...surface, base: unrollAlong(surface.base, direction, range) };
  if (surface.kind === 'nurbs') {
    return alongSurface(surface, direction, (spline) => unrollSpline(spline, range, surface.weights !== undefined));
  }
  const profile = profileAlong(surface, direction);
  return 'profile' in surface && profile?.kind === 'nurbs'
    ? { ...surface, profile: acrossSeam(profile, range).curve }
    : surface;
}
