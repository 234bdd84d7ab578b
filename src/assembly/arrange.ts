// Operations on the assembly tree, one a file: choosing what to keep, moving it, and changing how it is nested and shared.
// None approximates a shape, but for stretched offsets and for copies that agree only to rounding. Parts keep their
// identity wherever they can, so that numbers, properties and carried records stay attached.
import type { Transform } from '../math/transform.js';
import type { Log } from '../model/diagnostics.js';
import type { Model } from '../model/model.js';
import { flattenModel, withOneLevel } from './flatten.js';
import { instanceCopies } from './instance.js';
import { type SelectOptions, selectModel } from './select.js';
import { transformModel } from './transform.js';

/** What is done to a model as soon as it is read and selected, in this order. */
export interface ArrangeOptions {
  /** Moves, turns, scales or mirrors the whole model. Its translation is in millimetres. */
  readonly transform?: Transform;
  /** Makes one part of all the bodies, each where it was placed. */
  readonly flatten?: boolean;
  /** Removes sub-assemblies, and places their parts in the top one. */
  readonly oneLevel?: boolean;
  /** Turns repeated copies of a body into instances of one part. */
  readonly findInstances?: boolean;
}

/** The later stages and the writer need most of a job's tolerance. */
const ARRANGING_FRACTION = 1 / 10;

export function arrangeModel(
  given: Model,
  options: SelectOptions & ArrangeOptions & { readonly tolerance?: number },
  log: Log,
): Model {
  const tolerance = options.tolerance && ARRANGING_FRACTION * options.tolerance;
  let model = selectModel(given, options, log);
  if (options.transform) model = transformModel(model, options.transform, { tolerance }, log);
  if (options.flatten) model = flattenModel(model, { tolerance }, log);
  else if (options.oneLevel) model = withOneLevel(model, log);
  return options.findInstances ? instanceCopies(model, { tolerance }, log) : model;
}
