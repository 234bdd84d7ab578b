import { WORLD } from '../math/frame.js';
import { compose, invert, largestStretch, type Transform, transformFrame, uniformScale } from '../math/transform.js';
import { ORIGIN } from '../math/vector.js';
import { movedBy } from '../model/carried.js';
import type { Log, Note } from '../model/diagnostics.js';
import type { Body, Instance, Model, Part } from '../model/model.js';
import { once } from '../model/rebuild.js';
import { isOffset, largestScales, partsOf } from '../model/walk.js';
import type { Sampled } from '../nurbs/approximate-function.js';
import { bodyToNurbs } from './to-nurbs.js';
import { transformBody } from './transform.js';

// To bake a placement is to work it into a copy of the geometry, for a format or a method that cannot place instances
// that way. It is exact, but for offsets that are stretched or sheared: those are no offsets any more.

/** The body under any placement. `tolerance` and the error are lengths after the placement. */
export function bakeBody(body: Body, placement: Transform, tolerance: number): Sampled<Body> {
  if (uniformScale(placement) !== undefined)
    return { result: transformBody(body, placement, tolerance), sampledError: 0 };
  const stretch = largestStretch(placement);
  const { result, sampledError } = bodyToNurbs(body, tolerance / stretch, (geometry) => !isOffset(geometry));
  return { result: transformBody(result, placement, tolerance / stretch), sampledError: stretch * sampledError };
}

/** Gives a copy of one of the model's bodies with a placement worked into its numbers. */
export type Bake = (body: Body, placement: Transform) => Body;

/** Baking takes this fraction of a writer's tolerance, and leaves the rest to the writer's own approximations. */
const BAKING_FRACTION = 1 / 8;

/**
 * `bakeBody` for a writer: `log` is told the furthest that any body moved, wherever the model shows it. `tolerance` is
 * the writer's, in millimetres; without one, the model's accuracy is kept.
 */
export function baker(model: Model, tolerance: number | undefined, log?: Log): Bake {
  let scales: Map<Body, number> | undefined;
  let reported = 0;
  return (body, placement) => {
    if (uniformScale(placement) !== undefined) return transformBody(body, placement, model.accuracy);
    scales ??= largestScales(model);
    // The instances above the copy may enlarge it further.
    const millimetres = (scales.get(body) as number) / largestStretch(placement);
    const allowed = tolerance ? (BAKING_FRACTION * tolerance) / millimetres : model.accuracy;
    const { result, sampledError } = bakeBody(body, placement, allowed);
    if (sampledError > 0) {
      log?.note({
        level: 'warning',
        code: 'offset-approximated',
        message: 'stretched offsets were approximated by splines',
      });
      log?.moved(Math.max(0, sampledError * millimetres - reported), 'sampled');
      reported = Math.max(reported, sampledError * millimetres);
    }
    return result;
  };
}

/** What a format's instances can do, and what it reports of one that does more. */
export interface PlacementRule {
  readonly allows: (placement: Transform) => boolean;
  readonly note?: Note;
}

/** Distortions that agree to this many decimals differ only by the rounding of the rotations taken out of them. */
const DECIMALS = 12;

/**
 * The model with only placements that `rule` allows: the same object if it has no others. Any other instance is placed
 * rigidly and shows a distorted copy of its part, which all instances with that distortion share. Distortions are handed
 * down the tree, so each copy is made from the original and errors do not add up. `tolerance` is as for `baker`.
 */
export function bakeInstances(model: Model, rule: PlacementRule, tolerance: number | undefined, log: Log): Model {
  if (partsOf(model).every(({ instances }) => instances.every(({ placement }) => rule.allows(placement)))) return model;
  const bake = baker(model, tolerance, log);
  const copiesOf = once((_: Part) => new Map<string, Part>());
  const undistorted = once((part: Part): Part => ({ ...part, instances: part.instances.map(allowed) }));
  const distorted = (part: Part, map: Transform): Part => ({
    ...part,
    ...movedBy(part, map, model.unit),
    bodies: part.bodies.map((body) => bake(body, map)),
    instances: part.instances.map((instance) => allowed({ ...instance, placement: compose(map, instance.placement) })),
  });
  const allowed = (instance: Instance): Instance => {
    if (rule.allows(instance.placement)) return { ...instance, part: undistorted(instance.part) };
    const placement = transformFrame(instance.placement, WORLD);
    const distortion = { ...compose(invert(placement), instance.placement), origin: ORIGIN };
    const key = [...distortion.x, ...distortion.y, ...distortion.z].map((value) => +value.toFixed(DECIMALS)).join();
    const copies = copiesOf(instance.part);
    const part = copies.get(key) ?? distorted(instance.part, distortion);
    copies.set(key, part);
    if (rule.note) log.note({ ...rule.note, entity: instance.name ?? part.name });
    return { ...instance, part, placement };
  };
  return { ...model, roots: model.roots.map(undistorted) };
}
