import type { Interval } from '../../math/interval.js';
import { along, clamp, divide, width } from '../../math/interval.js';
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

/** The curve's first two derivatives at a fraction of knot span number `span`, and the basis values of each. */
function derivativesIn(
  spline: Spline,
  span: number,
  fraction: number,
): { values: Float64Array; velocity: Vec3; acceleration: Vec3 } {
  const { degree, knots, coefficients } = spline;
  const values = new Float64Array(3 * (degree + 1));
  basisValues(spline, span, along([knots[span], knots[span + 1]], fraction), values, 2);
  const blend = (order: number): Vec3 => {
    let [x, y, z] = [0, 0, 0];
    for (let k = 0, at = 3 * (span - degree); k <= degree; k++, at += 3) {
      const value = values[order * (degree + 1) + k];
      x += value * coefficients[at];
      y += value * coefficients[at + 1];
      z += value * coefficients[at + 2];
    }
    return [x, y, z];
  };
  return { values, velocity: blend(1), acceleration: blend(2) };
}

/** `SAMPLES_PER_SPAN + 1` for each span, in order. None if the targets ask nothing of curvature. */
export function sampleCurvature(targets: Targets, candidate: Candidate): CurvatureSample[] {
  const { bending } = targets;
  if (!bending) return [];
  const { space } = candidate;
  const [spline, feet] = [splineOver(space, candidate.controlPoints), ascendingFeet(targets, candidate)];
  const places = space.closed ? Float64Array.from([...targets.positions, bending.limits.length]) : targets.positions;
  const found: (Omit<CurvatureSample, 'allowed'> & { position: number })[] = [];
  for (let span = space.degree; span < basisSize(space); span++) {
    const range: Interval = [space.knots[span], space.knots[span + 1]];
    for (const fraction of divide([0, 1], SAMPLES_PER_SPAN)) {
      const { velocity, acceleration } = derivativesIn(spline, span, fraction);
      const [turn, speed] = [cross(velocity, acceleration), norm(velocity)];
      const axis = bending.normal ?? normalize(turn);
      const position = clamp(valueAt(places, indexAt(feet, along(range, fraction))), [0, bending.limits.length]);
      found.push({
        span,
        fraction,
        axis,
        curvature: dot(turn, axis) / speed ** 3,
        spanLength: speed * width(range),
        position,
      });
    }
  }
  const slack = HELD_STRAIGHT * bending.straight;
  const beyondStraight = Float64Array.from(
    found,
    ({ curvature }) => curvature - clamp(curvature, [-slack, slack]) || 0,
  );
  const signs =
    bending.bends.length > 0
      ? closestSigns(
          bending.bends,
          Float64Array.from(found, ({ position }) => position),
          beyondStraight,
        )
      : [];
  return found.map((sample, s) => {
    const limit = bending.limits[Math.min(Math.floor(sample.position), bending.limits.length - 1)];
    return { ...sample, allowed: [signs[s] > 0 ? -slack : -limit, signs[s] < 0 ? slack : limit] };
  });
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
  const { values, velocity, acceleration } = derivativesIn(spline, span, fraction);
  const speed = norm(velocity);
  const byVelocity = addScaled(scale(cross(acceleration, axis), speed ** -3), velocity, (-3 * curvature) / speed ** 2);
  const byAcceleration = scale(cross(axis, velocity), speed ** -3);
  const slopes = new Float64Array(3 * (degree + 1) + 2 * degree);
  for (let k = 0; k <= degree; k++) {
    slopes.set(combine([byVelocity, byAcceleration], [values[degree + 1 + k], values[2 * (degree + 1) + k]]), 3 * k);
  }
  const step = KNOT_STEP * (knots[span + 1] - knots[span]);
  const coefficients = spline.coefficients.subarray(3 * (span - degree));
  for (let k = 0; k < 2 * degree; k++) {
    const moved = knots.slice(span - degree, span + degree + 2);
    moved[k + 1] += step;
    const near = derivativesIn({ degree, knots: moved, stride: 3, coefficients }, degree, fraction);
    slopes[3 * (degree + 1) + k] =
      (dot(cross(near.velocity, near.acceleration), axis) / norm(near.velocity) ** 3 - curvature) / step;
  }
  return slopes;
}

/** As a fraction of the span: about the root of the rounding error, as suits a forward difference. */
const KNOT_STEP = 1e-7;
