import { badArgument } from '../error.js';

/** CAD systems join faces whose edges are about this many millimetres apart, whatever the user allows the shape. */
const DEFAULT_GAP = 1e-3;

/** How far a change of shape may leave an edge from its faces, in millimetres, unless it was further before. */
export function gapOf({ gap, tolerance = Infinity }: { readonly gap?: number; readonly tolerance?: number }): number {
  if (gap === undefined) return Math.min(DEFAULT_GAP, tolerance);
  if (gap >= 0 && gap < Infinity) return gap;
  throw badArgument(`the gap is ${gap}`, 'Give a length in mm.');
}
