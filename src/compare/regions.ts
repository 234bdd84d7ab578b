import type { Box } from '../math/box.js';
import type { Vec3 } from '../math/vector.js';
import type { ItemName } from './place.js';

/** A connected part of two models in which they are further apart than the tolerance. Lengths are in millimetres. */
export interface ChangedRegion {
  /** From the first model to the second. `moved` also stands for resized and reshaped. */
  readonly change: 'added' | 'removed' | 'moved';
  /** The largest distance found in it, and where. */
  readonly distance: number;
  readonly point: Vec3;
  /** Round the samples that are beyond the tolerance. */
  readonly box: Box;
  /** The faces, curves and meshes of the first model that it touches. */
  readonly before: readonly ItemName[];
  /** Those of the second model. */
  readonly after: readonly ItemName[];
}
