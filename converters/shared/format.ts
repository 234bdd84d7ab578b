import type { Log } from '../../src/model/diagnostics.js';
import type { Body, Model } from '../../src/model/model.js';
import type { ProductField } from '../../src/model/product-data.js';
import type { StoredSpline } from '../../src/model/stored-spline.js';
import type { Spread } from '../../src/model/thread-task.js';
import type { Unit } from '../../src/model/units.js';
import type { Nurbs } from '../../src/nurbs/nurbs.js';
import type { Limits } from './limits.js';

/** One entry in the list of formats. Its code is loaded only when a file needs it. */
export interface Format {
  /** As given to `--to`. */
  readonly name: string;
  readonly title: string;
  /** Lower case, without the dot. The first is used for output. */
  readonly extensions: readonly string[];
  /** Whether a file of `size` bytes that starts with `head` is of this format. `head` holds one character a byte. */
  readonly recognise?: (head: string, size: number) => boolean;
  /** For a format that is itself a zip archive: the entry by which it is known. Its reader gets the archive whole. */
  readonly zipEntry?: string;
  readonly reader?: Loadable<Reader>;
  readonly writer?: Loadable<Writer> & {
    /** The kinds of body that it has no place for. */
    readonly lacks?: readonly Body['kind'][];
    /** Whether it can hold a face that is all of a surface with no end, such as a plane. */
    readonly holdsEndless?: boolean;
    /** The product data that it holds. The rest is reported as lost. */
    readonly keeps?: readonly ProductField[];
  };
  readonly patcher?: () => Promise<Patcher>;
}

interface Loadable<Code> {
  /** What it handles, in a line, for `loftsman formats`. */
  readonly summary: string;
  readonly load: () => Promise<Code>;
}

export interface ReadOptions {
  /** The file's name, for messages and for naming a part that has none. */
  readonly name?: string;
  /** The unit of the file's numbers, whatever it says itself. */
  readonly unit?: Unit;
  /** How far, in millimetres, geometry that the model cannot hold exactly may move. By default, the file's accuracy. */
  readonly tolerance?: number;
  /** Such as `gbk`: for text that is neither ASCII nor UTF-8. By default, `windows-1252`. */
  readonly codePage?: string;
  /** What the columns of a point file mean, such as `-,x,y,z`, whatever its header says. */
  readonly columns?: string;
  /** Leave out a damaged entity, with an error diagnostic, instead of refusing the file. */
  readonly skipBad?: boolean;
  /** Raises or lowers what a file may ask for. */
  readonly limits?: Partial<Limits>;
  /**
   * Gives the bytes of a file that this one names, by its path from the main file's folder. Throws a `LoftsmanError`
   * if it is missing or lies outside that folder.
   */
  readonly openSibling?: (path: string) => Uint8Array;
}

export interface WriteOptions {
  /** The file's name, for formats that record it. */
  readonly name?: string;
  /** For formats that record when they were written. By default, now. */
  readonly date?: Date;
  /** How far, in millimetres, geometry that the format cannot hold exactly may move. By default, the model's accuracy. */
  readonly tolerance?: number;
  /** `faces` writes trimmed surfaces (144) in place of B-rep solids (186). */
  readonly igesMode?: 'solids' | 'faces';
  /** The name of a receiving system. It decides the forms that the other options leave open. */
  readonly target?: string;
  /** By default 214, or 242 if only that holds all that a STEP source brings. */
  readonly stepSchema?: 203 | 214 | 242;
  /** Give each edge in STEP its p-curves, and each closed face a seam, for receivers that want them. */
  readonly stepPcurves?: boolean;
  /** State each part's volume, area and centroid in STEP, for the receiver to check. */
  readonly validationProperties?: boolean;
  /** The unit to write in, such as `in`, for a format that records none, such as STL. By default, millimetres. */
  readonly unit?: string;
  /** Write faces as triangles, even where the format could hold them exactly. */
  readonly mesh?: boolean;
  /** `y` turns the model so that its z becomes y, and `z` leaves it as it is. By default only glTF is turned. */
  readonly up?: 'y' | 'z';
  /** Write curves to DXF as tangent arcs and lines within `tolerance`, joined into polylines. */
  readonly arcs?: boolean;
  /** `r12` has no splines, and so implies `arcs`. By default, `2013`. */
  readonly dxfVersion?: 'r12' | '2000' | '2004' | '2007' | '2010' | '2013' | '2018';
  /** @internal The jobs lend their threads through this. */
  readonly spread?: Spread;
}

/** Takes a file's bytes in order. A chunk may be reused once the call returns. */
export type Sink = (chunk: Uint8Array) => void;

export type Reader = (bytes: Uint8Array, options: ReadOptions, log: Log) => Model | Promise<Model>;
export type Writer = (model: Model, sink: Sink, options: WriteOptions, log: Log) => void | Promise<void>;

/** Opens a file so that its splines can be replaced while all else in it stays as it is. */
export type Patcher = (bytes: Uint8Array, options: ReadOptions, log: Log) => PatchableFile;

export interface PatchableFile {
  readonly model: Model;
  /** Every spline record, whether the model uses it or not. */
  readonly splines: readonly StoredSpline[];
  /**
   * Writes the file again with these records' splines replaced, each in its record's own coordinates. `accuracy`, in
   * millimetres, raises the file's stated accuracy where that is finer.
   */
  readonly write: (replacements: ReadonlyMap<StoredSpline, Nurbs>, accuracy: number | undefined, sink: Sink) => void;
}
