import { type Box, boxOf, diagonal, growBox } from '../../math/box.js';
import { packPoints, type Vec3 } from '../../math/vector.js';
import type { Attributes } from '../../model/model.js';

/** A place on a piece. What u and v mean is the piece's own affair. */
export interface Spot {
  readonly u: number;
  readonly v: number;
  readonly point: Vec3;
}

export interface Foot extends Spot {
  readonly distance: number;
}

/** Something that distances are measured from and to, in its body's coordinates. */
export interface Piece {
  /** A `face` is the inside of one, and a `boundary` is one of its edges, as it lies on the face. */
  readonly kind: 'face' | 'boundary' | 'curve' | 'mesh' | 'points';
  /** The face, edge or body in the model. */
  readonly owner: Attributes;
  readonly box: Box;
  /** Close enough together that no control point can move unseen. */
  readonly samples: readonly Spot[];
  /** The nearest place downhill from `from`, if the way there stays on the piece. Quick, but maybe not the nearest. */
  readonly follow: (point: Vec3, from: Spot) => Foot | undefined;
  /** The nearest place. It may give up on one beyond `reach`, and on one that a face's boundary holds. */
  readonly nearest: (point: Vec3, reach: number) => Foot | undefined;
  /** Unit vectors at right angles that span the ways to move on the piece: none, one or two. */
  readonly tangents: (spot: Spot) => Vec3[];
  /** The side that a face looks to. */
  readonly facing?: (spot: Spot) => Vec3;
}

/** The box of samples, grown on each side by this share of its diagonal to hold what bulges between them. */
export function boxRound(points: readonly Vec3[], bulge: number): Box {
  const box = boxOf(packPoints(points));
  return growBox(box, bulge * diagonal(box));
}

/** Samples at most 45° of arc apart, or half a knot span, leave less than this share of their box's diagonal out. */
export const BULGE = 0.06;

/** Into how many steps each of so many `spans` is divided: two, or more if that leaves fewer than `least` in all. */
export const stepsPerSpan = (spans: number, least: number): number => Math.max(2, Math.ceil(least / spans));
