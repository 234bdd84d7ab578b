import type { Vec3 } from '../../src/math/vector.js';
import type { Model } from '../../src/model/model.js';

// Plain data, apart from the code so that nobody needs OpenCascade's types to use it. Lengths are in millimetres.

/** What one reader finds in one file. A part counts as often as it is placed. */
export interface Reading {
  readonly solids: number;
  readonly faces: number;
  readonly area: number;
  readonly volume: number;
  /** Of the curves that bound no face. */
  readonly length: number;
}

/** OpenCascade's reading. */
export interface Findings extends Reading {
  readonly valid: boolean;
  readonly invalidFaces: number;
  /** The widest gap that it had to allow for between vertices, edges and faces. */
  readonly tolerance: number;
  /** After a thorough look: by how much its own ways of integrating disagree. */
  readonly doubt?: { readonly area: number; readonly volume: number };
}

/** The largest distance found at `samples` points, and where. */
export interface SampledDistance {
  readonly distance: number;
  readonly samples: number;
  readonly at?: Vec3;
}

/** A file that OpenCascade can be given. */
export interface ExchangeFile {
  readonly bytes: Uint8Array;
  readonly format: 'step' | 'iges';
}

export interface Examination {
  /** Absent if OpenCascade finds no geometry in the file. */
  readonly findings?: Findings;
  /** The diagonal of a box round the geometry. */
  readonly size: number;
  /** From OpenCascade's reading of the file to ours. */
  readonly fromOurs?: SampledDistance;
  /** Absent if there is no original, or OpenCascade finds no geometry in it. */
  readonly original?: {
    readonly findings: Findings;
    /** Both ways between the faces and free curves of the two files. */
    readonly geometry: SampledDistance;
    /** Both ways between their edges. */
    readonly edges: SampledDistance;
    /** Roughly, the length of all the original's edges. */
    readonly edgeLength: number;
  };
}

export interface Question {
  readonly file: ExchangeFile;
  /** Our reading of `file`. */
  readonly model: Model;
  readonly original?: ExchangeFile;
  /** A sample that seems further from the original than this is searched for again, exhaustively. */
  readonly tolerance: number;
  /** Whether to integrate finely and in several ways, which takes about five times as long. */
  readonly thorough?: boolean;
}

/** What OpenCascade is busy with. */
export type Step = 'reading the original' | 'reading the file' | 'checking and measuring' | 'sampling distances';

/** Puts a question to OpenCascade, which has `timeout` seconds to answer. It may throw. */
export type Examiner = (question: Question, timeout: number, onStep?: (step: Step) => void) => Promise<Examination>;
