import type { Interval } from '../../math/interval.js';
import { indexAt, valueAt } from '../../math/series.js';
import type { Vec3 } from '../../math/vector.js';
import { addScaled, combine, cross, dot, norm, normalize, scale } from '../../math/vector.js';
import { basisSize } from '../../nurbs/basis.js';
import { basisValues } from '../../nurbs/basis-values.js';
import type { Spline } from '../../nurbs/spline.js';
import { splineOver } from '../space.js';
import { closestSigns } from './bending.js';
import type { Candidate } from './candidate.js';
import { ascendingFeet } from './candidate.js';
import type { Targets } from './targets.js';

// A candidate's curvature at samples, set against the bending that its points allow.

const SAMPLES_PER_SPAN = 16;

/** A cubic's curvature can peak between samples, so they are held to this fraction of what counts as straight. */
const HELD_STRAIGHT = 0.9;

export interface CurvatureSample {
  readonly span: number;
  /** How far through its span it is. */
  readonly fraction: number;
  /** The axis about which `curvature` is measured. */
  readonly axis: Vec3;
  readonly curvature: number;
  /** Roughly. */
  readonly spanLength: number;
  /** The curvatures that are fair there. */
  readonly allowed: Interval;
}

/** The curve's first two derivatives at a fraction of knot span number `span`. `values` gets the basis values of each. */
function derivativesIn(
  spline: Spline,
  span: number,
  fraction: number,
  values: Float64Array,
): { velocity: Vec3; acceleration: Vec3 } {
  const { degree, knots } = spline;
  basisValues(spline, span, knots[span] + fraction * (knots[span + 1] - knots[span]), values, 2);
  return {
    velocity: blend(spline, span, values, degree + 1),
    acceleration: blend(spline, span, values, 2 * degree + 2),
  };
}

function blend({ degree, coefficients }: Spline, span: number, values: Float64Array, first: number): Vec3 {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let k = first, at = 3 * (span - degree); k <= first + degree; k++, at += 3) {
    x += values[k] * coefficients[at];
    y += values[k] * coefficients[at + 1];
    z += values[k] * coefficients[at + 2];
  }
  return [x, y, z];
}

/** `SAMPLES_PER_SPAN + 1` for each span, in order. None if the targets ask nothing of curvature. */
export function sampleCurvature(targets: Targets, candidate: Candidate): CurvatureSample[] {
  const { bending } = targets;
  if (!bending) return [];
  const { space } = candidate;
  const { limits, bends } = bending;
  const [spline, feet] = [splineOver(space, candidate.controlPoints), ascendingFeet(targets, candidate)];
  const places = space.closed ? Float64Array.from([...targets.positions, limits.length]) : targets.positions;
  const count = (basisSize(space) - space.degree) * (SAMPLES_PER_SPAN + 1);
  const [positions, beyondStraight] = [new Float64Array(count), new Float64Array(count)];
  const [values, slack] = [new Float64Array(3 * (space.degree + 1)), HELD_STRAIGHT * bending.straight];
  const samples: (CurvatureSample & { allowed: [number, number] })[] = [];
  for (let s = 0; s < count; s++) {
    const span = space.degree + Math.floor(s / (SAMPLES_PER_SPAN + 1));
    const fraction = (s % (SAMPLES_PER_SPAN + 1)) / SAMPLES_PER_SPAN;
    const width = space.knots[span + 1] - space.knots[span];
    const { velocity, acceleration } = derivativesIn(spline, span, fraction, values);
    const turn = cross(velocity, acceleration);
    const speed = norm(velocity);
    const axis = bending.normal ?? normalize(turn);
    const curvature = dot(turn, axis) / (speed * speed * speed);
    const place = valueAt(places, indexAt(feet, space.knots[span] + fraction * width));
    positions[s] = Math.min(Math.max(place, 0), limits.length);
    beyondStraight[s] = curvature - Math.min(Math.max(curvature, -slack), slack) || 0;
    const limit = limits[Math.min(Math.floor(positions[s]), limits.length - 1)];
    samples.push({ span, fraction, axis, curvature, spanLength: speed * width, allowed: [-limit, limit] });
  }
  const signs = bends.length > 0 ? closestSigns(bends, positions, beyondStraight) : [];
  for (let s = 0; s < signs.length; s++) samples[s].allowed[signs[s] > 0 ? 0 : 1] = -signs[s] * slack;
  return samples;
}

export const isFairAt = ({ curvature, allowed }: CurvatureSample): boolean =>
  allowed[0] <= curvature && curvature <= allowed[1];

export const isFair = (targets: Targets, candidate: Candidate): boolean =>
  sampleCurvature(targets, candidate).every(isFairAt);

/**
 * The derivatives of a sample's curvature: a triple for each control point of its span, and then one for each of the
 * `2 · degree` knots round it. Those are differences, since the sample moves with its span.
 */
export function curvatureSlopes(spline: Spline, { span, fraction, axis, curvature }: CurvatureSample): Float64Array {
  const { degree, knots } = spline;
  const values = new Float64Array(3 * (degree + 1));
  const { velocity, acceleration } = derivativesIn(spline, span, fraction, values);
  const speed = norm(velocity);
  const byVelocity = addScaled(scale(cross(acceleration, axis), speed ** -3), velocity, (-3 * curvature) / speed ** 2);
  const byAcceleration = scale(cross(axis, velocity), speed ** -3);
  const slopes = new Float64Array(3 * (degree + 1) + 2 * degree);
  for (let k = 0; k <= degree; k++) {
    slopes.set(combine([byVelocity, byAcceleration], [values[degree + 1 + k], values[2 * (degree + 1) + k]]), 3 * k);
  }
  const step = KNOT_STEP * (knots[span + 1] - knots[span]);
  const coefficients = spline.coefficients.subarray(3 * (span - degree));
  const moved = knots.slice(span - degree, span + degree + 2);
  for (let k = 0; k < 2 * degree; k++) {
    moved[k + 1] += step;
    const near = derivativesIn({ degree, knots: moved, stride: 3, coefficients }, degree, fraction, values);
    moved[k + 1] = knots[span - degree + k + 1];
    slopes[3 * (degree + 1) + k] =
      (dot(cross(near.velocity, near.acceleration), axis) / norm(near.velocity) ** 3 - curvature) / step;
  }
  return slopes;
}

/** As a fraction of the span: about the root of the rounding error, as suits a forward difference. */
const KNOT_STEP = 1e-7;
