import type { Transform } from '../math/transform.js';
import type { Vec3 } from '../math/vector.js';
import type { Segment } from '../shapes/curve.js';
import type { Surface } from '../shapes/surface.js';
import type { Carried } from './carried.js';
import type { Unit } from './units.js';

// What every reader makes and every writer takes: an assembly tree of parts, whose bodies are B-reps, wires, points or
// meshes. It is immutable, and sharing is by identity: two faces meet where their coedges hold the same Edge object, and
// two instances show the same Part object.

/** Red, green and blue from 0 to 1, as files state them (sRGB). */
export type Colour = readonly [red: number, green: number, blue: number];

/** What a user or an exporter attached to a thing. The innermost colour wins, except that an instance's beats its part's. */
export interface Attributes {
  readonly name?: string;
  readonly colour?: Colour;
  /** From 0, opaque, to 1. */
  readonly transparency?: number;
  readonly layers?: readonly string[];
  readonly hidden?: boolean;
  /**
   * The number of the record that it was read from: a STEP id or an IGES directory entry. PMI is attached by it, so the
   * pieces of a split face or edge all keep it.
   */
  readonly entity?: number;
  /** The `entity` of each other face, edge or body that was merged into this one. */
  readonly absorbed?: readonly number[];
}

export interface Vertex {
  readonly point: Vec3;
}

/**
 * It runs as its curve does, from `start` at the low end of its range to `end`. At a pole it is degenerate: a line
 * with a zero direction, from a vertex to itself.
 */
export interface Edge extends Segment, Attributes {
  readonly start: Vertex;
  readonly end: Vertex;
}

/** One face's use of an edge. A seam is an edge that one face uses twice. */
export interface Coedge {
  readonly edge: Edge;
  /** Whether the loop runs the way the edge does. */
  readonly forward: boolean;
  /** The p-curve: the edge in the surface's parameters, as (u, v, 0), where known. It runs the way the edge does. */
  readonly pcurve?: Segment;
}

/** Seen from the side that the face's normal points to, the face lies to the left of each of its loops. */
export interface Loop {
  readonly coedges: readonly Coedge[];
  /** Set where the loop is known to go round the others. */
  readonly outer?: boolean;
}

export interface Face extends Attributes {
  readonly surface: Surface;
  /** Whether the face's normal is the surface's, and not its opposite. */
  readonly sameSense: boolean;
  /** None if the face is all of a bounded or closed surface. Seams and poles may be left out. */
  readonly loops: readonly Loop[];
}

export interface Shell {
  readonly faces: readonly Face[];
}

/** The first shell is the outside and the rest are voids. Every face's normal points out of the material. */
export interface Solid extends Attributes {
  readonly kind: 'solid';
  readonly shells: readonly Shell[];
}

/** Faces that enclose nothing. A loose face is a sheet of one. */
export interface Sheet extends Attributes {
  readonly kind: 'sheet';
  readonly shells: readonly Shell[];
}

/** One free curve, or a chain of them in order. */
export interface Wire extends Attributes {
  readonly kind: 'wire';
  readonly edges: readonly Edge[];
}

export interface Points extends Attributes {
  readonly kind: 'points';
  /** x, y, z triples. */
  readonly positions: Float64Array;
}

export interface Mesh extends Attributes {
  readonly kind: 'mesh';
  /** x, y, z triples. */
  readonly positions: Float64Array;
  /** One for each position. */
  readonly normals?: Float64Array;
  /** Three position numbers a triangle, anticlockwise seen from outside. */
  readonly triangles: Uint32Array;
  /** Where PMI applies to faces of the mesh: each face's `entity`, and how many of the triangles, in order, are its. */
  readonly faces?: readonly { readonly entity?: number; readonly count: number }[];
}

export type Body = Solid | Sheet | Wire | Points | Mesh;

/** A named value that a user or a PDM system gave to a part or an instance. */
export interface Property {
  readonly name: string;
  readonly value: string | number | boolean;
  /** Of a number, such as `mm`, `kg` or `kg/m^3`. It stays when the model's unit changes. */
  readonly unit?: string;
}

export interface Instance extends Attributes {
  /** What tells it from the other instances in its assembly, such as an item number or a reference designator. */
  readonly id?: string;
  readonly properties?: readonly Property[];
  readonly part: Part;
  /** From the part's coordinates to its parent's. Usually rigid, but it may scale, mirror or shear. */
  readonly placement: Transform;
}

/** What a parts list says of a part, beside its name. */
export interface ProductData {
  /** The part number. It is absent where a file only repeats the name. */
  readonly number?: string;
  readonly description?: string;
  readonly revision?: string;
  readonly material?: string;
  /** In kg/m³, whatever the model's unit. */
  readonly density?: number;
  readonly properties?: readonly Property[];
}

/** A part with instances is an assembly. */
export interface Part extends Attributes, ProductData {
  readonly bodies: readonly Body[];
  readonly instances: readonly Instance[];
  /** What the exporter measured of this part with all that it holds, in millimetres whatever the model's unit. */
  readonly stated?: { readonly volume?: number; readonly area?: number; readonly centroid?: Vec3 };
  /** What else its STEP file says, such as PMI. It is attached by the `entity` numbers of the part and its faces. */
  readonly carried?: Carried;
  /** All that has moved, scaled or mirrored its contents since they were read, in millimetres. Its PMI follows. */
  readonly moved?: Transform;
}

/** What a file says of itself. */
export interface Provenance {
  /** The name in the list of formats. */
  readonly format: string;
  /** Such as `AP214` or `5.3`. */
  readonly version?: string;
  readonly exporter?: string;
  /** Where the unit was found, such as `#111` or `unit flag 2`; absent if the file states none. */
  readonly unitSource?: string;
}

export interface Model {
  readonly roots: readonly Part[];
  /** The unit of every length in the model. */
  readonly unit: Unit;
  /** Points nearer than this count as one. */
  readonly accuracy: number;
  readonly provenance?: Provenance;
  /** Who made it, as the file's header says. */
  readonly author?: string;
  readonly organisation?: string;
}
