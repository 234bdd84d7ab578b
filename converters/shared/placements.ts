import { bakeInstances, type PlacementRule } from '../../src/brep/bake.js';
import { determinant, type Transform } from '../../src/math/transform.js';
import { dot, norm, normalize, scale, type Vec3 } from '../../src/math/vector.js';
import type { Log } from '../../src/model/diagnostics.js';
import type { Model } from '../../src/model/model.js';
import type { WriteOptions } from './format.js';

// Placements as scene graphs hold them: a scale along each axis, then a turn, then a shift.

/** Axes whose cosine is below this are square, but for rounding. */
const ROUNDED_COSINE = 1e-11;

function shears(placement: Transform): boolean {
  const [x, y, z] = [placement.x, placement.y, placement.z].map(normalize);
  return [dot(x, y), dot(y, z), dot(z, x)].some((cosine) => Math.abs(cosine) > ROUNDED_COSINE);
}

const UNSHEARED: PlacementRule = {
  allows: (placement) => !shears(placement),
  note: { level: 'warning', code: 'assembly-flattened', message: 'a sheared instance was written as a copy' },
};

/** The model for a format whose placements only scale, turn and shift: an instance that shears gets a copy of its part. */
export const withoutShear = (model: Model, { tolerance }: WriteOptions, log: Log): Model =>
  bakeInstances(model, UNSHEARED, tolerance, log);

export type Quaternion = [x: number, y: number, z: number, w: number];

/** The parts of a placement that does not shear. A mirror is a negative scale along x. */
export function decompose(placement: Transform): { scales: Vec3; quaternion: Quaternion } {
  const lengths = [placement.x, placement.y, placement.z]
    .map(norm)
    .map((each) => (Math.abs(each - 1) < 4 * Number.EPSILON ? 1 : each));
  const scales: Vec3 = [Math.sign(determinant(placement)) * lengths[0], lengths[1], lengths[2]];
  const [x, y, z] = [placement.x, placement.y, placement.z].map((axis, i) => scale(axis, 1 / scales[i]));
  // Each row of 4·q·qᵀ is a multiple of q, and the longest is the most accurate.
  const rows = [
    [1 + x[0] - y[1] - z[2], x[1] + y[0], z[0] + x[2], y[2] - z[1]],
    [x[1] + y[0], 1 - x[0] + y[1] - z[2], y[2] + z[1], z[0] - x[2]],
    [z[0] + x[2], y[2] + z[1], 1 - x[0] - y[1] + z[2], x[1] - y[0]],
    [y[2] - z[1], z[0] - x[2], x[1] - y[0], 1 + x[0] + y[1] + z[2]],
  ];
  const [longest] = rows.sort((a, b) => Math.hypot(...b) - Math.hypot(...a));
  return { scales, quaternion: longest.map((each) => each / Math.hypot(...longest)) as Quaternion };
}
