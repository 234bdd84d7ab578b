import { LoftsmanError } from '../error.js';
import { crossDerivatives, unitDerivatives } from '../math/derivatives.js';
import { directionIn, type Frame } from '../math/frame.js';
import { along, clamp, divide, type Interval, subdivide, TURN, UNBOUNDED, width } from '../math/interval.js';
import { add, addScaled, cross, distance, norm, ORIGIN, scale, subtract, type Vec3 } from '../math/vector.js';
import { breakpoints, domain } from '../nurbs/basis.js';
import { nurbsCurveDerivatives, nurbsCurvePoint } from '../nurbs/evaluate.js';
import type { NurbsCurve } from '../nurbs/nurbs.js';

// Curves of every kind as one union, switched on `kind`; surface.ts does the same for surfaces. Analytic geometry stays
// analytic, and the rest of this folder evaluates, projects onto, transforms and converts any of them. Every curve has
// the parameterisation of ISO 10303-42, with angles in radians.

/** `origin + t · direction`. The direction's length is the speed. */
export interface Line {
  readonly kind: 'line';
  readonly origin: Vec3;
  readonly direction: Vec3;
}

/** `radius · (cos t, sin t)` in the frame. */
export interface Circle {
  readonly kind: 'circle';
  readonly frame: Frame;
  readonly radius: number;
}

/** `(xRadius · cos t, yRadius · sin t)` in the frame. Either radius may be the larger. */
export interface Ellipse {
  readonly kind: 'ellipse';
  readonly frame: Frame;
  readonly xRadius: number;
  readonly yRadius: number;
}

/** `focalLength · (t², 2t)` in the frame. */
export interface Parabola {
  readonly kind: 'parabola';
  readonly frame: Frame;
  readonly focalLength: number;
}

/** `(xRadius · cosh t, yRadius · sinh t)` in the frame. */
export interface Hyperbola {
  readonly kind: 'hyperbola';
  readonly frame: Frame;
  readonly xRadius: number;
  readonly yRadius: number;
}

/** `base`, moved by `distance` along the unit vector of `direction × tangent`. */
export interface OffsetCurve {
  readonly kind: 'offset';
  readonly base: Curve;
  readonly distance: number;
  readonly direction: Vec3;
}

export type Conic = Circle | Ellipse | Parabola | Hyperbola;
export type Curve = Line | Conic | OffsetCurve | NurbsCurve;

/** A bounded piece of a curve. On a spline, `range` lies within the knots' domain. */
export interface Segment {
  readonly curve: Curve;
  readonly range: Interval;
}

export function lineSegment(from: Vec3, to: Vec3): Segment {
  return { curve: { kind: 'line', origin: from, direction: subtract(to, from) }, range: [0, 1] };
}

/** The line that is at `from` and `to` at the ends of `range`. */
export function lineThrough(from: Vec3, to: Vec3, range: Interval): Line {
  const direction = scale(subtract(to, from), 1 / width(range));
  return { kind: 'line', origin: addScaled(from, direction, -range[0]), direction };
}

/** Unbounded for lines, parabolas and hyperbolas; one turn for circles and ellipses, which repeat beyond it. */
export function curveDomain(curve: Curve): Interval {
  switch (curve.kind) {
    case 'nurbs':
      return domain(curve);
    case 'circle':
    case 'ellipse':
      return [0, TURN];
    case 'offset':
      return curveDomain(curve.base);
    default:
      return UNBOUNDED;
  }
}

/** The segment over all of `curveDomain`. */
export const wholeCurve = (curve: Curve): Segment => ({ curve, range: curveDomain(curve) });

/** Whether the parameter is an angle, so that any value may be evaluated and a turn more changes nothing. */
export function isAngular(curve: Curve): boolean {
  return curve.kind === 'offset' ? isAngular(curve.base) : curve.kind === 'circle' || curve.kind === 'ellipse';
}

/** The point at parameter `t`. `curveDomain` gives the range of that. */
export function curvePoint(curve: Curve, t: number): Vec3 {
  if (curve.kind === 'nurbs') return nurbsCurvePoint(curve, t);
  if (curve.kind === 'line') return addScaled(curve.origin, curve.direction, t);
  if (curve.kind === 'offset') return offsetDerivatives(curve, t, 0)[0];
  return add(curve.frame.origin, conicDerivative(curve, t, 0));
}

/** The point at `t`, then its derivatives up to `order`. */
export function curveDerivatives(curve: Curve, t: number, order: number): Vec3[] {
  if (curve.kind === 'nurbs') return nurbsCurveDerivatives(curve, t, order);
  if (curve.kind === 'offset') return offsetDerivatives(curve, t, order);
  const derivatives: Vec3[] = [];
  for (let k = 0; k <= order; k++) {
    if (curve.kind === 'line') derivatives.push(k === 0 ? curvePoint(curve, t) : k === 1 ? curve.direction : ORIGIN);
    else derivatives.push(add(k === 0 ? curve.frame.origin : ORIGIN, conicDerivative(curve, t, k)));
  }
  return derivatives;
}

/** Derivative `k` of (cos t, sin t). */
export function turned(t: number, k: number): readonly [cos: number, sin: number] {
  const sign = k & 2 ? -1 : 1;
  return k & 1 ? [-sign * Math.sin(t), sign * Math.cos(t)] : [sign * Math.cos(t), sign * Math.sin(t)];
}

