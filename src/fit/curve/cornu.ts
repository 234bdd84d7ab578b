import { badArgument } from '../../error.js';
import { divide } from '../../math/interval.js';
import { integrate } from '../../math/quadrature.js';
import { intervalOf, runningSums } from '../../math/series.js';
import type { Vec3 } from '../../math/vector.js';
import { approximateFunction, type Sampled } from '../../nurbs/approximate-function.js';
import { clampedBasis } from '../../nurbs/basis.js';
import type { NurbsCurve } from '../../nurbs/nurbs.js';

/**
 * A plane curve whose curvature changes monotonically, as a ratio of linear functions of its length. Lines, arcs,
 * clothoids and logarithmic spirals are among them. It leaves the origin along x. Lockyer, §4.4.
 */
export interface CornuSpiral {
  readonly length: number;
  readonly startCurvature: number;
  readonly endCurvature: number;
  /** Above −1. At 0, the default, the curvature changes evenly; above, sooner; below, later. */
  readonly shape?: number;
}

/** Below this, the closed form of the winding angle loses more digits than its series does. */
const NEARLY_EVEN = 1e-4;

/** The angle that the spiral has turned through at length `s`. */
export function cornuAngle({ length, startCurvature, endCurvature, shape = 0 }: CornuSpiral, s: number): number {
  const x = (shape * s) / length;
  const lag = Math.abs(x) < NEARLY_EVEN ? 1 / 2 - x / 3 + (x * x) / 4 : (x - Math.log1p(x)) / (x * x);
  return startCurvature * s + ((endCurvature - startCurvature) * (1 + shape) * s * s * lag) / length;
}

/** With this many steps besides one for each radian, and this many nodes in each, only rounding is left. */
const STEPS = 256;
const GAUSS_NODES = 8;
const MOST_TURN = 10_000;

/** The spiral's point at each length. */
export function cornuPoints(spiral: CornuSpiral): (s: number) => Vec3 {
  const { length, startCurvature, endCurvature, shape = 0 } = spiral;
  const turn = length * Math.max(Math.abs(startCurvature), Math.abs(endCurvature));
  if (!(length > 0 && shape > -1 && turn <= MOST_TURN)) {
    throw badArgument(`a spiral needs a length above 0, a shape above -1, and a turn of at most ${MOST_TURN} radians`);
  }
  const marks = divide([0, length], STEPS + Math.ceil(turn));
  const [x, y] = [Math.cos, Math.sin].map((part) => {
    const from = (i: number, s: number): number =>
      integrate((t) => part(cornuAngle(spiral, t)), [marks[i], s], GAUSS_NODES);
    const reached = runningSums(marks.slice(1).map((s, i) => from(i, s)));
    return (s: number): number => reached[intervalOf(marks, s)] + from(intervalOf(marks, s), s);
  });
  return (s) => [x(s), y(s), 0];
}

/** The spiral as a spline of degree 5 within `tolerance`, whose parameter is its length. */
export function cornuCurve(spiral: CornuSpiral, tolerance: number): Sampled<NurbsCurve> {
  return approximateFunction(cornuPoints(spiral), clampedBasis(5, [0, spiral.length]), tolerance);
}
