import type { Box } from '../src/math/box.js';
import type { Vec3 } from '../src/math/vector.js';
import type { Diagnostic } from '../src/model/diagnostics.js';
import type { Colour } from '../src/model/model.js';

// What the converter hands to the page's script. Lengths are in millimetres.

export type Row = readonly [label: string, value: string];

export interface PageData {
  readonly name: string;
  /** The model, then its original if there is one. */
  readonly scenes: readonly Scene[];
  readonly sections: readonly { readonly title: string; readonly rows: readonly Row[] }[];
  readonly diagnostics: readonly Diagnostic[];
  /** The largest distance between the scenes, or from a fit's points. */
  readonly deviation?: number;
  readonly tolerance?: number;
  /** The deviation in words, and whether it is within the tolerance if there is one. */
  readonly verdict?: { readonly text: string; readonly within?: boolean };
  readonly lists: readonly FindingList[];
  readonly fit?: FitPoints;
}

/** A place that the camera can fly to. */
export interface Finding {
  readonly label: string;
  readonly note: string;
  readonly scene: number;
  readonly point: Vec3;
  /** How far round the point a close-up must show. */
  readonly reach?: number;
  readonly box?: Box;
  /** The edge that it is about: the index of a node in the scene's tree, and the edge's number in that node's shape. */
  readonly edge?: { readonly node: number; readonly number: number };
  /** The faces that it applies to: those of this index in the scene's `parts` that have one of these entities. */
  readonly attached?: { readonly part: number; readonly entities: readonly number[] };
  /** A drawn note, in coordinates from `point`: the two ends of each chord, and the three corners of each triangle. */
  readonly drawing?: { readonly chords: Float32Array; readonly triangles: Float32Array; readonly normal: Vec3 };
}

export interface Peak extends Finding {
  readonly distance: number;
}

export interface FindingList {
  readonly title: string;
  /** The worst of `total` cases, worst first. */
  readonly findings: readonly Finding[];
  readonly total: number;
  /** The colouring that shows them. */
  readonly mode?: 'deviation' | 'continuity';
}

export interface FitPoints {
  /** The point that the positions are taken from. */
  readonly origin: Vec3;
  readonly positions: Float32Array;
  readonly residuals: Float64Array;
  readonly lines?: Uint32Array;
}

export interface Scene {
  readonly name: string;
  readonly shapes: readonly Shape[];
  /** Parents first. */
  readonly tree: readonly TreeNode[];
  /** What a parts list says of each part. */
  readonly parts: readonly (readonly Row[])[];
  /** The point that is furthest from the other scene, or from a fit. */
  readonly worst?: Peak;
}

export interface TreeNode {
  readonly name: string;
  /** What else it is known by: the instance's name and id, and the part's number. */
  readonly note?: string;
  readonly depth: number;
  /** The index of its part in the scene's `parts`. */
  readonly part: number;
  readonly instance?: readonly Row[];
  readonly hidden?: boolean;
  readonly placed?: Placed;
}

/** A shape where the assembly shows it. */
export interface Placed {
  readonly shape: number;
  /** Sixteen numbers, a column at a time. */
  readonly matrix: readonly number[];
  /** For what has none of its own. */
  readonly colour?: Colour;
  readonly transparency?: number;
  /** For each of the shape's positions, the distance to the other scene. */
  readonly deviations?: Float32Array;
}

/** Bodies that are shown and hidden together. Coordinates are taken from their middle, to suit single precision. */
export interface Shape {
  readonly kind: 'faces' | 'curves' | 'points';
  /** The corners of triangles, the two ends of each chord of the curves, or the points. */
  readonly positions: Float32Array;
  /** In the order of their positions. */
  readonly items: readonly Item[];
  readonly surface?: {
    readonly triangles: Uint32Array;
    /** Zero where a mesh has none. */
    readonly normals: Int16Array;
    readonly gaussian: Float32Array;
    readonly mean: Float32Array;
  };
  readonly edges?: {
    /** The two ends of each chord. */
    readonly chords: Float32Array;
    /** For each chord, the number of its edge. */
    readonly numbers: Uint32Array;
    /** For each edge: its place in `GRADES`, then its gap, angle and curvature jump. */
    readonly figures: Float32Array;
  };
}

export const GRADES = ['free', 'gap', 'G0', 'G1', 'G2'] as const;

/** A face, a curve, a mesh or a set of points: what a click picks. */
export interface Item {
  readonly title: string;
  readonly rows: readonly Row[];
  /** The numbers of its record in the file, and of those that were merged into it. */
  readonly entities: readonly number[];
  /** How many positions it has. */
  readonly count: number;
  readonly colour?: Colour;
  readonly transparency?: number;
  /** Control points, in rows of `columns`. */
  readonly net?: { readonly points: Float32Array; readonly columns: number };
  /** For each curved spline edge or free curve, six numbers a tooth: a point, and the curvature vector there. */
  readonly combs?: readonly Float32Array[];
}

const ARRAYS = { Float64Array, Float32Array, Uint32Array, Int16Array };
/** An array must start at a multiple of its elements' size. */
const WORD = 8;

interface ArrayPlace {
  readonly array: keyof typeof ARRAYS;
  readonly offset: number;
  readonly length: number;
}

/** The data as JSON that is safe inside a script element, and its arrays as compressed bytes. */
export async function packData(data: PageData): Promise<{ json: string; bytes: Uint8Array }> {
  const arrays = new Map<ArrayBufferView, number>();
  let size = 0;
  const json = JSON.stringify(data, (_, value) => {
    if (!ArrayBuffer.isView(value)) return value;
    if (!arrays.has(value)) {
      arrays.set(value, size);
      size += WORD * Math.ceil(value.byteLength / WORD);
    }
    return { array: value.constructor.name, offset: arrays.get(value), length: (value as Float32Array).length };
  });
  const plain = new Uint8Array(size);
  for (const [{ buffer, byteOffset, byteLength }, at] of arrays)
    plain.set(new Uint8Array(buffer, byteOffset, byteLength), at);
  const bytes = await passThrough(plain, new CompressionStream('deflate'));
  return { json: json.replaceAll('<', '\\u003c'), bytes: new Uint8Array(bytes) };
}

export async function unpackData(json: string, bytes: Uint8Array<ArrayBuffer>): Promise<PageData> {
  const buffer = await passThrough(bytes, new DecompressionStream('deflate'));
  return JSON.parse(json, (_, value: ArrayPlace | null) =>
    value?.array ? new ARRAYS[value.array](buffer, value.offset, value.length) : value,
  );
}

const passThrough = (bytes: Uint8Array<ArrayBuffer>, codec: GenericTransformStream): Promise<ArrayBuffer> =>
  new Response(new Blob([bytes]).stream().pipeThrough(codec)).arrayBuffer();
