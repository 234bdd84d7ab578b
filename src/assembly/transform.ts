import { bakeInstances } from '../brep/bake.js';
import { transformBody } from '../brep/transform.js';
import { badArgument } from '../error.js';
import {
  compose,
  determinant,
  isIdentity,
  isRigid,
  largestStretch,
  type Transform,
  uniformScale,
} from '../math/transform.js';
import { dot, ORIGIN, scale } from '../math/vector.js';
import { movedBy } from '../model/carried.js';
import { Log } from '../model/diagnostics.js';
import type { Model, Part } from '../model/model.js';

export interface BakeOptions {
  /** In millimetres: how far an offset curve or surface may move if it is stretched. By default, the model's accuracy. */
  readonly tolerance?: number;
}

/** A quarter turn about x, which takes CAD's z up to y up. */
export const Y_UP: Transform = { origin: ORIGIN, x: [1, 0, 0], y: [0, 0, -1], z: [0, 1, 0] };

/**
 * The model moved, turned, scaled or mirrored as a whole. The map's translation is in millimetres. A move or a turn
 * changes only the top parts. A scale or a mirror is worked into every part, so that all instances stay rigid.
 *
 * ```ts
 * const left = transformModel(right, scaling(-1, 1, 1));
 * ```
 */
export function transformModel(model: Model, map: Transform, options: BakeOptions = {}, log: Log = new Log()): Model {
  checkTransform(map);
  const keeps = isRigid(map) ? '' : ', and its parts keep their names, numbers and properties';
  log.note({ level: 'info', code: 'transformed', message: `the model was transformed as asked${keeps}` });
  return placeModel(model, { ...map, origin: scale(map.origin, 1 / model.unit.millimetres) }, options, log);
}

/** As `transformModel`, for a placement in the model's unit. */
export function placeModel(model: Model, placement: Transform, options: BakeOptions, log: Log): Model {
  if (isRigid(placement)) return { ...model, roots: model.roots.map((root) => moved(root, placement, model)) };
  const held = { bodies: [], instances: model.roots.map((part) => ({ part, placement })) };
  const accuracy = model.accuracy * largestStretch(placement);
  const [baked] = bakeInstances(
    { ...model, accuracy, roots: [held] },
    { allows: isRigid },
    options.tolerance,
    log,
  ).roots;
  return { ...model, accuracy, roots: baked.instances.map((each) => moved(each.part, each.placement, model)) };
}

function moved(part: Part, map: Transform, { unit, accuracy }: Model): Part {
  if (isIdentity(map)) return part;
  return {
    ...part,
    ...movedBy(part, map, unit),
    bodies: part.bodies.map((body) => transformBody(body, map, accuracy)),
    instances: part.instances.map((instance) => ({ ...instance, placement: compose(map, instance.placement) })),
  };
}

/** Axes that are square and equal to this fraction are so but for the rounding of doubles. */
const ROUNDED_AXES = 1e-12;
/** A map that leaves less than this fraction of the volume that its largest stretch would give flattens the model. */
const FLAT = 1e-12;

function checkTransform(map: Transform): void {
  const { origin, x, y, z } = map;
  const finite = [...origin, ...x, ...y, ...z].every(Number.isFinite);
  if (!finite || !(Math.abs(determinant(map)) > FLAT * largestStretch(map) ** 3))
    throw badArgument('the transform would flatten the model', 'Scale by finite factors other than 0.');
  // Placements in files are taken for rigid to five digits, and so would such a map be, in part.
  const square = (uniformScale(map) ?? Number.NaN) ** 2;
  const faults = [dot(x, x) - square, dot(y, y) - square, dot(z, z) - square, dot(x, y), dot(y, z), dot(z, x)];
  if (faults.some((fault) => Math.abs(fault) > ROUNDED_AXES * square))
    throw badArgument(
      'the transform scales or stretches by less than 1 in 100,000, which cannot be told from rounding',
      'Give its axes to full precision, or leave the scale out.',
    );
}
