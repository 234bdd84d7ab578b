import { badArgument } from '../../error.js';
import type { Face, Solid } from '../../model/model.js';
import type { Segment } from '../../shapes/curve.js';
import { isBounded, type Region, type Surface, surfaceDomain } from '../../shapes/surface.js';
import { sewFaces } from '../sew/sew.js';
import { rectangularFace } from '../trimming/rectangular-face.js';
import { trimmedFace } from '../trimming/trimmed-face.js';
import { faceInParameters } from './queries.js';

/** What bounds a face: a rectangle of parameters, or loops of curves in space in any order and direction. */
export type FaceBounds =
  Region | { readonly outer?: readonly Segment[]; readonly holes?: readonly (readonly Segment[])[] };

/**
 * The face that `bounds` cut from the surface, facing the way that it does. Without an outer loop, the surface's own
 * border is the outside. Throws unless the curves close, and lie on the surface, within `tolerance`.
 */
export function faceOf(surface: Surface, bounds: FaceBounds, tolerance: number): Face {
  if ('u' in bounds || !(bounds.outer || bounds.holes)) {
    const region = 'u' in bounds ? bounds : surfaceDomain(surface);
    if (isBounded(region)) return rectangularFace(surface, region, tolerance).result;
    throw badArgument(`this ${surface.kind} has no end`, 'Give a finite region, or an outer loop.');
  }
  const holes = (bounds.holes ?? []).map((space) => ({ space }));
  const { result, bridged } = trimmedFace(surface, bounds.outer && { space: bounds.outer }, holes, tolerance);
  if (bridged > 0)
    throw badArgument("a face's loop does not close", 'Add the missing curve, or allow a larger tolerance.');
  const { gap, sound } = faceInParameters(result, tolerance);
  if (gap > tolerance)
    throw badArgument(`a face's loop is ${gap} off its surface`, 'Project it onto the surface first.');
  if (!sound)
    throw badArgument("a face's loops bound no part of its surface", 'Give one outer loop, with the holes inside it.');
  return result;
}

/** The solid that the faces enclose, with any voids. They are sewn within `tolerance`, and turned to face outwards. */
export function solidOf(faces: readonly Face[], tolerance: number): Solid {
  const { bodies } = sewFaces(faces, tolerance);
  const [first] = bodies;
  if (bodies.length === 1 && first.kind === 'solid') return first;
  const isOpen = bodies.length === 0 || bodies.some(({ kind }) => kind === 'sheet');
  throw badArgument(
    isOpen ? 'the faces do not close' : `the faces enclose ${bodies.length} solids`,
    'sewModel takes any faces, and lists the gaps that remain.',
  );
}
