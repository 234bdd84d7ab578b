import type { Facts } from '../support/occt.js';
import type { CorpusFile } from './corpus-file.js';

/** Adds to one of a suite's totals over the corpus. */
export type Count = (total: string, amount: number) => void;

/** One thing that must hold of the corpus. */
export interface Suite {
  readonly holds: string;
  /** The folders of the corpus whose files it takes. */
  readonly formats: readonly string[];
  /** It takes only the files whose names match. */
  readonly names?: RegExp;
  /** Which STEP and IGES files it takes, by OpenCascade's reading. With this, it takes none that OpenCascade cannot read. */
  readonly takes?: (facts: Facts, file: CorpusFile) => boolean;
  /** A larger file is taken only with `--all`: it would add much time, and few kinds of entity. */
  readonly kilobytes?: number;
  /** The same for the files of wild/. By default only `--wild` takes them. */
  readonly wildKilobytes?: number;
  /** Files that are worth their time, whatever their size. */
  readonly always?: RegExp;
  /** It runs only if it is named. */
  readonly onRequest?: boolean;
  /** It measures another program, whose faults are printed and fail nothing. */
  readonly peer?: boolean;
  /** The name of something that it needs beside OpenCascade 7, if that is missing. */
  readonly missing?: () => string | undefined;
  /** The most that each total may be, over the corpus without wild/. Only `--all` can tell. */
  readonly ceilings?: Readonly<Record<string, number>>;
  /** Nothing if the file turns out to hold nothing for this suite. What it throws is a fault too. */
  readonly faultsOf: (file: CorpusFile, count: Count) => Promise<string[] | undefined>;
}

export const EXCHANGE_FORMATS = ['step', 'iges'];

/** Whether OpenCascade's reading can serve as a reference. The suite `reference` names the files where it cannot. */
export const isSound = ({ invalidFaces, area, freeLength }: Facts): boolean =>
  invalidFaces === 0 && area + freeLength > 0;

export const hasSoundFaces = (facts: Facts): boolean => isSound(facts) && facts.faces > 0;

export const hasValidSolids = ({ valid, solids }: Facts): boolean => valid && solids > 0;

/** A file with fewer control points has too few splines to tell anything about changing them. */
export const SPLINE_RICH = 200;

export const hasValidSplines = ({ valid, faces, controlPoints }: Facts): boolean =>
  valid && faces > 0 && controlPoints >= SPLINE_RICH;