function conicDerivative(conic: Conic, t: number, k: number): Vec3 {
  switch (conic.kind) {
    case 'circle':
    case 'ellipse': {
      const [cos, sin] = turned(t, k);
      if (conic.kind === 'circle') return directionIn(conic.frame, conic.radius * cos, conic.radius * sin);
      return directionIn(conic.frame, conic.xRadius * cos, conic.yRadius * sin);
    }
    case 'parabola': {
      const [x, y] = [[t * t, 2 * t, 2][k] ?? 0, [2 * t, 2][k] ?? 0];
      return directionIn(conic.frame, conic.focalLength * x, conic.focalLength * y);
    }
    case 'hyperbola': {
      const [x, y] = k & 1 ? [Math.sinh(t), Math.cosh(t)] : [Math.cosh(t), Math.sinh(t)];
      return directionIn(conic.frame, conic.xRadius * x, conic.yRadius * y);
    }
  }
}

/**
 * How far from a pole or a stationary point a direction is taken, as a fraction of the domain: far above rounding, and
 * too little to see.
 */
const STEP_INSIDE = 1e-7;

/** A parameter beside `t` that is no end of `range`. Angles have no ends. */
export function stepInside(t: number, range: Interval, angular: boolean): number {
  if (angular || !Number.isFinite(width(range))) return t + STEP_INSIDE * (1 + Math.abs(t));
  return clamp(t, [along(range, STEP_INSIDE), along(range, 1 - STEP_INSIDE)]);
}

/** Where the base's derivative vanishes, as at a doubled end point, the offset direction is its limit from inside. */
function offsetDerivatives({ base, distance, direction }: OffsetCurve, t: number, order: number): Vec3[] {
  const hasSide = ([, speed]: Vec3[]): boolean => norm(cross(direction, speed)) !== 0;
  const derivatives = curveDerivatives(base, t, order + 1);
  let near = derivatives;
  if (!hasSide(near)) {
    near = curveDerivatives(base, stepInside(t, curveDomain(base), isAngular(base)), order + 1);
    if (!hasSide(near)) throw damaged('an offset curve has no side, as its base halts or runs along its normal');
  }
  const tangent = near.slice(1);
  const constant = tangent.map((_, k) => (k === 0 ? direction : ORIGIN));
  const [sideways] = unitDerivatives(crossDerivatives([constant], [tangent]));
  return sideways.map((side, k) => addScaled(derivatives[k], side, distance));
}

const damaged = (reason: string): LoftsmanError =>
  new LoftsmanError('bad-value', reason, { remedy: 'A number in the file is damaged: export it again.' });

/** More than any thread or coil has. Only a damaged number gives such a range. */
const MOST_TURNS = 1e5;

/** `range` in equal steps of at most a quarter turn. */
export function quarterTurns(range: Interval): number[] {
  if (width(range) > MOST_TURNS * TURN)
    throw damaged(`an arc goes round ${(width(range) / TURN).toPrecision(2)} times`);
  // The allowance keeps a rounded right angle in one piece.
  return divide(range, Math.max(1, Math.ceil(width(range) / (TURN / 4) - Math.sqrt(Number.EPSILON))));
}

/** Parameters, ends included, between which the segment is one smooth and simple piece: where to start sampling. */
export function curveBreaks({ curve, range }: Segment): number[] {
  switch (curve.kind) {
    case 'nurbs':
      return breakpoints(curve, range);
    case 'offset':
      return curveBreaks({ curve: curve.base, range });
    case 'line':
      return [...range];
    default:
      return quarterTurns(range);
  }
}

/** How many samples between two breaks resolve every bend of the curve. */
export function samplesPerPiece(curve: Curve): number {
  if (curve.kind === 'offset') return 2 * samplesPerPiece(curve.base);
  return curve.kind === 'nurbs' ? curve.degree + 1 : curve.kind === 'line' ? 1 : 3;
}

/** Parameters, ends included, that see every bend of the segment `density` times over; at least `least` steps. */
export function sampleParameters(segment: Segment, density = 1, least = 1): number[] {
  const breaks = curveBreaks(segment);
  return subdivide(breaks, Math.max(density * samplesPerPiece(segment.curve), Math.ceil(least / (breaks.length - 1))));
}

/** The point a `fraction` of the way through the segment's range. */
export const pointAlong = ({ curve, range }: Segment, fraction: number): Vec3 =>
  curvePoint(curve, along(range, fraction));

/** How far the segment ends from its start. How small a gap makes it closed depends on where its numbers came from. */
export const closingGap = (segment: Segment): number => distance(pointAlong(segment, 0), pointAlong(segment, 1));

/** Ends this near, as a fraction of their distance from the origin, differ only by the rounding of evaluating them. */
const ROUNDED_ENDS: number = 4 * Number.EPSILON;

/** Whether the segment is closed as its numbers stand, which is what a file's flag for that promises. */
export const endsMeet = (segment: Segment): boolean =>
  closingGap(segment) <= ROUNDED_ENDS * norm(pointAlong(segment, 0));

/** The length of a coarse polygon in the segment: a scale to set tolerances by, and no measurement. */
export function roughLength(segment: Segment): number {
  const steps = segment.curve.kind === 'line' ? 1 : 7;
  let length = 0;
  for (let i = 1, from = pointAlong(segment, 0); i <= steps; i++) {
    const to = pointAlong(segment, i / steps);
    length += distance(from, to);
    from = to;
  }
  return length;
}
