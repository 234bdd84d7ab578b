import type { UvFace } from '../../brep/trimming/uv-face.js';
import { type Box, boxOf, diagonal, growBox } from '../../math/box.js';
import { packPoints, type Vec3 } from '../../math/vector.js';
import type { Edge, Mesh, Points } from '../../model/model.js';
import type { Segment } from '../../shapes/curve.js';

// A body is taken apart into elements: faces, their boundaries, free curves, meshes and sets of points. Each gives
// samples of itself, and its nearest point to any other, in the body's own coordinates.

/** A point of an element. On a face, u and v are the surface's parameters; on a curve, u is; on a mesh, u counts triangles. */
export interface ElementPoint {
  readonly u: number;
  readonly v: number;
  readonly point: Vec3;
}

/** The projection of some point onto an element. */
export interface ElementFoot extends ElementPoint {
  readonly distance: number;
}

/** A point where an element ends, and the unit direction in which it would go on. */
export interface RimPoint {
  readonly point: Vec3;
  readonly outward: Vec3;
}

interface Queries {
  readonly box: Box;
  /** At least two in each knot span, so that every control point moves some of them. */
  readonly samples: () => readonly ElementPoint[];
  /** One point well inside. Nothing for a face of no area. */
  readonly middle: () => ElementPoint | undefined;
  /** A local projection that starts at `from`, if it ends on the element. It is quick, but may not be the nearest. */
  readonly follow: (point: Vec3, from: ElementPoint) => ElementFoot | undefined;
  /** The nearest point. It may be left out if it is beyond `reach`, or lies on the boundary of a face. */
  readonly nearest: (point: Vec3, reach: number) => ElementFoot | undefined;
  /** An orthonormal basis of the tangent space: two vectors, one or none. */
  readonly tangents: (at: ElementPoint) => Vec3[];
  /** Samples of a face's boundary, the ends of a curve, or the middles of a mesh's open edges. */
  readonly rim?: () => RimPoint[];
  /** The outward unit normal of a face or a triangle. */
  readonly normal?: (at: ElementPoint) => Vec3;
}

/** The interior of a face. */
export interface FaceElement extends Queries {
  readonly kind: 'face';
  readonly owner: UvFace;
  readonly boundary: readonly BoundaryElement[];
}

/** One edge of a face, projected onto the face's surface. */
export interface BoundaryElement extends Queries {
  readonly kind: 'boundary';
  readonly owner: UvFace;
  readonly edge: Edge;
  readonly forward: boolean;
  readonly pcurve: Segment;
}

export interface CurveElement extends Queries {
  readonly kind: 'curve';
  readonly owner: Edge;
}

/** A set of points counts as a mesh whose triangles have no size. */
export interface MeshElement extends Queries {
  readonly kind: 'mesh' | 'points';
  readonly owner: Mesh | Points;
  readonly triangleCount: number;
  readonly triangle: (number: number) => readonly [Vec3, Vec3, Vec3];
}

/** What a user would point at. A boundary is only a part of its face. */
export type Item = FaceElement | CurveElement | MeshElement;

export type ShapeElement = Item | BoundaryElement;

/** Between samples at most 45° of arc or half a knot span apart, a shape bulges by less than this fraction of their box. */
const BULGE = 0.06;

/** A box that holds a curve or surface, from samples of it. */
export function boxOfSamples(points: readonly Vec3[]): Box {
  const box = boxOf(packPoints(points));
  return growBox(box, BULGE * diagonal(box));
}

/** Into how many steps each of so many `spans` is divided: two, or more if that leaves fewer than `least` in all. */
export const stepsPerSpan = (spans: number, least: number): number => Math.max(2, Math.ceil(least / spans));

/** `make`, called at most once, when its value is first needed. */
export function lazy<Value>(make: () => Value): () => Value {
  let made: { readonly value: Value } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}
