import type { Transform } from '../math/transform.js';
import type { Nurbs } from '../nurbs/nurbs.js';
import type { Surface } from '../shapes/surface.js';

/** A spline record of a file, and what the model made of it. This is what cleaning works on. */
export interface StoredSpline {
  /** As messages name it: `#57`, or `entity 57`. */
  readonly entity: string;
  /** With the record's own numbers, over all of its knots. A 2D curve has z = 0. */
  readonly spline: Nurbs;
  /** The length in millimetres of one unit of the record's coordinates, before any placement. */
  readonly millimetres: number;
  /**
   * The model's 3D splines that are this one, moved by `placement` into a part's coordinates and the model's unit.
   * They may be reversed, cut short or carried across their seam. Empty if the model does not hold it.
   */
  readonly uses: readonly { readonly spline: Nurbs; readonly placement: Transform }[];
  /**
   * For a 3D curve that the file lays on a face but the model has no edge for: that face's surface in the model, and
   * the map from the record's coordinates to the surface's.
   */
  readonly liesOn?: readonly { readonly surface: Surface; readonly placement: Transform }[];
  /** Set if other geometry is worked out from it, as a ruled surface is from its rails. Its shape then stays exact. */
  readonly feeds?: boolean;
  /** Set for a p-curve. `on` is absent if its surface is unknown: such a curve is left alone. */
  readonly trims?: {
    /** The model's surface, and the map from the record's coordinates to that surface's (u, v, 0). */
    readonly on?: { readonly surface: Surface; readonly parameters: Transform };
  };
}
