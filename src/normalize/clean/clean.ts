import { Log } from '../../model/diagnostics.js';
import type { Model } from '../../model/model.js';
import type { Bounded, Nurbs } from '../../nurbs/nurbs.js';
import { cleanModelSteps } from './model.js';
import { allowanceOf, type CleanOptions } from './options.js';
import { lighten } from './spline/lighten.js';
import { doTasks } from './task.js';

export type { CleanOptions } from './options.js';

/**
 * The curve or surface with as few control points as can be found within `tolerance`, which is in the spline's own
 * units. `bound` is proven, and holds at every parameter. The parameter range, the ends, corners, seams, poles and exact
 * conics stay. If nothing can go, the result is the spline itself.
 *
 * ```ts
 * const { result, bound } = cleanSpline(curve, 0.01);
 * ```
 */
export function cleanSpline<Shape extends Nurbs>(
  spline: Shape,
  tolerance: number,
  options: Omit<CleanOptions, 'tolerance' | 'gap' | 'only'> = {},
): Bounded<Shape> {
  return lighten(spline, allowanceOf({ ...options, tolerance }));
}

/**
 * The model with each spline cleaned, and each edge still on its faces. `log` is told the bound, and whether the model's
 * accuracy had to be raised.
 */
export function cleanModel(model: Model, options: CleanOptions = {}, log: Log = new Log()): Model {
  const steps = cleanModelSteps(model, options, log);
  let step = steps.next();
  while (!step.done) step = steps.next(doTasks(step.value));
  return step.value;
}
