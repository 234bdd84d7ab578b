import { badArgument } from '../../error.js';
import { frame, WORLD } from '../../math/frame.js';
import { along, type Interval, subdivide, TURN, width, wrap } from '../../math/interval.js';
import { best, sum } from '../../math/series.js';
import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  lerp,
  negate,
  norm,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../math/vector.js';
import { breakpoints, domain } from '../../nurbs/basis.js';
import { trim } from '../../nurbs/exact-edits.js';
import type { NurbsCurve } from '../../nurbs/nurbs.js';
import { curvePoint, isAngular, type Segment } from '../curve.js';
import { projectToCurve } from '../project-curve.js';
import { transformSegment } from '../transform.js';

/**
 * A quadratic rational Bézier arc whose end weights are 1. The middle control point is homogeneous, so its `weight` may
 * be zero (half an ellipse; `middle` is then a direction) or negative (more than half). The NURBS Book, §7.3 and §7.4.
 */
export interface RationalArc {
  readonly start: Vec3;
  /** The middle control point times its weight. */
  readonly middle: Vec3;
  /** Above -1. Below 1 the arc is elliptic, at 1 parabolic, and above 1 hyperbolic. */
  readonly weight: number;
  readonly end: Vec3;
}

/** A weight or a ratio of radii this near to 1 is 1, but for rounding; so is a sine this near to 0. */
const RATIO_ROUNDING = 1e-10;

/**
 * The arc by its centre, axes and radii (§7.7). It is the affine image of the unit circle over ±acos(weight), of the
 * unit hyperbola over ±acosh(weight), or of a parabola over ±1, which gives two conjugate half diameters at once.
 */
export function conicOfArc({ start, middle, weight, end }: RationalArc): Segment {
  const midpoint = lerp(start, end, 1 / 2);
  const halfChord = subtract(end, midpoint);
  const bulge = addScaled(middle, midpoint, -weight);
  if (!(weight > -1)) throw badArgument(`an arc of weight ${weight} passes through infinity`);
  if (!(norm(cross(halfChord, bulge)) > RATIO_ROUNDING * dot(halfChord, halfChord))) {
    throw badArgument('the control points of the arc lie on a line');
  }
  if (Math.abs(weight - 1) < RATIO_ROUNDING) return parabolicArc(addScaled(midpoint, bulge, 1 / 2), halfChord, bulge);
  const toShoulder = scale(bulge, 1 / (1 - weight ** 2));
  const conjugate = scale(halfChord, 1 / Math.sqrt(Math.abs(1 - weight ** 2)));
  const centre = addScaled(midpoint, toShoulder, -weight);
  if (weight > 1) return hyperbolicArc(centre, toShoulder, conjugate, Math.acosh(weight));
  return ellipticArc(centre, toShoulder, conjugate, Math.acos(weight));
}

/** `centre + a · cos t + b · sin t` for t within ±`reach`. */
function ellipticArc(centre: Vec3, a: Vec3, b: Vec3, reach: number): Segment {
  const range: Interval = [-reach, reach];
  if (Math.hypot(dot(a, a) - dot(b, b), 2 * dot(a, b)) < RATIO_ROUNDING * dot(a, a)) {
    return { curve: { kind: 'circle', frame: frame(centre, cross(a, b), a), radius: norm(a) }, range };
  }
  // A z that is unlike x and y in length keeps a nearly round ellipse from being taken for a circle.
  const stretch = { origin: centre, x: a, y: b, z: scale(normalize(cross(a, b)), 2 * (norm(a) + norm(b))) };
  return transformSegment({ curve: { kind: 'circle', frame: WORLD, radius: 1 }, range }, stretch);
}

/** `centre + a · cosh t + b · sinh t` for t within ±`reach`. */
function hyperbolicArc(centre: Vec3, a: Vec3, b: Vec3, reach: number): Segment {
  const vertex = Math.log(distance(a, b) / norm(add(a, b))) / 2;
  const x = addScaled(scale(a, Math.cosh(vertex)), b, Math.sinh(vertex));
  const y = addScaled(scale(a, Math.sinh(vertex)), b, Math.cosh(vertex));
  return {
    curve: { kind: 'hyperbola', frame: frame(centre, cross(x, y), x), xRadius: norm(x), yRadius: norm(y) },
    range: [-reach - vertex, reach - vertex],
  };
}

/** `shoulder + halfChord · s - bulge · s² / 2` for s within ±1. */
function parabolicArc(shoulder: Vec3, halfChord: Vec3, bulge: Vec3): Segment {
  const vertex = dot(halfChord, bulge) / dot(bulge, bulge);
  const origin = addScaled(addScaled(shoulder, halfChord, vertex), bulge, -(vertex ** 2) / 2);
  const sideways = addScaled(halfChord, bulge, -vertex);
  const rate = norm(bulge) / norm(sideways);
  const axes = frame(origin, cross(sideways, bulge), negate(bulge));
  return {
    curve: { kind: 'parabola', frame: axes, focalLength: norm(sideways) / (2 * rate) },
    range: [rate * (-1 - vertex), rate * (1 - vertex)],
  };
}

/** Two different conics share at most four points, so five in each span tell them apart. */
const SAMPLES_PER_SPAN = 4;

/** The one conic that a quadratic spline runs along, to within `tolerance` at samples, or nothing. §7.7. */
export function conicOfSpline(spline: NurbsCurve, tolerance: number): Segment | undefined {
  if (spline.degree !== 2) return undefined;
  const breaks = breakpoints(spline);
  const spans = breaks.slice(1).map((end, i): Interval => [breaks[i], end]);
  const arc = standardArc(trim(spline, best(spans, width)));
  const sag = norm(cross(normalize(subtract(arc.end, arc.start)), addScaled(arc.middle, arc.start, -arc.weight)));
  if (!(sag > Math.max(tolerance, RATIO_ROUNDING * distance(arc.start, arc.end)))) return undefined;
  const { curve } = conicOfArc(arc);
  const feet = subdivide(breaks, SAMPLES_PER_SPAN).map((t) => projectToCurve(curve, curvePoint(spline, t)));
  const steps = feet
    .slice(1)
    .map(({ t }, i) => (isAngular(curve) ? wrap(t - feet[i].t, -Math.PI, TURN) : t - feet[i].t));
  if (feet.some((foot) => foot.distance > tolerance) || steps.some((step) => step < 0)) return undefined;
  const [head, tail] = [0, 1].map((fraction) => curvePoint(spline, along(domain(spline), fraction)));
  const sweep = sum(steps);
  const whole = isAngular(curve) && distance(head, tail) <= tolerance;
  return { curve, range: [feet[0].t, feet[0].t + (whole ? TURN * Math.round(sweep / TURN) : sweep)] };
}

/** Only `w₁² / (w₀ · w₂)`, the shape factor, bears on the shape. Equation 7.25. */
function standardArc({ controlPoints, weights }: NurbsCurve): RationalArc {
  const weight = weights ? weights[1] / Math.sqrt(weights[0] * weights[2]) : 1;
  const [start, middle, end] = [0, 1, 2].map((i) => pointAt(controlPoints, i));
  return { start, middle: scale(middle, weight), weight, end };
}
