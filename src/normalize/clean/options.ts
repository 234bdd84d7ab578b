import { badArgument } from '../../error.js';
import { DEGREE } from '../../math/interval.js';
import type { Log } from '../../model/diagnostics.js';
import { formatLength } from '../../model/words.js';
import type { Nurbs } from '../../nurbs/nurbs.js';
import { DEFAULT_TURN_DEGREES } from '../angle.js';
import type { Allowance } from './spline/lighten.js';
import type { DegreeChoice } from './spline/search.js';

export interface CleanOptions extends DegreeChoice {
  /** How far any point may move, in millimetres. By default, the model's accuracy. Zero removes only what is redundant. */
  readonly tolerance?: number;
  /**
   * How far an edge may end from its faces, in millimetres, unless it was further before. By default 0.001, or the
   * tolerance if that is less.
   */
  readonly gap?: number;
  /** How far a surface's normal or a curve's tangent may turn, in degrees. */
  readonly angle?: number;
  /** Picks the splines to clean, p-curves among them. The others stay as they are, and their neighbours keep to them. */
  readonly only?: (spline: Nurbs) => boolean;
}

export function allowanceOf(options: CleanOptions & { readonly tolerance: number }): Allowance {
  const { tolerance, angle = DEFAULT_TURN_DEGREES, keepDegree, raiseDegree, keepSpans } = options;
  if (!(tolerance >= 0 && tolerance < Infinity)) {
    throw badArgument(`the tolerance is ${tolerance}`, 'Give a length from 0 up.');
  }
  if (!(angle >= 0 && angle <= 90)) {
    throw badArgument(`the angle is ${angle}`, 'Give degrees from 0 to 90.');
  }
  return { tolerance, angle: angle * DEGREE, rounding: Infinity, keepDegree, raiseDegree, keepSpans };
}

/** Some systems state an accuracy in proportion to the model's size. Above this many millimetres it may surprise. */
const COARSE = 0.1;

export function warnIfCoarse(accuracy: number, log: Log): void {
  if (accuracy <= COARSE) return;
  log.note({
    level: 'warning',
    code: 'coarse-accuracy',
    message: `the tolerance is the file's own accuracy, which is as coarse as ${formatLength(accuracy)}`,
    remedy: 'Give --tol to move the geometry less.',
  });
}
