import { baker } from '../../../src/brep/bake.js';
import { WORLD } from '../../../src/math/frame.js';
import { compose, invert, isRigid, type Transform, transformFrame } from '../../../src/math/transform.js';
import { ORIGIN } from '../../../src/math/vector.js';
import type { Log } from '../../../src/model/diagnostics.js';
import type { Instance, Model, Part } from '../../../src/model/model.js';
import { once } from '../../../src/model/rebuild.js';

/** Distortions that agree to this many decimals differ only by the rounding of the turns taken out of them. */
const DECIMALS = 12;

/**
 * The model with placements that only turn and shift, as a usage occurrence's must. A scaled, mirrored or sheared
 * instance gets a distorted copy of its part, which all instances with that distortion share. Distortions are handed
 * down the tree, so each copy is made from the original and errors do not add up.
 */
export function withRigidPlacements(model: Model, tolerance: number, log: Log): Model {
  const bake = baker(model, tolerance, log);
  const copiesOf = once((_: Part) => new Map<string, Part>());
  const plain = once((part: Part): Part => ({ ...part, instances: part.instances.map(rigid) }));
  const distorted = (part: Part, map: Transform): Part => ({
    ...part,
    stated: undefined,
    bodies: part.bodies.map((body) => bake(body, map)),
    instances: part.instances.map((instance) => rigid({ ...instance, placement: compose(map, instance.placement) })),
  });
  const rigid = (instance: Instance): Instance => {
    if (isRigid(instance.placement)) return { ...instance, part: plain(instance.part) };
    const placement = transformFrame(instance.placement, WORLD);
    const distortion = { ...compose(invert(placement), instance.placement), origin: ORIGIN };
    const key = [...distortion.x, ...distortion.y, ...distortion.z].map((value) => +value.toFixed(DECIMALS)).join();
    const copies = copiesOf(instance.part);
    const part = copies.get(key) ?? distorted(instance.part, distortion);
    copies.set(key, part);
    const message = 'a scaled, mirrored or sheared instance was given its own copy of its part';
    log.note({ level: 'info', code: 'placement-baked', message, entity: instance.name ?? part.name });
    return { ...instance, part, placement };
  };
  return { ...model, roots: model.roots.map(plain) };
}
