import type { Vec3 } from '../math/vector.js';
import type { Face } from '../model/model.js';

/** What each kind of repair is called in a report. The keys are its diagnostic codes. */
export const REPAIR_MESSAGES = {
  'duplicate-removed': 'a face, body or curve that lay on another was removed',
  'face-moved': 'a face was moved back into place',
  'edges-sewn': 'two open edges became one',
  'face-turned': 'a face was turned to agree with its neighbours',
  'surface-extended': 'a surface was extended to reach its edges',
  'gap-closed': 'an edge was moved onto its faces',
  'surface-bent': "a spline's border was bent to meet its edges",
  'sliver-removed': 'a sliver was removed',
  'spike-removed': 'a spike was removed',
  'tiny-edge-removed': 'a tiny edge was removed',
  'faces-merged': 'a face was merged with a neighbour on the same surface',
  'edges-merged': 'an edge was merged with a neighbour on the same curve',
  'hole-filled': 'a hole was closed with a new face',
} as const;

export type RepairCode = keyof typeof REPAIR_MESSAGES;

/** One repair in one place, in its part's coordinates and unit. */
export interface Mend {
  readonly code: RepairCode;
  /** How far something moved; of a filled hole, how far it is across. */
  readonly size: number;
  readonly place: Vec3;
}

/** What a repair may do. Lengths are in the part's unit. */
export interface Terms {
  /** How far it may move any point. */
  readonly tolerance: number;
  /** How far an edge may lie from its faces. */
  readonly gap: number;
  /** Faces narrower than this, and edges shorter, are removed. */
  readonly sliver: number;
  /** The `entity` of each face and edge that PMI refers to. */
  readonly annotated: ReadonlySet<number>;
}

export interface Repaired {
  /** The same array if nothing was done. */
  readonly faces: readonly Face[];
  readonly mends: readonly Mend[];
  /** The furthest that it moved a surface or a boundary, at samples. */
  readonly moved: number;
}

export type Repair = (faces: readonly Face[], terms: Terms) => Repaired;

export const unchanged = (faces: readonly Face[]): Repaired => ({ faces, mends: [], moved: 0 });

export const largestSize = (mends: readonly Mend[]): number =>
  mends.reduce((most, { size }) => Math.max(most, size), 0);

/** The repairs one after another, each with what the earlier ones left of the tolerance. */
export function inTurn(faces: readonly Face[], terms: Terms, repairs: readonly Repair[]): Repaired {
  return repairs.reduce((done, repair): Repaired => {
    const next = repair(done.faces, { ...terms, tolerance: Math.max(0, terms.tolerance - done.moved) });
    return { faces: next.faces, mends: [...done.mends, ...next.mends], moved: done.moved + next.moved };
  }, unchanged(faces));
}
