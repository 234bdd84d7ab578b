import { compose, IDENTITY, type Transform } from '../math/transform.js';
import { scale, type Vec3 } from '../math/vector.js';
import type { Diagnostic } from './diagnostics.js';
import type { Part } from './model.js';
import type { Unit } from './units.js';

/**
 * The records of one STEP file that the model has no form for: PMI, saved views, construction geometry, approvals and
 * vendor records. They are kept as text, so that STEP can be written with them again. All the parts of the file share
 * one of these. It is plain data, and only the STEP code looks inside.
 */
export interface Carried {
  /** The header's FILE_SCHEMA and FILE_DESCRIPTION. */
  readonly schema: string;
  readonly description: readonly string[];
  /** ISO 10303-21 records under the file's own ids, one a line. */
  readonly records: string;
  /** The id of the context whose units hold for geometry that is in no representation. */
  readonly context?: number;
  /** The unit of the geometry, where the user overruled the file's. */
  readonly unit?: Unit;
  readonly anchors: readonly Anchor[];
  readonly styles: readonly CarriedStyle[];
  readonly fingerprints: readonly Fingerprint[];
  /** What is to be reported if the records are not written. */
  readonly losses: readonly CarriedLoss[];
}

export type CarriedLoss = Pick<Diagnostic, 'level' | 'code' | 'message' | 'count' | 'entity' | 'remedy'>;

/** A record that the model does hold, and that the writer makes anew. References to it are led to the new one. */
export interface Anchor {
  readonly id: number;
  /** Which of the records of a part, an instance, a body, a face or an edge it is. */
  readonly role: string;
  /** The `entity` of that part, instance, body, face or edge. */
  readonly entity?: number;
  /** For a body, face or edge: the `entity` of its part. */
  readonly part?: number;
  /** For a vertex, which is an end of the edge `entity`: its position in millimetres. */
  readonly point?: Vec3;
}

/** A style that says more than the model's colour and transparency, such as a line width. */
export interface CarriedStyle {
  readonly entity: number;
  /** The ids of its PRESENTATION_STYLE_ASSIGNMENTs. */
  readonly assignments: readonly number[];
  /** The colour and transparency that it gives, as a key. It applies only while the model has the same. */
  readonly look: string;
}

/** Enough of a part's shape as it was read, in millimetres, to tell later whether it was edited or moved. */
export interface Fingerprint {
  readonly entity: number;
  /** Counts of bodies, faces and instances, and a sum over the placements. */
  readonly figures: readonly number[];
  /** The start points of a few edges. */
  readonly landmarks: readonly { readonly entity: number; readonly point: Vec3 }[];
}

/** The fields to give a part whose contents are put through `map`, in `unit`, so that what it carries follows. */
export function movedBy(part: Part, map: Transform, { millimetres }: Unit): Pick<Part, 'moved' | 'stated'> {
  const inMillimetres = { ...map, origin: scale(map.origin, millimetres) };
  return { stated: undefined, ...(part.carried && { moved: compose(inMillimetres, part.moved ?? IDENTITY) }) };
}
