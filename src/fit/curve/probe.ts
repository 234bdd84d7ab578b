import { findSpan } from '../../nurbs/basis.js';
import type { Spline } from '../../nurbs/spline.js';

/** Gauss–Newton steps gain a factor of about curvature times distance each, which near a fit is tiny. */
const MAX_STEPS = 8;
/** A step below this fraction of the distance changes it by less than a millionth. */
const SETTLED = 1e-3;

/**
 * Evaluates one polynomial curve again and again without allocating, and tells how its point moves with the control
 * points and the knots. Those come from de Boor's algorithm, run backwards.
 */
export class CurveProbe {
  readonly point: Float64Array;
  readonly velocity: Float64Array = new Float64Array(3);
  /** The point's derivative by each control point from `span - degree` on. */
  readonly byControlPoint: Float64Array;
  /** The point's derivative, a triple, by each of the `2 · degree` knots from `span - degree + 1` on. */
  readonly byKnot: Float64Array;
  span = 0;
  #t = 0;
  /** Level `r` of de Boor's triangle has its entries `r` to `degree` in row `r`. */
  readonly #triangle: Float64Array;
  readonly #spline: Spline;
  readonly #closed: boolean;

  constructor(spline: Spline, closed: boolean) {
    const width = spline.degree + 1;
    this.#spline = spline;
    this.#closed = closed;
    this.#triangle = new Float64Array(3 * width * width);
    this.point = this.#triangle.subarray(-3);
    this.byControlPoint = new Float64Array(width);
    this.byKnot = new Float64Array(6 * spline.degree);
  }

  moveTo(parameter: number): void {
    const { degree, knots, coefficients } = this.#spline;
    const t = this.#closed ? parameter - Math.floor(parameter) : parameter;
    if (!(this.span >= degree && knots[this.span] <= t && t < knots[this.span + 1] && t < 1)) {
      this.span = findSpan(this.#spline, t);
    }
    const { span } = this;
    const triangle = this.#triangle;
    const row = 3 * (degree + 1);
    for (let at = 0; at < row; at++) triangle[at] = coefficients[3 * (span - degree) + at];
    for (let level = 1; level <= degree; level++) {
      for (let k = level; k <= degree; k++) {
        const low = knots[span - degree + k];
        const alpha = (t - low) / (knots[span + 1 + k - level] - low);
        for (let at = level * row + 3 * k, end = at + 3; at < end; at++) {
          triangle[at] = triangle[at - row - 3] + alpha * (triangle[at - row] - triangle[at - row - 3]);
        }
      }
    }
    const rate = degree / (knots[span + 1] - knots[span]);
    const last = degree * row - 3;
    for (let axis = 0; axis < 3; axis++)
      this.velocity[axis] = rate * (triangle[last + axis] - triangle[last - 3 + axis]);
    this.#t = t;
  }

  /** Fills `byControlPoint` and `byKnot` for the present parameter. */
  differentiate(): void {
    const { degree, knots } = this.#spline;
    const { span, byControlPoint: pull, byKnot } = this;
    const row = 3 * (degree + 1);
    pull.fill(0)[degree] = 1;
    byKnot.fill(0);
    for (let level = degree; level >= 1; level--) {
      for (let k = level; k <= degree; k++) {
        const low = knots[span - degree + k];
        const width = knots[span + 1 + k - level] - low;
        const alpha = (this.#t - low) / width;
        for (let axis = 0, at = (level - 1) * row + 3 * k; axis < 3; axis++, at++) {
          const slope = (pull[k] * (this.#triangle[at] - this.#triangle[at - 3])) / width;
          byKnot[3 * (k - 1) + axis] += (alpha - 1) * slope;
          byKnot[3 * (degree + k - level) + axis] -= alpha * slope;
        }
        pull[k - 1] += (1 - alpha) * pull[k];
        pull[k] *= alpha;
      }
    }
  }

  /**
   * Slides each parameter to the foot of its point, and returns the distances. Only the stretch of curve that a point
   * belongs to is searched, so a distance is never below the true one.
   */
  project(points: Float64Array, parameters: Float64Array): Float64Array {
    const { point, velocity } = this;
    const { knots } = this.#spline;
    const distances = new Float64Array(points.length / 3).fill(Infinity);
    for (let i = 0; i < distances.length; i++) {
      for (let step = 0, t = parameters[i]; step < MAX_STEPS; step++) {
        this.moveTo(t);
        const x = points[3 * i] - point[0];
        const y = points[3 * i + 1] - point[1];
        const z = points[3 * i + 2] - point[2];
        const distance = Math.sqrt(x * x + y * y + z * z);
        if (!(distance < distances[i])) {
          t = (t + parameters[i]) / 2;
          continue;
        }
        distances[i] = distance;
        parameters[i] = t;
        const speed = Math.sqrt(velocity[0] ** 2 + velocity[1] ** 2 + velocity[2] ** 2);
        const ahead = (x * velocity[0] + y * velocity[1] + z * velocity[2]) / speed;
        if (!(Math.abs(ahead) > SETTLED * distance)) break;
        const reach = knots[this.span + 1] - knots[this.span];
        t += Math.max(-reach, Math.min(ahead / speed, reach));
        if (!this.#closed) t = Math.max(0, Math.min(t, 1));
        if (t === parameters[i]) break;
      }
    }
    return distances;
  }
}
